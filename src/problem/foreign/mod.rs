//! Problems written for Aleph and Popper. Each is read into a [`Bias`], which is then written as
//! native declarations.

pub mod aleph;
mod bias_file;
mod constants;
pub mod popper;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::declarations;
use super::goals;
use super::listing::{ForeignBias, Listing, Statement};
use super::vocabulary::{
    BACKGROUND, Declaration, HEAD_MODE, LITERAL, NEGATIVE, POSITIVE, SETTING, START_CLAUSE,
};
use super::{Mode, Modes, Placemarker, Role};
use crate::logic::{Functor, Symbol, Term, TermRef, Token, symbol};
use crate::syntax::{Diagnostic, Place};

/// The language bias that the files declare: which clauses a theory may hold.
struct Bias {
    written: ForeignBias,
    /// The modes for heads, with constants in their `#` places.
    heads: Vec<LocatedMode>,
    /// The modes for bodies, with constants in their `#` places.
    bodies: Vec<LocatedMode>,
    /// Keys and values. Where a key is repeated, its first value counts.
    settings: Vec<(&'static str, i64, Place)>,
}

/// A mode, and where it was declared.
#[derive(Clone)]
struct LocatedMode {
    mode: Mode,
    place: Place,
}

impl Bias {
    /// Adds the native declarations to a listing of the background. `examples` holds clauses for
    /// `pos/1` and `neg/1`.
    fn declare(self, examples: &[Statement], origin: &Place, listing: &mut Listing) {
        let targets: FxHashSet<_> = predicates(&self.heads).collect();
        let is_recursive = predicates(&self.bodies).any(|it| targets.contains(&it));
        // A target belongs to the theory alone, unless the background has a part of its definition.
        let modes = self
            .bodies
            .iter()
            .chain(&self.heads)
            .filter_map(|it| Some((it.mode.predicate()?, &it.place)));
        let background = modes
            .filter(|(it, _)| !targets.contains(it) || listing.defines(*it))
            .unique_by(|&(it, _)| it);
        let background = background.collect_vec();

        self.avoid_name_clashes(listing);
        let mut declare = |declaration: Declaration, arguments: &[Term], place: &Place| {
            let fact = Term::compound(
                declaration.functor(listing).name,
                arguments.iter().map(Term::as_ref),
            );
            listing.add(Statement::derived(fact.as_ref(), place.clone()));
        };

        let fuel = is_recursive.then(|| ("max_proof_length", fuel_for(examples), origin.clone()));
        for (key, value, place) in self
            .settings
            .iter()
            .chain(&fuel)
            .unique_by(|(key, ..)| *key)
        {
            declare(SETTING, &[atom(key), Token::integer(*value).into()], place);
        }
        for head in self.heads.iter().unique_by(|it| start_clause(&it.mode)) {
            declare(START_CLAUSE, &[start_clause(&head.mode)], &head.place);
        }
        for body in self
            .bodies
            .iter()
            .unique_by(|it| native_arguments(&it.mode))
        {
            declare(LITERAL, &native_arguments(&body.mode), &body.place);
        }
        for head in &self.heads {
            if !is_recursive && head.mode.has(Role::Input) && head.mode.has(Role::Output) {
                declare(HEAD_MODE, &native_arguments(&head.mode), &head.place);
            }
        }
        for (predicate, place) in background {
            declare(
                BACKGROUND,
                &[Term::most_general(predicate.token(), 0)],
                place,
            );
        }
        let renaming = [("pos", POSITIVE), ("neg", NEGATIVE)]
            .map(|(old, new)| (Functor::named(old, 1), new.functor(listing)));
        examples
            .iter()
            .for_each(|example| listing.add(renamed(example, renaming)));
        listing.foreign = Some(self.written);
    }

    /// Gives a declaration its prefixed name where the user has taken the plain one.
    fn avoid_name_clashes(&self, listing: &mut Listing) {
        let literals: FxHashSet<_> = predicates(&self.bodies).collect();
        for declaration in Declaration::all() {
            if listing.mentions(declaration.plain()) || literals.contains(&declaration.plain()) {
                listing.declare(declaration.prefixed());
            }
        }
    }
}

fn predicates(modes: &[LocatedMode]) -> impl Iterator<Item = Functor> {
    modes.iter().filter_map(|it| it.mode.predicate())
}

fn declared_modes(heads: &[LocatedMode], bodies: &[LocatedMode]) -> Modes {
    let modes = |located: &[LocatedMode]| located.iter().map(|it| it.mode.clone()).collect();
    Modes {
        heads: modes(heads),
        bodies: modes(bodies),
    }
}

/// The argument of `start_clause/1`: `[Head] / [Variable:Type, …]`.
fn start_clause(head: &Mode) -> Term {
    let literals = Term::list([head.literal()]);
    let variables = Term::list(head.placemarkers().iter().map(Placemarker::typed));
    Term::compound(symbol::SLASH, [literals.as_ref(), variables.as_ref()])
}

/// The arguments of `backliteral/3` or `head_mode/3`.
fn native_arguments(mode: &Mode) -> Vec<Term> {
    mode.declaration()
        .as_ref()
        .arguments()
        .map(TermRef::to_term)
        .collect()
}

/// A proof length that is enough to recurse twice through the largest structure or number in an
/// example, or along a chain of facts.
fn fuel_for(examples: &[Statement]) -> i64 {
    const LEAST: i64 = 30;
    const MOST: i64 = 1_000;
    let size = |argument: TermRef<'_>| match argument.root().as_integer() {
        Some(number) => number.saturating_abs(),
        None => argument
            .tokens()
            .iter()
            .filter(|token| token.arity() > 0)
            .count() as i64,
    };
    let arguments = examples
        .iter()
        .flat_map(|example| example.head().arguments())
        .flat_map(TermRef::arguments);
    arguments
        .map(size)
        .max()
        .unwrap_or(0)
        .saturating_add(1)
        .saturating_mul(2)
        .clamp(LEAST, MOST)
}

/// The clause with predicates renamed in its head and its goals, but not inside their arguments.
fn renamed(clause: &Statement, renaming: [(Functor, Functor); 2]) -> Statement {
    let mut tokens = clause.term().tokens().to_vec();
    let called = clause
        .body()
        .into_iter()
        .flat_map(goals::calls)
        .map(|call| call.goal);
    for goal in called.chain([clause.head()]) {
        if let Some((_, new)) = renaming
            .iter()
            .find(|(old, _)| goal.functor() == Some(*old))
        {
            tokens[clause.term().offset_of(goal)] = new.token();
        }
    }
    Statement::Derived {
        term: tokens.into_iter().collect(),
        place: clause.place(),
    }
}

fn atom(name: &str) -> Term {
    Token::atom(Symbol::new(name)).into()
}

fn skipped(what: impl std::fmt::Display, place: Place) -> Diagnostic {
    Diagnostic::warning(
        "skipped",
        format!("{what} has no meaning here, and is skipped"),
    )
    .at(place)
}

fn malformed(usage: &str, place: Place) -> Diagnostic {
    declarations::malformed(place).with_help(format!("it is written `{usage}`"))
}
