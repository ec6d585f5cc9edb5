//! The usual route to a theory: the learner's own expansions, in a tree of its own in which only
//! the nodes on a way to that theory are judged and expanded.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::distances::Distances;
use super::outside;
use crate::explain::context::{Context, Route};
use crate::explain::route::{Cause, End};
use crate::logic::TypedClause;
use crate::prolog::Interrupted;
use crate::search::{Candidate, Driver, Judgement, NodeId, Standing, Theory, Verdict};

/// The most expansions that a probe makes beyond those of the search.
const MAX_EXPANSIONS: usize = 20_000;

/// The learner's own route to `target` or, if it has none, the one that a probe finds.
pub fn route(context: &mut Context<'_>, target: &[TypedClause]) -> Result<Route, Interrupted> {
    if let Some(route) = context.explainer.route(context, target)? {
        return Ok(route);
    }
    let mut probe = Probe::new(context, target);
    let mut route = probe.find()?;

    if route.end == End::Outside {
        let starts = probe
            .driver
            .search()
            .tree()
            .children(NodeId::ROOT)
            .map(|start| probe.theory(start))
            .collect_vec();
        route.remarks = outside::reasons(context, target, &starts, &mut probe.distances)?;
    }
    route.is_partial = probe.expansions >= MAX_EXPANSIONS || probe.distances.is_spent();
    Ok(route)
}

struct Probe<'a> {
    /// Of the user's search.
    context: &'a Context<'a>,
    distances: Distances,
    driver: Driver,
    /// For each node of the probe's tree that is on a way to the target, the steps that are left.
    remaining: FxHashMap<NodeId, u32>,
    visited: FxHashSet<Theory>,
    expansions: usize,
    furthest: Option<Cut>,
}

#[derive(Clone, Copy)]
struct Cut {
    node: NodeId,
    cause: Cause,
    /// The steps that were left to the target.
    remaining: u32,
}

impl<'a> Probe<'a> {
    fn new(context: &'a Context<'a>, target: &[TypedClause]) -> Self {
        Self {
            context,
            distances: Distances::new(context.setup, target),
            driver: context.learners.driver(context.setup),
            remaining: FxHashMap::default(),
            visited: FxHashSet::default(),
            expansions: 0,
            furthest: None,
        }
    }

    fn find(&mut self) -> Result<Route, Interrupted> {
        let search = self.context.search;
        if !search.has_started() {
            let goal = self.descend(NodeId::ROOT)?;
            return Ok(goal.map_or_else(
                || self.failure(),
                |goal| self.route_to(goal, End::Waiting(None)),
            ));
        }
        let copies = self.copy()?;
        let mut solutions = search
            .solutions()
            .iter()
            .filter_map(|solution| copies.get(solution));
        if let Some(&copy) = solutions.find(|copy| self.remaining[copy] == 0) {
            return Ok(self.route_to(copy, End::Found));
        }
        for (frontier, &copy) in search
            .queue()
            .filter_map(|node| Some((node, copies.get(&node)?)))
        {
            if let Some(goal) = self.descend(copy)? {
                return Ok(self.route_to(goal, End::Waiting(Some(frontier))));
            }
        }
        for (&node, &copy) in copies.iter().sorted() {
            if let Standing::Pruned(top) = search.standing(node)
                && search.tree().judgement(node).verdict().is_kept()
                && self.descend(copy)?.is_some()
            {
                return Ok(self.route_to(copies[&top], End::Cut(Cause::ByHand)));
            }
        }
        Ok(self.failure())
    }

    fn failure(&self) -> Route {
        match self.furthest {
            Some(Cut { node, cause, .. }) => self.route_to(node, End::Cut(cause)).seeking_advice(
                "No setting helps: with every filter off, each path still misses \
                    a positive example.",
            ),
            None => Route::new(Vec::new(), End::Outside)
                .seeking_advice("No setting helps: the declarations have to change."),
        }
    }

    fn route_to(&self, node: NodeId, end: End) -> Route {
        Route::new(self.driver.search().tree().theories_down_to(node), end)
    }

    fn theory(&self, node: NodeId) -> Theory {
        self.driver.search().tree().theory(node).to_vec()
    }

    /// Repeats, in their order, the search's expansions of the nodes that are on a way, with the
    /// judgements that the search gave. Returns the copy of each such node.
    fn copy(&mut self) -> Result<FxHashMap<NodeId, NodeId>, Interrupted> {
        let tree = self.context.tree;
        let mut copies = FxHashMap::default();
        for batch in tree.batches() {
            let root = (batch.parent == NodeId::ROOT).then_some(NodeId::ROOT);
            let Some(parent) = copies.get(&batch.parent).copied().or(root) else {
                continue;
            };
            let originals = batch
                .children()
                .map(|child| (tree.theory(child), tree.judgement(child)));
            let made = self.expand(parent, |candidates| {
                for (candidate, (theory, judgement)) in candidates.iter_mut().zip(originals) {
                    candidate.judgement = Some(judgement)
                        .filter(|_| candidate.theory == theory)
                        .or(candidate.judgement);
                }
            })?;
            let is_copy = |&(child, copy): &(NodeId, NodeId)| {
                self.remaining.contains_key(&copy) && self.theory(copy) == tree.theory(child)
            };
            copies.extend(batch.children().zip(made).filter(is_copy));
        }
        Ok(copies)
    }

    /// Depth first, the nearest child first. A permutation of the target that is kept but is no
    /// solution is returned only if none is one.
    fn descend(&mut self, top: NodeId) -> Result<Option<NodeId>, Interrupted> {
        let shared = Arc::clone(self.driver.shared());
        let mut pending = vec![top];
        let mut permutation = None;
        while let Some(node) = pending.pop().filter(|_| self.expansions < MAX_EXPANSIONS) {
            let search = shared.read();
            let tree = search.tree();
            if self.remaining.get(&node) == Some(&0) {
                if tree.judgement(node).verdict() == Verdict::Solution {
                    return Ok(Some(node));
                }
                permutation = permutation.or(Some(node));
                continue;
            }
            let key = tree
                .theory(node)
                .iter()
                .map(|&clause| self.distances.key(clause))
                .collect();
            let is_new = node != NodeId::ROOT && tree.refined_at(node).is_none();
            if !tree.is_expandable(node) || (is_new && !self.visited.insert(key)) {
                continue;
            }
            drop(search);
            self.expansions += 1;
            let children = self.expand(node, |_| ())?;
            let search = shared.read();
            let kept = children
                .into_iter()
                .filter(|&child| search.tree().judgement(child).verdict().is_kept());
            let on_a_way = kept.filter_map(|child| Some((*self.remaining.get(&child)?, child)));
            pending.extend(search.tree().is_expandable(node).then_some(node));
            pending.extend(
                on_a_way
                    .sorted_by_key(|&nearness| Reverse(nearness))
                    .map(|(_, child)| child),
            );
        }
        Ok(permutation)
    }

    /// Judges only the children that are on a way, and notes the cuts among them. Returns all the
    /// children.
    fn expand(
        &mut self,
        parent: NodeId,
        prejudge: impl FnOnce(&mut [Candidate]),
    ) -> Result<Vec<NodeId>, Interrupted> {
        let Context {
            learners,
            explainer,
            settings,
            interrupt,
            ..
        } = *self.context;
        let first = self.driver.search().tree().size() + 1;
        let mut remaining = Vec::new();
        self.driver.expand_with(parent, interrupt, |candidates| {
            prejudge(candidates);
            for candidate in candidates {
                let steps = self.distances.remaining(&candidate.theory, interrupt)?;
                if steps.is_none() {
                    candidate
                        .judgement
                        .get_or_insert_with(|| Judgement::cut("off the way"));
                }
                remaining.push(steps);
            }
            Ok(())
        })?;
        let shared = Arc::clone(self.driver.shared());
        let search = shared.read();
        let children = (first..=search.tree().size()).map(NodeId).collect_vec();
        for (&node, remaining) in children
            .iter()
            .zip(&remaining)
            .filter_map(|(child, &steps)| Some((child, steps?)))
        {
            self.remaining.insert(node, remaining);
            let verdict = search.tree().judgement(node).verdict();
            if !verdict.is_kept() {
                self.note(Cut {
                    node,
                    cause: Cause::Verdict(verdict),
                    remaining,
                });
            }
        }
        if remaining.iter().all(Option::is_none)
            && let Some(&steps @ 1..) = self.remaining.get(&parent)
            && let Some(heuristic) = explainer.heuristic(settings)
            && explainer
                .chosen_clause(&mut Context::new(&search, learners, interrupt), parent)?
                .is_some()
        {
            self.note(Cut {
                node: parent,
                cause: Cause::Heuristic(heuristic.off.key()),
                remaining: steps - 1,
            });
        }
        Ok(children)
    }

    /// Keeps the cut that leaves the fewest steps; of two, one that a verdict made.
    fn note(&mut self, cut: Cut) {
        let distance = |cut: Cut| (cut.remaining, matches!(cut.cause, Cause::Heuristic(_)));
        if self
            .furthest
            .is_none_or(|known| distance(cut) < distance(known))
        {
            self.furthest = Some(cut);
        }
    }
}
