//! How the covering loop would reach a theory, if it were steered there whatever the gains say.
//!
//! Why-not's usual probe visits only generalisations of the theory. That is not enough here, since
//! FOIL may reach a clause by way of literals that it removes again.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::nodes::{recorded_proposals, step_text};
use super::target::{Nearness, Target};
use crate::explain::why_not::{Distances, outside};
use crate::explain::{Cause, Context, End, Report, Route};
use crate::learners::foil::expansion::Proposals;
use crate::learners::foil::proposal::{CoveringStep, Cut, Proposal};
use crate::learners::foil::steps::STEPS;
use crate::logic::{TypedClause, VariableNames};
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{Judgement, NodeId, Standing, Theory, Tree, Verdict};
use crate::settings::Strategy;

/// A theory can have very many generalisations, so only this many are expanded.
const MAX_EXPANSIONS: usize = 1000;

const NO_ADVICE: &str = "No setting of the covering loop helps.";
const MAKES_NO_TERMS: &str = "FOIL only adds literals that have an old variable and equates \
    variables. It makes no terms.";
const STOPS_SOONER: &str = "FOIL finishes a clause as soon as it covers no negative example, \
    removes the literals that it does not need, and stops once every positive example is \
    covered. This theory has a literal or a clause more than that.";

pub fn find(context: &mut Context<'_>, theory: &[TypedClause]) -> Result<Route, Interrupted> {
    let Context {
        search,
        tree,
        setup,
        ..
    } = *context;
    let mut target = Target::new(setup, theory);
    if let Some(&node) = search
        .solutions()
        .iter()
        .find(|&&node| target.is_reached(tree.theory(node)))
    {
        return Ok(Route::new(tree.theories_down_to(node), End::Found));
    }
    let mut distances = Distances::new(setup, theory);
    let remarks = unbuildable_clauses(context, theory, &mut distances)?;
    if !remarks.is_empty() {
        return Ok(Route {
            remarks,
            is_partial: distances.is_spent(),
            ..Route::new(Vec::new(), End::Outside).seeking_advice(NO_ADVICE)
        });
    }
    walk(context, &mut target)
}

/// Names each clause that no steps build from a start clause, whatever they cover.
fn unbuildable_clauses(
    context: &Context<'_>,
    theory: &[TypedClause],
    distances: &mut Distances,
) -> Result<Report, Interrupted> {
    let setup = context.setup;
    let starts = setup
        .start
        .iter()
        .flatten()
        .chain(setup.problem.initial_clauses())
        .cloned()
        .collect_vec();
    let start_ids = setup.intern(&starts);
    let mut report = Report::default();
    for (position, TypedClause { clause, .. }) in theory.iter().enumerate() {
        let distance = |&start| distances.distance(start, position, context.interrupt);
        let is_buildable = start_ids
            .iter()
            .map(distance)
            .process_results(|mut all| all.any(|it| it.is_some()))?;
        if is_buildable {
            continue;
        }
        let reason = outside::obstacle(context, clause, &starts).unwrap_or_else(|| {
            match setup.settings.steps {
                STEPS => MAKES_NO_TERMS.into(),
                _ => "the steps from the start clauses lead elsewhere.".into(),
            }
        });
        report
            .paragraph(text![format!("In clause {}, ", position + 1), reason])
            .inset(context.printer.clause(clause));
    }
    Ok(report)
}

/// The route to the target, or else the one that gets furthest. The walk is depth first: it begins
/// at the nearest open node of the tree, and tries steps in the order of a greedy search.
fn walk(context: &mut Context<'_>, target: &mut Target<'_>) -> Result<Route, Interrupted> {
    let Context { search, tree, .. } = *context;
    let is_open = |&node: &NodeId| {
        tree.judgement(node).verdict() == Verdict::Open
            && !matches!(search.standing(node), Standing::Pruned(_))
    };
    let open = tree
        .nodes()
        .filter(is_open)
        .filter(|&node| target.is_on_the_way(tree.theory(node)))
        .collect_vec();
    let nearest_last = open
        .into_iter()
        .rev()
        .sorted_by_cached_key(|&node| target.progress(tree.theory(node)));
    let mut pending = vec![Vec::new()];
    pending.extend(nearest_last.map(|node| tree.theories_down_to(node)));
    let pruned: FxHashSet<_> = tree
        .nodes()
        .filter(|&node| tree.is_pruned(node))
        .map(|it| tree.theory(it))
        .collect();
    let mut seen = FxHashSet::default();
    let mut failures = Vec::new();
    while let Some(path) = pending.pop() {
        if !seen.insert(path.last().cloned()) {
            continue;
        }
        if seen.len() > MAX_EXPANSIONS {
            break;
        }
        let recorded = nodes_along(&path, tree)
            .get(path.len())
            .and_then(|&node| recorded_proposals(context, node))
            .filter(has_every_step);
        let expansion = match recorded {
            Some(recorded) => recorded,
            None => expand(context, &path)?,
        };
        let leads_on = |proposal: &&Proposal| match proposal.kind {
            // This step finishes the clause, so it has to be one of the target's already.
            CoveringStep::RemoveIrrelevant => target.nearness(&proposal.theory) == Nearness::Same,
            _ => target.is_on_the_way(&proposal.theory),
        };
        let ranked = expansion
            .ranked(context.settings.score)
            .into_iter()
            .map(|index| &expansion.proposals[index]);
        let steps = ranked.filter(leads_on).collect_vec();
        let mut onward = Vec::new();
        for proposal in &steps {
            let path = [path.as_slice(), std::slice::from_ref(&proposal.theory)].concat();
            if pruned.contains(proposal.theory.as_slice()) {
                failures.push(Route::new(path, End::Cut(Cause::ByHand)));
            } else if !proposal.is_kept() {
                failures.push(cut_at(path, proposal));
            } else if proposal.judgement().verdict() == Verdict::Solution
                && target.is_reached(&proposal.theory)
            {
                return waiting(context, path, target);
            } else {
                onward.push(path);
            }
        }
        if steps.is_empty() {
            failures.push(stops_sooner(path));
        }
        pending.extend(onward.into_iter().rev());
    }
    // The user can undo a pruning, so that failure is the one to report. Of equals, `max_by_key`
    // takes the last, which after `rev` is the first that was found.
    let progress = |route: &Route| {
        (
            route.end == End::Cut(Cause::ByHand),
            target.progress(route.path.last().map_or(&[], Vec::as_slice)),
        )
    };
    let furthest = failures
        .into_iter()
        .rev()
        .max_by_key(progress)
        .unwrap_or_else(|| stops_sooner(Vec::new()));
    Ok(Route {
        is_partial: seen.len() > MAX_EXPANSIONS || target.has_given_up(),
        ..furthest
    })
}

/// The root, and then as much of the path as is in the tree.
fn nodes_along(path: &[Theory], tree: &Tree) -> Vec<NodeId> {
    [vec![NodeId::ROOT], tree.follow(path)].concat()
}

/// Whether a recorded expansion has FOIL's own outcome for each step. A duplicate has lost it.
fn has_every_step(recorded: &Proposals) -> bool {
    let is_duplicate = |it: &Proposal| matches!(it.outcome, Ok(Judgement::Duplicate { .. }));
    !recorded.is_cut_short && !recorded.proposals.iter().any(is_duplicate)
}

/// The children of a path's last theory. Those of the empty path are the start theories.
fn expand(context: &mut Context<'_>, path: &[Theory]) -> Result<Proposals, Interrupted> {
    match path.last() {
        Some(theory) => Proposals::of(theory, &mut context.cache, context.interrupt),
        None => Proposals::of_starts(&mut context.cache, context.interrupt),
    }
}

fn cut_at(path: Vec<Theory>, last: &Proposal) -> Route {
    let route = match last.outcome {
        Err(Cut::Limit(excess)) => Route::new(path, End::Outside).saying(text![
            "this theory is past ",
            Tone::Code.of(excess.setting()),
            "."
        ]),
        _ => Route::new(path, End::Cut(Cause::Verdict(last.judgement().verdict()))),
    };
    route.seeking_advice(NO_ADVICE)
}

/// A path from whose last theory the loop makes no step towards the target.
fn stops_sooner(path: Vec<Theory>) -> Route {
    Route::new(path, End::Cut(Cause::Verdict(Verdict::Property))).saying(STOPS_SOONER)
}

/// A path that reaches the target, with the first of its steps that a greedy search does not take.
fn waiting(
    context: &mut Context<'_>,
    path: Vec<Theory>,
    target: &mut Target<'_>,
) -> Result<Route, Interrupted> {
    let nodes = nodes_along(&path, context.tree);
    let frontier = nodes[1..]
        .last()
        .copied()
        .filter(|&node| context.search.standing(node) == Standing::Waiting);
    let is_greedy = context.settings.search == Strategy::Greedy;
    let mut remarks = Report::default();
    for depth in (nodes.len().saturating_sub(2)..path.len()).filter(|_| is_greedy) {
        let expansion = match nodes
            .get(depth)
            .and_then(|&parent| recorded_proposals(context, parent))
        {
            Some(recorded) => recorded,
            None => expand(context, &path[..depth])?,
        };
        let parent = path[..depth].last().map_or(&[][..], Vec::as_slice);
        let Some(loss) = loss(context, parent, &path[depth], &expansion) else {
            continue;
        };
        // The blank line sets it apart from what why-not says of the queue.
        remarks.paragraph("").paragraph(loss);
        for proposal in &expansion.proposals {
            if matches!(proposal.outcome, Err(Cut::Bound(_)))
                && target.is_on_the_way(&proposal.theory)
            {
                let step = step_text(context, parent, &VariableNames::default(), &proposal.theory);
                remarks.paragraph(step.and(" is cut by the pruning bound."));
            }
        }
        remarks
            .paragraph("A greedy search never comes back. Expand the path by hand to overrule it.");
        break;
    }
    Ok(Route {
        remarks,
        ..Route::new(path, End::Waiting(frontier))
    })
}

/// What the step from `parent` to `child` loses to. `None` if a greedy search takes it.
fn loss(
    context: &Context<'_>,
    parent: &[ClauseId],
    child: &[ClauseId],
    expansion: &Proposals,
) -> Option<Text> {
    let scoring = context.settings.score;
    let mut ranked = expansion
        .ranked(scoring)
        .into_iter()
        .map(|index| &expansion.proposals[index]);
    let winner = ranked.next().filter(|winner| winner.theory != child)?;
    let ours = ranked
        .find(|proposal| proposal.theory == child)?
        .judgement()
        .score()?;
    let best = winner.judgement().score()?;
    let comparison = match winner.kind {
        CoveringStep::Determinate => " gives way to the determinate literals, ".into(),
        _ if ours == best => format!(" ties on {scoring} {ours}, and comes after "),
        _ => format!(" loses on {scoring}, {ours} against {best}, to "),
    };
    let clause = parent.last().map(|&clause| {
        context
            .printer
            .clause(&context.setup.clauses.clause(clause))
    });
    let place = clause.map_or_else(Text::default, |it| {
        text!["From ", Tone::Code.of(it.trim_end_matches('.')), ", "]
    });
    let step = |child: &[ClauseId]| step_text(context, parent, &VariableNames::default(), child);
    Some(text![
        place,
        step(child),
        comparison,
        step(&winner.theory),
        "."
    ])
}
