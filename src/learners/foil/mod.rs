//! FOIL's covering loop, from J. R. Quinlan, *Learning Logical Definitions from Relations* and
//! *Determinate Literals in Inductive Logic Programming*.
//!
//! The last clause of a theory is the one being grown, and those before it are finished. No node keeps
//! a [`TrainingSet`]: an [`Expansion`] joins it afresh from the theory, so memory does not grow with the tree.
//!
//! It departs from the papers in three ways. The encoding length is lenient (see `measures`), recursion
//! is ordered on the tuples themselves (see `descent`), and no clause that covers a negative example is
//! ever finished.

mod bound;
mod descent;
mod determinate;
mod examiner;
mod expansion;
mod explain;
mod measures;
mod proposal;
mod relations;
mod relevance;
mod round;
mod settings;
mod steps;
#[cfg(test)]
mod tests;
mod training_set;

pub use determinate::ENOUGH_GAIN;
pub use expansion::{Expansion, start_clauses};
pub use measures::{Effect, Tally};
pub use proposal::{Cut, Move, Proposal};
pub use relations::{Allowance, Obstacle, Stall};
pub use round::Round;
pub use training_set::TrainingSet;

use self::settings::{COVERING, FoilSettings, GAIN};
use super::Definition;
use crate::explain::ExtraScore;
use crate::prolog::Interrupted;
use crate::search::{Children, Context, Judgement, Learner, NodeId, NodeRef, Remainder, Score, Step, Verdict};
use crate::settings::{Scoring, Strategy};

pub fn definition() -> Definition {
    Definition {
        presets: settings::PRESETS,
        keys: FoilSettings::keys,
        operators: vec![steps::definition()],
        scores: &[ExtraScore { scoring: GAIN, sum: explain::gain }],
        check_settings: settings::check_settings,
        check_problem: settings::check_problem,
        explainer: &explain::Explanations,
        ..Definition::new(&[COVERING], || Foil)
    }
}

/// Whether a greedy search takes this step whatever the others gain.
fn is_taken_first(step: Step) -> bool {
    Move::of(step) == Move::Determinate
}

/// Of siblings, a greedy search takes the earliest for which this is least. `None` for one that is not kept.
pub fn preference(step: Step, judgement: Judgement, scoring: Scoring) -> Option<impl Ord> {
    let badness = Score::new(scoring.badness(judgement.score()?.value()));
    Some((!is_taken_first(step), badness, judgement.verdict() != Verdict::Solution))
}

struct Foil;

/// Why a node is as it is.
struct Evidence {
    kind: Move,
    cut: Option<Box<Cut>>,
}

impl Learner for Foil {
    type Evidence = Evidence;
    type Expansion = ();

    fn roots(&mut self, context: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Expansion::of_starts(context.cache, context.interrupt).map(Children::from)
    }

    fn expand(&mut self, node: NodeId, context: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Expansion::of(context.search.tree().theory(node), context.cache, context.interrupt).map(Children::from)
    }

    /// A greedy search takes the determinate literals whatever the other steps gain.
    fn priority(node: NodeRef<'_, Self>) -> f64 {
        let is_determinate = node.evidence().is_some_and(|evidence| evidence.kind == Move::Determinate);
        if is_determinate && node.setup.settings.search == Strategy::Greedy { f64::MIN } else { node.badness() }
    }

    fn limit(evidence: &Evidence) -> Option<&'static str> {
        matches!(evidence.cut.as_deref(), Some(Cut::Obstacle(_, Obstacle::Tuples(_)))).then_some(relations::MAX_TUPLES)
    }
}

impl From<Expansion> for Children<Foil> {
    fn from(expansion: Expansion) -> Self {
        let mut children = Self::default();
        for proposal in expansion.proposals {
            let evidence =
                Evidence { kind: Move::of(proposal.step), cut: proposal.outcome.clone().err().map(Box::new) };
            children.push(proposal.into(), evidence);
        }
        if expansion.is_cut_short {
            children.remainder = Remainder::Abandoned;
        }
        children
    }
}
