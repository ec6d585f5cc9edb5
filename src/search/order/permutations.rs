//! Where else in the tree a node's steps are taken, or its theory is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::chain::{Chain, Occurrence};
use super::graph::Vertex;
use super::store::OrderStore;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::node::NodeId;
use crate::search::setup::Setup;
use crate::search::tree::Tree;
use crate::settings::Order;

/// Where the theory of a node that is out of order belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// This node has the theory.
    At(NodeId),
    /// No node has it yet. This is the last on the way to it.
    Below(NodeId),
    /// The way to it is closed, or not known.
    Unknown,
}

impl OrderStore {
    /// The other nodes that come of the same steps from the same start theory.
    pub fn permutations(
        &self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        interrupt: &Interrupt,
    ) -> Result<Vec<NodeId>, Interrupted> {
        let ours: FxHashSet<_> = self.chain(node, tree, setup).vertices().collect();
        // Splitting moves clauses, so on the way there only the names of the steps can be relied
        // on.
        let names: FxHashSet<_> = ours.iter().map(|vertex| vertex.name).collect();
        let depth = tree.depth(node);
        let mut found = Vec::new();
        self.descend(node, tree, setup, interrupt, |other, chain| {
            if other != node && chain.vertices().collect::<FxHashSet<_>>() == ours {
                found.push(other);
            }
            let is_settled = chain.clauses.len() == tree.theory(node).len();
            let is_ours = |vertex: Vertex| {
                if is_settled {
                    ours.contains(&vertex)
                } else {
                    names.contains(&vertex.name)
                }
            };
            tree.depth(other) < depth && chain.vertices().all(is_ours)
        })?;
        found.sort();
        Ok(found)
    }

    /// Finds where the theory of a node that is out of order is, or can still be made.
    pub fn locate(
        &self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        interrupt: &Interrupt,
    ) -> Result<Location, Interrupted> {
        let is_generated = |node: &NodeId| tree.judgement(*node).verdict().is_generated();
        let same = [
            copies(node, tree, setup, interrupt)?,
            self.permutations(node, tree, setup, interrupt)?,
        ];
        if let Some(other) = same.into_iter().flatten().find(is_generated) {
            return Ok(Location::At(other));
        }
        let ours = self.chain(node, tree, setup);
        let wanted: FxHashSet<_> = match setup.settings.order {
            _ if ours
                .clauses
                .iter()
                .any(|clause| clause.same_term().is_some()) =>
            {
                return Ok(Location::Unknown);
            }
            Order::Printed => ours.vertices().collect(),
            _ => (ours.clauses.iter().zip(0..))
                .flat_map(|(it, clause)| {
                    it.anchored_steps(&self.names)
                        .into_iter()
                        .map(move |name| Vertex { name, clause })
                })
                .collect(),
        };
        // A way is open if no step that it still needs has to come before its last.
        let is_open = |chain: &Chain| {
            let Some(last) = chain.occurrences.last() else {
                return true;
            };
            let is_left = |vertex: &Vertex| chain.vertices().all(|taken| taken != *vertex);
            let is_passed =
                |step: &Occurrence| is_left(&step.vertex()) && step.rank(setup) < last.rank(setup);
            match setup.settings.order {
                Order::Static => !ours.occurrences.iter().any(is_passed),
                _ => wanted
                    .iter()
                    .copied()
                    .filter(is_left)
                    .all(|left| self.path(left, last.vertex()).is_none()),
            }
        };
        let mut ends = Vec::new();
        self.descend(node, tree, setup, interrupt, |other, chain| {
            let is_on_the_way = is_generated(&other)
                && chain.vertices().all(|vertex| wanted.contains(&vertex))
                && is_open(chain);
            ends.extend((is_on_the_way && tree.refined_at(other).is_none()).then_some(other));
            is_on_the_way
        })?;
        let nearness = |&end: &NodeId| (tree.judgement(end).verdict().is_kept(), tree.depth(end));
        Ok(ends
            .into_iter()
            .max_by_key(nearness)
            .map_or(Location::Unknown, Location::Below))
    }

    /// Visits the start theory above `node`, and the children of each node that `goes_on` accepts.
    fn descend(
        &self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        interrupt: &Interrupt,
        mut goes_on: impl FnMut(NodeId, &Chain) -> bool,
    ) -> Result<(), Interrupted> {
        let start = tree.lineage(node).last().unwrap_or(node);
        let mut pending = vec![(start, self.chain(start, tree, setup))];
        while let Some((above, chain)) = pending.pop() {
            interrupt.check()?;
            if goes_on(above, &chain) {
                pending.extend(
                    tree.children(above)
                        .map(|child| (child, self.step_down(&chain, child, tree, setup))),
                );
            }
        }
        Ok(())
    }
}

/// The other nodes that have the same theory.
pub fn copies(
    node: NodeId,
    tree: &Tree,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Result<Vec<NodeId>, Interrupted> {
    let ours = setup.identity(tree.theory(node));
    let mut identities = FxHashMap::default();
    let mut copies = Vec::new();
    for other in tree
        .nodes()
        .filter(|&other| other != node && tree.theory(other).len() == ours.len())
    {
        interrupt.check()?;
        let mut identify = |clause| {
            *identities
                .entry(clause)
                .or_insert_with(|| setup.clause_identity(clause))
        };
        if tree
            .theory(other)
            .iter()
            .zip(&ours)
            .all(|(&clause, &ours)| identify(clause) == ours)
        {
            copies.push(other);
        }
    }
    Ok(copies)
}
