//! The settings of a search, as typed values and as the `KEY=VALUE` that a user writes.
//!
//! `table.rs` holds those that every learner shares. A learner declares its own in its folder,
//! with the same macro, and they travel inside [`Settings`].

mod choices;
mod key;
mod parts;
mod require;
mod symbols;
mod table;
mod value;

pub use choices::{Choices, Preset};
pub use key::{Assignment, Key, SettingError};
pub use parts::{Lift, LiftKind, Order, Scoring, Starts, Steps, Strategy};
pub use require::{Measure, Required, Requirement};
pub use symbols::Symbols;
pub(crate) use table::settings;
pub use table::{Group, Settings, set};
pub use value::{Value, Word, one_of};
