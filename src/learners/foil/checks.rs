//! What FOIL needs of the settings and of a problem.

use super::settings::{COVERING, GAIN};
use super::steps::STEPS;
use crate::logic::Functor;
use crate::search::{Setup, clash};
use crate::settings::{Settings, Steps};
use crate::syntax::Diagnostic;

pub fn check_settings(settings: &Settings) -> Result<(), Diagnostic> {
    if settings.score == GAIN && settings.lift != COVERING {
        return Err(clash(
            format!("score=gain and lift={}", settings.lift),
            "gain rates a step on the clause that is being built, and can't rank whole theories",
            "set score=cost or score=merit, or use the preset foil",
        ));
    }
    Ok(())
}

/// Refuses a problem that FOIL can't work on, with the reason.
pub fn check_problem(setup: &Setup) -> Result<(), Diagnostic> {
    let Setup {
        problem, settings, ..
    } = setup;
    let refuse = |code, message: &str, help| Err(Diagnostic::error(code, message).with_help(help));
    if !matches!(settings.steps, STEPS | Steps::HYPER) {
        let message = format!(
            "lift=covering joins a table of tuples to each step, and steps={} makes \
             clauses that have none",
            settings.steps
        );
        return refuse("combination", &message, "set steps=foil or steps=hyper");
    }
    if problem.positives.is_empty() {
        let message = "FOIL covers the positive examples clause by clause, and there are none";
        return refuse(
            "no_examples",
            message,
            "give some, or set lift=one score=cost to look at the steps alone",
        );
    }
    if setup.start.is_none() && setup.problem.initial_clauses().is_empty() {
        return refuse(
            "no_start",
            "FOIL has no start clause to grow",
            "declare one with start_clause/1",
        );
    }
    for example in problem
        .positives
        .iter()
        .chain(&problem.negatives)
        .map(|example| example.goal.as_ref())
    {
        let flaw = match example.functor() {
            Some(Functor::CONS) => "is a list of goals",
            _ if !example.is_ground() => "is not ground",
            _ => continue,
        };
        let example = problem.printer().term(example);
        let message = format!(
            "FOIL can't use the example {example:.200}, which {flaw} and so is no tuple of values"
        );
        return refuse(
            "not_ground",
            &message,
            "write it as ground atoms, or use --preset textbook",
        );
    }
    Ok(())
}
