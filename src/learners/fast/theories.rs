//! The second stage: a consistent theory takes clauses from the pool.
//!
//! Part of a consistent theory is consistent, so every solution can be built a clause at a time.
//! Clauses that don't recurse cover together what they cover apart, and are combined as sets.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::ledger::{Entry, Ledger, Partial, Role, Tried, turn_of};
use super::set_cover::{self, Set};
use super::starts::Stage;
use super::tuning::weight;
use super::{Expansion, WORK_PER_EXPANSION};
use crate::problem::Example;
use crate::prolog::{Answer, Interrupted, Prover, Rule};
use crate::search::{Candidate, Judgement, Rating, Remainder, Score, Search, Setup};

/// How many turns later a clause that gains nothing is taken on trust.
const TRUST_DELAY: u32 = 4;
/// A gain is looked for on this many examples, the shortest first.
const GAIN_TRIALS: usize = 24;
/// No further example is tried for a gain after this many steps.
const GAIN_STEPS: u64 = 3000;
/// A theory that takes more steps than this on an example is slow.
const STEPS_PER_EXAMPLE: u64 = 50;
/// How far down the queue a theory looks for the next draft.
const QUEUE_LOOKAHEAD: usize = 16;
/// Trying a clause costs as much as this many steps, apart from its proofs.
const WORK_PER_TRIAL: u64 = 2;

/// The ways in which a theory goes through the pool, each at its own pace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trial {
    /// A recursive clause, for a gain.
    Step,
    /// A clause that does not recurse, for a gain.
    Base,
    /// A recursive clause that gains nothing, or a base that covers nothing which a smaller one does not.
    Trust,
}

/// The theory that is taking clauses.
struct Taker<'a> {
    index: usize,
    rules: Vec<Rule>,
    /// The positive examples that it misses, the shortest first.
    missed: Vec<usize>,
    prover: Prover<'a>,
    /// The size of the best solution that waits. Nothing as large is worth making.
    bound: u32,
}

impl Expansion<'_> {
    /// The positive examples that `rules` prove, unless they cover a negative one.
    pub(super) fn consistent_cover(&mut self, rules: &[&Rule]) -> Result<Option<FixedBitSet>, Interrupted> {
        let mut prover = self.trial_prover();
        let cover = consistent_cover(rules, &mut prover, self.setup);
        self.ledger.clock.work += prover.steps();
        cover
    }

    /// The turns that a partial theory waits, behind those that are no larger and cover no less.
    fn wait(&self, index: usize) -> u32 {
        let partial = &self.ledger.partials[index];
        1 + u64::from(self.ledger.rank(partial)).saturating_pow(3).max(1).ilog2() / 2 + partial.slowness
    }

    pub(super) fn extend(&mut self, search: &Search, index: usize) -> Result<(), Interrupted> {
        if index == 0 {
            self.combine()?;
        }
        let partial = &self.ledger.partials[index];
        let turn = turn_of(partial.node, search.tree()).max(self.ledger.clock.turn);
        let wait = self.wait(index);
        let has_room = partial.theory.len() < self.setup.settings.max_clauses.into();
        let next = match self.language.is_recursive() || partial.steps() > 0 {
            true if has_room => self.take_clauses(index, turn.saturating_sub(wait))?.map(|next| next + wait),
            _ => None,
        };
        let is_draft = |node| matches!(self.ledger.entry(node).role, Role::Given | Role::Start { .. } | Role::Draft(_));
        let others = (self.ledger.partials.len() + self.ledger.solutions.len()) as u64;
        let may_grow = has_room && (search.counts().waiting > others || search.queue().any(is_draft));
        // While there are drafts, the pool may have more once the next of them has had its turn.
        let first_draft = search.queue().take(QUEUE_LOOKAHEAD).find(|&node| is_draft(node));
        let poll = first_draft.map_or(turn, |node| turn_of(node, search.tree()).max(turn)) + 1;
        let next = next.into_iter().chain(may_grow.then_some(poll)).min();
        self.children.remainder = next.map_or(Remainder::None, |next| Remainder::Pending(Score::new(next.into())));
        Ok(())
    }

    /// Looks for bases that cover all that the first theory misses.
    fn combine(&mut self) -> Result<(), Interrupted> {
        let bound = self.size_to_beat();
        let count = self.ledger.pool.bases.len();
        if std::mem::replace(&mut self.ledger.partials[0].tried.bases, count) == count {
            return Ok(());
        }
        let pool = &self.ledger.pool;
        let seed = &self.ledger.partials[0];
        let bases = pool.bases.iter().map(|&base| &pool.clauses[base as usize]);
        let bases = bases.filter(|base| !self.is_pruned(base.node)).collect_vec();
        let sets = bases.iter().map(|base| Set { members: &base.positives, cost: base.size }).collect_vec();
        let most = usize::from(self.setup.settings.max_clauses).saturating_sub(seed.theory.len());
        let mut missed = seed.covered.clone();
        missed.toggle_range(..);
        let Some(mut chosen) = set_cover::cheapest(&missed, &sets, most, bound.saturating_sub(seed.size)) else {
            return Ok(());
        };
        chosen.sort_unstable();
        let size = seed.size + chosen.iter().map(|&base| bases[base].size).sum::<u32>();
        let mut theory = seed.theory.clone();
        theory.splice(seed.bases..seed.bases, chosen.iter().map(|&base| bases[base].clause));
        let step = Stage::Cover.at(seed.bases);
        self.offer_solution(&theory, step, size).map(drop)
    }

    /// Tries the clauses whose turn is no later than `reach`. Returns the turn of the first that is left.
    fn take_clauses(&mut self, index: usize, reach: u32) -> Result<Option<u32>, Interrupted> {
        let setup = self.setup;
        let partial = &self.ledger.partials[index];

        let mut taker = Taker {
            index,
            rules: partial.theory.iter().map(|&id| Rule::from(&setup.clauses.clause(id))).collect(),
            missed: partial
                .covered
                .zeroes()
                .sorted_by_cached_key(|&example| length(&setup.problem.positives[example]))
                .collect(),
            prover: self.trial_prover(),
            bound: self.size_to_beat(),
        };
        // Bases are many and combine freely, so only a small and promising theory takes another soon.
        let crowd = if index == 0 { 0 } else { self.wait(index) + partial.size / weight::LITERAL };
        let trust = if partial.theory.is_empty() { 0 } else { crowd + TRUST_DELAY };
        // A base, or a clause on trust, is of no use without room for a further clause.
        let has_room = partial.theory.len() + 2 <= setup.settings.max_clauses.into();
        let trials = [
            (Trial::Step, 0, true),
            (Trial::Base, crowd, has_room || partial.steps() > 0),
            (Trial::Trust, trust, has_room),
        ];
        let last_work = self.ledger.clock.work + WORK_PER_EXPANSION;
        let mut next = None::<u32>;
        for (trial, delay, _) in trials.into_iter().filter(|&(.., is_possible)| is_possible) {
            for turn in 0..self.ledger.pool.by_turn.len() {
                while let Some(&clause) =
                    self.ledger.pool.by_turn[turn].get(*self.ledger.partials[index].tried.at(trial, turn) as usize)
                {
                    let due = turn as u32 + delay;
                    if due > reach || self.ledger.clock.work > last_work {
                        next = Some(next.map_or(due, |next| next.min(due)));
                        break;
                    }
                    *self.ledger.partials[index].tried.at(trial, turn) += 1;
                    let steps = taker.prover.steps();
                    self.take(&mut taker, clause, trial)?;
                    self.ledger.clock.work += WORK_PER_TRIAL + taker.prover.steps() - steps;
                }
            }
        }
        Ok(next)
    }

    /// Whether a trial could come to anything, as far as sizes and sets of examples tell.
    fn is_worth_trying(&self, taker: &Taker<'_>, index: u32, trial: Trial) -> bool {
        let Ledger { pool, partials, .. } = &*self.ledger;
        let partial = &partials[taker.index];
        let clause = &pool.clauses[index as usize];
        let is_hoped = |&example: &usize| clause.positives.contains(example) || partial.hoped.contains(example);
        let may_gain = || match partial.theory.len() + 1 < self.setup.settings.max_clauses.into() {
            true => taker.missed.iter().any(is_hoped),
            false => taker.missed.iter().all(is_hoped),
        };
        // Bases come first, as they must in a proof: those that gain, and then those on trust.
        let takes_bases = partial.steps() == partials[0].steps();
        let is_needed = || pool.bases.binary_search(&index).is_ok();
        let is_fit = match (trial, clause.is_recursive) {
            (Trial::Step, true) => !partial.theory.is_empty() && may_gain(),
            (Trial::Trust, true) => !partial.theory.is_empty() && (may_gain() || clause.positives.is_clear()),
            (Trial::Base, false) => {
                takes_bases && !partial.has_trusted_base && (partial.steps() > 0 || is_needed()) && may_gain()
            }
            (Trial::Trust, false) => takes_bases && !is_needed(),
            (Trial::Step, false) | (Trial::Base, true) => false,
        };
        is_fit
            && partial.size + clause.size < taker.bound
            && !partial.theory.contains(&clause.clause)
            && !self.is_pruned(clause.node)
    }

    /// Makes a node of the theory with one more clause, if it is consistent and worth having.
    fn take(&mut self, taker: &mut Taker<'_>, index: u32, trial: Trial) -> Result<(), Interrupted> {
        if !self.is_worth_trying(taker, index, trial) {
            return Ok(());
        }
        let partial = &self.ledger.partials[taker.index];
        let clause = &self.ledger.pool.clauses[index as usize];
        let size = partial.size + clause.size;
        let recurses = clause.is_recursive || partial.steps() > 0;
        let is_last = partial.theory.len() + 1 == usize::from(self.setup.settings.max_clauses);
        let is_hoped = |&example: &usize| clause.positives.contains(example) || partial.hoped.contains(example);
        let stage = if trial == Trial::Trust { Stage::Trust } else { Stage::Gain };
        let position = if clause.is_recursive { partial.theory.len() } else { partial.bases };
        let mut rules = taker.rules.iter().collect_vec();
        rules.insert(position, clause.rule(self.setup));
        if stage == Stage::Gain && recurses {
            let trials = taker.missed.iter().copied().filter(is_hoped).take(GAIN_TRIALS);
            let last_step = if is_last { u64::MAX } else { taker.prover.steps() + GAIN_STEPS };
            let mut answers = trials.map_while(|example| {
                let goal = &self.setup.problem.positives[example].template;
                (taker.prover.steps() < last_step).then(|| taker.prover.prove(&rules, goal))
            });
            // The last clause has to prove them all, and any other at least one. After a maybe, longer
            // examples are not worth their fuel.
            let undecided = Ok(if is_last { Answer::Yes } else { Answer::No });
            if answers.find(|answer| *answer != undecided).unwrap_or(undecided)? != Answer::Yes {
                return Ok(());
            }
        }
        let mut theory = partial.theory.clone();
        theory.insert(position, clause.clause);
        if self.ledger.has_made(&theory) {
            return Ok(());
        }
        let steps = taker.prover.steps();
        let covered = match recurses {
            true => consistent_cover(&rules, &mut taker.prover, self.setup)?,
            false => Some(&partial.covered | &clause.positives),
        };
        let Some(covered) = covered.filter(|covered| partial.covered.is_subset(covered)) else { return Ok(()) };
        if covered.is_full() {
            if self.offer_solution(&theory, stage.at(position), size)? {
                taker.bound = size;
            }
        } else if !is_last {
            let hoped = if clause.is_recursive { &partial.hoped | &clause.positives } else { partial.hoped.clone() };
            let examples = (self.setup.problem.positives.len() + self.setup.problem.negatives.len()) as u64;
            let slowness = ((taker.prover.steps() - steps) / (STEPS_PER_EXAMPLE * examples)).max(1).ilog2();
            let missed = taker.missed.iter().find(|&&example| !covered.contains(example));
            let shortest_missed = missed.map_or(0, |&example| length(&self.setup.problem.positives[example]));
            let has_trusted_base = partial.has_trusted_base || (trial == Trial::Trust && !clause.is_recursive);
            let node = self.ledger.next_node();
            let bases = partial.bases + usize::from(!clause.is_recursive);
            self.add_partial(
                Partial {
                    node,
                    theory,
                    bases,
                    has_trusted_base,
                    slowness,
                    shortest_missed,
                    size,
                    covered,
                    hoped,
                    tried: Tried::default(),
                },
                stage,
                position,
            );
        }
        Ok(())
    }

    fn add_partial(&mut self, partial: Partial, stage: Stage, position: usize) {
        let theory = partial.theory.clone();
        let positives = partial.covered.count_ones(..) as u32;
        let role = self.ledger.add_partial(partial);
        let first = self.ledger.pool.by_turn.iter().position(|clauses| !clauses.is_empty()).unwrap_or(0) as u32;
        // It catches up with the others before the present turn goes on.
        let turn = (first + self.wait(self.ledger.partials.len() - 1)).max(self.ledger.clock.turn.saturating_sub(1));
        let judgement = Some(Judgement::Open(Rating { score: Score::new(turn.into()), positives, negatives: 0 }));
        self.push(Candidate { theory, step: stage.at(position), judgement }, Entry::new(role));
    }
}

impl Tried {
    fn at(&mut self, trial: Trial, turn: usize) -> &mut u32 {
        let counts = &mut self.counts[trial as usize];
        counts.resize(counts.len().max(turn + 1), 0);
        &mut counts[turn]
    }
}

/// Orders examples by their symbols, and then by their first integer, as a recursion might come to them.
fn length(example: &Example) -> u32 {
    let tokens = example.goal.as_ref().tokens();
    let integer = tokens.iter().find_map(|token| token.as_integer()).map_or(0, i64::unsigned_abs);
    (tokens.len().min(0xffff) as u32) << 16 | integer.min(0xffff) as u32
}

pub fn consistent_cover(
    rules: &[&Rule],
    prover: &mut Prover<'_>,
    setup: &Setup,
) -> Result<Option<FixedBitSet>, Interrupted> {
    for negative in &setup.problem.negatives {
        if prover.prove(rules, &negative.template)? != Answer::No {
            return Ok(None);
        }
    }
    let mut covered = FixedBitSet::with_capacity(setup.problem.positives.len());
    for (index, positive) in setup.problem.positives.iter().enumerate() {
        covered.set(index, prover.prove(rules, &positive.template)? == Answer::Yes);
    }
    Ok(Some(covered))
}
