//! Names for steps and variables that are the same on every path: Badea's standardisation, footnote
//! 16.

use parking_lot::Mutex;

use crate::logic::{FxIndexSet, Token};
use crate::operators::ClauseId;

/// The kinds of step, in the order in which `static` takes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A head, or a step of some other operator. The clause's history starts again from it.
    Other,
    Literal,
    Equality,
    Term,
}

/// An interned [`Description`]. Names have no order, since their numbers depend on when they were
/// first asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// What identifies a clause, a step or a variable, whatever the path to it.
#[derive(PartialEq, Eq, Hash)]
pub enum Description {
    /// A start clause, or one that a step of the kind [`Kind::Other`] made.
    Clause(ClauseId),
    /// The `copy`-th time that a clause that began as `origin` takes this step, counting from 0.
    Step {
        origin: Name,
        kind: Kind,
        pattern: Box<[Token]>,
        operands: Box<[Name]>,
        copy: u32,
    },
    /// One of the variables that a clause starts with, or that a step brings.
    Variable { source: Name, index: u32 },
}

/// The table of names. It is behind a lock because explanations add to it while they only read the
/// search.
#[derive(Default)]
pub struct Names(Mutex<FxIndexSet<Description>>);

impl Names {
    pub fn of(&self, description: Description) -> Name {
        let (index, _) = self.0.lock().insert_full(description);
        Name(index as u32)
    }
}
