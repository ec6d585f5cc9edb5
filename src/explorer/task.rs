//! Work on another thread, which can be waited for a little and stopped at any time.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::prolog::Interrupt;

/// A running thread. Dropping the task asks the work to stop, and does not wait for it.
pub struct Task<T> {
    result: Receiver<T>,
    interrupt: Interrupt,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce(&Interrupt) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let interrupt = Interrupt::default();
        let workers_interrupt = interrupt.clone();
        // Nobody listens once the task has been dropped.
        thread::spawn(move || _ = sender.send(work(&workers_interrupt)));
        Self { result, interrupt }
    }
}

impl<T> Task<T> {
    pub fn stop(&self) {
        self.interrupt.raise();
    }

    /// The result, if it comes within `timeout`. It is given only once. Work that may panic should
    /// catch that itself, with [`Panic::catch`](super::Panic::catch).
    pub fn wait(&self, timeout: Duration) -> Option<T> {
        match self.result.recv_timeout(timeout) {
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => panic!("a worker thread has panicked"),
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.stop();
    }
}
