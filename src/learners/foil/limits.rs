//! The limits on the size of a clause and of a theory.

use std::sync::Arc;

use crate::logic::Clause;
use crate::operators::properties::Limits;
use crate::problem::Problem;
use crate::settings::{Assignment, Settings, set};

/// A limit that a clause or a theory is past, with the value that would admit it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    Clauses(u32),
    ClauseLength(u32),
    Variables(u32),
    VariableDepth(u32),
}

impl Excess {
    /// The first limit that the clause is past, if any.
    pub fn of(clause: &Clause, problem: &Arc<Problem>, settings: &Settings) -> Option<Self> {
        let length = clause.literals().count() as u32;
        if length > settings.max_clause_length.into() {
            return Some(Self::ClauseLength(length));
        }
        let variables = clause.variable_count() as u32;
        if settings.max_vars.is_some_and(|limit| variables > limit) {
            return Some(Self::Variables(variables));
        }
        let limit = settings.max_variable_depth?;
        let depth = Limits::of(problem, settings)?.variable_depth(clause);
        (depth > limit).then_some(Self::VariableDepth(depth))
    }

    pub fn setting(self) -> &'static str {
        match self {
            Self::Clauses(_) => "max_clauses",
            Self::ClauseLength(_) => "max_clause_length",
            Self::Variables(_) => "max_vars",
            Self::VariableDepth(_) => "max_variable_depth",
        }
    }

    /// Raises the limit far enough. `None` if the setting can't hold so large a value.
    pub fn raised_limit(self) -> Option<Assignment> {
        Some(match self {
            Self::Clauses(needed) => set::max_clauses(needed.try_into().ok()?),
            Self::ClauseLength(needed) => set::max_clause_length(needed.try_into().ok()?),
            Self::Variables(needed) => set::max_vars(Some(needed)),
            Self::VariableDepth(needed) => set::max_variable_depth(Some(needed)),
        })
    }
}
