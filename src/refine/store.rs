//! Every clause of a search, kept once and packed, so that theories share their unchanged clauses.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use parking_lot::RwLock;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{Clause, Token, TypedClause, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(u32);

/// Equal clauses get the same id. The screen reads the store while the search adds to it.
#[derive(Default)]
pub struct ClauseStore(RwLock<Packed>);

/// A clause is a run of numbers, most of them one byte long: the count of its own tokens, then a
/// code for each token of the clause and of its refinable variables.
#[derive(Default)]
struct Packed {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    ids: HashTable<ClauseId>,
    constants: Vec<Token>,
    codes: FxHashMap<Token, u32>,
}

impl ClauseStore {
    pub fn intern(&self, clause: &TypedClause) -> ClauseId {
        self.0.write().intern(clause.clause.tokens(), &clause.refinable)
    }

    /// The id of `clause` with no refinable variables, under which variants are equal whatever their types.
    pub fn intern_untyped(&self, clause: &Clause) -> ClauseId {
        self.0.write().intern(clause.tokens(), &[])
    }

    pub fn get(&self, id: ClauseId) -> TypedClause {
        let packed = self.0.read();
        let (length, mut tokens) = packed.tokens(id);
        let clause = Clause::from_tokens(tokens.by_ref().take(length).collect());
        TypedClause { clause, refinable: tokens.collect() }
    }

    pub fn clause(&self, id: ClauseId) -> Clause {
        let packed = self.0.read();
        let (length, tokens) = packed.tokens(id);
        Clause::from_tokens(tokens.take(length).collect())
    }
}

impl Packed {
    fn intern(&mut self, clause: &[Token], refinable: &[Token]) -> ClauseId {
        let start = self.bytes.len();
        push_number(&mut self.bytes, clause.len() as u32);
        for &token in clause.iter().chain(refinable) {
            let code = self.code(token);
            push_number(&mut self.bytes, code);
        }
        let Self { bytes, ends, ids, .. } = self;
        let hash = FxBuildHasher.hash_one(&bytes[start..]);
        if let Some(&id) = ids.find(hash, |&id| run(bytes, ends, id) == &bytes[start..]) {
            bytes.truncate(start);
            return id;
        }
        let id = ClauseId(ends.len() as u32);
        ends.push(bytes.len());
        ids.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(run(bytes, ends, id)));
        id
    }

    /// Even for a variable, odd for anything else.
    fn code(&mut self, token: Token) -> u32 {
        match token.as_var() {
            Some(var) => 2 * var.0,
            None => *self.codes.entry(token).or_insert_with(|| {
                self.constants.push(token);
                2 * self.constants.len() as u32 - 1
            }),
        }
    }

    fn tokens(&self, id: ClauseId) -> (usize, impl Iterator<Item = Token>) {
        let mut bytes = run(&self.bytes, &self.ends, id).iter();
        let length = take_number(&mut bytes).unwrap_or_default();
        let decode = |code: u32| match code % 2 {
            0 => Token::var(Var(code / 2)),
            _ => self.constants[code as usize / 2],
        };
        (length as usize, std::iter::from_fn(move || take_number(&mut bytes)).map(decode))
    }
}

fn run<'a>(bytes: &'a [u8], ends: &[usize], ClauseId(index): ClauseId) -> &'a [u8] {
    let start = index.checked_sub(1).map_or(0, |previous| ends[previous as usize]);
    &bytes[start..ends[index as usize]]
}

/// Seven bits to a byte, lowest first. The high bit says that more follow.
fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

fn take_number(bytes: &mut std::slice::Iter<'_, u8>) -> Option<u32> {
    let (mut number, mut shift) = (0, 0);
    loop {
        let byte = *bytes.next()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(number);
        }
        shift += 7;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::{Symbol, Term};

    #[test]
    fn clauses_with_many_symbols_come_back_whole_and_are_kept_once() {
        let store = ClauseStore::default();
        let fact = |size: u32| {
            let arguments = (0..size).flat_map(|n| [Token::var(Var(n)), Token::integer(n.into())]);
            let arguments: Vec<Term> = arguments.map(Term::from).collect();
            let head = Term::compound(Symbol::new("p"), arguments.iter().map(Term::as_ref));
            TypedClause::new([head.as_ref()], arguments.first().map(Term::as_ref))
        };
        let ids = [0, 1, 70, 300].map(|size| (size, store.intern(&fact(size))));
        for (size, id) in ids {
            assert_eq!(store.get(id), fact(size));
            assert_eq!(store.intern(&fact(size)), id);
        }
    }
}
