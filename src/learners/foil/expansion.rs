//! One step of FOIL: the children of a theory, each with its gain or the test that it fails.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::bound::{Bounds, Witness};
use super::determinate::{self, ENOUGH_GAIN};
use super::examiner::Examiner;
use super::measures::{Effect, Tally};
use super::proposal::{Cut, Move, Proposal};
use super::relations::Stall;
use super::relevance;
use super::training_set::TrainingSet;
use crate::learners::foil::settings::{FoilSettings, GAIN};
use crate::learners::foil::steps::{Excess, STEPS};
use crate::logic::{Clause, Substitution, TermRef, Token, TypedClause};
use crate::operators::{ClauseId, Refinements};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Score, Setup, Step, Verdict};
use crate::settings::{Group, Scoring};

#[derive(Default)]
pub struct Expansion {
    /// The table of the clause that was refined.
    pub before: Tally,
    pub proposals: Vec<Proposal>,
    pub is_cut_short: bool,
}

/// The clauses that a round may begin with.
pub fn start_clauses(setup: &Setup) -> Vec<&TypedClause> {
    match setup.problem.start_clauses.as_slice() {
        [] => setup.problem.start_theories.iter().flatten().unique().collect(),
        clauses => clauses.iter().unique().collect(),
    }
}

impl Expansion {
    pub fn of_starts(cache: &mut ClauseCache, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let setup = Arc::clone(&cache.setup);
        let Some(given) = setup.start.as_deref().filter(|given| !given.is_empty()) else {
            return Self::of(&[], cache, interrupt);
        };
        let theory = setup.intern(given);
        let finished = &theory[..theory.len() - 1];
        let last = &given[theory.len() - 1];
        let proposal = match Examiner::new(finished, &setup, cache, interrupt) {
            Ok(mut examiner) => examiner.whole(last, Move::Begin)?,
            Err(stall) => {
                let step = Step { position: 0, rule: Move::Begin.rule() };
                Proposal { theory, step, effect: None, outcome: Err(Cut::of(stall, cache)?) }
            }
        };
        Ok(Self { proposals: vec![proposal], ..Self::default() })
    }

    /// A theory that has no table has no children.
    pub fn of(theory: &[ClauseId], cache: &mut ClauseCache, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let setup = Arc::clone(&cache.setup);
        Self::try_of(theory, &setup, cache, interrupt).or_else(|stall| Cut::of(stall, cache).map(|_| Self::default()))
    }

    fn try_of(
        theory: &[ClauseId],
        setup: &Setup,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Self, Stall> {
        if let Some((&last, finished)) = theory.split_last() {
            let mut examiner = Examiner::new(finished, setup, cache, interrupt)?;
            let clause = examiner.runnable(&setup.clauses.get(last));
            let table = examiner.round.table(&clause.clause)?;
            let before = table.tally();
            if !before.is_finished() {
                return Growth { examiner, clause: &clause, table: &table, before }.expand(interrupt);
            }
            if let Some(trimmed) = relevance::trimmed(&clause, &mut examiner.round)? {
                return Ok(Self {
                    before,
                    proposals: vec![examiner.whole(&trimmed, Move::Trim)?],
                    is_cut_short: false,
                });
            }
        }
        let mut examiner = Examiner::new(theory, setup, cache, interrupt)?;
        let starts = if examiner.round.uncovered().is_empty() { Vec::new() } else { start_clauses(setup) };
        let mut proposals: Vec<_> = starts.into_iter().map(|start| examiner.whole(start, Move::Begin)).try_collect()?;
        if theory.len() >= setup.settings.max_clauses.into() {
            let excess = Excess { setting: "max_clauses", needed: theory.len() + 1 };
            proposals.iter_mut().for_each(|proposal| proposal.outcome = Err(Cut::Limit(excess)));
        }
        Ok(Self { proposals, ..Self::default() })
    }

    /// The kept proposals, in the order in which a greedy search prefers them.
    pub fn ranked(&self, scoring: Scoring) -> Vec<usize> {
        let key = |(index, it): (usize, &Proposal)| Some((super::preference(it.step, it.judgement(), scoring)?, index));
        self.proposals.iter().enumerate().filter_map(key).sorted().map(|(_, index)| index).collect()
    }
}

/// A clause that still covers negative examples.
struct Growth<'a> {
    examiner: Examiner<'a>,
    clause: &'a TypedClause,
    table: &'a TrainingSet,
    before: Tally,
}

impl Growth<'_> {
    fn expand(mut self, interrupt: &Interrupt) -> Result<Expansion, Stall> {
        let Setup { operator, settings, .. } = self.examiner.setup;
        let mut refinements = Refinements::up_to(settings.max_children as usize);
        operator.refine(self.clause, &mut refinements, interrupt)?;
        let (mut proposals, best_gain) = self.try_all(&refinements)?;
        let is_solved = proposals.iter().any(|proposal| proposal.judgement().verdict() == Verdict::Solution);
        if settings.score == GAIN && settings.steps == STEPS && !is_solved {
            let falls_short = best_gain < ENOUGH_GAIN * self.before.bound(self.before.positive);
            let has_way_on = FoilSettings::of(settings).determinate
                && falls_short
                && self.add_determinate(&mut proposals, &refinements)?;
            if !has_way_on && best_gain <= 0.0 {
                for (proposal, child) in proposals.iter_mut().zip(&refinements.list) {
                    if proposal.judgement().verdict().is_kept() && !self.brings_news(&child.clause.clause) {
                        proposal.outcome = Err(Cut::NoGain);
                    }
                }
            }
        }
        Ok(Expansion { before: self.before, proposals, is_cut_short: refinements.is_cut_short })
    }

    /// The literal that the step to `child` adds.
    fn added<'c>(&self, child: &'c Clause) -> Option<TermRef<'c>> {
        TermRef::sequence(child.tokens().strip_prefix(self.clause.clause.tokens())?).next()
    }

    /// A proposal for each refinement, and the best gain among those that are kept.
    fn try_all(&mut self, refinements: &Refinements) -> Result<(Vec<Proposal>, f64), Interrupted> {
        let settings = &self.examiner.setup.settings;
        let uses_bound = FoilSettings::of(settings).pruning_bound && settings.score == GAIN;
        let mut bounds = Bounds::new(self.clause.clause.variable_count());
        let literals = refinements.list.iter().map(|child| self.added(&child.clause.clause)).collect_vec();
        // The predicates take their turns as they were declared, and of each the most general literals go first.
        let mut order = (0..literals.len()).collect_vec();
        for turn in order.chunk_by_mut(|&a, &b| literals[a].map(TermRef::root) == literals[b].map(TermRef::root)) {
            turn.sort_by_key(|&index| Reverse(literals[index].map(|literal| bounds.new_variables(literal))));
        }
        let mut proposals = vec![None; order.len()];
        let mut best = None::<(usize, f64)>;
        for index in order {
            let literal = literals[index].filter(|&it| uses_bound && self.examiner.round.relations.is_extensional(it));
            let witness = literal.and_then(|literal| bounds.tightest(literal));
            let hopeless = witness.zip(best).filter(|&(witness, (_, gain))| gain > self.before.bound(witness.kept));
            let cut = hopeless.map(|(witness, (best, _))| Cut::Bound { witness, best });
            let proposal =
                self.examiner.step(&self.clause.clause, self.table, self.before, &refinements.list[index], cut)?;
            let counted = proposal.effect.map(|effect| Witness { proposal: index, kept: effect.kept });
            if let Some((literal, witness)) = literal.zip(counted.or(witness)) {
                bounds.note(literal, witness);
            }
            let gain = proposal.judgement().score().map(Score::value);
            if let Some(gain) = gain.filter(|&gain| best.is_none_or(|(_, best)| gain > best)) {
                best = Some((index, gain));
            }
            proposals[index] = Some(proposal);
        }
        Ok((proposals.into_iter().flatten().collect(), best.map_or(0.0, |(_, gain)| gain)))
    }

    /// Proposes all the determinate literals at once, if there are any.
    fn add_determinate(&mut self, proposals: &mut Vec<Proposal>, refinements: &Refinements) -> Result<bool, Stall> {
        let is_fit = |proposal: &Proposal| {
            proposal.judgement().verdict().is_kept() && proposal.effect.is_some_and(|effect| effect.is_determinate)
        };
        let children = proposals.iter().positions(is_fit).map(|index| refinements.list[index].clause.clone());
        let relations = &mut self.examiner.round.relations;
        let Some((clause, table)) = determinate::add_all(self.clause, self.table, children, relations)? else {
            return Ok(false);
        };
        let all = self.examiner.determinate(&clause, self.before, Effect::one_to_one(self.before, table.tally()))?;
        let is_kept = all.judgement().verdict().is_kept();
        match refinements.list.iter().position(|child| child.clause.clause == clause.clause) {
            Some(only) => proposals[only].step = all.step,
            None => proposals.push(all),
        }
        Ok(is_kept)
    }

    /// Whether the step to `child` binds a new variable, and not just as a literal of the clause does already.
    fn brings_news(&self, child: &Clause) -> bool {
        let Some(literal) = self.added(child) else { return false };
        let repeats = |earlier| {
            let mut matched = Substitution::default();
            matched.extend(literal, earlier)
                && matched
                    .iter()
                    .all(|(var, image)| self.table.column(var).is_none() || image.root() == Token::var(var))
        };
        !self.table.new_columns(literal).is_empty() && !self.clause.clause.body().any(repeats)
    }
}
