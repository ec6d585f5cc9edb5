//! The combinations of shared settings that make no sense, each with the reason.
//!
//! A learner checks its own settings, and whatever else it needs, in its folder.

use crate::settings::{LiftKind, Order, Settings, Starts, Steps};
use crate::syntax::Diagnostic;

/// The refusal of two settings, such as `order=static and steps=rho1`.
pub fn clash(settings: String, reason: &str, help: &str) -> Diagnostic {
    Diagnostic::error("combination", format!("{settings} don't combine: {reason}")).with_help(help)
}

pub fn check_combinations(settings: &Settings) -> Result<(), Diagnostic> {
    let &Settings {
        steps,
        lift,
        order,
        starts,
        ..
    } = settings;
    let is_ordered = order != Order::None;
    Err(match lift.kind {
        LiftKind::Split | LiftKind::SplitOrDelete if is_ordered => clash(
            format!("order={order} and lift={lift}"),
            "an occurrence is named by its clause, and a clause that is split has no lasting name",
            "set order=none or lift=one",
        ),
        LiftKind::Procedure if is_ordered => clash(
            format!("order={order} and lift={lift}"),
            "an order is among the steps on all clauses of a theory, and this lift takes one \
             clause at a time",
            "set order=none or lift=one",
        ),
        _ if is_ordered && !steps.can_be_ordered => clash(
            format!("order={order} and steps={steps}"),
            "these steps have no names that are the same on every path",
            "set order=none, steps=equalities or steps=hyper",
        ),
        LiftKind::Split | LiftKind::SplitOrDelete if steps.is_upward => clash(
            format!("lift={lift} and steps={steps}"),
            "a clause is split to keep the examples that a step down would lose, and these steps \
             go up",
            "set lift=one",
        ),
        _ if starts == Starts::Empty && steps != Steps::EQUALITIES => clash(
            format!("starts=empty and steps={steps}"),
            "the empty clause takes its head from the start clauses, which only Badea's steps do",
            "set steps=equalities, or give the start with --theory",
        ),
        _ => return Ok(()),
    })
}
