//! An operator as an entry in the list that the setting `steps` chooses from.

use std::sync::Arc;

use super::operator::Operator;
use super::properties::{self, StepKind};
use crate::logic::TypedClause;
use crate::problem::Problem;
use crate::settings::{Settings, Steps};
use crate::syntax::Diagnostic;

/// Makes an operator for a problem, its settings, and the start theory that the user gave, if any.
type Constructor = dyn Fn(&Arc<Problem>, &Settings, Option<&[TypedClause]>) -> Made + Send + Sync;
type Made = Result<Box<dyn Operator>, Diagnostic>;

/// How to build an operator, and what the search and the audit need to know about it.
#[derive(Clone)]
pub struct OperatorDefinition {
    pub steps: Steps,
    pub constructor: Arc<Constructor>,
    /// Every kind of step that it takes, which tells the properties that are safe to prune by.
    pub step_kinds: fn(&Problem, &Settings, Option<&[TypedClause]>) -> Vec<StepKind>,
    /// Its literals come with new variables that later steps unify. So it may pass `max_vars` and
    /// `max_variable_depth` on the way to a clause within them, and needs [`properties::Limits`] to
    /// tell.
    pub overshoots_limits: bool,
    /// It is meant to grow one clause, so an audit takes no theory of two.
    pub is_for_one_clause: bool,
    /// The bundled problem on which it is audited, unless the user gives another.
    pub sample_problem: &'static str,
}

impl OperatorDefinition {
    /// A definition with safe defaults. The operator is assumed to take every kind of step, so a
    /// property counts as private only if no kind of step regains it.
    pub fn new(
        steps: Steps,
        constructor: impl Fn(&Arc<Problem>, &Settings, Option<&[TypedClause]>) -> Made
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self {
            steps,
            constructor: Arc::new(constructor),
            step_kinds: |_, _, _| StepKind::ALL.into(),
            overshoots_limits: false,
            is_for_one_clause: false,
            sample_problem: "member",
        }
    }

    /// The operator, with only the steps that `natural`, `max_vars` and `max_variable_depth` allow.
    pub fn build(
        &self,
        problem: &Arc<Problem>,
        settings: &Settings,
        start: Option<&[TypedClause]>,
    ) -> Result<Box<dyn Operator>, Diagnostic> {
        let operator = (self.constructor)(problem, settings, start)?;
        Ok(properties::restrict(
            operator,
            problem,
            settings,
            self.overshoots_limits,
        ))
    }
}
