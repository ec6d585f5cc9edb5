//! Names that may be slips for others. They are too often right to warn of, so they are only tried.

use itertools::Itertools;

use crate::logic::{Functor, FxIndexMap, FxIndexSet, Symbol, Token};
use crate::problem::checks::Checker;
use crate::problem::listing::Statement;
use crate::syntax::{Fix, misspelled, mistyped};

/// Of each kind, so many names are compared with so many others.
const MAX_SUSPECTS: usize = 200;
const MAX_NAMES: usize = 2_000;

/// A name, its near neighbour, and the edits that make it that neighbour.
#[derive(Clone, Debug, PartialEq)]
pub struct Slip {
    pub old: String,
    pub new: String,
    pub fix: Fix,
}

/// `reached` is the predicates that a body may come to call.
pub fn find(checker: &Checker<'_>, reached: &FxIndexSet<Functor>) -> Vec<Slip> {
    let all = [
        types(checker),
        predicates(checker, reached),
        objects(checker, reached),
        head_types(checker),
    ];
    all.into_iter()
        .flatten()
        .filter(|it| !it.fix.is_empty())
        .collect()
}

/// Each type that is near one which occurs no less often.
fn types(checker: &Checker<'_>) -> Vec<Slip> {
    let written = checker.written_types();
    let counts = written.iter().map(|it| it.name).counts();
    let names = written
        .iter()
        .map(|it| it.name)
        .unique()
        .take(MAX_SUSPECTS)
        .collect_vec();
    let slip = |(position, name): (usize, &Symbol)| {
        let others = names.iter().enumerate();
        let others = others.filter(|&(at, it)| (counts[it], position) > (counts[name], at));
        let (_, near) = misspelled(name.as_str(), others, |(_, it)| it.as_str())?;
        let [old, new] = [name, near].map(|it| it.as_str().to_owned());
        let places = written
            .iter()
            .filter(|it| it.name == *name)
            .map(|it| &it.place);
        let fix = places
            .dedup()
            .flat_map(|it| it.renaming(&old, &new))
            .collect();
        Some(Slip { old, new, fix })
    };
    names.iter().enumerate().filter_map(slip).collect()
}

/// A type that only the head has may stand for any of the bodies', however unlike the names are.
fn head_types(checker: &Checker<'_>) -> Vec<Slip> {
    let written = checker.written_types();
    let (of_head, others): (Vec<_>, Vec<_>) =
        written.iter().partition(|it| it.place == written[0].place);
    let others = others.iter().map(|it| it.name).unique().collect_vec();
    let lone = of_head.iter().filter(|it| !others.contains(&it.name));
    let pairs = lone.unique_by(|it| it.name).cartesian_product(&others);
    let slips = pairs.take(MAX_SUSPECTS).map(|(lone, other)| {
        let [old, new] = [lone.name, *other].map(|it| it.as_str().to_owned());
        let fix = lone.place.renaming(&old, &new);
        Slip { old, new, fix }
    });
    slips.collect()
}

/// Each predicate that nothing calls, and that is near one which is called.
fn predicates(checker: &Checker<'_>, reached: &FxIndexSet<Functor>) -> Vec<Slip> {
    let listing = checker.listing;
    let slip = |unused: Functor| {
        let called = reached
            .iter()
            .filter(|it| it.arity == unused.arity)
            .take(MAX_NAMES);
        let near = mistyped(unused.name.as_str(), called, |it| it.name.as_str())?;
        let [old, new] = [unused, *near].map(|it| it.name.as_str().to_owned());
        let heads = listing.clauses(unused).map(Statement::place);
        let fix = heads.filter_map(|it| it.renaming(&old, &new).into_iter().next());
        let fix = fix.collect();
        Some(Slip { old, new, fix })
    };
    let unused = listing.predicates().filter(|it| !reached.contains(it));
    unused.take(MAX_SUSPECTS).filter_map(slip).collect()
}

/// Each atom that occurs once in the background, and is near another of the problem's.
fn objects(checker: &Checker<'_>, reached: &FxIndexSet<Functor>) -> Vec<Slip> {
    let mut occurrences = FxIndexMap::<Symbol, (usize, &Statement)>::default();
    for statement in checker.listing.statements() {
        for name in statement
            .term()
            .tokens()
            .iter()
            .filter_map(|it| it.as_atom())
        {
            occurrences.entry(name).or_insert((0, statement)).0 += 1;
        }
    }
    let is_called = |it: &Statement| it.head().functor().is_some_and(|it| reached.contains(&it));
    let slip = |(&name, &(_, statement)): (&Symbol, &(usize, &Statement))| {
        let others = occurrences.keys().take(MAX_NAMES);
        let near = mistyped(name.as_str(), others, |it| it.as_str())?;
        let [old, new] = [name, *near].map(|it| Token::atom(it).text());
        let fix = statement.place_of(statement.term()).renaming(&old, &new);
        Some(Slip { old, new, fix })
    };
    let single = occurrences
        .iter()
        .filter(|(_, (count, it))| *count == 1 && is_called(it));
    single.take(MAX_SUSPECTS).filter_map(slip).collect()
}
