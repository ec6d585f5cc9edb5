//! The properties of single steps: finite, proper and minimal.

use super::finding::{Fault, Finding, Quality};
use super::measure::size_of;
use super::space::{Hypothesis, MOST_CHILDREN, Space, cost};
use super::sweep::{Auditor, Checked};
use crate::logic::{TypedClause, orderings};
use crate::operators::Refinements;
use crate::prolog::Interrupted;
use crate::settings::Settings;

/// How many of the smallest hypotheses are tried between a parent and its child, beside its other
/// children.
const MOST_BETWEEN: usize = 60;

impl Auditor<'_> {
    /// No enumeration can show that a clause has infinitely many children. It can show that their
    /// number keeps growing as `max_size` rises.
    pub(super) fn finite(&mut self) -> Result<Finding, Interrupted> {
        let may_grow = self.subject.signature.is_some() && !self.subject.has_given_max_size;
        let mut undecided = 0;
        let mut finding = self.sweep_all_languages(Quality::Finite, |space, hypotheses| {
            let &[.., parent] = hypotheses else {
                return Ok(None);
            };
            if may_grow && let &[clause] = space.theory(parent) {
                let counts = growth(&space.setup.clauses.get(clause), space)?;
                return Ok(
                    counts.map(|counts| space.counterexample(Fault::Endless(counts), &[parent]))
                );
            }
            undecided += usize::from(space.children(parent)?.list.len() >= MOST_CHILDREN);
            Ok(None)
        })?;
        finding.extent.undecided = undecided;
        Ok(finding)
    }

    /// Whether no child is equivalent to its parent.
    pub(super) fn proper(&mut self) -> Result<Finding, Interrupted> {
        self.sweep_all_languages(Quality::Proper, |space, hypotheses| {
            hypotheses
                .last()
                .map_or(Ok(None), |&parent| equivalent_child(parent, space))
        })
    }

    /// Whether no hypothesis lies strictly between a parent and its child. If a complete operator
    /// skips anything, it skips one of the parent's other children, so those are tried first.
    pub(super) fn minimal(&mut self) -> Result<Finding, Interrupted> {
        let mut smallest = Vec::new();
        let allowance = self.bound.allowance(self.interrupt);
        while smallest.len() < MOST_BETWEEN
            && let Ok(Some(theory)) =
                self.language
                    .get(smallest.len(), self.bound.size, &allowance.interrupt)
        {
            smallest.push(self.space.hypothesis(&theory));
        }
        self.sweep_all_languages(Quality::Minimal, |space, hypotheses| {
            let &[.., parent] = hypotheses else {
                return Ok(None);
            };
            if let Some(counterexample) = equivalent_child(parent, space)? {
                return Ok(Some(counterexample));
            }
            let children = space.children(parent)?;
            let children = children.list.iter().copied();
            let others = smallest
                .iter()
                .copied()
                .filter(|_| hypotheses.len() <= MOST_BETWEEN);
            for between in children.clone().chain(others) {
                if !space.strictly_precedes(parent, between)? {
                    continue;
                }
                for child in children.clone().filter(|&child| child != between) {
                    if space.strictly_precedes(between, child)? {
                        return Ok(Some(
                            space.counterexample(Fault::Skipped, &[parent, between, child]),
                        ));
                    }
                }
            }
            Ok(None)
        })
    }
}

fn equivalent_child(parent: Hypothesis, space: &mut Space<'_>) -> Checked {
    for &child in &space.children(parent)?.list {
        if space.are_equivalent(child, parent)? {
            return Ok(Some(
                space.counterexample(Fault::Equivalent, &[parent, child]),
            ));
        }
    }
    Ok(None)
}

/// The numbers of a clause's children when `max_size` allows one, two and three more literals, if
/// each number is larger than the last.
fn growth(
    clause: &TypedClause,
    space: &mut Space<'_>,
) -> Result<Option<[(u32, usize); 3]>, Interrupted> {
    let widest = orderings::literals(&clause.clause)
        .iter()
        .map(|it| 1 + it.atom.root().arity() as u32)
        .max();
    let mut counts =
        [1, 2, 3].map(|literals| (size_of(&clause.clause) + literals * widest.unwrap_or(1), 0));
    let mut fewer = None;
    for (size, count) in &mut counts {
        let settings = Settings {
            max_size: Some(*size),
            ..space.setup.settings.clone()
        };
        let definition = space.subject.learners().operator(settings.steps);
        let Ok(operator) = definition.build(&space.setup.problem, &settings, None) else {
            return Ok(None);
        };
        let mut children = Refinements::up_to(MOST_CHILDREN);
        operator.refine(clause, &mut children, &space.allowance.interrupt)?;
        *count = children.list.len();
        space.allowance.spend(cost::CHILD * (1 + *count))?;
        if fewer.replace(*count) >= Some(*count) {
            return Ok(None);
        }
    }
    Ok(Some(counts))
}
