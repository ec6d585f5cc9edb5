//! The combinations of parts that make no sense, each with the reason.

use crate::problem::{Problem, Settings};
use crate::syntax::Diagnostic;

pub fn check(_: &Problem, _: &Settings) -> Result<(), Diagnostic> {
    Ok(())
}
