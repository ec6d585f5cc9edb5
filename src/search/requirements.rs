//! What `require` does to a search.

use std::sync::Arc;

use super::verdict::Judgement;
use super::workbench::Prepared;
use crate::logic::{Clause, TypedClause};
use crate::problem::{Problem, Settings};
use crate::syntax::Diagnostic;

pub struct Requirements;

/// How one clause stands with the required properties.
#[derive(Clone, Copy, Debug)]
pub struct Assessment;

impl Requirements {
    pub fn new(_: &Arc<Problem>, _: &Settings, _: Option<&[TypedClause]>) -> Result<Self, Diagnostic> {
        Ok(Self)
    }

    pub fn assess(&self, _: &Clause) -> Assessment {
        Assessment
    }

    /// The verdict on a theory that is pruned before any example is run.
    pub fn prune(&self, _: &[Arc<Prepared>]) -> Option<Judgement> {
        None
    }

    /// The verdict on a theory, given the one that its examples call for.
    pub fn amend(&self, _: &[Arc<Prepared>], judgement: Judgement) -> Judgement {
        judgement
    }
}
