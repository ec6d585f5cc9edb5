//! Every clause of one size over given symbols.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::logic::orderings::{self, Budget, Literal};
use crate::logic::{Clause, Functor, TermRef, Token, Var};
use crate::operators::laboratory;
use crate::prolog::{Interrupt, Interrupted};

/// How many symbols may be tried for each clause that is wanted. Many tries lead to no clause, or
/// to one that is already known.
const TRIES_PER_CLAUSE: usize = 30;

/// The symbols of a language, and which clauses over them it has.
#[derive(Clone, Debug)]
pub struct Signature {
    pub symbols: laboratory::Language,
    pub shape: Shape,
}

/// What counts as a clause. All but the last are Horn clauses with a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Atom,
    Sequence,
    Bag,
    Set,
    Reduced,
    /// Reduced, and no tautology: under implication all tautologies are one clause.
    Informative,
    /// A set of literals with any number of heads.
    General,
}

impl Signature {
    /// Up to about `most` clauses of `size` symbols, and whether those are all.
    pub fn clauses(
        &self,
        size: u32,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<(Vec<Clause>, bool), Interrupted> {
        let mut writer = ClauseWriter {
            signature: self,
            size: size as usize,
            tokens: Vec::new(),
            kinds: Vec::new(),
            tries: most * TRIES_PER_CLAUSE,
            most,
            seen: FxHashSet::default(),
            clauses: Vec::new(),
            interrupt,
        };
        if self.shape == Shape::General && size == 1 {
            writer.finish();
        }
        writer.literal(0)?;
        let is_complete = !writer.is_spent();
        Ok((writer.clauses, is_complete))
    }

    /// Smaller signatures of one predicate and one function: one for each arity of predicate,
    /// lowest first.
    pub fn narrowed(&self) -> impl Iterator<Item = Self> {
        let function = self
            .symbols
            .functions
            .iter()
            .min_by_key(|token| (token.arity() == 0, token.arity()));
        let predicates = self
            .symbols
            .predicates
            .iter()
            .filter(|predicate| predicate.arity > 0);
        predicates
            .sorted_by_key(|predicate| predicate.arity)
            .unique_by(|it| it.arity)
            .map(move |&predicate| {
                let functions = function.into_iter().copied().collect();
                Self {
                    symbols: laboratory::Language {
                        predicates: vec![predicate],
                        functions,
                    },
                    shape: self.shape,
                }
            })
    }
}

/// Writes clauses symbol by symbol, backtracking. It recurses once for each symbol, which is safe
/// since the clauses are small.
struct ClauseWriter<'a> {
    signature: &'a Signature,
    size: usize,
    tokens: Vec<Token>,
    /// For each literal begun, whether it is in the body, and the place of its predicate.
    kinds: Vec<(bool, usize)>,
    tries: usize,
    most: usize,
    seen: FxHashSet<Clause>,
    clauses: Vec<Clause>,
    interrupt: &'a Interrupt,
}

impl ClauseWriter<'_> {
    fn is_spent(&self) -> bool {
        self.tries == 0 || self.clauses.len() >= self.most
    }

    /// Ends the clause, or begins another literal.
    fn literal(&mut self, variables: u32) -> Result<(), Interrupted> {
        if self.tokens.len() == self.size {
            self.finish();
            return Ok(());
        }
        let Signature { symbols, shape } = self.signature;
        let sides: &[bool] = match (shape, self.kinds.is_empty()) {
            (Shape::General, _) => &[false, true],
            (_, true) => &[false],
            (Shape::Atom, false) => &[],
            (_, false) => &[true],
        };
        // Where their order does not count, literals come in that of their predicates.
        let previous = self
            .kinds
            .last()
            .copied()
            .filter(|_| *shape != Shape::Sequence);
        for kind in sides
            .iter()
            .copied()
            .cartesian_product(0..symbols.predicates.len())
        {
            if Some(kind) >= previous {
                self.kinds.push(kind);
                self.write(Functor::token(symbols.predicates[kind.1]), 0, variables)?;
                self.kinds.pop();
            }
        }
        Ok(())
    }

    /// Writes `token`, and goes on in every way. `open` arguments are due after those of the token.
    fn write(&mut self, token: Token, open: usize, variables: u32) -> Result<(), Interrupted> {
        let open = open + token.arity();
        if self.is_spent() || self.tokens.len() + 1 + open > self.size {
            return Ok(());
        }
        self.tries -= 1;
        if self.tries.is_multiple_of(256) {
            self.interrupt.check()?;
        }
        self.tokens.push(token);
        if let Some(open) = open.checked_sub(1) {
            for var in (0..=variables).rev() {
                self.write(Token::var(Var(var)), open, variables.max(var + 1))?;
            }
            for &function in &self.signature.symbols.functions {
                self.write(function, open, variables)?;
            }
        } else {
            self.literal(variables)?;
        }
        self.tokens.pop();
        Ok(())
    }

    /// Keeps the clause that has been written, if it has the right shape and is new.
    fn finish(&mut self) {
        let shape = self.signature.shape;
        let atoms = TermRef::sequence(&self.tokens).zip(&self.kinds);
        let literals = atoms
            .map(|(atom, &(is_body, _))| Literal {
                atom,
                is_head: !is_body,
            })
            .collect_vec();
        if (shape >= Shape::Set && !literals.iter().all_unique())
            || (shape == Shape::Informative
                && !literals.iter().map(|literal| literal.atom).all_unique())
        {
            return;
        }
        let clause = orderings::clause_of(literals);
        let is_new = shape <= Shape::Sequence || self.seen.insert(orderings::canonical(&clause));
        let must_be_reduced = matches!(shape, Shape::Reduced | Shape::Informative);
        if is_new
            && !(must_be_reduced
                && orderings::redundant_literal(&clause, &mut Budget::default()).is_yes())
        {
            self.clauses.push(clause);
        }
    }
}
