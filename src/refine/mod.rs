//! Steps on clauses: the refinement operators, and the store that their clauses share.

mod change;
mod hyper;
mod operator;
mod store;

use std::sync::Arc;

pub use change::Change;
pub use operator::{Operator, Refinement, Refinements, StepRule};
pub use store::{ClauseId, ClauseStore};

use crate::problem::{Problem, Settings};

/// The operator that `settings` choose.
pub fn operator(problem: &Arc<Problem>, settings: &Settings) -> Box<dyn Operator> {
    Box::new(hyper::Hyper::new(problem, settings))
}
