//! `rhoscope cover`: a theory's answer on each example.

use std::fmt;

use serde::Serialize;

use super::options::{PROBLEM, ProblemOptions, THEORY, required};
use super::output::{self, Format};
use super::{Outcome, out_of_time};
use crate::coverage::Cover;
use crate::problem::{ExampleId, Problem};
use crate::prolog::{Answer, Interrupt};
use crate::report::counted;
use crate::search::ClauseCache;
use crate::syntax::Diagnostics;

/// Show a theory's answer on each example: yes, no or maybe
#[derive(Debug, clap::Args)]
#[command(mut_arg(PROBLEM, required))]
#[command(
    mut_arg(THEORY, |theory| required(theory).help("The theory to ask: Prolog clauses, or @FILE")),
)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let setup = args.options.load()?.into_setup()?;
    let theory = setup.intern(setup.start.as_deref().unwrap_or_default());
    let interrupt = Interrupt::default().within(setup.settings.max_seconds);
    let cover = ClauseCache::new(&setup)
        .cover(&theory, &interrupt)
        .map_err(out_of_time)?;

    output::warn_of_faults(
        cover.faults.iter().map(|(_, fault)| fault.clone()),
        setup.problem.printer(),
    );
    args.format.print(&Report {
        cover,
        problem: &setup.problem,
    })?;
    Ok(Outcome::Success)
}

#[derive(Serialize)]
#[serde(transparent)]
struct Report<'a> {
    cover: Cover,
    #[serde(skip)]
    problem: &'a Problem,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cover, problem } = self;
        let row = |(example, answer): (ExampleId, Answer)| {
            let kind = if example.is_positive() {
                "positive"
            } else {
                "negative"
            };
            let goal = example.text(problem);
            let mark = if example.is_right(answer) {
                ""
            } else {
                "wrong"
            };
            [kind.into(), goal, answer.name().into(), mark.into()]
        };
        let table = output::table(
            "oooo",
            ["kind", "example", "answer", ""],
            cover.iter().map(row),
        );
        writeln!(f, "{table}")?;
        writeln!(
            f,
            "Covers {} of {} and {} of {}.",
            cover.positives_covered(),
            counted(cover.positives.len(), "positive"),
            cover.negatives_covered(),
            counted(cover.negatives.len(), "negative"),
        )
    }
}
