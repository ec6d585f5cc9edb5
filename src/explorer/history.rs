//! Undo and redo, across actions and fresh starts alike.

use std::mem;
use std::path::{Path, PathBuf};

use super::exploration::{Action, Exploration};
use super::outline::Outline;
use super::panic::with_cleanup;
use super::saved::Mismatch;
use crate::prolog::{Interrupt, Interrupted};

/// The current exploration, with a stack of changes to undo and a stack of changes to redo.
pub struct History {
    pub current: Exploration,
    /// Each change that can be undone, with the outline as it was before it.
    past: Vec<(Past, Outline)>,
    /// Each change that can be redone, with the outline as it was after it.
    future: Vec<(Future, Outline)>,
}

/// A change that can be undone.
enum Past {
    /// The last action of the current exploration.
    Action,
    /// A new start.
    Restart {
        /// The exploration that it replaced.
        earlier: Box<Exploration>,
        /// Whether the user has saved a later exploration, and so does not need this one's work.
        /// That no longer holds once a file with this one's work is overwritten.
        is_given_up: bool,
    },
}

/// A change that can be redone.
enum Future {
    Action(Action),
    /// A new start.
    Restart {
        /// The exploration that it began.
        later: Box<Exploration>,
        /// Whether the exploration before it was given up, for redo to restore.
        is_given_up: bool,
    },
}

impl History {
    /// Any actions that the exploration has can be undone.
    pub fn new(current: Exploration) -> Self {
        let past = current
            .actions()
            .map(|_| (Past::Action, Outline::default()))
            .collect();
        Self {
            current,
            past,
            future: Vec::new(),
        }
    }

    /// The explorations with unsaved work: those that undo could bring back, the oldest first, and
    /// then the current one. Each comes with its outline, which for the current one is `now`.
    pub fn unsaved<'a>(
        &'a self,
        now: &'a Outline,
    ) -> impl Iterator<Item = (&'a Exploration, &'a Outline)> {
        let earlier = self.past.iter().filter_map(|(past, outline)| match past {
            Past::Restart {
                earlier,
                is_given_up,
            } if !is_given_up => Some((&**earlier, outline)),
            _ => None,
        });
        earlier
            .chain([(&self.current, now)])
            .filter(|(exploration, _)| exploration.has_unsaved_work())
    }

    /// The files, with links resolved, that hold a tree which saving the current one there would
    /// destroy for good.
    pub fn protected_files(&self) -> Vec<PathBuf> {
        if self.current.is_record() {
            return Vec::new();
        }
        // Only the first exploration can have come from a file.
        let first = self.past.iter().find_map(|(past, _)| match past {
            Past::Restart { earlier, .. } => Some(&**earlier),
            Past::Action => None,
        });
        let first = first.unwrap_or(&self.current);
        let opened = first.mismatch.as_ref().and_then(Mismatch::path);
        first
            .protected_files
            .iter()
            .chain(opened)
            .cloned()
            .collect()
    }

    /// Notes that the current exploration is now in this file, in the place of any other.
    pub fn mark_saved(&mut self, path: &Path) {
        for (past, _) in &mut self.past {
            if let Past::Restart {
                earlier,
                is_given_up,
            } = past
                && earlier.mark_overwritten(path)
            {
                // The user gave it up trusting that file to hold it, so it counts again.
                *is_given_up = false;
            }
        }
        for (future, _) in &mut self.future {
            if let Future::Restart { later, is_given_up } = future {
                later.mark_overwritten(path);
                // This save overrules the choice that was made before the undo.
                *is_given_up = false;
            }
        }
        self.current.mark_saved(path);
    }

    /// By saving the current exploration the user has chosen what to keep, so quitting does not ask
    /// about an earlier one unless undo brings it back.
    pub fn give_up_earlier(&mut self) {
        for (past, _) in &mut self.past {
            if let Past::Restart { is_given_up, .. } = past {
                *is_given_up = true;
            }
        }
    }

    /// Lets `act` add actions to the current exploration. They can be undone even if it panics.
    pub fn act<T>(&mut self, before: &Outline, act: impl FnOnce(&mut Exploration) -> T) -> T {
        let known = self.current.actions().len();
        let record = |this: &mut Self| {
            for _ in known..this.current.actions().len() {
                this.past.push((Past::Action, before.clone()));
                this.future.clear();
            }
        };
        with_cleanup(self, |this| act(&mut this.current), record)
    }

    /// Puts `fresh` in the place of the current exploration, which undo brings back.
    pub fn restart(&mut self, before: &Outline, fresh: Exploration) {
        self.replace_current(before, fresh, false);
        self.future.clear();
    }

    fn replace_current(&mut self, before: &Outline, later: Exploration, is_given_up: bool) {
        let restart = Past::Restart {
            earlier: Box::new(mem::replace(&mut self.current, later)),
            is_given_up,
        };
        self.past.push((restart, before.clone()));
    }

    /// Returns what was undone, and the outline from before it.
    pub fn undo(&mut self, now: &Outline) -> Option<(&'static str, Outline)> {
        let (past, before) = self.past.pop()?;
        let future = match past {
            Past::Action => Future::Action(self.current.undo()?),
            Past::Restart {
                earlier,
                is_given_up,
            } => Future::Restart {
                later: Box::new(mem::replace(&mut self.current, *earlier)),
                is_given_up,
            },
        };
        let name = future.name();
        self.future.push((future, now.clone()));
        Some((name, before))
    }

    /// Returns what was redone, and the outline from after it.
    pub fn redo(
        &mut self,
        now: &Outline,
        interrupt: &Interrupt,
    ) -> Result<Option<(&'static str, Outline)>, Interrupted> {
        let Some((future, after)) = self.future.pop() else {
            return Ok(None);
        };
        let name = future.name();
        match future {
            Future::Action(action) => {
                // The later changes can follow only the whole action, so they are lost if it fails.
                let later = mem::take(&mut self.future);
                self.act(now, |exploration| exploration.perform(action, interrupt))?;
                self.future = later;
            }
            Future::Restart { later, is_given_up } => {
                self.replace_current(now, *later, is_given_up)
            }
        }
        Ok(Some((name, after)))
    }
}

impl Future {
    /// What a message calls it, as in "Undid a run."
    fn name(&self) -> &'static str {
        match self {
            Self::Action(Action::Run(1)) => "a step",
            Self::Action(Action::Run(_)) => "a run",
            Self::Action(Action::Expand(_)) => "an expansion",
            Self::Action(Action::Prune(_)) => "a change of pruning",
            Self::Action(Action::Reveal(_)) => "the opening of a path",
            Self::Restart { .. } => "the new start",
        }
    }
}
