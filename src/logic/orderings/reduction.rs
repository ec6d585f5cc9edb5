//! Reduction, from Gordon Plotkin, *A Note on Inductive Generalization*: dropping the literals
//! without which a clause is equivalent under θ-subsumption.

use itertools::{Either, Itertools};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::decision::{Budget, Decision, Spent};
use super::literal::{Literal, clause_of, literals};
use super::matching::{self, Mapping, MappingKind};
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
        let Some(position) = kept.iter().position(|&other| other == literal) else {
            continue;
        };
        if let Some(image) = image_without(&kept, position, budget)? {
            kept.retain(|literal| image.contains(literal));
        }
    }
    Ok(clause_of(kept))
}

/// The position of the last literal that the clause can do without. No means that it is reduced.
pub fn redundant_literal(clause: &Clause, budget: &mut Budget) -> Decision<usize> {
    let literals = literals(clause);
    let is_redundant =
        |position| Decision::from(image_without(&literals, position, budget)).map(|_| position);
    Decision::any((0..literals.len()).rev().map(is_redundant))
}

/// An instance of `literals` among those other than the one at `position`.
fn image_without<'a>(
    literals: &[Literal<'a>],
    position: usize,
    budget: &mut Budget,
) -> Result<Option<FxHashSet<Literal<'a>>>, Spent> {
    budget.spend(literals.len())?;
    let mut rest = literals.to_vec();
    let literal = rest.remove(position);
    if !rest
        .iter()
        .any(|other| other.predicate() == literal.predicate())
    {
        return Ok(None);
    }
    budget.spend(
        literals
            .iter()
            .map(|literal| literal.atom.tokens().len())
            .sum(),
    )?;
    let (moved, unmoved) = split_by_dependence(literals, position);
    let Some(Mapping(images)) =
        matching::find(&moved, &rest, MappingKind::Into, budget).settled()?
    else {
        return Ok(None);
    };
    Ok(Some(
        images
            .into_iter()
            .map(|image| rest[image])
            .chain(unmoved)
            .collect(),
    ))
}

/// Splits the literals into those that must be mapped along with the one at `position`, and those
/// that can stay as they are.
///
/// A literal with a predicate of its own can only map to itself, which pins its variables. The
/// others are tied together by the variables that are not pinned.
fn split_by_dependence<'a>(
    literals: &[Literal<'a>],
    position: usize,
) -> (Vec<Literal<'a>>, Vec<Literal<'a>>) {
    let counts = literals.iter().counts_by(|literal| literal.predicate());
    let is_pinned = |literal: &Literal<'_>| counts[&literal.predicate()] == 1;
    let pinned: FxHashSet<_> = literals
        .iter()
        .filter(|it| is_pinned(it))
        .flat_map(|it| it.atom.variables())
        .collect();
    let mut ties = UnionFind::new(literals.len());
    let mut first_use = FxHashMap::default();
    for (index, literal) in literals.iter().enumerate() {
        for var in literal.atom.variables().filter(|var| !pinned.contains(var)) {
            ties.union(index, *first_use.entry(var).or_insert(index));
        }
    }
    literals
        .iter()
        .enumerate()
        .partition_map(|(index, &literal)| {
            if is_pinned(&literal) || ties.equiv(index, position) {
                Either::Left(literal)
            } else {
                Either::Right(literal)
            }
        })
}
