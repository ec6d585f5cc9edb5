//! ρ′_T, from Liviu Badea, *A Refinement Operator for Theories*, 3: replace a clause by each
//! minimal subset of its refinements that keeps every positive example covered.
//!
//! The paper's pseudo-code leaves the newest refinement out of the theory that it tests; here it is
//! in. As there, the empty subset is never tried, so no clause is ever deleted.

mod coverage;
mod subsets;
#[cfg(test)]
mod tests;

pub use subsets::{Effort, Subset, Subsets};

use super::learner::Expansion;
use super::settings::RefinementSettings;
use crate::operators::StepRule;
use crate::prolog::Interrupted;
use crate::search::{Candidate, Context, Evaluation, NodeId, Remainder, Step};
use crate::settings::{Group, Scoring};

/// The next round of minimal subsets. There can be very many, so a node gets them on demand.
pub fn children(
    parent: NodeId,
    expansion: &mut Expansion,
    Context {
        search,
        cache,
        interrupt,
        ..
    }: &mut Context<'_>,
) -> Result<(Vec<Candidate>, Remainder), Interrupted> {
    let tree = search.tree();
    let setup = search.setup();
    let mut subsets = Subsets::new(
        tree.theory(parent),
        expansion.focus,
        setup,
        cache,
        interrupt,
    )?;
    // The earlier rounds are repeated instead of stored. Each round is as long as all before it, so
    // this at most doubles the work.
    for _ in tree.expansions(parent) {
        subsets.round(cache)?;
    }
    let known = subsets.minimal.len();
    subsets.round(cache)?;
    expansion.effort = subsets.effort();
    let candidate = |subset: &Subset| {
        let refined = &subsets.clauses[subset.clause];
        let rule = match *subset.members {
            [only] => refined.usable[only].rule,
            _ => StepRule::new("split"),
        };
        Candidate::new(
            subsets.theory_with(subset),
            Step {
                position: refined.position as u32,
                rule,
            },
        )
    };
    let remainder = match subsets.upcoming() {
        _ if subsets.is_spent() => Remainder::Abandoned,
        Some(next) => {
            // Under compression, the node waits with the best merit that a child of the next size
            // could have. Otherwise it waits with the score of a child that is no better on the
            // examples, so that it does not stay ahead of every other node.
            let is_optimistic = RefinementSettings::of(&setup.settings).compression
                && setup.settings.score == Scoring::MERIT;
            let rating = tree.judgement(parent).rating().filter(|_| !is_optimistic);
            let size = cache.size(&subsets.theory_with(&next));
            let positives = setup.problem.positives.len() as u32;
            let child = Evaluation::new(
                size,
                positives,
                rating.map_or(0, |it| it.negatives),
                &setup.problem,
            );
            expansion.next_child = Some(child);
            Remainder::Pending(setup.objective.score(&child))
        }
        None if subsets.clauses.iter().any(|refined| refined.is_cut_short) => Remainder::Abandoned,
        None => Remainder::None,
    };
    Ok((
        subsets.minimal[known..].iter().map(candidate).collect(),
        remainder,
    ))
}
