//! FOIL's covering loop.

use super::Lift;
use crate::problem::settings::Lifting;
use crate::search::{Judgement, Search, Setup, Step};
use crate::syntax::Diagnostic;

/// Refuses a problem that it can't work on, with the reason.
pub fn check(_: &Setup) -> Result<(), Diagnostic> {
    Err(Diagnostic::error("unsupported", "this part is not available"))
}

pub fn lift(_: &Setup) -> Box<dyn Lift> {
    Box::new(super::one::One)
}

/// Whether a greedy search takes this step whatever the others gain.
pub fn is_taken_first(step: Step) -> bool {
    step.rule.name() == "determinate"
}

/// Whether some theory was cut because its table would pass `max_tuples`.
pub fn has_overflowed(search: &Search) -> bool {
    let overflows =
        |node| matches!(search.tree().judgement(node), Judgement::Property { name } if name.as_str() == "max_tuples");
    search.setup().settings.lift == Lifting::Covering && search.tree().nodes().any(overflows)
}
