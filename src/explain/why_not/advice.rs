//! Settings under which a theory can be reached, found by trying them.

use std::sync::Arc;

use crate::explain::context::Context;
use crate::explain::parts::staged;
use crate::explain::phrases::assignment;
use crate::logic::TypedClause;
use crate::prolog::Interrupted;
use crate::search::{Probe, Reach, Setup};
use crate::settings::{Assignment, Lifting};

/// Everything that can stand in a theory's way is lifted, and then put back one at a time while the
/// theory stays within reach. `needed` stays in any case.
pub fn find(
    context: &Context<'_>,
    target: &[TypedClause],
    needed: Vec<Assignment>,
) -> Result<Option<Vec<Assignment>>, Interrupted> {
    let fixed = needed.len();
    let mut advice = needed;
    advice.extend(obstacles(context, target).into_iter().filter(|lifted| lifted.changes(context.settings)));
    if !reaches(context, target, &advice)? {
        // Theories on the way may need more fuel than the theory itself.
        let mut settings = context.settings.clone();
        advice.iter().for_each(|assignment| assignment.apply(&mut settings));
        let more_fuel = assignment("max_proof_length", settings.max_proof_length.saturating_mul(2).saturating_add(4));
        advice.retain(|assignment| assignment.key() != more_fuel.key());
        advice.insert(0, more_fuel);
        if !reaches(context, target, &advice)? {
            return Ok(None);
        }
    }
    for index in (fixed..advice.len()).rev() {
        let lifted = advice.remove(index);
        if advice.is_empty() || !reaches(context, target, &advice)? {
            advice.insert(index, lifted);
        }
    }
    Ok(Some(advice).filter(|advice| !advice.is_empty()))
}

/// Those that are most likely to matter come first, since the last are put back first.
fn obstacles(context: &Context<'_>, target: &[TypedClause]) -> Vec<Assignment> {
    let settings = context.settings;
    let at_least = |now: u16, needed: usize| u16::try_from(needed).unwrap_or(u16::MAX).max(now);
    let longest = target.iter().map(|typed| typed.clause.literals().count()).max().unwrap_or_default();
    vec![
        assignment("max_clauses", at_least(settings.max_clauses, target.len())),
        assignment("max_clause_length", at_least(settings.max_clause_length, longest)),
        assignment("covers_alone", false),
        assignment("drop_unsatisfiable", false),
        assignment("drop_repeated", false),
        assignment("drop_duplicates", false),
        assignment("order", "none"),
        assignment("natural", false),
        assignment("require", ""),
        assignment("compression", false),
        assignment("max_vars", "none"),
        assignment("max_variable_depth", "none"),
    ]
}

fn reaches(context: &Context<'_>, target: &[TypedClause], advice: &[Assignment]) -> Result<bool, Interrupted> {
    let mut settings = context.settings.clone();
    advice.iter().for_each(|assignment| assignment.apply(&mut settings));
    let Ok(setup) = Setup::new(Arc::clone(&context.setup.problem), settings, context.setup.start.clone()) else {
        return Ok(false);
    };
    if setup.settings.lift == Lifting::Staged {
        return staged::is_within_reach(&setup, target, context.interrupt);
    }
    Ok(matches!(Probe::new(&setup, target, context.interrupt).reach()?, Reach::Open { .. }))
}
