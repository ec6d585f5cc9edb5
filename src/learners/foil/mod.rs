//! FOIL's covering loop, from J. R. Quinlan, *Learning Logical Definitions from Relations* and
//! *Determinate Literals in Inductive Logic Programming*.
//!
//! FOIL learns one clause at a time. It begins with a bare head, and adds the literal with the most
//! information gain until the clause covers no negative example. It then removes the literals that
//! the clause does not need, sets aside the positive examples that it covers, and begins another.
//! In the tree, the last clause of a theory is the one that grows, and those before it are
//! finished.
//!
//! The files are best read in this order:
//!
//! 1. `steps`: the ways to specialise a clause, within its `limits`.
//! 2. `training_set` and `relations`: a clause's tuples, made by joining its literals' relations.
//! 3. `measures`: information, gain and encoding length, all worked out from counts of tuples.
//! 4. `round`: the examples that are left for the next clause.
//! 5. `expansion`: one step of the loop. `evaluator` makes a `proposal` of each child.
//! 6. `bound`, `determinate`, `relevance` and `descent`: the pruning bound, determinate literals,
//!    the removal of irrelevant literals, and the test that recursion ends.
//! 7. `learner`: the loop as the search sees it. Each node keeps its `evidence`, which `explain`
//!    puts into words. No node keeps its tuples, which are joined afresh for each expansion.
//!
//! It departs from the papers in three ways. The encoding length is lenient (see `evaluator`),
//! recursion is ordered on the tuples themselves (see `descent`), and no clause that covers a
//! negative example is ever finished.

mod bound;
mod checks;
mod descent;
mod determinate;
mod evaluator;
mod evidence;
mod expansion;
mod explain;
mod learner;
mod limits;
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

use super::Definition;
use crate::explain::ExtraScore;

pub fn definition() -> Definition {
    Definition {
        presets: settings::PRESETS.into(),
        keys: settings::FoilSettings::keys,
        operators: vec![steps::definition()],
        scores: &[ExtraScore {
            scoring: settings::GAIN,
            sum: explain::gain::sum,
        }],
        check_settings: checks::check_settings,
        check_problem: checks::check_problem,
        explainer: &explain::Explanations,
        ..Definition::new(&[settings::COVERING], || learner::Foil)
    }
}
