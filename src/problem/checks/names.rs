//! Names that are nearly what their author meant.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Checker, MAX_FINDINGS, goals_of};
use crate::logic::{Functor, TermRef, Token, Var};
use crate::problem::format::Format;
use crate::problem::goals;
use crate::problem::listing::Statement;
use crate::problem::vocabulary::{Declaration, NEGATIVE, POSITIVE, TERM_RULE};
use crate::syntax::{Diagnostic, misspelled};

/// Greek and Cyrillic letters, each above the Latin one that it passes for.
const LOOKALIKES: [&str; 2] = [
    "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧαικνορυχАВЕКМНОРСТХУЅІЈаеорсухкѕіј",
    "ABEZHIKMNOPTYXaikvopuxABEKMHOPCTXYSIJaeopcyxksij",
];

/// A predicate that nothing uses, and whose name and arguments are nearly those of a declaration.
pub fn misspelled_declarations(checker: &Checker<'_>) -> Vec<Diagnostic> {
    if checker.format != Format::Native {
        return Vec::new();
    }
    let bodies = checker
        .listing
        .statements()
        .filter_map(Statement::body)
        .chain(checker.body_goals().map(|(goal, _)| goal));
    let mut used: FxHashSet<_> = bodies
        .flat_map(goals::calls)
        .map(|call| call.predicate)
        .collect();
    used.extend(checker.background_predicates());
    used.extend(
        Declaration::all().flat_map(|declaration| [declaration.plain(), declaration.prefixed()]),
    );
    let targets = checker.targets();
    let unused = checker
        .listing
        .predicates()
        .filter(|functor| !used.contains(functor));
    let findings = unused.filter_map(|functor| {
        let clause = checker.listing.clauses(functor).next()?;
        let meant = meant_by(functor, clause.head(), &targets)
            .filter(|_| latin_spelling(functor.name.as_str()).is_none())?;
        let message =
            format!("{functor} is no declaration and nothing calls it, so it has no effect");
        let help = format!("did you mean {}? {}", meant.plain(), meant.usage());
        let clauses = checker.listing.clauses(functor);
        let renamed = clauses.filter(|_| functor.arity == meant.arity);
        let fix = renamed.flat_map(|it| it.place().renaming(functor.name.as_str(), meant.name));
        Some(
            Diagnostic::warning("misspelled_declaration", message)
                .at(clause.place())
                .with_help(help)
                .with_fix(fix.collect()),
        )
    });
    findings.collect()
}

fn meant_by(
    functor: Functor,
    head: TermRef<'_>,
    targets: &FxHashSet<Functor>,
) -> Option<Declaration> {
    let name = match functor.name.as_str() {
        "pos" | "positive" | "example" => POSITIVE.name,
        "neg" | "negative" => NEGATIVE.name,
        name => name,
    };
    let is_target = |goal: &TermRef<'_>| goal.functor().is_some_and(|it| targets.contains(&it));
    // Many a short name is near `ex` or `term` by chance, so there the arguments must agree too.
    let fits = |declaration: Declaration| match declaration {
        POSITIVE | NEGATIVE => head
            .arguments()
            .take(1)
            .any(|example| goals_of(example).iter().any(is_target)),
        TERM_RULE => head
            .arguments()
            .skip(1)
            .any(|it| matches!(it.root(), Token::NIL | Token::CONS)),
        _ => true,
    };
    let fitting = Declaration::all().filter(|&it| fits(it));
    let nearest_arity_first = fitting.sorted_by_key(|it| it.arity.abs_diff(functor.arity));
    misspelled(name, nearest_arity_first, |it| it.name)
}

pub fn lookalike_letters(checker: &Checker<'_>) -> Vec<Diagnostic> {
    if checker
        .problem
        .sources
        .iter()
        .all(|source| source.text.is_ascii())
    {
        return Vec::new();
    }
    let suspects = checker
        .listing
        .statements()
        .filter(|it| !it.place_of(it.term()).text().is_ascii());
    let names = suspects.flat_map(|statement| {
        mixed_names(statement)
            .into_iter()
            .map(move |found| (statement, found))
    });
    let finding = |(statement, (index, name, latin)): (&Statement, (usize, String, String))| {
        let letter = name.chars().find(|&letter| script(letter).is_some())?;
        let script = script(letter)?;
        let code = u32::from(letter);
        let message = format!(
            "the `{letter}` in `{name:.80}` is a {script} letter (U+{code:04X}), \
             which makes it another name"
        );
        let help = if latin == name {
            "retype it in Latin letters".into()
        } else {
            format!("retype it as `{latin:.80}`")
        };
        let place = statement.place_of(TermRef::first_of(&statement.term().tokens()[index..]));
        Some(
            Diagnostic::warning("lookalike_letter", message)
                .at(place)
                .with_help(help)
                .with_fix(statement.place_of(statement.term()).renaming(&name, &latin)),
        )
    };
    names.filter_map(finding).take(MAX_FINDINGS).collect()
}

/// Each suspect name of a clause, with the index of its first token and its Latin spelling.
fn mixed_names(statement: &Statement) -> Vec<(usize, String, String)> {
    let tokens = statement.term().tokens();
    let names = statement.names();
    let variables: FxHashSet<_> = statement
        .term()
        .variables()
        .map(|var| names.get(var))
        .collect();
    // A variable that is all look-alikes, such as a Cyrillic Х, is suspect where its Latin form is
    // in the same clause.
    let shadowed = |var: Var| {
        Some(latinised(&names.get(var)))
            .filter(|it| *it != names.get(var) && variables.contains(it.as_str()))
    };
    let suspects = tokens
        .iter()
        .enumerate()
        .unique_by(|&(_, token)| token)
        .filter_map(|(index, token)| {
            let name = token
                .as_var()
                .map(|var| names.get(var))
                .or(token.as_functor().map(|it| it.name.as_str().into()))?;
            let latin = latin_spelling(&name).or_else(|| shadowed(token.as_var()?))?;
            Some((index, name.into_owned(), latin))
        });
    suspects.collect()
}

/// The name in Latin letters, if one of its words is mostly Latin and partly Greek or Cyrillic.
pub fn latin_spelling(name: &str) -> Option<String> {
    let is_mixed = |word: &str| {
        let foreign = word
            .chars()
            .filter(|&letter| script(letter).is_some())
            .count();
        let latin = word.chars().filter(char::is_ascii_alphabetic).count();
        foreign > 0 && latin > 0 && (latin >= foreign || latinised(word).is_ascii())
    };
    name.split(|c: char| !c.is_alphanumeric())
        .any(is_mixed)
        .then(|| latinised(name))
}

fn latinised(name: &str) -> String {
    let [foreign, latin] = LOOKALIKES;
    let to_latin = |letter| {
        foreign
            .chars()
            .zip(latin.chars())
            .find(|&(it, _)| it == letter)
            .map_or(letter, |(_, it)| it)
    };
    name.chars().map(to_latin).collect()
}

fn script(letter: char) -> Option<&'static str> {
    match letter {
        '\u{370}'..='\u{3ff}' => Some("Greek"),
        '\u{400}'..='\u{52f}' => Some("Cyrillic"),
        _ => None,
    }
}
