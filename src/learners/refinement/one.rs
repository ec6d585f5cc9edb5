//! HYPER's lift: replace one clause by one of its refinements.

use super::focus::{self, Focus};
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::search::{Candidate, Context, Remainder, Step};

pub fn children(
    theory: &[ClauseId],
    focus: Option<Focus>,
    context: &mut Context<'_>,
) -> Result<(Vec<Candidate>, Remainder), Interrupted> {
    let mut candidates = Vec::new();
    let mut remainder = Remainder::None;
    for position in focus::positions(theory, focus) {
        let refined = context.cache.refined(theory[position], context.interrupt)?;
        if refined.is_cut_short {
            remainder = Remainder::Abandoned;
        }
        candidates.extend(refined.children.iter().map(|&(refinement, rule)| {
            let mut child = theory.to_vec();
            child[position] = refinement;
            Candidate::new(
                child,
                Step {
                    position: position as u32,
                    rule,
                },
            )
        }));
    }
    Ok((candidates, remainder))
}
