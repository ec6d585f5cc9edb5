//! An ordering restricted to a finite set of clauses, and the covers that it has there.

use fixedbitset::FixedBitSet;

use super::{Budget, Generality};
use crate::logic::Clause;

/// The Hasse diagram of a set of clauses, which are known by their positions in the set.
pub struct Diagram {
    /// For each clause, those that it is known to be at least as general as.
    below: Vec<FixedBitSet>,
    above: Vec<FixedBitSet>,
    /// The pairs that the budget left open. They count as incomparable.
    pub unknown: usize,
}

impl Diagram {
    /// Each pair gets a `budget` of its own.
    pub fn of(clauses: &[Clause], ordering: Generality, budget: Budget) -> Self {
        let empty = vec![FixedBitSet::with_capacity(clauses.len()); clauses.len()];
        let mut diagram = Self {
            below: empty.clone(),
            above: empty,
            unknown: 0,
        };
        for (upper, general) in clauses.iter().enumerate() {
            for (lower, specific) in clauses.iter().enumerate() {
                let holds = ordering
                    .decide(general, specific, &mut budget.clone())
                    .known();
                diagram.below[upper].set(lower, holds == Some(true));
                diagram.above[lower].set(upper, holds == Some(true));
                diagram.unknown += usize::from(holds.is_none());
            }
        }
        diagram
    }

    /// The other clauses that are equivalent to this one.
    pub fn equivalents(&self, clause: usize) -> impl Iterator<Item = usize> {
        self.below[clause]
            .intersection(&self.above[clause])
            .filter(move |&other| other != clause)
    }

    pub fn downward_covers(&self, clause: usize) -> impl Iterator<Item = usize> {
        (0..self.below.len()).filter(move |&lower| self.covers(clause, lower))
    }

    pub fn upward_covers(&self, clause: usize) -> impl Iterator<Item = usize> {
        (0..self.below.len()).filter(move |&upper| self.covers(upper, clause))
    }

    /// Whether `upper` is strictly above `lower`, with no clause of the set strictly between.
    fn covers(&self, upper: usize, lower: usize) -> bool {
        let is_above =
            |upper: usize, lower: usize| self.below[upper][lower] && !self.below[lower][upper];
        let mut within = self.below[upper].intersection(&self.above[lower]);
        is_above(upper, lower)
            && !within.any(|middle| is_above(upper, middle) && is_above(middle, lower))
    }
}
