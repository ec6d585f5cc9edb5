//! What a user does to a search, with no terminal in sight.
//!
//! An [`Exploration`] is a [`Basis`] and a list of actions, from which its tree can be grown again.
//! An [`Explorer`] adds a selection, and carries out [`Request`]s on another thread so that its
//! owner can keep drawing.

mod basis;
mod exploration;
mod files;
mod history;
mod inquiry;
mod lesson;
mod outline;
mod panic;
mod query;
mod recovery;
mod reply;
mod request;
mod rival;
mod run;
mod saved;
mod state;
mod task;
mod watch;

pub use basis::{Basis, Start};
pub use exploration::Exploration;
pub use files::{resolved, write_atomically};
pub use inquiry::Inquiry;
pub use lesson::Lesson;
pub use outline::{Motion, Outline};
pub use panic::Panic;
#[cfg(test)]
pub use panic::planted;
pub use query::Query;
pub use recovery::{Abandoned, RecoveryFile, RecoveryFolder};
pub use reply::Notice;
pub use request::Request;
pub use rival::Rival;
pub use run::Until;
pub use saved::{Mismatch, Opening};
pub use state::Explorer;
