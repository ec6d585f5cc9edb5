//! One form for all the clauses that differ only in the order of their literals and the names of
//! their variables.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::literal::{Literal, clause_of, literals};
use crate::logic::{Clause, Token};

/// How many equally good orders are followed at once.
const MAX_TIES: usize = 24;
/// A longer clause keeps the order that sorting gives it.
const MAX_LITERALS: usize = 64;

/// `clause` with its literals in a standard order.
///
/// Equal forms always mean permuted variants. The converse is graph isomorphism, and may fail for a
/// large and very regular clause, which then merely counts as two.
pub fn canonical(clause: &Clause) -> Clause {
    let mut literals = literals(clause);
    literals.sort_by(|&a, &b| compare_shapes(a, b));
    let shapes = ranks(&literals, |&a, &b| compare_shapes(a, b).is_eq());
    if shapes.iter().tuple_windows().all(|(a, b)| a != b) {
        return clause_of(literals);
    }
    let colours = colours(&literals, shapes.clone(), clause.variable_count());
    let (literals, classes): (Vec<_>, Vec<_>) = literals
        .into_iter()
        .zip(shapes.into_iter().zip(colours))
        .sorted_by_key(|&(_, class)| class)
        .unzip();
    if literals.len() > MAX_LITERALS {
        return clause_of(literals);
    }
    let mut orders = vec![Order {
        taken: Vec::new(),
        variables: Vec::new(),
    }];
    for class in &classes {
        let members = classes
            .iter()
            .positions(|other| other == class)
            .collect_vec();
        let choices = orders.iter().flat_map(|order| {
            let free = members
                .iter()
                .filter(|member| !order.taken.contains(member));
            free.map(|&member| (order.numbers(literals[member]), &*order, member))
        });
        let best = choices
            .min_set_by(|a, b| a.0.cmp(&b.0))
            .into_iter()
            .take(MAX_TIES);
        orders = best
            .map(|(_, order, member)| order.with(member, literals[member]))
            .collect();
    }
    clause_of(orders[0].taken.iter().map(|&index| literals[index]))
}

/// Heads first, then the standard order of terms with all variables alike.
fn compare_shapes(a: Literal<'_>, b: Literal<'_>) -> Ordering {
    let compare = |(a, b): (&Token, &Token)| match a.as_var().and(b.as_var()) {
        Some(_) => Ordering::Equal,
        None => a.standard_order(*b),
    };
    let mut tokens = a.atom.tokens().iter().zip(b.atom.tokens()).map(compare);
    b.is_head.cmp(&a.is_head).then_with(|| {
        tokens
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    })
}

/// Numbers the runs of a sorted list.
fn ranks<T>(sorted: &[T], is_same: impl FnMut(&T, &T) -> bool) -> Vec<u64> {
    (0..)
        .zip(sorted.chunk_by(is_same))
        .flat_map(|(rank, run)| run.iter().map(move |_| rank))
        .collect()
}

/// Colour refinement, as for graphs: tells literals of one shape apart by where else their
/// variables occur.
fn colours(literals: &[Literal<'_>], mut colours: Vec<u64>, variable_count: usize) -> Vec<u64> {
    let mix = |a: u64, b: u64| {
        FxBuildHasher
            .hash_one((a, b, 1u8))
            .rotate_left(29)
            .wrapping_mul(a | 1)
    };
    for _ in 0..2 {
        let mut of_variable = vec![0u64; variable_count];
        for (literal, &colour) in literals.iter().zip(&colours) {
            for (place, var) in (0..).zip(literal.atom.variables()) {
                of_variable[var.index()] =
                    of_variable[var.index()].wrapping_add(mix(colour, place));
            }
        }
        for (literal, colour) in literals.iter().zip(&mut colours) {
            *colour = literal
                .atom
                .variables()
                .fold(*colour, |colour, var| mix(colour, of_variable[var.index()]));
        }
    }
    colours
}

/// The start of an order of the literals, with its variables in order of appearance.
#[derive(Clone)]
struct Order {
    taken: Vec<usize>,
    variables: Vec<u32>,
}

impl Order {
    /// The numbers that the variables of `literal` would get if it came next.
    fn numbers(&self, literal: Literal<'_>) -> Vec<usize> {
        let mut new = Vec::new();
        let mut number = |var: u32| {
            let known = self
                .variables
                .iter()
                .chain(&new)
                .position(|&other| other == var);
            known.unwrap_or_else(|| {
                new.push(var);
                self.variables.len() + new.len() - 1
            })
        };
        literal.atom.variables().map(|var| number(var.0)).collect()
    }

    fn with(&self, index: usize, literal: Literal<'_>) -> Self {
        let mut order = self.clone();
        order.taken.push(index);
        for var in literal.atom.variables() {
            if !order.variables.contains(&var.0) {
                order.variables.push(var.0);
            }
        }
        order
    }
}
