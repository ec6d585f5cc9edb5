//! Every clause of a search, kept once and packed, so that theories share their unchanged clauses.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use parking_lot::RwLock;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::{Clause, Interner, TermRef, Token, TypedClause, Var};

/// A clause in a [`ClauseStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClauseId(u32);

/// Equal clauses get the same id. The screen reads the store while the search adds to it.
#[derive(Default)]
pub struct ClauseStore(RwLock<Packed>);

/// Identifies a clause up to the order and the types of its refinable variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseKey {
    /// Equal for variants.
    pub clause: u32,
    /// How many refinable variables it has.
    pub refinable: u32,
}

/// The literals and the refinable variables are kept apart, since many clauses have the same of
/// either. A token is stored as its code, most often in one byte.
#[derive(Default)]
struct Packed {
    clauses: Vec<Parts>,
    ids: HashTable<ClauseId>,
    literals: Interner<u8>,
    refinable: Interner<u8>,
    /// How many variables each run of `refinable` lists.
    refinable_counts: Vec<u32>,
    alphabet: Alphabet,
}

/// The numbers of a clause's two runs of tokens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parts {
    literals: u32,
    refinable: u32,
}

/// Gives tokens small numbers, their codes. A code is even for a variable, and odd for anything
/// else.
#[derive(Default)]
struct Alphabet {
    constants: Vec<Token>,
    codes: FxHashMap<Token, u32>,
}

impl ClauseStore {
    pub fn intern(&self, clause: &TypedClause) -> ClauseId {
        self.0
            .write()
            .intern(clause.clause.tokens(), &clause.refinable)
    }

    /// The id of `clause` with no refinable variables, under which variants are equal whatever
    /// their types.
    pub fn intern_untyped(&self, clause: &Clause) -> ClauseId {
        self.0.write().intern(clause.tokens(), &[])
    }

    pub fn get(&self, id: ClauseId) -> TypedClause {
        let packed = self.0.read();
        let refinable = packed.refinable.run(packed.parts(id).refinable);
        TypedClause {
            clause: packed.clause(id),
            refinable: packed.alphabet.decode_all(refinable),
        }
    }

    pub fn clause(&self, id: ClauseId) -> Clause {
        self.0.read().clause(id)
    }

    /// Fills `prefix` with the clause's head as far as its first variable.
    pub fn read_head_prefix(&self, id: ClauseId, prefix: &mut Vec<Token>) {
        let packed = self.0.read();
        prefix.clear();
        let mut missing = 1;
        for token in packed
            .alphabet
            .decode(packed.literals.run(packed.parts(id).literals))
        {
            prefix.push(token);
            missing = missing + token.arity() - 1;
            if missing == 0 || token.as_var().is_some() {
                break;
            }
        }
    }

    /// The key of each clause of `theory`.
    pub fn keys(&self, theory: &[ClauseId]) -> impl Iterator<Item = ClauseKey> {
        let packed = self.0.read();
        theory.iter().map(move |&id| {
            let Parts {
                literals,
                refinable,
            } = packed.parts(id);
            ClauseKey {
                clause: literals,
                refinable: packed.refinable_counts[refinable as usize],
            }
        })
    }
}

impl Packed {
    fn intern(&mut self, literals: &[Token], refinable: &[Token]) -> ClauseId {
        let Self {
            clauses,
            ids,
            alphabet,
            ..
        } = self;
        let parts = Parts {
            literals: self
                .literals
                .intern(|bytes| alphabet.encode(literals, bytes)),
            refinable: self
                .refinable
                .intern(|bytes| alphabet.encode(refinable, bytes)),
        };
        if parts.refinable as usize == self.refinable_counts.len() {
            self.refinable_counts
                .push(TermRef::sequence(refinable).count() as u32);
        }
        let hash = FxBuildHasher.hash_one(parts);
        if let Some(&id) = ids.find(hash, |id| clauses[id.0 as usize] == parts) {
            return id;
        }
        let id = ClauseId(clauses.len() as u32);
        clauses.push(parts);
        ids.insert_unique(hash, id, |id| {
            FxBuildHasher.hash_one(clauses[id.0 as usize])
        });
        id
    }

    fn parts(&self, id: ClauseId) -> Parts {
        self.clauses[id.0 as usize]
    }

    fn clause(&self, id: ClauseId) -> Clause {
        Clause::from_tokens(
            self.alphabet
                .decode_all(self.literals.run(self.parts(id).literals)),
        )
    }
}

impl Alphabet {
    #[inline]
    fn code(&mut self, token: Token) -> u32 {
        let known = token
            .as_var()
            .map(|var| 2 * var.0)
            .or_else(|| self.codes.get(&token).copied());
        known.unwrap_or_else(|| self.add(token))
    }

    #[cold]
    fn add(&mut self, constant: Token) -> u32 {
        self.constants.push(constant);
        let code = 2 * self.constants.len() as u32 - 1;
        self.codes.insert(constant, code);
        code
    }

    #[inline]
    fn encode(&mut self, tokens: &[Token], bytes: &mut Vec<u8>) {
        for &token in tokens {
            push_number(bytes, self.code(token));
        }
    }

    fn decode(&self, run: &[u8]) -> impl Iterator<Item = Token> {
        let mut bytes = run.iter();
        std::iter::from_fn(move || take_number(&mut bytes)).map(|code| match code % 2 {
            0 => Token::var(Var(code / 2)),
            _ => self.constants[code as usize / 2],
        })
    }

    fn decode_all(&self, run: &[u8]) -> Box<[Token]> {
        let mut tokens = Vec::with_capacity(run.len());
        tokens.extend(self.decode(run));
        tokens.into()
    }
}

/// Seven bits to a byte, lowest first. The high bit says that more follow.
#[inline]
fn push_number(bytes: &mut Vec<u8>, mut number: u32) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// The inverse of [`push_number`].
#[inline]
fn take_number(bytes: &mut std::slice::Iter<'_, u8>) -> Option<u32> {
    let mut number = 0;
    let mut shift = 0;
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
