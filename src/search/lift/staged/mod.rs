//! The lift of the preset `fast`.

use super::Lift;
use crate::search::Setup;
use crate::syntax::Diagnostic;

/// Refuses a problem that it can't work on, with the reason.
pub fn check(_: &Setup) -> Result<(), Diagnostic> {
    Err(Diagnostic::error("unsupported", "this part is not available"))
}

pub fn lift(_: &Setup) -> Box<dyn Lift> {
    Box::new(super::one::One)
}
