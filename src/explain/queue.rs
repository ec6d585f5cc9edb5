//! The theories that wait, in the order in which the search will take them.

use super::context::{Context, Link, Report};
use super::phrases::and_more;
use crate::report::{Text, Tone, counted, text};
use crate::search::{NodeId, Score};
use crate::settings::Strategy;

const MOST_LISTED: usize = 100;
/// The bars in a sparkline.
const BARS: usize = 24;

pub fn report(context: &mut Context<'_>) -> Report {
    let mut report = Report::new("Queue");
    history(context, &mut report);
    let waiting = context.search.counts().waiting;
    if waiting == 0 {
        report.paragraph("No theory is waiting.");
        return report;
    }
    report.table("rlrw").header([
        "",
        "node",
        context.settings.score_label(),
        &format!("{} waiting, {}", waiting, rule(context.settings.search)),
    ]);
    for (node, rank) in context.search.queue().take(MOST_LISTED).zip(1..) {
        let [id, score, theory] = entry(context, node);
        report
            .row([Tone::Quiet.of(rank), id, score, theory])
            .link(Link::Node(node));
    }
    and_more(waiting as usize, MOST_LISTED, &mut report);
    report
}

/// A waiting node, the score with which it waits, and its theory.
pub fn entry(context: &mut Context<'_>, node: NodeId) -> [Text; 3] {
    let score = context
        .tree
        .waiting_score(node)
        .map(|score| score.to_string());
    [
        node.to_string().into(),
        score.unwrap_or_default().into(),
        context.shown(node).whole(),
    ]
}

/// Which node a strategy takes from the queue, in words.
pub fn rule(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::BestFirst => "the best first",
        Strategy::Deepening | Strategy::Breadth => "the shallowest first",
        Strategy::Greedy => "the best child of the latest expansion",
    }
}

/// The score of the theory refined and the length of the queue, over the steps so far.
fn history(context: &Context<'_>, report: &mut Report) {
    let steps = context.tree.batches().get(1..).unwrap_or_default();
    if steps.len() < 2 {
        return;
    }
    let bars = steps.len().min(BARS);
    let samples = (0..bars).map(|bar| &steps[bar * (steps.len() - 1) / (bars - 1)]);
    let scores = samples
        .clone()
        .filter_map(|batch| context.tree.judgement(batch.parent).score());
    let over = format!(" over {}", counted(steps.len(), "step"));
    report.table("llw");
    report.row(sparkline(
        context.settings.score_label(),
        scores.map(|score| score.value()).collect(),
        "",
    ));
    report.row(sparkline(
        "waiting",
        samples.map(|batch| batch.waiting.into()).collect(),
        &over,
    ));
}

fn sparkline(name: &str, values: Vec<f64>, suffix: &str) -> [Text; 3] {
    const LEVELS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
    let (low, high) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| {
        (low.min(v), high.max(v))
    });
    let level = |value: &f64| LEVELS[((value - low) / (high - low) * 7.0).round() as usize];
    let ends =
        [values.first(), values.last()].map(|end| Score::new(end.copied().unwrap_or_default()));
    let range = text![
        format!("{} to {}", ends[0], ends[1]),
        Tone::Quiet.of(suffix)
    ];
    [
        Tone::Quiet.of(name),
        Tone::Code.of(values.iter().map(level).collect::<String>()),
        range,
    ]
}
