//! The measures by which a race compares several searches of one problem.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::node::NodeId;
use super::state::Search;
use crate::operators::ClauseId;

/// Finds the generated theories that an earlier node already had, as the tree grows and shrinks.
#[derive(Default)]
pub struct Repeats {
    /// The last node that has been looked at.
    last: u32,
    /// The first node with each theory, and the hash of that theory.
    firsts: HashTable<(u64, NodeId)>,
    repeats: Vec<NodeId>,
    /// A cache of [`Setup::clause_identity`](super::Setup::clause_identity).
    identities: FxHashMap<ClauseId, ClauseId>,
}

impl Repeats {
    pub fn count(&self) -> u64 {
        self.repeats.len() as u64
    }

    pub fn is_behind(&self, search: &Search) -> bool {
        self.last != search.tree().size()
    }

    /// Looks at up to `most` more nodes. It must be called after each roll-back, before the tree
    /// grows again.
    pub fn catch_up(&mut self, search: &Search, most: u32) {
        let tree = search.tree();
        let setup = search.setup();
        if self.last > tree.size() {
            self.firsts.retain(|&mut (_, node)| tree.contains(node));
            self.repeats.retain(|&node| tree.contains(node));
        }
        let new = self.last + 1..=tree.size().min(self.last.saturating_add(most));
        self.last = *new.end();
        let mut identity = |node| {
            let identify = |&id| {
                *self
                    .identities
                    .entry(id)
                    .or_insert_with(|| setup.clause_identity(id))
            };
            tree.theory(node).iter().map(identify).collect_vec()
        };
        for node in new
            .map(NodeId)
            .filter(|&node| tree.judgement(node).verdict().is_generated())
        {
            let ours = identity(node);
            let hash = FxBuildHasher.hash_one(&ours);
            match self.firsts.find(hash, |&(theirs, first)| {
                theirs == hash && identity(first) == ours
            }) {
                Some(_) => self.repeats.push(node),
                None => {
                    _ = self
                        .firsts
                        .insert_unique(hash, (hash, node), |&(hash, _)| hash)
                }
            }
        }
    }
}

/// The depth of the first solution or, without one, of the deepest theory.
pub fn depth(search: &Search) -> u32 {
    let with_children = search
        .tree()
        .batches()
        .iter()
        .filter(|batch| batch.children().len() > 0);
    match search.solutions().first() {
        Some(&solution) => search.tree().depth(solution),
        None => with_children.map(|batch| batch.depth).max().unwrap_or(0),
    }
}
