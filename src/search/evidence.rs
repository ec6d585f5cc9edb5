//! What a learner keeps beside the tree, as the rest of the search sees it: without its types.

use std::any::Any;

use super::node::NodeId;
use super::setup::Setup;
use super::tree::Tree;

/// The evidence of one learner for every node and every expansion. The methods that answer a
/// question pass it on to the [`Learner`](super::Learner) method of the same name.
pub trait EvidenceStore: Any + Send + Sync {
    /// Forgets the evidence of the nodes and expansions that have left the tree.
    fn truncate(&mut self, tree: &Tree);

    fn priority(&self, node: NodeId, tree: &Tree, setup: &Setup) -> f64;

    /// The node that the latest expansion moved to the head of the queue.
    fn promoted(&self, tree: &Tree) -> Option<NodeId>;

    fn is_rated_whole(&self, node: NodeId) -> bool;

    /// The first setting that some node's evidence names as a limit that cut it.
    fn limit(&self) -> Option<&'static str>;

    fn explain(&self, node: NodeId) -> Option<String>;
}
