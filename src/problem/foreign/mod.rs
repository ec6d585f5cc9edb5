//! Other learners' problems. Each is read into a [`Language`], which is then written as native declarations.

pub mod aleph;
mod bias;
mod constants;
mod mode;
pub mod popper;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::mode::{Mode, Role};
use super::goals::{self, most_general};
use super::listing::{Listing, Statement};
use super::vocabulary::{BACKGROUND, Declaration, HEAD_MODE, LITERAL, NEGATIVE, POSITIVE, SETTING, START_CLAUSE};
use crate::logic::{Functor, Symbol, Term, TermRef, Token};
use crate::syntax::{Diagnostic, Place};

/// What another learner's files declare.
#[derive(Default)]
struct Language {
    heads: Vec<Mode>,
    bodies: Vec<Mode>,
    /// The first word on each key wins.
    settings: Vec<(&'static str, i64, Place)>,
}

impl Language {
    /// Adds the native declarations to a listing of the background. `examples` holds clauses for `pos/1` and `neg/1`.
    fn declare(self, examples: &[Statement], origin: &Place, listing: &mut Listing) {
        let targets: FxHashSet<_> = self.heads.iter().filter_map(Mode::predicate).collect();
        let is_recursive = self.bodies.iter().filter_map(Mode::predicate).any(|it| targets.contains(&it));
        // A target belongs to the theory alone, unless the background has a part of its definition.
        let modes = self.bodies.iter().chain(&self.heads).filter_map(|mode| Some((mode.predicate()?, &mode.place)));
        let background = modes.filter(|(it, _)| !targets.contains(it) || listing.defines(*it)).unique_by(|&(it, _)| it);
        let background = background.collect_vec();

        self.make_way(listing);
        let mut declare = |declaration: Declaration, arguments: &[Term], place: &Place| {
            let fact = Term::compound(declaration.functor(listing).name, arguments.iter().map(Term::as_ref));
            listing.add(Statement::derived(fact.as_ref(), place.clone()));
        };

        let fuel = is_recursive.then(|| ("max_proof_length", fuel_for(examples), origin.clone()));
        for (key, value, place) in self.settings.iter().chain(&fuel).unique_by(|(key, ..)| *key) {
            declare(SETTING, &[atom(key), Token::integer(*value).into()], place);
        }
        for (clause, place) in self.heads.iter().map(|it| (it.start_clause(), &it.place)).unique_by(|it| it.0.clone()) {
            declare(START_CLAUSE, &[clause], place);
        }
        for (parts, place) in self.bodies.iter().map(|it| (it.backliteral(), &it.place)).unique_by(|it| it.0.clone()) {
            declare(LITERAL, &parts, place);
        }
        let has = |head: &Mode, role| head.positions(role).next().is_some();
        for head in self.heads.iter().filter(|head| !is_recursive && has(head, Role::Input) && has(head, Role::Output))
        {
            declare(HEAD_MODE, &head.backliteral(), &head.place);
        }
        for (predicate, place) in background {
            declare(BACKGROUND, &[most_general(predicate)], place);
        }
        let renaming =
            [("pos", POSITIVE), ("neg", NEGATIVE)].map(|(old, new)| (Functor::named(old, 1), new.functor(listing)));
        examples.iter().for_each(|example| listing.add(renamed(example, renaming)));
    }

    /// Gives a declaration its prefixed name where the user has taken the plain one.
    fn make_way(&self, listing: &mut Listing) {
        let literals: FxHashSet<_> = self.bodies.iter().filter_map(Mode::predicate).collect();
        for declaration in Declaration::all() {
            if listing.mentions(declaration.plain()) || literals.contains(&declaration.plain()) {
                listing.declare(declaration.prefixed());
            }
        }
    }
}

/// Enough to recurse twice through the largest structure or number in an example, or along a chain of facts.
fn fuel_for(examples: &[Statement]) -> i64 {
    const LEAST: i64 = 30;
    const MOST: i64 = 1_000;
    let size = |argument: TermRef<'_>| match argument.root().as_integer() {
        Some(number) => number.saturating_abs(),
        None => argument.tokens().iter().filter(|token| token.arity() > 0).count() as i64,
    };
    let arguments = examples.iter().flat_map(|example| example.head().arguments()).flat_map(TermRef::arguments);
    arguments.map(size).max().unwrap_or(0).saturating_add(1).saturating_mul(2).clamp(LEAST, MOST)
}

/// The clause with other predicates in its head and its goals. Data keeps its names.
fn renamed(clause: &Statement, renaming: [(Functor, Functor); 2]) -> Statement {
    let mut tokens = clause.term().tokens().to_vec();
    let called = clause.body().into_iter().flat_map(goals::calls).map(|call| call.goal);
    for goal in called.chain([clause.head()]) {
        if let Some((_, new)) = renaming.iter().find(|(old, _)| goal.functor() == Some(*old)) {
            tokens[clause.term().offset_of(goal)] = new.token();
        }
    }
    Statement::Derived { term: tokens.into_iter().collect(), place: clause.place() }
}

fn atom(name: &str) -> Term {
    Token::atom(Symbol::new(name)).into()
}

fn skipped(what: impl std::fmt::Display, place: Place) -> Diagnostic {
    Diagnostic::warning("skipped", format!("{what} has no meaning here, and is skipped")).at(place)
}

fn malformed(usage: &str, place: Place) -> Diagnostic {
    let warning = Diagnostic::warning("malformed_declaration", "this declaration is malformed, and ignored");
    warning.at(place).with_help(format!("it is written `{usage}`"))
}
