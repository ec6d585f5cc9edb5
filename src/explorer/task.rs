//! Work on another thread, which can be waited for a little and stopped at any time.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::prolog::Interrupt;

/// Dropping it stops the work, without waiting for that.
pub struct Task<T> {
    result: Receiver<T>,
    interrupt: Interrupt,
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(work: impl FnOnce(&Interrupt) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let interrupt = Interrupt::default();
        let theirs = interrupt.clone();
        // Nobody listens once the task has been dropped.
        thread::spawn(move || _ = sender.send(work(&theirs)));
        Self { result, interrupt }
    }
}

impl<T> Task<T> {
    pub fn stop(&self) {
        self.interrupt.raise();
    }

    /// The result, if it comes within `timeout`. It comes once.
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
