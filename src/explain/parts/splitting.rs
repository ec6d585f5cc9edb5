//! How `lift=minimal` splits a clause: its refinements against the positive examples, the minimal subsets,
//! and the nogood that blocks each of their supersets.

use std::sync::Arc;

use itertools::Itertools;

use super::order::and_more;
use super::{Commentary, Said};
use crate::explain::children::strip;
use crate::explain::phrases::{assignment, suggest};
use crate::explain::{Asked, Context, Link, Report, Topic, View, verdict_phrase};
use crate::operators::{Change, ClauseId};
use crate::report::{Text, Tone, counted, text};
use crate::search::lift::minimal::{Subset, Subsets};
use crate::search::{Focus, NodeId};
use crate::settings::Lifting;

pub static PAGE: View = View { name: "splitting", report: page };

const MOST_REFINEMENTS: usize = 200;
const MOST_SUBSETS: usize = 100;
const MOST_SUPERSETS: usize = 30;
/// How many subsets to look through for those that are blocked.
const MOST_LOOKED_AT: usize = 20_000;

pub struct Part;

impl Commentary for Part {
    fn theory(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Said {
        if context.settings.lift != Lifting::Minimal || !context.tree.judgement(node).verdict().is_kept() {
            return Ok(());
        }
        let size: u32 = context.tree.theory(node).iter().map(|&id| context.cache.compiled(id).size.literals).sum();
        let positives = context.problem.positives.len() as i64;
        let total = Tone::Heading.of(format!("compression {}", positives - i64::from(size)));
        let terms = [Tone::Quiet.of("positives"), format!("− {size}").into(), Tone::Quiet.of("literals")];
        report.paragraph(text![total, format!(" = {positives} "), Text::join(terms, " ")]);
        report
            .paragraph("How its clauses split: minimal subsets and nogoods")
            .link(Link::Open(Topic::View(&PAGE, node)));
        Ok(())
    }

    fn why(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Said {
        if context.settings.lift != Lifting::Minimal {
            return Ok(());
        }
        if let (Some(parent), pieces @ 2..) = (context.tree.lineage(node).nth(1), context.tree.new_clauses(node).len())
        {
            let clause = context.tree.step(node).position + 1;
            report.paragraph(format!(
                "Clause {clause} of {parent} was split in {pieces}: without any of them, a positive example is lost."
            ));
            report.link(Link::Open(Topic::View(&PAGE, parent)));
        }
        if context.tree.judgement(node).verdict().is_kept() {
            report.gap().append(page(context, node)?);
        }
        Ok(())
    }
}

/// Goes through the rounds that the node has had or, if it has had none, its first.
fn page(context: &mut Context<'_>, node: NodeId) -> Said<Report> {
    let mut report = Report::new(format!("Splitting {node}"));
    let setup = Arc::clone(context.setup);
    let theory = context.tree.theory(node);
    let interrupt = context.interrupt;
    let focus = Focus::of(theory, &mut context.cache, interrupt)?;
    let mut subsets = Subsets::new(theory, focus, &setup, &mut context.cache, interrupt)?;
    for _ in 0..context.tree.expansions(node).count().max(1) {
        subsets.round(&mut context.cache)?;
    }
    for clause in 0..subsets.clauses.len() {
        refinements(context, node, &subsets, clause, &mut report)?;
        minimal(context, node, &subsets, clause, &mut report);
        blocked(&subsets, clause, &mut report);
    }
    let ending = match subsets.upcoming() {
        _ if subsets.is_spent() => "There are more, past max_children.",
        Some(_) => "There are more, which the next expansion tries.",
        None => "No other can be minimal.",
    };
    report.gap().paragraph(format!("Tried on the examples: {}. {ending}", counted(subsets.tested, "subset")));
    if subsets.is_bounded {
        suggest(
            &mut report,
            assignment("compression", false),
            "also tries the subsets that bring compression below 0.",
        );
    }
    report.paragraph(Tone::Quiet.of("● yes  · no  ? maybe, for each positive example, with the rest of the theory."));
    Ok(report)
}

fn refinements(
    context: &mut Context<'_>,
    node: NodeId,
    subsets: &Subsets<'_>,
    clause: usize,
    report: &mut Report,
) -> Said {
    let pieces = &subsets.clauses[clause];
    let shown = context.shown(node);
    let parent = &shown.clauses[pieces.position];
    let printer = context.printer;
    let in_parents_names = |id: ClauseId| {
        let refinement = context.setup.clauses.clause(id);
        printer.with_names(&Change::between(&parent.clause, &refinement).names(&parent.names)).clause(&refinement)
    };
    let usable = pieces.usable.iter().take(MOST_REFINEMENTS).map(|piece| in_parents_names(piece.clause)).collect_vec();
    let repeated = pieces.repeated.iter().take(MOST_REFINEMENTS).map(|&id| in_parents_names(id)).collect_vec();
    report
        .heading(format!("Clause {} has {}", pieces.position + 1, counted(pieces.usable.len(), "refinement")))
        .table("lwl");
    for (member, refinement) in usable.into_iter().enumerate() {
        let theory = subsets.theory_with(&Subset { clause, members: vec![member] });
        let positives = context.cover(&theory)?.iter().filter(|(example, _)| example.is_positive()).collect_vec();
        report.row([Tone::Code.of(name(member)), refinement.into(), strip(&positives)]);
        let missed = positives.iter().find(|&&(example, answer)| !example.is_right(answer));
        report.link(missed.map(|&(example, _)| Link::Open(Topic::Proof(theory, Asked::Example(example)))));
    }
    for refinement in repeated {
        report.row([Tone::Quiet.of("∅"), Tone::Quiet.of(refinement), Tone::Quiet.of("repeated")]);
    }
    and_more(pieces.usable.len(), MOST_REFINEMENTS, report);
    Ok(())
}

fn minimal(context: &Context<'_>, node: NodeId, subsets: &Subsets<'_>, clause: usize, report: &mut Report) {
    let mut children = context.tree.children(node);
    let made = subsets.minimal.iter().map(|subset| (subset, children.next()));
    let ours = made.filter(|(subset, _)| subset.clause == clause).collect_vec();
    if ours.is_empty() && !subsets.clauses[clause].usable.is_empty() {
        report.paragraph("No subset that was tried keeps every positive example.");
    }
    report.table("lwl");
    for &(subset, child) in ours.iter().take(MOST_SUBSETS) {
        let fate =
            child.map(|child| text![format!("{child} "), verdict_phrase(context.tree.judgement(child).verdict())]);
        report.row([Tone::Good.of("minimal"), set(subset), fate.unwrap_or_default()]).link(child.map(Link::Node));
    }
    and_more(ours.len(), MOST_SUBSETS, report);
}

/// The smallest subsets that hold a nogood.
fn blocked(subsets: &Subsets<'_>, clause: usize, report: &mut Report) {
    let nogoods = subsets.minimal.iter().filter(|subset| subset.clause == clause).collect_vec();
    let (Some(least), count) = (nogoods.iter().map(|it| it.members.len()).min(), subsets.clauses[clause].usable.len())
    else {
        return;
    };
    let larger = (least + 1..=count).flat_map(|size| (0..count).combinations(size)).take(MOST_LOOKED_AT);
    let mut supersets = larger.map(|members| Subset { clause, members }).filter_map(|subset| {
        let blocks = |nogood: &&&Subset| nogood.members.len() < subset.members.len() && subset.contains(nogood);
        nogoods.iter().take(MOST_SUBSETS).find(blocks).map(|&nogood| (subset, nogood))
    });
    report.table("lww");
    for (superset, nogood) in supersets.by_ref().take(MOST_SUPERSETS) {
        report.row([Tone::Quiet.of("blocked"), set(&superset), text![Tone::Quiet.of("by the nogood "), set(nogood)]]);
    }
    if supersets.next().is_some() {
        report.paragraph(Tone::Quiet.of("and every other superset of a minimal subset"));
    }
}

fn name(member: usize) -> String {
    format!("r{}", member + 1)
}

fn set(subset: &Subset) -> Text {
    Tone::Code.of(format!("{{{}}}", subset.members.iter().map(|&member| name(member)).join(", ")))
}
