//! Whether one clause covers another: whether nothing lies strictly between them.
//!
//! The operator of each ordering is complete and proper. So if any clause lies between, one of the
//! upper clause's children does, and it has no symbol that the two clauses lack.

use super::bound::Bound;
use super::context::{Context, Sink, Stop};
use super::family::{Family, Reduced};
use super::language::Language;
use crate::logic::Clause;
use crate::logic::orderings::{Budget, Generality};
use crate::prolog::{Interrupt, Interrupted};

/// The question is asked whenever the selection moves, so its budget is less than that for the
/// children of a clause.
const STEPS: u64 = 10_000_000;

/// What lies between a clause and one that is strictly more specific.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Nothing: the one covers the other.
    Empty,
    /// Nothing within this bound, though there may be a clause beyond it.
    EmptyWithin(Bound),
    /// This clause lies between them.
    Holds(Clause),
    /// The budget ran out.
    Unknown,
}

/// Looks for a clause between `general` and `specific`. The first must be strictly above the second
/// in the ordering of `family`.
pub fn gap(
    family: Family,
    [general, specific]: [&Clause; 2],
    max_size: Option<u32>,
    interrupt: &Interrupt,
) -> Result<Gap, Interrupted> {
    let ordering = family.ordering();
    let language = Language::of_clauses([general, specific]);
    let bound = Bound::around(general, max_size);
    let mut between = None;
    let mut is_certain = true;
    let sink: Sink<'_> = &mut |child, _, context| {
        // Each question gets half of the budget, so that an implication which cannot be decided
        // does not end the search.
        let mut holds = |above, below| {
            context.with_half_budget(|context| context.holds(ordering, above, below))
        };
        let is_between = match holds(&child, specific)? {
            Some(true) => holds(specific, &child)?
                .zip(holds(&child, general)?)
                .map(|(up, down)| !up && !down),
            other => other,
        };
        is_certain &= is_between.is_some();
        between = (is_between == Some(true)).then_some(child);
        if between.is_some() {
            Err(Stop::Enough)
        } else {
            Ok(())
        }
    };
    let mut context = Context::new(Budget::of(STEPS), interrupt);
    let outcome = if ordering < Generality::RestrictedTheta {
        Family::Rho(ordering).children(general, &language, bound, &mut context, sink)
    } else {
        context.reduce(general).and_then(|clause| {
            Reduced {
                clause: &clause,
                ordering,
                bound,
            }
            .downward(&language, family.has_general_clauses(), &mut context, sink)
        })
    };
    let is_complete = context.is_complete(outcome)?;
    Ok(match between {
        Some(clause) => Gap::Holds(clause),
        None if outcome.is_err() || !is_certain => Gap::Unknown,
        None if is_complete => Gap::Empty,
        None => Gap::EmptyWithin(bound),
    })
}
