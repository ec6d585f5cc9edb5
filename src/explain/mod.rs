//! Reasons, as data that the screen and the command line both print.
//!
//! A [`Topic`] names something that a user can ask about, and its [`Report`] is the answer. A line
//! of a report can link to another topic, which is how every number opens into its reason.
//!
//! All that is here holds for any learner. A learner adds to it through an [`Explainer`].

mod answer;
pub mod audit;
pub mod children;
mod compare;
mod context;
mod cover;
mod naming;
pub mod parts;
pub mod phrases;
pub mod proof;
pub mod question;
mod queue;
pub mod race;
pub mod relate;
mod route;
pub mod score;
mod sum;
mod theory;
mod topic;
pub mod why;
pub mod why_not;

pub use context::{
    ChosenClause, Context, Explainer, ExtraScore, Heuristic, Learners, Link, Report, Route, Silent,
    Topic, TrialPreset, View,
};
pub use cover::summary as cover_summary;
pub use naming::{Naming, Shown};
pub use phrases::verdict_phrase;
pub use route::{Cause, End};
pub use sum::Sum;
pub use topic::{Asked, Repaired};
