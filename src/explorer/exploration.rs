//! One search, and the actions that brought it to where it is.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::basis::Basis;
use crate::explain::Learners;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Checkpoint, Driver, NodeId, Search, Setup, Stop};

/// What was done to a search, exactly enough to do it again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// The strategy made this many moves, however the run was stopped.
    Run(u64),
    Expand(NodeId),
    /// Prunes a node, or restores it.
    Prune(NodeId),
    /// Expands the nodes of a path, for an explanation.
    Reveal(Vec<NodeId>),
}

impl Action {
    pub fn is_by_hand(&self) -> bool {
        matches!(self, Self::Expand(_) | Self::Prune(_))
    }
}

pub struct Exploration {
    pub basis: Basis,
    pub driver: Driver,
    /// A saved file whose actions have not all been repeated. Saving over it would lose the rest.
    pub opened_in_part: Option<PathBuf>,
    /// Each with the state before it.
    done: Vec<(Action, Checkpoint)>,
    /// The actions as they were last saved.
    saved: Vec<Action>,
}

impl Exploration {
    pub fn new(basis: Basis, setup: &Arc<Setup>) -> Self {
        Self { driver: basis.catalogue.driver(setup), basis, opened_in_part: None, done: Vec::new(), saved: Vec::new() }
    }

    pub fn actions(&self) -> impl ExactSizeIterator<Item = &Action> + Clone {
        self.done.iter().map(|(action, _)| action)
    }

    pub fn has_unsaved_work(&self) -> bool {
        let common = self.actions().zip(&self.saved).take_while(|(done, saved)| done == saved).count();
        self.actions().skip(common).any(Action::is_by_hand)
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.actions().cloned().collect();
    }

    /// An interrupted action counts as far as it got.
    pub fn perform(&mut self, action: Action, interrupt: &Interrupt) -> Result<(), Interrupted> {
        self.driver.start(interrupt)?;
        let before = self.driver.search().checkpoint();
        let outcome = match &action {
            &Action::Run(moves) => {
                let outcome = self.driver.repeat(moves, interrupt);
                self.record_run(before);
                return outcome;
            }
            &Action::Expand(node) => self.driver.expand(node, interrupt),
            Action::Reveal(path) => path.iter().try_for_each(|&node| self.driver.expand(node, interrupt)),
            &Action::Prune(node) => {
                self.driver.toggle_pruned(node);
                Ok(())
            }
        };
        self.record(action, before);
        outcome
    }

    pub fn run(&mut self, interrupt: &Interrupt, pause: impl FnMut(&Search) -> bool) -> Stop {
        if self.driver.start(interrupt).is_err() {
            return Stop::Paused;
        }
        let before = self.driver.search().checkpoint();
        let stop = self.driver.run(interrupt, pause);
        self.record_run(before);
        stop
    }

    /// Lets `open` expand nodes, which become one action.
    pub fn reveal<T>(&mut self, open: impl FnOnce(&mut Driver) -> T) -> T {
        let before = self.driver.search().checkpoint();
        let result = open(&mut self.driver);
        self.record(Action::Reveal(Vec::new()), before);
        result
    }

    fn record_run(&mut self, before: Checkpoint) {
        let moves = self.driver.search().moves_since(before);
        self.record(Action::Run(moves), before);
    }

    /// An action that changed nothing is forgotten.
    fn record(&mut self, mut action: Action, before: Checkpoint) {
        let search = self.driver.search();
        let moves = search.moves_since(before) as usize;
        if let Action::Reveal(path) = &mut action {
            let batches = search.tree().batches();
            *path = batches[batches.len() - moves..].iter().map(|batch| batch.parent).collect();
        }
        if moves > 0 {
            self.done.push((action, before));
        }
    }

    pub fn undo(&mut self) -> Option<Action> {
        let (action, before) = self.done.pop()?;
        self.driver.roll_back(before);
        Some(action)
    }
}
