//! The one store of constraints for the whole tree, which admits a step or objects to it.

use super::chain::Chain;
use super::graph::{self, Constraint, Graph, Vertex};
use super::names::Names;
use crate::search::candidate::Candidate;
use crate::search::node::NodeId;
use crate::search::setup::Setup;
use crate::search::tree::Tree;
use crate::search::verdict::{Judgement, Objection};
use crate::settings::Order;

/// The constraints on the order of occurrences that the tree's nodes have added so far.
#[derive(Default)]
pub struct OrderStore {
    pub(super) names: Names,
    graph: Graph,
    /// The chain of the node whose children are being admitted.
    parent: Option<(NodeId, Chain)>,
}

impl OrderStore {
    /// Cuts the children that the store already rules out, so that they need not be run on the
    /// examples.
    pub fn screen(&self, parent: NodeId, children: &mut [Candidate], tree: &Tree, setup: &Setup) {
        if setup.settings.order == Order::None || parent == NodeId::ROOT {
            return;
        }
        let above = self.chain(parent, tree, setup);
        for (child, node) in children.iter_mut().zip(tree.size() + 1..) {
            let chain = above.extended(NodeId(node), &child.theory, child.step, &self.names, setup);
            let constraints = chain.constraints(setup.settings.order);
            let refused = || {
                constraints
                    .iter()
                    .position(|constraint| self.graph.refuses(constraint))
            };
            child.judgement = chain
                .objection(setup)
                .or_else(|| refused().map(cycle_at))
                .map(Judgement::OutOfOrder);
        }
    }

    /// Returns the judgement that cuts a child as out of order, or else adds its constraints to the
    /// store. It is called for each child that has passed the filters, just before that becomes the
    /// tree's next node.
    pub fn admit(
        &mut self,
        parent: NodeId,
        child: &Candidate,
        tree: &Tree,
        setup: &Setup,
    ) -> Option<Judgement> {
        if setup.settings.order == Order::None {
            return None;
        }
        let above = self.parent.take().filter(|&(known, _)| known == parent);
        let above = above.map_or_else(|| self.chain(parent, tree, setup), |(_, chain)| chain);
        let node = NodeId(tree.size() + 1);
        let chain = above.extended(node, &child.theory, child.step, &self.names, setup);
        self.parent = Some((parent, above));
        let mut refused = || {
            self.graph
                .add_all(&chain.constraints(setup.settings.order))
                .err()
        };
        chain
            .objection(setup)
            .or_else(|| refused().map(cycle_at))
            .map(Judgement::OutOfOrder)
    }

    /// Forgets what came of the nodes that have left the tree.
    pub fn truncate(&mut self, tree: &Tree) {
        self.parent = None;
        self.graph.forget_after(NodeId(tree.size()));
    }

    pub fn chain(&self, node: NodeId, tree: &Tree, setup: &Setup) -> Chain {
        let path = tree.path(node);
        let start = Chain::start(path[0], tree.theory(path[0]), &self.names, setup);
        path[1..].iter().fold(start, |chain, &below| {
            self.step_down(&chain, below, tree, setup)
        })
    }

    pub(super) fn step_down(
        &self,
        chain: &Chain,
        child: NodeId,
        tree: &Tree,
        setup: &Setup,
    ) -> Chain {
        chain.extended(
            child,
            tree.theory(child),
            tree.step(child),
            &self.names,
            setup,
        )
    }

    /// Every constraint, oldest first.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint> + Clone {
        self.graph.constraints.iter().copied()
    }

    /// The shortest run of constraints that puts `earlier` before `later`.
    pub fn path(&self, earlier: Vertex, later: Vertex) -> Option<Vec<Constraint>> {
        graph::path(self.constraints(), earlier, later)
    }

    /// The cycle that a constraint of the last step of `chain` would have closed: that constraint,
    /// and the run of older ones that already joined its ends the other way round.
    pub fn cycle(
        &self,
        chain: &Chain,
        constraint: u32,
        order: Order,
    ) -> Option<(Constraint, Vec<Constraint>)> {
        let own = chain.constraints(order);
        let (&closing, before) = own.get(..=constraint as usize)?.split_last()?;
        let older = self.constraints().take_while(|older| older.by < closing.by);
        Some((
            closing,
            graph::path(
                older.chain(before.iter().copied()),
                closing.later,
                closing.earlier,
            )?,
        ))
    }
}

fn cycle_at(constraint: usize) -> Objection {
    Objection::Cycle {
        constraint: constraint as u32,
    }
}
