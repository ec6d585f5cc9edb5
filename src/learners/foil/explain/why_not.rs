//! Why the covering loop has not returned a theory that is right on every example.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::step_text;
use super::trail::{End, Tracker, Trail};
use crate::explain::context::Context;
use crate::explain::parts::Said;
use crate::explain::phrases::{assignment, assignments_text};
use crate::explain::why_not::{Cause, Finding, WhyNot, outside};
use crate::explain::{Link, Report};
use crate::learners::foil::{Cut, Move, Proposal, start_clauses};
use crate::logic::{TypedClause, VariableNames};
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Setup, Standing, Theory, Verdict};
use crate::settings::{Assignment, Scoring, Settings, Steps, Strategy};

pub fn answer(context: &mut Context<'_>, target: &[TypedClause]) -> Said<WhyNot> {
    let search = context.search;
    let tree = context.tree;
    let mut tracker = Tracker::new(context.setup, target, context.interrupt);
    let path_to = |node| tree.path(node).into_iter().map(|above| tree.theory(above).to_vec()).collect_vec();
    if let Some(&node) = search.solutions().iter().find(|&&node| tracker.is_target(tree.theory(node))) {
        return Ok(WhyNot { path: path_to(node), ..WhyNot::new(Finding::Found, "the search returned this theory.") });
    }
    if let Some(reasons) = unbuildable(context, target, &mut tracker)? {
        let mut answer = WhyNot::new(Finding::Outside, "no steps can build this theory.");
        answer.report.append(reasons);
        return advised(context, target, answer);
    }
    // The tree may have reached a clause by way of literals that it then removed.
    let is_open = |&node: &NodeId| {
        tree.judgement(node).verdict() == Verdict::Open && !matches!(search.standing(node), Standing::Pruned(_))
    };
    let known = tree.nodes().filter(is_open).filter(|&node| tracker.is_on_the_way(tree.theory(node))).collect_vec();
    let known = known.into_iter().rev().sorted_by_cached_key(|&node| tracker.progress(tree.theory(node)));
    let pruned = tree.nodes().filter(|&node| tree.is_pruned(node)).map(|node| tree.theory(node)).collect();
    let Trail { path, end } = tracker.follow(known.map(path_to).collect(), &pruned)?;
    let cut = |cause, sentence: &str| WhyNot { cause: Some(cause), ..WhyNot::new(Finding::Cut, sentence) };
    let mut answer = match end {
        End::Target => waiting(context, &path, &mut tracker)?,
        End::PrunedByHand => cut(Cause::ByHand, "a path leads to this theory, and it was pruned by hand."),
        End::Cut(Proposal { outcome: Err(Cut::Limit(excess)), .. }) => {
            let sentence = text!["this theory is past ", Tone::Code.of(excess.setting), "."];
            advised(context, target, WhyNot::new(Finding::Outside, sentence))?
        }
        End::Cut(proposal) => {
            let cause = Cause::Verdict(proposal.judgement().verdict());
            advised(context, target, cut(cause, "every path to this theory is pruned."))?
        }
        End::Detour => {
            let sentence = "FOIL finishes a clause as soon as it covers no negative example, removes the literals that \
                            it does not need, and stops once every positive example is covered. This theory has a \
                            literal or a clause more than that.";
            cut(Cause::Verdict(Verdict::Property), sentence)
        }
    };
    if tracker.is_spent {
        let doubt = "This theory has too many generalisations to try them all, so a path may have been missed.";
        answer.report.paragraph(Tone::Unsure.of(doubt));
    }
    Ok(WhyNot { path, ..answer })
}

fn unbuildable(context: &Context<'_>, target: &[TypedClause], tracker: &mut Tracker<'_>) -> Said<Option<Report>> {
    let starts = context.setup.start.iter().flatten().chain(start_clauses(context.setup)).cloned().collect_vec();
    let ids = context.setup.intern(&starts);
    let mut report = Report::default();
    for (position, TypedClause { clause, .. }) in target.iter().enumerate() {
        if tracker.can_build(position, &ids)? {
            continue;
        }
        let reason = outside::obstacle(context, clause, &starts).unwrap_or_else(|| match context.settings.steps {
            Steps::Foil => {
                "FOIL only adds literals that have an old variable and equates variables. It makes no terms.".into()
            }
            _ => "the steps from the start clauses lead elsewhere.".into(),
        });
        report.paragraph(text![format!("In clause {}, ", position + 1), reason]).inset(context.printer.clause(clause));
    }
    Ok(Some(report).filter(|report| !report.is_empty()))
}

/// Names the first step on the path that a greedy search does not take.
fn waiting(context: &mut Context<'_>, path: &[Theory], tracker: &mut Tracker<'_>) -> Said<WhyNot> {
    let tree = context.tree;
    let mut nodes: Vec<NodeId> = Vec::new();
    for theory in path {
        let mut children = tree.children(nodes.last().copied().unwrap_or(NodeId::ROOT));
        let Some(child) = children.find(|&child| tree.theory(child) == theory) else { break };
        nodes.push(child);
    }
    let frontier = nodes.last().copied().filter(|&node| context.search.standing(node) == Standing::Waiting);
    let mut answer = WhyNot::waiting(context, frontier);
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
        answer.report.gap().paragraph(text![place, step(ranked[rank]), fate, step(ranked[0]), "."]);
        for proposal in expansion.proposals.iter().filter(|proposal| tracker.is_on_the_way(&proposal.theory)) {
            match proposal.outcome {
                Err(Cut::Bound { .. }) => answer.report.paragraph(step(proposal).and(" is cut by the pruning bound.")),
                _ => continue,
            };
        }
        answer.report.paragraph("A greedy search never comes back. Expand the path by hand to overrule it.");
        break;
    }
    Ok(answer)
}

/// Lifts all that may stand in the way, and puts back what the theory can be reached with.
fn advised(context: &Context<'_>, target: &[TypedClause], mut answer: WhyNot) -> Said<WhyNot> {
    let settings = context.settings;
    let at_least = |now: u16, needed: usize| u16::try_from(needed).unwrap_or(u16::MAX).max(now);
    let longest = target.iter().map(|typed| typed.clause.literals().count()).max().unwrap_or_default();
    let stops = [
        assignment("max_clauses", at_least(settings.max_clauses, target.len())),
        assignment("max_clause_length", at_least(settings.max_clause_length, longest)),
        assignment("encoding_length", false),
        assignment("pruning_bound", false),
        assignment("max_vars", "none"),
        assignment("max_variable_depth", "none"),
        assignment("require", ""),
        assignment("natural", false),
        assignment("drop_repeated", false),
        assignment("drop_unsatisfiable", false),
        assignment("max_tuples", settings.max_tuples.max(Settings::default().max_tuples)),
    ];
    for part in [None, Some(assignment("score", Scoring::Merit)), Some(assignment("steps", Steps::Hyper))] {
        let mut advice = part.into_iter().chain(stops.clone()).filter(|it| it.changes(settings)).collect_vec();
        if !reaches(context, target, &advice)? {
            continue;
        }
        for index in (0..advice.len()).rev() {
            let lifted = advice.remove(index);
            if !reaches(context, target, &advice)? {
                advice.insert(index, lifted);
            }
        }
        answer.report.paragraph(assignments_text(&advice).and(" opens a path to it.")).link(Link::Set(advice.clone()));
        return Ok(WhyNot { advice, ..answer });
    }
    answer.report.paragraph("No setting of the covering loop helps.");
    Ok(answer)
}

fn reaches(context: &Context<'_>, target: &[TypedClause], advice: &[Assignment]) -> Said<bool> {
    let mut settings = context.settings.clone();
    advice.iter().for_each(|assignment| assignment.apply(&mut settings));
    let setup = Setup::new(Arc::clone(&context.setup.problem), settings, context.setup.start.clone());
    let Some(setup) = setup.ok().filter(|_| !advice.is_empty()) else { return Ok(false) };
    let trail = Tracker::new(&setup, target, context.interrupt).follow(Vec::new(), &FxHashSet::default())?;
    Ok(matches!(trail.end, End::Target))
}
