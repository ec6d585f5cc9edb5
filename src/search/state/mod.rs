//! A search as it stands: its tree, its queue and its counts. `moves.rs` is what changes it.

mod moves;

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Either;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::candidate::Remainder;
use super::duplicates::Seen;
use super::evidence::EvidenceStore;
use super::node::NodeId;
use super::objective::Evaluation;
use super::order::OrderStore;
use super::queue::Queue;
use super::setup::Setup;
use super::tree::Tree;
use super::verdict::{Judgement, Verdict};
use crate::prolog::{Fault, FaultLog, Interrupt, Interrupted};
use crate::settings::Strategy;

pub struct Search {
    setup: Arc<Setup>,
    tree: Tree,
    evidence: Box<dyn EvidenceStore>,
    queue: Queue,
    seen: Seen,
    orders: OrderStore,
    journal: Vec<Move>,
    tally: Tally,
    /// In the order in which the search came to them.
    solutions: Vec<NodeId>,
    /// The solutions that the search has gone on from.
    passed: FxHashSet<NodeId>,
    faults: Vec<Fault>,
    /// Those of an expansion that goes on, or was interrupted.
    pub(super) early_faults: Arc<FaultLog>,
    is_record: bool,
}

/// One move: a change to the search that undo can take back.
enum Move {
    /// A node was expanded. Undo cuts the list of faults back to this length.
    Expanded { faults: u32 },
    /// A node was pruned by hand, or restored.
    Toggled(NodeId),
    /// The search stopped at a solution.
    Found,
    /// The search went on from a solution.
    Passed(NodeId),
}

/// A state to roll back to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Checkpoint(usize);

#[derive(Default)]
struct Tally {
    generated: u64,
    refined: u64,
    /// The expansions that left children unmade, past a bound.
    abandoned: u32,
    /// For each positive example, how many theories were discarded for missing it.
    misses: Vec<u32>,
}

/// How much a search has done, as the textbook counts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// The theories that passed the filters.
    pub generated: u64,
    /// The theories that were expanded.
    pub refined: u64,
    /// The theories in the queue.
    pub waiting: u64,
}

/// Where a theory stands in the search, whatever its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Waiting,
    Refined,
    /// This node was pruned by hand: the theory itself, or its nearest such ancestor.
    Pruned(NodeId),
    /// A solution that the search has gone on from.
    Passed,
    Discarded,
}

impl Search {
    /// The tree is empty until a driver makes the start theories.
    pub(super) fn new(setup: Arc<Setup>, evidence: Box<dyn EvidenceStore>) -> Self {
        Self {
            tally: Tally {
                misses: vec![0; setup.problem.positives.len()],
                ..Tally::default()
            },
            early_faults: Arc::new(FaultLog::new(setup.settings.max_inferences)),
            setup,
            tree: Tree::default(),
            evidence,
            queue: Queue::default(),
            seen: Seen::default(),
            orders: OrderStore::default(),
            journal: Vec::new(),
            solutions: Vec::new(),
            passed: FxHashSet::default(),
            faults: Vec::new(),
            is_record: false,
        }
    }

    /// A read-only search, put together from the parts of a saved one. Its counts are worked out
    /// from its tree.
    pub(super) fn record(
        setup: Arc<Setup>,
        tree: Tree,
        evidence: Box<dyn EvidenceStore>,
        queue: Queue,
        solutions: Vec<NodeId>,
        passed: &[NodeId],
    ) -> Self {
        let mut search = Self {
            tree,
            queue,
            solutions,
            is_record: true,
            ..Self::new(setup, evidence)
        };
        search.passed.extend(passed);
        for node in search.tree.nodes() {
            search.tally.count(search.tree.judgement(node), 1);
            search.tally.refined += u64::from(search.tree.refined_at(node).is_some());
        }
        for batch in search.tree.batches() {
            search.journal.push(Move::Expanded { faults: 0 });
            search.tally.abandoned += u32::from(batch.remainder == Remainder::Abandoned);
        }
        search
    }

    /// Whether it was rebuilt from stored nodes. A record can't grow, and has neither its learner's
    /// evidence nor the constraints of an order.
    pub fn is_record(&self) -> bool {
        self.is_record
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.setup
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn evidence_store(&self) -> &dyn EvidenceStore {
        &*self.evidence
    }

    pub(super) fn evidence_store_mut(&mut self) -> &mut dyn EvidenceStore {
        &mut *self.evidence
    }

    pub fn orders(&self) -> &OrderStore {
        &self.orders
    }

    pub fn counts(&self) -> Counts {
        Counts {
            generated: self.tally.generated,
            refined: self.tally.refined,
            waiting: self.queue.len() as u64,
        }
    }

    pub fn has_started(&self) -> bool {
        !self.tree.batches().is_empty()
    }

    /// The waiting theories, the next one first.
    pub fn queue(&self) -> impl Iterator<Item = NodeId> + Clone {
        let promoted = self
            .evidence
            .promoted(&self.tree)
            .filter(|&node| self.standing(node) == Standing::Waiting);
        promoted.into_iter().chain(
            self.queue
                .iter()
                .filter(move |&node| Some(node) != promoted),
        )
    }

    /// The theory that the strategy takes next. A greedy search takes only a child of its latest
    /// expansion.
    pub fn next(&self) -> Option<NodeId> {
        let is_latest = |node: &NodeId| {
            self.tree
                .batches()
                .last()
                .is_some_and(|batch| batch.contains(*node))
        };
        self.queue()
            .next()
            .filter(|node| self.setup.settings.search != Strategy::Greedy || is_latest(node))
    }

    /// The queue, without a solution that has been returned and that the next step passes.
    pub fn upcoming(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.queue().filter(|node| !self.solutions.contains(node))
    }

    /// The theories refined, in order.
    pub fn trace(&self) -> impl Iterator<Item = NodeId> {
        let batches = (0..).zip(self.tree.batches()).skip(1);
        batches
            .filter(|&(index, batch)| self.tree.refined_at(batch.parent) == Some(index))
            .map(|(_, batch)| batch.parent)
    }

    /// The solutions that the search has stopped at, in order.
    pub fn solutions(&self) -> &[NodeId] {
        &self.solutions
    }

    /// The best theory so far: the solution that the objective prefers of those that the search has
    /// stopped at or, before the first, the kept theory that it prefers. Of equals it is the
    /// oldest.
    pub fn best(&self) -> Option<NodeId> {
        let mut sizes = FxHashMap::default();
        let mut evaluate = |node: NodeId| {
            let rating = self
                .tree
                .judgement(node)
                .rating()
                .filter(|_| self.evidence.is_rated_whole(node))?;
            let size_of = |&id| {
                *sizes
                    .entry(id)
                    .or_insert_with(|| Setup::size_of(&self.setup.clauses.get(id)))
            };
            let size = self.tree.theory(node).iter().map(size_of).sum();
            Some((
                node,
                Evaluation::new(
                    size,
                    rating.positives,
                    rating.negatives,
                    &self.setup.problem,
                ),
            ))
        };
        let nodes = match self.solutions.as_slice() {
            [] => Either::Left(
                self.tree
                    .nodes()
                    .filter(|&node| self.pruned_above(node).is_none()),
            ),
            solutions => Either::Right(solutions.iter().copied()),
        };
        let evaluated = nodes.filter_map(&mut evaluate);
        let best = evaluated.reduce(|best, next| {
            if self.setup.objective.prefers(&next.1, &best.1) {
                next
            } else {
                best
            }
        });
        best.map(|(node, _)| node)
    }

    /// One of each kind of fault that the background has met, also in an expansion that is not
    /// finished.
    pub fn faults(&self) -> Vec<Fault> {
        let mut faults = self.faults.clone();
        let early = self.early_faults.faults().into_iter();
        early.for_each(|fault| fault.add_to(&mut faults));
        faults
    }

    /// Those of the expansions that are in the tree.
    pub(super) fn settled_faults(&self) -> &[Fault] {
        &self.faults
    }

    /// For each positive example, how many theories were discarded for missing it.
    #[cfg(test)]
    pub fn misses(&self) -> &[u32] {
        &self.tally.misses
    }

    /// The positive examples, with those that have discarded the most theories first.
    pub(super) fn hardest_positives(&self) -> Vec<u32> {
        let mut order: Vec<u32> = (0..self.tally.misses.len() as u32).collect();
        order.sort_by_key(|&example| Reverse(self.tally.misses[example as usize]));
        order
    }

    /// The first node before this one that has the same theory.
    pub fn twin(&self, node: NodeId, interrupt: &Interrupt) -> Result<Option<NodeId>, Interrupted> {
        let identity = self.setup.identity(self.tree.theory(node));
        let mut identities = FxHashMap::default();
        for earlier in (1..node.0)
            .map(NodeId)
            .filter(|&earlier| self.tree.theory(earlier).len() == identity.len())
        {
            interrupt.check()?;
            let mut identify = |clause| {
                *identities
                    .entry(clause)
                    .or_insert_with(|| self.setup.clause_identity(clause))
            };
            if self
                .tree
                .theory(earlier)
                .iter()
                .zip(&identity)
                .all(|(&clause, &ours)| identify(clause) == ours)
            {
                return Ok(Some(earlier));
            }
        }
        Ok(None)
    }

    /// Whether the search has gone on from this solution.
    pub(super) fn has_passed(&self, solution: NodeId) -> bool {
        self.passed.contains(&solution)
    }

    pub fn has_pruned(&self) -> bool {
        self.tree.has_pruned()
    }

    /// Whether some node has children that a bound kept from being made.
    pub fn has_abandoned(&self) -> bool {
        self.tally.abandoned > 0
    }

    pub fn standing(&self, node: NodeId) -> Standing {
        let verdict = self.tree.judgement(node).verdict();
        if let Some(pruned) = self.pruned_above(node) {
            Standing::Pruned(pruned)
        } else if self.passed.contains(&node) {
            Standing::Passed
        } else if verdict != Verdict::Solution && !self.tree.is_expandable(node) {
            Standing::Refined
        } else if verdict.is_kept() {
            Standing::Waiting
        } else {
            Standing::Discarded
        }
    }

    fn pruned_above(&self, node: NodeId) -> Option<NodeId> {
        self.has_pruned()
            .then(|| {
                self.tree
                    .lineage(node)
                    .find(|&above| self.tree.is_pruned(above))
            })
            .flatten()
    }
}

impl Tally {
    fn count(&mut self, judgement: Judgement, change: i32) {
        if judgement.verdict().is_generated() {
            self.generated = self.generated.wrapping_add_signed(change.into());
        }
        if let Judgement::Incomplete { example } = judgement {
            self.misses[example as usize] =
                self.misses[example as usize].wrapping_add_signed(change);
        }
    }
}
