//! HYPER's rule `covers_alone`. A clause that covers a negative example by itself must change
//! whatever the other clauses become, so the search refines that clause and leaves the others for
//! later.

use rustc_hash::FxHashMap;

use super::settings::RefinementSettings;
use crate::operators::ClauseId;
use crate::prolog::{Answer, Interrupt, Interrupted};
use crate::search::ClauseCache;
use crate::settings::Group;

/// The one clause of a theory that is refined, and the negative example that it covers alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Focus {
    pub position: u32,
    pub example: u32,
}

/// For each clause that has been tried, the first negative example on which it answers yes by
/// itself.
#[derive(Default)]
pub struct CoversAlone(FxHashMap<ClauseId, Option<u32>>);

impl CoversAlone {
    /// `None` if every clause is to be refined.
    pub fn focus(
        &mut self,
        theory: &[ClauseId],
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Option<Focus>, Interrupted> {
        let settings = &cache.setup.settings;
        if RefinementSettings::of(settings).covers_alone && !settings.steps.is_upward {
            for (position, &clause) in (0..).zip(theory) {
                if let Some(example) = self.negative_covered_by(clause, cache, interrupt)? {
                    return Ok(Some(Focus { position, example }));
                }
            }
        }
        Ok(None)
    }

    fn negative_covered_by(
        &mut self,
        clause: ClauseId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Option<u32>, Interrupted> {
        if let Some(&known) = self.0.get(&clause) {
            return Ok(known);
        }
        let compiled = cache.compiled(clause);
        let mut prover = cache.setup.prover(interrupt);
        let mut covered = None;
        for (index, example) in (0..).zip(&cache.setup.problem.negatives) {
            if prover.prove(&[&compiled.rule], &example.template)? == Answer::Yes {
                covered = Some(index);
                break;
            }
        }
        self.0.insert(clause, covered);
        Ok(covered)
    }
}

/// The positions of the clauses that may be refined.
pub fn positions(theory: &[ClauseId], focus: Option<Focus>) -> impl Iterator<Item = usize> {
    (0..theory.len())
        .filter(move |&position| focus.is_none_or(|focus| focus.position as usize == position))
}
