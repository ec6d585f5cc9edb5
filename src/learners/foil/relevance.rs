//! The removal of irrelevant literals from a finished clause.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::relations::TableError;
use super::round::Round;
use super::steps::is_negated;
use crate::logic::{Clause, Substitution, TermRef, TypedClause, Var};
use crate::problem::{ExampleId, Mode, Problem};

/// Removes literals, the latest first, while the clause covers the same positive examples or more,
/// and no negative one. `None` if every literal is needed.
pub fn without_irrelevant(
    typed: &TypedClause,
    round: &mut Round<'_>,
) -> Result<Option<TypedClause>, TableError> {
    let covered = round.table(&typed.clause)?.covered().collect_vec();
    let mut shortest = typed.clone();
    // Removing one literal can free another that was needed only as its input.
    loop {
        let length = shortest.clause.body().count();
        for position in (0..length).rev() {
            let shorter = without(&shortest, position);
            if keeps_modes(&shortest.clause, position, &shorter.clause, round)
                && can_replace(&shorter.clause, &covered, round)?
            {
                shortest = shorter;
            }
        }
        if shortest.clause.body().count() == length {
            return Ok((shortest != *typed).then_some(shortest));
        }
    }
}

/// The clause without the body literal at `position`.
fn without(typed: &TypedClause, position: usize) -> TypedClause {
    let mut literals = typed.clause.literals().collect_vec();
    literals.remove(position + 1);
    let left: FxHashSet<_> = literals
        .iter()
        .copied()
        .flat_map(TermRef::variables)
        .collect();
    TypedClause::new(
        literals,
        typed
            .refinable()
            .filter(|&it| it.typed_variable().is_some_and(|var| left.contains(&var))),
    )
}

/// Whether every literal that had its inputs bound still has them in `shorter`.
fn keeps_modes(clause: &Clause, removed: usize, shorter: &Clause, round: &Round<'_>) -> bool {
    let mut before = modes_met(clause, round.relations.problem);
    before.remove(removed);
    before
        .into_iter()
        .zip(modes_met(shorter, round.relations.problem))
        .all(|(was_met, is_met)| is_met || !was_met)
}

/// Whether `clause` covers all of `covered` and no negative example, and can't loop.
fn can_replace(
    clause: &Clause,
    covered: &[ExampleId],
    round: &mut Round<'_>,
) -> Result<bool, TableError> {
    let outcome = round.table(clause).and_then(|table| {
        let still_covered: FxHashSet<_> = table.covered().collect();
        Ok(table.tally().is_finished()
            && covered.iter().all(|it| still_covered.contains(it))
            && !round.may_loop(clause)?)
    });
    match outcome {
        // Without the literal the clause has no table, so it is needed.
        Err(TableError::Obstacle(..)) => Ok(false),
        outcome => outcome,
    }
}

/// For each body literal, whether it has an old variable and some declaration finds all its inputs
/// old.
fn modes_met(clause: &Clause, problem: &Problem) -> Vec<bool> {
    let mut bound: FxHashSet<Var> = clause.head().variables().collect();
    let is_met = |literal: TermRef<'_>| {
        let fits = |declared: &Mode| {
            let mut substitution = Substitution::default();
            substitution.extend(declared.literal(), literal) && {
                let inputs = declared
                    .inputs()
                    .into_iter()
                    .filter_map(|it| substitution.get(it.typed_variable()?));
                inputs
                    .flat_map(TermRef::variables)
                    .all(|var| bound.contains(&var))
            }
        };
        let is_met = literal.variables().any(|var| bound.contains(&var))
            && problem.literals.iter().any(fits);
        bound.extend(literal.variables().filter(|_| !is_negated(literal)));
        is_met
    };
    clause.body().map(is_met).collect()
}
