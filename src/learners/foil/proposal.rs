//! A child that FOIL considers, with all that it worked out about it.

use super::bound::Bound;
use super::limits::Excess;
use super::measures::Effect;
use super::relations::{MAX_TUPLES, Obstacle};
use crate::logic::Term;
use crate::problem::ExampleId;
use crate::search::{Judgement, Score, Step, Theory, Verdict};
use crate::settings::Scoring;

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub theory: Theory,
    pub step: Step,
    pub kind: CoveringStep,
    /// `None` if it was cut before its tuples were counted, or its kind of step has no gain.
    pub effect: Option<Effect>,
    pub outcome: Outcome,
}

/// A judgement that any search could give, or else the test of FOIL's own that the child fails.
pub type Outcome = Result<Judgement, Cut>;

impl Proposal {
    pub fn judgement(&self) -> Judgement {
        self.outcome
            .as_ref()
            .map_or_else(|cut| Judgement::cut(cut.name()), |&judgement| judgement)
    }

    pub fn is_kept(&self) -> bool {
        self.outcome
            .as_ref()
            .is_ok_and(|judgement| judgement.verdict().is_kept())
    }
}

/// The kinds of step in the covering loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoveringStep {
    /// Begins a clause.
    Begin,
    /// Specialises the last clause by one step of the operator.
    Refine,
    /// Adds all the determinate literals at once.
    Determinate,
    /// Removes the literals that a finished clause does not need.
    RemoveIrrelevant,
}

/// A test of FOIL's own that a child fails.
#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    /// It can't gain as much as a sibling has.
    Bound(Bound),
    /// Its body takes more bits than listing the `covered` examples out of `examples` would.
    EncodingLength {
        body_bits: f64,
        example_bits: f64,
        covered: usize,
        examples: usize,
    },
    /// No sibling gains anything, and it brings in no variable that a later literal could use.
    NoGain,
    /// No argument descends in every recursive call.
    MayLoop,
    /// Its tables say that it is a solution, and the prover does not. It has the example that the
    /// prover stopped at, unless the prover only counted its mistakes.
    Prover(Option<ExampleId>),
    /// It is past a limit on the size of a clause or a theory.
    Limit(Excess),
    /// It has no table, because of this goal.
    Obstacle(Term, Obstacle),
}

impl Cut {
    /// The name that the tree shows, which is that of the setting behind the test if there is one.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Bound(_) => "pruning_bound",
            Self::EncodingLength { .. } => "encoding_length",
            Self::NoGain => "gain",
            Self::MayLoop => "termination",
            Self::Prover(_) => "prover",
            Self::Limit(excess) => excess.setting(),
            Self::Obstacle(_, Obstacle::Tuples(_)) => MAX_TUPLES,
            Self::Obstacle(..) => "enumerable",
        }
    }
}

/// Sorts siblings as a greedy search prefers them: the determinate literals, then the better score,
/// then a solution. `None` for a child that is not kept.
pub fn preference(kind: CoveringStep, judgement: Judgement, scoring: Scoring) -> Option<impl Ord> {
    let badness = Score::new(scoring.badness(judgement.score()?.value()));
    Some((
        kind != CoveringStep::Determinate,
        badness,
        judgement.verdict() != Verdict::Solution,
    ))
}
