//! Reduction, from Gordon Plotkin, *A Note on Inductive Generalization*: dropping the literals
//! without which a clause is equivalent under θ-subsumption.

use itertools::Itertools;

use super::decision::{Budget, Decision, Spent};
use super::literal::{Literal, clause_of, literals};
use super::matching::{self, Mapping, Reach};
use crate::logic::Clause;

/// Keeps the first copy of each literal.
pub fn set_reduce(clause: &Clause) -> Clause {
    clause_of(literals(clause).into_iter().unique())
}

/// A smallest subset of `clause` that is equivalent to it, in the same order.
pub fn reduce(clause: &Clause, budget: &mut Budget) -> Result<Clause, Spent> {
    let mut kept = literals(clause).into_iter().unique().collect_vec();
    // A literal that is needed stays so in every equivalent subset, so one pass is enough.
    for literal in kept.clone().into_iter().rev() {
        let Some(position) = kept.iter().position(|&other| other == literal) else { continue };
        if let Some(Mapping(images)) = maps_without(&kept, position, budget).settled()? {
            kept.remove(position);
            kept = images.into_iter().sorted_unstable().dedup().map(|image| kept[image]).collect();
        }
    }
    Ok(clause_of(kept))
}

/// The position of the last literal that the clause can do without. No means that it is reduced.
pub fn redundant_literal(clause: &Clause, budget: &mut Budget) -> Decision<usize> {
    let literals = literals(clause);
    Decision::any((0..literals.len()).rev().map(|position| maps_without(&literals, position, budget).map(|_| position)))
}

fn maps_without(literals: &[Literal<'_>], position: usize, budget: &mut Budget) -> Decision<Mapping> {
    if budget.spend(literals.len()).is_err() {
        return Decision::Unknown;
    }
    let mut rest = literals.to_vec();
    let literal = rest.remove(position);
    if !rest.iter().any(|other| other.predicate() == literal.predicate()) {
        return Decision::No;
    }
    matching::find(literals, &rest, Reach::Into, budget)
}
