//! Reasons, as data that the screen and the command line both print.
//!
//! A [`Topic`] names something that a user can ask about, and its [`Report`] is the answer. A line of
//! a report can link to another topic, which is how every number opens into its reason.

pub mod audit;
pub mod children;
pub mod compare;
pub mod context;
pub mod cover;
pub mod naming;
pub mod parts;
pub mod phrases;
pub mod proof;
pub mod question;
pub mod queue;
pub mod race;
pub mod relate;
pub mod score;
pub mod theory;
pub mod topic;
pub mod why;
pub mod why_not;

pub use context::Context;
pub use naming::{Naming, Shown};
pub use phrases::{assignment, verdict_phrase};
pub use proof::Asked;
pub use topic::{Link, Report, Topic, View};
