//! Settings under which a theory can be reached, found by trying them.

use std::iter;

use itertools::Itertools;

use super::probe;
use crate::explain::context::Context;
use crate::explain::route::End;
use crate::logic::TypedClause;
use crate::prolog::Interrupted;
use crate::settings::{Assignment, Order, Required, set};

/// Finds a small set of assignments under which `target` can be reached. It relaxes every setting
/// that could be in the way, and then restores them one at a time while the theory stays within
/// reach. `needed` is always part of the advice.
pub fn find(
    context: &Context<'_>,
    target: &[TypedClause],
    needed: &[Assignment],
) -> Result<Option<Vec<Assignment>>, Interrupted> {
    let relaxed = obstacles(context, target)
        .into_iter()
        .filter(|it| it.changes(context.settings))
        .collect_vec();
    // Theories on the way may need more fuel than the theory itself.
    let fuel = context.settings.with(needed).max_proof_length;
    let more_fuel = set::max_proof_length(fuel.saturating_mul(2).saturating_add(4));
    let alternatives = context
        .explainer
        .alternatives()
        .into_iter()
        .filter(|it| it.changes(context.settings));
    for extra in iter::once(None).chain(alternatives.chain([more_fuel]).map(Some)) {
        let mut advice = extra
            .iter()
            .chain(needed)
            .chain(&relaxed)
            .cloned()
            .unique_by(Assignment::key)
            .collect_vec();
        if advice.is_empty() || !reaches(context, target, &advice)? {
            continue;
        }
        for index in (0..advice.len()).rev() {
            let put_back = advice.remove(index);
            let is_needed = needed.iter().any(|it| it.key() == put_back.key());
            if is_needed || advice.is_empty() || !reaches(context, target, &advice)? {
                advice.insert(index, put_back);
            }
        }
        return Ok(Some(advice));
    }
    Ok(None)
}

/// Assignments that relax each setting that could be in the way. The likeliest come first, since
/// the last are restored first.
fn obstacles(context: &Context<'_>, target: &[TypedClause]) -> Vec<Assignment> {
    let settings = context.settings;
    let at_least =
        |current: u16, needed: usize| u16::try_from(needed).unwrap_or(u16::MAX).max(current);
    let longest = target
        .iter()
        .map(|typed| typed.clause.literals().count())
        .max()
        .unwrap_or_default();
    let sizes = [
        set::max_clauses(at_least(settings.max_clauses, target.len())),
        set::max_clause_length(at_least(settings.max_clause_length, longest)),
    ];
    let limits = [set::max_vars(None), set::max_variable_depth(None)];
    sizes
        .into_iter()
        .chain(filters(context, target))
        .chain(limits)
        .collect()
}

/// Assignments that each lift one rule by which the search cuts theories.
pub fn filters(context: &Context<'_>, target: &[TypedClause]) -> Vec<Assignment> {
    let filters = [
        set::drop_unsatisfiable(false),
        set::drop_repeated(false),
        set::drop_duplicates(false),
        set::order(Order::None),
        set::natural(false),
        set::require(Required::default()),
    ];
    let own = context.explainer.obstacles(context.settings, target);
    own.into_iter().chain(filters).collect()
}

/// Whether a new search with the advice has a path to the theory.
fn reaches(
    context: &Context<'_>,
    target: &[TypedClause],
    advice: &[Assignment],
) -> Result<bool, Interrupted> {
    let Some(driver) = context.new_search(context.settings.with(advice)) else {
        return Ok(false);
    };
    let route = probe::route(
        &mut Context::new(&driver.search(), context.learners, context.interrupt),
        target,
    )?;
    Ok(matches!(route.end, End::Waiting(_)))
}
