//! HYPER's lift: replace one clause by one of its refinements.

use super::{Candidate, Children, Focus, Lift, Remainder};
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, NodeId, Search, Step};

pub struct One;

impl Lift for One {
    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Children, Interrupted> {
        let theory = search.tree().theory(parent);
        let mut brood = Children { focus: Focus::of(theory, cache, interrupt)?, ..Children::default() };
        for (position, &clause) in (0..).zip(theory) {
            if brood.focus.is_some_and(|focus| focus.position != position) {
                continue;
            }
            let refined = cache.refined(clause, interrupt)?;
            if refined.is_cut_short {
                brood.remainder = Remainder::Abandoned;
            }
            brood.candidates.extend(refined.children.iter().map(|&(refinement, rule)| {
                let mut child = theory.to_vec();
                child[position as usize] = refinement;
                Candidate::new(child, Step { position, rule })
            }));
        }
        search.orders().screen(parent, &mut brood.candidates, search.tree(), search.setup());
        Ok(brood)
    }
}

impl Focus {
    /// `None` if every clause is to be refined.
    pub fn of(
        theory: &[ClauseId],
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Option<Self>, Interrupted> {
        if cache.setup.settings.covers_alone && !cache.setup.settings.steps.is_upward() {
            for (position, &clause) in (0..).zip(theory) {
                if let Some(example) = cache.covered_alone(clause, interrupt)? {
                    return Ok(Some(Self { position, example }));
                }
            }
        }
        Ok(None)
    }
}
