//! A report that is worked out on another thread, and again whenever its subject changes.

use std::sync::Arc;
use std::time::Duration;

use super::panic::Panic;
use super::state::Explorer;
use super::task::Task;
use crate::explain::{Context, Report, Topic};
use crate::prolog::Interrupted;
use crate::search::Checkpoint;

/// The making of one pane's reports. The screen asks for its topic on every frame, and work starts
/// only when the answer could differ from the last.
#[derive(Default)]
pub struct Inquiry {
    /// What the latest report is about, whether or not it is finished.
    asked: Option<Subject>,
    task: Option<Task<Result<Report, Interrupted>>>,
}

/// All that a report depends on.
#[derive(PartialEq)]
struct Subject {
    topic: Topic,
    tree_version: u64,
    state: Checkpoint,
}

impl Inquiry {
    /// Starts on the report, unless it has been started for the search as it stands. Returns
    /// whether it is about something new, rather than an update of the last report.
    pub fn ask(&mut self, topic: Topic, explorer: &Explorer) -> bool {
        let subject = Subject {
            topic,
            tree_version: explorer.tree_version(),
            state: explorer.search().checkpoint(),
        };
        let is_new = self.asked.as_ref().is_none_or(|asked| {
            asked.topic != subject.topic || asked.tree_version != subject.tree_version
        });
        // The search can't grow while a report reads it, so during a run only the queue's report,
        // which is cheap, is kept up to date.
        let may_update =
            explorer.activity().is_none() || (subject.topic == Topic::Queue && self.task.is_none());
        if is_new || (may_update && self.asked.as_ref() != Some(&subject)) {
            let search = Arc::clone(explorer.shared());
            let topic = subject.topic.clone();
            let catalogue = explorer.basis().catalogue.clone();
            self.task = Some(Task::spawn(move |interrupt| {
                let search = search.read_recursive();
                // An undo may have got the lock first, and taken the topic's nodes away.
                interrupt.check()?;
                Panic::catch(|| topic.report(&mut Context::new(&search, &catalogue, interrupt)))
                    .unwrap_or_else(|panic| Ok(panic.report()))
            }));
            self.asked = Some(subject);
        }
        is_new
    }

    pub fn is_pending(&self) -> bool {
        self.task.is_some()
    }

    /// Stops the work, so that the search can be changed. A later [`Self::ask`] starts it again.
    pub fn suspend(&mut self) {
        if self.task.take().is_some()
            && let Some(asked) = &mut self.asked
        {
            // A started search is never at this checkpoint, so the subject counts as not yet
            // reported on.
            asked.state = Checkpoint::default();
        }
    }

    /// The report, if it comes within `timeout`. If making it has panicked, it describes the panic.
    pub fn wait(&mut self, timeout: Duration) -> Option<Report> {
        let report = self.task.as_ref()?.wait(timeout)?;
        self.task = None;
        report.ok()
    }
}
