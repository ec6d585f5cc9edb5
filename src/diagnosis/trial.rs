//! One learner's search of one repaired problem, which is run a little at a time.

use std::sync::Arc;

use super::repair::{Change, size};
use super::subject::{Searcher, Subject};
use crate::logic::Clause;
use crate::problem::Problem;
use crate::prolog::Interrupt;
use crate::search::{Driver, Limit, NodeId, Search, Stop, Verdict};

/// The work of making a node, beside its proofs and its tables.
const WORK_PER_NODE: u64 = 160;
/// A node with a long clause takes more, and a learner may lengthen one without end.
const WORK_PER_TOKEN: u64 = 4;
const WORK_PER_EXPANSION: u64 = 300;

pub struct Trial {
    pub searcher: Searcher,
    pub driver: Driver,
    /// The smallest solution in its tree.
    pub solution: Option<Vec<Clause>>,
    pub state: State,
    spent: u64,
    /// The number of the last node that has been looked at.
    seen: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Running,
    /// The learner has returned its solution.
    Solved,
    /// The learner has run out of theories.
    Exhausted,
    /// It has left some theories out, or has been given up.
    Inconclusive,
}

impl Trial {
    pub fn new(searcher: Searcher, driver: Driver) -> Self {
        Self {
            searcher,
            driver,
            solution: None,
            state: State::Running,
            spent: 0,
            seen: 0,
        }
    }

    /// The search of `problem`, which is what the repair has made. `None` if the searcher refuses it.
    pub fn of(
        subject: &Subject<'_>,
        problem: &Arc<Problem>,
        repair: &[Change],
        searcher: Searcher,
    ) -> Option<Self> {
        let start = subject.context.setup.start.clone();
        let start = start.filter(|_| !repair.contains(&Change::DropStart));
        let driver = subject.driver(start, problem, repair, searcher)?;
        Some(Self::new(searcher, driver))
    }

    /// Searches until it has done `allowance` work in all. Returns whether it has found a smaller
    /// solution than it had.
    pub fn advance(&mut self, allowance: u64, interrupt: &Interrupt) -> bool {
        if self.state != State::Running || self.spent >= allowance {
            return false;
        }
        // An expansion that is cut short is lost, so one may overrun.
        let interrupt = interrupt.allowing(2 * allowance - self.spent);
        let start = interrupt.work_done();
        let end = start + allowance - self.spent;
        let mut nodes = self.driver.search().tree().size();
        let stop = self.driver.run(&interrupt, |search| {
            let before = std::mem::replace(&mut nodes, search.tree().size());
            let new = u64::from(nodes - before);
            interrupt.charge(WORK_PER_EXPANSION + work_per_node(search) * new);
            interrupt.work_done() >= end
        });
        self.spent += interrupt.work_done() - start;
        self.state = match stop {
            Stop::Solved(_) => State::Solved,
            Stop::Exhausted => State::Exhausted,
            Stop::Paused | Stop::Limit(Limit::SECONDS) => State::Running,
            Stop::Limit(_) => State::Inconclusive,
        };
        self.take_solutions()
    }

    /// Goes on for as long again, in case a smaller solution is near.
    pub fn linger(&mut self, interrupt: &Interrupt) {
        self.advance(2 * self.spent, interrupt);
    }

    /// Goes on until the learner returns a solution.
    pub fn finish(&mut self, interrupt: &Interrupt) {
        self.advance(self.spent + interrupt.work_left(), interrupt);
    }

    /// A learner may keep a solution waiting for a better one, and a trial has no time for that.
    fn take_solutions(&mut self) -> bool {
        let search = self.driver.search();
        let tree = search.tree();
        let new = std::mem::replace(&mut self.seen, tree.size()) + 1..=tree.size();
        let nodes = new
            .map(NodeId)
            .filter(|&it| tree.judgement(it).verdict() == Verdict::Solution);
        let smallest = nodes
            .map(|node| theory_of(node, &search))
            .min_by_key(|it| size(it));
        let to_beat = self.solution.as_deref().map_or(u32::MAX, size);
        let smaller = smallest.filter(|it| size(it) < to_beat);
        smaller.map(|it| self.solution = Some(it)).is_some()
    }
}

/// The work of making the newest node, which stands for its siblings too.
fn work_per_node(search: &Search) -> u64 {
    let tree = search.tree();
    let clauses = tree
        .nodes()
        .next_back()
        .map_or(&[][..], |it| tree.theory(it));
    let store = &search.setup().clauses;
    let tokens = clauses.iter().map(|&it| store.clause(it).tokens().len());
    WORK_PER_NODE.max(WORK_PER_TOKEN * tokens.max().unwrap_or(0) as u64)
}

/// A node's clauses, as the prover runs them.
pub fn theory_of(node: NodeId, search: &Search) -> Vec<Clause> {
    search
        .setup()
        .with_equalities_applied(search.tree().theory(node))
}
