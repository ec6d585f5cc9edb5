//! A learning problem: its examples, its background, the language of its theories, and its
//! settings.

pub mod bundled;
mod checks;
mod declarations;
mod editor;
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
pub use editor::{Constant, Editor, Slip};
pub use example_id::ExampleId;
pub use format::Dialect;
pub use input::Input;
pub use mode::{Mode, Modes, Placemarker, Recall, Role};

use crate::logic::{Functor, Operators, Printer, Symbol, TypedClause};
use crate::prolog::Program;
use crate::syntax::{Diagnostic, Diagnostics, Place, Source};

/// Examples, background knowledge, and the literals and terms that a theory may be built of.
#[derive(Clone, Debug)]
pub struct Problem {
    /// What the screen calls it.
    pub(crate) name: String,
    /// Every text that was read, in order.
    pub(crate) sources: Vec<Arc<Source>>,
    pub(crate) operators: Operators,
    /// Every clause of the sources, the declarations included, since steps ask `term/3` as they go.
    pub(crate) background: Arc<Program>,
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

    /// The arguments of a target that its modes all make outputs. `None` if they don't say: a mode
    /// with no inputs only lists the types.
    pub(crate) fn outputs_of(&self, target: Functor) -> Option<Vec<usize>> {
        let modes = self.literals.iter().chain(&self.modes.heads);
        let modes = modes
            .filter(|it| it.predicate() == Some(target))
            .collect_vec();
        let is_output = |mode: &Mode, position| {
            let argument = mode.literal().arguments().nth(position);
            let mut outputs = mode.with_role(Role::Output);
            outputs.any(|it| Some(it.variable()) == argument)
        };
        let positions = 0..target.arity.into();
        let outputs = positions.filter(|&at| modes.iter().all(|mode| is_output(mode, at)));
        (!modes.is_empty() && modes.iter().all(|it| it.has(Role::Input))).then(|| outputs.collect())
    }

    /// The same problem with only some of its examples.
    pub(crate) fn with_examples(&self, is_kept: impl Fn(ExampleId) -> bool) -> Self {
        let kept = ExampleId::all(self).filter(|&it| is_kept(it));
        let (positives, negatives): (Vec<_>, Vec<_>) = kept.partition(|it| it.is_positive());
        let examples = |ids: Vec<ExampleId>| ids.iter().map(|it| it.of(self).clone()).collect();
        Self {
            positives: examples(positives),
            negatives: examples(negatives),
            ..self.clone()
        }
    }

    /// Whether a body may call a predicate that is being learned.
    pub(crate) fn is_recursive(&self) -> bool {
        let mut goals = self
            .literals
            .iter()
            .flat_map(|it| checks::goals_of(it.literal()));
        goals.any(|goal| {
            self.declared_starts()
                .any(|it| it.clause.head().root() == goal.root())
        })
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
