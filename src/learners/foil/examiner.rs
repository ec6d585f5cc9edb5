//! Giving one child its verdict: the limits, its tuples, the encoding length, and at last the prover.

use super::determinate::in_use;
use super::measures::{Effect, Tally, body_bits, example_bits};
use super::proposal::{Cut, Move, Proposal};
use super::relations::Stall;
use super::relevance::trimmed;
use super::round::Round;
use super::training_set::TrainingSet;
use crate::learners::foil::settings::{FoilSettings, GAIN};
use crate::learners::foil::steps::Excess;
use crate::logic::{Clause, TypedClause};
use crate::operators::{ClauseId, Refinement, StepRule};
use crate::problem::ExampleId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Evaluation, Judge, Judgement, Rating, Score, Setup, Step, Verdict};
use crate::settings::Group;

/// The most literals in a body that the encoding length never stops.
const SHORT_BODY: usize = 4;

type Outcome = Result<Judgement, Cut>;

/// Examines the theories that put one more clause after the finished ones.
pub struct Examiner<'a> {
    pub setup: &'a Setup,
    pub round: Round<'a>,
    finished: &'a [ClauseId],
    cache: &'a mut ClauseCache,
    interrupt: &'a Interrupt,
}

impl Cut {
    /// Leaves a warning on the cache.
    pub(super) fn of(stall: Stall, cache: &mut ClauseCache) -> Result<Self, Interrupted> {
        let Stall::Obstacle(goal, obstacle) = stall else { return Err(Interrupted) };
        obstacle.fault(&goal, cache.setup.problem.printer()).add_to(&mut cache.faults);
        Ok(Self::Obstacle(goal, obstacle))
    }
}

impl<'a> Examiner<'a> {
    pub fn new(
        finished: &'a [ClauseId],
        setup: &'a Setup,
        cache: &'a mut ClauseCache,
        interrupt: &'a Interrupt,
    ) -> Result<Self, Stall> {
        let round = Round::after(finished, setup, (&setup.settings).into(), interrupt)?;
        Ok(Self { setup, round, finished, cache, interrupt })
    }

    /// The clause with the equalities that a user wrote in it applied.
    pub fn runnable(&self, typed: &TypedClause) -> TypedClause {
        let Setup { problem, operator, .. } = self.setup;
        operator.executable(&typed.clause).map_or_else(|| typed.clone(), |clause| problem.typed(&clause))
    }

    /// A clause that no step with a gain has made.
    pub fn whole(&mut self, clause: &TypedClause, kind: Move) -> Result<Proposal, Interrupted> {
        self.propose(clause, kind.rule(), |this, theory, _| {
            let clause = this.runnable(clause);
            let tally = this.round.table(&clause.clause)?.tally();
            this.rate(theory, &clause, tally, 0.0)
        })
    }

    /// A clause that has just been given its determinate literals.
    pub fn determinate(
        &mut self,
        clause: &TypedClause,
        before: Tally,
        effect: Effect,
    ) -> Result<Proposal, Interrupted> {
        self.propose(clause, Move::Determinate.rule(), |this, theory, counted| {
            *counted = Some(effect);
            this.rate_step(theory, clause, before, effect)
        })
    }

    /// A child of `parent`, which has `table`. It is not counted if the bound has `cut` it already.
    pub fn step(
        &mut self,
        parent: &Clause,
        table: &TrainingSet,
        before: Tally,
        Refinement { clause, rule }: &Refinement,
        cut: Option<Cut>,
    ) -> Result<Proposal, Interrupted> {
        self.propose(clause, *rule, |this, theory, counted| {
            let settings = &this.setup.settings;
            let in_use =
                in_use(&clause.clause, if FoilSettings::of(settings).determinate { &table.determinate } else { &[] });
            if let Some(excess) = this.excess(&in_use) {
                return Ok(Err(Cut::Limit(excess)));
            }
            let compiled = this.cache.compiled_theory(theory);
            let screened =
                Judge::new(this.setup, &[], this.interrupt).screen(&compiled, theory.len() - 1..theory.len())?;
            if !screened.verdict().is_kept() {
                return Ok(Ok(screened));
            }
            if let Some(cut) = cut {
                return Ok(Err(cut));
            }
            let effect = match this.round.effect(table, parent, &clause.clause)? {
                Some(effect) => effect,
                None => Effect::one_to_one(before, this.round.table(&clause.clause)?.tally()),
            };
            *counted = Some(effect);
            match this.overrun(&in_use, before, effect.after) {
                Some(cut) => Ok(Err(cut)),
                None => this.rate_step(theory, clause, before, effect),
            }
        })
    }

    fn propose(
        &mut self,
        clause: &TypedClause,
        rule: StepRule,
        examine: impl FnOnce(&mut Self, &[ClauseId], &mut Option<Effect>) -> Result<Outcome, Stall>,
    ) -> Result<Proposal, Interrupted> {
        self.interrupt.check()?;
        let theory = [self.finished, &[self.setup.clauses.intern(clause)]].concat();
        let mut effect = None;
        let outcome = examine(self, &theory, &mut effect).or_else(|stall| Cut::of(stall, self.cache).map(Err))?;
        Ok(Proposal { theory, step: Step { position: self.finished.len() as u32, rule }, effect, outcome })
    }

    fn excess(&self, clause: &Clause) -> Option<Excess> {
        Excess::of(clause, &self.setup.problem, &self.setup.settings)
    }

    /// The encoding-length stop. Quinlan's own would refuse the daughter clause, whose four examples take
    /// fewer bits than two literals. So it spares a short clause, and one that covers every positive
    /// example and is still shedding negative ones, since that is not fitting exceptions.
    fn overrun(&self, clause: &Clause, before: Tally, after: Tally) -> Option<Cut> {
        let Setup { problem, settings, .. } = self.setup;
        let covered = after.positive_examples as usize;
        let is_general = covered == problem.positives.len() && after.negative_examples < before.negative_examples;
        if !FoilSettings::of(settings).encoding_length
            || covered == 0
            || is_general
            || clause.body().count() <= SHORT_BODY
        {
            return None;
        }
        let body_bits = body_bits(clause, problem.literals.len());
        let examples = self.round.examples.len();
        let example_bits = example_bits(examples, covered);
        (body_bits > example_bits).then_some(Cut::EncodingLength { body_bits, example_bits, covered, examples })
    }

    fn rate_step(
        &mut self,
        theory: &[ClauseId],
        clause: &TypedClause,
        before: Tally,
        effect: Effect,
    ) -> Result<Outcome, Stall> {
        if effect.after.positive > 0 && self.round.may_loop(&clause.clause)? {
            return Ok(Err(Cut::MayLoop));
        }
        // A literal that is idle has counted towards no limit, but may turn out to be needed.
        if effect.after.is_finished() && self.excess(&clause.clause).is_some() {
            let shortest = trimmed(clause, &mut self.round)?;
            if let Some(excess) = self.excess(&shortest.as_ref().unwrap_or(clause).clause) {
                return Ok(Err(Cut::Limit(excess)));
            }
        }
        self.rate(theory, clause, effect.after, effect.gain(before))
    }

    fn rate(&mut self, theory: &[ClauseId], clause: &TypedClause, tally: Tally, gain: f64) -> Result<Outcome, Stall> {
        if let (0, Some(&ExampleId::Positive(example))) = (tally.positive, self.round.uncovered().first()) {
            return Ok(Ok(Judgement::Incomplete { example }));
        }
        let all = self.setup.problem.positives.len() as u32;
        let left = self.round.uncovered().len() as u32 - tally.positive_examples;
        let negatives = match self.round.is_spoiled {
            true => self.cache.cover(theory, self.interrupt)?.negatives_covered(),
            false => tally.negative_examples,
        };
        let open = Judgement::Open(self.rating(theory, gain, all - left, negatives));
        // A recursive theory may prove examples whose recursive calls are not among the examples.
        let may_be_done = negatives == 0 && (left == 0 || self.round.is_recursive(&clause.clause));
        if !may_be_done || trimmed(clause, &mut self.round)?.is_some() {
            return Ok(Ok(open));
        }
        let positives: Vec<u32> = (0..all).collect();
        let mut judge = Judge::new(self.setup, &positives, self.interrupt);
        let proved = judge.judge(&self.cache.compiled_theory(theory), 0..0)?;
        judge.take_faults().into_iter().for_each(|fault| fault.add_to(&mut self.cache.faults));
        let is_wrong = proved.verdict() == Verdict::Incomplete || proved.rating().is_some_and(|it| it.negatives > 0);
        Ok(match proved {
            Judgement::Solution(_) => Ok(Judgement::Solution(self.rating(theory, gain, all, 0))),
            _ if is_wrong && left == 0 => Err(Cut::Prover),
            Judgement::Unmet(_) => Ok(proved),
            _ => Ok(open),
        })
    }

    fn rating(&mut self, theory: &[ClauseId], gain: f64, positives: u32, negatives: u32) -> Rating {
        let Setup { problem, settings, .. } = self.setup;
        let score = if settings.score == GAIN {
            Score::new(gain)
        } else {
            let size = theory.iter().map(|&clause| self.cache.compiled(clause).size).sum();
            self.setup.objective.score(&Evaluation::new(size, positives, negatives, problem))
        };
        Rating { score, positives, negatives }
    }
}
