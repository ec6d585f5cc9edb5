//! Recovery files, which keep unsaved expanding and pruning through a crash or a closed terminal.
//!
//! After every change, the explorer hands a [`Snapshot`] of each exploration with unsaved work to
//! its [`Autosave`], which writes them into the [`RecoveryFolder`] on a thread of its own. A file
//! is locked for as long as its explorer lives. One that nobody has locked is [`Abandoned`], and
//! is offered at the next start.

mod autosave;
mod folder;
mod snapshot;

pub use autosave::Autosave;
pub use folder::{Abandoned, RecoveryFile, RecoveryFolder};
pub use snapshot::Snapshot;
