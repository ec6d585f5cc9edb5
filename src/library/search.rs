//! Stepping or running a search, and reading its tree.

use std::sync::Arc;

use super::builder::Builder;
use super::error::Error;
use crate::logic::Clause;
use crate::problem::Problem;
use crate::prolog::Interrupt;
use crate::search::{self, Counts, Driver, NodeId, Score, Stop, Verdict};

/// A search through a tree of theories, which can be stepped, run, and read at any point.
///
/// ```
/// use rhoscope::{Problem, Search, Stop, Verdict};
///
/// let mut search = Search::new(&Problem::load("member")?)?;
/// assert_eq!(search.step(), Stop::Paused);
/// assert_eq!(search.counts().refined, 1);
///
/// let Stop::Solved(solution) = search.run() else { panic!("member has a solution") };
/// let node = search.node(solution).unwrap();
/// assert_eq!((node.verdict, node.depth), (Verdict::Solution, 5));
///
/// let discarded = search.nodes().filter(|node| node.verdict == Verdict::Incomplete);
/// assert!(discarded.count() > 100);
/// # Ok::<(), rhoscope::Error>(())
/// ```
pub struct Search {
    driver: Driver,
}

/// One theory of the tree, as it was when it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Its number, as the explorer shows it.
    pub id: NodeId,
    /// `None` for a start theory.
    pub parent: Option<NodeId>,
    /// The children that have been made so far, the discarded ones too.
    pub children: Vec<NodeId>,
    /// The steps from a start theory to it.
    pub depth: u32,
    /// Its clauses.
    pub theory: Vec<Clause>,
    /// What the search made of it.
    pub verdict: Verdict,
    /// The number that steers the search. A theory that was discarded has none.
    pub score: Option<Score>,
}

impl Node {
    pub(super) fn read(search: &search::Search, id: NodeId) -> Option<Self> {
        let tree = search.tree();
        tree.contains(id).then(|| Self {
            id,
            parent: tree.parent_below_root(id),
            children: tree.children(id).collect(),
            depth: tree.depth(id),
            theory: search.setup().clauses_of(tree.theory(id)),
            verdict: tree.judgement(id).verdict(),
            score: tree.judgement(id).score(),
        })
    }
}

impl Search {
    /// A search by the learner that the problem was written for, with the problem's own settings.
    pub fn new(problem: &Arc<Problem>) -> Result<Self, Error> {
        Self::builder(problem).build()
    }

    /// A way to choose another learner, operator or settings first.
    pub fn builder(problem: &Arc<Problem>) -> Builder {
        Builder::new(problem)
    }

    pub(super) fn start(mut driver: Driver) -> Self {
        // If the time runs out here, the first step tries again and reports the limit.
        _ = driver.start(&Interrupt::default().within(driver.setup().settings.max_seconds));
        Self { driver }
    }

    /// Refines the next theory in the queue. Returns [`Stop::Paused`] unless the search has then
    /// come to a solution, a limit or its end.
    pub fn step(&mut self) -> Stop {
        let mut steps = 0..1;
        self.driver
            .run(&Interrupt::default(), |_| steps.next().is_none())
    }

    /// Runs to a solution, a limit or the end. After a solution, running again looks for the next.
    pub fn run(&mut self) -> Stop {
        self.run_until(&Interrupt::default())
    }

    /// As [`Self::run`], but it pauses once `interrupt` is raised, perhaps by another thread.
    pub fn run_until(&mut self, interrupt: &Interrupt) -> Stop {
        self.driver.run(interrupt, |_| false)
    }

    /// How much the search has done.
    pub fn counts(&self) -> Counts {
        self.driver.search().counts()
    }

    /// `None` if the tree has no such node.
    pub fn node(&self, id: NodeId) -> Option<Node> {
        Node::read(&self.driver.search(), id)
    }

    /// Every node, oldest first, so the start theories come first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let ids = self.driver.search().tree().nodes();
        ids.filter_map(|id| self.node(id))
    }

    /// The best theory so far, by the learner's objective: a solution that the search has returned
    /// or, before the first, the kept theory with the fewest errors. `None` if it has kept none.
    pub fn best(&self) -> Option<Node> {
        let best = self.driver.search().best();
        self.node(best?)
    }
}
