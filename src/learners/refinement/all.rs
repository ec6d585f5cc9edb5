//! ρ_T, from Liviu Badea, *A Refinement Operator for Theories*, (2): replace a clause by all its
//! refinements, or delete it.
//!
//! A refinement that a filter drops is left out by itself, and does not take the whole theory with
//! it.

use super::focus::Focus;
use super::splitting::{ClauseRefinements, replaced};
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Answer, Interrupt, Interrupted, Question};
use crate::search::{Candidate, ClauseCache, Context, Remainder, Step, rules};

/// Theories grow so fast that the children of one node could fill the memory.
const MAX_CLAUSES_IN_CHILDREN: usize = 2_000_000;

pub fn children(
    theory: &[ClauseId],
    focus: Option<Focus>,
    Context {
        cache, interrupt, ..
    }: &mut Context<'_>,
) -> Result<(Vec<Candidate>, Remainder), Interrupted> {
    let mut candidates = Vec::new();
    let mut deletions = Vec::new();
    let mut remainder = Remainder::None;
    let mut clauses = 0;
    let child = |position: usize, clauses: Vec<ClauseId>, rule| {
        let step = Step {
            position: position as u32,
            rule: StepRule::new(rule),
        };
        Candidate::new(replaced(theory, position, clauses), step)
    };
    for refined in ClauseRefinements::of(theory, focus, cache, interrupt)? {
        clauses += 2 * theory.len() + refined.usable.len();
        if refined.is_cut_short || clauses > MAX_CLAUSES_IN_CHILDREN {
            remainder = Remainder::Abandoned;
        }
        if clauses > MAX_CLAUSES_IN_CHILDREN {
            break;
        }
        let refinements = new_and_kept(theory, &refined, cache, interrupt)?;
        if !refinements.is_empty() {
            candidates.push(child(refined.position, refinements, "all"));
        }
        deletions.push(child(refined.position, Vec::new(), "delete"));
    }
    candidates.extend(deletions);
    Ok((candidates, remainder))
}

/// The refinements that pass the filters. A theory is a set, so those that it already has are not
/// among them.
fn new_and_kept(
    theory: &[ClauseId],
    refined: &ClauseRefinements,
    cache: &mut ClauseCache,
    interrupt: &Interrupt,
) -> Result<Vec<ClauseId>, Interrupted> {
    let mut refinements: Vec<_> = refined.usable.iter().map(|child| child.clause).collect();
    refinements.retain(|&clause| {
        let compiled = cache.compiled(clause);
        !theory.contains(&clause)
            && cache
                .setup
                .requirements
                .prune([compiled.assessment])
                .is_none()
    });
    // A clause that goes may take with it the only proof of another's body.
    let mut is_settled = !cache.setup.settings.drop_unsatisfiable;
    while !is_settled {
        let compiled = cache.compiled_theory(&replaced(
            theory,
            refined.position,
            refinements.iter().copied(),
        ));
        let rules = rules(&compiled);
        let mut prover = cache.setup.prover(interrupt);
        let mut kept = Vec::new();
        for (position, &clause) in (refined.position..).zip(&refinements) {
            let body = Question::Body {
                position,
                clause: &compiled[position].literals,
            };
            if prover.answer(&rules, body)? != Answer::No {
                kept.push(clause);
            }
        }
        is_settled = kept.len() == refinements.len();
        refinements = kept;
    }
    Ok(refinements)
}
