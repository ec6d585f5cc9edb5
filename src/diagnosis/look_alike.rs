//! A positive and a negative example that no clause of the language tells apart.

use std::sync::Arc;

use super::subject::Subject;
use super::trial::{State, Trial};
use crate::explain::Context;
use crate::problem::ExampleId;
use crate::prolog::Interrupt;
use crate::report::{Text, text};

/// So many examples of the other kind are tried, each with so much work.
const MOST_TRIED: usize = 40;
const WORK_PER_PAIR: u64 = 400_000;

/// An example of the other kind, such that the thorough learner runs out of theories on those two
/// alone.
pub fn of(example: ExampleId, subject: &Subject<'_>, interrupt: &Interrupt) -> Option<ExampleId> {
    let problem = subject.context.problem;
    let has_no_solution = |examples: &[ExampleId]| {
        interrupt.check().ok()?;
        let few = Arc::new(problem.with_examples(|it| examples.contains(&it)));
        let mut trial = Trial::of(subject, &few, &[], subject.thorough())?;
        let mut allowance = WORK_PER_PAIR >> 6;
        while !trial.advance(allowance, interrupt) && allowance < WORK_PER_PAIR {
            allowance *= 2;
        }
        // A call that answers maybe may have hidden the difference.
        let is_sure = trial.state == State::Exhausted && trial.driver.search().faults().is_empty();
        Some(is_sure && trial.solution.is_none())
    };
    let root = |it: ExampleId| it.of(problem).goal.as_ref().root();
    let is_candidate =
        |it: &ExampleId| it.is_positive() != example.is_positive() && root(*it) == root(example);
    let mut others = ExampleId::all(problem)
        .filter(is_candidate)
        .take(MOST_TRIED);
    let other = others.find(|&other| has_no_solution(&[example, other]) == Some(true))?;
    // A positive example that no clause covers at all is like no other.
    let positive = if example.is_positive() {
        example
    } else {
        other
    };
    (!has_no_solution(&[positive])?).then_some(other)
}

/// It names `example` first, since that is the one in doubt.
pub fn sentence(example: ExampleId, other: ExampleId, context: &Context<'_>) -> Text {
    let [does, and] = match example.is_positive() {
        true => ["covers the positive ", " without the negative "],
        false => ["rules out the negative ", " without losing the positive "],
    };
    text![
        "No clause that the declarations allow ",
        does,
        context.example(example),
        and,
        context.example(other),
        "."
    ]
}
