//! `rhoscope why`: why the search did not return the theory that the user expected.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;

use super::options::{PROBLEM, ProblemOptions, THEORY, required};
use super::output::{self, Format};
use super::{Outcome, out_of_time, progress};
use crate::explain::why_not::{Finding, WhyNot};
use crate::explain::{self, Cause};
use crate::explorer::{Exploration, Opening};
use crate::learners::Catalogue;
use crate::prolog::Interrupt;
use crate::search::{Limit, Stop};
use crate::settings::Assignment;
use crate::syntax::Diagnostics;

/// How long the search runs before the question is asked. The answer depends only on whether the
/// search has ended, and not on how far it got.
const SEARCH_TIME: Duration = Duration::from_secs(2);

/// Say why the search did not return a theory
#[derive(Debug, clap::Args)]
#[command(
    mut_arg(PROBLEM, required),
    mut_arg(THEORY, |theory| {
        required(theory).help("The theory that you expected: Prolog clauses, or @FILE")
    }),
)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    #[command(flatten)]
    format: Format,
}

pub fn run(Args { options, format }: &Args) -> Result<Outcome, Diagnostics> {
    let mut opening = Opening::find(&options.problem)?;
    opening.amend(options.choices(), None);
    let problem = Arc::clone(&opening.problem);
    let mut has_tree = opening.saved_at().is_some();
    output::warn(&opening.warnings());
    let mut target = Vec::new();
    if let Some(source) = options.theory_source()? {
        target = problem.theory_in(&source)?;
        output::warn(&problem.unmatched_heads(&source));
    }

    let interrupt = Interrupt::default();
    let (mut exploration, _) = opening.explore(&interrupt)?;
    if let Some(mismatch) = &exploration.mismatch {
        output::warn(&[mismatch
            .warning()
            .with_help("the answer is about today's search of the problem")]);
    }
    // Why-not asks a learner how it would go on, and a record has none.
    if exploration.is_record() {
        let setup = exploration.basis.setup_on(Arc::clone(&problem))?;
        exploration = Exploration::new(exploration.basis, &setup);
        has_tree = false;
    }
    let mut driver = exploration.driver;
    driver.start(&interrupt).map_err(out_of_time)?;
    if has_tree {
        output::warn_of_search_faults(&driver.search());
    } else {
        let stop = progress::run(&mut driver, &interrupt.within(Some(SEARCH_TIME)));
        if stop == Stop::Limit(Limit::SECONDS) {
            output::tell(
                "The search was stopped by the clock; `rhoscope solve` runs it further.\n",
            );
        }
    }

    let (
        WhyNot {
            finding,
            cause,
            path,
            node,
            advice,
            report,
        },
        _,
    ) = WhyNot::ask(&mut driver, &target, &Catalogue::default(), &interrupt)
        .map_err(out_of_time)?;
    let path = path
        .iter()
        .map(|theory| driver.search().setup().text(theory))
        .collect();
    let explanation = format!("{report:10000}");
    format.print(&Report {
        verdict: finding,
        cause: cause.map(Cause::name),
        node: node.map(|it| it.0),
        path,
        advice,
        explanation,
        report,
    })?;
    Ok(Outcome::Success)
}

#[derive(Serialize)]
struct Report {
    verdict: Finding,
    cause: Option<&'static str>,
    /// The number of the node that has the theory.
    node: Option<u32>,
    path: Vec<Vec<String>>,
    advice: Vec<Assignment>,
    explanation: String,
    #[serde(skip)]
    report: explain::Report,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(f)
    }
}
