//! One search, and the actions that brought it to where it is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::basis::Basis;
use super::files::resolved;
use super::panic::with_cleanup;
use super::saved::Mismatch;
use crate::explain::Learners;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Checkpoint, Driver, NodeId, Search, Setup, Stop, Verdict};

/// What was done to a search, exactly enough to do it again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// The strategy made this many moves. A count can be repeated exactly, whereas the key or the
    /// clock that stopped the run can't.
    Run(u64),
    /// Makes a node's children, whatever the queue says.
    Expand(NodeId),
    /// Prunes a node, or restores it.
    Prune(NodeId),
    /// Expands the nodes of a path, for an explanation.
    Reveal(Vec<NodeId>),
}

impl Action {
    /// Whether the user chose the node. Only such work counts as unsaved, since a run is easily
    /// made again.
    pub fn is_by_hand(&self) -> bool {
        matches!(self, Self::Expand(_) | Self::Prune(_))
    }
}

/// A search with its actions. Searches are deterministic, so the basis and the actions are enough
/// to grow the same tree again.
pub struct Exploration {
    pub basis: Basis,
    pub driver: Driver,
    /// Set if it was opened from a file, and is not the live search that was saved there.
    pub mismatch: Option<Mismatch>,
    /// Files besides the mismatch's whose tree can't be made again, with links resolved: the copies
    /// of a record, or a record that was opened with other settings.
    pub protected_files: Vec<PathBuf>,
    /// The actions in order, each with the checkpoint that undoing it goes back to.
    done: Vec<(Action, Checkpoint)>,
    /// Each file that it was saved to, with links resolved, and the actions that the file holds.
    saved: FxHashMap<PathBuf, Vec<Action>>,
}

impl Exploration {
    pub fn new(basis: Basis, setup: &Arc<Setup>) -> Self {
        Self {
            driver: basis.catalogue.driver(setup),
            basis,
            mismatch: None,
            protected_files: Vec::new(),
            done: Vec::new(),
            saved: FxHashMap::default(),
        }
    }

    /// An exploration of a stored tree, which has no actions and takes none.
    pub fn of_record(basis: Basis, record: Search, mismatch: Mismatch) -> Self {
        Self {
            basis,
            driver: Driver::of_record(record),
            mismatch: Some(mismatch),
            protected_files: Vec::new(),
            done: Vec::new(),
            saved: FxHashMap::default(),
        }
    }

    pub fn is_record(&self) -> bool {
        self.mismatch.as_ref().is_some_and(Mismatch::is_record)
    }

    pub fn actions(&self) -> impl ExactSizeIterator<Item = &Action> + Clone {
        self.done.iter().map(|(action, _)| action)
    }

    /// Whether an action by hand comes after the point where the actions differ from those of every
    /// file.
    pub fn has_unsaved_work(&self) -> bool {
        let common = |saved: &Vec<Action>| {
            self.actions()
                .zip(saved)
                .take_while(|(done, saved)| done == saved)
                .count()
        };
        let held = self.saved.values().map(common).max().unwrap_or(0);
        self.actions().skip(held).any(Action::is_by_hand)
    }

    pub fn mark_saved(&mut self, path: &Path) {
        let actions = self.actions().cloned().collect();
        self.saved.insert(resolved(path), actions);
    }

    /// Notes that this file now holds another exploration. Returns whether it held work by hand of
    /// this one.
    pub fn mark_overwritten(&mut self, path: &Path) -> bool {
        let lost = self.saved.remove(&resolved(path));
        lost.iter().flatten().any(Action::is_by_hand)
    }

    /// Makes every action count as unsaved, as those from a recovery file are.
    pub fn mark_unsaved(&mut self) {
        self.saved.clear();
    }

    /// Does an action. One that is interrupted, or that panics, is recorded as far as it got.
    pub fn perform(&mut self, action: Action, interrupt: &Interrupt) -> Result<(), Interrupted> {
        self.driver.start(interrupt)?;
        self.recording(action.clone(), |driver| match action {
            Action::Run(moves) => driver.repeat(moves, interrupt),
            Action::Expand(node) => driver.expand(node, interrupt),
            Action::Reveal(path) => path
                .iter()
                .try_for_each(|&node| driver.expand(node, interrupt)),
            Action::Prune(node) => {
                driver.toggle_pruned(node);
                Ok(())
            }
        })
    }

    /// Does an action from a file, which may ask for anything. It ends early if `goes_on`, which is
    /// asked before each move, says so.
    pub fn repeat(
        &mut self,
        action: Action,
        interrupt: &Interrupt,
        goes_on: &mut impl FnMut(&Search) -> bool,
    ) -> Result<(), Interrupted> {
        self.driver.start(interrupt)?;
        match action {
            Action::Run(moves) => self.recording(action, |driver| {
                repeat_run(driver, moves, interrupt, goes_on)
            }),
            Action::Reveal(path) => self.reveal(|driver| {
                for node in path {
                    interrupt.check()?;
                    if !goes_on(&driver.search()) {
                        break;
                    }
                    driver.expand(node, interrupt)?;
                }
                Ok(())
            }),
            Action::Expand(_) | Action::Prune(_) => self.perform(action, interrupt),
        }
    }

    /// Runs the search as one action. `pause` is asked before each refinement whether to stop.
    pub fn run(&mut self, interrupt: &Interrupt, pause: impl FnMut(&Search) -> bool) -> Stop {
        if self.driver.start(interrupt).is_err() {
            return Stop::Paused;
        }
        #[cfg(test)]
        let pause = super::planted::before(pause);
        self.recording(Action::Run(0), |driver| driver.run(interrupt, pause))
    }

    /// Lets `open` expand nodes, which become one action.
    pub fn reveal<T>(&mut self, open: impl FnOnce(&mut Driver) -> T) -> T {
        self.recording(Action::Reveal(Vec::new()), open)
    }

    /// Lets `work` change the search, and records that as an action of this kind however it ends.
    fn recording<T>(&mut self, action: Action, work: impl FnOnce(&mut Driver) -> T) -> T {
        let before = self.driver.search().checkpoint();
        with_cleanup(
            self,
            |this| work(&mut this.driver),
            |this| this.record(action, before),
        )
    }

    /// Fills in how far the action really got, and keeps it unless it changed nothing.
    fn record(&mut self, mut action: Action, before: Checkpoint) {
        let search = self.driver.search();
        let moves = search.moves_since(before);
        match &mut action {
            Action::Run(count) => *count = moves,
            Action::Reveal(path) => {
                let batches = search.tree().batches();
                *path = batches[batches.len() - moves as usize..]
                    .iter()
                    .map(|batch| batch.parent)
                    .collect();
            }
            Action::Expand(_) | Action::Prune(_) => {}
        }
        if moves > 0 {
            self.done.push((action, before));
        }
    }

    /// Takes back the last action, and returns it.
    pub fn undo(&mut self) -> Option<Action> {
        let (action, before) = self.done.pop()?;
        self.driver.roll_back(before);
        Some(action)
    }
}

/// Makes up to `moves` moves of the strategy. No run went past `max_refined` or `max_nodes` by more
/// than its first move, so this one does not either.
fn repeat_run(
    driver: &mut Driver,
    moves: u64,
    interrupt: &Interrupt,
    goes_on: &mut impl FnMut(&Search) -> bool,
) -> Result<(), Interrupted> {
    let refined_before = driver.search().counts().refined;
    for made in 0..moves {
        let search = driver.search();
        let Some(next) = search.next() else { break };
        let settings = &search.setup().settings;
        let is_at_limit = search.counts().refined - refined_before >= settings.max_refined
            || search.tree().size() >= settings.max_nodes;
        let expands = search.tree().judgement(next).verdict() != Verdict::Solution;
        if (made > 0 && expands && is_at_limit) || !goes_on(&search) {
            break;
        }
        drop(search);
        driver.repeat(1, interrupt)?;
    }
    Ok(())
}
