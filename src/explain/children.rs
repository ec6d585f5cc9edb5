//! A node's children against all the examples, as a matrix that sorts by any score.

use itertools::Itertools;

use super::context::{Context, Link, Report, Topic};
use super::phrases::{answer_tone, verdict_phrase};
use super::score;
use super::sum::Sum;
use super::topic::SortKey;
use crate::coverage::Cover;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupted};
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Score};
use crate::settings::Scoring;

const MOST_CHILDREN: usize = 2000;
/// With more examples of a kind than this, a column stands for several.
const MOST_COLUMNS: usize = 16;

struct Child {
    node: NodeId,
    cover: Cover,
    sums: Vec<Sum>,
}

pub fn report(
    context: &mut Context<'_>,
    parent: NodeId,
    order: SortKey,
) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Children of {parent}"));
    let mut children = Vec::new();
    for node in context.tree.children(parent).take(MOST_CHILDREN) {
        let cover = context.cover(context.tree.theory(node))?;
        children.push(Child {
            node,
            sums: score::sums(context, node, &cover)?,
            cover,
        });
    }
    if children.is_empty() {
        report.paragraph(format!("{parent} has no children."));
        return Ok(report);
    }
    let scorings = children
        .iter()
        .flat_map(|child| &child.sums)
        .map(|sum| sum.scoring)
        .unique()
        .collect_vec();
    let scores = scorings
        .iter()
        .map(|&scoring| (SortKey::Score(scoring), context.settings.label(scoring)))
        .collect_vec();
    let counts = [
        (SortKey::Positives, "positives"),
        (SortKey::Negatives, "negatives"),
    ];
    let columns = [&[(SortKey::Node, "node")], &scores[..], &counts[..]].concat();
    let place = columns
        .iter()
        .position(|&(column, _)| column == order)
        .unwrap_or_default();
    let (next, next_name) = columns[(place + 1) % columns.len()];
    report.paragraph(text![
        "Sorted by ",
        Tone::Heading.of(columns[place].1),
        format!(". Sort by {next_name}")
    ]);
    report.link(Link::Switch(Topic::Children(parent, next)));
    children.sort_by(|a, b| a.key(order).total_cmp(&b.key(order)));
    let names = scores.iter().map(|&(_, name)| name);
    report.table("lwlllr").header(
        ["node", "theory", "verdict", "pos", "neg"]
            .into_iter()
            .chain(names),
    );
    for Child { node, cover, sums } in children {
        let (positives, negatives) = cover
            .iter()
            .partition::<Vec<_>, _>(|(example, _)| example.is_positive());
        let theory = context.shown(node).summary();
        let verdict = verdict_phrase(context.tree.judgement(node).verdict());
        let cells = [
            node.to_string().into(),
            theory,
            verdict,
            strip(&positives),
            strip(&negatives),
        ];
        let totals = scorings
            .iter()
            .map(|&scoring| total(&sums, scoring).map(|total| total.to_string()));
        report
            .row(
                cells
                    .into_iter()
                    .chain(totals.map(|total| total.unwrap_or_default().into())),
            )
            .link(Link::Node(node));
    }
    report.gap().paragraph(
        Tone::Quiet.of("● yes  · no  ? maybe, in the order of the examples. ◐ is some of several."),
    );
    if let Some(more @ 1..) = context
        .tree
        .children(parent)
        .count()
        .checked_sub(MOST_CHILDREN)
    {
        report.paragraph(Tone::Quiet.of(format!("{more} more children are not shown.")));
    }
    Ok(report)
}

impl Child {
    /// The key to sort by, which is least for the best child.
    fn key(&self, column: SortKey) -> f64 {
        match column {
            SortKey::Node => self.node.0.into(),
            SortKey::Score(scoring) => {
                total(&self.sums, scoring).map_or(f64::MAX, |total| scoring.badness(total.value()))
            }
            SortKey::Positives => -f64::from(self.cover.positives_covered()),
            SortKey::Negatives => self.cover.negatives_covered().into(),
        }
    }
}

fn total(sums: &[Sum], scoring: Scoring) -> Option<Score> {
    sums.iter().find(|sum| sum.scoring == scoring)?.total
}

/// A row of glyphs, one for each answer or, if there are many, for each group of answers.
pub fn strip(answers: &[(ExampleId, Answer)]) -> Text {
    let glyphs = answers
        .chunks(answers.len().div_ceil(MOST_COLUMNS).max(1))
        .map(|chunk| {
            let (example, answer) = chunk[0];
            match answer {
                _ if chunk.iter().any(|&(_, other)| other != answer) => Tone::Unsure.of("◐"),
                Answer::Yes => answer_tone(example, answer).of("●"),
                Answer::No => answer_tone(example, answer).of("·"),
                Answer::Maybe => Tone::Unsure.of("?"),
            }
        });
    Text::join(glyphs, "")
}
