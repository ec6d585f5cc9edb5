//! Inverse reduction, the paper's eq₄: the clauses that hold a reduced clause and are equivalent to
//! it.
//!
//! Such a clause maps onto the reduced one by a substitution that leaves the old variables alone.
//! So each literal that it adds is an old literal with some terms replaced by new variables, and a
//! new variable stands for the same term wherever it is.

use std::iter;

use rustc_hash::FxHashSet;

use super::bound::Bound;
use super::context::{Context, NewLiteral, Outcome};
use super::listing::ClauseList;
use crate::logic::orderings::{Literal, literals};
use crate::logic::{Clause, TermRef, Token, Var};
use crate::prolog::{Interrupt, Interrupted};

/// Literals that are more general than some given ones, by one substitution.
#[derive(Clone)]
pub struct Generalisation<'a> {
    pub literals: Vec<NewLiteral>,
    /// The term that each new variable stands for.
    pub terms: Vec<TermRef<'a>>,
    /// The number of the first new variable.
    first: u32,
    /// Old variables may stay as they are.
    keeps_variables: bool,
}

impl<'a> Generalisation<'a> {
    pub fn new(first: u32, keeps_variables: bool) -> Self {
        Self {
            literals: Vec::new(),
            terms: Vec::new(),
            first,
            keeps_variables,
        }
    }

    /// Every way to add a generalisation of `literal`, the closest to it first.
    pub fn extensions(
        &self,
        literal: Literal<'a>,
        context: &mut Context<'_>,
    ) -> Outcome<Vec<Self>> {
        let source = literal.atom.tokens();
        let size = self
            .literals
            .iter()
            .map(|it| it.atom.as_ref().tokens().len())
            .sum::<usize>()
            + source.len();
        let mut extensions = Vec::new();
        // The tokens so far, the terms of the new variables, and how much of the source they stand
        // for.
        let mut pending = vec![(vec![source[0]], self.terms.clone(), 1)];
        while let Some((tokens, terms, done)) = pending.pop() {
            context.spend(size + terms.len())?;
            let Some(&next) = source.get(done) else {
                let new = NewLiteral {
                    atom: tokens.into_iter().collect(),
                    is_head: literal.is_head,
                };
                extensions.push(Self {
                    literals: with(&self.literals, new),
                    terms,
                    ..*self
                });
                continue;
            };
            let term = TermRef::first_of(&source[done..]);
            let variable = |index: usize| with(&tokens, Token::var(Var(self.first + index as u32)));
            let after = done + term.tokens().len();
            pending.push((variable(terms.len()), with(&terms, term), after));
            for index in (0..terms.len()).filter(|&index| terms[index] == term) {
                context.spend(size + terms.len())?;
                pending.push((variable(index), terms.clone(), after));
            }
            if self.keeps_variables || next.as_var().is_none() {
                pending.push((with(&tokens, next), terms, done + 1));
            }
        }
        Ok(extensions)
    }
}

fn with<T: Clone>(items: &[T], last: T) -> Vec<T> {
    items.iter().cloned().chain(iter::once(last)).collect()
}

/// Visits `reduced`, and then its equivalents within `bound`, those that add the fewest literals
/// first. `visit` is also told how many they add. With `pads_heads`, heads are added too.
pub fn each(
    reduced: &Clause,
    pads_heads: bool,
    bound: Bound,
    context: &mut Context<'_>,
    visit: &mut dyn FnMut(&Clause, usize, &mut Context<'_>) -> Outcome,
) -> Outcome {
    visit(reduced, 0, context)?;
    let old = literals(reduced);
    let is_source =
        |literal: &Literal<'_>| (pads_heads || !literal.is_head) && literal.atom.root().arity() > 0;
    let sources: Vec<_> = old.iter().copied().filter(is_source).collect();
    context.has_omitted_clauses |= !sources.is_empty();
    // A padding is the set of added literals. Each goes with the index of the first source that may
    // still extend it, so that no set is made in two orders.
    let mut level = vec![(
        Generalisation::new(reduced.variable_count() as u32, true),
        0,
    )];
    let mut seen = FxHashSet::default();
    for added in 1..=bound.spare_literals(reduced, 0) {
        for (padding, first) in std::mem::take(&mut level) {
            for (index, &source) in sources.iter().enumerate().skip(first) {
                for padding in padding.extensions(source, context)? {
                    let mut all: Vec<_> = old
                        .iter()
                        .copied()
                        .chain(padding.literals.iter().map(|it| it.as_ref()))
                        .collect();
                    let Some(last) = all.pop().filter(|last| !all.contains(last)) else {
                        continue;
                    };
                    let padded = context.clause(all.into_iter().chain([last]))?;
                    if bound.fits(&padded) {
                        if seen.insert(context.canonical(&padded)?) {
                            visit(&padded, added, context)?;
                        }
                        level.push((padding, index));
                    }
                }
            }
        }
        if level.is_empty() {
            break;
        }
    }
    Ok(())
}

/// The clauses that add up to `most` redundant literals to the body of the reduced form of
/// `clause`.
pub fn inverse_reductions(
    clause: &Clause,
    most: usize,
    interrupt: &Interrupt,
) -> Result<ClauseList, Interrupted> {
    ClauseList::gather(interrupt, |context, list| {
        each(
            &context.reduce(clause)?,
            false,
            Bound::Literals(most),
            context,
            &mut |padded, added, context| {
                if added == 0 {
                    Ok(())
                } else {
                    list(padded.clone(), context)
                }
            },
        )
    })
}
