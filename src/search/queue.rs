//! The theories that wait to be refined, in the order in which the strategy takes them.

use std::borrow::Borrow;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::evidence::EvidenceStore;
use super::node::NodeId;
use super::score::Score;
use super::setup::Setup;
use super::tree::Tree;
use super::verdict::Verdict;
use crate::logic::Token;
use crate::settings::{Scoring, Strategy};

#[derive(Default)]
pub struct Queue {
    entries: BTreeSet<Entry>,
    /// Each is kept once, since many theories have the same.
    head_prefixes: FxHashSet<HeadPrefix>,
    /// The prefix that is being looked up.
    scratch: Vec<Token>,
}

/// Entries are compared field by field, and the least is taken first. A strategy fills in the
/// fields that it goes by, and leaves the others equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// The depth or, in a greedy search, a number that is least for the latest expansion.
    level: u32,
    priority: Score,
    /// False for a solution, which wins a tie.
    is_open: bool,
    head_prefix: Option<HeadPrefix>,
    /// The older node wins a tie or, under a cost, the node of the older expansion.
    age: u32,
    node: Reverse<NodeId>,
}

/// The first clause's head, as far as its first variable. Bratko's program breaks a tie in cost by
/// sorting whole theories, and this is the part of them that decides. It is boxed twice to keep an
/// entry small.
#[derive(Clone, PartialEq, Eq, Hash)]
struct HeadPrefix(Arc<Vec<Token>>);

impl Borrow<[Token]> for HeadPrefix {
    fn borrow(&self) -> &[Token] {
        &self.0
    }
}

/// Prolog's standard order of terms.
impl Ord for HeadPrefix {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let mut orders = self
            .0
            .iter()
            .zip(other.0.iter())
            .map(|(ours, &theirs)| ours.standard_order(theirs));
        orders
            .find(|order| order.is_ne())
            .unwrap_or(self.0.len().cmp(&other.0.len()))
    }
}

impl PartialOrd for HeadPrefix {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Queue {
    /// A queue that gives `nodes` in this order, for a search that never changes.
    pub fn in_order(nodes: &[NodeId]) -> Self {
        let entry = |(&node, level)| Entry {
            level,
            priority: Score::default(),
            is_open: true,
            head_prefix: None,
            age: 0,
            node: Reverse(node),
        };
        Self {
            entries: nodes.iter().zip(0..).map(entry).collect(),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.entries.iter().map(|entry| entry.node.0)
    }

    pub fn insert(
        &mut self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        evidence: &dyn EvidenceStore,
    ) {
        if let Some(entry) = self.entry(node, tree, setup, evidence) {
            self.entries.insert(entry);
        }
    }

    /// The node must not have been expanded since it was inserted, since that may change its entry.
    pub fn remove(
        &mut self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        evidence: &dyn EvidenceStore,
    ) {
        if let Some(entry) = self.entry(node, tree, setup, evidence) {
            self.entries.remove(&entry);
        }
    }

    /// Unlike [`Self::remove`], this asks the learner for no priority.
    pub fn retain(&mut self, is_kept: impl Fn(NodeId) -> bool) {
        self.entries.retain(|entry| is_kept(entry.node.0));
    }

    /// `None` for a theory that was discarded, and so never waits.
    fn entry(
        &mut self,
        node: NodeId,
        tree: &Tree,
        setup: &Setup,
        evidence: &dyn EvidenceStore,
    ) -> Option<Entry> {
        let verdict = Some(tree.judgement(node).verdict()).filter(|verdict| verdict.is_kept())?;
        let is_open = verdict != Verdict::Solution;
        let siblings = tree.origin(node);
        let eldest = siblings.children().next()?.0;
        let priority = Score::new(evidence.priority(node, tree, setup));
        let by_priority = Entry {
            level: 0,
            priority,
            is_open,
            head_prefix: None,
            age: node.0,
            node: Reverse(node),
        };
        let by_depth = |level| Entry {
            level,
            priority: Score::default(),
            head_prefix: None,
            ..by_priority
        };
        Some(match setup.settings.search {
            Strategy::BestFirst if setup.settings.score == Scoring::COST => Entry {
                head_prefix: self.head_prefix(node, tree, setup),
                age: eldest,
                ..by_priority
            },
            Strategy::BestFirst => by_priority,
            // The round with limit n refines the theories at depth n − 1, and stops as soon as it
            // makes a solution. Since the tree keeps what earlier rounds made, no theory is refined
            // twice.
            Strategy::Deepening => by_depth(siblings.depth + u32::from(is_open)),
            Strategy::Breadth => Entry {
                is_open: true,
                ..by_depth(siblings.depth)
            },
            Strategy::Greedy => Entry {
                level: u32::MAX - eldest,
                ..by_priority
            },
        })
    }

    fn head_prefix(&mut self, node: NodeId, tree: &Tree, setup: &Setup) -> Option<HeadPrefix> {
        setup
            .clauses
            .read_head_prefix(*tree.theory(node).first()?, &mut self.scratch);
        Some(
            self.head_prefixes
                .get(self.scratch.as_slice())
                .cloned()
                .unwrap_or_else(|| {
                    let prefix = HeadPrefix(Arc::new(self.scratch.clone()));
                    self.head_prefixes.insert(prefix.clone());
                    prefix
                }),
        )
    }
}
