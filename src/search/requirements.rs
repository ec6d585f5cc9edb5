//! What `require` does to a search, from Fabien Torre and Céline Rouveirol, *Private Properties and
//! Natural Relations in Inductive Logic Programming*.
//!
//! A theory that fails a private property is pruned. One that fails another is kept, but is no
//! solution. The paper's `cover` has one example as its parameter; here it asks that every positive
//! example be covered, and its dual that no negative one be.

use std::sync::Arc;

use super::verdict::{Judgement, Rating};
use crate::logic::Clause;
use crate::operators::equalities::empty_clause;
use crate::operators::properties::{Limits, Measurement, StepKind};
use crate::problem::Problem;
use crate::settings::{LiftKind, Measure, Requirement, Settings};

/// The properties and the limits that every clause of a solution must meet.
pub struct Requirements {
    conditions: Vec<Condition>,
    limits: Option<Limits>,
    /// The lift can delete a clause, so a theory is pruned only if all its clauses are hopeless.
    deletes_clauses: bool,
    positives: u32,
}

/// A required property, and what the search may do with a theory that fails it.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub requirement: Requirement,
    pub privacy: Privacy,
}

/// Whether a property is private, so that a theory that fails it may be pruned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Privacy {
    /// No step of the operator regains it.
    Private,
    /// This kind of step could regain it, but `natural` has taken all such steps away.
    Enforced(StepKind),
    /// This kind of step can regain it.
    Regained(StepKind),
}

impl Privacy {
    pub fn allows_pruning(self) -> bool {
        matches!(self, Self::Private | Self::Enforced(_))
    }
}

/// How one clause stands with the required properties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assessment {
    Meets,
    /// It can't be part of a solution, but a refinement of it may be.
    Lacks,
    /// It fails this private property.
    Hopeless(Requirement),
}

impl Requirements {
    /// Works out which properties are private, from the kinds of step that the operator takes.
    pub fn new(problem: &Arc<Problem>, settings: &Settings, step_kinds: &[StepKind]) -> Self {
        let condition = |requirement: Requirement| {
            let regaining = step_kinds
                .iter()
                .copied()
                .find(|kind| kind.can_regain(requirement, settings.steps.is_upward));
            let privacy = match regaining {
                Some(kind) if settings.natural => Privacy::Enforced(kind),
                Some(kind) => Privacy::Regained(kind),
                None => Privacy::Private,
            };
            Condition {
                requirement,
                privacy,
            }
        };
        Self {
            conditions: settings.require.iter().map(condition).collect(),
            limits: Limits::of(problem, settings),
            deletes_clauses: settings.lift.kind == LiftKind::SplitOrDelete,
            positives: problem.positives.len() as u32,
        }
    }

    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    pub fn limits(&self) -> Option<&Limits> {
        self.limits.as_ref()
    }

    /// Whether nothing is required.
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty() && self.limits.is_none()
    }

    /// Checks a clause in the form in which it runs. For □ that is a bare variable.
    pub fn assess(&self, clause: &Clause) -> Assessment {
        let empty = clause.head().root().as_var().map(|_| empty_clause().clause);
        let clause = empty.as_ref().unwrap_or(clause);
        let is_within = self
            .limits
            .as_ref()
            .is_none_or(|limits| limits.allow(clause));
        let mut assessment = if is_within {
            Assessment::Meets
        } else {
            Assessment::Lacks
        };
        for &Condition {
            requirement,
            privacy,
        } in &self.conditions
        {
            if Measurement::of(requirement.measure, clause)
                .is_some_and(|measurement| !measurement.meets(requirement))
            {
                if privacy.allows_pruning() {
                    return Assessment::Hopeless(requirement);
                }
                assessment = Assessment::Lacks;
            }
        }
        assessment
    }

    /// The verdict on a theory that is pruned before any example is run.
    pub fn prune(&self, clauses: impl IntoIterator<Item = Assessment>) -> Option<Judgement> {
        if self.conditions.is_empty() {
            return None;
        }
        let verdicts = clauses.into_iter().map(|clause| match clause {
            Assessment::Hopeless(requirement) => Some(Judgement::Unmet(requirement)),
            Assessment::Meets | Assessment::Lacks => None,
        });
        verdicts
            .reduce(if self.deletes_clauses {
                Option::and
            } else {
                Option::or
            })
            .flatten()
    }

    /// Corrects the judgement that a theory's examples gave it. A solution that lacks a property
    /// stays open, and a theory that fails a private `cover` is pruned.
    pub fn amend(
        &self,
        clauses: impl IntoIterator<Item = Assessment>,
        judgement: Judgement,
    ) -> Judgement {
        let mut clauses = clauses.into_iter();
        match judgement {
            Judgement::Solution(rating) if clauses.any(|clause| clause != Assessment::Meets) => {
                Judgement::Open(rating)
            }
            Judgement::Open(rating) => {
                let is_fatal = |it: &&Condition| {
                    it.privacy.allows_pruning() && self.fails_cover(it.requirement, rating)
                };
                self.conditions
                    .iter()
                    .find(is_fatal)
                    .map_or(judgement, |it| Judgement::Unmet(it.requirement))
            }
            _ => judgement,
        }
    }

    fn fails_cover(&self, requirement: Requirement, rating: Rating) -> bool {
        requirement.measure == Measure::Cover
            && if requirement.is_dual {
                rating.negatives > 0
            } else {
                rating.positives < self.positives
            }
    }
}
