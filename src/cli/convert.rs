//! `rhoscope convert`: any problem as one native file.

use super::options::{PROBLEM, ProblemOptions, THEORY, required};
use super::{Outcome, output};
use crate::explorer::Opening;
use crate::problem::Dialect;
use crate::syntax::{Diagnostic, Diagnostics};

/// Print a problem, be it Aleph's, Popper's or in many files, as one native file
#[derive(Debug, clap::Args)]
#[command(mut_arg(PROBLEM, required), mut_arg(THEORY, |theory| theory.hide(true)))]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    if args.options.theory.is_some() {
        return Err(Diagnostic::error(
            "usage",
            "`convert` prints a problem, and takes no --theory",
        )
        .into());
    }
    let opening = args.options.open()?;
    output::warn(&opening.warnings());
    let Opening { basis, problem, .. } = opening;
    let mut settings: Vec<_> = basis
        .choices
        .assignments
        .iter()
        .map(|it| (it.key(), it.value()))
        .collect();
    // The native file must open under the learner that the foreign problem opens under.
    if basis.choices.preset.is_some() || matches!(problem.dialect, Dialect::Aleph | Dialect::Popper)
    {
        settings.push(("preset", basis.preset(&problem).name));
    }
    let text = basis.input.to_native(&settings)?;
    output::print_with(|out| {
        write!(
            out,
            "% The problem {:?}, in rhoscope's own format.\n{text}",
            problem.name
        )
    })?;
    Ok(Outcome::Success)
}
