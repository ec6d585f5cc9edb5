//! The finished clauses, which stage 1 hands to stage 2.

use std::cell::OnceCell;

use fixedbitset::FixedBitSet;

use crate::operators::ClauseId;
use crate::prolog::Rule;
use crate::search::{NodeId, Setup, Tree};

#[derive(Default)]
pub struct Pool {
    /// Oldest first. The other lists hold indices into this one.
    pub clauses: Vec<FinishedClause>,
    /// The clauses that have each priority.
    pub by_priority: Vec<Vec<u32>>,
    /// The bases that cover some example, less those that an earlier one dominates.
    pub bases: Vec<u32>,
}

pub struct FinishedClause {
    /// Where it was drafted.
    pub node: NodeId,
    pub clause: ClauseId,
    /// With the penalty for its unbound and unused outputs.
    pub size: u32,
    pub priority: u32,
    pub is_recursive: bool,
    /// The positive examples that it covers or, if it recurses, might.
    pub positives: FixedBitSet,
    /// The clause as the prover runs it, made when a theory first tries it.
    pub rule: OnceCell<Box<Rule>>,
}

impl FinishedClause {
    pub fn rule(&self, setup: &Setup) -> &Rule {
        self.rule
            .get_or_init(|| Box::new(Rule::from(&setup.clauses.clause(self.clause))))
    }
}

impl Pool {
    pub fn base_clauses(&self) -> impl Iterator<Item = &FinishedClause> {
        self.bases
            .iter()
            .map(|&index| &self.clauses[index as usize])
    }

    /// The first base that covers all of `positives`, and is no larger than `size`.
    pub fn dominator(&self, positives: &FixedBitSet, size: u32) -> Option<&FinishedClause> {
        self.base_clauses()
            .find(|base| base.size <= size && positives.is_subset(&base.positives))
    }

    /// Whether each of `positives` is covered by some base.
    pub fn covers(&self, positives: &FixedBitSet) -> bool {
        let mut left = positives.clone();
        self.base_clauses()
            .for_each(|base| left.difference_with(&base.positives));
        left.is_clear()
    }

    pub fn least_priority(&self) -> Option<u32> {
        self.by_priority
            .iter()
            .position(|clauses| !clauses.is_empty())
            .map(|least| least as u32)
    }

    pub fn add(&mut self, clause: FinishedClause) {
        let index = self.clauses.len() as u32;
        let priority = clause.priority as usize;
        if !clause.is_recursive
            && !clause.positives.is_clear()
            && self.dominator(&clause.positives, clause.size).is_none()
        {
            self.bases.push(index);
        }
        self.by_priority
            .resize(self.by_priority.len().max(priority + 1), Vec::new());
        self.by_priority[priority].push(index);
        self.clauses.push(clause);
    }

    /// Forgets the clauses whose nodes are not in the tree.
    pub fn truncate(&mut self, tree: &Tree) {
        while let Some(clause) = self.clauses.pop_if(|clause| !tree.contains(clause.node)) {
            self.by_priority[clause.priority as usize].pop();
            self.bases
                .pop_if(|&mut base| base as usize == self.clauses.len());
        }
    }
}
