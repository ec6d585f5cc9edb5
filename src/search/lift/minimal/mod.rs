//! ρ′_T, from Liviu Badea, *A Refinement Operator for Theories*, 3: replace a clause by each minimal
//! subset of its refinements that keeps every positive example covered.
//!
//! The paper's pseudo-code leaves the newest refinement out of the theory that it tests; here it is in.
//! As there, the empty subset is never tried, so no clause is ever deleted.

mod coverage;
mod subsets;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use subsets::{Subset, Subsets};

use super::{Candidate, Children, Focus, Lift, Remainder};
use crate::operators::StepRule;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, NodeId, Score, Search, Size, Step};

pub struct Minimal;

impl Lift for Minimal {
    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Children, Interrupted> {
        let tree = search.tree();
        let setup = Arc::clone(&cache.setup);
        let theory = tree.theory(parent);
        let focus = Focus::of(theory, cache, interrupt)?;
        let mut subsets = Subsets::new(theory, focus, &setup, cache, interrupt)?;
        // A round is as long as all before it, so to go through those again at most doubles the work.
        for _ in tree.expansions(parent) {
            subsets.round(cache)?;
        }
        let known = subsets.minimal.len();
        subsets.round(cache)?;
        let candidates = subsets.minimal[known..].iter().map(|subset| {
            let pieces = &subsets.clauses[subset.clause];
            let rule = match *subset.members {
                [only] => pieces.usable[only].rule,
                _ => StepRule::new("split"),
            };
            Candidate::new(subsets.theory_with(subset), Step { position: pieces.position as u32, rule })
        });
        let candidates = candidates.collect();
        let remainder = match subsets.upcoming() {
            _ if subsets.is_spent() => Remainder::Abandoned,
            Some(next) => {
                let size: Size = subsets.theory_with(&next).iter().map(|&clause| cache.compiled(clause).size).sum();
                // Falling K waits with the best merit that K allows. Otherwise a node waits with the
                // score of a child that is no better on the examples, lest it crowd out every other.
                let covered = tree.judgement(parent).rating().map_or(0, |rating| rating.negatives);
                let negatives = if setup.settings.compression { 0 } else { covered };
                let positives = setup.problem.positives.len() as u32;
                Remainder::Pending(Score::of(size, positives, negatives, covered, &setup.settings))
            }
            None if subsets.clauses.iter().any(|pieces| pieces.is_cut_short) => Remainder::Abandoned,
            None => Remainder::None,
        };
        Ok(Children { candidates, focus, remainder, due: None })
    }
}
