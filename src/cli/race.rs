//! `rhoscope race`: one problem under several sets of settings.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::options::{PROBLEM, ProblemOptions, assignment};
use super::output::{self, Format};
use super::{Outcome, progress};
use crate::explain::Learners;
use crate::explain::race::{self, Figures};
use crate::explorer::{Basis, Opening, Rival};
use crate::learners::Catalogue;
use crate::problem::Problem;
use crate::prolog::Interrupt;
use crate::search::race::Repeats;
use crate::search::{Counts, Setup, Stop};
use crate::settings::{Assignment, Preset};
use crate::syntax::{Diagnostic, Diagnostics};

/// Run several searches on one problem, and set their counts side by side
#[derive(Debug, clap::Args)]
pub struct Args {
    /// The files of a problem, a saved exploration, or the name of a bundled problem
    #[arg(id = PROBLEM, value_name = "PROBLEM", required = true)]
    problem: Vec<PathBuf>,

    /// The theory that all start from: Prolog clauses, or @FILE
    #[arg(long, value_name = "CLAUSES")]
    theory: Option<String>,

    /// One search: a preset, and any settings of its own, as in 'badea steps=equalities'; give two
    /// or more
    #[arg(
        long = "preset",
        value_name = "NAME",
        required = true,
        value_parser = |text: &str| Rival::parse(text, &Catalogue::default()),
    )]
    rivals: Vec<Rival>,

    /// One setting for all the searches; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = assignment)]
    assignments: Vec<Assignment>,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    if args.rivals.len() < 2 {
        let error = Diagnostic::error("usage", "a race needs two or more searches");
        return Err(error
            .with_help("give --preset for each, as in --preset textbook --preset badea")
            .into());
    }
    let problem = args.problem.clone();
    let theory = args.theory.clone();
    let assignments = args.assignments.clone();
    let opening = ProblemOptions {
        problem,
        theory,
        preset: None,
        assignments,
    }
    .open()?;
    output::warn(&opening.warnings());
    let Opening { basis, problem, .. } = opening;
    // All are set up before any runs, so that a refusal does not come after a long wait.
    let setups: Vec<_> = args
        .rivals
        .iter()
        .map(|rival| setup(rival, &basis, &problem))
        .try_collect()?;

    let figures = args
        .rivals
        .iter()
        .zip(setups)
        .map(|(rival, setup)| search(rival, &setup))
        .collect_vec();
    let is_solved = figures
        .iter()
        .any(|figures| matches!(figures.stop, Some(Stop::Solved(_))));
    let preset = basis.preset(&problem);
    args.format.print(&Report {
        rivals: &args.rivals,
        preset,
        figures,
    })?;
    Ok(if is_solved {
        Outcome::Success
    } else {
        Outcome::No
    })
}

fn setup(rival: &Rival, shared: &Basis, problem: &Arc<Problem>) -> Result<Arc<Setup>, Diagnostics> {
    let basis = Basis {
        choices: rival.over(&shared.choices),
        ..shared.clone()
    };
    let blame = |error: Diagnostic| Diagnostic {
        message: format!("{rival}: {}", error.message),
        ..error
    };
    basis
        .setup_on(Arc::clone(problem))
        .map_err(|errors| Diagnostics(errors.0.into_iter().map(blame).collect()))
}

/// The searches do not affect each other, so each runs alone, with all the time and the memory.
fn search(rival: &Rival, setup: &Arc<Setup>) -> Figures {
    let mut driver = Catalogue::default().driver(setup);
    let stop = progress::run(&mut driver, &Interrupt::default());
    let search = driver.search();
    let mut repeats = Repeats::default();
    repeats.catch_up(&search, u32::MAX);
    Figures::new(rival.to_string(), &search, Some(stop), &repeats)
}

struct Report<'a> {
    rivals: &'a [Rival],
    /// For a rival that names none.
    preset: Preset,
    figures: Vec<Figures>,
}

#[derive(Serialize)]
struct Run<'a> {
    preset: Preset,
    /// Its own, beyond those that all share.
    settings: &'a [Assignment],
    status: Option<&'static str>,
    /// The setting that stopped it.
    limit: Option<String>,
    theory: &'a [String],
    depth: u32,
    counts: RunCounts,
}

#[derive(Serialize)]
struct RunCounts {
    #[serde(flatten)]
    usual: Counts,
    repeated: u64,
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let runs = self
            .rivals
            .iter()
            .zip(&self.figures)
            .map(|(Rival(choices), figures)| Run {
                preset: choices.preset.unwrap_or(self.preset),
                settings: &choices.assignments,
                status: figures.stop.map(Stop::status),
                limit: if let Some(Stop::Limit(limit)) = figures.stop {
                    Some(limit.to_string())
                } else {
                    None
                },
                theory: &figures.theory,
                depth: figures.depth,
                counts: RunCounts {
                    usual: figures.counts,
                    repeated: figures.repeated,
                },
            });
        serializer.collect_map([("runs", runs.collect_vec())])
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{}\n{}",
            race::table(&self.figures),
            race::outcome(&self.figures)
        )?;
        for figures in self
            .figures
            .iter()
            .filter(|figures| !figures.theory.is_empty())
        {
            writeln!(f, "\n% {}\n{}", figures.name, figures.theory.join("\n"))?;
        }
        Ok(())
    }
}
