//! A theory's answer on every example.

use itertools::Itertools;
use serde::Serialize;

use crate::logic::Clause;
use crate::problem::{ExampleId, Problem};
use crate::prolog::{Answer, Fault, Interrupt, Interrupted, Prover, Rule};
use crate::settings::Settings;

/// A theory's answer on every example of a problem.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Cover {
    /// On the positive examples, in their order.
    pub positives: Vec<Answer>,
    /// On the negative examples, in their order.
    pub negatives: Vec<Answer>,
    /// The maybes that came from the background, and not from a lack of fuel.
    #[serde(skip)]
    pub(crate) faults: Vec<(ExampleId, Fault)>,
}

impl Cover {
    /// Proves every example from `rules`, the clauses of a theory.
    pub(crate) fn of(
        rules: &[&Rule],
        problem: &Problem,
        prover: &mut Prover<'_>,
    ) -> Result<Self, Interrupted> {
        let mut cover = Self::default();
        for example in ExampleId::all(problem) {
            let answer = prover.prove(rules, &example.of(problem).template)?;
            if example.is_positive() {
                &mut cover.positives
            } else {
                &mut cover.negatives
            }
            .push(answer);
            cover
                .faults
                .extend(prover.take_fault().map(|fault| (example, fault)));
        }
        Ok(cover)
    }

    /// As [`Self::of`], for clauses that no search has compiled.
    pub(crate) fn of_theory(
        theory: &[Clause],
        problem: &Problem,
        settings: &Settings,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        interrupt.check()?;
        let rules = theory.iter().map(Rule::from).collect_vec();
        let mut prover = Prover::new(&problem.background, settings.proof_limits(), interrupt);
        Self::of(&rules.iter().collect_vec(), problem, &mut prover)
    }

    /// The positive examples, then the negative ones.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (ExampleId, Answer)> + Clone {
        let positives = (0..)
            .map(ExampleId::Positive)
            .zip(self.positives.iter().copied());
        positives.chain(
            (0..)
                .map(ExampleId::Negative)
                .zip(self.negatives.iter().copied()),
        )
    }

    /// The examples on which the theory is wrong.
    pub(crate) fn mistakes(&self) -> impl Iterator<Item = (ExampleId, Answer)> + Clone {
        self.iter()
            .filter(|&(example, answer)| !example.is_right(answer))
    }

    /// How many positive examples it covers. Only a yes counts.
    pub fn positives_covered(&self) -> u32 {
        self.positives
            .iter()
            .filter(|&&answer| answer == Answer::Yes)
            .count() as u32
    }

    /// How many negative examples it covers. A maybe counts too.
    pub fn negatives_covered(&self) -> u32 {
        self.negatives
            .iter()
            .filter(|&&answer| answer != Answer::No)
            .count() as u32
    }
}

/// Whether a theory is right on every example. It stops at the first mistake.
pub fn is_right(
    theory: &[Clause],
    problem: &Problem,
    settings: &Settings,
    interrupt: &Interrupt,
) -> Result<bool, Interrupted> {
    interrupt.check()?;
    let rules = theory.iter().map(Rule::from).collect_vec();
    let rules = rules.iter().collect_vec();
    let mut prover = Prover::new(&problem.background, settings.proof_limits(), interrupt);
    ExampleId::all(problem)
        .map(|it| Ok(it.is_right(prover.prove(&rules, &it.of(problem).template)?)))
        .process_results(|mut answers| answers.all(|is_right| is_right))
}
