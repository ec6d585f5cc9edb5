//! Terms, clauses and theories, and how they are printed.
//!
//! A term is a flat run of [`Token`]s in prefix order. Equality, hashing, renaming and
//! substitution are therefore passes over a slice, and no depth of nesting can overflow the stack.

mod clause;
mod interner;
mod names;
mod operators;
pub mod orderings;
mod print;
mod substitution;
pub mod symbol;
mod term;
mod token;

pub use clause::{Clause, TypedClause};
pub use interner::Interner;
pub use names::VariableNames;
pub use operators::{Fixity, Operators, Specifier};
pub use print::{MAX_PRIORITY, Printer, is_name_char, is_symbol_char};
pub use substitution::Substitution;
pub use symbol::Symbol;
pub use term::{Renumbering, Term, TermRef};
pub use token::{Functor, Token, TokenKind, Var};

/// A map that keeps the order of insertion, with the fast hash that the crate uses everywhere.
pub(crate) type FxIndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that keeps the order of insertion, with the fast hash that the crate uses everywhere.
pub(crate) type FxIndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
