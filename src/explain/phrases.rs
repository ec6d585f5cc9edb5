//! Words that several explanations share.

use itertools::Itertools;

use super::context::{Link, Report};
use crate::problem::ExampleId;
use crate::prolog::Answer;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Verdict};
use crate::settings::Assignment;

/// A verdict in at most 13 columns.
pub fn verdict_phrase(verdict: Verdict) -> Text {
    match verdict {
        Verdict::Open => "open".into(),
        Verdict::Solution => Tone::Good.of("solution"),
        Verdict::Incomplete | Verdict::Inconsistent => Tone::Bad.of(verdict),
        Verdict::RepeatedLiteral => Tone::Quiet.of("repeated"),
        _ => Tone::Quiet.of(verdict.to_string().replace('_', " ")),
    }
}

pub fn sign(example: ExampleId) -> &'static str {
    if example.is_positive() { "+" } else { "-" }
}

/// The tone says whether it is the answer that the example calls for.
pub fn answer_tone(example: ExampleId, answer: Answer) -> Tone {
    match answer {
        Answer::Maybe => Tone::Unsure,
        _ if example.is_right(answer) => Tone::Good,
        _ => Tone::Bad,
    }
}

pub fn assignments_text(assignments: &[Assignment]) -> Text {
    Tone::Code.of(assignments.iter().format(" "))
}

/// A line that names a setting and its effect, and leads to the search with it.
pub fn suggest(report: &mut Report, assignment: Assignment, effect: &str) {
    report
        .paragraph(text![Tone::Code.of(&assignment), " ", effect])
        .link(Link::Set(vec![assignment]));
}

/// Such as `#14 is incomplete`.
pub fn headline(node: NodeId, tone: Tone, state: &str) -> Text {
    text![Tone::Heading.of(node), " is ", tone.of(state)]
}

/// Says how many of `count` lines were left out, if any.
pub fn and_more(count: usize, shown: usize, report: &mut Report) {
    if count > shown {
        report.paragraph(Tone::Quiet.of(format!("and {} more", count - shown)));
    }
}
