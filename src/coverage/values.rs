//! Ground terms, interned, so that a tuple is a run of small numbers.

use crate::logic::{Interner, Term, TermRef, Token, Var};

/// A ground term, by its number in [`Values`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

impl Value {
    /// A value that can't be told, or is not ground. In a join it matches any other.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// In a call, a place that is left unbound.
    pub const FREE: Self = Self(u32::MAX - 1);
}

/// Each ground term that a table has met.
#[derive(Default)]
pub struct Values(Interner<Token>);

impl Values {
    pub fn intern(&mut self, term: TermRef<'_>) -> Value {
        Value(self.0.intern(|tokens| tokens.extend(term.tokens())))
    }

    /// Panics on [`Value::UNKNOWN`] and [`Value::FREE`], which stand for no term.
    pub fn term(&self, value: Value) -> TermRef<'_> {
        TermRef::first_of(self.0.run(value.0))
    }

    /// `term` with each variable that has a value replaced by it.
    pub fn instance(&self, term: TermRef<'_>, value_of: impl Fn(Var) -> Option<Value>) -> Term {
        term.substitute(|var| value_of(var).map(|value| self.term(value)))
    }

    pub fn token_count(&self) -> usize {
        self.0.item_count()
    }

    /// Roughly the memory that the terms take.
    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }
}
