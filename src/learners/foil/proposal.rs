//! A child that FOIL considers, with all that it worked out about it.

use super::bound::Witness;
use super::measures::Effect;
use super::relations::{MAX_TUPLES, Obstacle};
use crate::learners::foil::steps::Excess;
use crate::logic::Term;
use crate::operators::StepRule;
use crate::search::{Candidate, Judgement, Step, Theory};

#[derive(Clone, Debug)]
pub struct Proposal {
    pub theory: Theory,
    pub step: Step,
    /// `None` if its tuples were not counted, or its step is one that has no gain.
    pub effect: Option<Effect>,
    pub outcome: Result<Judgement, Cut>,
}

impl Proposal {
    pub fn judgement(&self) -> Judgement {
        self.outcome.clone().unwrap_or_else(|cut| Judgement::cut(cut.name()))
    }
}

impl From<Proposal> for Candidate {
    fn from(proposal: Proposal) -> Self {
        Self { judgement: Some(proposal.judgement()), theory: proposal.theory, step: proposal.step }
    }
}

/// A test of FOIL's own that a child fails.
#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    /// It can't gain as much as the proposal `best` has.
    Bound {
        witness: Witness,
        best: usize,
    },
    EncodingLength {
        body_bits: f64,
        example_bits: f64,
        covered: usize,
        examples: usize,
    },
    /// Nothing gains, and it brings in no variable that could.
    NoGain,
    MayLoop,
    /// Its tables say that it is a solution, and the prover does not.
    Prover,
    Limit(Excess),
    Obstacle(Term, Obstacle),
}

impl Cut {
    /// That of the setting behind it, where there is one.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bound { .. } => "pruning_bound",
            Self::EncodingLength { .. } => "encoding_length",
            Self::NoGain => "gain",
            Self::MayLoop => "termination",
            Self::Prover => "prover",
            Self::Limit(excess) => excess.setting,
            Self::Obstacle(_, Obstacle::Tuples(_)) => MAX_TUPLES,
            Self::Obstacle(..) => "enumerable",
        }
    }
}

/// The kinds of step in the covering loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Begin,
    /// A step of the operator, under the operator's name for it.
    Refine,
    Determinate,
    Trim,
}

impl Move {
    pub fn of(step: Step) -> Self {
        [Self::Begin, Self::Determinate, Self::Trim]
            .into_iter()
            .find(|kind| kind.name() == step.rule.name())
            .unwrap_or(Self::Refine)
    }

    pub(super) fn rule(self) -> StepRule {
        StepRule::new(self.name())
    }

    fn name(self) -> &'static str {
        match self {
            Self::Begin => "new clause",
            Self::Refine => "refine",
            Self::Determinate => "determinate",
            Self::Trim => "irrelevant",
        }
    }
}
