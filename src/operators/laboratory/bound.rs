//! The finite part of the space in which an operator that is not locally finite looks for children.

use std::fmt;

use crate::logic::Clause;
use crate::logic::orderings::literals;

/// A limit on the clauses that such an operator tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// No clause on the way has more symbols than this: predicates, functions and variables.
    Size(usize),
    /// A step adds at most this many redundant literals or copies, and no power is above the third.
    Literals(usize),
}

impl Bound {
    const HIGHEST_POWER: usize = 3;

    /// The bound on the children of `clause`. The clause itself always fits it.
    pub fn around(clause: &Clause, max_size: Option<u32>) -> Self {
        match max_size {
            Some(size) => Self::Size(size_of(clause).max(size as usize)),
            // A third literal multiplies the children by ten, which only a very short clause can
            // afford.
            None if size_of(clause) <= 5 => Self::Literals(3),
            None => Self::Literals(2),
        }
    }

    pub(super) fn fits(self, clause: &Clause) -> bool {
        match self {
            Self::Size(size) => size_of(clause) <= size,
            Self::Literals(_) => true,
        }
    }

    /// The most literals that may join `clause`, which has gained `added` already.
    pub(super) fn spare_literals(self, clause: &Clause, added: usize) -> usize {
        let smallest = literals(clause)
            .iter()
            .map(|literal| 1 + literal.atom.root().arity())
            .min()
            .unwrap_or(1);
        match self {
            Self::Size(size) => size.saturating_sub(size_of(clause)) / smallest,
            Self::Literals(most) => most.saturating_sub(added),
        }
    }

    /// The highest exponent to which a clause is resolved with itself.
    pub(super) fn highest_power(self) -> usize {
        match self {
            Self::Size(size) => size,
            Self::Literals(_) => Self::HIGHEST_POWER,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size(size) => write!(f, "clauses of up to {size} symbols"),
            Self::Literals(most) => write!(f, "clauses with up to {most} more literals"),
        }
    }
}

fn size_of(clause: &Clause) -> usize {
    literals(clause)
        .iter()
        .map(|literal| literal.atom.tokens().len())
        .sum()
}
