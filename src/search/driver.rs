//! Growing a search: by one expansion, by one step of its strategy, or to its end.

use std::fmt;
use std::sync::Arc;

use parking_lot::{RwLock, RwLockReadGuard};

use super::clause_cache::ClauseCache;
use super::judge::{Panel, Sitting};
use super::lift::{self, Children, Lift};
use super::setup::Setup;
use super::state::Search;
use super::tree::NodeId;
use super::verdict::Verdict;
use crate::prolog::{Interrupt, Interrupted};

/// The driver locks it for writing only to graft, so another thread can draw it meanwhile.
pub type SharedSearch = Arc<RwLock<Search>>;

pub struct Driver {
    search: SharedSearch,
    cache: ClauseCache,
    lift: Box<dyn Lift>,
    panel: Panel,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Solved(NodeId),
    Exhausted,
    Limit(Limit),
    /// The caller asked for it.
    Paused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Refined,
    Nodes,
    Seconds,
    /// The queue is empty, but some node had more children than its bound.
    Children,
    /// Nothing is left to refine, but one of FOIL's tables was too large to make.
    Tuples,
}

impl Stop {
    /// As JSON gives it.
    pub fn status(self) -> &'static str {
        match self {
            Self::Solved(_) => "solved",
            Self::Exhausted => "exhausted",
            Self::Limit(_) | Self::Paused => "limit",
        }
    }
}

/// The setting that was reached.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Refined => "max_refined",
            Self::Nodes => "max_nodes",
            Self::Seconds => "max_seconds",
            Self::Children => "max_children",
            Self::Tuples => "max_tuples",
        })
    }
}

impl Driver {
    pub fn new(setup: &Arc<Setup>) -> Self {
        let search = Arc::new(RwLock::new(Search::new(Arc::clone(setup))));
        Self { search, cache: ClauseCache::new(setup), lift: lift::lift(setup), panel: Panel::new(true) }
    }

    pub fn without_examples(setup: &Arc<Setup>) -> Self {
        Self { panel: Panel::new(false), ..Self::new(setup) }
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

    /// Makes the children of any node, whatever the queue says. An interrupted expansion leaves no trace.
    pub fn expand(&mut self, node: NodeId, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let brood = {
            let search = self.search.read();
            match node {
                _ if node.0 > search.tree().size() || !search.tree().is_expandable(node) => return Ok(()),
                NodeId::ROOT => self.lift.starts(&mut self.cache, interrupt)?,
                _ => self.lift.children(&search, node, &mut self.cache, interrupt)?,
            }
        };
        self.adopt(node, brood, interrupt)
    }

    /// Judges a brood and grafts it.
    pub fn adopt(&mut self, parent: NodeId, mut brood: Children, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let (parent_size, positives) = {
            let search = self.search.read();
            self.panel.recall(search.faults());
            ((parent != NodeId::ROOT).then(|| search.tree().theory(parent).len()), search.hardest_positives())
        };
        let sitting = Sitting { parent_size, positives: &positives, interrupt };
        let met = self.panel.judge(&mut brood.candidates, &sitting, &mut self.cache)?;
        let mut faults = std::mem::take(&mut self.cache.faults);
        faults.extend(met);
        self.search.write().graft(parent, brood, faults);
        Ok(())
    }

    /// Runs until a solution that has not been returned before, a limit, or `pause` says so. `pause` is
    /// asked before each refinement. The limits on refinements and seconds count from this call.
    pub fn run(&mut self, interrupt: &Interrupt, mut pause: impl FnMut(&Search) -> bool) -> Stop {
        let interrupt = interrupt.within(self.cache.setup.settings.max_seconds);
        self.advance(&interrupt, &mut pause).unwrap_or(match interrupt.is_raised() {
            true => Stop::Paused,
            false => Stop::Limit(Limit::Seconds),
        })
    }

    /// Repeats a run that made `moves` moves, whatever the limits are: see [`Search::moves_since`].
    pub fn repeat(&mut self, moves: u64, interrupt: &Interrupt) -> Result<(), Interrupted> {
        for _ in 0..moves {
            interrupt.check()?;
            let Some(next) = self.search().next() else { break };
            if self.search().tree().judgement(next).verdict() == Verdict::Solution {
                self.search.write().reach(next);
            } else {
                self.expand(next, interrupt)?;
            }
        }
        Ok(())
    }

    fn advance(&mut self, interrupt: &Interrupt, pause: &mut dyn FnMut(&Search) -> bool) -> Result<Stop, Interrupted> {
        self.start(interrupt)?;
        let last_refinement = self.search().counts().refined.saturating_add(self.cache.setup.settings.max_refined);
        loop {
            let search = self.search.read();
            let Some(next) = search.next() else {
                return Ok(match search.has_abandoned() {
                    true => Stop::Limit(Limit::Children),
                    false if crate::learners::foil::has_overflowed(&search) => Stop::Limit(Limit::Tuples),
                    false => Stop::Exhausted,
                });
            };
            if search.tree().judgement(next).verdict() == Verdict::Solution {
                drop(search);
                if self.search.write().reach(next) {
                    return Ok(Stop::Solved(next));
                }
            } else if pause(&search) {
                return Ok(Stop::Paused);
            } else if search.counts().refined >= last_refinement {
                return Ok(Stop::Limit(Limit::Refined));
            } else if search.tree().size() >= search.setup().settings.max_nodes {
                return Ok(Stop::Limit(Limit::Nodes));
            } else {
                drop(search);
                interrupt.check()?;
                self.expand(next, interrupt)?;
            }
        }
    }
}
