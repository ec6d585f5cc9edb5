//! The names of nodes, and the steps between them.

use std::fmt;
use std::ops::Range;

use petgraph::graph::NodeIndex;
use serde::{Deserialize, Serialize};

use crate::operators::{ClauseId, StepRule};

/// A theory is a list of clauses, which the [`ClauseStore`](crate::operators::ClauseStore) holds.
pub type Theory = Vec<ClauseId>;

/// A node of the tree. Nodes are numbered from 1, in the order in which they were made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// Not a theory: the parent of the start theories.
    pub(crate) const ROOT: Self = Self(0);

    /// The number that the explorer shows after `#`.
    pub fn number(self) -> u32 {
        self.0
    }

    pub(super) fn index(self) -> NodeIndex {
        NodeIndex::new(self.0 as usize)
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("#{}", self.0))
    }
}

/// An edge. The parent's clause at `position` gave way to the clauses that the child has there;
/// a position past the parent's last clause adds clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub position: u32,
    pub rule: StepRule,
}

impl Step {
    /// Where the new clauses are in a child of `child` clauses whose parent has `parent`.
    pub fn new_clauses(self, parent: usize, child: usize) -> Range<usize> {
        let position = self.position as usize;
        let following = parent.saturating_sub(position + 1);
        position.min(child)..child.saturating_sub(following).max(position.min(child))
    }
}
