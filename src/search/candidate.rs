//! A child that a learner proposes, before it has a place in the tree.

use super::node::{Step, Theory};
use super::score::Score;
use super::verdict::Judgement;
use crate::operators::StepRule;

/// A child that a learner proposes. [`Context::child`](crate::Context::child) makes one.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub(crate) theory: Theory,
    pub(crate) step: Step,
    /// `None` unless the learner has judged the theory itself. The search then proves it on the
    /// examples.
    pub(crate) judgement: Option<Judgement>,
}

impl Candidate {
    pub(crate) fn new(theory: Theory, step: Step) -> Self {
        Self {
            theory,
            step,
            judgement: None,
        }
    }

    /// A start theory.
    pub(crate) fn root(theory: Theory) -> Self {
        Self::new(
            theory,
            Step {
                position: 0,
                rule: StepRule::new("start"),
            },
        )
    }

    pub(crate) fn judged(self, judgement: Judgement) -> Self {
        Self {
            judgement: Some(judgement),
            ..self
        }
    }
}

/// The children that an expansion did not make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Remainder {
    #[default]
    None,
    /// The next expansion makes more. Until then the node waits in the queue, with this score.
    Pending(Score),
    /// There are more, past a bound, and they are never made.
    Abandoned,
}
