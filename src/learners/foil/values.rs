//! Ground terms, kept once, so that a tuple is a run of small numbers.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::logic::{TermRef, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

#[derive(Default)]
pub struct Values {
    tokens: Vec<Token>,
    ends: Vec<usize>,
    known: HashTable<Value>,
}

impl Values {
    pub fn intern(&mut self, term: TermRef<'_>) -> Value {
        let Self { tokens, ends, known } = self;
        let hash = FxBuildHasher.hash_one(term.tokens());
        if let Some(&value) = known.find(hash, |&value| run(tokens, ends, value) == term.tokens()) {
            return value;
        }
        let value = Value(ends.len() as u32);
        tokens.extend(term.tokens());
        ends.push(tokens.len());
        known.insert_unique(hash, value, |&value| FxBuildHasher.hash_one(run(tokens, ends, value)));
        value
    }

    pub fn term(&self, value: Value) -> TermRef<'_> {
        TermRef::first_of(run(&self.tokens, &self.ends, value))
    }

    /// The tokens of all the terms together.
    pub fn size(&self) -> usize {
        self.tokens.len()
    }
}

fn run<'a>(tokens: &'a [Token], ends: &[usize], Value(index): Value) -> &'a [Token] {
    let start = index.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &tokens[start..ends[index as usize]]
}
