//! Stopping long work from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Long work looks at this now and then, and gives up once it is raised or its time is up.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

/// The work was stopped by an [`Interrupt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

impl Interrupt {
    /// An interrupt that is raised with this one, and also when `time` has passed.
    pub(crate) fn within(&self, time: Option<Duration>) -> Self {
        let deadline = time
            .and_then(|time| Instant::now().checked_add(time))
            .into_iter()
            .chain(self.deadline)
            .min();
        Self {
            raised: Arc::clone(&self.raised),
            deadline,
        }
    }

    /// Stops the work that looks at this interrupt, or at a clone of it.
    pub fn raise(&self) {
        self.raised.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_raised(&self) -> bool {
        self.raised.load(Ordering::Relaxed)
    }

    /// Fails once the work should stop.
    pub fn check(&self) -> Result<(), Interrupted> {
        let is_late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        if self.is_raised() || is_late {
            Err(Interrupted)
        } else {
            Ok(())
        }
    }
}
