//! A background that does not fit the examples: it is missing, it answers them itself, or it has
//! never heard of their objects.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Checker, MAX_FINDINGS};
use crate::logic::{Functor, Symbol, TermRef, Token};
use crate::problem::foreign::popper;
use crate::problem::format::Format;
use crate::problem::listing::Statement;
use crate::problem::vocabulary::{BACKGROUND, LIMITS, NEGATIVE, POSITIVE, SETTING};
use crate::problem::{ExampleId, goals};
use crate::prolog::{Answer, Interrupt, ProofLimits, Prover};
use crate::syntax::{Diagnostic, Edit, has_other_letter, mistyped};

/// So many examples are put to the background alone, each with so many inferences.
const EXAMPLES_TRIED: usize = 50;
const MAX_INFERENCES: u64 = 10_000;
/// The most objects that one finding names.
const MOST_NAMED: usize = 8;

/// A Popper problem without its `bk.pl`.
pub fn missing_file(checker: &Checker<'_>) -> Option<Diagnostic> {
    let problem = checker.problem;
    let mut called = problem.literals.iter().filter_map(|it| it.predicate());
    let is_missing = checker.format == Format::Popper
        && !problem.sources.iter().any(|it| popper::is_background(it))
        && !called.clone().any(|it| checker.listing.defines(it))
        && called.any(|it| !problem.background.defines(it) && !checker.targets().contains(&it));
    let (_, origin) = checker.body_goals().next().filter(|_| is_missing)?;
    let message = "there is no bk.pl beside this file, so nothing defines the body predicates";
    let warning = Diagnostic::warning("missing_background", message).at(origin.place());
    Some(warning.with_help("put the background in bk.pl, or name its file on the command line"))
}

/// The targets whose examples hold with no theory at all.
pub fn answered_targets(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let problem = checker.problem;
    let interrupt = Interrupt::default();
    let limits = ProofLimits {
        fuel: 1,
        inferences: MAX_INFERENCES,
    };
    let mut prover = Prover::new(&problem.background, limits, &interrupt);
    let targets = checker.targets();
    let defined = checker
        .listing
        .predicates()
        .filter(|it| targets.contains(it));
    let finding = |target: Functor| {
        let clause = checker.listing.clauses(target).next()?;
        let examples = ExampleId::all(problem);
        let example = examples
            .filter(|it| it.of(problem).goal.as_ref().functor() == Some(target))
            .take(EXAMPLES_TRIED)
            .find(|it| prover.prove(&[], &it.of(problem).template) == Ok(Answer::Yes))?;
        let message = format!(
            "the target {target} is defined in the background too, which answers {:.200} \
             with no theory at all",
            example.text(problem)
        );
        let warning = Diagnostic::warning("target_in_background", message).at(clause.place());
        let routes = checker.listing.clauses(BACKGROUND.plain());
        let mut routes = routes.filter(|it| it.head().tokens().get(1) == Some(&target.token()));
        let route = routes.next().filter(|_| checker.format == Format::Native);
        Some(
            match route.and_then(|it| Edit::rewriting(&it.place(), "")) {
                Some(removal) => warning
                    .with_help(
                        "remove its `prolog_predicate`, unless the theory is to add to these \
                     clauses",
                    )
                    .with_fix(vec![removal]),
                None => {
                    warning.with_help("rename these clauses, unless the theory is to add to them")
                }
            },
        )
    };
    defined.filter_map(finding).collect()
}

/// The objects of examples that no other clause mentions, where that leaves no way to learn of them.
pub fn unknown_objects(checker: &Checker<'_>) -> Vec<Diagnostic> {
    let problem = checker.problem;
    let goals = ExampleId::all(problem).map(|it| (it, it.of(problem).goal.as_ref()));
    // The parts of a structure speak for themselves.
    let has_structure = |goal: TermRef<'_>| goal.tokens().len() > 1 + goal.root().arity();
    let Some(lookup) = lookup(checker).filter(|_| !goals.clone().any(|(_, it)| has_structure(it)))
    else {
        return Vec::new();
    };
    let is_object =
        |it: Token| it.as_var().is_none() && (lookup == Lookup::FactsAlone || !it.is_number());
    let origins = checker.origins(POSITIVE).chain(checker.origins(NEGATIVE));
    let objects = goals.zip(origins).flat_map(|((example, goal), origin)| {
        // A clause can say of any object that it is in two places of its head.
        let is_single = move |term| goal.arguments().filter(|&it| it == term).count() == 1;
        let atoms = goal.arguments().enumerate();
        let atoms = atoms.filter(move |&(_, term)| is_single(term));
        atoms.filter_map(move |(position, term)| {
            Some(Object {
                name: Some(term.root()).filter(|&it| is_object(it))?,
                term,
                column: (goal.root(), position),
                example,
                origin,
            })
        })
    });
    let objects = objects.collect_vec();
    let mut unknown: FxHashSet<Token> = objects.iter().map(|it| it.name).collect();
    for name in mentioned(checker) {
        if unknown.remove(&name) && unknown.is_empty() {
            return Vec::new();
        }
    }
    // A column that is unknown throughout holds classes, unless all of them are.
    let (strange, known): (Vec<_>, Vec<_>) =
        objects.iter().partition(|it| unknown.contains(&it.name));
    let known_columns: FxHashSet<_> = known.iter().map(|it| it.column).collect();
    let strange = strange
        .into_iter()
        .filter(|it| known_columns.is_empty() || known_columns.contains(&it.column));
    // An object of which nothing holds is a usual negative example. But if they all are numbered,
    // as `train5` is, they were meant to have facts.
    let is_numbered = |it: &&Object<'_>| {
        let name = it.name.as_atom();
        name.is_some_and(|it| it.as_str().ends_with(|c: char| c.is_ascii_digit()))
    };
    let strange_negatives = strange
        .clone()
        .filter(is_numbered)
        .map(|it| it.example)
        .filter(|it| !it.is_positive());
    let are_all_negatives = strange_negatives.dedup().count() == problem.negatives.len().max(2);
    let names = mentioned(checker)
        .filter_map(Token::as_atom)
        .unique()
        .collect_vec();
    let mut findings = Vec::new();
    let mut others = Vec::new();
    for object in strange.unique_by(|it| it.name).take(MAX_FINDINGS) {
        let is_suspect = object.example.is_positive() || are_all_negatives;
        let near = object.name.as_atom().and_then(|name| {
            let near = *mistyped(name.as_str(), &names, |it| it.as_str())?;
            (is_suspect || !has_other_letter(name.as_str(), near.as_str())).then_some(near)
        });
        match near {
            Some(near) => findings.push(object.near(near)),
            None => others.extend(is_suspect.then_some(object)),
        }
    }
    findings.extend(others.first().map(|first| {
        let names = others
            .iter()
            .take(MOST_NAMED)
            .map(|it| it.term.root().text());
        let more = match others.len().saturating_sub(MOST_NAMED) {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        first
            .warning(format!("{}{more}", names.format(", ")))
            .with_help("no clause can tell such an object from any other; add the facts about it")
    }));
    findings
}

/// A constant that is an argument of an example.
struct Object<'a> {
    name: Token,
    term: TermRef<'a>,
    /// The example's predicate, and which argument it is.
    column: (Token, usize),
    example: ExampleId,
    origin: &'a Statement,
}

impl Object<'_> {
    fn warning(&self, names: String) -> Diagnostic {
        let message = format!("the background never mentions {names:.400}");
        Diagnostic::warning("unknown_object", message).at(self.origin.place_like(self.term))
    }

    fn near(&self, near: Symbol) -> Diagnostic {
        let [old, new] = [self.name, Token::atom(near)].map(Token::text);
        let fix = self.origin.place_like(self.term).renaming(&old, &new);
        let help = format!("did you mean `{new}`?");
        self.warning(old).with_help(help).with_fix(fix)
    }
}

/// Every token outside the examples and the settings.
fn mentioned<'a>(checker: &Checker<'a>) -> impl Iterator<Item = Token> + use<'a> {
    let listing = checker.listing;
    let passed_over = [POSITIVE, NEGATIVE, SETTING].into_iter().chain(LIMITS);
    let passed_over = passed_over.map(|it| it.functor(listing)).collect_vec();
    let others = listing
        .predicates()
        .filter(move |it| !passed_over.contains(it));
    let clauses = others.flat_map(|it| listing.clauses(it));
    clauses.flat_map(|it| it.term().tokens()).copied()
}

/// How the literals come to know of an object.
#[derive(Clone, Copy, PartialEq)]
enum Lookup {
    FactsAlone,
    /// They can say something of any number.
    FactsAndArithmetic,
}

/// `None` if the literals can say something of any atom, as by negating or by reading its letters.
fn lookup(checker: &Checker<'_>) -> Option<Lookup> {
    let roots = checker
        .body_goals()
        .flat_map(|(goal, _)| goals::calls(goal));
    let reached = goals::reached(checker.listing, roots.map(|call| call.predicate));
    let targets = checker.targets();
    let (own, others): (Vec<Functor>, Vec<_>) = reached
        .into_iter()
        .filter(|it| !targets.contains(it))
        .partition(|&it| checker.listing.defines(it));
    let is_harmless = |it: &Functor| {
        let name = it.name.as_str();
        matches!(
            name,
            "," | ";" | "is" | "<" | ">" | "=<" | ">=" | "member" | "dif" | "\\=" | "\\=="
        )
    };
    let clauses = own.iter().flat_map(|&it| checker.listing.clauses(it));
    let mut facts = clauses.filter(|it| it.body().is_none()).peekable();
    let is_by_facts = facts.peek().is_some() && facts.all(|it| it.term().is_ground());
    let is_control = |it: &Functor| matches!(it.name.as_str(), "," | ";");
    (is_by_facts && others.iter().all(is_harmless)).then(|| match others.iter().all(is_control) {
        true => Lookup::FactsAlone,
        false => Lookup::FactsAndArithmetic,
    })
}
