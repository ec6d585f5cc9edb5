//! `rhoscope check`: the mistakes in a problem's files.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::Outcome;
use super::options::{PROBLEM, ProblemOptions, THEORY, required};
use super::output::Format;
use crate::report::counted;
use crate::syntax::{Diagnostic, Diagnostics, Place, Severity};

/// Name the mistakes in a problem's files, each with its likely fix
#[derive(Debug, clap::Args)]
#[command(
    mut_arg(PROBLEM, required),
    mut_arg(THEORY, |theory| theory.help("A theory to check too: clauses, or @FILE")),
)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let findings = match args.options.open() {
        Ok(opening) => {
            let problem = &opening.problem;
            let in_theory = opening.basis.start.iter().flat_map(|start| {
                start
                    .theory(problem)
                    .map_or_else(|errors| errors.0, |_| start.warnings(problem))
            });
            problem.warnings.iter().cloned().chain(in_theory).collect()
        }
        // An error with a place is a mistake in the problem, and is reported as a finding. One
        // without is a mistake in the command line.
        Err(errors) if errors.0.iter().all(|error| error.place.is_some()) => errors.0,
        Err(errors) => return Err(errors),
    };
    let report = Report::new(findings);
    args.format.print(&report)?;
    Ok(if report.diagnostics.is_empty() {
        Outcome::Success
    } else {
        Outcome::No
    })
}

#[derive(Serialize)]
struct Report {
    diagnostics: Vec<Finding>,
}

#[derive(Serialize)]
struct Finding {
    severity: Severity,
    code: &'static str,
    file: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    help: Option<String>,
    #[serde(skip)]
    diagnostic: Diagnostic,
}

impl Report {
    /// Sorts the findings in the order of the text, which also lets each position be counted on
    /// from the one before.
    fn new(mut diagnostics: Vec<Diagnostic>) -> Self {
        diagnostics.sort_by_cached_key(|it| {
            it.place
                .as_ref()
                .map(|place| (place.source.name.clone(), place.span.start))
        });
        let mut cursor = Cursor::default();
        let finding = |diagnostic: Diagnostic| {
            let Diagnostic {
                severity,
                code,
                message,
                help,
                place,
                ..
            } = diagnostic.clone();
            let file = place.as_ref().map(|place| place.source.name.clone());
            let (line, column) = place.map(|place| cursor.advance_to(place)).unzip();
            Finding {
                severity,
                code,
                file,
                line,
                column,
                message,
                help,
                diagnostic,
            }
        };
        Self {
            diagnostics: diagnostics.into_iter().map(finding).collect(),
        }
    }
}

/// The latest place, with its line and column. A large file that is not Prolog has a mistake on
/// every line, and counting each from the top would take quadratic time.
#[derive(Default)]
struct Cursor(Option<(Place, (usize, usize))>);

impl Cursor {
    fn advance_to(&mut self, place: Place) -> (usize, usize) {
        let position = match self
            .0
            .take()
            .filter(|(last, _)| Arc::ptr_eq(&last.source, &place.source))
        {
            None => place.line_and_column(),
            Some((last, position)) => {
                let passed =
                    place.source.text[last.span.range().start..place.span.range().start].chars();
                passed.fold(position, |(line, column), c| {
                    if c == '\n' {
                        (line + 1, 1)
                    } else {
                        (line, column + 1)
                    }
                })
            }
        };
        self.0 = Some((place, position));
        position
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 100;
        self.diagnostics
            .iter()
            .take(MOST_SHOWN)
            .try_for_each(|finding| writeln!(f, "{}\n", finding.diagnostic))?;
        match self.diagnostics.len() {
            0 => writeln!(f, "No mistakes found."),
            all @ ..=MOST_SHOWN => writeln!(f, "{}.", counted(all, "finding")),
            all => writeln!(
                f,
                "{all} findings. These are the first {MOST_SHOWN}, and --json lists them all."
            ),
        }
    }
}
