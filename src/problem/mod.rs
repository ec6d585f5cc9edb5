//! A learning problem: its examples, its background, the language of its theories, and its settings.

pub mod bundled;
mod checks;
mod declarations;
mod example_id;
mod foreign;
mod format;
mod goals;
mod input;
mod listing;
mod native;
mod solutions;
#[cfg(test)]
mod tests;
mod theory;
mod typing;
mod vocabulary;

use std::sync::Arc;

pub use declarations::{BackLiteral, Example, TermRule};
pub use example_id::ExampleId;
pub use input::Input;

use crate::logic::{Operators, Printer, Symbol, TypedClause};
use crate::prolog::Program;
use crate::settings::{Assignment, Choices, Preset, Settings};
use crate::syntax::{Diagnostic, Diagnostics, Source};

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
    pub literals: Vec<BackLiteral>,
    /// The inputs and outputs of heads that no literal of the language tells.
    pub head_modes: Vec<BackLiteral>,
    pub term_rules: Vec<TermRule>,
    /// The name under which the background answers `term/3`: another, where the user's own predicate has that one.
    pub term_predicate: Symbol,
    /// The preset that suits the problem unless the user names another.
    pub preset: Preset,
    /// The settings that the sources make, in the order in which they apply.
    pub assignments: Vec<Assignment>,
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

    /// The user's assignments beat the problem's, which beat the preset.
    pub fn settings(&self, choices: &Choices) -> Settings {
        let assigned = |mut settings: Settings| {
            self.assignments.iter().chain(&choices.assignments).for_each(|assignment| assignment.apply(&mut settings));
            settings
        };
        let settings = assigned(choices.preset.unwrap_or(self.preset).settings());
        if choices.preset.is_some() || settings.steps.partner().is_none() {
            return settings;
        }
        // An operator of the clause laboratory shows all its children, unless the user asks for a filter.
        let preset = if self.preset == Preset::Mini { self.preset } else { Preset::Textbook }.settings();
        let max_clause_length = if self.has_examples() { preset.max_clause_length } else { u16::MAX };
        let unfiltered = Settings { covers_alone: false, drop_repeated: false, drop_unsatisfiable: false, ..preset };
        assigned(Settings { max_clause_length, ..unfiltered })
    }
}
