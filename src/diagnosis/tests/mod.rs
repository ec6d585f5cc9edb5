//! One random fault is put into each of many random solvable problems, and the first finding has
//! to name it.

mod faults;
mod problems;

use fastrand::Rng;
use itertools::Itertools;
use rayon::prelude::*;
use strum::VariantArray;

use self::faults::{Fault, Faulty};
use self::problems::{Format, Sketch};
use super::cause::Kind;
use super::experiments::Experiments;
use super::subject::Subject;
use super::{Cause, Effort, diagnose, findings, proposals};
use crate::explain::{Context, Learners};
use crate::learners::Catalogue;
use crate::problem::Input;
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, setup};
use crate::search::{Driver, Stop};
use crate::settings::{Choices, set};
use crate::syntax::Source;

/// The work after which a user is taken to have given up on a search.
const PATIENCE: u64 = 2_000_000;

/// The search of a problem as a user would run it, and whether it has found a solution.
fn search(input: &Input) -> Option<(Driver, bool)> {
    let catalogue = Catalogue::default();
    let problem = catalogue.read(input).ok()?;
    let mut choices = Choices::default();
    choices.assign(set::threads(1));
    let settings = catalogue.settings(&problem, &choices);
    let mut driver = catalogue.driver(&catalogue.setup(problem, settings, None).ok()?);
    let stop = driver.run(&Interrupt::default().allowing(PATIENCE), |_| false);
    Some((driver, matches!(stop, Stop::Solved(_))))
}

fn causes(driver: &Driver) -> Vec<Cause> {
    let (catalogue, interrupt) = (Catalogue::default(), Interrupt::default());
    let search = driver.search();
    let mut context = Context::new(&search, &catalogue, &interrupt);
    diagnose(&mut context, Effort::Full).unwrap().causes
}

struct Outcome {
    fault: Fault,
    is_named: bool,
    blames_the_innocent: bool,
    /// For a failure's report.
    story: String,
}

/// `None` if the problem has no solution to begin with, or the fault does not apply or do harm.
fn try_one(fault: Fault, format: Format, rng: &mut Rng) -> Option<Outcome> {
    let sketch = Sketch::random(format, rng)?;
    let Faulty {
        input,
        theory,
        words,
        culprit,
    } = fault.put_into(sketch.clone(), rng)?;
    let (sound, _) = search(&sketch.input()).filter(|&(_, is_solved)| is_solved)?;
    assert_eq!(
        sound.setup().problem.warnings,
        [],
        "{}",
        sketch.input().sources[0].text
    );

    let (driver, is_solved) = search(&input)?;
    let problem = &driver.setup().problem;
    let of_theory = theory
        .iter()
        .flat_map(|it| problem.unmatched_heads(&Source::new("theory", it)));
    let warnings = problem.warnings.iter().cloned().chain(of_theory);
    let warning = warnings.min_by_key(|it| {
        it.place
            .as_ref()
            .map(|it| (it.source.name.clone(), it.span.start))
    });
    if is_solved && !fault.is_for_check() {
        return None;
    }
    let causes = causes(&driver);
    let is_harmless = |it: &Cause| it.kind == Kind::Unfinished && !it.remedy.theory.is_empty();
    if causes.first().is_some_and(is_harmless) && !fault.is_for_check() {
        return None;
    }
    let first = match warning {
        Some(it) => format!("{} {}", it.message, it.help.unwrap_or_default()),
        None => causes.first().map(Cause::message).unwrap_or_default(),
    };
    let is_unjust = |cause: &Cause| {
        let names_culprit = culprit.iter().any(|goal| cause.message().contains(goal));
        cause.kind == Kind::Example && (!names_culprit || cause.remedy.edits.len() > 1)
    };
    let texts = input
        .sources
        .iter()
        .map(|it| format!("% {}\n{}", it.name, it.text));
    Some(Outcome {
        fault,
        is_named: words.iter().all(|word| {
            word.split('|')
                .any(|it| first.replace(' ', "").contains(it))
        }),
        blames_the_innocent: causes.iter().any(is_unjust),
        story: format!(
            "{fault:?} {words:?} of {}\n{first}\n{}\n{}",
            sketch.theory(),
            causes.iter().map(Cause::message).join("\n"),
            texts.format("\n")
        ),
    })
}

/// Each fault in turn, in each format that it can have.
fn try_many(trials: usize) -> Vec<Outcome> {
    let one = |number: usize| {
        let fault = Fault::VARIANTS[number % Fault::VARIANTS.len()];
        let formats = fault.formats();
        let format = formats[number / Fault::VARIANTS.len() % formats.len()];
        let mut rng = Rng::with_seed(number as u64);
        (0..2_000)
            .find_map(|_| try_one(fault, format, &mut rng))
            .unwrap_or_else(|| panic!("no problem has {fault:?} in {format:?}"))
    };
    (0..trials).into_par_iter().map(one).collect()
}

fn assert_faults_are_named(trials: usize) {
    let outcomes = try_many(trials);
    let failures = outcomes
        .iter()
        .filter(|it| !it.is_named || it.blames_the_innocent);
    failures
        .clone()
        .for_each(|it| println!("=== {}\n", it.story));
    let named = outcomes.iter().filter(|it| it.is_named).count();
    let innocent = outcomes.iter().filter(|it| it.blames_the_innocent).count();
    let missed = failures.map(|it| it.fault).collect_vec();
    println!(
        "named {named} of {trials}; an innocent example blamed in {innocent}; missed {missed:?}"
    );
    assert!(100 * named >= 95 * trials && innocent == 0);
}

#[test]
fn the_first_finding_names_a_random_fault() {
    assert_faults_are_named(100);
}

#[test]
#[ignore = "takes minutes"]
fn the_first_finding_names_each_of_many_random_faults() {
    assert_faults_are_named(15 * Fault::VARIANTS.len());
}

#[test]
fn a_theory_that_lacks_only_a_step_is_refined_before_its_example_is_blamed() {
    let driver = new_driver(&setup("append", "lift=staged score=size"));
    let (catalogue, interrupt) = (Catalogue::default(), Interrupt::default());
    let search = driver.search();
    let context = Context::new(&search, &catalogue, &interrupt);
    let subject = Subject::new(&context, Effort::Glance);
    let mut experiments = Experiments::new(&subject, &interrupt);
    experiments.explore(vec![proposals::unrepaired()], &interrupt.allowing(100));
    let near = "append([],A,A). append([A|B],C,[D|E]) :- append(B,C,E).";
    let near = context.problem.theory(near).unwrap();
    let near = near.into_iter().map(|it| it.clause).collect();
    assert_eq!(experiments.attempts.add(near, &interrupt).len(), 2);
    assert!(findings::blame(&experiments).is_some());
    experiments.refine_best(&interrupt.allowing(PATIENCE));
    assert!(findings::blame(&experiments).is_none());
    assert_eq!(experiments.attempts.best().unwrap().mistakes, []);
}
