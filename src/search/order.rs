//! The store of literal-occurrence orderings.

use super::lift::Candidate;
use super::setup::Setup;
use super::tree::{NodeId, Tree};
use super::verdict::Judgement;

#[derive(Default)]
pub struct OrderStore;

impl OrderStore {
    /// Asked of each child that has passed the filters, just before it becomes the tree's next node.
    /// Returns the verdict that cuts it, or else takes its constraints in.
    pub fn admit(&mut self, _parent: NodeId, _: &Candidate, _: &Tree, _: &Setup) -> Option<Judgement> {
        None
    }

    /// Forgets what came of the nodes that have left the tree.
    pub fn truncate(&mut self, _: &Tree) {}
}
