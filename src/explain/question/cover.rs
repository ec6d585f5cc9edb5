//! The question "Which examples does this theory cover?"

use itertools::Itertools;

use super::marking::{MOST_LISTED, Marking, numbers};
use crate::explain::context::{Context, Link, Report};
use crate::explain::phrases::{answer_tone, sign};
use crate::explain::proof;
use crate::explain::topic::Asked;
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Tone, text};
use crate::search::NodeId;

/// Returns the examples that it lists.
pub fn pose(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Option<Vec<ExampleId>> {
    let (positives, negatives) =
        ExampleId::all(context.problem).partition::<Vec<_>, _>(|example| example.is_positive());
    let examples = [positives, negatives]
        .into_iter()
        .flat_map(|kind| kind.into_iter().take(MOST_LISTED))
        .collect_vec();
    report.paragraph(text![
        Tone::Heading.of(format!("Which examples does {node} cover?  ")),
        context.shown(node).whole()
    ]);
    report.table("rlw");
    for (&example, number) in examples.iter().zip(1..) {
        report.row([
            Tone::Heading.of(number),
            sign(example).into(),
            context.example(example),
        ]);
    }
    (!examples.is_empty()).then_some(examples)
}

pub fn mark(
    context: &mut Context<'_>,
    node: NodeId,
    examples: &[ExampleId],
    answer: &str,
) -> Result<Option<Marking>, Interrupted> {
    let is_listed = |number: &u32| (1..=examples.len()).contains(&(*number as usize));
    let Some(guesses) = numbers(answer).filter(|guesses| guesses.iter().all(is_listed)) else {
        return Ok(None);
    };
    let theory = context.tree.theory(node);
    let mut covered = Vec::new();
    let mut table = Report::default();
    table.table("rllw");
    for (&example, number) in examples.iter().zip(1..) {
        let proof = proof::record(context, theory, Asked::Example(example))?;
        let is_covered = example.is_covered_by(proof.answer);
        covered.extend(is_covered.then_some(number));
        if is_covered != guesses.contains(&number) {
            let state = answer_tone(example, proof.answer).of(if is_covered {
                "covered"
            } else {
                "not covered"
            });
            let reason = text![
                context.example(example),
                "  ",
                proof::conclusion(context.printer, &proof)
            ];
            table.row([
                Tone::Heading.of(number),
                state,
                sign(example).into(),
                reason,
            ]);
            table.link(Link::proof(theory, Asked::Example(example)));
        }
    }
    let mut report = Report::default();
    let list = if covered.is_empty() {
        "none of them".into()
    } else {
        covered.iter().join(", ")
    };
    report
        .paragraph(format!(
            "{node} covers {list}. Only a yes covers a positive; a maybe covers a negative too."
        ))
        .append(table);
    Ok(Some(Marking {
        is_right: guesses.into_iter().sorted().dedup().eq(covered),
        report,
        node,
    }))
}
