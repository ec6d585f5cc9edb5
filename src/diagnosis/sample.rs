//! A sample of the tree's nodes, of bounded size.

use crate::explain::Context;
use crate::logic::{Clause, Functor};
use crate::search::{NodeId, Verdict};

/// The sample has this many of the first nodes, and up to as many again spread over the rest.
const HALF: usize = 5_000;

pub struct Sample {
    pub nodes: Vec<Sampled>,
}

pub struct Sampled {
    pub node: NodeId,
    pub verdict: Verdict,
    /// The predicate of the literal that its step added, and the position of that clause.
    pub added: Option<(Functor, usize)>,
    /// The number of literals in its longest clause.
    pub longest: usize,
}

impl Sample {
    pub fn of(context: &Context<'_>) -> Self {
        let tree = context.tree;
        let clauses = &context.setup.clauses;
        let stride = (tree.size() as usize).div_ceil(HALF).max(1);
        let nodes = tree
            .nodes()
            .take(HALF)
            .chain(tree.nodes().skip(HALF).step_by(stride));
        let length = |clause: &Clause| clause.literals().count();
        let sampled = |node: NodeId| {
            let theory = context.setup.clauses_of(tree.theory(node));
            let parent = tree.parent_below_root(node);
            let added = parent.and_then(|parent| {
                let position = tree.new_clauses(node).next()?;
                let before = tree
                    .theory(parent)
                    .get(position)
                    .map_or(1, |&old| length(&clauses.clause(old)));
                let clause = theory
                    .get(position)
                    .filter(|clause| length(clause) > before)?;
                Some((clause.body().last()?.functor()?, position))
            });
            Sampled {
                node,
                verdict: tree.judgement(node).verdict(),
                added,
                longest: theory.iter().map(length).max().unwrap_or(0),
            }
        };
        Self {
            nodes: nodes.map(sampled).collect(),
        }
    }

    pub fn with_verdict(&self, verdict: Verdict) -> impl Iterator<Item = &Sampled> + Clone {
        self.nodes
            .iter()
            .filter(move |sampled| sampled.verdict == verdict)
    }
}

impl Sampled {
    pub fn added_predicate(&self) -> Option<Functor> {
        self.added.map(|(predicate, _)| predicate)
    }
}

/// At most `most` of the items, evenly spaced.
pub fn spread<T>(items: impl Iterator<Item = T> + Clone, most: usize) -> impl Iterator<Item = T> {
    let stride = items.clone().count().div_ceil(most).max(1);
    items.step_by(stride)
}
