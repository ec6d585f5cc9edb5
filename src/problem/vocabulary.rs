//! The predicates by which a native file declares a problem.

use std::fmt::Display;

use itertools::Itertools;

use super::listing::Listing;
use crate::logic::{Functor, Token};

/// A predicate that declares part of a problem.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub name: &'static str,
    pub arity: u16,
    /// Its arguments, as a warning spells them out.
    form: &'static str,
}

pub const POSITIVE: Declaration = Declaration::new("ex", 1, "Goal");
pub const NEGATIVE: Declaration = Declaration::new("nex", 1, "Goal");
pub const START_CLAUSE: Declaration =
    Declaration::new("start_clause", 1, "[Head|Body] / [Variable:Type, ...]");
pub const START_THEORY: Declaration =
    Declaration::new("start_hyp", 1, "[[Head|Body] / [Variable, ...], ...]");
pub const LITERAL: Declaration = Declaration::new(
    "backliteral",
    3,
    "Literal, [Input:Type, ...], [Output:Type, ...]",
);
pub const UNTYPED_LITERAL: Declaration =
    Declaration::new("backliteral", 2, "Literal, [Variable, ...]");
pub const HEAD_MODE: Declaration = Declaration::new(
    "head_mode",
    3,
    "Head, [Input:Type, ...], [Output:Type, ...]",
);
pub const TERM_RULE: Declaration = Declaration::new("term", 3, "Type, Term, [Variable:Type, ...]");
pub const BACKGROUND: Declaration = Declaration::new("prolog_predicate", 1, "Goal");
pub const SETTING: Declaration = Declaration::new("rhoscope", 2, "Key, Value");
pub const LIMITS: [Declaration; 3] = [
    Declaration::new("max_proof_length", 1, "Number"),
    Declaration::new("max_clauses", 1, "Number"),
    Declaration::new("max_clause_length", 1, "Number"),
];

impl Declaration {
    const fn new(name: &'static str, arity: u16, form: &'static str) -> Self {
        Self { name, arity, form }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let language = [
            START_CLAUSE,
            START_THEORY,
            LITERAL,
            UNTYPED_LITERAL,
            HEAD_MODE,
            TERM_RULE,
            BACKGROUND,
        ];
        [POSITIVE, NEGATIVE, SETTING]
            .into_iter()
            .chain(language)
            .chain(LIMITS)
    }

    pub fn plain(self) -> Functor {
        Functor::named(self.name, self.arity)
    }

    /// Its name with `rhoscope_` in front, for a problem whose background uses the plain name.
    /// `prolog_predicate` is never prefixed, since the prover looks it up by name.
    pub fn prefixed(self) -> Functor {
        if self == BACKGROUND {
            self.plain()
        } else {
            Functor::named(&format!("rhoscope_{}", self.name), self.arity)
        }
    }

    /// The predicate that makes this declaration in `listing`.
    pub fn functor(self, listing: &Listing) -> Functor {
        if listing.mentions(self.prefixed()) {
            self.prefixed()
        } else {
            self.plain()
        }
    }

    pub fn usage(self) -> String {
        format!("it is written `{}({})`", self.name, self.form)
    }
}

/// A goal of `predicate` whose arguments are these texts.
pub fn goal_text(predicate: Functor, arguments: impl IntoIterator<Item: Display>) -> String {
    let name = Token::atom(predicate.name).text();
    match predicate.arity {
        0 => name,
        _ => format!("{name}({})", arguments.into_iter().format(",")),
    }
}

/// The declaration that lets every goal of a predicate reach the background.
pub fn route_text(predicate: Functor) -> String {
    let pattern = goal_text(predicate, (0..predicate.arity).map(|_| "_"));
    format!("prolog_predicate({pattern}).")
}
