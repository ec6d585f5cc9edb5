//! Following a search's own rules towards one theory, in a tree of its own that holds only the ways there.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clause_cache::ClauseCache;
use super::distances::Distances;
use super::driver::Driver;
use super::lift::{self, Candidate, Children, Lift};
use super::setup::Setup;
use super::state::{Search, Standing};
use super::tree::{NodeId, Theory};
use super::verdict::{Judgement, Verdict};
use crate::logic::{TypedClause, symbol};
use crate::prolog::{Interrupt, Interrupted};

/// The most that a probe makes beyond those of the search.
const MAX_EXPANSIONS: usize = 20_000;

/// The rule that cuts a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Verdict(Verdict),
    CoversAlone,
    ByHand,
}

impl Cause {
    pub fn name(self) -> &'static str {
        match self {
            Self::Verdict(verdict) => verdict.name(),
            Self::CoversAlone => "covers_alone",
            Self::ByHand => "by_hand",
        }
    }
}

/// Where the ways to the target lead. A path runs from a start theory down.
#[derive(Debug)]
pub enum Reach {
    /// No steps build it.
    Outside,
    /// The search has returned it.
    Found(Vec<Theory>),
    /// With the last node of the path that the search has made, which waits.
    Open { path: Vec<Theory>, frontier: Option<NodeId> },
    /// The path that gets furthest, as far as the theory that is cut.
    Cut { path: Vec<Theory>, cause: Cause },
}

pub struct Probe<'a> {
    pub distances: Distances,
    driver: Driver,
    lift: Box<dyn Lift>,
    cache: ClauseCache,
    interrupt: &'a Interrupt,
    /// For each node of the probe's tree that is on a way to the target, the steps that are left.
    remaining: FxHashMap<NodeId, u32>,
    visited: FxHashSet<Theory>,
    expansions: usize,
    /// The cut that leaves the fewest steps; of two, one that a verdict made.
    furthest: Option<((u32, bool), NodeId, Cause)>,
}

impl<'a> Probe<'a> {
    pub fn new(setup: &Arc<Setup>, target: &[TypedClause], interrupt: &'a Interrupt) -> Self {
        Self {
            distances: Distances::new(setup, target),
            driver: Driver::new(setup),
            lift: lift::lift(setup),
            cache: ClauseCache::new(setup),
            interrupt,
            remaining: FxHashMap::default(),
            visited: FxHashSet::default(),
            expansions: 0,
            furthest: None,
        }
    }

    /// Whether it gave up before it had tried every way.
    pub fn is_spent(&self) -> bool {
        self.expansions >= MAX_EXPANSIONS || self.distances.is_spent()
    }

    /// From the start theories.
    pub fn reach(&mut self) -> Result<Reach, Interrupted> {
        Ok(match self.descend(NodeId::ROOT)? {
            Some(goal) => Reach::Open { path: self.path(goal), frontier: None },
            None => self.failure(),
        })
    }

    /// From `search` as it stands, which must have the probe's setup.
    pub fn reach_in(&mut self, search: &Search) -> Result<Reach, Interrupted> {
        if !search.has_started() {
            return self.reach();
        }
        let copies = self.copy(search)?;
        let is_target = |node: &&NodeId| copies.get(node).is_some_and(|copy| self.remaining[copy] == 0);
        if let Some(solution) = search.solutions().iter().find(is_target) {
            return Ok(Reach::Found(self.path(copies[solution])));
        }
        for (frontier, &copy) in search.queue().filter_map(|node| Some((node, copies.get(&node)?))) {
            if let Some(goal) = self.descend(copy)? {
                return Ok(Reach::Open { path: self.path(goal), frontier: Some(frontier) });
            }
        }
        for (&node, &copy) in copies.iter().sorted() {
            if let (Standing::Pruned(top), true) =
                (search.standing(node), search.tree().judgement(node).verdict().is_kept())
                && self.descend(copy)?.is_some()
            {
                return Ok(Reach::Cut { path: self.path(copies[&top]), cause: Cause::ByHand });
            }
        }
        Ok(self.failure())
    }

    fn failure(&self) -> Reach {
        match self.furthest {
            Some((_, node, cause)) => Reach::Cut { path: self.path(node), cause },
            None => Reach::Outside,
        }
    }

    fn path(&self, node: NodeId) -> Vec<Theory> {
        let search = self.driver.search();
        search.tree().path(node).into_iter().map(|node| search.tree().theory(node).to_vec()).collect()
    }

    /// Repeats, in their order, the search's expansions of the nodes on a way. Returns the copy of each such node.
    fn copy(&mut self, search: &Search) -> Result<FxHashMap<NodeId, NodeId>, Interrupted> {
        let tree = search.tree();
        let mut copies = FxHashMap::default();
        for batch in tree.batches() {
            let is_root = batch.parent == NodeId::ROOT;
            let Some(parent) = copies.get(&batch.parent).copied().or(is_root.then_some(NodeId::ROOT)) else { continue };
            let candidate = |child| Candidate {
                judgement: Some(tree.judgement(child)),
                ..Candidate::new(tree.theory(child).to_vec(), tree.step(child))
            };
            let brood = Children {
                candidates: batch.children().map(candidate).collect(),
                focus: batch.focus,
                remainder: batch.remainder,
                due: None,
            };
            let made = self.adopt(parent, brood)?;
            copies.extend(batch.children().zip(made).filter(|(_, copy)| self.remaining.contains_key(copy)));
        }
        Ok(copies)
    }

    /// Depth first, the nearest child first. A permutation of the target that is kept but is no
    /// solution is returned only if none is one.
    fn descend(&mut self, top: NodeId) -> Result<Option<NodeId>, Interrupted> {
        let mut pending = vec![top];
        let mut permutation = None;
        while let Some(node) = pending.pop().filter(|_| self.expansions < MAX_EXPANSIONS) {
            let (theory, verdict, is_expandable, is_new) = {
                let search = self.driver.search();
                let tree = search.tree();
                (
                    tree.theory(node).to_vec(),
                    tree.judgement(node).verdict(),
                    tree.is_expandable(node),
                    tree.refined_at(node).is_none(),
                )
            };
            if self.remaining.get(&node) == Some(&0) {
                if verdict == Verdict::Solution {
                    return Ok(Some(node));
                }
                permutation = permutation.or(Some(node));
                continue;
            }
            let key = theory.iter().map(|&clause| self.distances.key(clause)).collect();
            if !is_expandable || (is_new && node != NodeId::ROOT && !self.visited.insert(key)) {
                continue;
            }
            self.expansions += 1;
            let brood = match node {
                NodeId::ROOT => self.lift.starts(&mut self.cache, self.interrupt)?,
                _ => self.lift.children(&self.driver.search(), node, &mut self.cache, self.interrupt)?,
            };
            let children = self.adopt(node, brood)?;
            let search = self.driver.search();
            let is_kept = |child: &NodeId| search.tree().judgement(*child).verdict().is_kept();
            let on_a_way =
                children.into_iter().filter(is_kept).filter_map(|child| Some((*self.remaining.get(&child)?, child)));
            pending.extend(search.tree().is_expandable(node).then_some(node));
            pending.extend(on_a_way.sorted_by_key(|&nearness| Reverse(nearness)).map(|(_, child)| child));
        }
        Ok(permutation)
    }

    /// Judges only the candidates that are on a way, and notes the cuts among them.
    fn adopt(&mut self, parent: NodeId, mut brood: Children) -> Result<Vec<NodeId>, Interrupted> {
        let mut remaining = Vec::new();
        for candidate in &mut brood.candidates {
            remaining.push(self.distances.remaining(&candidate.theory, self.interrupt)?);
            if remaining.last() == Some(&None) {
                // It stays in the tree, since a lift that works on demand counts the children so far.
                candidate.judgement.get_or_insert(Judgement::Property { name: symbol::FALSE });
            }
        }
        let focus = brood.focus;
        self.driver.adopt(parent, brood, self.interrupt)?;
        let shared = Arc::clone(self.driver.shared());
        let search = shared.read();
        let children = search.tree().batches().last().map(|batch| batch.children().collect_vec()).unwrap_or_default();
        let mut has_way = false;
        for (&child, remaining) in children.iter().zip(remaining) {
            let Some(remaining) = remaining else { continue };
            has_way = true;
            self.remaining.insert(child, remaining);
            let verdict = search.tree().judgement(child).verdict();
            if !verdict.is_kept() {
                self.note(remaining, child, Cause::Verdict(verdict));
            }
        }
        if let (Some(_), false, Some(&remaining @ 1..)) = (focus, has_way, self.remaining.get(&parent)) {
            self.note(remaining - 1, parent, Cause::CoversAlone);
        }
        Ok(children)
    }

    fn note(&mut self, remaining: u32, node: NodeId, cause: Cause) {
        let nearness = (remaining, cause == Cause::CoversAlone);
        if self.furthest.is_none_or(|(known, ..)| nearness < known) {
            self.furthest = Some((nearness, node, cause));
        }
    }
}
