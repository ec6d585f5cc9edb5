//! A clause as signed literals. Several heads are written `h1 ; h2`, and none is written `false`.

use itertools::Itertools;

use crate::logic::{Clause, Functor, Renumbering, TermRef, Token, symbol};

const FALSE: Token = Token::atom(symbol::FALSE);
const TRUE: Token = Token::atom(symbol::TRUE);

/// An atom with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal<'a> {
    pub atom: TermRef<'a>,
    /// Heads are the positive literals, and the body holds the negative ones.
    pub is_head: bool,
}

/// A predicate with a sign. Literals that share one are *compatible*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    /// `None` for a goal that is a variable or a number.
    pub functor: Option<Functor>,
    pub is_head: bool,
}

impl Literal<'_> {
    pub fn predicate(self) -> Predicate {
        Predicate {
            functor: self.atom.functor(),
            is_head: self.is_head,
        }
    }
}

/// The heads, then the body. A head `false` and a goal `true` say nothing, and are left out.
pub fn literals(clause: &Clause) -> Vec<Literal<'_>> {
    let heads = clause
        .head()
        .operands(Functor::OR)
        .into_iter()
        .filter(|atom| atom.root() != FALSE);
    let body = clause.body().filter(|atom| atom.root() != TRUE);
    let signed = |is_head| move |atom| Literal { atom, is_head };
    heads
        .map(signed(true))
        .chain(body.map(signed(false)))
        .collect()
}

/// The inverse of [`literals`]. Heads and body may come mixed, and each keep their order.
pub fn clause_of<'a>(literals: impl IntoIterator<Item = Literal<'a>>) -> Clause {
    let literals = literals.into_iter().collect_vec();
    let mut heads = literals.iter().filter(|literal| literal.is_head).peekable();
    let mut tokens = Vec::from_iter(heads.peek().is_none().then_some(FALSE));
    while let Some(head) = heads.next() {
        tokens.extend(heads.peek().map(|_| Functor::OR.token()));
        tokens.extend(head.atom.tokens());
    }
    tokens.extend(
        literals
            .iter()
            .filter(|literal| !literal.is_head)
            .flat_map(|literal| literal.atom.tokens()),
    );
    let mut renumbering = Renumbering::default();
    Clause::from_tokens(
        tokens
            .into_iter()
            .map(|token| renumbering.apply(token))
            .collect(),
    )
}
