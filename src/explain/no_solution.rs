//! What most likely stopped a search that found no solution.

use super::{Context, Report, View};
use crate::prolog::Interrupted;

pub static PAGE: View = View { name: "no solution", report: |context, _| report(context) };

pub fn report(_: &mut Context<'_>) -> Result<Report, Interrupted> {
    Ok(Report::new("No solution"))
}
