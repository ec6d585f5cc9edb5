//! `rhoscope audit`: the properties of the chosen operator.

mod language;
mod report;
mod shell;

use itertools::Itertools;

use self::language::load;
use self::report::Report;
use self::shell::quoted;
use super::options::{Loaded, ProblemOptions};
use super::output::Format;
use super::{Outcome, out_of_time};
use crate::explain::audit::{Audit, Bound, Subject};
use crate::learners::Catalogue;
use crate::prolog::Interrupt;
use crate::syntax::Diagnostics;

/// Find by enumeration whether an operator is finite, proper, complete, redundant or minimal, and
/// which properties are private for it
#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// Do this many times the usual work, which reaches larger hypotheses
    #[arg(
        long,
        value_name = "N",
        default_value_t = 1,
        value_parser = clap::value_parser!(u32).range(1..=50),
    )]
    effort: u32,

    /// Stop at hypotheses of this many symbols, even if there is work to spare
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    size: Option<u32>,

    /// Take theories of up to this many clauses [default: 1 in the laboratory, otherwise 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=5))]
    clauses: Option<u8>,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let (
        Loaded {
            problem,
            settings,
            theory,
        },
        problem_words,
    ) = load(&args.options)?;
    let interrupt = Interrupt::default().within(settings.max_seconds);
    let catalogue = Catalogue::default();
    let subject = Subject::new(
        problem,
        &settings,
        &catalogue,
        theory,
        args.clauses.map(usize::from),
    )?;
    let usual = Bound::default();
    let bound = Bound {
        effort: args.effort,
        size: args.size.map_or(usual.size, |size| size.min(usual.size)),
        ..usual
    };
    let audit = Audit::of(subject, bound, &interrupt).map_err(out_of_time)?;

    let mut choices = args.options.choices();
    choices.extend(audit.subject.assignments.iter().cloned());
    let preset = choices.preset.map(|preset| format!("--preset {preset}"));
    let assignments = choices
        .assignments
        .iter()
        .map(|assignment| format!("--set {}", quoted(&assignment.to_string())));
    let opening = ["rhoscope".into()]
        .into_iter()
        .chain(problem_words)
        .chain(preset)
        .chain(assignments)
        .join(" ");
    args.format.print(&Report { audit, opening })?;
    Ok(Outcome::Success)
}
