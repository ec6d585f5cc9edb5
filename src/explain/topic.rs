//! The things that can be asked about a search, and where the lines of an answer lead.
//!
//! `V` is always `&View`, a page that a learner or an operator adds. It is a parameter here because
//! `context.rs`, which defines `View`, imports this file.

use std::sync::Arc;

use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::search::{NodeId, Theory};
use crate::settings::{Assignment, Choices, Scoring};
use crate::syntax::Source;

#[derive(Clone, Debug, PartialEq)]
pub enum Topic<V> {
    Theory(NodeId),
    Cover(NodeId),
    Why(NodeId),
    /// An added page about a node.
    View(V, NodeId),
    Queue,
    Proof(Theory, Asked),
    Compare(NodeId, NodeId),
    /// A node's children against the examples, sorted by a column.
    Children(NodeId, SortKey),
}

impl<V> Topic<V> {
    pub fn children(node: NodeId) -> Self {
        Self::Children(node, SortKey::default())
    }
}

/// What a theory is asked to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asked {
    Example(ExampleId),
    /// The body of its clause at this position.
    Body(usize),
}

/// What a node's children are sorted by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum SortKey {
    #[default]
    Node,
    Score(Scoring),
    Positives,
    Negatives,
}

/// Where a line leads.
#[derive(Clone, Debug, PartialEq)]
pub enum Link<V> {
    Node(NodeId),
    Open(Topic<V>),
    /// Another view of the same thing, in the place of this one.
    Switch(Topic<V>),
    /// The search again, with these settings.
    Set(Vec<Assignment>),
    /// A search of its own, from a theory given as text.
    Explore {
        theory: String,
        assignments: Vec<Assignment>,
    },
    /// The setting of this name, to be changed.
    Setting(&'static str),
    /// The search of a repaired problem, run to its solution.
    Try(Box<Repaired>),
}

/// What a search is to start from, with a repair made.
#[derive(Clone, Debug, PartialEq)]
pub struct Repaired {
    /// The problem's texts. No file is written.
    pub sources: Vec<Arc<Source>>,
    pub choices: Choices,
    /// Whether a start theory that the user has given stays.
    pub keeps_start: bool,
}

impl<V> Link<V> {
    /// Leads to the proof of what `theory` is asked.
    pub fn proof(theory: &[ClauseId], asked: Asked) -> Self {
        Self::Open(Topic::Proof(theory.to_vec(), asked))
    }
}
