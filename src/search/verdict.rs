//! What the search makes of a theory.

use super::score::Score;
use super::tree::NodeId;
use crate::logic::Symbol;
use crate::settings::words;

words! {
    Verdict {
        /// Kept, to be refined in its turn.
        Open = "open",
        Solution = "solution",
        /// Misses a positive example.
        Incomplete = "incomplete",
        RepeatedLiteral = "repeated_literal",
        Unsatisfiable = "unsatisfiable",
        Duplicate = "duplicate",
        OutOfOrder = "out_of_order",
        /// Fails a property that no refinement can regain, or a test of the learner's own.
        Property = "property",
        /// Covers a negative example, on the way up.
        Inconsistent = "inconsistent",
    }
}

impl Verdict {
    pub fn is_kept(self) -> bool {
        matches!(self, Self::Open | Self::Solution)
    }

    /// The others are dropped before they count.
    pub fn is_generated(self) -> bool {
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
    /// What `evidence` means is up to the order store.
    OutOfOrder {
        evidence: u32,
    },
    /// With the name of what it fails, such as `length(3)`.
    Property {
        name: Symbol,
    },
    /// One of the negative examples that it covers.
    Inconsistent {
        example: u32,
    },
}

/// The score of a kept theory, and how many examples it covers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rating {
    pub score: Score,
    pub positives: u32,
    pub negatives: u32,
}

impl Judgement {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Open(_) => Verdict::Open,
            Self::Solution(_) => Verdict::Solution,
            Self::Incomplete { .. } => Verdict::Incomplete,
            Self::RepeatedLiteral => Verdict::RepeatedLiteral,
            Self::Unsatisfiable => Verdict::Unsatisfiable,
            Self::Duplicate { .. } => Verdict::Duplicate,
            Self::OutOfOrder { .. } => Verdict::OutOfOrder,
            Self::Property { .. } => Verdict::Property,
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
