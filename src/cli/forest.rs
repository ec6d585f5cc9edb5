//! `rhoscope forest`: how the refinement forest grows with depth.

use std::fmt;

use serde::Serialize;

use super::Outcome;
use super::options::{PROBLEM, ProblemOptions, THEORY};
use super::output::{self, Format};
use crate::search::{self, Level};
use crate::syntax::Diagnostics;

/// Count the theories down to each depth, with none discarded as incomplete
#[derive(Debug, clap::Args)]
#[command(mut_arg(PROBLEM, |problem| problem.required_unless_present(THEORY)))]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// How many steps to go below the start theories
    #[arg(long, value_name = "N", default_value_t = 3)]
    depth: u16,

    /// Take the start theories of this many clauses
    #[arg(long, value_name = "N", default_value_t = 2)]
    clauses: u16,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let mut task = args.options.load()?;
    // This makes the setup refuse start theories that would not fit in memory.
    task.settings.max_clauses = args.clauses;
    let (levels, limit) =
        search::forest(task.into_driver()?, args.clauses.into(), args.depth.into());

    args.format.print(&Report {
        levels,
        limit: limit.map(|limit| limit.to_string()),
    })?;
    Ok(if limit.is_none() {
        Outcome::Success
    } else {
        Outcome::No
    })
}

#[derive(Serialize)]
struct Report {
    levels: Vec<Level>,
    /// The setting that kept the deeper levels from being counted.
    limit: Option<String>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |level: &Level| {
            [level.depth.into(), level.nodes, level.unique].map(|count| count.to_string())
        };
        let table = output::table(
            "rrr",
            ["depth", "nodes", "unique"],
            self.levels.iter().map(row),
        );
        write!(f, "{table}")?;
        self.limit
            .iter()
            .try_for_each(|limit| writeln!(f, "\nThe next depth can't be counted within {limit}."))
    }
}
