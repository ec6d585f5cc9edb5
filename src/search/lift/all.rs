//! ρ_T, from Liviu Badea, *A Refinement Operator for Theories*, (2): replace a clause by all its
//! refinements, or delete it.
//!
//! A refinement that a filter drops is left out by itself, and does not take the whole theory with it.

use std::slice;

use super::splitting::{Pieces, replaced};
use super::{Candidate, Children, Focus, Lift, Remainder};
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Answer, Interrupt, Interrupted, Question};
use crate::search::{ClauseCache, NodeId, Search, Step, rules};

/// Theories grow so fast that one brood could fill the memory.
const MAX_CLAUSES_IN_BROOD: usize = 2_000_000;

pub struct All;

impl Lift for All {
    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Children, Interrupted> {
        let theory = search.tree().theory(parent);
        let mut brood = Children { focus: Focus::of(theory, cache, interrupt)?, ..Children::default() };
        let mut deletions = Vec::new();
        let mut clauses = 0;
        let child = |position: usize, clauses: Vec<ClauseId>, rule| {
            let step = Step { position: position as u32, rule: StepRule::new(rule) };
            Candidate::new(replaced(theory, position, clauses), step)
        };
        for pieces in Pieces::of(theory, brood.focus, cache, interrupt)? {
            clauses += 2 * theory.len() + pieces.usable.len();
            if pieces.is_cut_short || clauses > MAX_CLAUSES_IN_BROOD {
                brood.remainder = Remainder::Abandoned;
            }
            if clauses > MAX_CLAUSES_IN_BROOD {
                break;
            }
            let refinements = new_and_kept(theory, &pieces, cache, interrupt)?;
            if !refinements.is_empty() {
                brood.candidates.push(child(pieces.position, refinements, "all"));
            }
            deletions.push(child(pieces.position, Vec::new(), "delete"));
        }
        brood.candidates.extend(deletions);
        Ok(brood)
    }
}

/// The refinements that pass the filters. A theory is a set, so those that it already has are not among them.
fn new_and_kept(
    theory: &[ClauseId],
    pieces: &Pieces,
    cache: &mut ClauseCache,
    interrupt: &Interrupt,
) -> Result<Vec<ClauseId>, Interrupted> {
    let mut refinements: Vec<_> = pieces.usable.iter().map(|piece| piece.clause).collect();
    refinements.retain(|&clause| {
        let compiled = cache.compiled(clause);
        !theory.contains(&clause) && cache.setup.requirements.prune(slice::from_ref(&compiled)).is_none()
    });
    // A clause that goes may take with it the only proof of another's body.
    let mut is_settled = !cache.setup.settings.drop_unsatisfiable;
    while !is_settled {
        let compiled = cache.compiled_theory(&replaced(theory, pieces.position, refinements.iter().copied()));
        let rules = rules(&compiled);
        let mut prover = cache.setup.prover(interrupt);
        let mut kept = Vec::new();
        for (position, &clause) in (pieces.position..).zip(&refinements) {
            let body = Question::Body { position, clause: &compiled[position].literals };
            if prover.answer(&rules, body)? != Answer::No {
                kept.push(clause);
            }
        }
        is_settled = kept.len() == refinements.len();
        refinements = kept;
    }
    Ok(refinements)
}
