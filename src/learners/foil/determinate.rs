//! Determinate literals, which bind their new variables in just one way for each positive tuple.
//!
//! They gain little or nothing, but bring in variables that a later literal may use. Until one
//! does, such a literal is *idle*, and counts towards no limit on the clause.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::relations::{Relations, TableError};
use super::steps::depth;
use super::training_set::TrainingSet;
use crate::logic::{Clause, Term, TermRef, Token, TypedClause, Var};

/// A literal that gains this share of the most possible is taken, and no determinate literal is
/// added.
pub const ENOUGH_GAIN: f64 = 0.8;
/// The most idle literals in a clause. Their variables multiply the literals to try.
const MAX_IDLE: usize = 12;
/// The greatest depth of a variable that they may bring in.
const MAX_DEPTH: usize = 3;

/// The clause without its idle literals.
/// `determinate` has a flag for each of the first literals of the body. Any after those are kept.
pub fn in_use(clause: &Clause, determinate: &[bool]) -> Clause {
    let mut seen: FxHashSet<Var> = clause.head().variables().collect();
    let with_new = |literal| {
        (
            literal,
            TermRef::variables(literal)
                .filter(|&var| seen.insert(var))
                .collect_vec(),
        )
    };
    let body = clause.body().map(with_new).collect_vec();
    let mut needed = FxHashSet::default();
    let mut kept = Vec::new();
    let mut idle = 0;
    for (position, (literal, new)) in body.into_iter().enumerate().rev() {
        if idle < MAX_IDLE
            && determinate.get(position) == Some(&true)
            && !new.iter().any(|var| needed.contains(var))
        {
            idle += 1;
        } else {
            needed.extend(literal.variables());
            kept.push(literal);
        }
    }
    Clause::new(clause.head(), kept.into_iter().rev())
}

/// Adds to `parent` the last literal of each of `children`, unless its new variables only repeat
/// old ones. `None` if that leaves nothing to add.
pub fn add_all(
    parent: &TypedClause,
    table: &TrainingSet,
    children: impl Iterator<Item = TypedClause>,
    relations: &mut Relations<'_>,
) -> Result<Option<(TypedClause, TrainingSet)>, TableError> {
    let old = parent.clause.variable_count();
    let length = parent.clause.literals().count();
    let most = MAX_IDLE
        - (length
            - in_use(&parent.clause, &table.determinate)
                .literals()
                .count());
    let mut literals = Vec::<Term>::new();
    let mut typed = Vec::<Term>::new();
    let mut table = table.clone();
    let mut offset = parent.variable_count();
    for child in children.filter(|child| depth(&child.clause) <= MAX_DEPTH) {
        let Some(literal) = child.clause.body().last().filter(|_| literals.len() < most) else {
            break;
        };
        // The children all number their new variables alike, so each gets a range of its own.
        let apart = |term: TermRef<'_>| {
            let new = |token: Token| token.as_var().filter(|var| var.index() >= old);
            term.tokens()
                .iter()
                .map(|&it| new(it).map_or(it, |var| Token::var(Var(var.0 + offset as u32))))
                .collect()
        };
        let literal: Term = apart(literal);
        let joined = table.join(literal.as_ref(), relations)?;
        if (table.columns.len()..joined.columns.len()).any(|column| !joined.is_copy(column)) {
            typed.extend(
                child
                    .refinable()
                    .filter(|&it| it.typed_variable().is_some_and(|it| it.index() >= old))
                    .map(apart),
            );
            literals.push(literal);
            table = joined;
            offset += child.variable_count();
        }
    }
    let extended = TypedClause::new(
        parent
            .clause
            .literals()
            .chain(literals.iter().map(Term::as_ref)),
        parent.refinable().chain(typed.iter().map(Term::as_ref)),
    );
    Ok((!literals.is_empty()).then_some((extended, table)))
}
