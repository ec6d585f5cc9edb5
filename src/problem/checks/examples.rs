//! Checks that there are examples and start clauses, and that they fit each other.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Checker, MAX_FINDINGS, goals_of};
use crate::logic::{Functor, TermRef, Var, VariableNames};
use crate::problem::format::Format;
use crate::problem::listing::Statement;
use crate::problem::vocabulary::{NEGATIVE, POSITIVE};
use crate::prolog::unifiable;
use crate::syntax::{Diagnostic, Place, Span};

pub fn missing_parts(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let Checker {
        problem, format, ..
    } = checker;
    // The problem with no source at all is empty on purpose.
    let Some(source) = problem.sources.first() else {
        return Vec::new();
    };
    let top = Place {
        source: Arc::clone(source),
        span: Span::default(),
    };
    let starts = checker.starts();
    let mut findings = Vec::new();
    let arrangement = problem
        .settings
        .iter()
        .find(|setting| setting.key == "starts");
    if starts.is_empty() && arrangement.is_none_or(|starts| starts.value != "empty") {
        let target = problem
            .positives
            .iter()
            .find_map(|example| goals_of(example.goal.as_ref()).first()?.functor());
        let help = format!(
            "add `{}`",
            start_for(target.unwrap_or(Functor::named("target", 1)), *format)
        );
        let place = checker
            .origins(POSITIVE)
            .next()
            .map_or_else(|| top.clone(), Statement::place);
        let warning = Diagnostic::warning(
            "no_start",
            "there is no start clause, so there is nothing to refine",
        );
        findings.push(warning.at(place).with_help(help));
    }
    if problem.positives.is_empty() {
        let help = match format {
            Format::Native => {
                "add `ex(Goal).` for each goal that must hold, \
                 and `nex(Goal).` for each that must not"
            }
            Format::Aleph => "they go in a .f file beside this one, or after `:- begin_in_pos.`",
            Format::Popper => "they go in exs.pl beside this file, as `pos(Goal).`",
        };
        let place = starts.first().map_or(top, |(_, origin)| origin.place());
        let warning = Diagnostic::warning(
            "no_examples",
            "there is no positive example, so there is nothing to learn from",
        );
        findings.push(warning.at(place).with_help(help));
    }
    findings
}

/// A finding, if the problem is written for Metagol.
pub fn metagol(checker: &Checker<'_>) -> Option<Diagnostic> {
    let listing = checker.listing;
    let metarules = listing
        .predicates()
        .filter(|it| it.name.as_str() == "metarule");
    let metarule = metarules.flat_map(|it| listing.clauses(it)).next();
    let metarule = metarule.filter(|_| checker.starts().is_empty())?;
    let message = "this is a problem for Metagol, whose metarules rhoscope can't search by";
    let help = "write it for Popper, which takes the same background: `head_pred` and `body_pred` \
                in bias.pl, the background in bk.pl, and `pos` and `neg` in exs.pl";
    Some(
        Diagnostic::warning("metagol", message)
            .at(metarule.place())
            .with_help(help),
    )
}

fn start_for(target: Functor, format: Format) -> String {
    let name = target.name.as_str();
    let each = |text: fn(&str) -> String| {
        let variables =
            (0..target.arity.into()).map(|index| text(&VariableNames::default().get(Var(index))));
        variables.collect::<Vec<_>>().join(", ")
    };
    let head = |arguments: String| {
        if target.arity == 0 {
            name.into()
        } else {
            format!("{name}({arguments})")
        }
    };
    match format {
        Format::Native => {
            format!(
                "start_clause([{}] / [{}]).",
                head(each(|it| it.into())),
                each(|it| format!("{it}:type"))
            )
        }
        Format::Aleph => format!(":- modeh(1, {}).", head(each(|_| "+type".into()))),
        Format::Popper => format!("head_pred({name}, {}).", target.arity),
    }
}

/// The examples that no start clause could ever cover.
pub fn unmatched(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let problem = checker.problem;
    let starts = checker.starts();
    let targets = checker.targets();
    let heads = || starts.iter().map(|(start, _)| start.clause.head());
    let Some(first_head) = heads().next() else {
        return Vec::new();
    };
    let mut findings = Vec::new();
    for (examples, declaration) in [
        (&problem.positives, POSITIVE),
        (&problem.negatives, NEGATIVE),
    ] {
        // Aleph's heads take their constants from the positive examples, so a negative one may well
        // have others.
        let is_excused = |goal: TermRef<'_>| {
            checker.format == Format::Aleph
                && declaration == NEGATIVE
                && goal.functor().is_some_and(|it| targets.contains(&it))
        };
        // In a list of goals, one that the background defines is meant for it, and another check
        // reports that.
        let is_unmatched = |goal: TermRef<'_>, is_alone: bool| {
            let is_for_background =
                |it| !is_alone && !targets.contains(&it) && problem.background.defines(it);
            !(heads().any(|head| unifiable(head, goal))
                || is_excused(goal)
                || goal.functor().is_some_and(is_for_background)
                || checker.is_routed(goal))
        };
        let goals = examples
            .iter()
            .zip(checker.origins(declaration))
            .filter_map(|(example, origin)| {
                let goals = goals_of(example.goal.as_ref());
                Some((
                    *goals
                        .iter()
                        .find(|&&goal| is_unmatched(goal, goals.len() == 1))?,
                    origin,
                ))
            });
        for (goal, origin) in goals.take(MAX_FINDINGS) {
            let effect = if declaration == POSITIVE {
                "no theory can cover it"
            } else {
                "it rules nothing out"
            };
            let name = |term: TermRef<'_>| term.functor().map(|functor| functor.name);
            let head = heads()
                .find(|&head| name(head) == name(goal))
                .unwrap_or(first_head);
            let help = match goal.functor().zip(head.functor()) {
                Some((its, wanted)) if its != wanted => {
                    format!("it is a goal of {its}, and the start clause is for {wanted}")
                }
                _ => format!(
                    "it has to unify with a head such as `{}`",
                    problem.printer().term(head)
                ),
            };
            let warning = Diagnostic::warning(
                "unmatched_example",
                format!("no start clause matches this example, so {effect}"),
            );
            let place = origin.place_like(goal);
            let fix = match goal.functor().zip(head.functor()) {
                Some((its, wanted)) if its.arity == wanted.arity && its != wanted => {
                    place.renaming(its.name.as_str(), wanted.name.as_str())
                }
                _ => Vec::new(),
            };
            findings.push(warning.at(place).with_help(help).with_fix(fix));
        }
    }
    findings
}

/// The examples that are both positive and negative.
pub fn contradictory(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let problem = checker.problem;
    let positives: FxHashMap<_, _> = problem
        .positives
        .iter()
        .map(|it| &it.goal)
        .zip(checker.origins(POSITIVE))
        .collect();
    let negatives = problem
        .negatives
        .iter()
        .map(|it| &it.goal)
        .zip(checker.origins(NEGATIVE));
    let both = negatives.filter_map(|(goal, negative)| {
        Some((goal.as_ref(), positives.get(goal)?.place(), negative))
    });
    let finding = |(goal, positive, negative): (TermRef<'_>, Place, &Statement)| {
        let message = format!(
            "{:.200} is both a positive and a negative example, so no theory can be right",
            problem.printer().term(goal)
        );
        let help = format!(
            "remove this one, or the positive one on {}",
            positive.line()
        );
        Diagnostic::warning("contradictory_examples", message)
            .at(negative.place_like(goal))
            .with_help(help)
    };
    both.take(MAX_FINDINGS).map(finding).collect()
}
