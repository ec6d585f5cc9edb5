//! Two nodes side by side.

use itertools::{EitherOrBoth, Itertools};

use super::context::{Context, Link, Report};
use super::naming::ShownClause;
use super::phrases::{answer_tone, sign, verdict_phrase};
use super::topic::Asked;
use super::{parts, score};
use crate::coverage::Cover;
use crate::logic::Printer;
use crate::operators::Change;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::NodeId;

pub fn report(
    context: &mut Context<'_>,
    marked: NodeId,
    selected: NodeId,
) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("{marked} against {selected}"));
    let nodes = [marked, selected];
    let theories = nodes.map(|node| context.tree.theory(node));
    let covers = [context.cover(theories[0])?, context.cover(theories[1])?];
    clauses(context, nodes, &mut report);
    report.gap();
    common_ancestor(context, nodes, &mut report);
    if context.problem.has_examples() {
        examples(context, nodes, &covers, &mut report);
        scores(context, nodes, &covers, &mut report)?;
    }
    for explainer in parts::explainers(context) {
        explainer.compare(context, nodes, &mut report)?;
    }
    Ok(report)
}

fn clauses(context: &mut Context<'_>, nodes: [NodeId; 2], report: &mut Report) {
    let [left, right] = nodes.map(|node| context.shown(node));
    let [left_title, right_title] = nodes.map(|node| {
        text![
            Tone::Heading.of(node),
            " ",
            verdict_phrase(context.tree.judgement(node).verdict())
        ]
    });
    report
        .table("rwlw")
        .row([Text::default(), left_title, Text::default(), right_title]);
    for (pair, number) in left.clauses.iter().zip_longest(&right.clauses).zip(1..) {
        let relation = match pair {
            EitherOrBoth::Both(ours, theirs) if ours.clause == theirs.clause => Tone::Quiet.of("="),
            _ => Tone::Changed.of("≠"),
        };
        let (ours, theirs) = pair
            .map_any(|clause| &**clause, |clause| &**clause)
            .left_and_right();
        let side = |this, other| differences(context.printer, this, other);
        report.row([
            Tone::Quiet.of(number),
            side(ours, theirs),
            relation,
            side(theirs, ours),
        ]);
    }
}

/// A clause, with what the other one lacks picked out.
fn differences(
    printer: Printer<'_>,
    this: Option<&ShownClause>,
    other: Option<&ShownClause>,
) -> Text {
    let Some(this) = this else {
        return Text::default();
    };
    let printed = printer
        .with_names(&this.names)
        .clause_with_extents(&this.clause);
    let Some(other) = other else {
        return Tone::Changed.of(printed.text);
    };
    let tokens = Change::between(&other.clause, &this.clause).new_tokens();
    let extents = tokens.iter().map(|&token| printed.extents[token].clone());
    Text::from(printed.text.as_str()).retoned(extents, Tone::Changed)
}

fn common_ancestor(context: &Context<'_>, [left, right]: [NodeId; 2], report: &mut Report) {
    let paths = [left, right].map(|node| context.tree.path(node));
    let shared = paths[0]
        .iter()
        .zip(&paths[1])
        .take_while(|(ours, theirs)| ours == theirs)
        .count();
    let Some(&ancestor) = shared.checked_sub(1).map(|last| &paths[0][last]) else {
        report.paragraph("They have no common ancestor: they come from different start theories.");
        return;
    };
    let [up_left, up_right] = paths.map(|path| counted(path.len() - shared, "step"));
    report.paragraph(match ancestor {
        _ if left == right => "They are the same node.".into(),
        _ if ancestor == left => {
            format!("Their common ancestor is {left} itself, {up_right} above {right}.")
        }
        _ if ancestor == right => {
            format!("Their common ancestor is {right} itself, {up_left} above {left}.")
        }
        _ => format!(
            "Their common ancestor is {ancestor}, {up_left} above {left} and {up_right} \
             above {right}."
        ),
    });
    report.link(Link::Node(ancestor));
}

fn examples(
    context: &Context<'_>,
    [left, right]: [NodeId; 2],
    covers: &[Cover; 2],
    report: &mut Report,
) {
    let answers = covers[0]
        .iter()
        .zip(covers[1].iter())
        .map(|((example, ours), (_, theirs))| (example, ours, theirs));
    let differing = answers
        .filter(|(_, ours, theirs)| ours != theirs)
        .collect_vec();
    if differing.is_empty() {
        report
            .gap()
            .paragraph("They give the same answer on every example.");
        return;
    }
    report
        .heading(format!("Examples that {right} gains and loses"))
        .table("llllw");
    report.header(["", &left.to_string(), &right.to_string()]);
    for (example, ours, theirs) in differing {
        let change = match (example.is_covered_by(ours), example.is_covered_by(theirs)) {
            (false, true) => "gained",
            (true, false) => "lost",
            _ => "",
        };
        let cell = |answer| answer_tone(example, answer).of(answer.name());
        report.row([
            change.into(),
            cell(ours),
            cell(theirs),
            sign(example).into(),
            context.example(example),
        ]);
        report.link(Link::proof(
            context.tree.theory(right),
            Asked::Example(example),
        ));
    }
}

fn scores(
    context: &mut Context<'_>,
    nodes: [NodeId; 2],
    covers: &[Cover; 2],
    report: &mut Report,
) -> Result<(), Interrupted> {
    let left = score::sums(context, nodes[0], &covers[0])?;
    let right = score::sums(context, nodes[1], &covers[1])?;
    report.heading("Scores").table("lrr").header([
        "".into(),
        nodes[0].to_string(),
        nodes[1].to_string(),
    ]);
    for (ours, theirs) in left
        .iter()
        .cartesian_product(&right)
        .filter(|(ours, theirs)| ours.scoring == theirs.scoring)
    {
        report.row([
            context.settings.label(ours.scoring).into(),
            Tone::Heading.of(ours.total_text()),
            Tone::Heading.of(theirs.total_text()),
        ]);
        for (ours, theirs) in ours.summands.iter().zip(&theirs.summands) {
            let tone = if ours.count == theirs.count {
                Tone::Quiet
            } else {
                Tone::Changed
            };
            let name = format!(
                "  {} {}",
                if ours.weight < 0 { "−" } else { "+" },
                ours.name
            );
            report.row([
                Tone::Quiet.of(name),
                tone.of(ours.product()),
                tone.of(theirs.product()),
            ]);
        }
    }
    Ok(())
}
