//! The question "Which clause does one step make from this one?"

use itertools::Itertools;

use super::marking::Marking;
use crate::explain::context::{Context, Report};
use crate::explain::why_not::Distances;
use crate::logic::{Clause, VariableNames};
use crate::operators::{Change, ClauseId};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::NodeId;

const MOST_REFINEMENTS_SHOWN: usize = 12;

/// Returns the position of the clause that it asks about.
pub fn pose(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<Option<usize>, Interrupted> {
    let Some((position, _)) = clause_to_refine(context, node)? else {
        return Ok(None);
    };
    let question = format!(
        "Give a clause that one step of {} makes from this one.",
        context.settings.steps
    );
    report
        .paragraph(Tone::Heading.of(question))
        .inset(Tone::Code.of(context.shown(node).clause(position)));
    Ok(Some(position))
}

pub fn mark(
    context: &mut Context<'_>,
    node: NodeId,
    position: usize,
    answer: &str,
) -> Result<Option<Marking>, Interrupted> {
    let Some(guess) = context
        .problem
        .theory(answer)
        .ok()
        .filter(|guess| guess.len() <= 1)
    else {
        return Ok(None);
    };
    let clause = context.tree.theory(node)[position];
    let refined = context.cache.refined(clause, context.interrupt)?;
    let mut report = Report::default();
    let mut is_right = false;
    if !guess.is_empty() {
        let mut distances = Distances::new(context.setup, &guess);
        let steps = refined
            .children
            .iter()
            .map(|&(child, _)| Ok((distances.distance(child, 0, context.interrupt)?, child)));
        let nearest = steps
            .filter_map_ok(|(distance, child)| Some((distance?, child)))
            .process_results(|all| all.min())?;
        let nearest = nearest.map(|(distance, child)| {
            (
                distance,
                refinement_text(
                    context,
                    node,
                    position,
                    &context.setup.clauses.clause(child),
                ),
            )
        });
        is_right = matches!(nearest, Some((0, _)));
        report.paragraph(match nearest {
            Some((0, [_, step])) => text!["One step makes it: ", Tone::Code.of(step), "."],
            _ if distances.distance(clause, 0, context.interrupt)? == Some(0) => {
                "That is the same clause.".into()
            }
            Some((_, [first, _])) => text![
                "That takes more than one step. The first could give ",
                first
            ],
            None if distances.is_spent() => {
                "No steps were found that lead there, of those that could be tried.".into()
            }
            None => "No steps lead from this clause to that one.".into(),
        });
    }
    report
        .heading(format!(
            "The clause has {}",
            counted(refined.children.len(), "refinement")
        ))
        .table("ww");
    for &(child, _) in refined.children.iter().take(MOST_REFINEMENTS_SHOWN) {
        report.row(refinement_text(
            context,
            node,
            position,
            &context.setup.clauses.clause(child),
        ));
    }
    Ok(Some(Marking {
        is_right,
        report,
        node,
    }))
}

/// The position of the first clause that the search would refine, and its refinements. A clause
/// with none is passed over.
pub fn clause_to_refine(
    context: &mut Context<'_>,
    node: NodeId,
) -> Result<Option<(usize, Vec<ClauseId>)>, Interrupted> {
    let theory = context.tree.theory(node);
    let chosen = context
        .explainer
        .chosen_clause(context, node)?
        .map(|chosen| chosen.position);
    for position in
        (0..theory.len()).filter(|&position| chosen.is_none_or(|chosen| chosen == position))
    {
        let refined = context.cache.refined(theory[position], context.interrupt)?;
        if !refined.children.is_empty() {
            return Ok(Some((
                position,
                refined.children.iter().map(|&(child, _)| child).collect(),
            )));
        }
    }
    Ok(None)
}

/// A refinement of a node's clause and the step that makes it, both in the node's variable names.
pub fn refinement_text(
    context: &mut Context<'_>,
    node: NodeId,
    position: usize,
    child: &Clause,
) -> [Text; 2] {
    let parent = &context.shown(node).clauses[position];
    let change = Change::between(&parent.clause, child);
    let names: VariableNames = change.names(&parent.names);
    let step = Tone::Quiet.of(change.describe(context.printer, &parent.names, &names));
    [
        Tone::Code.of(context.printer.with_names(&names).clause(child)),
        step,
    ]
}
