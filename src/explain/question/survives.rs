//! The question "Does this child survive?"

use itertools::Itertools;

use super::marking::{MOST_LISTED, Marking};
use super::refinement::{clause_to_refine, refinement_text};
use crate::explain::context::{Context, Report};
use crate::explain::why;
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Theory};
use crate::settings::LiftKind;

/// The child to ask about is chosen among this many.
const MOST_CHILDREN_TRIED: usize = 64;

/// Returns the child that it asks about, which is not in the tree yet.
pub fn pose(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<Option<Theory>, Interrupted> {
    let is_askable =
        context.settings.lift.kind == LiftKind::Replace && context.tree.refined_at(node).is_none();
    let Some((position, refinements)) = clause_to_refine(context, node)?.filter(|_| is_askable)
    else {
        return Ok(None);
    };
    let with = |refinement| {
        let mut theory = context.tree.theory(node).to_vec();
        theory[position] = refinement;
        theory
    };
    let mut children = refinements
        .into_iter()
        .take(MOST_CHILDREN_TRIED)
        .map(with)
        .collect_vec();
    let start = node.0 as usize % children.len();
    children.rotate_left(start);
    // Most children are incomplete, so for every other node a complete one is looked for.
    let mut chosen = 0;
    for (index, child) in children
        .iter()
        .enumerate()
        .filter(|_| node.0.is_multiple_of(2))
    {
        if context
            .cover(child)?
            .mistakes()
            .all(|(example, _)| !example.is_positive())
        {
            chosen = index;
            break;
        }
    }
    let child = children.swap_remove(chosen);
    let [clause, step] = refinement_text(
        context,
        node,
        position,
        &context.setup.clauses.clause(child[position]),
    );
    report
        .paragraph(text![
            Tone::Heading.of(format!("Does this child of {node} survive?  ")),
            step
        ])
        .table("rw");
    let shown = context.shown(node);
    for other in 0..child.len() {
        report.row([
            Tone::Quiet.of(other + 1),
            if other == position {
                clause.clone()
            } else {
                shown.clause(other).as_str().into()
            },
        ]);
    }
    let positives = ExampleId::all(context.problem)
        .filter(|example| example.is_positive())
        .take(2 * MOST_LISTED);
    report.paragraph(text![
        Tone::Quiet.of("positives  "),
        Text::join(positives.map(|example| context.example(example)), "  ")
    ]);
    Ok(Some(child))
}

pub fn mark(
    context: &mut Context<'_>,
    parent: NodeId,
    theory: &[ClauseId],
    says_yes: Option<bool>,
) -> Result<Option<Marking>, Interrupted> {
    let Some(node) = context
        .tree
        .children(parent)
        .find(|&child| context.tree.theory(child) == theory)
    else {
        return Ok(None);
    };
    let is_kept = context.tree.judgement(node).verdict().is_kept();
    let mut report = Report::default();
    report
        .paragraph(if is_kept {
            "It survives."
        } else {
            "It does not survive."
        })
        .append(why::verdict(context, node)?);
    Ok(Some(Marking {
        is_right: says_yes == Some(is_kept),
        report,
        node,
    }))
}
