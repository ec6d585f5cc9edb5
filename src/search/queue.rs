//! The theories that wait to be refined, in the order that the strategy takes them.

use std::borrow::Borrow;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::lift::Remainder;
use super::score::Score;
use super::setup::Setup;
use super::tree::{NodeId, Tree};
use super::verdict::Judgement;
use crate::learners::foil as covering;
use crate::logic::Token;
use crate::settings::{Scoring, Strategy};

#[derive(Default)]
pub struct Queue {
    entries: BTreeSet<Entry>,
    leads: FxHashSet<Lead>,
    /// Room for the lead being looked up.
    scratch: Vec<Token>,
}

/// Compared field by field, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    round: u32,
    badness: Score,
    is_open: bool,
    lead: Option<Lead>,
    tie: u32,
    node: Reverse<NodeId>,
}

/// The first clause's head as far as its first variable. The textbook's program sorts whole theories
/// to break a tie, and this is the part of them that decides. It is boxed twice to keep an entry small.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Lead(Arc<Vec<Token>>);

impl Borrow<[Token]> for Lead {
    fn borrow(&self) -> &[Token] {
        &self.0
    }
}

impl Ord for Lead {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let mut orders = self.0.iter().zip(other.0.iter()).map(|(ours, &theirs)| ours.standard_order(theirs));
        orders.find(|order| order.is_ne()).unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

impl PartialOrd for Lead {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Queue {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.entries.iter().map(|entry| entry.node.0)
    }

    pub fn insert(&mut self, node: NodeId, tree: &Tree, setup: &Setup) {
        if let Some(entry) = self.entry(node, tree, setup) {
            self.entries.insert(entry);
        }
    }

    /// The node must not have been expanded since it was inserted.
    pub fn remove(&mut self, node: NodeId, tree: &Tree, setup: &Setup) {
        if let Some(entry) = self.entry(node, tree, setup) {
            self.entries.remove(&entry);
        }
    }

    /// `None` for a theory that never waits.
    fn entry(&mut self, node: NodeId, tree: &Tree, setup: &Setup) -> Option<Entry> {
        let judgement = tree.judgement(node);
        let is_solution = matches!(judgement, Judgement::Solution(_));
        let score = match tree.expansions(node).last().map(|batch| batch.remainder) {
            Some(Remainder::Pending(score)) if !is_solution => judgement.score().and(Some(score))?,
            _ => judgement.score()?,
        };
        let origin = tree.origin(node);
        let scoring = setup.settings.score;
        let eldest = origin.children().next()?.0;
        let badness = Score::new(scoring.badness(score.value()));
        let by_score = Entry { round: 0, badness, is_open: !is_solution, lead: None, tie: node.0, node: Reverse(node) };
        let by_depth = |round| Entry { round, badness: Score::default(), lead: None, ..by_score };
        Some(match setup.settings.search {
            Strategy::BestFirst if scoring == Scoring::Cost => {
                Entry { lead: self.lead(node, tree, setup), tie: eldest, ..by_score }
            }
            Strategy::BestFirst => by_score,
            // The round with limit n refines the theories at depth n − 1, and stops as soon as it makes a
            // solution. Since the tree keeps what earlier rounds made, no theory is refined twice.
            Strategy::Deepening => by_depth(origin.depth + u32::from(!is_solution)),
            Strategy::Breadth => Entry { is_open: true, ..by_depth(origin.depth) },
            Strategy::Greedy if covering::is_taken_first(tree.step(node)) => {
                Entry { round: u32::MAX - eldest, badness: Score::new(f64::MIN), ..by_score }
            }
            Strategy::Greedy => Entry { round: u32::MAX - eldest, ..by_score },
        })
    }

    fn lead(&mut self, node: NodeId, tree: &Tree, setup: &Setup) -> Option<Lead> {
        setup.clauses.read_lead(*tree.theory(node).first()?, &mut self.scratch);
        Some(self.leads.get(self.scratch.as_slice()).cloned().unwrap_or_else(|| {
            let lead = Lead(Arc::new(self.scratch.clone()));
            self.leads.insert(lead.clone());
            lead
        }))
    }
}
