//! Why the search has not returned the theory that the user expected.

use super::report::Report;
use crate::problem::Assignment;
use crate::problem::settings::words;
use crate::search::{Theory, Verdict};

words! {
    Finding {
        /// The theory itself fails on an example.
        Wrong = "wrong",
        /// No steps can build it.
        Outside = "outside",
        /// The search returned it.
        Found = "found",
        /// Every path to it is pruned.
        Cut = "cut",
        /// A path exists, and the search stopped first.
        Waiting = "waiting",
    }
}

/// The rule that cut a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Verdict(Verdict),
    CoversAlone,
    ByHand,
}

#[derive(Clone, Debug)]
pub struct WhyNot {
    pub finding: Finding,
    pub cause: Option<Cause>,
    /// From a start theory down, each a child of the one before. The explorer opens it in the tree.
    pub path: Vec<Theory>,
    /// It has been tried: with all of it set, the theory is reachable.
    pub advice: Vec<Assignment>,
    pub report: Report,
}
