//! The trait that every learner implements, and the evidence that it keeps.

use std::any::Any;

use super::candidate::{Candidate, Remainder};
use super::clause_cache::ClauseCache;
use super::evidence::EvidenceStore;
use super::node::NodeId;
use super::setup::Setup;
use super::starts;
use super::state::Search;
use super::tree::Tree;
use crate::prolog::{Interrupt, Interrupted};

/// A way of growing a tree of theories.
///
/// A learner says what the children of a node are. The search does the rest: it proves each child
/// on the examples unless the learner has judged it, keeps the queue, and undoes expansions.
///
/// Redo and saved files repeat expansions, so **what a learner proposes must follow from the tree
/// and its evidence**. It may keep caches, but it is not told when an expansion is undone or
/// interrupted.
///
/// This learner refines only the last clause of a theory, and cuts a body of more than two
/// literals:
///
/// ```
/// use rhoscope::{Children, Context, Interrupted, Learner, NodeId, Problem, Search, Stop};
///
/// struct Short;
///
/// impl Learner for Short {
///     /// The length of the new body.
///     type Evidence = usize;
///     type Expansion = ();
///
///     fn expand(
///         &mut self,
///         _: NodeId,
///         context: &mut Context,
///     ) -> Result<Children<Self>, Interrupted> {
///         let theory = context.theory();
///         let mut children = Children::default();
///         let Some(last) = theory.last() else { return Ok(children) };
///         for (clause, rule) in context.refinements(last)? {
///             let length = clause.clause().body().count();
///             let child = context.child(theory.len() - 1, &[clause], rule);
///             children.push(if length > 2 { child.cut("length") } else { child }, length);
///         }
///         Ok(children)
///     }
///
///     fn explain(length: &usize) -> Option<String> {
///         Some(format!("Its last clause has a body of length {length}."))
///     }
/// }
///
/// let problem = Problem::load("daughter")?;
/// let builder = Search::builder(&problem).learner("short", || Short);
/// assert!(matches!(builder.build()?.run(), Stop::Solved(_)));
/// # Ok::<(), rhoscope::Error>(())
/// ```
pub trait Learner: Send + Sized + 'static {
    /// Why a node is as it is. The search keeps it, and undo cuts it off with the node.
    type Evidence: Send + Sync;

    /// What the learner found or decided when it expanded a node, which is kept likewise.
    type Expansion: Default + Send + Sync;

    /// The start theories. By default they are those that the problem declares.
    fn roots(&mut self, context: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Ok(starts::all(context.search.setup())
            .into_iter()
            .map(Candidate::root)
            .collect())
    }

    /// The children of `node` that are not in the tree yet.
    fn expand(
        &mut self,
        node: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted>;

    /// Of two nodes that a best-first or a greedy search may take, it takes the one for which this
    /// is less. By default that is the one with the better score. It is asked again whenever the
    /// node leaves the queue, so it must give the same answer each time.
    fn priority(node: NodeRef<'_, Self>) -> f64 {
        node.by_score()
    }

    /// A waiting node that heads the queue after this expansion, whatever its priority.
    #[doc(hidden)]
    fn promoted(_expansion: &Self::Expansion) -> Option<NodeId> {
        None
    }

    /// Whether the node's counts of examples are those of its whole theory. If they are only those
    /// of one clause, or an estimate, the node is never taken for the best theory so far.
    #[doc(hidden)]
    fn is_rated_whole(_evidence: &Self::Evidence) -> bool {
        true
    }

    /// The setting that cut the node, if it is a limit on time or memory. A search that runs out of
    /// theories then ends at that limit, and not as exhausted.
    #[doc(hidden)]
    fn limit(_evidence: &Self::Evidence) -> Option<&'static str> {
        None
    }

    /// A sentence or two for the node's Why pane.
    fn explain(_evidence: &Self::Evidence) -> Option<String> {
        None
    }
}

/// What a learner works with while it expands a node.
pub struct Context<'a> {
    pub(crate) search: &'a Search,
    pub(crate) cache: &'a mut ClauseCache,
    pub(crate) interrupt: &'a Interrupt,
    /// The node that is being expanded.
    pub(crate) parent: NodeId,
    /// [`Context::refinements`] has left some out, because of `max_children`.
    pub(crate) is_cut_short: bool,
}

/// What one expansion makes.
pub struct Children<L: Learner> {
    pub(crate) candidates: Vec<Candidate>,
    /// The evidence for each candidate. The list ends at the last candidate that has some.
    evidence: Vec<Option<L::Evidence>>,
    pub(crate) remainder: Remainder,
    pub(crate) expansion: L::Expansion,
}

impl<L: Learner> Default for Children<L> {
    fn default() -> Self {
        Self::from_iter([])
    }
}

impl<L: Learner> FromIterator<Candidate> for Children<L> {
    fn from_iter<I: IntoIterator<Item = Candidate>>(candidates: I) -> Self {
        Self {
            candidates: candidates.into_iter().collect(),
            evidence: Vec::new(),
            remainder: Remainder::None,
            expansion: Default::default(),
        }
    }
}

impl<L: Learner> Children<L> {
    /// Keeps what the learner found or decided in this expansion.
    pub fn set_expansion(&mut self, expansion: L::Expansion) {
        self.expansion = expansion;
    }

    /// Adds a child, with the learner's evidence for it.
    pub fn push(&mut self, candidate: Candidate, evidence: L::Evidence) {
        self.evidence.resize_with(self.candidates.len(), || None);
        self.evidence.push(Some(evidence));
        self.candidates.push(candidate);
    }
}

/// A node that is entering or leaving the queue.
pub struct NodeRef<'a, L: Learner> {
    id: NodeId,
    tree: &'a Tree,
    pub(crate) setup: &'a Setup,
    evidence: Option<&'a L::Evidence>,
}

impl<'a, L: Learner> NodeRef<'a, L> {
    /// What the learner gave with the node, if anything.
    pub fn evidence(&self) -> Option<&'a L::Evidence> {
        self.evidence
    }

    /// The usual priority: the score with which it waits, negated if a higher score is a better
    /// one.
    pub fn by_score(&self) -> f64 {
        self.setup
            .settings
            .score
            .badness(self.tree.waiting_score(self.id).unwrap_or_default().value())
    }
}

/// The evidence of the learner `L`. Each list ends at its last entry, so a learner that keeps
/// nothing pays nothing.
pub(super) struct TypedStore<L: Learner> {
    /// By the number of a node, less one.
    nodes: Vec<Option<L::Evidence>>,
    /// In the order of the tree's batches.
    expansions: Vec<L::Expansion>,
}

impl<L: Learner> Default for TypedStore<L> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            expansions: Vec::new(),
        }
    }
}

impl<L: Learner> TypedStore<L> {
    fn get(&self, node: NodeId) -> Option<&L::Evidence> {
        self.nodes.get(node.0.checked_sub(1)? as usize)?.as_ref()
    }
}

impl<L: Learner> EvidenceStore for TypedStore<L> {
    fn truncate(&mut self, tree: &Tree) {
        self.nodes.truncate(tree.size() as usize);
        self.expansions.truncate(tree.batches().len());
    }

    fn priority(&self, node: NodeId, tree: &Tree, setup: &Setup) -> f64 {
        L::priority(NodeRef {
            id: node,
            tree,
            setup,
            evidence: self.get(node),
        })
    }

    fn promoted(&self, tree: &Tree) -> Option<NodeId> {
        L::promoted(self.expansions.get(tree.batches().len().checked_sub(1)?)?)
    }

    fn is_rated_whole(&self, node: NodeId) -> bool {
        self.get(node).is_none_or(L::is_rated_whole)
    }

    fn limit(&self) -> Option<&'static str> {
        self.nodes.iter().flatten().find_map(L::limit)
    }

    fn explain(&self, node: NodeId) -> Option<String> {
        L::explain(self.get(node)?)
    }
}

impl Search {
    /// `None` if the learner gave none for the node, or the search is not `L`'s.
    pub fn evidence<L: Learner>(&self, node: NodeId) -> Option<&L::Evidence> {
        self.typed_store::<L>()?.get(node)
    }

    /// What the learner kept of each expansion of `node`, oldest first.
    pub fn expansions<L: Learner>(&self, node: NodeId) -> impl Iterator<Item = &L::Expansion> {
        let all = self.all_expansions::<L>();
        self.tree()
            .expansion_indices(node)
            .filter_map(|index| all.get(index))
    }

    /// What the learner kept of every expansion, in the order of [`Tree::batches`].
    pub fn all_expansions<L: Learner>(&self) -> &[L::Expansion] {
        self.typed_store::<L>()
            .map_or(&[], |store| &store.expansions)
    }

    fn typed_store<L: Learner>(&self) -> Option<&TypedStore<L>> {
        (self.evidence_store() as &dyn Any).downcast_ref()
    }
}

/// A [`Learner`] without its types, so that one driver serves them all.
pub(super) trait AnyLearner: Send {
    fn propose(&mut self, context: &mut Context<'_>) -> Result<Proposal, Interrupted>;
}

/// [`Children`] without their types.
pub(super) struct Proposal {
    pub candidates: Vec<Candidate>,
    pub remainder: Remainder,
    /// Adds the evidence to the search's, just before the candidates join the tree.
    pub keep_evidence: Box<dyn FnOnce(&mut Search)>,
}

impl<L: Learner> AnyLearner for L {
    fn propose(&mut self, context: &mut Context<'_>) -> Result<Proposal, Interrupted> {
        let parent = context.parent;
        let Children {
            candidates,
            evidence,
            remainder,
            expansion,
        } = if parent == NodeId::ROOT {
            self.roots(context)?
        } else {
            self.expand(parent, context)?
        };
        let remainder = if context.is_cut_short {
            Remainder::Abandoned
        } else {
            remainder
        };
        let keep_evidence = Box::new(move |search: &mut Search| {
            let older_nodes = search.tree().size() as usize;
            let older_expansions = search.tree().batches().len();
            let store: &mut dyn Any = search.evidence_store_mut();
            let store: &mut TypedStore<L> = store
                .downcast_mut()
                .expect("the driver made the store for its learner");
            if !evidence.is_empty() {
                store.nodes.resize_with(older_nodes, || None);
                store.nodes.extend(evidence);
            }
            store
                .expansions
                .resize_with(older_expansions, Default::default);
            store.expansions.push(expansion);
        });
        Ok(Proposal {
            candidates,
            remainder,
            keep_evidence,
        })
    }
}
