//! Clauses, with and without the types of their refinable variables.

use itertools::Itertools;

use super::term::{Renumbering, TermRef};
use super::token::{Functor, Token};

/// A head and a body. Variables are numbered in order of appearance, so variants are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    /// The literals one after another, the head first.
    tokens: Box<[Token]>,
}

impl Clause {
    /// Its variables are numbered afresh.
    pub fn new<'a>(head: TermRef<'a>, body: impl IntoIterator<Item = TermRef<'a>>) -> Self {
        let mut renumbering = Renumbering::default();
        let tokens = [head].into_iter().chain(body).flat_map(TermRef::tokens);
        Self::from_tokens(tokens.map(|&token| renumbering.apply(token)).collect())
    }

    /// `tokens` holds the head and the body literals, with variables already numbered in order.
    pub(crate) fn from_tokens(tokens: Box<[Token]>) -> Self {
        Self { tokens }
    }

    /// Reads `Head :- Body`, or a fact.
    pub(crate) fn from_term(term: TermRef<'_>) -> Self {
        match term.split(Functor::RULE) {
            Some((head, body)) => Self::new(head, body.operands(Functor::COMMA)),
            None => Self::new(term, []),
        }
    }

    pub(crate) fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The literal before `:-`.
    pub fn head(&self) -> TermRef<'_> {
        TermRef::first_of(&self.tokens)
    }

    /// The literals after `:-`, in order.
    pub fn body(&self) -> impl Iterator<Item = TermRef<'_>> + Clone {
        self.literals().skip(1)
    }

    /// The head, then the body.
    pub fn literals(&self) -> impl Iterator<Item = TermRef<'_>> + Clone {
        TermRef::sequence(&self.tokens)
    }

    /// How many different variables it has.
    pub fn variable_count(&self) -> usize {
        let last = self.tokens.iter().filter_map(|token| token.as_var()).max();
        last.map_or(0, |var| var.index() + 1)
    }

    /// The positions of the first two identical literals, the head being 0.
    pub(crate) fn repeated_literals(&self) -> Option<(usize, usize)> {
        let literals = self.literals().collect_vec();
        (1..literals.len()).find_map(|later| {
            let earlier = literals[..later]
                .iter()
                .position(|&literal| literal == literals[later])?;
            Some((earlier, later))
        })
    }
}

/// A clause with the variables that a step may still refine, in the order that steps take them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypedClause {
    pub(crate) clause: Clause,
    /// `Variable:Type` terms one after another. Their variables continue the clause's numbering.
    pub(crate) refinable: Box<[Token]>,
}

impl TypedClause {
    /// `literals` starts with the head, and `refinable` holds `Variable:Type` terms.
    pub(crate) fn new<'a>(
        literals: impl IntoIterator<Item = TermRef<'a>>,
        refinable: impl IntoIterator<Item = TermRef<'a>>,
    ) -> Self {
        let mut renumbering = Renumbering::default();
        let mut renumber = |terms: &mut dyn Iterator<Item = TermRef<'a>>| {
            terms
                .flat_map(TermRef::tokens)
                .map(|&token| renumbering.apply(token))
                .collect()
        };
        Self {
            clause: Clause::from_tokens(renumber(&mut literals.into_iter())),
            refinable: renumber(&mut refinable.into_iter()),
        }
    }

    /// The number of variables, including those that occur only in a type.
    pub(crate) fn variable_count(&self) -> usize {
        let last = self
            .refinable
            .iter()
            .filter_map(|token| token.as_var())
            .max();
        last.map_or(0, |var| var.index() + 1)
            .max(self.clause.variable_count())
    }

    /// The refinable variables, each as `Variable:Type`.
    pub(crate) fn refinable(&self) -> impl Iterator<Item = TermRef<'_>> + Clone {
        TermRef::sequence(&self.refinable)
    }
}
