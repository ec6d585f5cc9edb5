//! How a learner would reach a given theory. This is all that why-not needs to hear from a learner.

use crate::report::{Report, Text};
use crate::search::{NodeId, Theory, Verdict};

/// The way to a theory or, if there is none, the way that gets furthest. `L` is always
/// `context::Link`, which this file can't import, since `context.rs` imports it.
pub struct Route<L> {
    /// From a start theory down, each a child of the one before.
    pub path: Vec<Theory>,
    pub end: End,
    /// A sentence that describes the end, where the usual one would mislead.
    pub sentence: Option<Text>,
    /// What the learner has to add, such as why no steps build some clause.
    pub remarks: Report<L>,
    /// What to say if no setting opens the way. With `None`, no setting is looked for.
    pub if_no_setting_helps: Option<&'static str>,
    /// The learner gave up before it had tried every way.
    pub is_partial: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The search has returned the theory.
    Found,
    /// The path leads to the theory. This is the last node on it that the search has made, if it
    /// waits.
    Waiting(Option<NodeId>),
    /// The path's last theory is cut.
    Cut(Cause),
    /// No steps build the theory.
    Outside,
}

/// The rule that cuts a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Verdict(Verdict),
    /// The learner refines another clause, by the heuristic that this setting switches on.
    Heuristic(&'static str),
    ByHand,
}

impl Cause {
    /// The name that JSON output gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Verdict(verdict) => verdict.into(),
            Self::Heuristic(setting) => setting,
            Self::ByHand => "by_hand",
        }
    }
}

impl<L> Route<L> {
    pub fn new(path: Vec<Theory>, end: End) -> Self {
        Self {
            path,
            end,
            sentence: None,
            remarks: Report::default(),
            if_no_setting_helps: None,
            is_partial: false,
        }
    }

    pub fn saying(self, sentence: impl Into<Text>) -> Self {
        Self {
            sentence: Some(sentence.into()),
            ..self
        }
    }

    /// Has why-not look for settings that open the way, and say `otherwise` if there are none.
    pub fn seeking_advice(self, otherwise: &'static str) -> Self {
        Self {
            if_no_setting_helps: Some(otherwise),
            ..self
        }
    }
}
