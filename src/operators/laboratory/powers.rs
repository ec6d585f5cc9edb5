//! Powers: what copies of a clause resolve to. The first power is the clause itself.

use rustc_hash::FxHashSet;

use super::bound::Bound;
use super::context::{Context, Outcome, Sink};
use super::listing::ClauseList;
use super::rule::Rule;
use crate::logic::Clause;
use crate::logic::orderings::{self, Generality};
use crate::prolog::{Interrupt, Interrupted};

/// The clauses that `exponent` copies of `clause` resolve to.
pub fn powers(
    clause: &Clause,
    exponent: usize,
    interrupt: &Interrupt,
) -> Result<ClauseList, Interrupted> {
    ClauseList::gather(interrupt, |context, list| {
        let mut level = vec![clause.clone()];
        for _ in 1..exponent {
            level = raise(&level, clause, &mut FxHashSet::default(), context)?;
        }
        level.into_iter().try_for_each(|power| list(power, context))
    })
}

/// The reduced powers of `clause` that are not equivalent to it, the lowest first.
pub fn each(clause: &Clause, bound: Bound, context: &mut Context<'_>, sink: Sink<'_>) -> Outcome {
    let mut level = vec![clause.clone()];
    let mut seen = FxHashSet::default();
    for _ in 1..bound.highest_power() {
        level = raise(&level, clause, &mut seen, context)?;
        context.has_omitted_clauses |= level.extract_if(.., |power| !bound.fits(power)).count() > 0;
        if level.is_empty() {
            return Ok(());
        }
        for power in &level {
            if !context.holds(Generality::Theta, power, clause)? {
                sink(context.reduce(power)?, Rule::Power, context)?;
            }
        }
    }
    context.has_omitted_clauses = true;
    Ok(())
}

/// Resolves each clause of `level` with `clause`, which gives the next higher powers. Those whose
/// canonical forms are in `seen` are left out.
fn raise(
    level: &[Clause],
    clause: &Clause,
    seen: &mut FxHashSet<Clause>,
    context: &mut Context<'_>,
) -> Outcome<Vec<Clause>> {
    let mut next = Vec::new();
    for power in level {
        for step in orderings::resolvents(power, clause, |_| true, &mut context.budget)? {
            next.extend(
                seen.insert(context.canonical(&step.resolvent)?)
                    .then_some(step.resolvent),
            );
        }
    }
    Ok(next)
}
