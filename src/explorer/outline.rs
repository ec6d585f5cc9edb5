//! The tree as a list of rows: which nodes are unfolded, and which is selected.
//!
//! The list is never built. A row's neighbours follow from the tree, so moving the selection
//! costs the same among a million nodes as among ten.

use std::iter;

use rustc_hash::FxHashSet;

use crate::search::{NodeId, Tree};

/// The user's view of a tree. It holds only node numbers, so its methods are given the tree.
#[derive(Clone, Debug)]
pub struct Outline {
    selected: NodeId,
    unfolded: FxHashSet<NodeId>,
    /// The node that the selected one is compared with.
    pub marked: Option<NodeId>,
    pub hides_discarded: bool,
}

/// A way of moving the selection. `Up` and `Down` go by this many rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Up(usize),
    Down(usize),
    First,
    Last,
    PreviousSibling,
    NextSibling,
    /// Folds the node, or else goes to its parent.
    Out,
    /// Unfolds the node, or else goes to its first child.
    In,
    Parent,
    /// The first child that was kept, or else the first of all.
    Child,
}

impl Default for Outline {
    fn default() -> Self {
        Self {
            selected: NodeId(1),
            unfolded: FxHashSet::default(),
            marked: None,
            hides_discarded: false,
        }
    }
}

impl Outline {
    /// `None` while the tree is empty.
    pub fn selected(&self, tree: &Tree) -> Option<NodeId> {
        Some(self.selected).filter(|&node| tree.contains(node))
    }

    /// Selects the node, and unfolds its ancestors so that it has a row.
    pub fn select(&mut self, node: NodeId, tree: &Tree) {
        self.selected = node;
        self.unfolded.extend(tree.lineage(node).skip(1));
    }

    pub fn unfold(&mut self, node: NodeId) {
        self.unfolded.insert(node);
    }

    pub fn fold(&mut self, node: NodeId) {
        self.unfolded.remove(&node);
    }

    pub fn is_unfolded(&self, node: NodeId) -> bool {
        node == NodeId::ROOT || self.unfolded.contains(&node)
    }

    /// Forgets the nodes that are not in `tree`.
    pub fn fit(&mut self, tree: &Tree) {
        self.unfolded.retain(|&node| tree.contains(node));
        self.marked = self.marked.filter(|&node| tree.contains(node));
        self.selected = self.selected(tree).unwrap_or(NodeId(1));
    }

    /// Whether the node has a row when its parent is unfolded. A discarded node that was expanded
    /// by hand is never hidden.
    fn shows(&self, node: NodeId, tree: &Tree) -> bool {
        let is_of_interest =
            || tree.judgement(node).verdict().is_kept() || tree.refined_at(node).is_some();
        !self.hides_discarded || node == self.selected || is_of_interest()
    }

    pub fn next_sibling(&self, node: NodeId, tree: &Tree) -> Option<NodeId> {
        self.first_shown(tree.next_sibling(node), tree, Tree::next_sibling)
    }

    fn previous_sibling(&self, node: NodeId, tree: &Tree) -> Option<NodeId> {
        self.first_shown(tree.previous_sibling(node), tree, Tree::previous_sibling)
    }

    fn first_child(&self, node: NodeId, tree: &Tree) -> Option<NodeId> {
        self.first_shown(
            tree.children(node)
                .next()
                .filter(|_| self.is_unfolded(node)),
            tree,
            Tree::next_sibling,
        )
    }

    fn last_child(&self, node: NodeId, tree: &Tree) -> Option<NodeId> {
        self.first_shown(
            tree.last_child(node).filter(|_| self.is_unfolded(node)),
            tree,
            Tree::previous_sibling,
        )
    }

    /// The first node that has a row, going from `from` by `next`.
    fn first_shown(
        &self,
        from: Option<NodeId>,
        tree: &Tree,
        next: fn(&Tree, NodeId) -> Option<NodeId>,
    ) -> Option<NodeId> {
        iter::successors(from, |&node| next(tree, node)).find(|&node| self.shows(node, tree))
    }

    fn last_row_under(&self, node: NodeId, tree: &Tree) -> NodeId {
        iter::successors(Some(node), |&node| self.last_child(node, tree))
            .last()
            .unwrap_or(node)
    }

    /// The rows after `node`, nearest first.
    pub fn below(&self, node: NodeId, tree: &Tree) -> impl Iterator<Item = NodeId> {
        let next = |&node: &NodeId| {
            self.first_child(node, tree).or_else(|| {
                tree.lineage(node)
                    .find_map(|above| self.next_sibling(above, tree))
            })
        };
        iter::successors(Some(node), next).skip(1)
    }

    /// The rows before `node`, nearest first.
    pub fn above(&self, node: NodeId, tree: &Tree) -> impl Iterator<Item = NodeId> {
        let previous = |&node: &NodeId| match self.previous_sibling(node, tree) {
            Some(sibling) => Some(self.last_row_under(sibling, tree)),
            None => tree.parent_below_root(node),
        };
        iter::successors(Some(node), previous).skip(1)
    }

    pub fn go(&mut self, motion: Motion, tree: &Tree) {
        let Some(here) = self.selected(tree) else {
            return;
        };
        let has_children = tree.children(here).next().is_some();
        let target = match motion {
            Motion::Up(rows) => self.above(here, tree).take(rows).last(),
            Motion::Down(rows) => self.below(here, tree).take(rows).last(),
            Motion::First => self.first_child(NodeId::ROOT, tree),
            Motion::Last => Some(self.last_row_under(NodeId::ROOT, tree)),
            Motion::PreviousSibling => self.previous_sibling(here, tree),
            Motion::NextSibling => self.next_sibling(here, tree),
            Motion::Out if has_children && self.unfolded.remove(&here) => None,
            Motion::Out | Motion::Parent => tree.parent_below_root(here),
            Motion::In if has_children && self.unfolded.insert(here) => None,
            Motion::In => self.first_child(here, tree),
            Motion::Child => {
                self.unfold(here);
                tree.children(here)
                    .min_by_key(|&child| !tree.judgement(child).verdict().is_kept())
            }
        };
        self.selected = target.unwrap_or(here);
    }
}
