//! FOIL's steps.

use std::sync::Arc;

use super::Operator;
use crate::logic::TypedClause;
use crate::problem::{Problem, Settings};
use crate::syntax::Diagnostic;

pub fn operator(_: &Arc<Problem>, _: &Settings, _: Option<&[TypedClause]>) -> Result<Box<dyn Operator>, Diagnostic> {
    Err(Diagnostic::error("unsupported", "this part is not available"))
}
