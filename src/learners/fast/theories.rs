//! Stage 2: a partial theory takes clauses from the pool.
//!
//! Part of a consistent theory is consistent, so every solution can be built a clause at a time.
//! Bases cover together what they cover apart, so they can also be combined as sets, with no proof.

use itertools::Itertools;

use super::evidence::{Evidence, Origin, PartialEvidence};
use super::expander::{Expander, Role, consistent_cover};
use super::index::TreeIndex;
use super::learner::Staged;
use super::partial::{Partial, Pass, Tried};
use super::pool::FinishedClause;
use super::priority::{self, TheoryDelays, current_priority};
use super::set_cover::{self, Set};
use super::tuning::{combining, delay, work};
use crate::problem::Example;
use crate::prolog::{Answer, Interrupted, Prover, Rule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Remainder, Score};

/// The place of the seed among the partial theories.
const SEED: usize = 0;

/// The partial theory that is being expanded.
struct Parent {
    /// Its place among the partial theories.
    index: usize,
    rules: Vec<Rule>,
    /// The positive examples that it misses, the shortest first.
    missed: Vec<usize>,
    /// The size of the smallest solution that waits. No theory as large is worth making.
    size_to_beat: u32,
}

impl Expander<'_> {
    /// Lets a partial theory try the clauses that are due. It then waits again, until the next
    /// clause is due or the pool may have grown.
    pub fn extend(&mut self, index: usize) -> Result<(), Interrupted> {
        let node = self.index.partials[index].node;
        let latest = self.search.expansions::<Staged>(node).last();
        let mut tried = latest
            .and_then(|latest| latest.tried.clone())
            .unwrap_or_default();
        if index == SEED && tried.bases != self.index.pool.bases.len() {
            tried.bases = self.index.pool.bases.len();
            self.combine_bases()?;
        }

        let partial = &self.index.partials[index];
        let reached = current_priority(node, self.search.tree()).max(self.progress.priority);
        let mut next = None;
        if self.clauses_left(partial) > 0 {
            // Without recursion, combining the bases is all that there is to do.
            if self.language.is_recursive() || partial.recursive_clauses() > 0 {
                let delay = self.delays(partial).total();
                let due = self.try_clauses(index, reached.saturating_sub(delay), &mut tried)?;
                self.children.expansion.next_child = due.and_then(|it| it.try_into().ok());
                next = due.map(|due| due + delay);
            }
            let growth = self.when_pool_may_grow(reached);
            if growth.is_some_and(|growth| next.is_none_or(|next| growth < next)) {
                self.children.expansion.next_child = None;
                next = growth;
            }
        }
        self.children.expansion.tried = Some(tried);
        self.children.remainder = next.map_or(Remainder::None, |next| {
            Remainder::Pending(Score::new(next.into()))
        });
        Ok(())
    }

    /// How many more clauses `max_clauses` allows it.
    fn clauses_left(&self, partial: &Partial) -> usize {
        usize::from(self.setup.settings.max_clauses).saturating_sub(partial.theory.len())
    }

    fn delays(&self, partial: &Partial) -> TheoryDelays {
        TheoryDelays {
            rank: priority::rank_delay(self.index.rank(partial)),
            long_proofs: partial.long_proof_delay,
        }
    }

    /// The priority just after that of the next draft, or `None` if no draft waits.
    fn when_pool_may_grow(&self, reached: u32) -> Option<u32> {
        let search = self.search;
        let is_draft = |node| matches!(Role::of(node, search), Role::Given | Role::Draft);
        // If more nodes wait than stage 2 has made, the queue need not be read.
        let theories = (self.index.partials.len() + self.index.solutions.len()) as u64;
        if search.counts().waiting <= theories {
            let passed = search.queue().position(is_draft);
            self.interrupt
                .charge(passed.map_or(theories, |it| it as u64));
            passed?;
        }
        let next_draft = search
            .queue()
            .take(combining::QUEUE_LOOKAHEAD)
            .find(|&node| is_draft(node));
        Some(
            next_draft
                .map_or(0, |node| current_priority(node, search.tree()))
                .max(reached)
                + delay::AFTER_DRAFT,
        )
    }

    /// Looks for the smallest set of bases that covers all that the seed misses.
    fn combine_bases(&mut self) -> Result<(), Interrupted> {
        let seed = &self.index.partials[SEED];
        let bases = self
            .index
            .pool
            .base_clauses()
            .filter(|base| !self.is_pruned(base.node))
            .collect_vec();
        let sets = bases
            .iter()
            .map(|base| Set {
                members: &base.positives,
                cost: base.size,
            })
            .collect_vec();
        let mut missed = seed.covered.clone();
        missed.toggle_range(..);
        let bound = self.size_to_beat().saturating_sub(seed.size);
        let Some(chosen) = set_cover::cheapest(&missed, &sets, self.clauses_left(seed), bound)
        else {
            return Ok(());
        };

        let chosen = chosen
            .into_iter()
            .sorted()
            .map(|index| bases[index])
            .collect_vec();
        let size = seed.size + chosen.iter().map(|base| base.size).sum::<u32>();
        let sources = chosen.iter().map(|base| base.node).collect_vec();
        let mut theory = seed.theory.clone();
        theory.splice(
            seed.bases..seed.bases,
            chosen.iter().map(|base| base.clause),
        );
        let candidate = Candidate::new(theory, Origin::Combine.step(seed.bases));
        self.offer_solution(candidate, size, Origin::Combine, &sources)
            .map(drop)
    }

    /// The passes that a theory makes through the pool, each with its further delay.
    fn passes(&self, index: usize) -> Vec<(Pass, u32)> {
        let partial = &self.index.partials[index];
        // Bases are many and combine freely, so only a small and promising theory takes another
        // soon.
        let base_delay = match index {
            SEED => 0,
            _ => self.delays(partial).total() + partial.size / delay::SIZE_PER_BASE_DELAY,
        };
        let trust_delay = if partial.theory.is_empty() {
            0
        } else {
            base_delay + delay::ON_TRUST
        };
        // A clause on trust is of no use unless another may follow, and nor is a base before any
        // recursive clause.
        let another_may_follow = self.clauses_left(partial) > 1;
        let mut passes = vec![(Pass::Recursive, 0)];
        if another_may_follow || partial.recursive_clauses() > 0 {
            passes.push((Pass::Base, base_delay));
        }
        if another_may_follow {
            passes.push((Pass::OnTrust, trust_delay));
        }
        passes
    }

    /// Tries the clauses that are due at the priority `reached`. Returns when the next one is due.
    fn try_clauses(
        &mut self,
        index: usize,
        reached: u32,
        tried: &mut Tried,
    ) -> Result<Option<u32>, Interrupted> {
        let setup = self.setup;
        let partial = &self.index.partials[index];
        let missed = partial.covered.zeroes();
        let mut parent = Parent {
            index,
            rules: partial
                .theory
                .iter()
                .map(|&id| Rule::from(&setup.clauses.clause(id)))
                .collect(),
            missed: missed
                .sorted_by_cached_key(|&example| recursion_order(&setup.problem.positives[example]))
                .collect(),
            size_to_beat: self.size_to_beat(),
        };
        let mut prover = self.trial_prover();
        let last_work = self.progress.work + work::PER_EXPANSION;
        let mut next = None::<u32>;
        for (pass, delay) in self.passes(index) {
            for priority in 0..self.index.pool.by_priority.len() {
                let count = tried.count_mut(pass, priority);
                while let Some(&clause) = self.index.pool.by_priority[priority].get(*count as usize)
                {
                    let due = priority as u32 + delay;
                    if due > reached || self.progress.work > last_work {
                        next = Some(next.map_or(due, |next| next.min(due)));
                        break;
                    }
                    *count += 1;
                    let steps = prover.steps();
                    if self.is_worth_trying(&parent, clause, pass) {
                        self.try_clause(&mut parent, clause, pass, &mut prover)?;
                    }
                    self.progress.work += work::PER_TRIAL + prover.steps() - steps;
                }
            }
        }
        Ok(next)
    }

    /// Whether the pool's clause at `index` could help, as far as sizes and sets of examples tell.
    fn is_worth_trying(&self, parent: &Parent, index: u32, pass: Pass) -> bool {
        let TreeIndex { pool, partials, .. } = &*self.index;
        let partial = &partials[parent.index];
        let clause = &pool.clauses[index as usize];
        // The last clause has to gain every example that is missed.
        let may_gain = || match self.clauses_left(partial) {
            1 => parent
                .missed
                .iter()
                .all(|&example| partial.may_gain(example, clause)),
            _ => parent
                .missed
                .iter()
                .any(|&example| partial.may_gain(example, clause)),
        };
        // Bases are added first, as a proof needs them: those that gain, and then those on trust.
        let takes_bases = partial.recursive_clauses() == partials[SEED].recursive_clauses();
        let is_undominated = || pool.bases.binary_search(&index).is_ok();
        let suits_pass = match (pass, clause.is_recursive) {
            (Pass::Recursive, true) => !partial.theory.is_empty() && may_gain(),
            (Pass::OnTrust, true) => {
                !partial.theory.is_empty() && (may_gain() || clause.positives.is_clear())
            }
            (Pass::Base, false) => {
                takes_bases
                    && !partial.has_trusted_base
                    && (partial.recursive_clauses() > 0 || is_undominated())
                    && may_gain()
            }
            (Pass::OnTrust, false) => takes_bases && !is_undominated(),
            (Pass::Recursive, false) | (Pass::Base, true) => false,
        };
        suits_pass
            && partial.size + clause.size < parent.size_to_beat
            && !partial.theory.contains(&clause.clause)
            && !self.is_pruned(clause.node)
    }

    /// Makes a node of the theory with the pool's clause at `index`, if that is consistent and
    /// worth having.
    fn try_clause(
        &mut self,
        parent: &mut Parent,
        index: u32,
        pass: Pass,
        prover: &mut Prover<'_>,
    ) -> Result<(), Interrupted> {
        let problem = &self.setup.problem;
        let partial = &self.index.partials[parent.index];
        let clause = &self.index.pool.clauses[index as usize];
        let recurses = clause.is_recursive || partial.recursive_clauses() > 0;
        let origin = if pass == Pass::OnTrust {
            Origin::AddOnTrust
        } else {
            Origin::Add
        };
        let position = if clause.is_recursive {
            partial.theory.len()
        } else {
            partial.bases
        };
        let mut rules = parent.rules.iter().collect_vec();
        rules.insert(position, clause.rule(self.setup));
        if origin == Origin::Add && recurses && !self.gains(parent, clause, &rules, prover)? {
            return Ok(());
        }
        let mut theory = partial.theory.clone();
        theory.insert(position, clause.clause);
        if self.index.contains(&theory) {
            return Ok(());
        }
        let steps = prover.steps();
        let covered = match recurses {
            true => consistent_cover(&rules, prover, self.setup)?,
            false => Some(&partial.covered | &clause.positives),
        };
        let Some(covered) = covered.filter(|covered| partial.covered.is_subset(covered)) else {
            return Ok(());
        };

        let size = partial.size + clause.size;
        let source = clause.node;
        if self.is_accepted(&theory, &covered) {
            if self.offer_solution(
                Candidate::new(theory, origin.step(position)),
                size,
                origin,
                &[source],
            )? {
                parent.size_to_beat = size;
            }
        } else if self.clauses_left(partial) > 1 {
            let missed = parent
                .missed
                .iter()
                .find(|&&example| !covered.contains(example));
            let examples = problem.positives.len() + problem.negatives.len();
            let child = Partial {
                node: self.next_node(),
                theory,
                bases: partial.bases + usize::from(!clause.is_recursive),
                has_trusted_base: partial.has_trusted_base
                    || (pass == Pass::OnTrust && !clause.is_recursive),
                size,
                coverable: match clause.is_recursive {
                    true => &partial.coverable | &clause.positives,
                    false => partial.coverable.clone(),
                },
                covered,
                first_missed: missed
                    .map_or(0, |&example| recursion_order(&problem.positives[example])),
                long_proof_delay: priority::long_proof_delay(prover.steps() - steps, examples),
            };
            self.add_partial(child, origin, position, source);
        }
        Ok(())
    }

    /// A quick test of whether `rules`, which are the parent's and `clause`, prove an example that
    /// the parent misses. The last clause of a theory has to prove all that are tried.
    fn gains(
        &self,
        parent: &Parent,
        clause: &FinishedClause,
        rules: &[&Rule],
        prover: &mut Prover<'_>,
    ) -> Result<bool, Interrupted> {
        let partial = &self.index.partials[parent.index];
        let is_last = self.clauses_left(partial) == 1;
        let last_step = prover.steps() + combining::GAIN_STEPS;
        let examples = parent
            .missed
            .iter()
            .filter(|&&example| partial.may_gain(example, clause));
        for &example in examples.take(combining::GAIN_EXAMPLES) {
            if !is_last && prover.steps() >= last_step {
                break;
            }
            match prover.prove(rules, &self.setup.problem.positives[example].template)? {
                Answer::Yes if !is_last => return Ok(true),
                Answer::No if is_last => return Ok(false),
                // The longer examples that follow are not worth their fuel.
                Answer::Maybe => return Ok(false),
                Answer::Yes | Answer::No => {}
            }
        }
        Ok(is_last)
    }

    /// Makes the node of a theory whose clause at `position` was drafted at `source`.
    fn add_partial(&mut self, partial: Partial, origin: Origin, position: usize, source: NodeId) {
        let candidate = Candidate::new(partial.theory.clone(), origin.step(position));
        let positives = partial.covered.count_ones(..) as u32;
        let index = self.index.add_partial(partial);
        let first_clause = self.index.pool.least_priority().unwrap_or(0);
        let delays = self.delays(&self.index.partials[index]);
        // If clauses are overdue, it tries them all at once, before the search goes on.
        let priority = (first_clause + delays.total())
            .max(self.progress.priority.saturating_sub(delay::CATCH_UP));
        let rating = Rating {
            score: Score::new(priority.into()),
            positives,
            negatives: 0,
        };
        let evidence = PartialEvidence {
            origin,
            index: index as u32,
            source: Some(source),
            first_clause,
            delays,
        };
        self.push(
            candidate.judged(Judgement::Open(rating)),
            Evidence::Partial(evidence),
        );
    }
}

/// Orders examples as a recursion might come to them: by how many symbols they have, which is the
/// high half of the number, and then by their first integer.
fn recursion_order(example: &Example) -> u32 {
    let tokens = example.goal.as_ref().tokens();
    let integer = tokens
        .iter()
        .find_map(|token| token.as_integer())
        .map_or(0, i64::unsigned_abs);
    let half = |number: u64| u32::from(u16::try_from(number).unwrap_or(u16::MAX));
    half(tokens.len() as u64) << u16::BITS | half(integer)
}
