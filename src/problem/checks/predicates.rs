//! Goals that can never succeed: nothing defines them, or nothing sends them to the background.
//!
//! Only what a search can come to call is looked at, so a learner's source pasted into a problem
//! raises no warnings.

use itertools::Itertools;

use super::names::latin_spelling;
use super::{Checker, MAX_FINDINGS, goals_of};
use crate::logic::{Functor, Printer, TermRef};
use crate::problem::goals;
use crate::problem::listing::{Listing, Statement, indicator};
use crate::problem::vocabulary::{
    BACKGROUND, Declaration, LITERAL, NEGATIVE, POSITIVE, UNTYPED_LITERAL, route_text,
};
use crate::prolog::Program;
use crate::syntax::{Diagnostic, Edit, Place, misspelled};

impl<'a> Checker<'a> {
    /// The goals that a theory's body may hold, and those that stand in an example beside others.
    pub(in crate::problem) fn body_goals(
        &self,
    ) -> impl Iterator<Item = (TermRef<'a>, &'a Statement)> {
        let problem = self.problem;
        let origins = self.origins(LITERAL).chain(self.origins(UNTYPED_LITERAL));
        let literals = problem.literals.iter().map(|it| it.literal()).zip(origins);
        let starts = self
            .starts()
            .into_iter()
            .flat_map(|(start, origin)| start.clause.body().map(move |it| (it, origin)));
        let examples = problem
            .positives
            .iter()
            .chain(&problem.negatives)
            .map(|example| example.goal.as_ref());
        let examples = examples.zip(self.origins(POSITIVE).chain(self.origins(NEGATIVE)));
        let lists = examples.filter(|(goal, _)| goal.functor() == Some(Functor::CONS));
        let all = literals
            .filter(|(literal, _)| !is_placeholder(*literal))
            .chain(starts)
            .chain(lists);
        all.flat_map(|(literal, origin)| {
            goals_of(literal)
                .into_iter()
                .map(move |goal| (goal, origin))
        })
    }

    /// The predicates that `prolog_predicate/1` names.
    pub(in crate::problem) fn background_predicates(&self) -> impl Iterator<Item = Functor> {
        self.listing
            .clauses(BACKGROUND.plain())
            .filter_map(|clause| clause.head().arguments().next()?.functor())
    }
}

pub fn is_placeholder(term: TermRef<'_>) -> bool {
    term.root()
        .as_atom()
        .is_some_and(|name| matches!(name.as_str(), "fail" | "false" | "none"))
}

pub fn unusable(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let listing = checker.listing;
    let program = &checker.problem.background;
    let targets = checker.targets();
    let mut roots = checker.background_predicates().collect_vec();
    let mut undefined = Vec::new();
    let mut findings = Vec::new();
    let mut undeclared = Vec::new();
    for (goal, origin) in checker.body_goals() {
        let Some(predicate) = goal.functor() else {
            continue;
        };
        if checker.is_routed(goal) {
            let called = goals::calls(goal);
            roots.extend(called.iter().map(|call| call.predicate));
            let unknown = called
                .into_iter()
                .filter(|call| !program.defines(call.predicate));
            undefined.extend(unknown.map(|call| (call.predicate, origin.place_like(call.goal))));
        } else if !targets.contains(&predicate) {
            let list = if program.defines(predicate) {
                &mut undeclared
            } else {
                &mut undefined
            };
            list.push((predicate, origin.place_like(goal)));
        }
    }
    for (predicate, place) in undeclared
        .into_iter()
        .unique_by(|&(predicate, _)| predicate)
    {
        let message = format!(
            "{predicate} is defined but no `prolog_predicate` lets this goal \
             reach it, so it never succeeds"
        );
        let line = route_text(predicate);
        findings.push(
            Diagnostic::warning("undeclared_background", message)
                .with_help(format!("add `{line}`"))
                .with_fix(vec![Edit::adding(&place, &line)])
                .at(place),
        );
    }
    roots.extend(Declaration::all().map(|declaration| declaration.functor(listing)));
    undefined.extend(undefined_below(roots, listing, program));
    let known = listing.predicates().chain(targets).collect_vec();
    findings.extend(report_unknown(undefined, &known, checker.problem.printer()));
    findings
}

/// The undefined predicates that declarations call. It is for a problem that can't be read, since
/// this is the likeliest reason for a declaration to fail.
pub fn unknown_in_declarations(listing: &Listing, program: &Program) -> Vec<Diagnostic> {
    let roots = Declaration::all()
        .map(|declaration| declaration.functor(listing))
        .collect();
    let known = listing.predicates().collect_vec();
    report_unknown(
        undefined_below(roots, listing, program),
        &known,
        Printer::new(&listing.operators),
    )
}

fn undefined_below(
    roots: Vec<Functor>,
    listing: &Listing,
    program: &Program,
) -> Vec<(Functor, Place)> {
    let mut undefined = Vec::new();
    for clause in goals::reached(listing, roots)
        .into_iter()
        .flat_map(|predicate| listing.clauses(predicate))
    {
        let calls = clause
            .body()
            .into_iter()
            .flat_map(goals::calls)
            .filter(|call| !program.defines(call.predicate));
        undefined.extend(calls.map(|call| (call.predicate, clause.place_of(call.goal))));
    }
    undefined
}

/// Once for each predicate, unless a look-alike letter in its name is the cause and has been named
/// already.
fn report_unknown(
    undefined: Vec<(Functor, Place)>,
    known: &[Functor],
    printer: Printer<'_>,
) -> Vec<Diagnostic> {
    let finding = |(predicate, place): (Functor, Place)| {
        let name = predicate.name.as_str();
        let same_arity_first = known
            .iter()
            .sorted_by_key(|other| other.arity != predicate.arity);
        let near = misspelled(name, same_arity_first, |other| other.name.as_str());
        // Several declarations may have the same slip.
        let fix = near.filter(|near| near.arity == predicate.arity && near.name != predicate.name);
        let fix = fix.map(|near| place.whole_source().renaming(name, near.name.as_str()));
        let help = match near {
            Some(&other) if other == predicate => {
                "it is a target, and the background can't call the theory".into()
            }
            Some(other) => format!("did you mean {other}?"),
            None => format!(
                "define it, or write `:- dynamic {}.` if it is meant to fail",
                printer.term(indicator(predicate).as_ref())
            ),
        };
        let message = format!("{predicate} is called here, and is defined nowhere");
        Diagnostic::warning("unknown_predicate", message)
            .at(place)
            .with_help(help)
            .with_fix(fix.unwrap_or_default())
    };
    let distinct = undefined.into_iter().unique_by(|&(predicate, _)| predicate);
    distinct
        .filter(|(it, _)| latin_spelling(it.name.as_str()).is_none())
        .take(MAX_FINDINGS)
        .map(finding)
        .collect()
}
