//! Which nodes a picture shows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::report::counted;
use crate::search::{NodeId, Search, Tree, Verdict};
use crate::syntax::Diagnostic;

/// The part of a tree that the user asked to export.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    pub part: Part,
    /// The most nodes to show, if not the usual number for the format.
    pub size: Option<u32>,
    pub hides_discarded: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Tree,
    /// A node and all below it.
    Subtree(NodeId),
    /// From a start theory down to a node.
    Path(NodeId),
}

/// The nodes of a scope that fit in the picture.
pub struct Selection {
    pub scope: Scope,
    /// Each node comes before its children, and they before its next sibling.
    pub nodes: Vec<Selected>,
    /// How many nodes the scope has, before the cut.
    pub total: u32,
    /// The node whose path is picked out and kept.
    pub goal: Option<NodeId>,
    /// How many nodes were cut that are below none of those shown.
    pub cut_elsewhere: u32,
}

pub struct Selected {
    pub id: NodeId,
    /// Where its parent is among the selected nodes.
    pub parent: Option<usize>,
    pub is_on_path: bool,
    /// How many nodes were cut that have this as their nearest ancestor in the picture.
    pub cut_below: u32,
}

impl Scope {
    pub(super) fn select(self, search: &Search, size: u32) -> Result<Selection, Diagnostic> {
        let tree = search.tree();
        let size = size as usize;
        if let Part::Subtree(node) | Part::Path(node) = self.part
            && !tree.contains(node)
        {
            let message = format!(
                "there is no node {node}: the tree has {}",
                counted(tree.size(), "node")
            );
            return Err(Diagnostic::error("export", message));
        }
        let region = Region::new(tree, self);
        let goal = if let Part::Path(node) = self.part {
            Some(node)
        } else {
            region.goal(search)
        };
        let lineage = goal.into_iter().flat_map(|goal| tree.lineage(goal));
        let path = lineage
            .take_while(|&node| region.contains(node))
            .take(size)
            .collect_vec();
        let chosen = region.nearest(&path, size);
        let nodes = region.in_order(&chosen, &path.into_iter().collect());
        let total = region.weight(NodeId::ROOT);
        let accounted: u32 = nodes.iter().map(|node| 1 + node.cut_below).sum();
        Ok(Selection {
            scope: self,
            nodes,
            total,
            goal,
            cut_elsewhere: total - accounted,
        })
    }
}

/// The solutions that the search has stopped at, then every node that is one.
pub fn solutions(search: &Search) -> impl Iterator<Item = NodeId> {
    let is_solution = |&node: &NodeId| search.tree().judgement(node).verdict() == Verdict::Solution;
    search
        .solutions()
        .iter()
        .copied()
        .chain(search.tree().nodes().filter(is_solution))
}

/// The nodes of a scope, before the cut.
struct Region<'a> {
    tree: &'a Tree,
    /// The nodes of the region that have no parent in it.
    tops: Vec<NodeId>,
    /// For each node, the size of its subtree within the region. That of the root is the size of
    /// the region.
    weights: Vec<u32>,
}

impl<'a> Region<'a> {
    fn new(tree: &'a Tree, scope: Scope) -> Self {
        let mut weights = vec![0; tree.size() as usize + 1];
        let (tops, mut members) = match scope.part {
            Part::Tree => (
                tree.children(NodeId::ROOT).collect(),
                tree.nodes().collect(),
            ),
            Part::Subtree(top) => (vec![top], descendants(tree, top)),
            Part::Path(end) => (
                tree.lineage(end).last().into_iter().collect_vec(),
                tree.path(end),
            ),
        };
        // Children come after their parents, so each weight is whole before it is passed up.
        while let Some(node) = members.pop() {
            let is_named = [Part::Subtree(node), Part::Path(node)].contains(&scope.part);
            let is_wanted =
                is_named || !scope.hides_discarded || tree.judgement(node).verdict().is_kept();
            let weight = &mut weights[node.0 as usize];
            *weight += u32::from(is_wanted || *weight > 0);
            let parent = tree
                .parent(node)
                .filter(|_| scope.part != Part::Subtree(node))
                .unwrap_or(NodeId::ROOT);
            weights[parent.0 as usize] += weights[node.0 as usize];
        }
        Self {
            tree,
            tops,
            weights,
        }
    }

    fn weight(&self, node: NodeId) -> u32 {
        self.weights[node.0 as usize]
    }

    fn contains(&self, node: NodeId) -> bool {
        node != NodeId::ROOT && self.weight(node) > 0
    }

    /// A solution, or else the node refined last.
    fn goal(&self, search: &Search) -> Option<NodeId> {
        let refined = self.tree.batches().iter().rev().map(|batch| batch.parent);
        solutions(search)
            .chain(refined)
            .find(|&node| self.contains(node))
    }

    /// The path and the nodes nearest to it, `size` in all. At one distance, every parent gets its
    /// first child before any gets its second, so that one with many children does not fill the
    /// picture.
    fn nearest(&self, path: &[NodeId], size: usize) -> FxHashSet<NodeId> {
        let mut chosen: FxHashSet<_> = path.iter().copied().collect();
        let mut frontier = BinaryHeap::new();
        frontier.extend(self.ranked(self.tops.iter().copied(), 1, &chosen));
        for &node in path {
            frontier.extend(self.ranked(self.tree.children(node), 1, &chosen));
        }
        while chosen.len() < size
            && let Some(Reverse((distance, _, Reverse(node)))) = frontier.pop()
        {
            chosen.insert(node);
            frontier.extend(self.ranked(self.tree.children(node), distance + 1, &chosen));
        }
        chosen
    }

    /// Of siblings, solutions come first, then those refined, those waiting, and those discarded.
    fn ranked(
        &self,
        siblings: impl Iterator<Item = NodeId>,
        distance: u32,
        chosen: &FxHashSet<NodeId>,
    ) -> Vec<Priority> {
        let interest = |&node: &NodeId| {
            let verdict = self.tree.judgement(node).verdict();
            let step = self.tree.refined_at(node).unwrap_or(u32::MAX);
            (
                verdict != Verdict::Solution,
                step,
                !verdict.is_kept(),
                !verdict.is_generated(),
            )
        };
        let siblings = siblings
            .filter(|&node| self.contains(node) && !chosen.contains(&node))
            .sorted_by_key(interest);
        siblings
            .enumerate()
            .map(|(rank, node)| Reverse((distance, rank, Reverse(node))))
            .collect()
    }

    fn in_order(&self, chosen: &FxHashSet<NodeId>, path: &FxHashSet<NodeId>) -> Vec<Selected> {
        let is_top = |&node: &NodeId| {
            self.tree
                .parent(node)
                .is_none_or(|parent| !chosen.contains(&parent))
        };
        let mut pending = chosen
            .iter()
            .copied()
            .filter(is_top)
            .sorted()
            .rev()
            .map(|top| (top, None))
            .collect_vec();
        let mut nodes = Vec::with_capacity(chosen.len());
        while let Some((id, parent)) = pending.pop() {
            let (shown, cut): (Vec<_>, Vec<_>) = self
                .tree
                .children(id)
                .partition(|child| chosen.contains(child));
            pending.extend(
                shown
                    .into_iter()
                    .rev()
                    .map(|child| (child, Some(nodes.len()))),
            );
            let cut_below = cut.into_iter().map(|child| self.weight(child)).sum();
            nodes.push(Selected {
                id,
                parent,
                is_on_path: path.contains(&id),
                cut_below,
            });
        }
        nodes
    }
}

/// The order in which nodes are chosen: by distance from the path, then by rank among siblings, and
/// then the newest first.
type Priority = Reverse<(u32, usize, Reverse<NodeId>)>;

/// A node and all below it, each after its parent.
fn descendants(tree: &Tree, top: NodeId) -> Vec<NodeId> {
    let mut nodes = vec![top];
    let mut done = 0;
    while let Some(&node) = nodes.get(done) {
        nodes.extend(tree.children(node));
        done += 1;
    }
    nodes
}
