//! `rhoscope relate`.

use super::Outcome;
use crate::syntax::{Diagnostic, Diagnostics};

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Outcome, Diagnostics> {
    Err(Diagnostic::error("unsupported", "this command is not available").into())
}
