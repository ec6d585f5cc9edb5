//! Stopping long work from outside, and watching it as it goes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use super::fault::{Fault, FaultLog};

/// Every long loop checks its interrupt, so a check stands for one turn of such a loop.
const WORK_PER_CHECK: u64 = 40;

/// Long work looks at this now and then, and gives up once it is raised or its time is up.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    raised: Arc<AtomicBool>,
    deadline: Option<Instant>,
    meter: Option<Meter>,
    log: Option<Arc<FaultLog>>,
}

/// Counts work, in units of about one inference. Unlike time, that is the same on every machine.
#[derive(Clone, Debug, Default)]
struct Meter {
    spent: Arc<AtomicU64>,
    limit: u64,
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
            deadline,
            ..self.clone()
        }
    }

    /// An interrupt that is raised with this one, and also after so much more work. That work
    /// counts against this one too.
    pub(crate) fn allowing(&self, work: u64) -> Self {
        let meter = Meter {
            spent: self.meter.clone().unwrap_or_default().spent,
            limit: self.work_done().saturating_add(work.min(self.work_left())),
        };
        Self {
            meter: Some(meter),
            ..self.clone()
        }
    }

    /// The work since the first [`Self::allowing`].
    pub(crate) fn work_done(&self) -> u64 {
        let meter = self.meter.as_ref();
        meter.map_or(0, |meter| meter.spent.load(Ordering::Relaxed))
    }

    pub(crate) fn work_left(&self) -> u64 {
        let meter = self.meter.as_ref();
        meter.map_or(u64::MAX, |it| it.limit.saturating_sub(self.work_done()))
    }

    #[inline]
    pub(crate) fn charge(&self, work: u64) {
        if let Some(meter) = &self.meter {
            meter.spent.fetch_add(work, Ordering::Relaxed);
        }
    }

    /// The same interrupt, whose work tells `log` of its faults as they happen.
    pub(crate) fn logging_to(&self, log: &Arc<FaultLog>) -> Self {
        Self {
            log: Some(Arc::clone(log)),
            ..self.clone()
        }
    }

    pub(super) fn report(&self, fault: &Fault) {
        self.log.iter().for_each(|log| log.note(fault));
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
        self.charge(WORK_PER_CHECK);
        let is_late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        if self.is_raised() || is_late || self.work_left() == 0 {
            Err(Interrupted)
        } else {
            Ok(())
        }
    }
}
