//! Searching under many repairs at once.
//!
//! Nobody knows beforehand which search will end soon. So all get a little work, and then each that
//! goes on gets as much again, round after round.

use std::sync::Arc;

use itertools::Itertools;

use super::attempts::Attempts;
use super::findings::Finding;
use super::proposals::{self, Proposal};
use super::repair::Change;
use super::subject::Subject;
use super::trial::{State, Trial};
use crate::explain::Context;
use crate::problem::Problem;
use crate::prolog::Interrupt;

/// The work of the first round, for each unit of an experiment's weight.
const FIRST_ALLOWANCE: u64 = 10_000;
/// Once a repair works, the rest get so many more rounds in which to find a smaller theory.
const FURTHER_ROUNDS: u32 = 2;
/// The other learners get this fraction of the thorough one's work.
const OTHERS_DIVISOR: u64 = 6;
/// Until this round the user's learner goes on, even where the thorough one has found nothing.
const ROUNDS_OF_DOUBT: u32 = 6;

/// A repair, and the learners' searches under it.
pub struct Experiment {
    pub proposal: Proposal,
    /// `None` until its first round, and if the repaired problem can't be read.
    pub problem: Option<Arc<Problem>>,
    pub trials: Vec<Trial>,
    has_begun: bool,
}

impl Experiment {
    fn begin(&mut self, subject: &Subject<'_>, interrupt: &Interrupt) {
        let repair = &self.proposal.repair;
        self.has_begun = true;
        self.problem = subject.problem(repair, interrupt);
        let mut searchers = subject.searchers();
        // The folds are many, and only point the way.
        if repair.iter().any(|it| it.example().is_some()) {
            searchers.truncate(1);
        }
        let trial = |searcher| Trial::of(subject, self.problem.as_ref()?, repair, searcher);
        self.trials = searchers.into_iter().filter_map(trial).collect();
    }

    fn is_running(&self) -> bool {
        !self.has_begun || self.trials.iter().any(|it| it.state == State::Running)
    }

    /// Whether more work might yet have shown that the repair works.
    pub fn is_undecided(&self) -> bool {
        let first = self.trials.first();
        first.is_some_and(|it| matches!(it.state, State::Running | State::Inconclusive))
    }

    /// Runs one round. Returns the trials that have found a new solution.
    fn advance(&mut self, round: u32, interrupt: &Interrupt) -> Vec<usize> {
        let allowance = (FIRST_ALLOWANCE << round) * self.proposal.weight;
        let mut solved = Vec::new();
        for index in 0..self.trials.len() {
            let is_decided = match self.trials[0].state {
                State::Solved => true,
                State::Exhausted => round > ROUNDS_OF_DOUBT,
                State::Running | State::Inconclusive => false,
            };
            let trial = &mut self.trials[index];
            if is_decided && trial.state == State::Running {
                trial.state = State::Inconclusive;
            }
            let share = if index == 0 {
                allowance
            } else {
                allowance / OTHERS_DIVISOR
            };
            solved.extend(trial.advance(share, interrupt).then_some(index));
        }
        solved
    }
}

pub struct Experiments<'a> {
    pub subject: &'a Subject<'a>,
    /// The first is of the problem as it is.
    pub all: Vec<Experiment>,
    /// The repairs that have worked, but for setting examples aside: `attempts` tells of that.
    pub findings: Vec<Finding>,
    pub attempts: Attempts<'a>,
}

impl<'a> Experiments<'a> {
    pub fn new(subject: &'a Subject<'a>, interrupt: &Interrupt) -> Self {
        let mut attempts = Attempts::new(subject.context);
        attempts.look_through(
            subject.context.search,
            &interrupt.allowing(interrupt.work_left() / 10),
        );
        Self {
            subject,
            all: Vec::new(),
            findings: Vec::new(),
            attempts,
        }
    }

    /// Whether higher limits might yet have given a solution.
    pub fn are_limits_undecided(&self) -> bool {
        let raises =
            |it: &&Experiment| matches!(it.proposal.repair.first(), Some(Change::Raise(..)));
        self.all.iter().filter(raises).any(Experiment::is_undecided)
    }

    fn propose(&mut self, proposals: Vec<Proposal>) {
        for proposal in proposals {
            if self
                .all
                .iter()
                .all(|it| it.proposal.repair != proposal.repair)
            {
                self.all.push(Experiment {
                    proposal,
                    problem: None,
                    trials: Vec::new(),
                    has_begun: false,
                });
            }
        }
    }

    /// Runs the experiments until one has clearly worked, all have ended, or the work is spent.
    pub fn explore(&mut self, proposals: Vec<Proposal>, interrupt: &Interrupt) {
        self.propose(proposals);
        let mut last_round = u32::MAX;
        for round in 0.. {
            for index in 0..self.all.len() {
                if interrupt.check().is_ok() {
                    self.run(index, round, interrupt);
                }
            }
            // An example is blamed only when every other repair has had its chance.
            if self.findings.iter().any(Finding::is_convincing) {
                last_round = last_round.min(round + FURTHER_ROUNDS);
            }
            let is_over = round == last_round || !self.all.iter().any(Experiment::is_running);
            if is_over || interrupt.check().is_err() {
                return;
            }
        }
    }

    /// Searches on from the theory that is nearest to a solution. A literal or a clause more may be
    /// all that it lacks, though a search from the start would take too long to get there.
    pub fn refine_best(&mut self, interrupt: &Interrupt) -> Option<()> {
        let Context { problem, setup, .. } = *self.subject.context;
        let best = self.attempts.cheapest().filter(|it| it.is_nearly_right())?;
        if !self.all[0].is_undecided() || setup.start.is_some() {
            return None;
        }
        let start = best.theory.iter().map(|it| problem.typed(it)).collect();
        let searcher = self.subject.thorough();
        let driver = self
            .subject
            .driver(Some(start), &setup.problem, &[], searcher)?;
        let racing = interrupt.allowing(interrupt.work_left() / 3);
        let (_, trial) = race(vec![Trial::new(searcher, driver)], &racing)?;
        self.attempts.add(trial.solution?, interrupt);
        Some(())
    }

    fn run(&mut self, index: usize, round: u32, interrupt: &Interrupt) {
        let experiment = &mut self.all[index];
        if !experiment.has_begun {
            experiment.begin(self.subject, interrupt);
        } else if !experiment.is_running() {
            return;
        }
        let solved = experiment.advance(round, interrupt);
        let tried = &experiment.proposal.repair;
        let mut next = Vec::new();
        for trial in solved.into_iter().map(|index| &experiment.trials[index]) {
            let (Some(theory), Some(problem)) = (&trial.solution, &experiment.problem) else {
                continue;
            };
            if tried.iter().any(|it| it.example().is_some()) {
                let mistakes = self.attempts.add(theory.clone(), interrupt);
                let used = mistakes.into_iter().map(Change::SetAside).collect_vec();
                next.extend(proposals::narrower(tried, &used));
            } else if let Ok(finding) = Finding::new(self.subject, tried, problem, trial, interrupt)
            {
                next.extend(proposals::narrower(tried, &finding.repair));
                self.findings.push(finding);
            }
        }
        if tried.is_empty() {
            for trial in &experiment.trials {
                let interrupt = interrupt.allowing(FIRST_ALLOWANCE << round);
                self.attempts
                    .look_through(&trial.driver.search(), &interrupt);
            }
        }
        self.propose(next);
    }
}

/// Runs searches side by side until one finds a solution. Of those that do in the same round, the
/// first wins.
pub fn race(mut trials: Vec<Trial>, interrupt: &Interrupt) -> Option<(usize, Trial)> {
    let mut allowance = 4 * FIRST_ALLOWANCE;
    while interrupt.check().is_ok() && trials.iter().any(|it| it.state == State::Running) {
        if let Some(index) = trials
            .iter_mut()
            .position(|it| it.advance(allowance, interrupt))
        {
            return Some((index, trials.swap_remove(index)));
        }
        allowance *= 2;
    }
    None
}
