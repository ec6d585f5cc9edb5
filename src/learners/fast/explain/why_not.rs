//! Why the staged search has not returned a theory: each of its clauses is followed through the drafts,
//! and then the theory through the second stage.

use std::sync::Arc;

use itertools::Itertools;

use crate::explain::why_not::outside;
use crate::explain::{Cause, Context, End, Route};
use crate::learners::fast::{Stage, Staged, Starts, derive};
use crate::logic::orderings::canonical;
use crate::logic::{Clause, TypedClause};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{counted, text};
use crate::search::{Driver, NodeId, Search, Setup, Standing, Theory, Verdict};

/// What stands between the search and one clause.
#[derive(PartialEq)]
enum Fate {
    /// No moves build it.
    Outside,
    /// The path as far as the draft that is dropped, or has no such child.
    Cut(Vec<Theory>, Verdict),
    /// The whole path.
    Open(Vec<Theory>),
}

/// The clauses that the search keeps from the user's theory, and what becomes of the target's others.
struct Prospects<'t> {
    kept: Vec<Clause>,
    fates: Vec<(&'t Clause, Fate)>,
}

pub fn route(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Route, Interrupted> {
    let tree = context.tree;
    let setup = context.setup;
    let wanted = target.iter().map(|typed| canonical(&typed.clause)).unique().collect_vec();
    let is_part =
        |node: &NodeId| tree.theory(*node).iter().all(|&id| wanted.contains(&canonical(&setup.clauses.clause(id))));
    let is_whole = |node: &NodeId| tree.theory(*node).len() == wanted.len() && is_part(node);
    let path_to = |node| tree.theories_down_to(node);
    let mut solutions =
        tree.nodes().filter(|&node| tree.judgement(node).verdict() == Verdict::Solution).filter(is_whole);
    if let Some(node) = solutions.clone().find(|node| context.search.solutions().contains(node)) {
        return Ok(Route::new(path_to(node), End::Found));
    }
    if let Some(node) = solutions.next() {
        return Ok(stopped_at(context, node, path_to(node)));
    }
    let prospects = Prospects::of(setup, target, context.interrupt)?;
    if !prospects.is_open(setup, target) {
        return obstructed(context, target, prospects);
    }
    for (_, fate) in prospects.fates {
        let Fate::Open(path) = fate else { continue };
        let nodes = follow(context.search, &path);
        let is_pooled =
            |&node: &NodeId| !matches!(context.search.standing(node), Standing::Pruned(_) | Standing::Discarded);
        match nodes.last() {
            Some(end) if nodes.len() == path.len() && is_pooled(end) => {}
            Some(&end) => return Ok(stopped_at(context, end, path)),
            None => return Ok(Route::new(path, End::Waiting(None))),
        }
    }
    let is_partial = |&node: &NodeId| !matches!(Stage::of(node, tree), Stage::Draft | Stage::Given);
    let partials = tree.nodes().filter(is_partial).filter(is_part);
    let Some(nearest) = partials.max_by_key(|&node| tree.theory(node).len()) else {
        return Ok(Route::new(Vec::new(), End::Waiting(None)));
    };
    let mut answer = stopped_at(context, nearest, path_to(nearest));
    answer.remarks.paragraph(
        "Each of its clauses has been drafted. Stage 2 puts together no theory as large as a solution that waits, and \
         of clauses that don't recurse it takes only the smallest set.",
    );
    Ok(answer)
}

/// The answer for a path whose last node in the tree is `end`.
fn stopped_at(context: &mut Context<'_>, end: NodeId, mut path: Vec<Theory>) -> Route {
    let (end, cause, sentence) = match context.search.standing(end) {
        Standing::Waiting => return Route::new(path, End::Waiting(Some(end))),
        Standing::Pruned(top) => (top, Cause::ByHand, "a path leads to this theory, and it was pruned by hand."),
        Standing::Discarded => (end, Cause::Verdict(context.tree.judgement(end).verdict()), DROPPED),
        Standing::Refined | Standing::Passed => (end, Cause::Verdict(Verdict::Property), PASSED_OVER),
    };
    path.truncate(context.tree.path(end).len());
    Route::new(path, End::Cut(cause)).saying(sentence)
}

const DROPPED: &str = "one of its clauses, or a draft on the way to it, is dropped.";
const PASSED_OVER: &str = "the search does not take the next step to it, since something smaller does as well.";

/// The answer where a fresh search could not reach the theory either.
fn obstructed(context: &Context<'_>, target: &[TypedClause], prospects: Prospects<'_>) -> Result<Route, Interrupted> {
    let mut answer = Route::new(Vec::new(), End::Outside);
    let length = target.len();
    let most = context.settings.max_clauses;
    let mut is_outside = length > most.into();
    if is_outside {
        answer.remarks.paragraph(format!("It has {}, and max_clauses is {most}.", counted(length, "clause")));
    }
    for kept in prospects.lacking(target) {
        answer.remarks.paragraph("It lacks a clause that the search keeps from the start theory:");
        answer.remarks.inset(context.printer.clause(kept));
        is_outside = true;
    }
    let starts = Starts::of(context.setup, context.interrupt)?.clauses(context.setup);
    for (clause, _) in prospects.fates.iter().filter(|(_, fate)| *fate == Fate::Outside) {
        let reason = outside::obstacle(context, clause, &starts);
        let reason = reason.unwrap_or_else(|| "the limits or the types leave no way to draft it.".into());
        answer.remarks.paragraph(text!["In this clause, ", reason]).inset(context.printer.clause(clause));
        is_outside = true;
    }
    let mut fates = prospects.fates.into_iter().map(|(_, fate)| fate).filter(|_| !is_outside);
    if let Some(Fate::Cut(path, verdict)) = fates.find(|fate| matches!(fate, Fate::Cut(..))) {
        answer = Route::new(path, End::Cut(Cause::Verdict(verdict))).saying(DROPPED);
    }
    Ok(answer.seeking_advice(match is_outside {
        true => "No setting helps: the declarations or the start theory have to change.",
        false => "No setting of this search helps: only other examples would keep that draft.",
    }))
}

impl<'t> Prospects<'t> {
    fn of(setup: &Arc<Setup>, target: &'t [TypedClause], interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let Starts { kept, drafts: starts, .. } = Starts::of(setup, interrupt)?;
        let kept = setup.clauses_of(&kept).iter().map(canonical).collect_vec();
        let clauses = target.iter().map(|typed| &typed.clause).filter(|clause| !kept.contains(&canonical(clause)));
        let fates = clauses.map(|clause| Ok((clause, fate(setup, clause, &starts, interrupt)?))).try_collect()?;
        Ok(Self { kept, fates })
    }

    fn lacking(&self, target: &[TypedClause]) -> impl Iterator<Item = &Clause> {
        self.kept.iter().filter(move |kept| !target.iter().any(|typed| canonical(&typed.clause) == **kept))
    }

    fn is_open(&self, setup: &Setup, target: &[TypedClause]) -> bool {
        target.len() <= setup.settings.max_clauses.into()
            && self.lacking(target).next().is_none()
            && self.fates.iter().all(|(_, fate)| matches!(fate, Fate::Open(_)))
    }
}

/// Tries the ways to a clause, each in a search of its own.
fn fate(
    setup: &Arc<Setup>,
    clause: &Clause,
    starts: &[(Theory, usize)],
    interrupt: &Interrupt,
) -> Result<Fate, Interrupted> {
    let mut best = Fate::Outside;
    if setup.requirements.limits().is_some_and(|limits| !limits.allow(clause)) {
        return Ok(best);
    }
    for (theory, position) in starts {
        for derivation in derive(clause, &[setup.clauses.get(theory[*position])], setup, interrupt)? {
            let with = |draft| [&theory[..*position], &[setup.clauses.intern(draft)], &theory[position + 1..]].concat();
            // A draft beside a theory that is kept whole is a child of that theory.
            let given = setup.start.as_ref().filter(|given| given.len() == *position).map(|given| setup.intern(given));
            let mut path = given.into_iter().chain(derivation.drafts.iter().map(with)).collect_vec();
            let mut driver = Driver::new(setup, Staged::default());
            let nodes = loop {
                let nodes = follow(&driver.search(), &path);
                let end = nodes.last().copied().unwrap_or(NodeId::ROOT);
                if nodes.len() == path.len() || !driver.search().tree().is_expandable(end) {
                    break nodes;
                }
                driver.expand(end, interrupt)?;
            };
            let verdict = nodes.last().map_or(Verdict::Open, |&end| driver.search().tree().judgement(end).verdict());
            if nodes.len() == path.len() && verdict.is_kept() {
                return Ok(Fate::Open(path));
            }
            path.truncate(nodes.len());
            if !matches!(&best, Fate::Cut(known, _) if known.len() >= path.len()) {
                best = Fate::Cut(path, if verdict.is_kept() { Verdict::Property } else { verdict });
            }
        }
    }
    Ok(best)
}

/// The nodes of a path, as far as the tree has them.
fn follow(search: &Search, path: &[Theory]) -> Vec<NodeId> {
    let tree = search.tree();
    let child = |parent: &mut NodeId, theory: &Theory| {
        let copies = tree.children(*parent).filter(|&child| tree.theory(child) == theory);
        *parent = copies.min_by_key(|&child| !tree.judgement(child).verdict().is_kept())?;
        Some(*parent)
    };
    path.iter().scan(NodeId::ROOT, child).collect()
}
