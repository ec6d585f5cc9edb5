//! A theory's answer on every example.

use serde::Serialize;

use super::workbench::{Workbench, rules};
use crate::problem::{Example, Problem};
use crate::prolog::{Answer, Fault, Interrupt, Interrupted};
use crate::refine::ClauseId;

/// An example, by its place among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ExampleId {
    Positive(u32),
    Negative(u32),
}

impl ExampleId {
    /// The positive examples, then the negative ones.
    pub fn all(problem: &Problem) -> impl Iterator<Item = Self> + Clone + use<> {
        let positives = (0..problem.positives.len() as u32).map(Self::Positive);
        positives.chain((0..problem.negatives.len() as u32).map(Self::Negative))
    }

    pub fn of(self, problem: &Problem) -> &Example {
        match self {
            Self::Positive(index) => &problem.positives[index as usize],
            Self::Negative(index) => &problem.negatives[index as usize],
        }
    }

    pub fn is_positive(self) -> bool {
        matches!(self, Self::Positive(_))
    }

    /// A maybe counts against the theory either way.
    pub fn is_covered_by(self, answer: Answer) -> bool {
        if self.is_positive() { answer == Answer::Yes } else { answer != Answer::No }
    }

    pub fn is_right(self, answer: Answer) -> bool {
        self.is_covered_by(answer) == self.is_positive()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Cover {
    pub positives: Vec<Answer>,
    pub negatives: Vec<Answer>,
    /// The maybes that came from the background, and not from a lack of fuel.
    #[serde(skip)]
    pub faults: Vec<(ExampleId, Fault)>,
}

impl Cover {
    pub fn of(theory: &[ClauseId], bench: &mut Workbench, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let prepared = bench.prepared_theory(theory);
        let rules = rules(&prepared);
        let problem = &bench.setup.problem;
        let mut prover = bench.setup.prover(interrupt);
        let mut cover = Self::default();
        for example in ExampleId::all(problem) {
            let answer = prover.prove(&rules, &example.of(problem).template)?;
            if example.is_positive() { &mut cover.positives } else { &mut cover.negatives }.push(answer);
            cover.faults.extend(prover.take_fault().map(|fault| (example, fault)));
        }
        Ok(cover)
    }

    pub fn answer(&self, example: ExampleId) -> Answer {
        match example {
            ExampleId::Positive(index) => self.positives[index as usize],
            ExampleId::Negative(index) => self.negatives[index as usize],
        }
    }

    /// The positive examples, then the negative ones.
    pub fn iter(&self) -> impl Iterator<Item = (ExampleId, Answer)> + Clone {
        let positives = (0..).map(ExampleId::Positive).zip(self.positives.iter().copied());
        positives.chain((0..).map(ExampleId::Negative).zip(self.negatives.iter().copied()))
    }

    /// The examples on which the theory is wrong.
    pub fn mistakes(&self) -> impl Iterator<Item = (ExampleId, Answer)> + Clone {
        self.iter().filter(|&(example, answer)| !example.is_right(answer))
    }

    pub fn positives_covered(&self) -> u32 {
        self.positives.iter().filter(|&&answer| answer == Answer::Yes).count() as u32
    }

    pub fn negatives_covered(&self) -> u32 {
        self.negatives.iter().filter(|&&answer| answer != Answer::No).count() as u32
    }
}
