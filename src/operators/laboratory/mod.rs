//! The operators of the clause laboratory.
//!
//! ρ1 to ρ6, δ1 to δ6 and Ling's δ_L are from Shan-Hwei Nienhuys-Cheng, Patrick van der Laag and
//! Leendert van der Torre, *Constructing Refinement Operators by Decomposing Logical Implication*.
//! ρ_A, δ_A, Laird's ρ_L and δ_u are as the lecture notes on refinement operators give them.
//!
//! Departures: ρ_A and δ_A take a clause as one long atom, and an operator that is not locally
//! finite stays within a [`Bound`].

mod bound;
mod context;
mod covers;
mod downward;
mod equivalents;
mod family;
mod language;
mod list;
mod listing;
mod powers;
mod roots;
mod rule;
#[cfg(test)]
mod tests;
mod upward;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use strum::{EnumMessage, VariantArray};

pub use bound::Bound;
pub use covers::{Gap, gap};
pub use equivalents::inverse_reductions;
pub use family::Family;
pub use language::Language;
pub use list::is_on_atoms;
pub use listing::ClauseList;
pub use powers::powers;
pub use roots::roots;

use super::{Operator, OperatorDefinition, Refinements, StepRule};
use crate::logic::orderings::{self, Budget, Generality};
use crate::logic::{Clause, TypedClause};
use crate::problem::Problem;
use crate::prolog::{Interrupt, Interrupted};
use context::{Context, Stop};
use rule::Rule;

/// The budget for the children of one clause, which takes under a second to spend.
const STEPS_FOR_CHILDREN: u64 = 40_000_000;

struct Laboratory {
    family: Family,
    language: Language,
    problem: Arc<Problem>,
    max_size: Option<u32>,
    max_clause_length: usize,
}

pub fn definitions() -> impl Iterator<Item = OperatorDefinition> {
    list::all().map(|(steps, family)| OperatorDefinition {
        step_kinds: |_, settings, _| {
            Family::of(settings.steps)
                .map(Family::step_kinds)
                .unwrap_or_default()
        },
        is_for_one_clause: true,
        ..OperatorDefinition::new(steps, move |problem, settings, start| {
            Ok(Box::new(Laboratory {
                family,
                language: Language::of(problem, settings, start)?,
                problem: Arc::clone(problem),
                max_size: settings.max_size,
                max_clause_length: settings.max_clause_length.into(),
            }))
        })
    })
}

impl Operator for Laboratory {
    fn refine(
        &self,
        clause: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let clause = &clause.clause;
        let mut seen = FxHashSet::default();
        let longest = self
            .max_clause_length
            .max(orderings::literals(clause).len());
        let mut context = Context::new(Budget::of(STEPS_FOR_CHILDREN), interrupt);
        let bound = Bound::around(clause, self.max_size);
        let outcome = self.family.children(
            clause,
            &self.language,
            bound,
            &mut context,
            &mut |child, rule, context| {
                let form = if self.family.takes_sets() {
                    context.canonical(&child)?
                } else {
                    child.clone()
                };
                if orderings::literals(&child).len() <= longest && seen.insert(form) {
                    into.offer(self.problem.typed(&child), rule.into());
                }
                if into.is_full() {
                    Err(Stop::Enough)
                } else {
                    Ok(())
                }
            },
        );
        into.is_cut_short |= !context.is_complete(outcome)?;
        Ok(())
    }

    fn describe(&self, rule: StepRule) -> Option<&'static str> {
        Rule::VARIANTS
            .iter()
            .find(|&&own| StepRule::from(own) == rule)?
            .get_message()
    }

    /// Two clauses are duplicates if they are the same sequence, bag or set of literals, whichever
    /// the ordering takes a clause to be.
    fn canonical(&self, clause: &Clause) -> Option<Clause> {
        match self.family.ordering() {
            Generality::Substitution => None,
            _ if self.family.takes_sets() => {
                Some(orderings::canonical(&orderings::set_reduce(clause)))
            }
            _ => Some(orderings::canonical(clause)),
        }
    }
}
