//! A node's theory: its clauses, the step that made it, and its score.

use super::context::{Context, Link, Report, Topic};
use super::phrases::verdict_phrase;
use super::{parts, score};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Verdict};
use crate::settings::LiftKind;

pub fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Theory {node}"));
    let shown = context.shown(node);
    let theory = context.tree.theory(node);
    let verdict = context.tree.judgement(node).verdict();
    let title = Tone::Heading.of(node);
    match context.tree.parent_below_root(node) {
        Some(parent) => {
            let rule = Tone::Quiet.of(format!("  ({})", context.tree.step(node).rule));
            report.paragraph(text![
                title,
                format!(", from {parent}: "),
                Tone::Code.of(&shown.step),
                rule
            ]);
            report.link(Link::Node(parent))
        }
        None => report.paragraph(text![title, ", a start theory"]),
    };
    let chosen = match verdict {
        Verdict::Open if context.settings.lift.kind == LiftKind::Replace => {
            context.explainer.chosen_clause(context, node)?
        }
        _ => None,
    };
    report.table("rw");
    for position in 0..theory.len() {
        let number = Tone::Quiet.of(position + 1);
        report.row([number, shown.clause(position).clone()]);
        if let Some(chosen) = chosen.as_ref().filter(|chosen| chosen.position == position) {
            report
                .row([Text::default(), chosen.note.clone()])
                .link(chosen.proof.clone());
        }
    }
    if theory.is_empty() {
        report.row([Text::default(), shown.whole()]);
    }
    report.gap();
    if !verdict.is_kept() {
        report
            .paragraph(text!["Discarded as ", verdict_phrase(verdict), "."])
            .link(Link::Open(Topic::Why(node)));
    }
    let cover = context.cover(theory)?;
    if context.problem.has_examples() {
        report
            .paragraph(super::cover::summary(&cover))
            .link(Link::Open(Topic::Cover(node)));
        for sum in score::sums(context, node, &cover)? {
            report.paragraph(sum.text(context.settings));
        }
        if let Some(sum) = score::waiting(context, node) {
            report.paragraph(text![
                "Its next child waits with ",
                sum.text(context.settings)
            ]);
        }
    }
    for explainer in parts::explainers(context) {
        explainer.theory(context, node, &mut report)?;
    }
    if !context.settings.steps.is_of_laboratory() {
        refinable(context, node, &mut report);
    }
    Ok(report)
}

fn refinable(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    let shown = context.shown(node);
    let lists = context
        .tree
        .theory(node)
        .iter()
        .zip(&shown.clauses)
        .zip(1..)
        .filter_map(|((&id, clause), number)| {
            let typed = context.setup.clauses.get(id);
            // A variable that stands only in a type has no name in the clause.
            let names = clause
                .names
                .padded(clause.clause.variable_count(), typed.variable_count());
            let variables = typed
                .refinable()
                .map(|variable| context.printer.with_names(&names).term(variable).into());
            let variables = Text::join(variables, ", ");
            (!variables.is_empty()).then(|| [Tone::Quiet.of(number), variables])
        });
    let lists: Vec<_> = lists.collect();
    if !lists.is_empty() {
        report.heading("Refinable variables").table("rw");
        lists.into_iter().for_each(|cells| _ = report.row(cells));
    }
}
