//! Records: searches that are rebuilt from stored nodes, and not grown by a learner.
//!
//! A record is read like any other [`Search`], and never changes. Its nodes come from a file, so
//! the [`RecordBuilder`] checks all that the rest of the program takes for granted of a tree.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::candidate::Remainder;
use super::evidence::EvidenceStore;
use super::node::{NodeId, Step};
use super::queue::Queue;
use super::setup::Setup;
use super::state::Search;
use super::tree::Tree;
use super::verdict::{Judgement, Verdict};
use crate::operators::ClauseId;

/// Why stored nodes are not a tree that a search could have grown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Malformed {
    #[error("{0} is expanded before it is made, or after it has all its children")]
    Parent(NodeId),
    #[error("the step to {0} does not lead from its parent's theory to its own")]
    Step(NodeId),
    #[error("the verdict of {0} speaks of an example that the problem does not have")]
    Example(NodeId),
    #[error("the twin of {0} is not an earlier node")]
    Twin(NodeId),
    #[error("{node} can't be among its {list}")]
    Listed { node: NodeId, list: &'static str },
}

/// Where the nodes stand in a search, beyond what their verdicts and expansions say.
pub struct NodeLists {
    /// The waiting nodes, the next one first.
    pub queue: Vec<NodeId>,
    /// The solutions that the search has stopped at, in order.
    pub solutions: Vec<NodeId>,
    /// The solutions that it has gone on from.
    pub passed: Vec<NodeId>,
    /// The nodes that were pruned by hand.
    pub pruned: Vec<NodeId>,
}

impl NodeLists {
    pub fn of(search: &Search) -> Self {
        let tree = search.tree();
        let solutions = search.solutions().to_vec();
        Self {
            queue: search.queue().collect(),
            passed: solutions
                .iter()
                .copied()
                .filter(|&node| search.has_passed(node))
                .collect(),
            pruned: tree.nodes().filter(|&node| tree.is_pruned(node)).collect(),
            solutions,
        }
    }
}

/// Takes a tree's expansions in the order in which they were made, each followed by its children.
pub struct RecordBuilder {
    setup: Arc<Setup>,
    tree: Tree,
    /// The index of the latest expansion of each node that has more children to come.
    unfinished: FxHashMap<NodeId, usize>,
    evidence: StoredEvidence,
}

impl RecordBuilder {
    /// The theories must be made of clauses in the store of `setup`.
    pub fn new(setup: &Arc<Setup>) -> Self {
        Self {
            setup: Arc::clone(setup),
            tree: Tree::default(),
            unfinished: FxHashMap::default(),
            evidence: StoredEvidence::default(),
        }
    }

    /// Starts an expansion of `parent`, after which `waiting` theories were in the queue.
    pub fn expansion(
        &mut self,
        parent: NodeId,
        remainder: Remainder,
        waiting: u32,
    ) -> Result<(), Malformed> {
        let previous = self.unfinished.remove(&parent);
        if parent.0 > self.tree.size()
            || (previous.is_none() && self.tree.refined_at(parent).is_some())
        {
            return Err(Malformed::Parent(parent));
        }
        if let Remainder::Pending(_) = remainder {
            self.unfinished.insert(parent, self.tree.batches().len());
        }
        self.tree.push_batch_after(previous, parent, remainder);
        self.tree.last_batch_mut().waiting = waiting;
        Ok(())
    }

    /// Adds a child to the expansion that was started last.
    pub fn child(
        &mut self,
        theory: &[ClauseId],
        step: Step,
        judgement: Judgement,
        is_rated_whole: bool,
    ) -> Result<(), Malformed> {
        let node = self.tree.push_child(theory, step, judgement);
        if !is_rated_whole {
            self.evidence.rated_in_part.grow_and_insert(node.0 as usize);
        }
        self.check_step(node, step)?;
        self.check_judgement(node, judgement)
    }

    /// A step replaces one clause by any number, or adds clauses at the end.
    fn check_step(&self, node: NodeId, step: Step) -> Result<(), Malformed> {
        let Some(parent) = self.tree.parent_below_root(node) else {
            return Ok(());
        };
        let before = self.tree.theory(parent).len();
        let position = step.position as usize;
        let untouched = before - usize::from(position < before);
        let fits = position <= before && self.tree.theory(node).len() >= untouched;
        if fits {
            Ok(())
        } else {
            Err(Malformed::Step(node))
        }
    }

    fn check_judgement(&self, node: NodeId, judgement: Judgement) -> Result<(), Malformed> {
        let positives = self.setup.problem.positives.len() as u32;
        let negatives = self.setup.problem.negatives.len() as u32;
        let has_examples = match judgement {
            Judgement::Open(rating) | Judgement::Solution(rating) => {
                rating.positives <= positives && rating.negatives <= negatives
            }
            Judgement::Incomplete { example } => example < positives,
            Judgement::Inconsistent { example } => example < negatives,
            Judgement::Duplicate { twin } if twin == NodeId::ROOT || twin >= node => {
                return Err(Malformed::Twin(node));
            }
            _ => true,
        };
        if has_examples {
            Ok(())
        } else {
            Err(Malformed::Example(node))
        }
    }

    /// The record of the expansions so far.
    pub fn finish(mut self, lists: NodeLists) -> Result<Search, Malformed> {
        let is_solution = |verdict| verdict == Verdict::Solution;
        self.check_list("waiting nodes", &lists.queue, Verdict::is_kept)?;
        self.check_list("solutions", &lists.solutions, is_solution)?;
        self.check_list("passed solutions", &lists.passed, is_solution)?;
        self.check_list("pruned nodes", &lists.pruned, |_| true)?;
        for &node in &lists.pruned {
            self.tree.set_pruned(node, true);
        }
        let queue = Queue::in_order(&lists.queue);
        let evidence = Box::new(self.evidence);
        Ok(Search::record(
            self.setup,
            self.tree,
            evidence,
            queue,
            lists.solutions,
            &lists.passed,
        ))
    }

    /// Each node must be in the tree, have a verdict that the list `admits`, and be listed once.
    fn check_list(
        &self,
        list: &'static str,
        nodes: &[NodeId],
        admits: fn(Verdict) -> bool,
    ) -> Result<(), Malformed> {
        let mut seen = FixedBitSet::with_capacity(self.tree.size() as usize + 1);
        for &node in nodes {
            let belongs = self.tree.contains(node) && admits(self.tree.judgement(node).verdict());
            if !belongs || seen.put(node.0 as usize) {
                return Err(Malformed::Listed { node, list });
            }
        }
        Ok(())
    }
}

/// The little that a record keeps of its learner's evidence.
#[derive(Default)]
struct StoredEvidence {
    /// The nodes whose counts of examples are not those of their whole theory.
    rated_in_part: FixedBitSet,
}

impl EvidenceStore for StoredEvidence {
    fn truncate(&mut self, _: &Tree) {}

    /// The queue is stored in its order, so no node has a priority of its own.
    fn priority(&self, _: NodeId, _: &Tree, _: &Setup) -> f64 {
        0.0
    }

    fn promoted(&self, _: &Tree) -> Option<NodeId> {
        None
    }

    fn is_rated_whole(&self, node: NodeId) -> bool {
        !self.rated_in_part.contains(node.0 as usize)
    }

    fn limit(&self) -> Option<&'static str> {
        None
    }

    fn explain(&self, _: NodeId) -> Option<String> {
        None
    }
}

/// The first thing in which a growing search departs from a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Difference {
    #[error("{0} comes out differently")]
    Node(NodeId),
    #[error("the start theories come out differently")]
    Start,
    #[error("{0} gets other children")]
    Children(NodeId),
    #[error("step {0} refines another node")]
    Step(usize),
    #[error("the search ends before step {0}")]
    EndsEarly(usize),
    #[error("the search goes on past its last step")]
    GoesOn,
    #[error("other nodes are pruned or returned as solutions")]
    States,
}

/// Compares a search with a record while it grows, so that it can be given up at the first
/// difference.
pub struct Comparison<'a> {
    record: &'a Search,
    /// How many expansions have been found equal.
    expansions: usize,
    /// For the record's clauses that have been met, the same clause in the other search's store.
    counterparts: FxHashMap<ClauseId, ClauseId>,
}

impl<'a> Comparison<'a> {
    pub fn with(record: &'a Search) -> Self {
        Self {
            record,
            expansions: 0,
            counterparts: FxHashMap::default(),
        }
    }

    /// Compares the expansions that `live` has made since the last call.
    pub fn catch_up(&mut self, live: &Search) -> Result<(), Difference> {
        for made in &live.tree().batches()[self.expansions..] {
            let stored = self
                .record
                .tree()
                .batches()
                .get(self.expansions)
                .ok_or(Difference::GoesOn)?;
            if made.parent != stored.parent {
                return Err(Difference::Step(self.expansions));
            }
            let mut shared = made.children().take(stored.children().len());
            if let Some(node) = shared.find(|&node| !self.is_same_node(live, node)) {
                return Err(Difference::Node(node));
            }
            if made.children().len() != stored.children().len()
                || made.remainder != stored.remainder
            {
                return Err(match made.parent {
                    NodeId::ROOT => Difference::Start,
                    parent => Difference::Children(parent),
                });
            }
            self.expansions += 1;
        }
        Ok(())
    }

    /// Compares all that is left, once `live` has stopped growing. The order of the queue may
    /// differ, since it is about what happens next.
    pub fn finish(mut self, live: &Search) -> Result<(), Difference> {
        self.catch_up(live)?;
        if self.expansions < self.record.tree().batches().len() {
            return Err(Difference::EndsEarly(self.expansions));
        }
        let states = |search| {
            let NodeLists {
                solutions,
                passed,
                pruned,
                ..
            } = NodeLists::of(search);
            [solutions, passed, pruned]
        };
        if states(live) == states(self.record) {
            Ok(())
        } else {
            Err(Difference::States)
        }
    }

    fn is_same_node(&mut self, live: &Search, node: NodeId) -> bool {
        let tree = self.record.tree();
        let stored = tree.theory(node);
        let made = live.tree().theory(node);
        tree.step(node) == live.tree().step(node)
            && is_same_judgement(tree.judgement(node), live.tree().judgement(node))
            && stored.len() == made.len()
            && stored
                .iter()
                .zip(made)
                .all(|(&stored, &made)| self.is_same_clause(stored, made, live))
    }

    fn is_same_clause(&mut self, stored: ClauseId, made: ClauseId, live: &Search) -> bool {
        if let Some(&counterpart) = self.counterparts.get(&stored) {
            return counterpart == made;
        }
        let is_same = self.record.setup().clauses.get(stored) == live.setup().clauses.get(made);
        if is_same {
            self.counterparts.insert(stored, made);
        }
        is_same
    }
}

/// A theory that is wrong on several examples may be discarded for any one of them.
fn is_same_judgement(stored: Judgement, made: Judgement) -> bool {
    match stored.verdict() {
        verdict @ (Verdict::Incomplete | Verdict::Inconsistent) => made.verdict() == verdict,
        _ => stored == made,
    }
}
