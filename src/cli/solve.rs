//! `rhoscope solve`: the search, run to its end.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::options::{PROBLEM, ProblemOptions, required};
use super::output::{self, Format};
use super::{Outcome, progress};
use crate::diagnosis::{self, Best, Cause, Diagnosis, Effort};
use crate::explain::{self, Context};
use crate::learners::Catalogue;
use crate::prolog::Interrupt;
use crate::search::{Counts, Score, Search, Stop};
use crate::syntax::Diagnostics;

/// Search until a solution is found, or a limit is reached
#[derive(Debug, clap::Args)]
#[command(mut_arg(PROBLEM, required))]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// List the refined theories, in order
    #[arg(long)]
    trace: bool,

    /// With --json, try repairs also after a limit, and look harder for doubts about a solution
    #[arg(long)]
    causes: bool,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let mut driver = args.options.load()?.into_driver()?;
    let shared = Arc::clone(driver.shared());
    let stop = progress::run(&mut driver, &Interrupt::default());

    drop(driver);
    let search = shared.read();
    // A diagnosis can take longer than the search. A script pays for it only if it asks, or if the
    // search has run out of theories.
    let effort = match args.causes || stop == Stop::Exhausted || !args.format.is_json() {
        true => Effort::Full,
        false => Effort::Glance,
    };
    let catalogue = Catalogue::default();
    let interrupt = Interrupt::default();
    let mut context = Context::new(&search, &catalogue, &interrupt);
    let Diagnosis {
        causes,
        best,
        report: diagnosis,
    } = diagnosis::diagnose(&mut context, effort).unwrap_or_default();
    args.format.print(&Report {
        causes,
        best,
        diagnosis,
        ..Report::new(&search, stop, args.trace)
    })?;
    Ok(if matches!(stop, Stop::Solved(_)) {
        Outcome::Success
    } else {
        Outcome::No
    })
}

#[derive(Serialize)]
struct Report {
    status: &'static str,
    /// Empty if there is no solution.
    theory: Vec<String>,
    /// The steps from a start theory to the solution.
    depth: Option<u32>,
    /// The setting that stopped the search.
    limit: Option<String>,
    counts: Counts,
    trace: Vec<Refined>,
    /// Why there is no solution, or why it is in doubt. The likeliest comes first.
    causes: Vec<Cause>,
    /// Where there is no solution, the theory with the fewest errors.
    best: Option<Best>,
    #[serde(skip)]
    diagnosis: explain::Report,
    /// The theory with its equalities solved, if it has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    solved: Option<Vec<String>>,
}

#[derive(Serialize)]
#[serde(transparent)]
struct Refined {
    theory: Vec<String>,
    #[serde(skip)]
    depth: u32,
    #[serde(skip)]
    score: Option<Score>,
}

impl Report {
    fn new(search: &Search, stop: Stop, with_trace: bool) -> Self {
        let tree = search.tree();
        let text = |node| search.setup().text(tree.theory(node));
        let refined = |node| Refined {
            theory: text(node),
            depth: tree.depth(node),
            score: tree.judgement(node).score(),
        };
        let (solution, limit) = match stop {
            Stop::Solved(node) => (Some(node), None),
            Stop::Limit(limit) => (None, Some(limit.to_string())),
            Stop::Exhausted | Stop::Paused => (None, None),
        };
        Self {
            status: stop.status(),
            theory: solution.map(text).unwrap_or_default(),
            depth: solution.map(|node| tree.depth(node)),
            limit,
            counts: search.counts(),
            trace: if with_trace {
                search.trace().map(refined).collect()
            } else {
                Vec::new()
            },
            solved: solution.and_then(|node| search.setup().solved_text(tree.theory(node))),
            causes: Vec::new(),
            best: None,
            diagnosis: explain::Report::default(),
        }
    }

    fn trace_table(&self) -> impl fmt::Display {
        let row = |(order, refined): (u64, &Refined)| {
            let score = refined
                .score
                .map(|score| score.to_string())
                .unwrap_or_default();
            [
                order.to_string(),
                refined.depth.to_string(),
                score,
                output::on_one_line(&refined.theory),
            ]
        };
        output::table(
            "rrro",
            ["#", "depth", "score", "refined"],
            (1..).zip(&self.trace).map(row),
        )
    }
}

/// Without a trace the output is valid Prolog, so it can be saved and given to `--theory`.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.trace.is_empty() {
            writeln!(f, "{}", self.trace_table())?;
        }
        let ending = match (self.depth, &self.limit) {
            (Some(depth), _) => format!("Solved at depth {depth}"),
            (None, Some(limit)) => format!("No solution within {limit}"),
            (None, None) => "No solution, and nothing left to refine".into(),
        };
        writeln!(f, "% {ending}: {}", progress::describe(self.counts))?;
        self.theory
            .iter()
            .try_for_each(|clause| writeln!(f, "{clause}"))?;
        for line in format!("{:98}", self.diagnosis).lines() {
            writeln!(f, "{}", format!("% {line}").trim_end())?;
        }
        self.solved.iter().try_for_each(|solved| {
            writeln!(
                f,
                "% With its equalities solved:\n%   {}",
                solved.join("\n%   ")
            )
        })
    }
}
