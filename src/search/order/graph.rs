//! The constraints, as a graph that stays acyclic.
//!
//! It keeps a topological order, as Pearce and Kelly do, so a constraint that agrees with that
//! order costs nothing to check, and another only a walk between its two ends. Taking constraints
//! away spoils no order.

use std::collections::VecDeque;
use std::iter;

use itertools::Itertools;
use parking_lot::Mutex;
use petgraph::acyclic::Acyclic;
use petgraph::data::Build;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Name;
use crate::search::node::NodeId;

/// A step or a variable, in the clause at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Vertex {
    pub name: Name,
    pub clause: u32,
}

/// An edge of the graph: one vertex must come before another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub earlier: Vertex,
    pub later: Vertex,
    /// The first node to need it.
    pub by: NodeId,
}

#[derive(Default)]
pub struct Graph {
    /// Oldest first, as the edges are.
    pub constraints: Vec<Constraint>,
    /// It is behind a lock because even testing an edge writes to its scratch space.
    edges: Mutex<Acyclic<DiGraph<(), ()>>>,
    indices: FxHashMap<Vertex, NodeIndex>,

    /// The pairs that are edges. This and `refused` are caches, since a search asks about the same
    /// few pairs again and again.
    accepted: FxHashSet<(Vertex, Vertex)>,
    refused: FxHashSet<(Vertex, Vertex)>,
}

impl Graph {
    /// Adds them all or, if they would close a cycle, none. The error says which one would close
    /// it.
    pub fn add_all(&mut self, constraints: &[Constraint]) -> Result<(), usize> {
        let before = self.constraints.len();
        let Some(refused) = constraints
            .iter()
            .position(|&constraint| !self.add(constraint))
        else {
            return Ok(());
        };
        self.keep(before);
        Err(refused)
    }

    /// Whether adding the constraint would close a cycle.
    pub fn refuses(&self, &Constraint { earlier, later, .. }: &Constraint) -> bool {
        let Some(&from) = self.indices.get(&earlier) else {
            return false;
        };
        let Some(&to) = self.indices.get(&later) else {
            return false;
        };
        let pair = (earlier, later);
        self.refused.contains(&pair)
            || !(self.accepted.contains(&pair) || self.edges.lock().is_valid_edge(from, to))
    }

    fn add(&mut self, constraint: Constraint) -> bool {
        let pair = (constraint.earlier, constraint.later);
        if self.accepted.contains(&pair) || self.refused.contains(&pair) {
            return self.accepted.contains(&pair);
        }
        let edges = self.edges.get_mut();
        let mut index_of = |end| {
            *self
                .indices
                .entry(end)
                .or_insert_with(|| edges.add_node(()))
        };
        let from = index_of(constraint.earlier);
        let to = index_of(constraint.later);
        if edges.try_add_edge(from, to, ()).is_err() {
            self.refused.insert(pair);
            return false;
        }
        self.accepted.insert(pair);
        self.constraints.push(constraint);
        true
    }

    pub fn forget_after(&mut self, last: NodeId) {
        self.keep(
            self.constraints
                .partition_point(|constraint| constraint.by <= last),
        );
    }

    /// Takes away all but the oldest `count` constraints.
    fn keep(&mut self, count: usize) {
        for (offset, gone) in self.constraints.drain(count..).enumerate().rev() {
            self.edges
                .get_mut()
                .remove_edge(EdgeIndex::new(count + offset));
            self.accepted.remove(&(gone.earlier, gone.later));
            self.refused.clear();
        }
    }
}

/// The shortest run of `constraints` from one vertex to another.
pub fn path(
    constraints: impl Iterator<Item = Constraint>,
    from: Vertex,
    to: Vertex,
) -> Option<Vec<Constraint>> {
    let leading_to = constraints.into_group_map_by(|constraint| constraint.later);
    let mut onward = FxHashMap::<Vertex, Constraint>::default();
    let mut pending = VecDeque::from([to]);
    while let Some(vertex) = pending.pop_front().filter(|_| !onward.contains_key(&from)) {
        for &constraint in leading_to.get(&vertex).into_iter().flatten() {
            onward.entry(constraint.earlier).or_insert_with(|| {
                pending.push_back(constraint.earlier);
                constraint
            });
        }
    }
    let next = |constraint: &Constraint| onward.get(&constraint.later).copied();
    onward
        .get(&from)
        .map(|&first| iter::successors(Some(first), next).collect())
}
