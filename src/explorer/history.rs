//! Undo and redo, across actions and fresh starts alike.

use std::mem;

use super::exploration::{Action, Exploration};
use super::outline::Outline;
use crate::prolog::{Interrupt, Interrupted};

pub struct History {
    pub current: Exploration,
    /// Each change that can be undone, with the outline as it was before it.
    past: Vec<(Past, Outline)>,
    /// Each change that can be redone, with the outline as it was after it.
    future: Vec<(Future, Outline)>,
}

enum Past {
    /// The last action of the current exploration.
    Action,
    Restart(Box<Exploration>),
}

enum Future {
    Action(Action),
    Restart(Box<Exploration>),
}

impl History {
    pub fn new(current: Exploration) -> Self {
        let past = current.actions().map(|_| (Past::Action, Outline::default())).collect();
        Self { current, past, future: Vec::new() }
    }

    /// In the current exploration, or in one that undo could bring back.
    pub fn has_unsaved_work(&self) -> bool {
        let is_unsaved = |(past, _): &(Past, _)| matches!(past, Past::Restart(earlier) if earlier.has_unsaved_work());
        self.current.has_unsaved_work() || self.past.iter().any(is_unsaved)
    }

    /// Saving says which exploration the user wants to keep, so the earlier ones are not asked about again.
    pub fn mark_saved(&mut self) {
        self.current.mark_saved();
        for (past, _) in &mut self.past {
            if let Past::Restart(earlier) = past {
                earlier.mark_saved();
            }
        }
    }

    /// Lets `act` add actions to the current exploration.
    pub fn act<T>(&mut self, before: &Outline, act: impl FnOnce(&mut Exploration) -> T) -> T {
        let (result, has_acted) = self.record(before, act);
        if has_acted {
            self.future.clear();
        }
        result
    }

    fn record<T>(&mut self, before: &Outline, act: impl FnOnce(&mut Exploration) -> T) -> (T, bool) {
        let actions = self.current.actions().len();
        let result = act(&mut self.current);
        let added = self.current.actions().len() - actions;
        self.past.extend((0..added).map(|_| (Past::Action, before.clone())));
        (result, added > 0)
    }

    pub fn restart(&mut self, before: &Outline, fresh: Exploration) {
        self.past.push((Past::Restart(Box::new(mem::replace(&mut self.current, fresh))), before.clone()));
        self.future.clear();
    }

    /// Returns what was undone, and the outline from before it.
    pub fn undo(&mut self, now: &Outline) -> Option<(&'static str, Outline)> {
        let (past, before) = self.past.pop()?;
        let future = match past {
            Past::Action => Future::Action(self.current.undo()?),
            Past::Restart(earlier) => Future::Restart(Box::new(mem::replace(&mut self.current, *earlier))),
        };
        let name = future.name();
        self.future.push((future, now.clone()));
        Some((name, before))
    }

    pub fn redo(
        &mut self,
        now: &Outline,
        interrupt: &Interrupt,
    ) -> Result<Option<(&'static str, Outline)>, Interrupted> {
        let Some((future, after)) = self.future.pop() else { return Ok(None) };
        let name = future.name();
        match future {
            Future::Action(action) => {
                // What came after an action can't follow a part of it.
                let (outcome, _) = self.record(now, |exploration| exploration.perform(action, interrupt));
                outcome.inspect_err(|_| self.future.clear())?;
            }
            Future::Restart(later) => {
                self.past.push((Past::Restart(Box::new(mem::replace(&mut self.current, *later))), now.clone()));
            }
        }
        Ok(Some((name, after)))
    }
}

impl Future {
    fn name(&self) -> &'static str {
        match self {
            Self::Action(Action::Run(1)) => "a step",
            Self::Action(Action::Run(_)) => "a run",
            Self::Action(Action::Expand(_)) => "an expansion",
            Self::Action(Action::Prune(_)) => "a change of pruning",
            Self::Action(Action::Reveal(_)) => "the opening of a path",
            Self::Restart(_) => "the new start",
        }
    }
}
