//! Reasons, as data that the screen and the command line both print.
//!
//! A [`Topic`] names something that a user can ask about, and its [`Report`] is the answer. A line of
//! a report can link to another topic, which is how every number opens into its reason.

pub mod audit;
mod children;
mod compare;
mod context;
mod cover;
mod naming;
pub mod no_solution;
pub mod parts;
mod phrases;
mod proof;
pub mod question;
mod queue;
pub mod race;
pub mod relate;
pub mod report;
mod score;
mod theory;
mod topic;
mod why;
pub mod why_not;

pub use context::Context;
pub use naming::{Naming, Shown};
pub use phrases::{assignment, counted, verdict_phrase};
pub use proof::Asked;
pub use report::{Link, Report, Text, Tone};
pub use topic::{Topic, View};
