//! Properties of clauses, from Fabien Torre and Céline Rouveirol, *Private Properties and Natural
//! Relations in Inductive Logic Programming*.
//!
//! A property is *private* for an operator if no step leads from a clause that fails it to one that
//! has it. The paper's Definition 6 swaps upward and downward; here downward means more specific.

mod limits;
mod measurement;
mod step_kinds;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

pub use limits::Limits;
pub use measurement::{Flaw, Measurement};
pub use step_kinds::StepKind;

use super::{Operator, Refinements, StepRule};
use crate::logic::orderings::{self, Generality};
use crate::logic::{Clause, TypedClause};
use crate::problem::Problem;
use crate::prolog::{Interrupt, Interrupted};
use crate::settings::{Measure, Requirement, Settings};

/// `operator`, with only the steps that `natural`, `max_vars` and `max_variable_depth` allow.
pub fn restrict(
    operator: Box<dyn Operator>,
    problem: &Arc<Problem>,
    settings: &Settings,
    overshoots_limits: bool,
) -> Box<dyn Operator> {
    // A downward step never covers more, so it is in the natural relation of `cover` without a
    // test. The same holds for an upward step and the dual.
    let is_given =
        |it: &Requirement| it.measure == Measure::Cover && it.is_dual == settings.steps.is_upward;
    let natural: Vec<_> = settings
        .require
        .iter()
        .filter(|it| settings.natural && !is_given(it))
        .collect();
    let limits = Limits::of(problem, settings)
        .filter(|_| overshoots_limits && !settings.lift.applies_limits);
    if natural.is_empty() && limits.is_none() {
        return operator;
    }
    Box::new(Restricted {
        operator,
        natural,
        limits,
    })
}

/// Whether a step from `parent` to `child` is in the natural relation of `requirement` (Table 3).
/// That of a dual is the inverse (Proposition 3).
pub fn is_natural(requirement: Requirement, parent: &Clause, child: &Clause) -> bool {
    let (from, to) = if requirement.is_dual {
        (child, parent)
    } else {
        (parent, child)
    };
    let measure = requirement.measure;
    match Measurement::of(measure, from).zip(Measurement::of(measure, to)) {
        Some((from, to)) if measure.is_number() => from <= to,
        Some((from, to)) => from == to,
        None => Generality::Implication.holds(from, to) == Some(true),
    }
}

/// The clause whose properties count: the one that runs, with its equalities solved. □ stands for
/// itself.
pub fn as_run<'a>(operator: &dyn Operator, clause: &'a Clause) -> Cow<'a, Clause> {
    operator
        .executable(clause)
        .filter(|_| !orderings::literals(clause).is_empty())
        .map_or(Cow::Borrowed(clause), Cow::Owned)
}

/// An operator from whose children some are filtered out.
struct Restricted {
    operator: Box<dyn Operator>,
    /// The natural relation of a conjunction is the intersection (Proposition 4).
    natural: Vec<Requirement>,
    limits: Option<Limits>,
}

impl Operator for Restricted {
    fn refine(
        &self,
        clause: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        self.operator.refine(clause, into, interrupt)?;
        let parent = as_run(&*self.operator, &clause.clause);
        let may_grow = self
            .limits
            .as_ref()
            .is_none_or(|limits| limits.allows_new_literal(clause, &parent));
        let length = parent.literals().count();
        into.list.retain(|refinement| {
            let child = as_run(&*self.operator, &refinement.clause.clause);
            interrupt.check().is_ok()
                && (may_grow || child.literals().count() <= length)
                && self
                    .limits
                    .as_ref()
                    .is_none_or(|limits| limits.can_still_be_met(&refinement.clause, &child))
                && self
                    .natural
                    .iter()
                    .all(|&requirement| is_natural(requirement, &parent, &child))
        });
        interrupt.check()
    }

    fn executable(&self, clause: &Clause) -> Option<Clause> {
        self.operator.executable(clause)
    }

    fn canonical(&self, clause: &Clause) -> Option<Clause> {
        self.operator.canonical(clause)
    }

    fn describe(&self, rule: StepRule) -> Option<&'static str> {
        self.operator.describe(rule)
    }
}
