//! Growing a search: by one expansion, by one step of its strategy, or to its end.

use std::fmt;
use std::sync::Arc;

use parking_lot::{RwLock, RwLockReadGuard};

use super::candidate::{Candidate, Remainder};
use super::clause_cache::ClauseCache;
use super::judge::{Siblings, SiblingsJudge};
use super::learner::{AnyLearner, Children, Context, Learner, Proposal, TypedStore};
use super::node::{NodeId, Theory};
use super::setup::Setup;
use super::state::{Checkpoint, Search};
use super::verdict::Verdict;
use crate::prolog::{Interrupt, Interrupted};

/// The driver locks it for writing only to add children, so another thread can draw it meanwhile.
pub type SharedSearch = Arc<RwLock<Search>>;

/// A search together with the learner that grows it.
pub struct Driver {
    search: SharedSearch,
    cache: ClauseCache,
    learner: Box<dyn AnyLearner>,
    judge: SiblingsJudge,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It came to a solution that it had not returned before.
    Solved(NodeId),
    /// No theory is left to refine.
    Exhausted,
    /// It reached a limit.
    Limit(Limit),
    /// The caller asked for it.
    Paused,
}

/// A setting that has stopped a search. It is shown as its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit(&'static str);

impl Limit {
    pub(crate) const REFINED: Self = Self("max_refined");
    pub(crate) const NODES: Self = Self("max_nodes");
    pub(crate) const SECONDS: Self = Self("max_seconds");
    /// The queue is empty, but some node had more children than this allows.
    pub(crate) const CHILDREN: Self = Self("max_children");
}

impl Stop {
    /// As JSON gives it.
    pub(crate) fn status(self) -> &'static str {
        match self {
            Self::Solved(_) => "solved",
            Self::Exhausted => "exhausted",
            Self::Limit(_) | Self::Paused => "limit",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// Stands in for the learner of a record. Every expansion fails, and so leaves no trace.
struct NoLearner;

impl Learner for NoLearner {
    type Evidence = ();
    type Expansion = ();

    fn roots(&mut self, _: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Err(Interrupted)
    }

    fn expand(&mut self, _: NodeId, _: &mut Context<'_>) -> Result<Children<Self>, Interrupted> {
        Err(Interrupted)
    }
}

impl Driver {
    pub fn new<L: Learner>(setup: &Arc<Setup>, learner: L) -> Self {
        Self {
            search: Arc::new(RwLock::new(Search::new(
                Arc::clone(setup),
                Box::<TypedStore<L>>::default(),
            ))),
            cache: ClauseCache::new(setup),
            learner: Box::new(learner),
            judge: SiblingsJudge::default(),
        }
    }

    /// A driver that holds a [record](Search::is_record), and never adds to it.
    pub(crate) fn of_record(record: Search) -> Self {
        let driver = Self::new(record.setup(), NoLearner);
        Self {
            search: Arc::new(RwLock::new(record)),
            ..driver
        }
    }

    /// A driver that discards no theory for what it covers, to look at an operator by itself.
    pub fn without_examples(mut self) -> Self {
        self.judge.skips_examples = true;
        self
    }

    pub fn setup(&self) -> &Arc<Setup> {
        &self.cache.setup
    }

    pub fn search(&self) -> RwLockReadGuard<'_, Search> {
        self.search.read()
    }

    pub fn shared(&self) -> &SharedSearch {
        &self.search
    }

    /// Makes the start theories, unless they are there.
    pub fn start(&mut self, interrupt: &Interrupt) -> Result<(), Interrupted> {
        self.expand(NodeId::ROOT, interrupt)
    }

    /// Clears the tree, and starts it from `theories` in the place of the learner's own.
    pub fn start_from(
        &mut self,
        theories: Vec<Theory>,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        self.roll_back(Checkpoint::default());
        let candidates = theories.into_iter().map(Candidate::root).collect();
        let proposal = Proposal {
            candidates,
            remainder: Remainder::None,
            keep_evidence: Box::new(|_| ()),
        };
        self.judge_and_add(NodeId::ROOT, proposal, interrupt)
    }

    /// Makes the children of any node, whatever the queue says. An expansion that is interrupted,
    /// or that panics, leaves no trace.
    pub fn expand(&mut self, node: NodeId, interrupt: &Interrupt) -> Result<(), Interrupted> {
        self.expand_with(node, interrupt, |_| Ok(()))
    }

    /// As [`Self::expand`], but `prejudge` sees the children first, and may judge some to spare
    /// their proofs.
    pub fn expand_with(
        &mut self,
        node: NodeId,
        interrupt: &Interrupt,
        prejudge: impl FnOnce(&mut [Candidate]) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        let search = self.search.read();
        if node.0 > search.tree().size() || !search.tree().is_expandable(node) {
            return Ok(());
        }
        let interrupt = &interrupt.logging_to(&search.early_faults);
        // An interrupted expansion may have left its faults in the cache.
        self.cache.faults.clear();
        let mut context = Context {
            search: &search,
            cache: &mut self.cache,
            interrupt,
            parent: node,
            is_cut_short: false,
        };
        let mut proposal = self.learner.propose(&mut context)?;
        search.orders().screen(
            node,
            &mut proposal.candidates,
            search.tree(),
            search.setup(),
        );
        drop(search);
        prejudge(&mut proposal.candidates)?;
        self.judge_and_add(node, proposal, interrupt)
    }

    fn judge_and_add(
        &mut self,
        parent: NodeId,
        mut proposal: Proposal,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let search = self.search.read();
        let siblings = Siblings {
            parent_size: (parent != NodeId::ROOT).then(|| search.tree().theory(parent).len()),
            positives: &search.hardest_positives(),
            known_faults: search.settled_faults(),
            interrupt,
        };
        let met = self
            .judge
            .judge(&mut proposal.candidates, &siblings, &mut self.cache)?;
        drop(search);
        let mut faults = std::mem::take(&mut self.cache.faults);
        faults.extend(met);
        let mut search = self.search.write();
        (proposal.keep_evidence)(&mut search);
        search.add_children(parent, proposal.candidates, proposal.remainder, faults);
        Ok(())
    }

    /// Prunes a node, which takes it and all below it out of the queue, or restores it.
    pub fn toggle_pruned(&mut self, node: NodeId) {
        self.search.write().toggle_pruned(node);
    }

    /// Takes the search back to an earlier state, in time proportional to what that undoes.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.search.write().roll_back(checkpoint);
    }

    /// Runs until a solution that has not been returned before, a limit, or `pause` says so.
    /// `pause` is asked before each refinement. The limits on refinements and seconds count from
    /// this call.
    pub fn run(&mut self, interrupt: &Interrupt, mut pause: impl FnMut(&Search) -> bool) -> Stop {
        let interrupt = interrupt.within(self.cache.setup.settings.max_seconds);
        self.advance(&interrupt, &mut pause)
            .unwrap_or(match interrupt.is_raised() {
                true => Stop::Paused,
                false => Stop::Limit(Limit::SECONDS),
            })
    }

    /// Repeats a run that made `moves` moves, whatever the limits are: see [`Search::moves_since`].
    pub fn repeat(&mut self, moves: u64, interrupt: &Interrupt) -> Result<(), Interrupted> {
        for _ in 0..moves {
            interrupt.check()?;
            let Some(next) = self.search().next() else {
                break;
            };
            if self.search().tree().judgement(next).verdict() == Verdict::Solution {
                self.search.write().reach(next);
            } else {
                self.expand(next, interrupt)?;
            }
        }
        Ok(())
    }

    fn advance(
        &mut self,
        interrupt: &Interrupt,
        pause: &mut dyn FnMut(&Search) -> bool,
    ) -> Result<Stop, Interrupted> {
        self.start(interrupt)?;
        let last_refinement = self
            .search()
            .counts()
            .refined
            .saturating_add(self.cache.setup.settings.max_refined);
        loop {
            let search = self.search.read();
            let Some(next) = search.next() else {
                let limit = search.has_abandoned().then_some(Limit::CHILDREN);
                return Ok(limit
                    .or_else(|| search.evidence_store().limit().map(Limit))
                    .map_or(Stop::Exhausted, Stop::Limit));
            };
            if search.tree().judgement(next).verdict() == Verdict::Solution {
                drop(search);
                if self.search.write().reach(next) {
                    return Ok(Stop::Solved(next));
                }
            } else if pause(&search) {
                return Ok(Stop::Paused);
            } else if search.counts().refined >= last_refinement {
                return Ok(Stop::Limit(Limit::REFINED));
            } else if search.tree().size() >= search.setup().settings.max_nodes {
                return Ok(Stop::Limit(Limit::NODES));
            } else {
                assert!(
                    search.tree().is_expandable(next),
                    "the learner has given {next} two priorities"
                );
                drop(search);
                interrupt.check()?;
                self.expand(next, interrupt)?;
            }
        }
    }
}
