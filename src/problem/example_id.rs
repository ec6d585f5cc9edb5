//! Referring to an example by its index.

use super::{Example, Problem};
use crate::logic::Term;
use crate::prolog::Answer;

/// An example, by its index among those of its kind.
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

    /// What two copies of one example have in common: whether they are positive, and their goal.
    pub(crate) fn content(self, problem: &Problem) -> (bool, &Term) {
        (self.is_positive(), &self.of(problem).goal)
    }

    /// The example as Prolog reads it back.
    pub fn text(self, problem: &Problem) -> String {
        problem.printer().term(self.of(problem).goal.as_ref())
    }

    pub fn is_positive(self) -> bool {
        matches!(self, Self::Positive(_))
    }

    /// Whether `answer` counts as covering this example. A maybe counts against the theory: it
    /// covers a negative example, and not a positive one.
    pub fn is_covered_by(self, answer: Answer) -> bool {
        if self.is_positive() {
            answer == Answer::Yes
        } else {
            answer != Answer::No
        }
    }

    /// Whether `answer` covers a positive example, or does not cover a negative one.
    pub fn is_right(self, answer: Answer) -> bool {
        self.is_covered_by(answer) == self.is_positive()
    }
}
