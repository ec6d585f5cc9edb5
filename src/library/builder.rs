//! Choosing the learner, the operator and the settings of a search.

use std::sync::Arc;

use super::error::Error;
use super::search::Search;
use crate::explain::Learners;
use crate::explorer::{Basis, Opening, Start};
use crate::learners::Definition;
use crate::logic::{Clause, Symbol, TypedClause};
use crate::operators::{Operator, OperatorDefinition, Refinements};
use crate::problem::{Input, Problem};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Learner, Objective};
use crate::settings::{Assignment, Lift, LiftKind, Preset, SettingError, Settings, Steps};
use crate::syntax::Source;
use crate::tui::{self, App, Keys, Look, Workspace};

/// The choices for a search, as `--preset`, `--set` and `--theory` make them on the command line.
/// [`Search::builder`] makes one. A mistake in a choice is reported at the end, by [`Self::build`]
/// or [`Self::explore`].
///
/// ```
/// use rhoscope::{Problem, Search};
///
/// let problem = Problem::load("daughter")?;
/// let mut search = Search::builder(&problem).preset("foil").set("max_clauses", 2).build()?;
/// search.run();
/// let best = search.best().unwrap();
/// assert_eq!(best.theory[0].to_string(), "daughter(A,B) :- female(A), parent(B,A).");
/// # Ok::<(), rhoscope::Error>(())
/// ```
#[must_use]
pub struct Builder {
    problem: Arc<Problem>,
    basis: Basis,
    /// The first mistake in a choice.
    error: Option<Error>,
}

impl Builder {
    pub(super) fn new(problem: &Arc<Problem>) -> Self {
        let input = Input {
            name: problem.name.clone(),
            sources: problem.sources.clone(),
        };
        Self {
            problem: Arc::clone(problem),
            basis: Basis {
                input,
                ..Basis::default()
            },
            error: None,
        }
    }

    /// The settings of one of rhoscope's own learners, under those that the problem makes.
    pub fn preset(mut self, name: &str) -> Self {
        self.basis.choices.preset = self.accept(self.basis.catalogue.preset(name));
        self
    }

    /// One setting, over those of the problem and the preset. `rhoscope settings` lists them.
    pub fn set(mut self, key: &str, value: impl ToString) -> Self {
        if let Some(assignment) =
            self.accept(self.basis.catalogue.assignment(key, &value.to_string()))
        {
            self.basis.choices.assign(assignment);
        }
        self
    }

    /// The one theory to start from, as Prolog clauses, in the place of the problem's own.
    pub fn start_from(mut self, theory: &str) -> Self {
        self.basis.start = Some(Start::Written(Source::new("theory", theory)));
        self
    }

    /// Refines clauses by an operator of your own, whose steps make a clause more specific. `name`
    /// becomes a value of the setting `steps`, and `make` is called for each search. A child that
    /// grows past `max_clause_length` is left out.
    ///
    /// Not every learner takes any operator. The one of the preset `textbook` does.
    pub fn operator<O: Operator + 'static>(
        mut self,
        name: &str,
        make: impl Fn(&Arc<Problem>) -> O + Send + Sync + 'static,
    ) -> Self {
        let steps = Steps::downward(
            self.new_name(name, self.basis.catalogue.assignment("steps", name).is_ok()),
        );
        let definition = OperatorDefinition::new(steps, move |problem, settings, _| {
            Ok(Box::new(WithinLength {
                operator: make(problem),
                max_length: settings.max_clause_length.into(),
            }))
        });
        self.basis.catalogue = self.basis.catalogue.with_operator(definition);
        self.basis.choices.assign(Assignment::steps(steps));
        self
    }

    /// Grows the tree by a learner of your own, which looks for a theory that is right on every
    /// example. `make` is called for each search. `name` becomes a value of the setting `lift`, and
    /// a preset with the default settings, which takes the place of any chosen before.
    pub fn learner<L: Learner>(
        self,
        name: &str,
        make: impl Fn() -> L + Send + Sync + 'static,
    ) -> Self {
        self.with_learner(name, Definition::new(&[], make))
    }

    /// As [`Self::learner`], with an objective of your own, such as one that allows errors.
    pub fn learner_with_objective<L: Learner>(
        self,
        name: &str,
        make: impl Fn() -> L + Send + Sync + 'static,
        objective: impl Objective + Clone + 'static,
    ) -> Self {
        let definition = Definition::new(&[], make);
        self.with_learner(
            name,
            Definition {
                objective: Arc::new(move |_| Box::new(objective.clone())),
                ..definition
            },
        )
    }

    /// The search, with its start theories made.
    pub fn build(self) -> Result<Search, Error> {
        let Opening { basis, problem, .. } = self.opening()?;
        let setup = basis.setup_on(problem).map_err(Error::new)?;
        Ok(Search::start(basis.catalogue.driver(&setup)))
    }

    /// Opens the explorer on the search, in the terminal, and returns when the user leaves it.
    ///
    /// ```no_run
    /// let problem = rhoscope::Problem::load("member")?;
    /// rhoscope::Search::builder(&problem).explore()?;
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn explore(self) -> Result<(), Error> {
        let workspace = Workspace::open_at_once(self.opening()?, None).map_err(Error::new)?;
        tui::open(
            App::new(workspace, Look::from_environment()),
            &Keys::default(),
        )
        .map_err(Error::new)
    }

    pub(super) fn opening(self) -> Result<Opening, Error> {
        self.error
            .map_or_else(|| Ok(Opening::new(self.basis, self.problem)), Err)
    }

    fn with_learner(mut self, name: &str, definition: Definition) -> Self {
        let catalogue = &self.basis.catalogue;
        let is_taken = catalogue.assignment("lift", name).is_ok() || catalogue.preset(name).is_ok();
        let name = self.new_name(name, is_taken);
        let lifts = vec![Lift::new(name, LiftKind::Procedure)];
        let preset = Preset {
            name,
            settings: Settings::default,
            dialects: &[],
        };
        self.basis.catalogue = self.basis.catalogue.with_learner(Definition {
            lifts,
            presets: vec![preset],
            ..definition
        });
        self.basis.choices.preset = Some(preset);
        self
    }

    /// A value of a setting must be one word, and mean one thing.
    fn new_name(&mut self, name: &str, is_taken: bool) -> &'static str {
        if is_taken || name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            let message =
                format!("{name:?} won't do as a name: it must be one word that is not taken");
            self.error.get_or_insert(Error::saying("setting", message));
        }
        Symbol::new(name).as_str()
    }

    fn accept<T>(&mut self, choice: Result<T, SettingError>) -> Option<T> {
        choice
            .map_err(|error| _ = self.error.get_or_insert(Error::saying("setting", error)))
            .ok()
    }
}

/// An operator from outside can't read the settings, so `max_clause_length` is applied for it.
struct WithinLength<O> {
    operator: O,
    max_length: usize,
}

impl<O: Operator> Operator for WithinLength<O> {
    fn refine(
        &self,
        parent: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        self.operator.refine(parent, into, interrupt)?;
        let longest = self.max_length.max(parent.clause.literals().count());
        into.list
            .retain(|child| child.clause.clause.literals().count() <= longest);
        Ok(())
    }

    fn executable(&self, clause: &Clause) -> Option<Clause> {
        self.operator.executable(clause)
    }

    fn canonical(&self, clause: &Clause) -> Option<Clause> {
        self.operator.canonical(clause)
    }
}
