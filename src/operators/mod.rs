//! Steps on clauses: the refinement operators, and the store that their clauses share.

mod change;
pub mod equalities;
pub mod hyper;
pub mod laboratory;
mod operator;
pub mod properties;
mod store;

use std::sync::Arc;

pub use change::Change;
pub use operator::{Operator, Refinement, Refinements, StepRule};
pub use store::{ClauseId, ClauseStore};

use crate::logic::TypedClause;
use crate::problem::Problem;
use crate::settings::{Settings, Steps};
use crate::syntax::Diagnostic;

/// The operator that `settings` choose. `start` is the start theory that the user gave, if any.
pub fn operator(
    problem: &Arc<Problem>,
    settings: &Settings,
    start: Option<&[TypedClause]>,
) -> Result<Box<dyn Operator>, Diagnostic> {
    let operator: Box<dyn Operator> = match settings.steps {
        Steps::Hyper => Box::new(hyper::Hyper::new(problem, settings)),
        Steps::Equalities => Box::new(equalities::Equalities::new(problem, settings)),
        Steps::Foil => crate::learners::foil::steps::operator(problem, settings, start)?,
        _ => laboratory::operator(problem, settings, start)?,
    };
    properties::restrict(operator, problem, settings)
}
