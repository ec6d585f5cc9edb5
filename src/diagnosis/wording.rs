//! The cause that goes with each repair, in words.

use itertools::Itertools;

use super::attempts::listed;
use super::cause::{Cause, Kind, Remedy};
use super::findings::Finding;
use super::limits::Limit;
use super::look_alike;
use super::repair::Change;
use super::signs::{self, warning_text};
use super::subject::Subject;
use super::trial::{State, Trial};
use crate::explain::phrases::assignments_text;
use crate::explain::why_not::{self, WhyNot};
use crate::explain::{self, Context, Link, Repaired};
use crate::logic::Functor;
use crate::problem::ExampleId;
use crate::prolog::Fault;
use crate::report::{Text, Tone, counted, text};
use crate::settings::{Assignment, Settings, Strategy, set};

pub fn of_repair(subject: &Subject<'_>, finding: &Finding) -> Cause {
    let context = subject.context;
    let repair = finding.repair.as_slice();
    let each = |describe: &dyn Fn(&Change) -> Option<Text>| {
        Text::listing(repair.iter().filter_map(describe).collect())
    };
    let predicates = each(&|change| match change {
        Change::Declare(predicate, _) | Change::Redeclare(predicate, _) => Some(code(*predicate)),
        _ => None,
    });
    let assignments = repair.iter().filter_map(Change::assignment).collect_vec();
    let (kind, fault, remedy): (_, Text, Text) = match &repair[0] {
        &Change::Raise(limit, _) => {
            let current = each(&|change| match *change {
                Change::Raise(limit, _) => {
                    Some(as_written(&limit.at(limit.get(context.settings)?), subject))
                }
                _ => None,
            });
            let verb = if repair.len() == 1 { " is" } else { " are" };
            let kind = if limit == Limit::Fuel {
                Kind::Fuel
            } else {
                Kind::Limit
            };
            (
                kind,
                text![current, verb, " too low."],
                assignments_text(&assignments),
            )
        }
        Change::Set(first) => {
            let heuristic = context.explainer.heuristic(context.settings);
            let kind = match heuristic {
                Some(heuristic) if heuristic.off == *first => Kind::Heuristic(first.key()),
                _ if first.key() == set::search(Strategy::BestFirst).key() => Kind::Learner,
                _ if first.key() == set::max_children(1).key() => Kind::Limit,
                _ => Kind::Filter,
            };
            let keys = context.learners.keys();
            let current = each(&|change| {
                let key = change.assignment()?.key();
                let key = keys.iter().find(|it| it.name == key)?;
                Some(Tone::Code.of(format!("{}={}", key.name, key.get(context.settings))))
            });
            let fault = text!["The search is kept from a solution by ", current, "."];
            (kind, fault, assignments_text(&assignments))
        }
        Change::Mend(..) => {
            let warnings = repair.iter().filter_map(|change| match change {
                Change::Mend(index, _) => Some(warning_text(&context.problem.warnings[*index])),
                _ => None,
            });
            (
                Kind::Mistake,
                Text::join(warnings.take(3), " "),
                "that mended".into(),
            )
        }
        Change::Rename(slip) => {
            let [old, new] = [&slip.old, &slip.new].map(|it| Tone::Code.of(it));
            (
                Kind::Name,
                text![old, " looks like a slip for ", new, "."],
                "that changed".into(),
            )
        }
        Change::Declare(..) => {
            let fault = text![
                "The background defines ",
                predicates,
                ", which no clause may call."
            ];
            (Kind::Declaration, fault, "that allowed".into())
        }
        Change::Redeclare(..) => {
            let fault = text![
                "The types or the inputs of ",
                predicates,
                " are too strict."
            ];
            (Kind::Mode, fault, "them as below".into())
        }
        Change::Recurse(mode) => {
            let target = mode.predicate().map(code).unwrap_or_default();
            (
                Kind::Recursion,
                text!["No clause of ", target, " may call itself."],
                "recursion".into(),
            )
        }
        Change::Allow(_) => {
            let constants = each(&|change| match change {
                Change::Allow(constant) => Some(constant.name.as_str().into()),
                _ => None,
            });
            (
                Kind::Constant,
                text!["No clause may have ", constants, "."],
                "that allowed".into(),
            )
        }
        Change::Table(_) => {
            let fault = context.search.faults().into_iter().find(Fault::is_endless);
            let fault = fault.map(|it| it.describe(context.printer));
            let fault = format!("The goal {}.", fault.unwrap_or_default());
            (Kind::Fault, fault.into(), "tabling".into())
        }
        Change::DropStart => {
            let fault = "No solution was found below the start theory.";
            (
                Kind::Start,
                fault.into(),
                "the problem's own start clauses".into(),
            )
        }
        Change::SetAside(_) => unreachable!("`of_examples` words that"),
    };
    let room = match (&repair[0], assignments.as_slice()) {
        (Change::Raise(..) | Change::Set(_), _) | (_, []) => Text::default(),
        (_, assignments) => text![" and ", assignments_text(assignments)],
    };
    let sentence = text![fault, " With ", remedy, room, ", there is this solution:"];
    with_remedy(Cause::new(kind, sentence), subject, finding)
}

/// A setting, and after it the dialect's own word for it if that is another.
fn as_written(setting: &Assignment, subject: &Subject<'_>) -> Text {
    let editor = subject.editor.as_ref();
    let goal = editor.and_then(|it| it.foreign_setting(setting.key(), setting.value()));
    match goal.filter(|it| !it.starts_with(setting.key())) {
        Some(goal) => text![Tone::Code.of(setting), " (here ", Tone::Code.of(goal), ")"],
        None => Tone::Code.of(setting),
    }
}

fn code(predicate: Functor) -> Text {
    Tone::Code.of(predicate)
}

/// The examples that a finding sets aside, and what else is known of them.
pub struct Suspects {
    pub examples: Vec<ExampleId>,
    /// As few others, which could be set aside instead.
    pub rival: Option<Vec<ExampleId>>,
    /// An example of the other kind, which can't be told from the only suspect.
    pub look_alike: Option<ExampleId>,
}

pub fn of_examples(subject: &Subject<'_>, finding: &Finding, suspects: &Suspects) -> Cause {
    let context = subject.context;
    let examples = suspects.examples.as_slice();
    let names = listed(examples, context);
    let mut sentences = Vec::new();
    sentences.extend(
        suspects
            .look_alike
            .map(|other| look_alike::sentence(examples[0], other, context)),
    );
    sentences.push(match &suspects.rival {
        Some(rival) => text![
            "Either ",
            &names,
            " or ",
            listed(rival, context),
            " may be wrong."
        ],
        None => text![&names, " may be wrong."],
    });
    let subject_of_rest = if suspects.rival.is_some() {
        names
    } else {
        Text::default()
    };
    sentences.push(match (examples.len(), subject_of_rest.is_empty()) {
        (1, true) => "It is the only example that this theory gets wrong:".into(),
        (_, true) => "They are the only examples that this theory gets wrong:".into(),
        (_, false) => text!["This theory gets only ", subject_of_rest, " wrong:"],
    });
    with_remedy(
        Cause::new(Kind::Example, Text::join(sentences, " ")),
        subject,
        finding,
    )
}

/// `trial` is the user's own search, if it could be run on until it had the finding's theory.
pub fn of_going_on(subject: &Subject<'_>, mut finding: Finding, trial: Option<&Trial>) -> Cause {
    let Context {
        search, settings, ..
    } = *subject.context;
    if search.has_pruned() && search.next().is_none() {
        let sentence =
            "A part of the tree is pruned by hand. Without that, there is this solution:";
        return with_remedy(Cause::new(Kind::ByHand, sentence), subject, &finding);
    }
    // A learner may go on for long after it has a solution, in search of a better one.
    let ended = trial
        .filter(|it| it.state == State::Solved)
        .map(|it| it.driver.search());
    let defaults = Settings::default();
    let (refined, nodes) = match &ended {
        Some(ended) => (ended.counts().refined, ended.tree().size() + 1),
        None => (defaults.max_refined, defaults.max_nodes),
    };
    let needed = [
        (refined > settings.max_refined).then(|| set::max_refined(refined)),
        (nodes > settings.max_nodes).then(|| set::max_nodes(nodes)),
        settings.max_seconds.map(|_| set::max_seconds(None)),
    ];
    finding.repair = needed.into_iter().flatten().map(Change::Set).collect();
    finding.is_confirmed = ended.is_some();
    let prospect = match ended {
        Some(_) => format!(
            "Going on, it returns this solution after {}:",
            counted(refined, "step")
        ),
        None => "There is a solution that it has not returned yet:".into(),
    };
    let sentence = format!("{} {prospect}", signs::stoppage(subject.context));
    with_remedy(Cause::new(Kind::Unfinished, sentence), subject, &finding)
}

/// `answer` is what why-not says of the finding's theory in the user's search.
pub fn of_another_learner(
    subject: &Subject<'_>,
    finding: &Finding,
    answer: Option<&WhyNot>,
) -> Cause {
    let reason = match answer.map(|it| (it.finding, it.cause)) {
        Some((why_not::Finding::Outside, _)) => " Its steps can't build it.".into(),
        Some((why_not::Finding::Waiting, _)) => " It is far down the queue.".into(),
        Some((_, Some(explain::Cause::ByHand))) => " Its path is pruned by hand.".into(),
        Some((_, Some(explain::Cause::Heuristic(setting)))) => {
            text![
                " Every path to it is cut, the longest by ",
                Tone::Code.of(setting),
                "."
            ]
        }
        Some((_, Some(cause))) => {
            text![
                " Every path to it is cut, the longest as ",
                Tone::Code.of(cause.name()),
                "."
            ]
        }
        _ => Text::default(),
    };
    let advice = answer
        .filter(|it| it.cause.is_some())
        .map(|it| &it.advice)
        .filter(|it| !it.is_empty());
    let advice = advice.map(|it| {
        text![
            " ",
            assignments_text(it),
            " opens one, but the search is slow to take it."
        ]
    });
    let sentence = text![
        "There is a solution, which this learner has not found.",
        reason,
        advice.unwrap_or_default(),
        if finding.searcher.is_some() {
            " Another learner finds it:"
        } else {
            " It is:"
        }
    ];
    with_remedy(Cause::new(Kind::Learner, sentence), subject, finding)
}

/// Adds what the user has to do, and a link that does it.
pub fn with_remedy(cause: Cause, subject: &Subject<'_>, finding: &Finding) -> Cause {
    let context = subject.context;
    let repair = &finding.repair;
    let mut edits = subject.edits(repair);
    let is_of_settings = edits.is_empty() && repair.iter().all(|it| it.assignment().is_some());
    let editor = subject.editor.as_ref();
    let examples = subject.set_aside(repair).into_iter();
    let removals: Option<Vec<_>> = examples.map(|it| editor?.removing(it)).collect();
    edits.extend(removals.iter().flatten().cloned());
    let keeps_start = !repair.contains(&Change::DropStart);
    let repaired = removals.is_some().then(|| Repaired {
        sources: subject.sources_with(&edits),
        choices: subject.choices_for(repair, finding.searcher),
        keeps_start,
    });

    let assignments = repair.iter().filter_map(Change::assignment).collect_vec();
    let mut unwritten = Vec::new();
    for assignment in &assignments {
        // What the user has set beats the files, and how long to search is no part of a problem.
        let is_chosen = subject
            .choices
            .assignments
            .iter()
            .any(|it| it.key() == assignment.key());
        let editor = editor.filter(|_| !is_chosen && cause.kind != Kind::Unfinished);
        match editor.and_then(|it| it.setting(assignment.key(), assignment.value())) {
            Some(edit) if edits.contains(&edit) => {}
            Some(edit) => edits.push(edit),
            None => unwritten.push(assignment.clone()),
        }
    }
    let remedy = Remedy {
        edits,
        is_of_settings,
        assignments,
        unwritten,
        preset: finding.searcher,
        theory: finding
            .theory
            .iter()
            .map(|it| context.printer.clause(it))
            .collect(),
        solves: finding.is_confirmed,
    };
    Cause { remedy, ..cause }.leading_to(repaired.map(|it| Link::Try(Box::new(it))))
}
