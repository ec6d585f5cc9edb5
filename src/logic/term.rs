//! Terms as runs of tokens in prefix order.

use std::iter;

use super::symbol::Symbol;
use super::token::{Functor, Token, Var};

/// An owned term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term(Box<[Token]>);

/// A borrowed term, or a subterm of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermRef<'a>(&'a [Token]);

impl Term {
    /// The term `name(arguments…)`.
    pub(crate) fn compound<'a>(
        name: Symbol,
        arguments: impl IntoIterator<Item = TermRef<'a>>,
    ) -> Self {
        let mut tokens = vec![Token::NIL];
        let mut arity = 0;
        for argument in arguments {
            tokens.extend(argument.tokens());
            arity += 1;
        }
        tokens[0] = Functor::new(name, arity).token();
        Self(tokens.into())
    }

    /// `root` over distinct variables, numbered from `first`.
    pub(crate) fn most_general(root: Token, first: u32) -> Self {
        let arguments = (first..).map(Var).map(Token::var).take(root.arity());
        iter::once(root).chain(arguments).collect()
    }

    pub(crate) fn list<'a>(items: impl IntoIterator<Item = TermRef<'a>>) -> Self {
        let mut tokens = Vec::with_capacity(32);
        for item in items {
            tokens.push(Token::CONS);
            tokens.extend(item.tokens());
        }
        tokens.push(Token::NIL);
        Self(tokens.into())
    }

    /// Borrows it.
    #[inline]
    pub fn as_ref(&self) -> TermRef<'_> {
        TermRef(&self.0)
    }
}

impl From<Token> for Term {
    fn from(token: Token) -> Self {
        Self::from_iter([token])
    }
}

impl FromIterator<Token> for Term {
    fn from_iter<I: IntoIterator<Item = Token>>(tokens: I) -> Self {
        let term = Self(tokens.into_iter().collect());
        debug_assert_eq!(TermRef::first_of(&term.0), term.as_ref());
        term
    }
}

impl<'a> TermRef<'a> {
    /// The term that `tokens` starts with.
    #[inline]
    pub(crate) fn first_of(tokens: &'a [Token]) -> Self {
        let mut length = 0;
        let mut missing = 1;
        while missing > 0 {
            missing = missing + tokens[length].arity() - 1;
            length += 1;
        }
        Self(&tokens[..length])
    }

    /// The terms that stand one after another in `tokens`.
    pub(crate) fn sequence(mut tokens: &'a [Token]) -> impl Iterator<Item = Self> + Clone {
        iter::from_fn(move || {
            let term = (!tokens.is_empty()).then(|| Self::first_of(tokens))?;
            tokens = &tokens[term.0.len()..];
            Some(term)
        })
    }

    #[inline]
    pub(crate) fn tokens(self) -> &'a [Token] {
        self.0
    }

    /// The first token: the functor of a compound term, or else the whole term.
    #[inline]
    pub(crate) fn root(self) -> Token {
        self.0[0]
    }

    /// `None` for a variable, a number or a string.
    #[inline]
    pub(crate) fn functor(self) -> Option<Functor> {
        self.root().as_functor()
    }

    /// An owned copy.
    pub fn to_term(self) -> Term {
        Term(self.0.into())
    }

    /// None, unless it is a compound term.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let mut rest = &self.0[1..];
        (0..self.root().arity()).rev().map(move |remaining| {
            // The last argument needs no scan, which keeps a walk down a list linear.
            let argument = if remaining == 0 {
                Self(rest)
            } else {
                Self::first_of(rest)
            };
            rest = &rest[argument.0.len()..];
            argument
        })
    }

    /// The two arguments, if this term has the binary `functor`.
    pub(crate) fn split(self, functor: Functor) -> Option<(Self, Self)> {
        let mut arguments = (self.functor()? == functor).then(|| self.arguments())?;
        arguments.next().zip(arguments.next())
    }

    /// The variable of a `Variable:Type` term.
    pub(crate) fn typed_variable(self) -> Option<Var> {
        self.split(Functor::COLON)?.0.root().as_var()
    }

    /// The left operands of a right-nested chain of `functor`, and the term that ends the chain.
    pub(crate) fn unchain(mut self, functor: Functor) -> (Vec<Self>, Self) {
        let mut links = Vec::new();
        while let Some((link, rest)) = self.split(functor) {
            links.push(link);
            self = rest;
        }
        (links, self)
    }

    /// The operands of `functor`, however it is nested: the goals of a conjunction, say.
    pub(crate) fn operands(self, functor: Functor) -> Vec<Self> {
        let mut operands = Vec::new();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.split(functor) {
                Some((left, right)) => pending.extend([right, left]),
                None => operands.push(term),
            }
        }
        operands
    }

    /// The items, if this is a proper list.
    pub(crate) fn items(self) -> Option<Vec<Self>> {
        let (items, tail) = self.unchain(Functor::CONS);
        (tail.root() == Token::NIL).then_some(items)
    }

    /// Every occurrence of a variable, left to right.
    pub(crate) fn variables(self) -> impl Iterator<Item = Var> + 'a {
        self.0.iter().filter_map(|token| token.as_var())
    }

    /// The variable that comes after all of its own.
    pub(crate) fn next_variable(self) -> Var {
        Var(self.variables().max().map_or(0, |last| last.0 + 1))
    }

    /// Whether it has no variable.
    pub(crate) fn is_ground(self) -> bool {
        self.variables().next().is_none()
    }

    /// The variant whose variables are numbered from 0 in order of appearance.
    pub(crate) fn renumbered(self) -> Term {
        let mut renumbering = Renumbering::default();
        self.0.iter().map(|&it| renumbering.apply(it)).collect()
    }

    /// Applies a substitution: each variable that has a value is replaced by it.
    pub(crate) fn substitute<'v>(self, value_of: impl Fn(Var) -> Option<TermRef<'v>>) -> Term {
        let mut tokens = Vec::with_capacity(self.0.len());
        for &token in self.0 {
            match token.as_var().and_then(&value_of) {
                Some(value) => tokens.extend(value.0),
                None => tokens.push(token),
            }
        }
        Term(tokens.into())
    }

    /// Where `part`, a subterm borrowed from this term, starts among its tokens.
    pub(crate) fn offset_of(self, part: TermRef<'_>) -> usize {
        (part.0.as_ptr().addr() - self.0.as_ptr().addr()) / size_of::<Token>()
    }
}

/// Renumbers variables from 0 in order of appearance, which makes variants equal.
#[derive(Default)]
pub struct Renumbering {
    new_numbers: Vec<Option<Var>>,
    count: u32,
}

impl Renumbering {
    pub fn apply(&mut self, token: Token) -> Token {
        let Some(old) = token.as_var() else {
            return token;
        };
        if self.new_numbers.len() <= old.index() {
            self.new_numbers.resize(old.index() + 1, None);
        }
        Token::var(*self.new_numbers[old.index()].get_or_insert_with(|| {
            self.count += 1;
            Var(self.count - 1)
        }))
    }
}
