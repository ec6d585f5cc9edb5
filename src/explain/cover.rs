//! A theory's answer on each example, each of which opens into its proof.

use super::context::{Context, Link, Report};
use super::phrases::{answer_tone, sign};
use super::topic::Asked;
use crate::coverage::Cover;
use crate::prolog::{Answer, Interrupted};
use crate::report::{Text, Tone, text};
use crate::search::NodeId;

pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Cover of {node}"));
    let theory = context.tree.theory(node);
    let cover = context.cover(theory)?;
    if !context.problem.has_examples() {
        report.paragraph("There are no examples to cover.");
        return Ok(report);
    }
    report.paragraph(summary(&cover)).table("lllw");
    report.first_link = cover
        .iter()
        .position(|(example, answer)| !example.is_right(answer))
        .unwrap_or_default();
    let mut faults = cover.faults.iter().peekable();
    for (example, answer) in cover.iter() {
        let tone = answer_tone(example, answer);
        let remark = match (faults.next_if(|&&(faulty, _)| faulty == example), answer) {
            (Some((_, fault)), _) => format!("  {}", fault.describe(context.printer)),
            (None, Answer::Maybe) => "  out of fuel".into(),
            (None, _) => String::new(),
        };
        report.row([
            tone.of(if example.is_right(answer) {
                "✓ right"
            } else {
                "✗ wrong"
            }),
            tone.of(answer.name()),
            sign(example).into(),
            context.example(example).and(Tone::Quiet.of(remark)),
        ]);
        report.link(Link::proof(theory, Asked::Example(example)));
    }
    Ok(report)
}

/// Such as `covers 3 of 3 positive and 2 of 3 negative examples`.
pub fn summary(cover: &Cover) -> Text {
    /// With more examples than this, a count says little without its proportion.
    const MANY: usize = 20;
    let share = |covered: u32, all: usize, wanted: usize| {
        let tone = if covered as usize == wanted {
            Tone::Good
        } else {
            Tone::Bad
        };
        let percentage =
            (all > MANY).then(|| format!(" ({:.1}%)", 100.0 * f64::from(covered) / all as f64));
        tone.of(format!(
            "{covered} of {all}{}",
            percentage.unwrap_or_default()
        ))
    };
    let positives = share(
        cover.positives_covered(),
        cover.positives.len(),
        cover.positives.len(),
    );
    let negatives = share(cover.negatives_covered(), cover.negatives.len(), 0);
    text![
        "covers ",
        positives,
        " positive and ",
        negatives,
        " negative examples"
    ]
}
