//! Choosing the learner, the operator and the settings of a search.

use std::sync::Arc;

use super::error::Error;
use super::search::Search;
use crate::explain::Learners;
use crate::explorer::{Basis, Opening, Start};
use crate::learners::Definition;
use crate::logic::Symbol;
use crate::operators::{Operator, OperatorDefinition};
use crate::problem::{Input, Problem};
use crate::search::{Learner, Objective};
use crate::settings::{Assignment, Lift, LiftKind, SettingError, Steps};
use crate::syntax::Source;
use crate::tui::{self, App, Keys, Look, Workspace};

/// The choices for a search, as `--preset`, `--set` and `--theory` make them on the command line.
/// [`Search::builder`] makes one. A mistake in a choice is reported at the end, by [`Self::build`] or
/// [`Self::explore`].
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
        let input = Input { name: problem.name.clone(), sources: problem.sources.clone() };
        Self { problem: Arc::clone(problem), basis: Basis { input, ..Basis::default() }, error: None }
    }

    /// The settings of one of rhoscope's own learners, under those that the problem makes.
    pub fn preset(mut self, name: &str) -> Self {
        self.basis.choices.preset = self.accept(self.basis.catalogue.preset(name));
        self
    }

    /// One setting, over those of the problem and the preset. `rhoscope settings` lists them.
    pub fn set(mut self, key: &str, value: impl ToString) -> Self {
        if let Some(assignment) = self.accept(self.basis.catalogue.assignment(key, &value.to_string())) {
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
    /// becomes a value of the setting `steps`, and `make` is called for each search.
    pub fn operator<O: Operator + 'static>(
        mut self,
        name: &str,
        make: impl Fn(&Arc<Problem>) -> O + Send + Sync + 'static,
    ) -> Self {
        let steps = Steps::downward(self.new_name("steps", name));
        let definition = OperatorDefinition::new(steps, move |problem, _, _| Ok(Box::new(make(problem))));
        self.basis.catalogue = self.basis.catalogue.with_operator(definition);
        self.basis.choices.assign(Assignment::steps(steps));
        self
    }

    /// Grows the tree by a learner of your own, which looks for a theory that is right on every example.
    /// `name` becomes a value of the setting `lift`, and `make` is called for each search.
    pub fn learner<L: Learner>(mut self, name: &str, make: impl Fn() -> L + Send + Sync + 'static) -> Self {
        let lift = Lift::new(self.new_name("lift", name), LiftKind::Procedure);
        self.with_definition(Definition::new(&[lift], make))
    }

    /// As [`Self::learner`], with an objective of your own, such as one that allows errors.
    pub fn learner_with_objective<L: Learner>(
        mut self,
        name: &str,
        make: impl Fn() -> L + Send + Sync + 'static,
        objective: impl Objective + Clone + 'static,
    ) -> Self {
        let lift = Lift::new(self.new_name("lift", name), LiftKind::Procedure);
        let definition = Definition::new(&[lift], make);
        self.with_definition(Definition { objective: Arc::new(move |_| Box::new(objective.clone())), ..definition })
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
        tui::open(App::new(workspace, Look::from_environment()), &Keys::default()).map_err(Error::new)
    }

    pub(super) fn opening(self) -> Result<Opening, Error> {
        self.error.map_or_else(|| Ok(Opening::new(self.basis, self.problem)), Err)
    }

    fn with_definition(mut self, definition: Definition) -> Self {
        definition.lifts.iter().for_each(|&lift| self.basis.choices.assign(Assignment::lift(lift)));
        self.basis.catalogue = self.basis.catalogue.with_learner(definition);
        self
    }

    /// A value of a setting must be one word, and mean one thing.
    fn new_name(&mut self, key: &str, name: &str) -> &'static str {
        let is_word = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || self.basis.catalogue.assignment(key, name).is_ok() {
            let message = format!("{name:?} can't be a new value of `{key}`: it must be one word that is not taken");
            self.error.get_or_insert(Error::saying("setting", message));
        }
        Symbol::new(name).as_str()
    }

    fn accept<T>(&mut self, choice: Result<T, SettingError>) -> Option<T> {
        choice.map_err(|error| _ = self.error.get_or_insert(Error::saying("setting", error))).ok()
    }
}
