//! What the search makes of a theory.

use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

use super::node::NodeId;
use super::score::Score;
use crate::logic::Symbol;
use crate::settings::{Requirement, Word};

/// What the search makes of a theory, in a word.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
#[non_exhaustive]
pub enum Verdict {
    /// Kept, to be refined when the queue comes to it.
    Open,
    /// The objective accepts it.
    Solution,
    /// Misses a positive example.
    Incomplete,
    /// A new clause has the same literal twice.
    RepeatedLiteral,
    /// The body of a new clause has no proof.
    Unsatisfiable,
    /// An earlier node has the same theory.
    Duplicate,
    /// The ordering of literal occurrences forbids its step.
    OutOfOrder,
    /// Fails a property that no refinement can regain, or a test of the learner's own.
    Property,
    /// Covers a negative example that no further step can shed, as in a search upwards.
    Inconsistent,
}

impl Word for Verdict {}

impl Verdict {
    /// Whether the theory stays in the search. One that is not kept is never refined, unless by
    /// hand.
    pub fn is_kept(self) -> bool {
        matches!(self, Self::Open | Self::Solution)
    }

    /// Whether it counts as generated. The others are dropped by a filter, before they count.
    pub(crate) fn is_generated(self) -> bool {
        self.is_kept() || matches!(self, Self::Incomplete | Self::Inconsistent)
    }
}

/// A verdict and its evidence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Judgement {
    Open(Rating),
    Solution(Rating),
    /// One of the positive examples that it misses.
    Incomplete {
        example: u32,
    },
    RepeatedLiteral,
    Unsatisfiable,
    Duplicate {
        twin: NodeId,
    },
    OutOfOrder(Objection),
    /// It fails a required property that no refinement can regain.
    Unmet(Requirement),
    /// It fails a test of the learner's own. The name is only for showing; the learner's evidence
    /// has the rest.
    Cut {
        test: Symbol,
    },
    /// One of the negative examples that it covers.
    Inconsistent {
        example: u32,
    },
}

/// Why a step is out of order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objection {
    /// This one of its constraints would close a cycle in the store.
    Cycle { constraint: u32 },
    /// The fixed order has it before the step that it follows.
    Static,
    /// Its equality would do away with a variable that an earlier step took.
    Merge,
    /// It would leave these two variables with the same term, though they are not equated.
    SameTerm([u32; 2]),
}

/// The score of a kept theory, and how many examples it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rating {
    pub score: Score,
    pub positives: u32,
    pub negatives: u32,
}

impl Judgement {
    pub fn cut(test: &str) -> Self {
        Self::Cut {
            test: Symbol::new(test),
        }
    }

    /// The name of the property or of the test that it fails, such as `length(3)`.
    pub fn failed_test(self) -> Option<String> {
        match self {
            Self::Unmet(requirement) => Some(requirement.to_string()),
            Self::Cut { test } => Some(test.as_str().into()),
            _ => None,
        }
    }

    pub fn verdict(self) -> Verdict {
        match self {
            Self::Open(_) => Verdict::Open,
            Self::Solution(_) => Verdict::Solution,
            Self::Incomplete { .. } => Verdict::Incomplete,
            Self::RepeatedLiteral => Verdict::RepeatedLiteral,
            Self::Unsatisfiable => Verdict::Unsatisfiable,
            Self::Duplicate { .. } => Verdict::Duplicate,
            Self::OutOfOrder(_) => Verdict::OutOfOrder,
            Self::Unmet(_) | Self::Cut { .. } => Verdict::Property,
            Self::Inconsistent { .. } => Verdict::Inconsistent,
        }
    }

    pub fn rating(self) -> Option<Rating> {
        match self {
            Self::Open(rating) | Self::Solution(rating) => Some(rating),
            _ => None,
        }
    }

    pub fn score(self) -> Option<Score> {
        self.rating().map(|rating| rating.score)
    }
}
