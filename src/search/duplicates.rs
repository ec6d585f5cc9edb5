//! The theories generated so far, for `drop_duplicates`.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::node::NodeId;
use super::setup::Setup;
use super::tree::Tree;
use crate::operators::ClauseId;

/// A hash set of theories. To save memory it holds only each node's number and half of its hash,
/// and reads the theory from the tree.
#[derive(Default)]
pub struct Seen(HashTable<(u32, NodeId)>);

fn digest(identity: &[ClauseId]) -> u32 {
    (FxBuildHasher.hash_one(identity) >> 16) as u32
}

/// Widens a digest to a hash, since the table uses both the high bits and the low ones.
fn spread(digest: u32) -> u64 {
    u64::from(digest) << 32 | u64::from(digest)
}

impl Seen {
    /// Returns the earlier node that has `theory`, if any. Otherwise it records that the tree's
    /// next node has it.
    pub fn twin_or_insert(
        &mut self,
        theory: &[ClauseId],
        tree: &Tree,
        setup: &Setup,
    ) -> Option<NodeId> {
        let identity = setup.identity(theory);
        let ours = digest(&identity);
        let is_twin = |&(theirs, node): &(u32, NodeId)| {
            theirs == ours && setup.identity(tree.theory(node)) == identity
        };
        let twin = self.0.find(spread(ours), is_twin).map(|&(_, node)| node);
        if twin.is_none() {
            self.0.insert_unique(
                spread(ours),
                (ours, NodeId(tree.size() + 1)),
                |&(digest, _)| spread(digest),
            );
        }
        twin
    }

    /// Forgets the nodes that have left the tree.
    pub fn truncate(&mut self, tree: &Tree) {
        self.0.retain(|&mut (_, node)| tree.contains(node));
    }
}
