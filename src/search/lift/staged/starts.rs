//! Where the two stages start: a draft for each start clause, and the theory that takes the first clause.
//!
//! Of a theory that the user gives, the clauses that can stay as they are make that first theory,
//! and the others are the first drafts.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::Expansion;
use super::drafts::Newcomer;
use super::flow::weight;
use super::language::{Language, start_clauses};
use super::ledger::{Entry, Partial, Role, Tried};
use crate::problem::settings::words;
use crate::prolog::{Interrupted, Rule};
use crate::refine::{ClauseId, StepRule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Score, Step, Theory, Tree};

words! {
    /// What a node is. Where its step is no move on a draft, it is also the name of that step.
    Stage {
        /// One clause, at the position of its step, which is judged alone.
        Draft = "draft",
        /// The user's theory, where all its clauses can stay.
        Given = "given",
        /// The theory that all others are made from.
        Seed = "seed",
        /// It has one more clause than its parent, and covers more.
        Gain = "add",
        /// It has one more clause than its parent, which only a further clause can put to use.
        Trust = "add on trust",
        /// Its clauses were chosen together, for what each covers alone.
        Cover = "combine",
    }
}

impl Stage {
    pub fn of(node: NodeId, tree: &Tree) -> Self {
        let others = [Self::Given, Self::Seed, Self::Gain, Self::Trust, Self::Cover];
        others.into_iter().find(|stage| stage.name() == tree.step(node).rule.name()).unwrap_or(Self::Draft)
    }

    pub(super) fn at(self, position: usize) -> Step {
        Step { position: position as u32, rule: StepRule::new(self.name()) }
    }
}

impl Expansion<'_> {
    pub(super) fn starts(&mut self) -> Result<(), Interrupted> {
        let given = self.setup.start.as_ref().map(|given| self.setup.intern(given));
        let (seed, loose) = self.seed(given.as_deref().unwrap_or_default())?;
        let positives = seed.covered.count_ones(..) as u32;
        let judgement = Some(Judgement::Open(Rating { score: Score::new(seed.size.into()), positives, negatives: 0 }));
        let (kept, size, is_complete) = (seed.theory.clone(), seed.size, seed.covered.is_full());
        let role = self.ledger.add_partial(seed);
        match given {
            None => self.begin_clauses(&[])?,
            Some(given) if loose.is_empty() => {
                if !(is_complete && self.judge_solution(None, &given, Stage::Given.at(0), size)?) {
                    self.push(
                        Candidate { theory: given, step: Stage::Given.at(0), judgement },
                        Entry::new(Role::Given),
                    );
                }
            }
            Some(given) => {
                let loose = loose.into_iter().unique_by(|&position| given[position]);
                loose.into_iter().try_for_each(|position| self.begin_draft(given.clone(), position))?;
            }
        }
        self.ledger.partials[0].node = self.ledger.next_node();
        self.push(Candidate { theory: kept, step: Stage::Seed.at(0), judgement }, Entry::new(role));
        Ok(())
    }

    /// The clauses that give their outputs values and are consistent together, and the positions of the others.
    fn seed(&mut self, given: &[ClauseId]) -> Result<(Partial, Vec<usize>), Interrupted> {
        let none = FixedBitSet::with_capacity(self.setup.problem.positives.len());
        let (theory, tried) = (Theory::new(), Tried::default());
        let mut seed =
            Partial { node: NodeId::ROOT, theory, bases: 0, size: 0, covered: none.clone(), hoped: none, tried };
        let (mut rules, mut loose) = (Vec::new(), Vec::new());
        for (position, &id) in given.iter().enumerate() {
            let typed = self.setup.clauses.get(id);
            rules.push(Rule::from(&typed.clause));
            let is_closed = Language::owed(&typed, &self.setup.problem).is_empty();
            let Some(covered) = self.consistent_cover(&rules.iter().collect_vec())?.filter(|_| is_closed) else {
                rules.pop();
                loose.push(position);
                continue;
            };
            if typed.clause.body().any(|literal| self.language.calls_target(literal)) {
                seed.hoped.insert_range(..);
            } else if seed.bases == seed.theory.len() {
                seed.bases += 1;
            }
            seed.size += weight::LITERAL * typed.clause.literals().count() as u32;
            seed.theory.push(id);
            seed.covered = covered;
        }
        Ok((seed, loose))
    }

    /// Puts each start clause after `kept`, as a draft.
    pub(super) fn begin_clauses(&mut self, kept: &[ClauseId]) -> Result<(), Interrupted> {
        if kept.len() >= self.setup.settings.max_clauses.into() {
            return Ok(());
        }
        start_clauses(&self.setup.problem)
            .into_iter()
            .try_for_each(|start| self.begin_draft([kept, &[self.setup.clauses.intern(start)]].concat(), kept.len()))
    }

    fn begin_draft(&mut self, theory: Theory, position: usize) -> Result<(), Interrupted> {
        let (draft, table) = self.start_draft(theory[position])?;
        let (clause, step) = (self.setup.clauses.clause(theory[position]), Stage::Draft.at(position));
        let coverage = table.coverage(self.setup.problem.positives.len());
        let (entry, matched) =
            (Entry::new(Role::Start { position: step.position }), coverage.positives.count_ones(..) as u32);
        self.admit(None, Newcomer { draft: &draft, clause: &clause, theory, step, entry, coverage, matched })
    }
}
