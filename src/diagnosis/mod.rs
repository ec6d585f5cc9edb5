//! What most likely stopped a search that found no solution.
//!
//! It is worked out afterwards, from a bounded sample of the tree, so the search itself pays
//! nothing.

mod checks;
mod remedy;
mod sample;

use std::time::Duration;

use itertools::Itertools;
use serde::{Serialize, Serializer};
use strum::IntoStaticStr;

use self::sample::Sample;
use crate::explain::{Context, Link, Report, View};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::settings::Assignment;

pub static PAGE: View = View {
    name: "no solution",
    report: |context, _| report(context),
};

/// After this long, the diagnosis gives the causes that it has found so far.
const MAX_TIME: Duration = Duration::from_secs(2);

/// The kinds of cause, the likeliest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
enum Kind {
    ByHand,
    Mistake,
    Fault,
    Filter,
    Literal,
    Unfinished,
    Example,
    Limit,
    Fuel,
    /// The learner's heuristic, by the setting that switches it on.
    Heuristic(&'static str),
    Negative,
}

impl Serialize for Kind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(if let Self::Heuristic(setting) = self {
            setting
        } else {
            self.into()
        })
    }
}

/// One possible reason why there is no solution.
#[derive(Clone, Debug, Serialize)]
pub struct Cause {
    #[serde(rename = "cause")]
    kind: Kind,
    #[serde(serialize_with = "plain")]
    message: Text,
    #[serde(skip)]
    evidence: Option<Link>,
    /// An assignment that would remove the cause.
    advice: Option<Assignment>,
    /// A search with the advice has been run, and found a solution.
    solves: bool,
    /// Most searches show this sign, so it is reported only if its advice finds a solution.
    #[serde(skip)]
    is_weak: bool,
}

fn plain<S: Serializer>(text: &Text, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(text.as_str())
}

impl Cause {
    fn new(kind: Kind, message: impl Into<Text>) -> Self {
        Self {
            kind,
            message: message.into(),
            evidence: None,
            advice: None,
            solves: false,
            is_weak: false,
        }
    }

    fn shown_by(self, evidence: Link) -> Self {
        Self {
            evidence: Some(evidence),
            ..self
        }
    }

    fn advising(self, advice: impl Into<Option<Assignment>>) -> Self {
        Self {
            advice: advice.into(),
            ..self
        }
    }
}

/// The causes, and a report of them.
pub fn diagnose(context: &mut Context<'_>) -> Result<(Vec<Cause>, Report), Interrupted> {
    if let Some(report) = context.explainer.dead_end(context)? {
        return Ok((Vec::new(), report));
    }
    let causes = causes(context)?;
    let report = describe(&causes);
    Ok((causes, report))
}

/// Runs the checks and tries their advice. The likeliest cause comes first.
fn causes(context: &Context<'_>) -> Result<Vec<Cause>, Interrupted> {
    let time = context
        .settings
        .max_seconds
        .map_or(MAX_TIME, |seconds| MAX_TIME.min(seconds / 2));
    let deadline = context.interrupt.within(Some(time));
    let mut bounded = Context::new(context.search, context.learners, &deadline);
    let sample = Sample::of(context);
    // A check that runs out of time is left out.
    let results = checks::CHECKS
        .iter()
        .filter_map(|check| check(&mut bounded, &sample).ok());
    let mut causes = results
        .flatten()
        .sorted_by_key(|cause| cause.kind)
        .collect_vec();
    remedy::try_each(&bounded, &mut causes);
    context.interrupt.check()?;
    causes.retain(|cause| cause.solves || !cause.is_weak);
    // Pruning by hand and mistakes in the problem stay first, then comes advice that worked.
    causes.sort_by_key(|cause| (cause.kind > Kind::Mistake, !cause.solves));
    Ok(causes)
}

/// A paragraph for each cause, with its advice.
fn describe(causes: &[Cause]) -> Report {
    let mut report = Report::default();
    for (rank, cause) in causes.iter().enumerate() {
        match rank {
            0 => _ = report.heading("Most likely"),
            1 => _ = report.heading("Also"),
            _ => {}
        }
        report
            .table("lw")
            .row(["-".into(), cause.message.clone()])
            .link(cause.evidence.clone());
        if let Some(advice) = &cause.advice {
            let line = match cause.solves {
                true => text![Tone::Code.of(advice), Tone::Good.of(" finds a solution.")],
                false => text!["Try ", Tone::Code.of(advice), "."],
            };
            report
                .row([" ".into(), line])
                .link(Link::Set(vec![advice.clone()]));
        }
    }
    report
}

pub fn report(context: &mut Context<'_>) -> Result<Report, Interrupted> {
    let mut report = Report::new("What stands in the way");
    match context.search.solutions().first() {
        Some(&node) => report
            .paragraph(format!("Nothing: {node} is a solution."))
            .link(Link::Node(node)),
        None => report.append(diagnose(context)?.1),
    };
    if report.is_empty() {
        report.paragraph("The tree holds no sign of a cause.");
    }
    Ok(report)
}
