//! Names for steps and variables that are the same on every path: Badea's standardisation, footnote 16.

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::logic::Token;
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

/// Equal spellings have equal names. Nothing may depend on which is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

#[derive(PartialEq, Eq, Hash)]
pub enum Spelling {
    /// A clause as it starts, or as a step left it that has no name of its own.
    Clause(ClauseId),
    /// The `copy`-th time that a clause that began as `origin` takes this step, counting from 0.
    Step { origin: Name, kind: Kind, pattern: Box<[Token]>, operands: Box<[Name]>, copy: u32 },
    /// One of the variables that a clause starts with, or that a step brings.
    Variable { source: Name, index: u32 },
}

/// Explanations add to it too, while they only read the search.
#[derive(Default)]
pub struct Names(Mutex<FxHashMap<Spelling, Name>>);

impl Names {
    pub fn of(&self, spelling: Spelling) -> Name {
        let mut names = self.0.lock();
        let fresh = Name(names.len() as u32);
        *names.entry(spelling).or_insert(fresh)
    }
}
