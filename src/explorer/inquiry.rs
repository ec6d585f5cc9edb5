//! A report that is worked out on another thread, and again whenever its subject changes.

use std::sync::Arc;
use std::time::Duration;

use super::panic::Panic;
use super::state::Explorer;
use super::task::Task;
use crate::explain::{Context, Report, Topic};
use crate::prolog::Interrupted;
use crate::search::Checkpoint;

#[derive(Default)]
pub struct Inquiry {
    asked: Option<Question>,
    task: Option<Task<Result<Report, Interrupted>>>,
}

#[derive(PartialEq)]
struct Question {
    topic: Topic,
    tree_version: u64,
    state: Checkpoint,
}

impl Inquiry {
    /// Starts on the report, unless it has been started for the search as it stands. Returns whether
    /// the subject is a new one.
    pub fn ask(&mut self, topic: Topic, explorer: &Explorer) -> bool {
        let question = Question { topic, tree_version: explorer.tree_version(), state: explorer.search().checkpoint() };
        let is_new = self
            .asked
            .as_ref()
            .is_none_or(|asked| (&asked.topic, asked.tree_version) != (&question.topic, question.tree_version));
        // A report holds up the search while it is made, so only the cheap one follows a run.
        let follows = explorer.activity().is_none() || (question.topic == Topic::Queue && self.task.is_none());
        if is_new || (follows && self.asked.as_ref() != Some(&question)) {
            let search = Arc::clone(explorer.shared());
            let topic = question.topic.clone();
            let catalogue = explorer.basis().catalogue.clone();
            self.task = Some(Task::spawn(move |interrupt| {
                let search = search.read_recursive();
                // An undo may have got the lock first, and taken the topic's nodes away.
                interrupt.check()?;
                Panic::catch(|| topic.report(&mut Context::new(&search, &catalogue, interrupt)))
                    .unwrap_or_else(|panic| Ok(panic.report()))
            }));
            self.asked = Some(question);
        }
        is_new
    }

    pub fn is_pending(&self) -> bool {
        self.task.is_some()
    }

    /// Stops the work. It starts again when the search has changed or stands still.
    pub fn suspend(&mut self) {
        if let (Some(_), Some(asked)) = (self.task.take(), &mut self.asked) {
            asked.state = Checkpoint::default();
        }
    }

    pub fn wait(&mut self, timeout: Duration) -> Option<Report> {
        let report = self.task.as_ref()?.wait(timeout)?;
        self.task = None;
        report.ok()
    }
}
