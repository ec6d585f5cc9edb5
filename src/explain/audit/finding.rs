//! What an audit finds.

use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

use crate::logic::Clause;
use crate::search::NodeId;
use crate::settings::Word;

/// A property of an operator.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
pub enum Quality {
    Finite,
    Proper,
    Complete,
    WeaklyComplete,
    SolutionComplete,
    NonRedundant,
    Minimal,
}

impl Word for Quality {}

/// The result of checking one property.
#[derive(Clone, Debug)]
pub struct Finding {
    pub quality: Quality,
    /// `None` if the property holds on everything that was looked at.
    pub counterexample: Option<Counterexample>,
    pub extent: Extent,
}

/// How much of the language was looked at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Extent {
    /// Every hypothesis of up to this many symbols was looked at.
    pub size: u32,
    pub hypotheses: usize,
    /// The cases that could not be decided within the budget.
    pub undecided: usize,
    /// The orders of expansion that were tried, where they matter.
    pub runs: usize,
}

/// Hypotheses that show that a property fails.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub fault: Fault,
    /// The hypotheses that the fault speaks of, in the order in which it lists them.
    pub theories: Vec<Vec<Clause>>,
    /// Where the tree depends on the order of expansion, how to grow the one that shows it.
    pub replay: Option<Replay>,
}

/// A start theory and the nodes to expand, in order, to see a counterexample in the explorer.
#[derive(Clone, Debug)]
pub struct Replay {
    pub start: Vec<Clause>,
    pub expansions: Vec<NodeId>,
}

impl Counterexample {
    /// The theory from which an explorer shows it.
    pub fn start(&self) -> &[Clause] {
        self.replay
            .as_ref()
            .map_or(&self.theories[0], |replay| &replay.start)
    }
}

/// How a property fails. Each variant lists the theories of its counterexample. One hypothesis is
/// *beyond* another if it is more specific, or for an upward operator more general.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// A hypothesis, with its numbers of children as `max_size` rises.
    Endless([(u32, usize); 3]),
    /// A hypothesis and its child.
    Equivalent,
    /// A hypothesis, and one beyond it that no steps lead to.
    Unreached,
    /// A start, and a hypothesis beyond it that no start leads to.
    Lost,
    /// A hypothesis, and one beyond it that does better on the examples than any that steps lead
    /// to.
    Unmatched,
    /// Two hypotheses, neither of which leads to the other, and a child of both.
    Shared,
    /// A hypothesis, one between, and the child that skips it.
    Skipped,
    /// A hypothesis, and a child that regains a property.
    Regained,
}
