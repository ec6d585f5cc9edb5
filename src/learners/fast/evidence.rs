//! What the learner records of each node and of each expansion. The search keeps both, and undo
//! cuts them off with the tree. Later expansions and the explanations read them.

use std::num::NonZeroU32;

use strum::IntoStaticStr;

use super::flow::DraftStep;
use super::partial::Tried;
use super::priority::{DraftDelays, TheoryDelays};
use crate::logic::Var;
use crate::operators::StepRule;
use crate::prolog::Answer;
use crate::search::{NodeId, Step};

/// What a node is, and why. There is one for each of millions of nodes, so it is kept small.
pub enum Evidence {
    /// The user's theory, where all its clauses can stay. New drafts begin beside them.
    Given,
    Draft(DraftEvidence),
    /// A draft that is discarded. With `None` its verdict has the reason: it covers no positive
    /// example, or fails a required property.
    Dropped(Option<Cut>),
    Partial(PartialEvidence),
    Solution {
        origin: Origin,
        /// The drafts of the clauses that its step took from the pool.
        sources: Box<[NodeId]>,
    },
}

/// How a node came about. Unless a step on a draft made the node, this also names its step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Origin {
    /// One clause, at the position of its step, which is judged alone.
    Draft,
    /// The user's theory, where all its clauses can stay.
    Given,
    /// The first partial theory, from which all others are made.
    Seed,
    /// It has one more clause than its parent, and covers more.
    Add,
    /// It has one more clause than its parent, which only a further clause can put to use.
    #[strum(serialize = "add on trust")]
    AddOnTrust,
    /// Its clauses were chosen together, for what each covers alone.
    Combine,
}

pub struct DraftEvidence {
    /// The step from its parent, or `None` for a start clause. The draft itself is not kept: it is
    /// built again from these steps when it is refined.
    pub step: Option<DraftStep>,
    pub size: u32,
    /// An estimate of what finishing it adds to its size.
    pub cost_to_finish: u16,
    /// What its unbound and unused outputs add to its size if a theory takes it as it is.
    pub penalty: u16,
    pub delays: DraftDelays,
    pub kind: DraftKind,
    /// It is a finished clause, the only one of its theory, and its counts of examples are proved.
    pub is_rated_whole: bool,
}

/// Whether a draft is in the pool, and if not, why. It has no fields, so that it takes one byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DraftKind {
    /// It does not answer no on some negative example.
    TooGeneral,
    /// It is kept out of the pool, since it does not yet meet the requirements on a solution.
    Unmet,
    /// It is consistent, but kept out of the pool, since it is past a limit on its variables.
    PastLimit,
    /// It is in the pool. What it covers depends on the other clauses, so only stage 2 can test it.
    Recursive,
    /// It recurses, and is kept out of the pool as [`Self::Unmet`] is.
    RecursiveUnmet,
    /// It recurses, and is kept out of the pool by a limit on its variables.
    RecursivePastLimit,
    /// It is consistent, and in the pool.
    Finished,
    /// It is finished, and no refinement of it could be better.
    Final,
}

/// Why a draft is dropped although it covers some positive example, with the witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Cut {
    Redundant(Redundancy),
    Endless(Loop),
    /// The finished clause of this node is no larger, and covers all that the draft does.
    Dominated(NodeId),
}

/// The way in which a draft's latest literal adds nothing on the examples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    /// It is a test that never fails.
    NeverFails,
    /// It makes the same call as an earlier literal, and no table has its outputs.
    RepeatedCall,
    /// Its output `new` always has the value of `older`. `None` stands for a term of the clause,
    /// which even `new` can be: a declaration may have any term as an output.
    RepeatedValue {
        new: Option<Var>,
        older: Option<Var>,
    },
    /// This sibling has the same literal with its arguments in another order, and the same table.
    Mirrors(NodeId),
}

/// Why a recursive draft is taken to loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    /// Its recursive call has the head's own inputs.
    SameInputs,
    /// Alone, it answers maybe on this negative example, or yes if the background ends its
    /// recursion.
    OnNegative { example: u32, answer: Answer },
}

pub struct PartialEvidence {
    pub origin: Origin,
    /// Its place among the partial theories.
    pub index: u32,
    /// The draft of the clause that its step added. The seed has none.
    pub source: Option<NodeId>,
    /// The least priority of a clause in the pool, when it was made.
    pub first_clause: u32,
    pub delays: TheoryDelays,
}

/// Where things stood at the end of an expansion. The next one goes on from there.
#[derive(Default)]
pub struct Expansion {
    /// For a draft, how many of its steps this and its earlier expansions have taken.
    pub steps_taken: u32,
    /// If the node waits again: the estimate of a draft's next child, or when a theory's next clause
    /// is due, both without the node's delays. `None` if a theory waits for the next draft.
    pub next_child: Option<NonZeroU32>,
    /// For a partial theory, the clauses that this and its earlier expansions have tried.
    pub tried: Option<Box<Tried>>,
    pub progress: Progress,
    /// A solution that has waited long enough for a smaller one, and so heads the queue.
    pub promoted: Option<NodeId>,
}

/// How far the whole search has got.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// The highest priority that the head of the queue has had.
    pub priority: u32,
    /// In the units of [`work`](super::tuning::work).
    pub work: u64,
    /// The most inferences that a background call in a table has needed.
    pub longest_call: u64,
}

impl Evidence {
    pub fn origin(&self) -> Origin {
        match self {
            Self::Given => Origin::Given,
            Self::Draft(_) | Self::Dropped(_) => Origin::Draft,
            Self::Partial(PartialEvidence { origin, .. }) | Self::Solution { origin, .. } => {
                *origin
            }
        }
    }

    pub fn as_draft(&self) -> Option<&DraftEvidence> {
        match self {
            Self::Draft(draft) => Some(draft),
            _ => None,
        }
    }

    /// The drafts of the clauses that the node's step took from the pool.
    pub fn sources(&self) -> &[NodeId] {
        match self {
            Self::Partial(partial) => partial.source.as_slice(),
            Self::Solution { sources, .. } => sources,
            _ => &[],
        }
    }
}

impl Origin {
    /// The step of this name, on the clause at `position`.
    pub fn step(self, position: usize) -> Step {
        Step {
            position: position as u32,
            rule: StepRule::new(self.into()),
        }
    }
}

impl DraftEvidence {
    pub fn priority(&self) -> u32 {
        self.size + u32::from(self.cost_to_finish) + self.delays.total()
    }
}

impl DraftKind {
    pub fn is_recursive(self) -> bool {
        matches!(
            self,
            Self::Recursive | Self::RecursiveUnmet | Self::RecursivePastLimit
        )
    }

    pub fn is_in_pool(self) -> bool {
        matches!(self, Self::Recursive | Self::Finished | Self::Final)
    }
}

impl Cut {
    /// As the tree and JSON give it.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
