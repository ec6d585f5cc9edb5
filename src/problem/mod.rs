//! A learning problem: its examples, its background, the language of its theories, and its
//! settings.

pub mod bundled;
mod checks;
mod declarations;
mod example_id;
mod foreign;
mod format;
mod goals;
mod input;
mod listing;
mod mode;
mod native;
mod solutions;
#[cfg(test)]
mod tests;
mod theory;
mod typing;
mod vocabulary;

use std::sync::Arc;

use itertools::Itertools;

pub use declarations::{Example, TermRule};
pub use example_id::ExampleId;
pub use format::Dialect;
pub use input::Input;
pub use mode::{Mode, Modes, Placemarker, Recall, Role};

use crate::logic::{Operators, Printer, Symbol, TypedClause};
use crate::prolog::Program;
use crate::syntax::{Diagnostic, Diagnostics, Place, Source};

/// Examples, background knowledge, and the literals and terms that a theory may be built of.
#[derive(Debug)]
pub struct Problem {
    /// What the screen calls it.
    pub(crate) name: String,
    /// Every text that was read, in order.
    pub(crate) sources: Vec<Arc<Source>>,
    pub(crate) operators: Operators,
    /// Every clause of the sources, the declarations included, since steps ask `term/3` as they go.
    pub(crate) background: Program,
    pub(crate) positives: Vec<Example>,
    pub(crate) negatives: Vec<Example>,
    pub(crate) start_clauses: Vec<TypedClause>,
    /// From `start_hyp/1`. They are used when there is no start clause.
    pub(crate) start_theories: Vec<Vec<TypedClause>>,
    /// The modes as the user declared them.
    pub(crate) modes: Modes,
    /// The literals that a refinement step may add. A body mode with `#` places is here once for
    /// each tuple of constants that fits them. Only `modes` keeps the recall.
    pub(crate) literals: Vec<Mode>,
    /// The modes of heads whose inputs and outputs no recursive literal in `literals` gives.
    pub(crate) head_modes: Vec<Mode>,
    pub(crate) term_rules: Vec<TermRule>,
    /// The name under which the background answers `term/3`: another, where the user's own
    /// predicate has that one.
    pub(crate) term_predicate: Symbol,
    pub(crate) dialect: Dialect,
    /// The settings that the sources make. Of several for one key, the first counts.
    pub(crate) settings: Vec<WrittenSetting>,
    /// What was ignored, and what the checks have found.
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Problem {
    /// Never touches the disk, so the same input always gives the same problem.
    pub(crate) fn read(input: &Input) -> Result<Self, Diagnostics> {
        native::read(input)
    }

    /// Every start clause and every clause of a start theory, whether or not a search begins with
    /// it.
    pub(crate) fn declared_starts(&self) -> impl Iterator<Item = &TypedClause> + Clone {
        self.start_clauses
            .iter()
            .chain(self.start_theories.iter().flatten())
    }

    /// The distinct clauses that a new clause may begin as: the start clauses or, if there are
    /// none, those of the start theories.
    pub(crate) fn initial_clauses(&self) -> Vec<&TypedClause> {
        match self.start_clauses.as_slice() {
            [] => self.start_theories.iter().flatten().unique().collect(),
            clauses => clauses.iter().unique().collect(),
        }
    }

    pub(crate) fn has_examples(&self) -> bool {
        !(self.positives.is_empty() && self.negatives.is_empty())
    }

    pub(crate) fn printer(&self) -> Printer<'_> {
        Printer::new(&self.operators)
    }
}

/// A setting as a file makes it. Only the learners can tell whether there is such a key and value.
#[derive(Clone, Debug)]
pub struct WrittenSetting {
    pub key: String,
    pub value: String,
    pub place: Place,
}
