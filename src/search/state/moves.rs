//! The moves that change a search, and rolling them back by its journal.

use std::panic::{self, AssertUnwindSafe};

use super::{Checkpoint, Move, Search, Standing};
use crate::prolog::Fault;
use crate::search::candidate::{Candidate, Remainder};
use crate::search::node::NodeId;
use crate::search::tree::Batch;
use crate::search::verdict::Judgement;

impl Search {
    fn enqueue(&mut self, node: NodeId) {
        if node != NodeId::ROOT && self.standing(node) == Standing::Waiting {
            self.queue
                .insert(node, &self.tree, &self.setup, &*self.evidence);
        }
    }

    fn dequeue(&mut self, node: NodeId) {
        if node != NodeId::ROOT {
            self.queue
                .remove(node, &self.tree, &self.setup, &*self.evidence);
        }
    }

    /// Adds the children of one expansion, which must all have been judged.
    pub(in crate::search) fn add_children(
        &mut self,
        parent: NodeId,
        candidates: Vec<Candidate>,
        remainder: Remainder,
        faults: Vec<Fault>,
    ) {
        self.dequeue(parent);
        self.tally.refined +=
            u64::from(parent != NodeId::ROOT && self.tree.refined_at(parent).is_none());
        self.tally.abandoned += u32::from(remainder == Remainder::Abandoned);
        self.tree.push_batch(parent, remainder);
        for candidate in candidates {
            let judgement = self.admit(parent, &candidate);
            self.tree
                .push_child(&candidate.theory, candidate.step, judgement);
            self.tally.count(judgement, 1);
        }
        self.enqueue_last_batch();
        self.journal.push(Move::Expanded {
            faults: self.faults.len() as u32,
        });
        self.early_faults.clear();
        for fault in faults {
            fault.add_to(&mut self.faults);
        }
    }

    /// This asks the learner for priorities. If that panics, the batch is taken back first, so that
    /// the search stays usable.
    fn enqueue_last_batch(&mut self) {
        let batch = self.tree.last_batch_mut().clone();
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
            batch.children().for_each(|child| self.enqueue(child));
            self.enqueue(batch.parent);
            // Nodes below a pruned one are not queued. Their priorities are asked anyway, so that a
            // panic comes here, where it can be taken back, and not in undo or restore.
            if batch.parent != NodeId::ROOT && self.pruned_above(batch.parent).is_some() {
                let is_kept = |&node: &NodeId| self.tree.judgement(node).verdict().is_kept();
                for node in batch.children().chain([batch.parent]).filter(is_kept) {
                    self.evidence.priority(node, &self.tree, &self.setup);
                }
            }
        }));
        if let Err(payload) = outcome {
            self.queue.retain(|node| !batch.contains(node));
            self.cut_off(&batch);
            self.forget_removed_nodes();
            panic::resume_unwind(payload);
        }
        self.tree.last_batch_mut().waiting = self.queue.len() as u32;
    }

    /// The cuts that depend on what else is in the tree.
    fn admit(&mut self, parent: NodeId, candidate: &Candidate) -> Judgement {
        let judgement = candidate.judgement.expect("the candidate was judged");
        if parent == NodeId::ROOT || !judgement.verdict().is_generated() {
            return judgement;
        }
        if let Some(cut) = self
            .orders
            .admit(parent, candidate, &self.tree, &self.setup)
        {
            return cut;
        }
        if self.setup.settings.drop_duplicates
            && let Some(twin) = self
                .seen
                .twin_or_insert(&candidate.theory, &self.tree, &self.setup)
        {
            return Judgement::Duplicate { twin };
        }
        judgement
    }

    fn remove_children(&mut self) {
        let Some(batch) = self.tree.batches().last().cloned() else {
            return;
        };
        batch.children().for_each(|child| self.dequeue(child));
        self.dequeue(batch.parent);
        self.cut_off(&batch);
    }

    /// Takes the last batch out of the tree. Neither its children nor its parent may be in the
    /// queue.
    fn cut_off(&mut self, batch: &Batch) {
        for child in batch.children() {
            self.tally.count(self.tree.judgement(child), -1);
        }
        self.tree.pop_batch();
        self.tally.refined -=
            u64::from(batch.parent != NodeId::ROOT && self.tree.refined_at(batch.parent).is_none());
        self.tally.abandoned -= u32::from(batch.remainder == Remainder::Abandoned);
        self.enqueue(batch.parent);
    }

    pub(in crate::search) fn toggle_pruned(&mut self, node: NodeId) {
        self.journal.push(Move::Toggled(node));
        self.toggle(node);
    }

    fn toggle(&mut self, top: NodeId) {
        let prunes = !self.tree.is_pruned(top);
        self.tree.set_pruned(top, prunes);

        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            if prunes {
                self.dequeue(node)
            } else {
                self.enqueue(node)
            }
            pending.extend(
                self.tree
                    .children(node)
                    .filter(|&child| !self.tree.is_pruned(child)),
            );
        }
    }

    /// Stops at a solution the first time that it heads the queue, and passes it the second time.
    /// Returns whether it stops.
    pub(in crate::search) fn reach(&mut self, solution: NodeId) -> bool {
        let is_new = !self.solutions.contains(&solution);
        if is_new {
            self.journal.push(Move::Found);
            self.solutions.push(solution);
        } else {
            self.journal.push(Move::Passed(solution));
            self.dequeue(solution);
            self.passed.insert(solution);
        }
        is_new
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.journal.len())
    }

    /// How many moves have been made. A move is to expand a node, to prune or restore one, to stop
    /// at a solution, or to pass it.
    pub fn moves_since(&self, checkpoint: Checkpoint) -> u64 {
        (self.journal.len() - checkpoint.0) as u64
    }

    pub(in crate::search) fn roll_back(&mut self, checkpoint: Checkpoint) {
        let expansions = self.tree.batches().len();
        self.early_faults.clear();
        for change in self
            .journal
            .split_off(checkpoint.0.min(self.journal.len()))
            .into_iter()
            .rev()
        {
            match change {
                Move::Expanded { faults } => {
                    self.remove_children();
                    self.faults.truncate(faults as usize);
                }
                Move::Toggled(node) => self.toggle(node),
                Move::Found => _ = self.solutions.pop(),
                Move::Passed(solution) => {
                    self.passed.remove(&solution);
                    self.enqueue(solution);
                }
            }
        }
        if self.tree.batches().len() < expansions {
            self.forget_removed_nodes();
        }
    }

    fn forget_removed_nodes(&mut self) {
        self.evidence.truncate(&self.tree);
        self.seen.truncate(&self.tree);
        self.orders.truncate(&self.tree);
    }
}
