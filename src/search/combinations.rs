//! The combinations of parts that make no sense, each with the reason.
//!
//! The lifts `covering` and `staged` have further needs of their own, which they check themselves.

use crate::settings::{Lifting, Order, Scoring, Settings, Starts, Steps};
use crate::syntax::Diagnostic;

pub fn check(settings: &Settings) -> Result<(), Diagnostic> {
    let &Settings { steps, lift, order, score, starts, compression, .. } = settings;
    let is_ordered = order != Order::None;
    let (clash, reason, help) = match lift {
        Lifting::All | Lifting::Minimal if is_ordered => (
            format!("order={order} and lift={lift}"),
            "an occurrence is named by its clause, and a clause that is split has no lasting name",
            "set order=none or lift=one",
        ),
        Lifting::Covering | Lifting::Staged if is_ordered => (
            format!("order={order} and lift={lift}"),
            "an order is among the steps on all clauses of a theory, and this lift takes one clause at a time",
            "set order=none or lift=one",
        ),
        _ if is_ordered && !matches!(steps, Steps::Hyper | Steps::Equalities) => (
            format!("order={order} and steps={steps}"),
            "these steps have no names that are the same on every path",
            "set order=none, steps=equalities or steps=hyper",
        ),
        Lifting::All | Lifting::Minimal if steps.is_upward() => (
            format!("lift={lift} and steps={steps}"),
            "a clause is split to keep the examples that a step down would lose, and these steps go up",
            "set lift=one",
        ),
        Lifting::One | Lifting::All | Lifting::Minimal if score == Scoring::Gain => (
            format!("score=gain and lift={lift}"),
            "gain rates a step on the clause that is being built, and can't rank whole theories",
            "set score=cost or score=merit, or use the preset foil",
        ),
        _ if compression && lift != Lifting::Minimal => (
            format!("compression=true and lift={lift}"),
            "compression bounds the subsets that a clause is split into",
            "set compression=false or lift=minimal",
        ),
        _ if starts == Starts::Empty && steps != Steps::Equalities => (
            format!("starts=empty and steps={steps}"),
            "the empty clause takes its head from the start clauses, which only Badea's steps do",
            "set steps=equalities, or give the start with --theory",
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::error("combination", format!("{clash} don't combine: {reason}")).with_help(help))
}
