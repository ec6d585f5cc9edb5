//! Evaluating one child: the limits, its tuples, the encoding length, and at last the prover.

use super::bound::Bound;
use super::determinate::in_use;
use super::limits::Excess;
use super::measures::{Counts, Effect, Tally, body_bits, example_bits};
use super::proposal::{CoveringStep, Cut, Outcome, Proposal};
use super::relations::TableError;
use super::relevance::without_irrelevant;
use super::round::Round;
use super::settings::{FoilSettings, GAIN};
use super::training_set::TrainingSet;
use crate::logic::{Clause, TypedClause};
use crate::operators::{ClauseId, Refinement, StepRule};
use crate::problem::ExampleId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{
    ClauseCache, Evaluation, Judge, Judgement, Rating, Score, Setup, Step, Verdict,
};
use crate::settings::Group;

/// The most literals in a body that the encoding length never stops.
const SHORT_BODY: usize = 4;

/// Evaluates the theories that put one more clause after the finished ones.
pub struct Evaluator<'a> {
    pub setup: &'a Setup,
    pub round: Round<'a>,
    finished: &'a [ClauseId],
    cache: &'a mut ClauseCache,
    interrupt: &'a Interrupt,
}

/// The clause that is being specialised, with its tuples.
pub struct Parent {
    pub typed: TypedClause,
    pub table: TrainingSet,
    pub counts: Counts,
}

/// The cut for a theory that has no table. It also leaves a warning for the user in the cache.
pub fn cut_for(error: TableError, cache: &mut ClauseCache) -> Result<Cut, Interrupted> {
    let TableError::Obstacle(goal, obstacle) = error else {
        return Err(Interrupted);
    };
    obstacle
        .fault(&goal, cache.setup.problem.printer())
        .add_to(&mut cache.faults);
    Ok(Cut::Obstacle(goal, obstacle))
}

impl<'a> Evaluator<'a> {
    pub fn new(
        finished: &'a [ClauseId],
        setup: &'a Setup,
        cache: &'a mut ClauseCache,
        interrupt: &'a Interrupt,
    ) -> Result<Self, TableError> {
        let round = Round::after(finished, setup, (&setup.settings).into(), interrupt)?;
        Ok(Self {
            setup,
            round,
            finished,
            cache,
            interrupt,
        })
    }

    /// The clause with the equalities that a user wrote in it applied.
    pub fn runnable(&self, typed: &TypedClause) -> TypedClause {
        let Setup {
            problem, operator, ..
        } = self.setup;
        operator
            .executable(&typed.clause)
            .map_or_else(|| typed.clone(), |clause| problem.typed(&clause))
    }

    /// A clause that has just been begun or shortened. Such a step has no gain.
    pub fn without_gain(
        &mut self,
        clause: &TypedClause,
        kind: CoveringStep,
        rule: StepRule,
    ) -> Result<Proposal, Interrupted> {
        self.propose(clause, kind, rule, |this, theory, _| {
            let clause = this.runnable(clause);
            let covered = this.round.table(&clause.clause)?.counts().examples;
            this.rate(theory, &clause, covered, 0.0)
        })
    }

    /// A clause that has just been given its determinate literals, and whose tuples are `table`.
    pub fn determinate(
        &mut self,
        parent: &Parent,
        clause: &TypedClause,
        table: &TrainingSet,
    ) -> Result<Proposal, Interrupted> {
        let before = parent.counts.tuples;
        let counts = Counts::one_to_one(before, table.counts());
        self.propose(
            clause,
            CoveringStep::Determinate,
            StepRule::new("determinate"),
            |this, theory, effect| {
                *effect = Some(counts.effect());
                this.rate_step(theory, clause, before, counts)
            },
        )
    }

    /// A child by one step of the operator, and whether that step adds a determinate literal. Its
    /// tuples are not counted if a `bound` shows that it can't win.
    pub fn refinement(
        &mut self,
        parent: &Parent,
        Refinement { clause, rule }: &Refinement,
        bound: Option<Bound>,
    ) -> Result<(Proposal, bool), Interrupted> {
        let before = parent.counts.tuples;
        let mut is_determinate = false;
        let proposal = self.propose(
            clause,
            CoveringStep::Refine,
            *rule,
            |this, theory, effect| {
                let has_idle_literals = FoilSettings::of(&this.setup.settings).determinate;
                let in_use = in_use(
                    &clause.clause,
                    if has_idle_literals {
                        &parent.table.determinate
                    } else {
                        &[]
                    },
                );
                if let Some(excess) = this.excess(&in_use) {
                    return Ok(Err(Cut::Limit(excess)));
                }
                let compiled = this.cache.compiled_theory(theory);
                let screened = Judge::new(this.setup, &[], this.interrupt)
                    .screen(&compiled, theory.len() - 1..theory.len())?;
                if !screened.verdict().is_kept() {
                    return Ok(Ok(screened));
                }
                if let Some(bound) = bound {
                    return Ok(Err(Cut::Bound(bound)));
                }
                let counts = match this.round.count_step(
                    &parent.table,
                    &parent.typed.clause,
                    &clause.clause,
                )? {
                    Some(counts) => counts,
                    None => Counts::one_to_one(before, this.round.table(&clause.clause)?.counts()),
                };
                *effect = Some(counts.effect());
                is_determinate = counts.is_determinate;
                match this.encoding_length_cut(&in_use, parent.counts.examples, counts.examples) {
                    Some(cut) => Ok(Err(cut)),
                    None => this.rate_step(theory, clause, before, counts),
                }
            },
        )?;
        Ok((proposal, is_determinate))
    }

    /// Proposes the finished clauses followed by `clause`. `evaluate` is given that theory, and a
    /// place for the step's effect, which is kept even if a later test cuts the child.
    fn propose(
        &mut self,
        clause: &TypedClause,
        kind: CoveringStep,
        rule: StepRule,
        evaluate: impl FnOnce(
            &mut Self,
            &[ClauseId],
            &mut Option<Effect>,
        ) -> Result<Outcome, TableError>,
    ) -> Result<Proposal, Interrupted> {
        self.interrupt.check()?;
        let theory = [self.finished, &[self.setup.clauses.intern(clause)]].concat();
        let mut effect = None;
        let outcome = evaluate(self, &theory, &mut effect)
            .or_else(|error| cut_for(error, self.cache).map(Err))?;
        Ok(Proposal {
            theory,
            step: Step {
                position: self.finished.len() as u32,
                rule,
            },
            kind,
            effect,
            outcome,
        })
    }

    fn excess(&self, clause: &Clause) -> Option<Excess> {
        Excess::of(clause, &self.setup.problem, &self.setup.settings)
    }

    /// Stops a clause that takes more bits than the examples that it covers. `before` and `after`
    /// count the examples covered.
    ///
    /// Quinlan's own rule would refuse the daughter clause, whose four examples take fewer bits
    /// than two literals. So this spares a short clause, and one that covers every positive example
    /// and is still shedding negative ones, since that is not fitting exceptions.
    fn encoding_length_cut(&self, clause: &Clause, before: Tally, after: Tally) -> Option<Cut> {
        let Setup {
            problem, settings, ..
        } = self.setup;
        let covered = after.positive as usize;
        let is_general = covered == problem.positives.len() && after.negative < before.negative;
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
        (body_bits > example_bits).then_some(Cut::EncodingLength {
            body_bits,
            example_bits,
            covered,
            examples,
        })
    }

    /// The last tests of a step that has been counted, and then its rating.
    fn rate_step(
        &mut self,
        theory: &[ClauseId],
        clause: &TypedClause,
        before: Tally,
        counts: Counts,
    ) -> Result<Outcome, TableError> {
        if counts.tuples.positive > 0 && self.round.may_loop(&clause.clause)? {
            return Ok(Err(Cut::MayLoop));
        }
        // A literal that is idle has counted towards no limit, but may turn out to be needed.
        if counts.tuples.is_finished() && self.excess(&clause.clause).is_some() {
            let shortest = without_irrelevant(clause, &mut self.round)?;
            if let Some(excess) = self.excess(&shortest.as_ref().unwrap_or(clause).clause) {
                return Ok(Err(Cut::Limit(excess)));
            }
        }
        self.rate(
            theory,
            clause,
            counts.examples,
            counts.effect().gain(before),
        )
    }

    /// Rates a theory whose last clause covers `covered` of the round's examples. The tables
    /// decide, unless it may be a solution: then the prover has the last word.
    fn rate(
        &mut self,
        theory: &[ClauseId],
        clause: &TypedClause,
        covered: Tally,
        gain: f64,
    ) -> Result<Outcome, TableError> {
        let Setup {
            problem, objective, ..
        } = self.setup;
        if let (0, Some(&ExampleId::Positive(example))) =
            (covered.positive, self.round.uncovered().first())
        {
            return Ok(Ok(Judgement::Incomplete { example }));
        }
        let all = problem.positives.len() as u32;
        let positives = all - self.round.uncovered().len() as u32 + covered.positive;
        let negatives = match self.round.is_inconsistent {
            true => self
                .cache
                .cover(theory, self.interrupt)?
                .negatives_covered(),
            false => covered.negative,
        };
        let size = self.cache.size(theory);
        let evaluation =
            |positives, negatives| Evaluation::new(size, positives, negatives, problem);
        let by_tables = evaluation(positives, negatives);
        let open = Judgement::Open(self.rating(&by_tables, gain));

        // A recursive theory may prove examples whose recursive calls are not among the examples.
        let at_best = if self.round.is_recursive(&clause.clause) {
            evaluation(all, negatives)
        } else {
            by_tables
        };
        if !objective.accepts(&at_best) || without_irrelevant(clause, &mut self.round)?.is_some() {
            return Ok(Ok(open));
        }
        let proved = self.prove(theory)?;
        let by_proof = proved
            .rating()
            .map(|rating| evaluation(rating.positives, rating.negatives));
        let is_wrong = proved.verdict() == Verdict::Incomplete
            || by_proof.is_some_and(|it| !objective.accepts(&it));
        let missed = match proved {
            Judgement::Incomplete { example } => Some(ExampleId::Positive(example)),
            _ => None,
        };
        Ok(match (proved, by_proof) {
            (Judgement::Solution(_), Some(by_proof)) => {
                Ok(Judgement::Solution(self.rating(&by_proof, gain)))
            }
            _ if is_wrong && objective.accepts(&by_tables) => Err(Cut::Prover(missed)),
            (Judgement::Unmet(_), _) => Ok(proved),
            _ => Ok(open),
        })
    }

    /// Runs the theory as a program on every example.
    fn prove(&mut self, theory: &[ClauseId]) -> Result<Judgement, Interrupted> {
        let positives: Vec<u32> = (0..self.setup.problem.positives.len() as u32).collect();
        let mut judge = Judge::new(self.setup, &positives, self.interrupt);
        let judgement = judge.judge(&self.cache.compiled_theory(theory), 0..0)?;
        judge
            .take_faults()
            .into_iter()
            .for_each(|fault| fault.add_to(&mut self.cache.faults));
        Ok(judgement)
    }

    /// Gain belongs to a step. Any other score belongs to the theory, so the objective gives it.
    fn rating(&self, evaluation: &Evaluation, gain: f64) -> Rating {
        let Setup {
            settings,
            objective,
            ..
        } = self.setup;
        let score = if settings.score == GAIN {
            Score::new(gain)
        } else {
            objective.score(evaluation)
        };
        Rating {
            score,
            positives: evaluation.true_positives,
            negatives: evaluation.false_positives,
        }
    }
}
