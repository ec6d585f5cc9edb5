//! The theories that a search starts from.

use std::iter::repeat_n;
use std::ops::RangeInclusive;

use itertools::Itertools;

use super::node::Theory;
use super::setup::Setup;
use crate::logic::TypedClause;
use crate::operators::ClauseId;
use crate::operators::equalities::empty_clause;
use crate::problem::Example;
use crate::settings::{LiftKind, Starts};
use crate::syntax::Diagnostic;

/// The start theories are made at once, so their clauses must fit in memory together.
const MAX_START_CLAUSES: u64 = 20_000_000;

/// Every start theory of up to `max_clauses` clauses.
pub fn all(setup: &Setup) -> Vec<Theory> {
    of_sizes(setup, 0..=setup.settings.max_clauses.into())
}

/// The start theories with a number of clauses in `sizes`, shorter ones first. A theory that was
/// given whole is taken whatever its size.
pub fn of_sizes(setup: &Setup, sizes: RangeInclusive<usize>) -> Vec<Theory> {
    if let Some(start) = &setup.start {
        return vec![setup.intern(start)];
    }
    if setup.settings.steps.is_upward {
        // Nothing is more general than a start clause, so the way up starts from the positive
        // examples.
        let fact =
            |example: &Example| setup.intern(&[TypedClause::new([example.goal.as_ref()], [])]);
        return setup.problem.positives.iter().map(fact).collect();
    }
    let (pool, arrangement) = pool(setup);
    if pool.is_empty() {
        let written = setup
            .problem
            .start_theories
            .iter()
            .map(|theory| setup.intern(theory));
        return match arrangement {
            Arrangement::Once => written
                .map(|theory| theory.into_iter().unique().collect())
                .unique()
                .collect(),
            _ => written.collect(),
        };
    }
    let pool = pool.iter().copied();
    match arrangement {
        Arrangement::Sequences => sizes
            .flat_map(|size| repeat_n(pool.clone(), size).multi_cartesian_product())
            .collect(),
        Arrangement::Bags => sizes
            .flat_map(|size| pool.clone().combinations_with_replacement(size))
            .collect(),
        Arrangement::Once => vec![pool.unique().collect()],
    }
}

/// How the clauses of a pool make theories.
#[derive(Clone, Copy)]
enum Arrangement {
    Sequences,
    Bags,
    Once,
}

/// The clauses that start theories are made of, and how they are combined.
fn pool(setup: &Setup) -> (Vec<ClauseId>, Arrangement) {
    let declared = || setup.intern(&setup.problem.start_clauses);
    match (setup.settings.starts, setup.settings.lift.kind) {
        (Starts::Sequences, _) => (declared(), Arrangement::Sequences),
        (Starts::Bags, _) => (declared(), Arrangement::Bags),
        (Starts::Once, _) => (declared(), Arrangement::Once),
        // A lift that never adds a clause needs a copy of □ for each.
        (Starts::Empty, LiftKind::Replace) => (setup.intern(&[empty_clause()]), Arrangement::Bags),
        (Starts::Empty, _) => (setup.intern(&[empty_clause()]), Arrangement::Once),
    }
}

/// Refuses start theories that would not fit in memory.
pub fn check(setup: &Setup) -> Result<(), Diagnostic> {
    if setup.start.is_some() {
        return Ok(());
    }
    let (pool, arrangement) = pool(setup);
    let pool = pool.len() as u64;
    let max_clauses = setup.settings.max_clauses;
    let mut of_this_size = 1u64;
    let mut clauses = 0u64;
    for size in 1..=u64::from(max_clauses) {
        of_this_size = match arrangement {
            Arrangement::Sequences => of_this_size.saturating_mul(pool),
            Arrangement::Once => 0,
            Arrangement::Bags => of_this_size.saturating_mul(pool + size - 1) / size,
        };
        clauses = clauses.saturating_add(of_this_size.saturating_mul(size));
        if clauses > MAX_START_CLAUSES {
            let message = format!(
                "with {pool} start clauses and max_clauses={max_clauses}, the start theories \
                 would hold more than {MAX_START_CLAUSES} clauses"
            );
            return Err(Diagnostic::error("limit", message)
                .with_help("lower max_clauses, or set starts=bags"));
        }
    }
    Ok(())
}
