//! What a search is for: which theories are solutions, which may be pruned, and which is best.

use super::score::{Score, Size, Weights};
use crate::problem::Problem;
use crate::settings::{Scoring, Settings};

/// A theory's size, and how it fares on the examples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// How large the theory is.
    pub size: Size,
    /// The positive examples that it covers.
    pub true_positives: u32,
    /// The positive examples that it misses.
    pub false_negatives: u32,
    /// The negative examples that it covers.
    pub false_positives: u32,
}

impl Evaluation {
    /// Of a theory that covers so many of the problem's positive and negative examples.
    pub(crate) fn new(size: Size, positives: u32, negatives: u32, problem: &Problem) -> Self {
        let false_negatives = (problem.positives.len() as u32).saturating_sub(positives);
        Self {
            size,
            true_positives: positives,
            false_negatives,
            false_positives: negatives,
        }
    }

    /// The examples on which the theory is wrong.
    pub fn errors(&self) -> u32 {
        self.false_negatives + self.false_positives
    }
}

/// The aim of a search. A learner that allows errors brings an objective of its own.
pub trait Objective: Send + Sync {
    /// The number that steers the search.
    fn score(&self, theory: &Evaluation) -> Score;

    /// Whether the theory is a solution.
    fn accepts(&self, theory: &Evaluation) -> bool;

    /// Whether the theory, or some refinement of it, could be a solution. If not, it is pruned.
    ///
    /// It is asked after each error, as if the theory were right on the examples yet to be tried,
    /// so that a hopeless theory costs few proofs.
    fn can_improve(&self, theory: &Evaluation) -> bool;

    /// Whether `ours` is the better of two theories to hand to the user. By default the one with
    /// fewer errors is, and then the one with fewer literals.
    fn prefers(&self, ours: &Evaluation, theirs: &Evaluation) -> bool {
        (ours.errors(), ours.size.literals) < (theirs.errors(), theirs.size.literals)
    }
}

/// A solution is complete and consistent: it covers every positive example and no negative one.
pub struct Exact {
    scoring: Scoring,
    weights: Weights,
    is_upward: bool,
}

impl Exact {
    pub fn new(settings: &Settings) -> Self {
        Self {
            scoring: settings.score,
            weights: Weights::from(settings),
            is_upward: settings.steps.is_upward,
        }
    }
}

impl Objective for Exact {
    fn score(&self, theory: &Evaluation) -> Score {
        match self.scoring {
            Scoring::COST => Score::cost(theory.size, theory.errors(), self.weights),
            Scoring::MERIT => {
                Score::merit(theory.size, theory.true_positives, theory.false_positives)
            }
            Scoring::SIZE => Score::new(theory.size.literals.into()),
            // Any other score depends on more than the theory, so its learner gives it.
            _ => Score::default(),
        }
    }

    fn accepts(&self, theory: &Evaluation) -> bool {
        theory.errors() == 0
    }

    /// A step down covers no more, so a missed positive example is lost for good. A step up covers
    /// no less, so a covered negative one stays covered.
    fn can_improve(&self, theory: &Evaluation) -> bool {
        if self.is_upward {
            theory.false_positives == 0
        } else {
            theory.false_negatives == 0
        }
    }
}
