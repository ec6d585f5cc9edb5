//! Trying the advice: a short search with each setting changed.

use std::time::Duration;

use super::Cause;
use crate::explain::Context;
use crate::search::{Driver, Stop};
use crate::settings::Assignment;

/// The size of a trial after a search that ran out of theories, and after one that was only
/// stopped.
const MAX_NODES: u32 = 100_000;
const MAX_NODES_IF_STOPPED: u32 = 3_000;
const MAX_TIME: Duration = Duration::from_millis(600);

/// Finds out which causes have advice that leads to a solution.
pub fn try_each(context: &Context<'_>, causes: &mut [Cause]) {
    // A new search has nothing pruned, so its success would prove nothing about the advice.
    if context.search.has_pruned() {
        return;
    }
    for cause in causes {
        cause.solves = cause
            .advice
            .as_ref()
            .is_some_and(|advice| solves(context, advice));
    }
}

fn solves(context: &Context<'_>, advice: &Assignment) -> bool {
    let mut settings = context.settings.with([advice]);
    // Where the search was only stopped, a longer one might succeed with or without the advice.
    let allowed = if context.search.next().is_some() {
        context.tree.size().min(MAX_NODES_IF_STOPPED)
    } else {
        MAX_NODES
    };
    settings.max_nodes = settings.max_nodes.min(allowed);
    let deadline = context.interrupt.within(Some(MAX_TIME));
    let is_solved =
        |mut driver: Driver| matches!(driver.run(&deadline, |_| false), Stop::Solved(_));
    context.interrupt.check().is_ok() && context.new_search(settings).is_some_and(is_solved)
}
