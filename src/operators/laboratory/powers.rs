//! Powers: what copies of a clause resolve to. The first power is the clause itself.

use rustc_hash::FxHashSet;

use super::room::Room;
use super::work::{Flow, Listing, Rule, Sink, Work};
use crate::logic::Clause;
use crate::logic::orderings::{self, Generality};
use crate::prolog::{Interrupt, Interrupted};

/// The clauses that `exponent` copies of `clause` resolve to.
pub fn powers(clause: &Clause, exponent: usize, interrupt: &Interrupt) -> Result<Listing, Interrupted> {
    Listing::gather(interrupt, |work, list| {
        let mut level = vec![clause.clone()];
        for _ in 1..exponent {
            level = raise(&level, clause, &mut FxHashSet::default(), work)?;
        }
        level.into_iter().try_for_each(|power| list(power, work))
    })
}

/// The reduced powers of `clause` that are not equivalent to it, the lowest first.
pub fn each(clause: &Clause, room: Room, work: &mut Work<'_>, sink: Sink<'_>) -> Flow {
    let mut level = vec![clause.clone()];
    let mut seen = FxHashSet::default();
    for _ in 1..room.highest_power() {
        level = raise(&level, clause, &mut seen, work)?;
        work.has_withheld |= level.extract_if(.., |power| !room.fits(power)).count() > 0;
        if level.is_empty() {
            return Ok(());
        }
        for power in &level {
            if !work.holds(Generality::Theta, power, clause)? {
                sink(work.reduce(power)?, Rule::Power, work)?;
            }
        }
    }
    work.has_withheld = true;
    Ok(())
}

/// The next powers after those of `level`, but for the ones whose forms have been `seen`.
fn raise(level: &[Clause], clause: &Clause, seen: &mut FxHashSet<Clause>, work: &mut Work<'_>) -> Flow<Vec<Clause>> {
    let mut next = Vec::new();
    for power in level {
        for step in orderings::resolvents(power, clause, |_| true, &mut work.budget)? {
            next.extend(seen.insert(work.canonical(&step.resolvent)?).then_some(step.resolvent));
        }
    }
    Ok(next)
}
