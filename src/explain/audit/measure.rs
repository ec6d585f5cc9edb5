//! How large a clause is in an audit, and whether it belongs to the language at all.

use crate::logic::{Clause, orderings};
use crate::settings::Settings;

/// The number of symbols: predicates, functions and variables. □ counts as one.
pub fn size_of(clause: &Clause) -> u32 {
    orderings::literals(clause)
        .iter()
        .map(|literal| literal.atom.tokens().len() as u32)
        .sum::<u32>()
        .max(1)
}

/// `drop_repeated` counts as part of the operator, since it is what makes a learner's clauses sets.
pub fn is_dropped(clause: &Clause, settings: &Settings) -> bool {
    settings.drop_repeated && clause.repeated_literals().is_some()
}
