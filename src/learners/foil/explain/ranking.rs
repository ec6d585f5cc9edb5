//! The candidates of one step, best first, and how one of them fared against the others.

use itertools::Itertools;

use super::nodes::{kind_of, names_of, proposals_of, step_of, step_text};
use crate::explain::phrases::{and_more, suggest, verdict_phrase};
use crate::explain::{Context, Link, Report, Topic, View};
use crate::learners::foil::determinate::ENOUGH_GAIN;
use crate::learners::foil::proposal::{CoveringStep, preference};
use crate::learners::foil::settings::{GAIN, set};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, ordinal, text};
use crate::search::{Judgement, NodeId, Score};
use crate::settings::Strategy;

pub static PAGE: View = View {
    name: "candidates",
    report: page,
};

const MOST_PREVIEWED: usize = 5;
const MOST_LISTED: usize = 2000;

/// A node's kept children, in the order in which a greedy search prefers them.
fn ranked(context: &Context<'_>, parent: NodeId) -> Vec<NodeId> {
    let Context { tree, settings, .. } = context;
    let kind = |child| kind_of(context, child).unwrap_or(CoveringStep::Refine);
    let key = |child| {
        Some((
            preference(kind(child), tree.judgement(child), settings.score)?,
            child,
        ))
    };
    tree.children(parent)
        .filter_map(key)
        .sorted()
        .map(|(_, child)| child)
        .collect()
}

fn score_of(context: &Context<'_>, node: NodeId) -> Score {
    context.tree.judgement(node).score().unwrap_or_default()
}

/// The best few children of a node, for the Theory pane.
pub fn preview(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    if matches!(context.tree.judgement(node), Judgement::Solution(_)) {
        return;
    }
    let best = ranked(context, node);
    let all = context.tree.children(node).count();
    let counts = match context.tree.refined_at(node) {
        Some(_) => format!(" {} kept of {all}", best.len()),
        None => " not tried yet: look ahead".into(),
    };
    report
        .gap()
        .paragraph(text![Tone::Heading.of("Candidates"), counts])
        .link(Link::Open(Topic::View(&PAGE, node)));
    report.table("lrw");
    for &child in best.iter().take(MOST_PREVIEWED) {
        let cells = [
            child.to_string().into(),
            score_of(context, child).to_string().into(),
            step_of(context, child),
        ];
        report.row(cells).link(Link::Node(child));
    }
}

/// Every child with its counts. For a node that has not been expanded, it looks ahead.
fn page(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Candidates of {node}"));
    let theory = context.tree.theory(node);
    let names = names_of(context, node);
    let expansion = proposals_of(context, node)?;
    let before = expansion.before;
    report.paragraph(context.shown(node).summary());
    if before.positive > 0 && before.negative > 0 {
        let information = Score::new(before.information());
        let most = Score::new(before.bound(before.positive));
        let tuples = format!("{} positive tuples of {}", before.positive, before.total());
        report.paragraph(format!(
            "{tuples}, information {information}: no step can gain more than {most}."
        ));
    }
    if expansion.proposals.is_empty() {
        report.paragraph("No step leads on from it.");
        return Ok(report);
    }
    let children = context.tree.children(node).collect_vec();
    report.gap().table("lwrrrrl").header([
        "node",
        "step",
        context.settings.score.name,
        "pos",
        "neg",
        "kept",
        "",
    ]);
    for index in expansion
        .ranked(context.settings.score)
        .into_iter()
        .take(MOST_LISTED)
    {
        let proposal = &expansion.proposals[index];
        let child = children.get(index).copied();
        let counts = proposal
            .effect
            .map(|it| [it.after.positive, it.after.negative, it.kept].map(|n| n.to_string()));
        let note = match proposal.judgement() {
            failed @ (Judgement::Cut { .. } | Judgement::Unmet(_)) => {
                Tone::Quiet.of(failed.failed_test().unwrap_or_default())
            }
            Judgement::Open(_) if proposal.kind == CoveringStep::Determinate => {
                "determinate".into()
            }
            Judgement::Open(_) => Text::default(),
            judgement => verdict_phrase(judgement.verdict()),
        };
        let score = proposal
            .judgement()
            .score()
            .map(|score| score.to_string())
            .unwrap_or_default();
        let name = child.map(|child| child.to_string()).unwrap_or_default();
        let cells = [
            name.into(),
            step_text(context, theory, &names, &proposal.theory),
            score.into(),
        ];
        report.row(
            cells
                .into_iter()
                .chain(counts.unwrap_or_default().map(Text::from))
                .chain([note]),
        );
        report.link(child.map(Link::Node));
    }
    and_more(expansion.proposals.len(), MOST_LISTED, &mut report);
    let legend = "pos and neg count the tuples after the step; kept, the positive \
                  tuples before it that live on.";
    report.gap().paragraph(Tone::Quiet.of(legend));
    Ok(report)
}

/// How a kept node fared against its siblings.
pub fn among_siblings(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    if !matches!(
        kind_of(context, node),
        Some(CoveringStep::Refine | CoveringStep::Determinate)
    ) {
        return;
    }
    let Some(parent) = context.tree.parent_below_root(node) else {
        return;
    };
    let ranked = ranked(context, parent);
    let Some(rank) = ranked.iter().position(|&child| child == node) else {
        return;
    };
    let scoring = context.settings.score;
    let winner = ranked[0];
    let score = score_of(context, node);
    let place = format!(
        "{} of {}",
        ordinal(rank + 1),
        counted(ranked.len(), "kept candidate")
    );
    let rival = text![winner.to_string(), ", ", step_of(context, winner)];
    report.gap();
    if kind_of(context, winner) == Some(CoveringStep::Determinate) {
        let reason = format!(
            "No literal gains {}% of the most possible, so FOIL ",
            ENOUGH_GAIN * 100.0
        );
        match rank {
            0 => report.paragraph(
                reason
                    + "adds the determinate ones, which bind their new variables in just one way.",
            ),
            _ => report
                .paragraph(text![
                    reason,
                    "takes the determinate ones first: ",
                    rival,
                    "."
                ])
                .link(Link::Node(winner)),
        };
        suggest(report, set::determinate(false), "goes by gain alone.");
    } else if rank == 0 {
        report.paragraph(format!("With {scoring} {score} it is {place}."));
    } else if score_of(context, winner) == score {
        let rule = match context.tree.judgement(winner) {
            Judgement::Solution(_) => ", which is a solution.",
            _ => ": a tie goes to the literal declared first.",
        };
        report
            .paragraph(text![
                format!("It ties on {scoring} {score} with "),
                rival,
                rule
            ])
            .link(Link::Node(winner));
    } else {
        let lost = Tone::Unsure.of(format!("lost on {scoring}"));
        let best = score_of(context, winner);
        report.paragraph(text![
            "It ",
            lost,
            format!(": {score} against {best} for "),
            rival,
            format!(". It is {place}.")
        ]);
        report.link(Link::Node(winner));
    }
    if rank > 0
        && context.settings.search == Strategy::Greedy
        && context.tree.refined_at(node).is_none()
    {
        report.paragraph(
            "A greedy search never comes back to it. Expand it by hand to overrule the \
             choice and carry on.",
        );
    }
    let ranking = if scoring == GAIN {
        "All the candidates, by gain"
    } else {
        "All the candidates"
    };
    report
        .paragraph(ranking)
        .link(Link::Open(Topic::View(&PAGE, parent)));
}
