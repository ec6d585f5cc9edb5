//! Ground terms, interned, so that a tuple is a run of small numbers.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::logic::{Term, TermRef, Token, Var};

/// A ground term, by its number in [`Values`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

impl Value {
    /// A value that can't be told, or is not ground. In a join it matches any other.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// In a call, a place that is left unbound.
    pub const FREE: Self = Self(u32::MAX - 1);
}

/// The terms lie end to end in one vector. Most are a single token, so a set of boxed terms would
/// spend several times their size on each.
#[derive(Default)]
pub struct Values {
    tokens: Vec<Token>,
    /// Where each term ends in `tokens`.
    ends: Vec<usize>,
    known: HashTable<Value>,
}

impl Values {
    pub fn intern(&mut self, term: TermRef<'_>) -> Value {
        let Self {
            tokens,
            ends,
            known,
        } = self;
        let hash = FxBuildHasher.hash_one(term.tokens());
        if let Some(&value) = known.find(hash, |&value| {
            tokens_of(value, tokens, ends) == term.tokens()
        }) {
            return value;
        }
        let value = Value(ends.len() as u32);
        tokens.extend(term.tokens());
        ends.push(tokens.len());
        known.insert_unique(hash, value, |&value| {
            FxBuildHasher.hash_one(tokens_of(value, tokens, ends))
        });
        value
    }

    /// Panics on [`Value::UNKNOWN`] and [`Value::FREE`], which stand for no term.
    pub fn term(&self, value: Value) -> TermRef<'_> {
        TermRef::first_of(tokens_of(value, &self.tokens, &self.ends))
    }

    /// `term` with each variable that has a value replaced by it.
    pub fn instance(&self, term: TermRef<'_>, value_of: impl Fn(Var) -> Option<Value>) -> Term {
        let tokens =
            term.tokens()
                .iter()
                .flat_map(|token| match token.as_var().and_then(&value_of) {
                    Some(value) => self.term(value).tokens(),
                    None => std::slice::from_ref(token),
                });
        tokens.copied().collect()
    }

    pub fn token_count(&self) -> usize {
        self.tokens.len()
    }

    /// Roughly the memory that the terms take, counting a vector's spare capacity.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(self.tokens.as_slice()) + self.ends.len() * size_of::<(usize, Value)>())
    }
}

fn tokens_of<'a>(Value(index): Value, tokens: &'a [Token], ends: &[usize]) -> &'a [Token] {
    let start = index
        .checked_sub(1)
        .map_or(0, |previous| ends[previous as usize]);
    &tokens[start..ends[index as usize]]
}
