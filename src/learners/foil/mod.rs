//! FOIL's covering loop, from J. R. Quinlan, *Learning Logical Definitions from Relations* and
//! *Determinate Literals in Inductive Logic Programming*.
//!
//! The last clause of a theory is the one being grown, and those before it are finished. No node keeps
//! a [`Table`]: an [`Expansion`] joins it afresh from the theory, so memory does not grow with the tree.
//!
//! It departs from the papers in three ways. The encoding length is lenient (see `measures`), recursion
//! is ordered on the tuples themselves (see `descent`), and no clause that covers a negative example is
//! ever finished.

mod bound;
mod descent;
mod determinate;
mod examiner;
mod expansion;
pub mod explain;
mod measures;
mod proposal;
mod relations;
mod relevance;
mod round;
pub mod steps;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use determinate::ENOUGH_GAIN;
pub use expansion::{Expansion, start_clauses};
pub use measures::{Effect, Tally};
pub use proposal::{Cut, Move, Proposal};
pub use relations::{Allowance, Obstacle, Stall};
pub use round::Round;
pub use table::Table;

use crate::logic::{Functor, Symbol};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::lift::{Children, Lift, Remainder};
use crate::search::{ClauseCache, Judgement, NodeId, Score, Search, Setup, Step, Verdict};
use crate::settings::{Lifting, Order, Scoring, Steps};
use crate::syntax::Diagnostic;

/// Refuses a problem that it can't work on, with the reason.
pub fn check(setup: &Setup) -> Result<(), Diagnostic> {
    let Setup { problem, settings, .. } = setup;
    let refuse = |code, message: &str, help| Err(Diagnostic::error(code, message).with_help(help));
    if !matches!(settings.steps, Steps::Foil | Steps::Hyper) {
        let message = format!(
            "lift=covering joins a table of tuples to each step, and steps={} makes clauses that have none",
            settings.steps
        );
        return refuse("combination", &message, "set steps=foil or steps=hyper");
    }
    if settings.order != Order::None {
        let message = "lift=covering refines only the last clause, so there are no permutations for an order to cut";
        return refuse("combination", message, "set order=none");
    }
    if problem.positives.is_empty() {
        let message = "FOIL covers the positive examples clause by clause, and there are none";
        return refuse("no_examples", message, "give some, or set lift=one score=cost to look at the steps alone");
    }
    if setup.start.is_none() && start_clauses(setup).is_empty() {
        return refuse("no_start", "FOIL has no start clause to grow", "declare one with start_clause/1");
    }
    for example in problem.positives.iter().chain(&problem.negatives).map(|example| example.goal.as_ref()) {
        let flaw = match example.functor() {
            Some(Functor::CONS) => "is a list of goals",
            _ if example.variables().next().is_some() => "is not ground",
            _ => continue,
        };
        let example = problem.printer().term(example);
        let message = format!("FOIL can't use the example {example:.200}, which {flaw} and so is no tuple of values");
        return refuse("not_ground", &message, "write it as ground atoms, or use --preset textbook");
    }
    Ok(())
}

pub fn lift(_: &Setup) -> Box<dyn Lift> {
    Box::new(Covering)
}

/// Whether a greedy search takes this step whatever the others gain.
pub fn is_taken_first(step: Step) -> bool {
    Move::of(step) == Move::Determinate
}

/// Of siblings, a greedy search takes the earliest for which this is least. `None` for one that is not kept.
pub fn preference(step: Step, judgement: Judgement, scoring: Scoring) -> Option<impl Ord> {
    let badness = Score::new(scoring.badness(judgement.score()?.value()));
    Some((!is_taken_first(step), badness, judgement.verdict() != Verdict::Solution))
}

/// Whether some theory was cut because its table would pass `max_tuples`.
pub fn has_overflowed(search: &Search) -> bool {
    let overflow = Judgement::Property { name: Symbol::new(relations::MAX_TUPLES) };
    search.setup().settings.lift == Lifting::Covering
        && search.tree().nodes().any(|node| search.tree().judgement(node) == overflow)
}

struct Covering;

impl Lift for Covering {
    fn starts(&mut self, cache: &mut ClauseCache, interrupt: &Interrupt) -> Result<Children, Interrupted> {
        Expansion::of_starts(cache, interrupt).map(Children::from)
    }

    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Children, Interrupted> {
        Expansion::of(search.tree().theory(parent), cache, interrupt).map(Children::from)
    }
}

impl From<Expansion> for Children {
    fn from(expansion: Expansion) -> Self {
        Self {
            candidates: expansion.proposals.into_iter().map(Into::into).collect(),
            focus: None,
            remainder: if expansion.is_cut_short { Remainder::Abandoned } else { Remainder::None },
            due: None,
        }
    }
}
