//! From a topic to its report.

use super::context::{Context, Report, Topic};
use super::{children, compare, cover, proof, queue, theory, why};
use crate::prolog::Interrupted;

impl Topic {
    pub fn report(&self, context: &mut Context<'_>) -> Result<Report, Interrupted> {
        match *self {
            Self::Theory(node) => theory::report(context, node),
            Self::Cover(node) => cover::report(context, node),
            Self::Why(node) => why::report(context, node),
            Self::View(view, node) => (view.report)(context, node),
            Self::Queue => Ok(queue::report(context)),
            Self::Proof(ref theory, asked) => proof::report(context, theory, asked),
            Self::Compare(marked, selected) => compare::report(context, marked, selected),
            Self::Children(node, column) => children::report(context, node, column),
        }
    }
}
