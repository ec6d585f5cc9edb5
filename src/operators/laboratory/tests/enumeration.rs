//! Every clause of a language up to a bound.

use std::ops::RangeInclusive;

use super::super::Language;
use crate::logic::orderings::{Literal, clause_of};
use crate::logic::{Clause, Functor, TermRef, Token, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extent {
    /// `1..=1` for definite clauses.
    pub heads: RangeInclusive<usize>,
    /// The most literals, the heads included.
    pub literals: usize,
    /// The most symbols: predicates, functions and variables.
    pub size: usize,
}

impl Language {
    /// Each sequence of literals once up to renaming, on demand, smaller ones first.
    pub fn clauses(&self, extent: Extent) -> impl Iterator<Item = Clause> {
        (0..=extent.size).flat_map(move |size| {
            let sequences = Sequences {
                language: self,
                size,
                literals: extent.literals,
                pending: vec![Prefix::default()],
            };
            let heads = extent.heads.clone();
            sequences.flat_map(
                move |Prefix {
                          tokens, literals, ..
                      }| {
                    heads
                        .clone()
                        .take_while(move |&heads| heads <= literals)
                        .map(move |heads| {
                            let atoms = TermRef::sequence(&tokens).enumerate();
                            clause_of(atoms.map(|(index, atom)| Literal {
                                atom,
                                is_head: index < heads,
                            }))
                        })
                },
            )
        })
    }
}

/// The start of a sequence of atoms.
#[derive(Clone, Default)]
struct Prefix {
    tokens: Vec<Token>,
    literals: usize,
    variables: u32,
    /// The arguments that the last atom still lacks.
    missing: usize,
}

impl Prefix {
    fn with(&self, token: Token) -> Self {
        Self {
            tokens: [&self.tokens[..], &[token]].concat(),
            literals: self.literals + usize::from(self.missing == 0),
            variables: self.variables + u32::from(token == Token::var(Var(self.variables))),
            missing: self.missing.saturating_sub(1) + token.arity(),
        }
    }
}

/// The sequences of atoms with exactly `size` symbols.
struct Sequences<'a> {
    language: &'a Language,
    size: usize,
    literals: usize,
    pending: Vec<Prefix>,
}

impl Iterator for Sequences<'_> {
    type Item = Prefix;

    fn next(&mut self) -> Option<Prefix> {
        loop {
            let prefix = self.pending.pop()?;
            let next: Vec<Token> = match prefix.missing {
                0 if prefix.tokens.len() == self.size => return Some(prefix),
                0 if prefix.literals == self.literals => continue,
                0 => self
                    .language
                    .predicates
                    .iter()
                    .copied()
                    .map(Functor::token)
                    .collect(),
                _ => (0..=prefix.variables)
                    .map(Var)
                    .map(Token::var)
                    .chain(self.language.functions.clone())
                    .collect(),
            };
            let longer = next.into_iter().rev().map(|token| prefix.with(token));
            self.pending
                .extend(longer.filter(|longer| longer.tokens.len() + longer.missing <= self.size));
        }
    }
}
