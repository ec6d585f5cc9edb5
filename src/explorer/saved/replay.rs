//! Repeating the actions of a saved file, to grow its search again.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::File;
use super::mismatch::{Cause, Mismatch};
use crate::explorer::exploration::{Action, Exploration};
use crate::explorer::outline::Outline;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Comparison, Search, Tree};
use crate::syntax::Diagnostics;

/// Where no stored tree tells when to give up, a search may make this many nodes or moves beyond
/// what the saved number of nodes accounts for.
const SLACK: u64 = 10_000;

/// A saved file whose actions are yet to be repeated.
#[derive(Clone)]
pub struct Replay {
    path: PathBuf,
    file: Arc<File>,
    /// Why the actions are repeated under other settings than the saved ones, if they are.
    refusal: Option<String>,
}

impl Replay {
    pub(super) fn new(path: &Path, file: File) -> Self {
        Self {
            path: path.into(),
            file: Arc::new(file),
            refusal: None,
        }
    }

    pub(super) fn with_refusal(self, refusal: Option<String>) -> Self {
        Self { refusal, ..self }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn file(&self) -> &Arc<File> {
        &self.file
    }

    /// An outline with the saved selection.
    pub(super) fn outline(&self, tree: &Tree) -> Outline {
        let mut outline = Outline::default();
        if tree.contains(self.file.selected) {
            outline.select(self.file.selected, tree);
            outline.unfold(self.file.selected);
        }
        outline
    }

    fn mismatch(&self, cause: Cause) -> Option<Mismatch> {
        Some(Mismatch::new(&self.path, &self.file, cause))
    }

    /// Repeats the actions in a new exploration, and returns it if its tree is that of `record`.
    /// Otherwise the record is given the reason.
    pub fn verify(
        &self,
        record: &mut Exploration,
        interrupt: &Interrupt,
    ) -> Result<Option<Exploration>, Diagnostics> {
        // The cause is set first, so that it is there after an interrupt or a panic.
        record.mismatch = self.mismatch(Cause::Stopped);
        let shared = Arc::clone(record.driver.shared());
        let stored = shared.read_recursive();
        // A setup of its own has an empty store of clauses, as the saved search had at its start.
        let setup = record.basis.setup_on(Arc::clone(&stored.setup().problem))?;
        let mut live = Exploration::new(record.basis.clone(), &setup);
        let mut comparison = Comparison::with(&stored);
        if self
            .repeat(&mut live, interrupt, |search| {
                comparison.catch_up(search).is_ok()
            })
            .is_err()
        {
            return Ok(None);
        }
        if let Err(difference) = comparison.finish(&live.driver.search()) {
            record.mismatch = self.mismatch(Cause::Differs(difference));
            return Ok(None);
        }
        live.mark_saved(self.path());
        Ok(Some(live))
    }

    /// Repeats the actions of a file that stores no tree, as far as they apply, in an exploration
    /// that has just begun. Only the number of nodes can tell whether the tree is the saved one.
    pub fn apply(&self, exploration: &mut Exploration, interrupt: &Interrupt) -> Outline {
        // The cause is set first, so that it is there after an interrupt or a panic.
        exploration.mismatch = self.mismatch(Cause::Stopped);
        let saved_nodes = self.file.nodes;
        let most_nodes = 2 * u64::from(saved_nodes) + SLACK;
        let outcome = self.repeat(exploration, interrupt, |search| {
            u64::from(search.tree().size()) <= most_nodes
        });
        let nodes = exploration.driver.search().tree().size();
        match (outcome, &self.refusal) {
            (Err(Interrupted), _) => {}
            (Ok(_), Some(reason)) => {
                exploration.mismatch = self.mismatch(Cause::Refused(reason.clone()));
            }
            (Ok(0), None) if nodes == saved_nodes => exploration.mismatch = None,
            (Ok(skipped_actions), None) => {
                exploration.mismatch = self.mismatch(Cause::Changed {
                    saved_nodes,
                    nodes,
                    skipped_actions,
                });
            }
        }
        exploration.mark_saved(self.path());
        self.outline(exploration.driver.search().tree())
    }

    /// Repeats the actions for as long as `goes_on` agrees, which is asked before every move.
    /// Returns how many of them were left out.
    fn repeat(
        &self,
        exploration: &mut Exploration,
        interrupt: &Interrupt,
        mut goes_on: impl FnMut(&Search) -> bool,
    ) -> Result<usize, Interrupted> {
        // A file with no nodes may have been saved before the start theories were made.
        let has_started = self
            .file
            .tree
            .as_ref()
            .map_or(self.file.nodes > 0, |tree| tree.has_started());
        if has_started {
            exploration.driver.start(interrupt)?;
        }
        let mut skipped = 0;
        for action in &self.file.actions {
            interrupt.check()?;
            let applies = {
                let search = exploration.driver.search();
                goes_on(&search) && self.fits(action, search.tree())
            };
            if applies {
                exploration.repeat(action.clone(), interrupt, &mut goes_on)?;
            } else {
                skipped += 1;
            }
        }
        Ok(skipped)
    }

    fn fits(&self, action: &Action, tree: &Tree) -> bool {
        match *action {
            // A move expands a node, or stops at a solution, or passes one.
            Action::Run(moves) => {
                self.file.tree.is_some() || moves <= 3 * u64::from(self.file.nodes) + SLACK
            }
            Action::Expand(node) | Action::Prune(node) => tree.contains(node),
            Action::Reveal(_) => true,
        }
    }
}
