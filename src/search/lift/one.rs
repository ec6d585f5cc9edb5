//! HYPER's lift: replace one clause by one of its refinements.

use super::{Brood, Candidate, Focus, Lift, Remainder};
use crate::prolog::{Interrupt, Interrupted};
use crate::refine::ClauseId;
use crate::search::{NodeId, Search, Step, Workbench};

pub struct One;

impl Lift for One {
    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        bench: &mut Workbench,
        interrupt: &Interrupt,
    ) -> Result<Brood, Interrupted> {
        let theory = search.tree().theory(parent);
        let mut brood = Brood { focus: Focus::of(theory, bench, interrupt)?, ..Brood::default() };
        for (position, &clause) in (0..).zip(theory) {
            if brood.focus.is_some_and(|focus| focus.position != position) {
                continue;
            }
            let refined = bench.refined(clause, interrupt)?;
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
    pub fn of(theory: &[ClauseId], bench: &mut Workbench, interrupt: &Interrupt) -> Result<Option<Self>, Interrupted> {
        if bench.setup.settings.covers_alone && !bench.setup.settings.steps.is_upward() {
            for (position, &clause) in (0..).zip(theory) {
                if let Some(example) = bench.covered_alone(clause, interrupt)? {
                    return Ok(Some(Self { position, example }));
                }
            }
        }
        Ok(None)
    }
}
