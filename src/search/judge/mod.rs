//! Giving a theory its verdict: the filters, then the positive examples, then the negative ones.

mod panel;
mod precedents;
#[cfg(test)]
mod tests;

pub use panel::{Panel, Sitting};

use std::ops::Range;
use std::sync::Arc;

use super::clause_cache::{Compiled, rules};
use super::score::Score;
use super::setup::Setup;
use super::verdict::{Judgement, Rating};
use crate::prolog::{Answer, Fault, Interrupt, Interrupted, Prover, Question, Rule, Template};

pub struct Judge<'a> {
    setup: &'a Setup,
    prover: Prover<'a>,
    /// The positive examples, in the order in which to try them.
    positives: &'a [u32],
    faults: Vec<Fault>,
}

impl<'a> Judge<'a> {
    pub fn new(setup: &'a Setup, positives: &'a [u32], interrupt: &'a Interrupt) -> Self {
        Self { setup, prover: setup.prover(interrupt), positives, faults: Vec::new() }
    }

    /// `new` is the clauses that the step made, which are all that the filters look at.
    pub fn judge(&mut self, theory: &[Arc<Compiled>], new: Range<usize>) -> Result<Judgement, Interrupted> {
        let rules = rules(theory);
        match self.filter(theory, &rules, new)? {
            Some(dropped) => Ok(dropped),
            None => Ok(self.setup.requirements.amend(theory, self.rate(theory, &rules)?)),
        }
    }

    /// As [`Self::judge`], but a theory that passes the filters is open whatever it covers.
    pub fn screen(&mut self, theory: &[Arc<Compiled>], new: Range<usize>) -> Result<Judgement, Interrupted> {
        Ok(self.filter(theory, &rules(theory), new)?.unwrap_or(Judgement::Open(Rating::default())))
    }

    /// One of each kind of fault that the proofs met.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        self.prover.take_notice().into_iter().for_each(|notice| notice.add_to(&mut self.faults));
        std::mem::take(&mut self.faults)
    }

    fn filter(
        &mut self,
        theory: &[Arc<Compiled>],
        rules: &[&Rule],
        new: Range<usize>,
    ) -> Result<Option<Judgement>, Interrupted> {
        let settings = &self.setup.settings;
        if settings.drop_repeated && theory[new.clone()].iter().any(|clause| clause.has_repeated_literal) {
            return Ok(Some(Judgement::RepeatedLiteral));
        }
        if let Some(pruned) = self.setup.requirements.prune(theory) {
            return Ok(Some(pruned));
        }
        for position in new.filter(|&position| settings.drop_unsatisfiable && theory[position].size.literals > 1) {
            let clause = &theory[position].literals;
            if !self.prover.calls_itself_for_ever(clause)
                && self.ask(rules, Question::Body { position, clause })? == Answer::No
            {
                return Ok(Some(Judgement::Unsatisfiable));
            }
        }
        Ok(None)
    }

    fn rate(&mut self, theory: &[Arc<Compiled>], rules: &[&Rule]) -> Result<Judgement, Interrupted> {
        let Setup { problem, settings, .. } = self.setup;
        let mut positives = 0;
        let mut negatives = 0;
        let is_upward = settings.steps.is_upward();
        for &example in self.positives {
            match self.prove(rules, &problem.positives[example as usize].template)? {
                Answer::Yes => positives += 1,
                _ if is_upward => {}
                _ => return Ok(Judgement::Incomplete { example }),
            }
        }
        for (example, negative) in (0..).zip(&problem.negatives) {
            match self.prove(rules, &negative.template)? {
                Answer::No => {}
                _ if is_upward => return Ok(Judgement::Inconsistent { example }),
                _ => negatives += 1,
            }
        }
        let mistakes = problem.positives.len() as u32 - positives + negatives;
        let score = Score::of(theory.iter().map(|clause| clause.size).sum(), positives, negatives, mistakes, settings);
        let rating = Rating { score, positives, negatives };
        // With nothing to learn from, there is only a space to look around in.
        Ok(if mistakes == 0 && problem.has_examples() { Judgement::Solution(rating) } else { Judgement::Open(rating) })
    }

    fn prove(&mut self, rules: &[&Rule], goal: &Template) -> Result<Answer, Interrupted> {
        self.ask(rules, Question::Goal(goal))
    }

    fn ask(&mut self, rules: &[&Rule], question: Question<'_>) -> Result<Answer, Interrupted> {
        let answer = self.prover.answer(rules, question)?;
        if answer == Answer::Maybe {
            self.prover.take_fault().into_iter().for_each(|fault| fault.add_to(&mut self.faults));
        }
        Ok(answer)
    }
}
