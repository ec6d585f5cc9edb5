//! An index of the tree: its finished clauses, its partial theories and its solutions.
//!
//! Each entry is made together with a node, and never changes. The lists are in the order of their
//! nodes, so after an undo or an interruption it is enough to cut off their ends.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::partial::Partial;
use super::pool::Pool;
use crate::operators::ClauseId;
use crate::search::{NodeId, Theory, Tree};

#[derive(Default)]
pub struct TreeIndex {
    pub pool: Pool,
    /// The first is the seed, from which all others are made.
    pub partials: Vec<Partial>,
    pub solutions: Vec<Solution>,
    /// For each of [`Partial::measures`], how many partial theories have each size and measure.
    histograms: [BTreeMap<(u32, u32), u32>; 2],
    /// The clauses of each partial theory and each solution, sorted.
    theories: FxHashSet<Theory>,
}

pub struct Solution {
    pub node: NodeId,
    pub theory: Theory,
    pub size: u32,
    /// It waits for a smaller solution until the search has done this much work.
    pub deadline: u64,
}

impl TreeIndex {
    /// Returns its place among the partial theories.
    pub fn add_partial(&mut self, partial: Partial) -> usize {
        self.theories.insert(sorted(&partial.theory));
        for (histogram, measure) in self.histograms.iter_mut().zip(partial.measures()) {
            *histogram.entry((partial.size, measure)).or_default() += 1;
        }
        self.partials.push(partial);
        self.partials.len() - 1
    }

    pub fn add_solution(&mut self, solution: Solution) {
        self.theories.insert(sorted(&solution.theory));
        self.solutions.push(solution);
    }

    /// Whether a partial theory or a solution has these clauses, in any order.
    pub fn contains(&self, theory: &[ClauseId]) -> bool {
        self.theories.contains(&sorted(theory))
    }

    /// How many partial theories, itself among them, are no larger than this one and no worse, by
    /// the measure that favours it.
    pub fn rank(&self, partial: &Partial) -> u32 {
        let ranks = self
            .histograms
            .iter()
            .zip(partial.measures())
            .map(|(histogram, ours)| {
                let no_larger = histogram.range(..(partial.size + 1, 0));
                no_larger
                    .filter(|&(&(_, theirs), _)| theirs >= ours)
                    .map(|(_, count)| count)
                    .sum()
            });
        ranks.min().unwrap_or(1)
    }

    /// Forgets the nodes that are not in the tree. Each expansion begins with this, so no node can
    /// have been replaced by another of the same number.
    pub fn truncate(&mut self, tree: &Tree) {
        self.pool.truncate(tree);
        while let Some(partial) = self.partials.pop_if(|partial| !tree.contains(partial.node)) {
            self.theories.remove(&sorted(&partial.theory));
            for (histogram, measure) in self.histograms.iter_mut().zip(partial.measures()) {
                histogram
                    .entry((partial.size, measure))
                    .and_modify(|count| *count -= 1);
            }
        }
        while let Some(solution) = self
            .solutions
            .pop_if(|solution| !tree.contains(solution.node))
        {
            self.theories.remove(&sorted(&solution.theory));
        }
    }
}

fn sorted(theory: &[ClauseId]) -> Theory {
    theory.iter().copied().sorted().collect()
}
