//! The predicates written in Rust. Each has at most one solution; the rest are in the library.

mod arithmetic;
mod exception;
mod lists;
mod terms;
mod text;

pub use arithmetic::value_of;
pub use exception::{Exception, OVERFLOW};

use std::cmp::Ordering;

use super::cell::Cell;
use super::heap::Heap;
use crate::logic::{Functor, Token, TokenKind};

pub type Outcome = Result<bool, Exception>;
/// Runs a resolved goal.
pub type Builtin = fn(&mut Heap, Cell) -> Outcome;
type Table = &'static [(&'static str, u16, Builtin)];

/// The part of the language that a user's clauses can't replace.
pub const CORE: Table = &[
    ("true", 0, |_, _| Ok(true)),
    ("fail", 0, |_, _| Ok(false)),
    ("false", 0, |_, _| Ok(false)),
    ("throw", 1, |heap, goal| {
        Err(Exception::Thrown(bound(heap.argument(goal, 0))?))
    }),
    ("=", 2, terms::unify),
    ("\\=", 2, terms::not_unifiable),
    ("==", 2, |heap, goal| Ok(standard_order(heap, goal).is_eq())),
    ("\\==", 2, |heap, goal| {
        Ok(standard_order(heap, goal).is_ne())
    }),
    ("@<", 2, |heap, goal| Ok(standard_order(heap, goal).is_lt())),
    ("@>", 2, |heap, goal| Ok(standard_order(heap, goal).is_gt())),
    (
        "@=<",
        2,
        |heap, goal| Ok(standard_order(heap, goal).is_le()),
    ),
    (
        "@>=",
        2,
        |heap, goal| Ok(standard_order(heap, goal).is_ge()),
    ),
    ("compare", 3, terms::compare),
    ("is", 2, arithmetic::is),
    ("=:=", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_some_and(Ordering::is_eq))
    }),
    ("=\\=", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_none_or(Ordering::is_ne))
    }),
    ("<", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_some_and(Ordering::is_lt))
    }),
    (">", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_some_and(Ordering::is_gt))
    }),
    ("=<", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_some_and(Ordering::is_le))
    }),
    (">=", 2, |heap, goal| {
        Ok(arithmetic::compare(heap, goal)?.is_some_and(Ordering::is_ge))
    }),
    ("var", 1, |heap, goal| {
        Ok(operand(heap, goal).as_var().is_some())
    }),
    ("nonvar", 1, |heap, goal| {
        Ok(operand(heap, goal).as_var().is_none())
    }),
    ("atom", 1, |heap, goal| {
        Ok(operand(heap, goal).as_atom().is_some() && operand(heap, goal) != Token::NIL)
    }),
    (
        "number",
        1,
        |heap, goal| Ok(operand(heap, goal).is_number()),
    ),
    ("integer", 1, |heap, goal| {
        Ok(operand(heap, goal).as_integer().is_some())
    }),
    ("float", 1, |heap, goal| {
        Ok(matches!(operand(heap, goal).kind(), TokenKind::Float(_)))
    }),
    ("atomic", 1, |heap, goal| {
        Ok(operand(heap, goal).as_var().is_none() && operand(heap, goal).arity() == 0)
    }),
    ("compound", 1, |heap, goal| {
        Ok(operand(heap, goal).arity() > 0)
    }),
    ("callable", 1, |heap, goal| {
        Ok(operand(heap, goal).as_functor().is_some() && operand(heap, goal) != Token::NIL)
    }),
    ("ground", 1, ground),
    ("functor", 3, terms::functor),
    ("=..", 2, terms::univ),
    ("copy_term", 2, terms::copy_term),
];

/// The built-ins that a user's clauses may replace. Those that start with `$` serve the library.
const LIBRARY: Table = &[
    ("string", 1, |heap, goal| {
        Ok(matches!(operand(heap, goal).kind(), TokenKind::String(_)))
    }),
    ("is_list", 1, is_list),
    ("?=", 2, |heap, goal| {
        let [left, right] = heap.arguments(goal);
        heap.unbound_tests += u64::from(left.as_reference().or(right.as_reference()).is_some());
        Ok(heap.differ(left, right).is_some())
    }),
    ("term_variables", 2, terms::term_variables),
    ("acyclic_term", 1, |heap, goal| {
        Ok(heap.is_acyclic(heap.argument(goal, 0)))
    }),
    ("$unify", 2, |heap, goal| {
        Ok(heap.unify(heap.argument(goal, 0), heap.argument(goal, 1)))
    }),
    ("$grammar_body", 4, terms::grammar_body),
    ("$arg", 3, terms::arg),
    ("$set_count", 2, terms::set_count),
    ("$unqualified", 2, |heap, goal| {
        let [qualified, plain] = heap.arguments(goal);
        Ok(heap.unify(plain, heap.unqualified(qualified)))
    }),
    ("$existential", 3, terms::existential),
    ("$lacking", 1, |heap, goal| {
        Err(Exception::Lacking(heap.argument(goal, 0)))
    }),
    ("$constrain", 1, |heap, goal| {
        heap.constrain(heap.argument(goal, 0))
    }),
    ("$value", 2, arithmetic::value),
    ("$bounds", 3, arithmetic::bounds),
    ("succ", 2, arithmetic::succ),
    ("$skip_list", 3, lists::skip_list),
    ("sort", 4, lists::sort),
    ("$text", 3, text::convert),
    ("$sub_text", 4, text::sub_text),
    ("$join", 3, text::join),
    ("$split", 3, text::split),
    ("$read", 2, text::read),
    ("$char_class", 2, text::char_class),
    ("split_string", 4, text::split_string),
    ("atom_length", 2, text::atom_length),
];

pub fn all() -> impl Iterator<Item = (Functor, Builtin)> {
    CORE.iter()
        .chain(LIBRARY)
        .map(|&(name, arity, builtin)| (Functor::named(name, arity), builtin))
}

/// The first token of what a type test asks about.
#[inline]
fn operand(heap: &mut Heap, goal: Cell) -> Token {
    let root = heap.root(heap.argument(goal, 0));
    heap.unbound_tests += u64::from(root.as_var().is_some());
    root
}

fn ground(heap: &mut Heap, goal: Cell) -> Outcome {
    let is_ground = heap.is_ground(heap.argument(goal, 0));
    heap.unbound_tests += u64::from(!is_ground);
    Ok(is_ground)
}

fn is_list(heap: &mut Heap, goal: Cell) -> Outcome {
    let (_, end) = heap.skip_list(heap.argument(goal, 0));
    heap.unbound_tests += u64::from(end.as_reference().is_some());
    Ok(end == Cell::NIL)
}

fn standard_order(heap: &mut Heap, goal: Cell) -> Ordering {
    let [left, right] = heap.arguments(goal);
    heap.unbound_tests += u64::from(left.as_reference().or(right.as_reference()).is_some());
    heap.compare(left, right)
}

/// The term, or an instantiation error if it is a variable.
fn bound(term: Cell) -> Result<Cell, Exception> {
    if term.as_reference().is_some() {
        Err(Exception::Instantiation)
    } else {
        Ok(term)
    }
}

pub fn integer(term: Cell) -> Result<i64, Exception> {
    term.as_token()
        .and_then(Token::as_integer)
        .ok_or(Exception::wrong_type("integer", term))
}

fn natural(term: Cell) -> Result<usize, Exception> {
    integer(term)?
        .try_into()
        .map_err(|_| Exception::Domain("not_less_than_zero", term))
}

fn items(heap: &mut Heap, list: Cell) -> Result<Vec<Cell>, Exception> {
    match heap.items(list) {
        Some(items) => Ok(items),
        None => bound(heap.skip_list(list).1).and(Err(Exception::Type("list", list))),
    }
}
