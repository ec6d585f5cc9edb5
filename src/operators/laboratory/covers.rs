//! Whether one clause covers another: whether nothing lies strictly between them.
//!
//! The operator of each ordering is complete and proper. So if any clause lies between, one of the
//! upper clause's children does, and it has no symbol that the two clauses lack.

use super::family::{Family, Reduced};
use super::language::Language;
use super::room::Room;
use super::work::{Sink, Stop, Work};
use crate::logic::Clause;
use crate::logic::orderings::{Budget, Generality};
use crate::prolog::{Interrupt, Interrupted};

/// This is asked as the selection moves, so it gets less than an expansion does.
const STEPS: u64 = 10_000_000;

/// What lies between a clause and one that is strictly more specific.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Nothing: the one covers the other.
    Empty,
    /// Nothing in this room, which is not the whole space.
    EmptyWithin(Room),
    Holds(Clause),
    Unknown,
}

/// `general` must be strictly above `specific` in the ordering of `family`.
pub fn gap(
    family: Family,
    [general, specific]: [&Clause; 2],
    max_size: Option<u32>,
    interrupt: &Interrupt,
) -> Result<Gap, Interrupted> {
    let ordering = family.ordering();
    let language = Language::of_clauses([general, specific]);
    let room = Room::around(general, max_size);
    let mut between = None;
    let mut is_certain = true;
    let sink: Sink<'_> = &mut |child, _, work| {
        // A question of implication that stays open must not end the search for one that is settled.
        let mut holds = |above, below| work.in_half(|work| work.holds(ordering, above, below));
        let is_between = match holds(&child, specific)? {
            Some(true) => holds(specific, &child)?.zip(holds(&child, general)?).map(|(up, down)| !up && !down),
            other => other,
        };
        is_certain &= is_between.is_some();
        between = (is_between == Some(true)).then_some(child);
        if between.is_some() { Err(Stop::Enough) } else { Ok(()) }
    };
    let mut work = Work::new(Budget::of(STEPS), interrupt);
    let outcome = if ordering < Generality::RestrictedTheta {
        Family::Rho(ordering).children(general, &language, room, &mut work, sink)
    } else {
        work.reduce(general).and_then(|clause| {
            Reduced { clause: &clause, ordering, room }.downward(
                &language,
                family.has_general_clauses(),
                &mut work,
                sink,
            )
        })
    };
    let is_whole = work.is_whole(outcome)?;
    Ok(match between {
        Some(clause) => Gap::Holds(clause),
        None if outcome.is_err() || !is_certain => Gap::Unknown,
        None if is_whole => Gap::Empty,
        None => Gap::EmptyWithin(room),
    })
}
