//! What is said beside the repairs that work, or where none does: the facts that may bear on the
//! matter, what was tried, and last a guess.

use itertools::Itertools;

use super::cause::{Cause, Kind};
use super::experiments::{Experiment, Experiments};
use super::findings::{self, EXAMPLES_PER_MISTAKE, Finding};
use super::limits::Limit;
use super::look_alike;
use super::repair::Change;
use crate::explain::{Context, Link, Topic};
use crate::logic::{Clause, Functor, Term};
use crate::problem::{ExampleId, Mode};
use crate::prolog::{self, Engine, Fault, Interrupt};
use crate::report::{Text, Tone, counted, text};
use crate::syntax::Diagnostic;

/// The most causes of one kind.
const MOST_OF_A_KIND: usize = 3;

/// The warnings that by themselves rule out a solution, and then those that leave a part of the
/// language or of the examples out of the search. Any other is likely to be harmless.
const FATAL: [&str; 6] = [
    "metagol",
    "missing_background",
    "no_start",
    "no_examples",
    "contradictory_examples",
    "unmatched_example",
];
const HARMFUL: [&str; 9] = [
    "unknown_predicate",
    "unknown_object",
    "unknown_type",
    "undeclared_background",
    "determination_without_mode",
    "unused_mode",
    "malformed_declaration",
    "faulty_declaration",
    "target_in_background",
];

/// Those of them that tell why an example looks wrong.
const OF_EXAMPLES: [&str; 3] = [
    "contradictory_examples",
    "unmatched_example",
    "unknown_object",
];

/// Adds to `causes`, which are the repairs that work.
pub fn add(causes: &mut Vec<Cause>, experiments: &Experiments<'_>, interrupt: &Interrupt) {
    let context = experiments.subject.context;
    let is_by_hand = context.search.has_pruned() && causes.iter().all(|it| it.kind != Kind::ByHand);
    let by_hand =
        is_by_hand.then(|| Cause::new(Kind::ByHand, "A part of the tree is pruned by hand."));
    let harmful = warnings(context, |code| {
        FATAL.contains(&code) || HARMFUL.contains(&code)
    });
    let harmful = harmful.into_iter().chain(faults(context));
    match causes.first().map(|it| it.kind) {
        // An example may only look wrong, since a literal that it needs does not work.
        Some(Kind::Example) => {
            let examples = context.problem.positives.len() + context.problem.negatives.len();
            let mistakes = experiments
                .attempts
                .cheapest()
                .map_or(0, |it| it.mistakes.len());
            let is_trusted = EXAMPLES_PER_MISTAKE * mistakes <= examples
                && warnings(context, |code| OF_EXAMPLES.contains(&code)).is_empty();
            let position = if is_trusted { causes.len() } else { 0 };
            causes.splice(position..position, harmful);
            causes.extend(by_hand);
            // A larger theory may yet be right on every example.
            causes.extend(unfinished(context).filter(|_| experiments.all[0].is_undecided()));
        }
        // Constants can spell out a few examples, whatever is really amiss.
        Some(Kind::Constant) if is_thin(&causes[0], experiments) => {
            causes.splice(..0, harmful);
            causes.extend(by_hand);
            causes.extend(unfinished(context));
        }
        Some(_) => causes.extend(by_hand),
        None => {
            causes.extend(by_hand.into_iter().chain(harmful));
            if warnings(context, |code| FATAL.contains(&code)).is_empty() {
                causes.extend(look_alikes(experiments, interrupt));
                // Where even the unchanged problem is undecided, nothing may be amiss at all.
                let position = causes.len();
                causes.extend(unfinished(context));
                let is_open = experiments.all[0].is_undecided();
                let position = if is_open { causes.len() } else { position };
                causes.insert(position, tried(experiments));
            }
            // A declaration that only another system uses is no mistake.
            let is_other = |code: &str| {
                !FATAL.contains(&code) && !HARMFUL.contains(&code) && code != "skipped"
            };
            let others = warnings(context, is_other).into_iter();
            let guesses = reached_limits(experiments)
                .into_iter()
                .chain(noise(experiments));
            causes.extend(
                guesses
                    .chain(empty_predicates(context))
                    .chain(others)
                    .map(as_guess),
            );
        }
    }
}

fn is_thin(cause: &Cause, experiments: &Experiments<'_>) -> bool {
    cause.remedy.theory.len() >= experiments.subject.context.problem.positives.len()
        || !experiments.findings.iter().any(Finding::is_convincing)
}

pub fn warning_text(warning: &Diagnostic) -> Text {
    let place = warning
        .place
        .as_ref()
        .map(|it| format!(" on {}", it.line()));
    format!(
        "There is a warning{}: {}.",
        place.unwrap_or_default(),
        warning.message
    )
    .into()
}

/// The warnings with certain codes, the fatal ones first. A mode is often unused for the reason
/// that another warning gives, so that comes last.
fn warnings(context: &Context<'_>, is_wanted: impl Fn(&str) -> bool) -> Vec<Cause> {
    let wanted = context
        .problem
        .warnings
        .iter()
        .filter(|it| is_wanted(it.code));
    let cause = |warning: &Diagnostic| {
        let help = warning.help.as_ref().map(|help| format!(" Help: {help}"));
        Cause::new(
            Kind::Mistake,
            warning_text(warning).and(help.unwrap_or_default()),
        )
    };
    let sorted = wanted.sorted_by_key(|it| (!FATAL.contains(&it.code), it.code == "unused_mode"));
    sorted.take(MOST_OF_A_KIND).map(cause).collect()
}

fn faults(context: &Context<'_>) -> Vec<Cause> {
    let faults = context.search.faults().into_iter().take(MOST_OF_A_KIND);
    let cause = |fault: Fault| {
        let sentence = format!(
            "The goal {}. Such a call answers maybe, which counts against a theory.",
            fault.describe(context.printer)
        );
        Cause::new(Kind::Fault, sentence)
    };
    faults
        .filter(|it| it.cause != prolog::Cause::Cyclic)
        .map(cause)
        .collect()
}

fn look_alikes(experiments: &Experiments<'_>, interrupt: &Interrupt) -> Option<Cause> {
    let subject = experiments.subject;
    let mistakes = match experiments.attempts.best() {
        Some(best) => best.mistakes.clone(),
        None => ExampleId::all(subject.context.problem).collect(),
    };
    mistakes
        .into_iter()
        .take(MOST_OF_A_KIND)
        .find_map(|example| {
            let other = look_alike::of(example, subject, interrupt)?;
            let sentence = look_alike::sentence(example, other, subject.context);
            let remedy = " One of them is wrong, or it takes a further fact, predicate or constant \
                          to set them apart.";
            Some(Cause::new(Kind::LookAlike, sentence.and(remedy)))
        })
}

/// Whether theories are left that the search could go on with.
pub fn is_unfinished(context: &Context<'_>) -> bool {
    context.search.next().is_some() || !context.search.has_started()
}

/// Why an unfinished search stands where it does.
pub fn stoppage(context: &Context<'_>) -> &'static str {
    if context.search.counts().refined >= context.settings.max_refined {
        "The search has stopped at max_refined."
    } else if context.tree.size() >= context.settings.max_nodes {
        "The search has stopped at max_nodes."
    } else if context.settings.max_seconds.is_some() {
        "The search is not over, and max_seconds limits each run."
    } else {
        "The search is not over."
    }
}

/// The search was stopped, or has left theories out.
fn unfinished(context: &Context<'_>) -> Option<Cause> {
    let waiting = counted(context.search.counts().waiting, "theory");
    let sentence = if is_unfinished(context) {
        format!("{} Its queue still holds {waiting}.", stoppage(context))
    } else if context.search.has_abandoned() {
        let most = context.settings.max_children;
        format!(
            "Some clause has more children than max_children, {most}, and the rest were never made."
        )
    } else if context.search.counts().waiting > 0 {
        format!("A greedy search never comes back, and has passed over {waiting}.")
    } else {
        return None;
    };
    Some(Cause::new(Kind::Unfinished, sentence).leading_to(Link::Open(Topic::Queue)))
}

/// The repairs that were tried, by whether their searches came to an end.
fn tried(experiments: &Experiments<'_>) -> Cause {
    let name = |experiment: &Experiment| match experiment.proposal.repair.first() {
        None => "the other learners",
        Some(Change::Raise(..)) => "higher limits",
        Some(Change::Set(_)) => "no required properties",
        Some(Change::Mend(..)) => "the fixes for the warnings",
        Some(Change::Rename(_)) => "near names",
        Some(Change::Declare(..)) => "the background's other predicates",
        Some(Change::Redeclare(..)) => "looser types and inputs",
        Some(Change::Recurse(_)) => "recursion",
        Some(Change::Allow(_)) => "constants",
        Some(Change::Table(_)) => "tabling",
        Some(Change::SetAside(_)) => "setting a few examples aside",
        Some(Change::DropStart) => "no start theory",
    };
    let all = experiments.all.iter().filter(|it| it.problem.is_some());
    let is_open = |kind: &&str| all.clone().any(|it| name(it) == *kind && it.is_undecided());
    let (open, ended): (Vec<_>, Vec<_>) = all.clone().map(name).unique().partition(is_open);
    let part = |names: Vec<&str>, before: &str| match names.as_slice() {
        [] => Text::default(),
        names => text![
            before,
            Text::listing(names.iter().map(|&it| it.into()).collect()),
            "."
        ],
    };
    let sentence = text![
        "No small repair was found to give a solution.",
        part(ended, " Tried to the end: "),
        part(open, " Tried for as long as the budget allowed: ")
    ];
    Cause::new(Kind::Tried, sentence)
}

/// The limits at which the best theory stands, if there was no time to search beyond them.
fn reached_limits(experiments: &Experiments<'_>) -> Vec<Cause> {
    let settings = experiments.subject.context.settings;
    let Some(best) = experiments
        .attempts
        .best()
        .filter(|_| experiments.are_limits_undecided())
    else {
        return Vec::new();
    };
    let most = |measure: fn(&Clause) -> usize| best.theory.iter().map(measure).max().unwrap_or(0);
    let used = [
        (Limit::Clauses, best.theory.len()),
        (Limit::Length, most(|it| it.literals().count())),
        (Limit::Variables, most(Clause::variable_count)),
    ];
    let reached = used
        .into_iter()
        .filter(|&(limit, used)| limit.get(settings) == Some(used as u64));
    let cause = |(limit, used): (Limit, usize)| {
        let setting = limit.at(used as u64);
        let sentence = text![
            Tone::Code.of(&setting),
            " may be too low, since the best theory has reached it."
        ];
        Cause::new(Kind::Limit, sentence).leading_to(Link::Setting(setting.key()))
    };
    reached.map(cause).collect()
}

/// Too many examples to blame outright, so none is named. Errors of one kind only would look just
/// like a clause, or a literal, that is still to be found.
fn noise(experiments: &Experiments<'_>) -> Option<Cause> {
    let blame = findings::blame(experiments)?;
    let examples = blame.repair.iter().filter_map(Change::example);
    let sentence = format!(
        "the examples may have errors. A small theory is right on all but {} of them.",
        blame.repair.len()
    );
    (!examples.map(ExampleId::is_positive).all_equal()).then(|| Cause::new(Kind::Example, sentence))
}

/// The declared predicates that have no answer, even with nothing bound.
fn empty_predicates(context: &Context<'_>) -> Vec<Cause> {
    const MAX_INFERENCES: u64 = 10_000;
    let background = &context.problem.background;
    let is_empty = |predicate: &Functor| {
        let mut engine = Engine::new(background, context.interrupt);
        let goal = Term::most_general(predicate.token(), 0);
        background.is_extensional(*predicate)
            && engine.ask(goal.as_ref(), MAX_INFERENCES) == Ok(false)
    };
    let declared = context
        .problem
        .literals
        .iter()
        .filter_map(Mode::predicate)
        .unique();
    let routed = declared.filter(|it| background.route(it.token()).is_some());
    let cause = |it| {
        Cause::new(
            Kind::Literal,
            text![Tone::Code.of(it), " has no facts, so it never succeeds."],
        )
    };
    routed
        .filter(is_empty)
        .take(MOST_OF_A_KIND)
        .map(cause)
        .collect()
}

fn as_guess(cause: Cause) -> Cause {
    Cause {
        sentence: text![Tone::Unsure.of("A guess: "), cause.sentence],
        ..cause
    }
}

#[test]
fn every_code_is_that_of_a_check_in_the_manual() {
    let manual = include_str!("../../docs/problems.md");
    for code in [&FATAL[..], &HARMFUL, &OF_EXAMPLES].concat() {
        assert!(manual.contains(&format!("`{code}`")), "{code}");
    }
}
