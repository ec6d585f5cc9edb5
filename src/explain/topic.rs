//! The things that can be asked about a search.

use super::children::Column;
use super::context::Context;
use super::proof::Asked;
use super::{children, compare, cover, proof, queue, theory, why};
use crate::prolog::Interrupted;
use crate::search::{NodeId, Theory};
use crate::settings::Assignment;

pub type Report = crate::report::Report<Link>;

/// Where a line leads.
#[derive(Clone, Debug, PartialEq)]
pub enum Link {
    Node(NodeId),
    Open(Topic),
    /// Another view of the same thing, in the place of this one.
    Switch(Topic),
    /// The search again, with these settings.
    Set(Vec<Assignment>),
    /// A search of its own, from a theory given as text.
    Explore {
        theory: String,
        assignments: Vec<Assignment>,
    },
    /// The setting of this name, to be changed.
    Setting(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Topic {
    Theory(NodeId),
    Cover(NodeId),
    Why(NodeId),
    /// A report that one part of the search has to give about a node.
    View(&'static View, NodeId),
    Queue,
    Proof(Theory, Asked),
    Compare(NodeId, NodeId),
    /// A node's children against the examples, sorted by a column.
    Children(NodeId, Column),
}

#[derive(Debug)]
pub struct View {
    /// Tells it from the others.
    pub name: &'static str,
    pub report: fn(&mut Context<'_>, NodeId) -> Result<Report, Interrupted>,
}

impl PartialEq for View {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Topic {
    pub fn children(node: NodeId) -> Self {
        Self::Children(node, Column::default())
    }

    pub fn report(&self, context: &mut Context<'_>) -> Result<Report, Interrupted> {
        match *self {
            Self::Theory(node) => theory::report(context, node),
            Self::Cover(node) => cover::report(context, node),
            Self::Why(node) => why::report(context, node),
            Self::View(view, node) => (view.report)(context, node),
            Self::Queue => Ok(queue::report(context)),
            Self::Proof(ref theory, asked) => proof::report(context, theory, asked),
            Self::Compare(marked, selected) => compare::report(context, marked, selected),
            Self::Children(node, column) => children::report(context, node, column),
        }
    }
}
