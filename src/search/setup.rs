//! What is searched: a problem, its settings, and the operator and the objective that they choose.

use std::sync::Arc;

use super::objective::Objective;
use super::requirements::Requirements;
use super::score::Size;
use crate::logic::{Clause, TypedClause};
use crate::operators::equalities::is_empty_clause;
use crate::operators::properties::as_run;
use crate::operators::{ClauseId, ClauseStore, Operator, OperatorDefinition};
use crate::problem::Problem;
use crate::prolog::{Interrupt, Prover};
use crate::settings::Settings;
use crate::syntax::Diagnostic;

pub struct Setup {
    pub problem: Arc<Problem>,
    pub settings: Settings,
    /// The one start theory, where the user has given one.
    pub start: Option<Vec<TypedClause>>,
    pub operator: Box<dyn Operator>,
    pub objective: Box<dyn Objective>,
    pub requirements: Requirements,
    pub clauses: ClauseStore,
}

impl Setup {
    /// `operator` is the one that the settings name.
    pub fn new(
        problem: Arc<Problem>,
        settings: Settings,
        start: Option<Vec<TypedClause>>,
        operator: &OperatorDefinition,
        objective: Box<dyn Objective>,
    ) -> Result<Self, Diagnostic> {
        let step_kinds = (operator.step_kinds)(&problem, &settings, start.as_deref());
        Ok(Self {
            operator: operator.build(&problem, &settings, start.as_deref())?,
            requirements: Requirements::new(&problem, &settings, &step_kinds),
            clauses: ClauseStore::default(),
            objective,
            problem,
            settings,
            start,
        })
    }

    pub fn prover<'a>(&'a self, interrupt: &'a Interrupt) -> Prover<'a> {
        let limits = self.settings.proof_limits();
        Prover::new(&self.problem.background, limits, interrupt)
    }

    pub fn intern(&self, theory: &[TypedClause]) -> Vec<ClauseId> {
        theory
            .iter()
            .map(|clause| self.clauses.intern(clause))
            .collect()
    }

    /// The empty clause □ has no literal, though it is written `false`.
    pub fn size_of(clause: &TypedClause) -> Size {
        if is_empty_clause(&clause.clause) {
            Size::default()
        } else {
            Size::from(clause)
        }
    }

    pub fn clauses_of(&self, theory: &[ClauseId]) -> Vec<Clause> {
        theory.iter().map(|&id| self.clauses.clause(id)).collect()
    }

    /// A clause as the prover runs it, such as with its equalities applied.
    pub fn runnable(&self, id: ClauseId) -> Clause {
        let written = self.clauses.clause(id);
        self.operator.executable(&written).unwrap_or(written)
    }

    /// As [`Self::runnable`] for each clause, but the empty clause stays `false`.
    pub fn with_equalities_applied(&self, theory: &[ClauseId]) -> Vec<Clause> {
        let solve = |&id| as_run(&*self.operator, &self.clauses.clause(id)).into_owned();
        theory.iter().map(solve).collect()
    }

    /// Equal for theories that are the same but for the names and types of their variables.
    pub fn identity(&self, theory: &[ClauseId]) -> Vec<ClauseId> {
        theory.iter().map(|&id| self.clause_identity(id)).collect()
    }

    pub fn clause_identity(&self, id: ClauseId) -> ClauseId {
        let clause = self.clauses.clause(id);
        self.clauses
            .intern_untyped(&self.operator.canonical(&clause).unwrap_or(clause))
    }

    /// The clauses as the prover runs them, if that is not as they are written.
    pub fn solved_text(&self, theory: &[ClauseId]) -> Option<Vec<String>> {
        let written = self.clauses_of(theory);
        let solve = |clause: &Clause| {
            self.operator
                .executable(clause)
                .filter(|_| !is_empty_clause(clause))
        };
        let solved: Vec<_> = written
            .iter()
            .map(|clause| solve(clause).unwrap_or_else(|| clause.clone()))
            .collect();
        (solved != written).then(|| {
            solved
                .iter()
                .map(|clause| self.problem.printer().clause(clause))
                .collect()
        })
    }

    /// Clauses that Prolog reads back, with variables named in order of appearance.
    pub fn text(&self, theory: &[ClauseId]) -> Vec<String> {
        self.clauses_of(theory)
            .iter()
            .map(|clause| self.problem.printer().clause(clause))
            .collect()
    }
}
