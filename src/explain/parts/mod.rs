//! What each part of the search has to add to the explanations that all searches share.

pub mod equalities;
pub mod laboratory;
pub mod order;
pub mod properties;
pub mod splitting;

pub use crate::learners::{fast::explain as staged, foil::explain as foil};

use super::Report;
use super::context::Context;
use super::score::Sum;
use super::why_not::WhyNot;
use crate::logic::TypedClause;
use crate::prolog::Interrupted;
use crate::search::NodeId;

/// Each is asked about every search, and says nothing of one that it has no part in.
static PARTS: &[&dyn Commentary] = &[
    &foil::Part,
    &staged::Part,
    &equalities::Part,
    &order::Part,
    &splitting::Part,
    &laboratory::Part,
    &properties::Part,
];

pub type Said<T = ()> = Result<T, Interrupted>;

#[allow(unused_variables, reason = "the names tell an implementer what it is given")]
pub trait Commentary: Sync {
    /// Adds to the Theory pane, after the scores.
    fn theory(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Said {
        Ok(())
    }

    /// A score of its own, which any node can show beside the others.
    fn sum(&self, context: &mut Context<'_>, node: NodeId) -> Said<Option<Sum>> {
        Ok(None)
    }

    /// Why the node has its verdict, if this part gave it. It takes the place of the usual reason.
    fn verdict(&self, context: &mut Context<'_>, node: NodeId) -> Said<Option<Report>> {
        Ok(None)
    }

    /// Adds to the Why pane, after the reason for the verdict.
    fn why(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Said {
        Ok(())
    }

    /// Adds to the comparison of two nodes.
    fn compare(&self, context: &mut Context<'_>, nodes: [NodeId; 2], report: &mut Report) -> Said {
        Ok(())
    }

    /// Why the search has not returned a theory that is right on every example, if this part builds
    /// theories in a way that the usual answer can't follow.
    fn why_not(&self, context: &mut Context<'_>, target: &[TypedClause]) -> Said<Option<WhyNot>> {
        Ok(None)
    }
}

/// Lets every part speak.
pub fn each(say: impl FnMut(&dyn Commentary) -> Said) -> Said {
    PARTS.iter().copied().try_for_each(say)
}

/// The answer of the first part that has one.
pub fn first<T>(mut ask: impl FnMut(&dyn Commentary) -> Said<Option<T>>) -> Said<Option<T>> {
    PARTS.iter().find_map(|&part| ask(part).transpose()).transpose()
}
