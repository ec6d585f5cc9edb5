//! A partial theory, and its record of the clauses that it has tried.

use fixedbitset::FixedBitSet;
use strum::EnumCount;

use super::pool::FinishedClause;
use crate::search::{NodeId, Theory};

/// A consistent theory that misses some positive examples.
pub struct Partial {
    pub node: NodeId,
    pub theory: Theory,
    /// The clauses that don't recurse come first, and are this many.
    pub bases: usize,
    /// One of those was taken on trust.
    pub has_trusted_base: bool,
    pub size: u32,
    /// The positive examples that it covers.
    pub covered: FixedBitSet,
    /// The positive examples that its recursive clauses might cover, given further clauses.
    pub coverable: FixedBitSet,
    /// The least `recursion_order` of the positive examples that it misses.
    pub first_missed: u32,
    pub long_proof_delay: u32,
}

impl Partial {
    pub fn recursive_clauses(&self) -> usize {
        self.theory.len() - self.bases
    }

    /// Whether adding `clause` might make it cover a positive example that it misses.
    pub fn may_gain(&self, example: usize, clause: &FinishedClause) -> bool {
        clause.positives.contains(example) || self.coverable.contains(example)
    }

    /// Two measures of how promising it is, each the higher the better: it covers many examples, or
    /// it covers the shortest ones. The second is the harder to get by chance.
    pub fn measures(&self) -> [u32; 2] {
        [self.covered.count_ones(..) as u32, self.first_missed]
    }
}

/// The passes that a theory makes through the pool, each with a delay of its own.
#[derive(Clone, Copy, PartialEq, Eq, EnumCount)]
pub enum Pass {
    /// For a recursive clause with which it covers more.
    Recursive,
    /// For a base with which it covers more.
    Base,
    /// For a recursive clause that gains nothing yet, or a base that covers nothing which a smaller
    /// one does not.
    OnTrust,
}

/// How far a theory has got through the pool.
#[derive(Clone, Default)]
pub struct Tried {
    /// For each pass and each priority, how many clauses it has tried.
    counts: [Vec<u32>; Pass::COUNT],
    /// How many bases its latest set cover chose from.
    pub bases: usize,
}

impl Tried {
    pub fn count_mut(&mut self, pass: Pass, priority: usize) -> &mut u32 {
        let counts = &mut self.counts[pass as usize];
        counts.resize(counts.len().max(priority + 1), 0);
        &mut counts[priority]
    }
}
