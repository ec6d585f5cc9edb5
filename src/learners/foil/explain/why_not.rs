//! How the covering loop would reach a theory.

use itertools::Itertools;

use super::step_text;
use super::trail::{self, Tracker, Trail};
use crate::explain::why_not::outside;
use crate::explain::{Cause, Context, End, Report, Route};
use crate::learners::foil::steps::STEPS;
use crate::learners::foil::{Cut, Move, Proposal, start_clauses};
use crate::logic::{TypedClause, VariableNames};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Standing, Theory, Verdict};
use crate::settings::Strategy;

const NO_ADVICE: &str = "No setting of the covering loop helps.";

pub fn route(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Route, Interrupted> {
    let search = context.search;
    let tree = context.tree;
    let mut tracker = Tracker::new(context.setup, target, context.interrupt);
    let path_to = |node| tree.theories_down_to(node);
    if let Some(&node) = search.solutions().iter().find(|&&node| tracker.is_target(tree.theory(node))) {
        return Ok(Route::new(path_to(node), End::Found));
    }
    if let Some(reasons) = unbuildable(context, target, &mut tracker)? {
        return Ok(Route { remarks: reasons, ..Route::new(Vec::new(), End::Outside).seeking_advice(NO_ADVICE) });
    }
    // The tree may have reached a clause by way of literals that it then removed.
    let is_open = |&node: &NodeId| {
        tree.judgement(node).verdict() == Verdict::Open && !matches!(search.standing(node), Standing::Pruned(_))
    };
    let known = tree.nodes().filter(is_open).filter(|&node| tracker.is_on_the_way(tree.theory(node))).collect_vec();
    let known = known.into_iter().rev().sorted_by_cached_key(|&node| tracker.progress(tree.theory(node)));
    let pruned = tree.nodes().filter(|&node| tree.is_pruned(node)).map(|node| tree.theory(node)).collect();
    let Trail { path, end } = tracker.follow(known.map(path_to).collect(), &pruned)?;
    let route = match end {
        trail::End::Target => waiting(context, &path, &mut tracker)?,
        trail::End::PrunedByHand => Route::new(path, End::Cut(Cause::ByHand)),
        trail::End::Cut(Proposal { outcome: Err(Cut::Limit(excess)), .. }) => {
            let sentence = text!["this theory is past ", Tone::Code.of(excess.setting), "."];
            Route::new(path, End::Outside).saying(sentence).seeking_advice(NO_ADVICE)
        }
        trail::End::Cut(proposal) => {
            Route::new(path, End::Cut(Cause::Verdict(proposal.judgement().verdict()))).seeking_advice(NO_ADVICE)
        }
        trail::End::Detour => Route::new(path, End::Cut(Cause::Verdict(Verdict::Property))).saying(
            "FOIL finishes a clause as soon as it covers no negative example, removes the literals that \
             it does not need, and stops once every positive example is covered. This theory has a \
             literal or a clause more than that.",
        ),
    };
    Ok(Route { is_partial: tracker.is_spent, ..route })
}

fn unbuildable(
    context: &Context<'_>,
    target: &[TypedClause],
    tracker: &mut Tracker<'_>,
) -> Result<Option<Report>, Interrupted> {
    let starts = context.setup.start.iter().flatten().chain(start_clauses(context.setup)).cloned().collect_vec();
    let ids = context.setup.intern(&starts);
    let mut report = Report::default();
    for (position, TypedClause { clause, .. }) in target.iter().enumerate() {
        if tracker.can_build(position, &ids)? {
            continue;
        }
        let reason = outside::obstacle(context, clause, &starts).unwrap_or_else(|| match context.settings.steps {
            STEPS => {
                "FOIL only adds literals that have an old variable and equates variables. It makes no terms.".into()
            }
            _ => "the steps from the start clauses lead elsewhere.".into(),
        });
        report.paragraph(text![format!("In clause {}, ", position + 1), reason]).inset(context.printer.clause(clause));
    }
    Ok(Some(report).filter(|report| !report.is_empty()))
}

/// Names the first step on the path that a greedy search does not take.
fn waiting(context: &mut Context<'_>, path: &[Theory], tracker: &mut Tracker<'_>) -> Result<Route, Interrupted> {
    let tree = context.tree;
    let mut nodes: Vec<NodeId> = Vec::new();
    for theory in path {
        let mut children = tree.children(nodes.last().copied().unwrap_or(NodeId::ROOT));
        let Some(child) = children.find(|&child| tree.theory(child) == theory) else { break };
        nodes.push(child);
    }
    let frontier = nodes.last().copied().filter(|&node| context.search.standing(node) == Standing::Waiting);
    let mut answer = Route::new(path.into(), End::Waiting(frontier));
    let scoring = context.settings.score;
    for depth in (nodes.len().saturating_sub(1)..path.len()).filter(|_| context.settings.search == Strategy::Greedy) {
        let expansion = tracker.expansion(&path[..depth])?;
        let ranked = expansion.ranked(scoring).into_iter().map(|index| &expansion.proposals[index]).collect_vec();
        let Some(rank @ 1..) = ranked.iter().position(|proposal| proposal.theory == path[depth]) else { continue };
        let parent = path[..depth].last().map_or(&[][..], Vec::as_slice);
        let step = |proposal| step_text(context, parent, &VariableNames::default(), proposal);
        let [ours, best] = [rank, 0].map(|rank| ranked[rank].judgement().score().unwrap_or_default());
        let fate = match Move::of(ranked[0].step) {
            Move::Determinate => " gives way to the determinate literals, ".into(),
            _ if ours == best => format!(" ties on {scoring} {ours}, and comes after "),
            _ => format!(" loses on {scoring}, {ours} against {best}, to "),
        };
        let clause = parent.last().map(|&clause| context.printer.clause(&context.setup.clauses.clause(clause)));
        let place =
            clause.map_or_else(Text::default, |it| text!["From ", Tone::Code.of(it.trim_end_matches('.')), ", "]);
        answer.remarks.gap().paragraph(text![place, step(ranked[rank]), fate, step(ranked[0]), "."]);
        for proposal in expansion.proposals.iter().filter(|proposal| tracker.is_on_the_way(&proposal.theory)) {
            match proposal.outcome {
                Err(Cut::Bound { .. }) => answer.remarks.paragraph(step(proposal).and(" is cut by the pruning bound.")),
                _ => continue,
            };
        }
        answer.remarks.paragraph("A greedy search never comes back. Expand the path by hand to overrule it.");
        break;
    }
    Ok(answer)
}
