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

pub use declarations::{Example, TermRule};
pub use example_id::ExampleId;
pub use format::Dialect;
pub use input::Input;
pub use mode::{Mode, Modes, Placemarker, Recall, Role};

use crate::logic::{Operators, Printer, Symbol, TypedClause};
use crate::prolog::Program;
use crate::syntax::{Diagnostic, Diagnostics, Place, Source};

#[derive(Debug)]
pub struct Problem {
    /// What the screen calls it.
    pub name: String,
    /// Every text that was read, in order.
    pub sources: Vec<Arc<Source>>,
    pub operators: Operators,
    /// Every clause of the sources, the declarations included, since steps ask `term/3` as they go.
    pub background: Program,
    pub positives: Vec<Example>,
    pub negatives: Vec<Example>,
    pub start_clauses: Vec<TypedClause>,
    /// From `start_hyp/1`. They are used when there is no start clause.
    pub start_theories: Vec<Vec<TypedClause>>,
    /// The modes as the user declared them.
    pub modes: Modes,
    /// The literals that a refinement step may add. A body mode with `#` places is here once for
    /// each tuple of constants that fits them. Only `modes` keeps the recall.
    pub literals: Vec<Mode>,
    /// The modes of heads whose inputs and outputs no recursive literal in `literals` gives.
    pub head_modes: Vec<Mode>,
    pub term_rules: Vec<TermRule>,
    /// The name under which the background answers `term/3`: another, where the user's own
    /// predicate has that one.
    pub term_predicate: Symbol,
    pub dialect: Dialect,
    /// The settings that the sources make. Of several for one key, the first counts.
    pub settings: Vec<WrittenSetting>,
    /// What was ignored, and what the checks have found.
    pub warnings: Vec<Diagnostic>,
}

impl Problem {
    /// Never touches the disk, so the same input always gives the same problem.
    pub fn read(input: &Input) -> Result<Self, Diagnostics> {
        native::read(input)
    }

    pub fn has_examples(&self) -> bool {
        !(self.positives.is_empty() && self.negatives.is_empty())
    }

    pub fn printer(&self) -> Printer<'_> {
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
