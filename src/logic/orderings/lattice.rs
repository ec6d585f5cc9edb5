//! The least upper bound (the lgg) and the greatest lower bound of two clauses under θ-subsumption.
//! The lgg is from Gordon Plotkin, *A Note on Inductive Generalization*. Neither is reduced here.

use itertools::Itertools;

use super::decision::{Budget, Spent};
use super::literal::{Literal, clause_of, literals};
use super::resolution::{Unifier, apart};
use crate::logic::{Clause, FxIndexSet, Term, TermRef, Token, Var};

/// The least general generalisation: a literal for each pair of compatible ones.
pub fn lgg(left: &Clause, right: &Clause, budget: &mut Budget) -> Result<Clause, Spent> {
    let mut variables = FxIndexSet::default();
    let mut atoms = Vec::new();
    for (ours, theirs) in literals(left)
        .into_iter()
        .cartesian_product(literals(right))
    {
        budget.spend(1)?;
        if ours.predicate() == theirs.predicate() {
            // Each token may bring an entry in the table of variables, which is many words long.
            budget.spend(8 * (ours.atom.tokens().len() + theirs.atom.tokens().len()))?;
            atoms.push((
                anti_unify(ours.atom, theirs.atom, &mut variables),
                ours.is_head,
            ));
        }
    }
    Ok(clause_of(
        atoms
            .iter()
            .map(|(atom, is_head)| Literal {
                atom: atom.as_ref(),
                is_head: *is_head,
            })
            .unique(),
    ))
}

/// The lgg of two terms. Where they differ it has a variable, and the same two subterms always get
/// the same one: its number is their position in `variables`.
fn anti_unify<'a>(
    left: TermRef<'a>,
    right: TermRef<'a>,
    variables: &mut FxIndexSet<(TermRef<'a>, TermRef<'a>)>,
) -> Term {
    let mut left = left.tokens();
    let mut right = right.tokens();
    let mut tokens = Vec::new();
    while let (Some(&ours), Some(&theirs)) = (left.first(), right.first()) {
        if ours == theirs && ours.as_var().is_none() {
            tokens.push(ours);
            left = &left[1..];
            right = &right[1..];
        } else {
            let pair = (TermRef::first_of(left), TermRef::first_of(right));
            let (number, _) = variables.insert_full(pair);
            tokens.push(Token::var(Var(number as u32)));
            left = &left[pair.0.tokens().len()..];
            right = &right[pair.1.tokens().len()..];
        }
    }
    tokens.into_iter().collect()
}

/// The greatest specialisation among general clauses: the union of the two, standardised apart.
pub fn greatest_specialisation(left: &Clause, right: &Clause) -> Clause {
    let right = apart(right, left);
    clause_of(literals(left).into_iter().chain(literals(&right)).unique())
}

/// The greatest specialisation among Horn clauses: the union of the two, with their heads unified.
/// There is none if the heads don't unify, or if a clause is not Horn.
pub fn greatest_horn_specialisation(
    left: &Clause,
    right: &Clause,
    budget: &mut Budget,
) -> Result<Option<Clause>, Spent> {
    let right = apart(right, left);
    let sides = [literals(left), literals(&right)];
    let heads = sides.each_ref().map(|side| {
        side.iter()
            .filter(|it| it.is_head)
            .map(|it| it.atom)
            .collect_vec()
    });
    let unifier = match (&heads[0][..], &heads[1][..]) {
        (&[ours], &[theirs]) => Unifier::of(ours, theirs, budget)?,
        ([] | [_], [] | [_]) => Some(Unifier::default()),
        _ => None,
    };
    unifier
        .map(|unifier| unifier.clause(&sides.concat(), budget))
        .transpose()
}
