//! Judging one theory.

use std::ops::Range;
use std::sync::Arc;

use crate::prolog::{Answer, Fault, Interrupt, Interrupted, Prover, Question, Rule, Template};
use crate::search::clause_cache::{Compiled, rules};
use crate::search::objective::Evaluation;
use crate::search::requirements::Assessment;
use crate::search::setup::Setup;
use crate::search::verdict::{Judgement, Rating};

pub struct Judge<'a> {
    setup: &'a Setup,
    prover: Prover<'a>,
    /// The positive examples, in the order in which to try them.
    positives: &'a [u32],
    faults: Vec<Fault>,
    /// How many positive examples the latest theory was found to miss.
    missed: u32,
}

impl<'a> Judge<'a> {
    pub fn new(setup: &'a Setup, positives: &'a [u32], interrupt: &'a Interrupt) -> Self {
        Self {
            setup,
            prover: setup.prover(interrupt),
            positives,
            faults: Vec::new(),
            missed: 0,
        }
    }

    /// `new` is the clauses that the step made, which are all that the filters look at.
    pub fn judge(
        &mut self,
        theory: &[Arc<Compiled>],
        new: Range<usize>,
    ) -> Result<Judgement, Interrupted> {
        let rules = rules(theory);
        self.missed = 0;
        match self.filter(theory, &rules, new)? {
            Some(dropped) => Ok(dropped),
            None => Ok(self
                .setup
                .requirements
                .amend(assessments(theory), self.rate(theory, &rules)?)),
        }
    }

    /// As [`Self::judge`], but a theory that passes the filters is open whatever it covers.
    pub fn screen(
        &mut self,
        theory: &[Arc<Compiled>],
        new: Range<usize>,
    ) -> Result<Judgement, Interrupted> {
        Ok(self
            .filter(theory, &rules(theory), new)?
            .unwrap_or(Judgement::Open(Rating::default())))
    }

    /// The proof steps taken so far.
    pub fn steps(&self) -> u64 {
        self.prover.steps()
    }

    /// Whether the latest judgement might have named another example, had the examples been tried
    /// in another order. That is so where the objective forgave a miss before it gave the theory
    /// up.
    pub fn depends_on_order(&self, judgement: Judgement) -> bool {
        self.missed > 1 && matches!(judgement, Judgement::Incomplete { .. })
    }

    /// One of each kind of fault that the proofs met.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        self.prover
            .take_notice()
            .into_iter()
            .for_each(|notice| notice.add_to(&mut self.faults));
        std::mem::take(&mut self.faults)
    }

    fn filter(
        &mut self,
        theory: &[Arc<Compiled>],
        rules: &[&Rule],
        new: Range<usize>,
    ) -> Result<Option<Judgement>, Interrupted> {
        let settings = &self.setup.settings;
        if settings.drop_repeated
            && theory[new.clone()]
                .iter()
                .any(|clause| clause.has_repeated_literal)
        {
            return Ok(Some(Judgement::RepeatedLiteral));
        }
        if let Some(pruned) = self.setup.requirements.prune(assessments(theory)) {
            return Ok(Some(pruned));
        }
        for position in new
            .filter(|&position| settings.drop_unsatisfiable && theory[position].size.literals > 1)
        {
            let clause = &theory[position].literals;
            if !self.prover.calls_itself_for_ever(clause)
                && self.ask(rules, Question::Body { position, clause })? == Answer::No
            {
                return Ok(Some(Judgement::Unsatisfiable));
            }
        }
        Ok(None)
    }

    /// Runs the examples until the objective gives the theory up. A maybe counts against the
    /// theory.
    fn rate(
        &mut self,
        theory: &[Arc<Compiled>],
        rules: &[&Rule],
    ) -> Result<Judgement, Interrupted> {
        let Setup {
            problem, objective, ..
        } = self.setup;
        let mut evaluation = Evaluation {
            size: theory.iter().map(|clause| clause.size).sum(),
            true_positives: self.positives.len() as u32,
            ..Evaluation::default()
        };
        for &example in self.positives {
            if self.prove(rules, &problem.positives[example as usize].template)? != Answer::Yes {
                self.missed += 1;
                evaluation.true_positives -= 1;
                evaluation.false_negatives += 1;
                if !objective.can_improve(&evaluation) {
                    return Ok(Judgement::Incomplete { example });
                }
            }
        }
        for (example, negative) in (0..).zip(&problem.negatives) {
            if self.prove(rules, &negative.template)? != Answer::No {
                evaluation.false_positives += 1;
                if !objective.can_improve(&evaluation) {
                    return Ok(Judgement::Inconsistent { example });
                }
            }
        }
        let rating = Rating {
            score: objective.score(&evaluation),
            positives: evaluation.true_positives,
            negatives: evaluation.false_positives,
        };
        // With no examples there is nothing to solve, only a space to look around in.
        let is_solution = problem.has_examples() && objective.accepts(&evaluation);
        Ok(if is_solution {
            Judgement::Solution(rating)
        } else {
            Judgement::Open(rating)
        })
    }

    fn prove(&mut self, rules: &[&Rule], goal: &Template) -> Result<Answer, Interrupted> {
        self.ask(rules, Question::Goal(goal))
    }

    fn ask(&mut self, rules: &[&Rule], question: Question<'_>) -> Result<Answer, Interrupted> {
        let answer = self.prover.answer(rules, question)?;
        if answer == Answer::Maybe {
            self.prover
                .take_fault()
                .into_iter()
                .for_each(|fault| fault.add_to(&mut self.faults));
        }
        Ok(answer)
    }
}

fn assessments(theory: &[Arc<Compiled>]) -> impl Iterator<Item = Assessment> {
    theory.iter().map(|clause| clause.assessment)
}
