//! Why a search has no solution, found by experiment; and whether a solution is to be trusted.
//!
//! The diagnosis proposes small *repairs* to the problem and its settings, searches again under
//! each, and names those that work. What it could not try is said after them, and a guess last.
//!
//! | To learn about | Read |
//! | --- | --- |
//! | What a repair is, and which are proposed | `repair`, `limits`, `proposals` |
//! | Searching under many repairs at once | `subject`, `trial`, `experiments` |
//! | The theory with the fewest errors, and the examples to suspect | `attempts`, `look_alike` |
//! | Choosing among the repairs that work | `findings`, and `learner` if none is needed |
//! | What is reported | `cause`, `wording`, `signs`, and `doubts` for a solution |

mod attempts;
mod cause;
mod doubts;
mod experiments;
mod findings;
mod learner;
mod limits;
mod look_alike;
mod proposals;
mod repair;
mod signs;
mod subject;
#[cfg(test)]
mod tests;
mod trial;
mod wording;

use std::time::Duration;

pub use self::attempts::Best;
pub use self::cause::Cause;
use self::experiments::Experiments;
use self::subject::Subject;
use crate::explain::{Context, Link, Report, View};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::Tone;
use crate::search::NodeId;

pub static PAGE: View = View {
    name: "diagnosis",
    report: |context, _| report(context),
};

/// The work that a diagnosis may do, which takes about three seconds. Work is counted, and not
/// time, so that the answer is the same on every machine.
const BUDGET: u64 = 96_000_000;
/// Only work that escapes the count could take this long.
const MAX_TIME: Duration = Duration::from_secs(60);

/// What there is to say of a search beside its solution, or in the place of one.
#[derive(Default)]
pub struct Diagnosis {
    /// The likeliest first.
    pub causes: Vec<Cause>,
    /// `None` if there is a solution.
    pub best: Option<Best>,
    pub report: Report,
}

/// How much is worth finding out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// The best theory, and the doubts that take a few proofs.
    Glance,
    Full,
}

pub fn diagnose(context: &mut Context<'_>, effort: Effort) -> Result<Diagnosis, Interrupted> {
    let budget = context.interrupt.within(Some(MAX_TIME)).allowing(BUDGET);
    let diagnosis = match context.search.solutions().first() {
        Some(&solution) => {
            let causes = doubts::about(solution, context, effort, &budget);
            Diagnosis {
                report: cause::report(&causes, ["In doubt", "Also"]),
                causes,
                best: None,
            }
        }
        None => without_solution(context, effort, &budget)?,
    };
    context.interrupt.check().map(|()| diagnosis)
}

fn without_solution(
    context: &mut Context<'_>,
    effort: Effort,
    budget: &Interrupt,
) -> Result<Diagnosis, Interrupted> {
    let subject = Subject::new(context, effort);
    let mut experiments = Experiments::new(&subject, budget);
    let mut causes = Vec::new();
    if effort == Effort::Full {
        experiments.explore(proposals::all(&subject), &budget.allowing(BUDGET / 4 * 3));
        experiments.refine_best(budget);
        causes = findings::causes(&experiments, budget);
        signs::add(&mut causes, &experiments, budget);
    } else if experiments.attempts.best().is_none() {
        let unrepaired = vec![proposals::unrepaired()];
        experiments.explore(unrepaired, &budget.allowing(BUDGET / 30));
    }
    if experiments.attempts.best().is_none()
        && let Some(start) = context.tree.nodes().next()
    {
        let start = trial::theory_of(start, context.search);
        let proving = context.interrupt.allowing(BUDGET / 30);
        experiments.attempts.add(start, &proving);
    }
    let best = experiments.attempts.best().map(|it| Best::new(it, context));
    let mut report = cause::report(&causes, ["Most likely", "Also"]);
    let above = causes.first().map(|it| it.remedy.theory.as_slice());
    best.iter()
        .for_each(|best| best.describe(above, &mut report));
    if let Some(dead_end) = context.explainer.dead_end(context)? {
        report.heading("Where the search ended").append(dead_end);
    }
    Ok(Diagnosis {
        causes,
        best,
        report,
    })
}

fn report(context: &mut Context<'_>) -> Result<Report, Interrupted> {
    let diagnosis = diagnose(context, Effort::Full)?;
    let mut report = Report::new("Diagnosis");
    if let Some(&node) = context.search.solutions().first() {
        let doubt = match diagnosis.causes.is_empty() {
            true => ", and nothing about it is in doubt.",
            false => ".",
        };
        report
            .paragraph(format!("{node} is a solution{doubt}"))
            .link(Link::Node(node))
            .gap();
    }
    let mut links = diagnosis.causes.iter().filter_map(|it| it.link.as_ref());
    report.append(diagnosis.report);
    if links.any(|it| matches!(it, Link::Try(_))) {
        let hint = "Open a repair to try it. Your files stay as they are.";
        report.gap().paragraph(Tone::Quiet.of(hint));
    }
    Ok(report)
}

/// Whether a few proofs cast doubt on a solution.
pub fn is_in_doubt(solution: NodeId, context: &Context<'_>) -> bool {
    let budget = context.interrupt.allowing(BUDGET);
    !doubts::about(solution, context, Effort::Glance, &budget).is_empty()
}
