//! Literal-occurrence orderings, from Liviu Badea, *A Refinement Operator for Theories*, 4.
//!
//! A step is an occurrence, under a name that is the same on every path. Taking it puts it after every
//! occurrence in the theory, in one store for the whole tree, and a step that would close a cycle is cut.
//!
//! The paper's rules (b1) and (b2) for equalities lose theories when nodes are expanded in an arbitrary
//! order. `printed` keeps them. `anchored` and `static` let only a lone variable join a cluster instead.

mod chain;
mod derivation;
mod graph;
mod kin;
mod names;
#[cfg(test)]
mod tests;

pub use chain::{Chain, Occurrence};
pub use derivation::{Kind, Slot};
pub use graph::{Constraint, Vertex};
pub use kin::{Home, copies};

use self::graph::Graph;
use self::names::Names;
use super::lift::Candidate;
use super::setup::Setup;
use super::state::Search;
use super::tree::{NodeId, Tree};
use super::verdict::Judgement;
use crate::settings::Order;
use crate::syntax::Diagnostic;

/// It needs no evidence, since [`OrderStore::objection`] finds the reason again.
const CUT: Judgement = Judgement::OutOfOrder { evidence: 0 };

#[derive(Default)]
pub struct OrderStore {
    names: Names,
    graph: Graph,
    /// The chain of the node whose children are being admitted.
    parent: Option<(NodeId, Chain)>,
}

/// Why a step is out of order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objection {
    /// It would add `closing`, whose ends the others already join the other way round.
    Cycle { closing: Constraint, path: Vec<Constraint> },
    /// The fixed order has it before the step that it follows.
    Static,
    /// Its equality would do away with a variable that an earlier step took.
    Merge,
    /// It would leave these two variables with the same term, though they are not equated.
    SameTerm([Slot; 2]),
}

impl OrderStore {
    /// Cuts the children that are out of order as the store stands, which spares them their proofs.
    pub fn screen(&self, parent: NodeId, children: &mut [Candidate], tree: &Tree, setup: &Setup) {
        if setup.settings.order == Order::None {
            return;
        }
        let above = self.chain(parent, tree, setup);
        for (child, node) in children.iter_mut().zip(tree.size() + 1..) {
            let chain = above.extended(NodeId(node), &child.theory, child.step, &self.names, setup);
            let constraints = chain.constraints(setup.settings.order);
            if chain.objection(setup).is_some() || constraints.iter().any(|constraint| self.graph.refuses(constraint)) {
                child.judgement = Some(CUT);
            }
        }
    }

    /// Asked of each child that has passed the filters, just before it becomes the tree's next node.
    /// Returns the verdict that cuts it, or else takes its constraints in.
    pub fn admit(&mut self, parent: NodeId, child: &Candidate, tree: &Tree, setup: &Setup) -> Option<Judgement> {
        if setup.settings.order == Order::None {
            return None;
        }
        let above = self.parent.take().filter(|&(known, _)| known == parent);
        let above = above.map_or_else(|| self.chain(parent, tree, setup), |(_, chain)| chain);
        let node = NodeId(tree.size() + 1);
        let chain = above.extended(node, &child.theory, child.step, &self.names, setup);
        self.parent = Some((parent, above));
        let is_admitted =
            chain.objection(setup).is_none() && self.graph.add_all(&chain.constraints(setup.settings.order));
        (!is_admitted).then_some(CUT)
    }

    /// Forgets what came of the nodes that have left the tree.
    pub fn truncate(&mut self, tree: &Tree) {
        self.parent = None;
        self.graph.forget_after(NodeId(tree.size()));
    }

    pub fn chain(&self, node: NodeId, tree: &Tree, setup: &Setup) -> Chain {
        let path = tree.path(node);
        let start = Chain::start(path[0], tree.theory(path[0]), &self.names, setup);
        path[1..].iter().fold(start, |chain, &below| self.step_down(&chain, below, tree, setup))
    }

    fn step_down(&self, chain: &Chain, child: NodeId, tree: &Tree, setup: &Setup) -> Chain {
        chain.extended(child, tree.theory(child), tree.step(child), &self.names, setup)
    }

    /// Oldest first.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint> + Clone {
        self.graph.constraints.iter().copied()
    }

    /// The shortest run of constraints that puts `earlier` before `later`.
    pub fn path(&self, earlier: Vertex, later: Vertex) -> Option<Vec<Constraint>> {
        graph::path(self.constraints(), earlier, later)
    }

    /// What the order had against the last step of `chain`, when that step was taken.
    pub fn objection(&self, chain: &Chain, setup: &Setup) -> Option<Objection> {
        chain.objection(setup).or_else(|| {
            let own = chain.constraints(setup.settings.order);
            own.iter().enumerate().find_map(|(index, &closing)| {
                let older = self.constraints().take_while(|older| older.by < closing.by);
                let path = graph::path(older.chain(own[..index].iter().copied()), closing.later, closing.earlier)?;
                Some(Objection::Cycle { closing, path })
            })
        })
    }
}

/// An order keeps one path to each theory, so whatever else closes a path takes away the promise that all are reached.
pub fn caveats(search: &Search) -> Vec<Diagnostic> {
    let settings = &search.setup().settings;
    let causes = [
        (settings.covers_alone, "covers_alone", "covers_alone=false leaves that path open"),
        (search.has_pruned(), "pruning by hand", "restoring the pruned nodes opens that path again"),
    ];
    let caveat = |(_, cause, remedy)| {
        let message = format!("with {cause}, order={} may not reach every theory", settings.order);
        Diagnostic::warning("order", message).with_help(format!("an order leaves one path to a theory, and {remedy}"))
    };
    causes.into_iter().filter(|&(applies, ..)| applies && settings.order != Order::None).map(caveat).collect()
}
