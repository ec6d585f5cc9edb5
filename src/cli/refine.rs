//! `rhoscope refine`: one theory's children, and what becomes of each.

use std::fmt;
use std::sync::Arc;

use serde::Serialize;

use super::options::{ProblemOptions, THEORY, required};
use super::output::{self, Format};
use super::{Outcome, out_of_time};
use crate::explain::{Context, Naming};
use crate::learners::Catalogue;
use crate::problem::{ExampleId, Problem};
use crate::prolog::Interrupt;
use crate::report::counted;
use crate::search::{Judgement, NodeId, Remainder, Score, Search, Verdict};
use crate::settings::LiftKind;
use crate::syntax::Diagnostics;

/// The given theory is the only start theory, and so the first node.
const PARENT: NodeId = NodeId(1);

/// Minimal subsets come on demand. This is enough to find all of them, unless there are thousands
/// to try.
const ROUNDS_OF_SUBSETS: usize = 6;

/// List a theory's children, the dropped ones too, each with its verdict
#[derive(Debug, clap::Args)]
#[command(
    mut_arg(THEORY, |theory| {
        required(theory).help("The theory to refine: Prolog clauses, or @FILE")
    }),
)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let mut driver = args.options.load()?.into_driver()?;
    let setup = Arc::clone(driver.setup());
    let interrupt = Interrupt::default().within(setup.settings.max_seconds);

    let rounds = if setup.settings.lift.kind == LiftKind::Split {
        ROUNDS_OF_SUBSETS
    } else {
        1
    };
    driver.start(&interrupt).map_err(out_of_time)?;
    (0..rounds)
        .try_for_each(|_| driver.expand(PARENT, &interrupt))
        .map_err(out_of_time)?;

    let search = driver.search();
    output::warn_of_search_faults(&search);
    let catalogue = Catalogue::default();
    let context = &mut Context::new(&search, &catalogue, &interrupt);
    let chosen = context
        .explainer
        .chosen_clause(context, PARENT)
        .map_err(out_of_time)?
        .map(|chosen| chosen.summary);
    args.format.print(&Report::new(&search, chosen))?;
    Ok(Outcome::Success)
}

#[derive(Serialize)]
struct Report {
    theory: Vec<String>,
    children: Vec<Child>,
    /// The theory has more children than these.
    has_more: bool,
    /// Why only one clause was refined.
    #[serde(skip)]
    chosen: Option<String>,
}

#[derive(Serialize)]
struct Child {
    theory: Vec<String>,
    /// The parent's clause that the step took, counting from 1.
    clause: u32,
    step: String,
    verdict: Verdict,
    score: Option<Score>,
    /// What that clause became, with the names that its variables have in the parent.
    #[serde(skip)]
    result: Vec<String>,
    #[serde(skip)]
    evidence: String,
}

impl Report {
    fn new(search: &Search, chosen: Option<String>) -> Self {
        let tree = search.tree();
        let setup = search.setup();
        let mut naming = Naming::default();
        let expansion = tree.expansions(PARENT).last();
        Self {
            theory: setup.text(tree.theory(PARENT)),
            children: tree
                .children(PARENT)
                .map(|node| Child::new(search, &mut naming, node))
                .collect(),
            has_more: expansion.is_some_and(|batch| batch.remainder != Remainder::None),
            chosen,
        }
    }

    fn table(&self) -> impl fmt::Display {
        let row = |(number, child): (u32, &Child)| {
            [
                number.to_string(),
                child.step.clone(),
                output::on_one_line(&child.result),
                child.verdict.to_string(),
                child
                    .score
                    .map(|score| score.to_string())
                    .unwrap_or_default(),
                child.evidence.clone(),
            ]
        };
        let headings = ["#", "step", "gives", "verdict", "score", ""];
        output::table("roooro", headings, (1..).zip(&self.children).map(row))
    }
}

impl Child {
    fn new(search: &Search, naming: &mut Naming, node: NodeId) -> Self {
        let tree = search.tree();
        let setup = search.setup();
        let judgement = tree.judgement(node);
        let shown = naming.shown(search, node);
        Self {
            theory: setup.text(tree.theory(node)),
            clause: tree.step(node).position + 1,
            step: shown.step.clone(),
            verdict: judgement.verdict(),
            score: judgement.score(),
            result: shown
                .new
                .clone()
                .map(|position| shown.clause(position).to_string())
                .collect(),
            evidence: evidence(judgement, &setup.problem),
        }
    }
}

fn evidence(judgement: Judgement, problem: &Problem) -> String {
    match judgement {
        Judgement::Open(rating) if rating.negatives > 0 => {
            format!("covers {}", counted(rating.negatives as usize, "negative"))
        }
        Judgement::Incomplete { example } => {
            format!("misses {}", ExampleId::Positive(example).text(problem))
        }
        Judgement::Inconsistent { example } => {
            format!("covers {}", ExampleId::Negative(example).text(problem))
        }
        Judgement::Duplicate { twin } => format!("same as child {}", twin.0 - PARENT.0),
        _ => judgement
            .failed_test()
            .map(|test| format!("fails {test}"))
            .unwrap_or_default(),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let clauses = (1..)
            .zip(&self.theory)
            .map(|(number, clause): (u32, _)| [number.to_string(), clause.clone()]);
        writeln!(f, "{}", output::table("ro", ["", "theory"], clauses))?;
        if let Some(chosen) = &self.chosen {
            writeln!(f, "{chosen}\n")?;
        }
        if !self.children.is_empty() {
            writeln!(f, "{}", self.table())?;
        }
        let kept = self
            .children
            .iter()
            .filter(|child| child.verdict.is_kept())
            .count();
        let more = if self.has_more {
            " There are more children than these."
        } else {
            ""
        };
        writeln!(f, "Kept {kept} of {}.{more}", self.children.len())
    }
}
