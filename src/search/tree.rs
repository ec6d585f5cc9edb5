//! The tree of theories. It only grows at its end, so undoing an expansion is cutting that end off.

use std::iter;
use std::num::NonZeroU32;
use std::ops::Range;

use petgraph::Direction::Incoming;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use super::candidate::Remainder;
use super::node::{NodeId, Step, Theory};
use super::score::Score;
use super::verdict::Judgement;
use crate::operators::ClauseId;

struct Node {
    judgement: Judgement,
    /// Where its clauses end in the tree's list. They start where the previous node's end.
    theory_end: u32,
    first_batch: Option<BatchId>,
}

/// One more than an index into the batches.
type BatchId = NonZeroU32;

/// The children that one expansion made. A node has several batches only if its learner makes
/// children on demand.
#[derive(Clone, Debug)]
pub struct Batch {
    pub parent: NodeId,
    /// The depth of the children. A start theory's is 0.
    pub depth: u32,
    pub remainder: Remainder,
    /// How many theories were waiting once it was made.
    pub waiting: u32,
    children: Range<u32>,
    /// The next expansion of the same parent.
    next: Option<BatchId>,
}

impl Batch {
    pub fn contains(&self, node: NodeId) -> bool {
        self.children.contains(&node.0)
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        self.children.clone().map(NodeId)
    }
}

pub struct Tree {
    graph: DiGraph<Node, Step>,
    /// The clauses of every node, one theory after another.
    clauses: Vec<ClauseId>,
    batches: Vec<Batch>,
    /// The nodes that the user has pruned by hand.
    pruned: FxHashSet<NodeId>,
}

impl Default for Tree {
    fn default() -> Self {
        let mut graph = DiGraph::new();
        let judgement = Judgement::Open(Default::default());
        graph.add_node(Node {
            judgement,
            theory_end: 0,
            first_batch: None,
        });
        Self {
            graph,
            clauses: Vec::new(),
            batches: Vec::new(),
            pruned: FxHashSet::default(),
        }
    }
}

impl Tree {
    /// The number of theories, which is also the number of the last.
    pub fn size(&self) -> u32 {
        self.graph.node_count() as u32 - 1
    }

    pub fn contains(&self, node: NodeId) -> bool {
        (1..=self.size()).contains(&node.0)
    }

    /// Every theory, oldest first.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + Clone + use<> {
        (1..=self.size()).map(NodeId)
    }

    pub fn theory(&self, node: NodeId) -> &[ClauseId] {
        let end = |node: NodeId| self.graph[node.index()].theory_end as usize;
        &self.clauses[end(NodeId(node.0.saturating_sub(1)))..end(node)]
    }

    pub fn judgement(&self, node: NodeId) -> Judgement {
        self.graph[node.index()].judgement
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.graph
            .neighbors_directed(node.index(), Incoming)
            .next()
            .map(|parent| NodeId(parent.index() as u32))
    }

    /// The parent, unless that is the root, which holds no theory.
    pub fn parent_below_root(&self, node: NodeId) -> Option<NodeId> {
        self.parent(node).filter(|&parent| parent != NodeId::ROOT)
    }

    /// The step that made a theory.
    pub fn step(&self, node: NodeId) -> Step {
        self.graph[self
            .graph
            .first_edge(node.index(), Incoming)
            .expect("only the root has no parent")]
    }

    /// Where the clauses that its step made are in a node's theory.
    pub fn new_clauses(&self, node: NodeId) -> Range<usize> {
        let parent = self
            .parent(node)
            .map_or(0, |parent| self.theory(parent).len());
        self.step(node).new_clauses(parent, self.theory(node).len())
    }

    /// The node, its parent, and so on up to a start theory.
    pub fn lineage(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        iter::successors(Some(node), |&node| self.parent(node))
            .take_while(|&node| node != NodeId::ROOT)
    }

    /// From a start theory down to the node.
    pub fn path(&self, node: NodeId) -> Vec<NodeId> {
        let mut path: Vec<_> = self.lineage(node).collect();
        path.reverse();
        path
    }

    /// The theories of [`Self::path`].
    pub fn theories_down_to(&self, node: NodeId) -> Vec<Theory> {
        self.path(node)
            .into_iter()
            .map(|above| self.theory(above).to_vec())
            .collect()
    }

    /// The nodes of a path that begins with a start theory, as far as the tree has them. Of
    /// children with the same theory, a kept one is preferred.
    pub fn follow(&self, path: &[Theory]) -> Vec<NodeId> {
        let child = |parent: &mut NodeId, theory: &Theory| {
            let copies = self
                .children(*parent)
                .filter(|&child| self.theory(child) == theory);
            *parent = copies.min_by_key(|&child| !self.judgement(child).verdict().is_kept())?;
            Some(*parent)
        };
        path.iter().scan(NodeId::ROOT, child).collect()
    }

    pub fn depth(&self, node: NodeId) -> u32 {
        self.origin(node).depth
    }

    /// Every expansion, oldest first.
    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// The batch that a theory was made in.
    pub fn origin(&self, node: NodeId) -> &Batch {
        &self.batches[self
            .batches
            .partition_point(|batch| batch.children.end <= node.0)]
    }

    /// The expansions of a node, oldest first.
    pub fn expansions(&self, node: NodeId) -> impl Iterator<Item = &Batch> + Clone {
        self.expansion_indices(node)
            .map(|index| &self.batches[index])
    }

    /// Where the expansions of a node are among [`Self::batches`].
    pub(super) fn expansion_indices(&self, node: NodeId) -> impl Iterator<Item = usize> + Clone {
        let index = |id: Option<BatchId>| id.map(|id| id.get() as usize - 1);
        iter::successors(
            index(self.graph[node.index()].first_batch),
            move |&previous| index(self.batches[previous].next),
        )
    }

    /// The score with which a kept node waits: its own or, once it has some of its children, the
    /// score that the learner gave to the rest.
    pub fn waiting_score(&self, node: NodeId) -> Option<Score> {
        match (
            self.judgement(node),
            self.expansions(node).last().map(|batch| batch.remainder),
        ) {
            (Judgement::Open(_), Some(Remainder::Pending(score))) => Some(score),
            (judgement, _) => judgement.score(),
        }
    }

    /// Which expansion first refined a node, counting the start theories' as 0.
    pub fn refined_at(&self, node: NodeId) -> Option<u32> {
        self.graph[node.index()].first_batch.map(|id| id.get() - 1)
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.expansions(node).flat_map(Batch::children)
    }

    pub fn last_child(&self, node: NodeId) -> Option<NodeId> {
        self.expansions(node)
            .filter_map(|batch| batch.children().next_back())
            .last()
    }

    pub fn next_sibling(&self, node: NodeId) -> Option<NodeId> {
        let later =
            |batch: &Batch| (batch.children.start.max(node.0 + 1)..batch.children.end).next();
        self.expansions(self.parent(node)?)
            .find_map(later)
            .map(NodeId)
    }

    pub fn previous_sibling(&self, node: NodeId) -> Option<NodeId> {
        let earlier =
            |batch: &Batch| (batch.children.start..batch.children.end.min(node.0)).next_back();
        self.expansions(self.parent(node)?)
            .filter_map(earlier)
            .last()
            .map(NodeId)
    }

    /// Whether a node has children that have not been made yet.
    pub fn is_expandable(&self, node: NodeId) -> bool {
        self.expansions(node)
            .last()
            .is_none_or(|batch| matches!(batch.remainder, Remainder::Pending(_)))
    }

    pub fn is_pruned(&self, node: NodeId) -> bool {
        self.pruned.contains(&node)
    }

    pub fn has_pruned(&self) -> bool {
        !self.pruned.is_empty()
    }

    pub(super) fn set_pruned(&mut self, node: NodeId, is_pruned: bool) {
        _ = if is_pruned {
            self.pruned.insert(node)
        } else {
            self.pruned.remove(&node)
        };
    }

    /// Opens a batch, which [`Self::push_child`] fills.
    pub(super) fn push_batch(&mut self, parent: NodeId, remainder: Remainder) {
        self.push_batch_after(self.expansion_indices(parent).last(), parent, remainder);
    }

    /// The same, for a caller that knows the index of the parent's latest batch, if it has one.
    pub(super) fn push_batch_after(
        &mut self,
        previous: Option<usize>,
        parent: NodeId,
        remainder: Remainder,
    ) {
        let depth = if parent == NodeId::ROOT {
            0
        } else {
            self.depth(parent) + 1
        };
        let first = self.size() + 1;
        let id = BatchId::new(self.batches.len() as u32 + 1);
        match previous {
            Some(index) => self.batches[index].next = id,
            None => self.graph[parent.index()].first_batch = id,
        }
        let children = first..first;
        self.batches.push(Batch {
            parent,
            depth,
            remainder,
            waiting: 0,
            children,
            next: None,
        });
    }

    pub(super) fn push_child(
        &mut self,
        theory: &[ClauseId],
        step: Step,
        judgement: Judgement,
    ) -> NodeId {
        self.clauses.extend(theory);
        let theory_end = self.clauses.len() as u32;
        let child = self.graph.add_node(Node {
            judgement,
            theory_end,
            first_batch: None,
        });
        let batch = self.batches.last_mut().expect("a batch is open");
        batch.children.end += 1;
        self.graph.add_edge(batch.parent.index(), child, step);
        NodeId(child.index() as u32)
    }

    pub(super) fn last_batch_mut(&mut self) -> &mut Batch {
        self.batches.last_mut().expect("a batch is open")
    }

    pub(super) fn pop_batch(&mut self) {
        let id = BatchId::new(self.batches.len() as u32);
        let Some(batch) = self.batches.pop() else {
            return;
        };
        *self.link_to(batch.parent, id) = None;
        for child in batch.children().rev() {
            self.graph.remove_node(child.index());
        }
        self.clauses
            .truncate(self.graph[NodeId(self.size()).index()].theory_end as usize);
    }

    /// The link in a node's chain of batches that holds `target`.
    fn link_to(&mut self, node: NodeId, target: Option<BatchId>) -> &mut Option<BatchId> {
        let mut holder = None;
        let mut link = self.graph[node.index()].first_batch;
        while let Some(id) = link.filter(|_| link != target) {
            let index = id.get() as usize - 1;
            holder = Some(index);
            link = self.batches[index].next;
        }
        match holder {
            Some(index) => &mut self.batches[index].next,
            None => &mut self.graph[node.index()].first_batch,
        }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::graph;

    use super::*;

    #[test]
    fn a_node_and_its_edge_fit_in_a_cache_line() {
        assert_eq!(
            (
                size_of::<graph::Node<Node>>(),
                size_of::<graph::Edge<Step>>()
            ),
            (36, 24)
        );
    }
}
