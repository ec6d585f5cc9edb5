//! The properties of an operator, found by enumerating a bounded language: the seven of Definition 3
//! in Liviu Badea, *A Refinement Operator for Theories*, and the private ones of Fabien Torre and
//! Céline Rouveirol, *Private Properties and Natural Relations in Inductive Logic Programming*.
//!
//! Hypotheses are taken smallest first, so the first counterexample is a smallest one. It is given
//! only when it is certain: a case that a bound keeps open is counted as undecided. The definitions
//! speak of downward operators, and an upward one is held to their mirror image.

mod declared;
mod finding;
mod language;
mod orders;
pub mod page;
mod paths;
mod privacy;
mod signature;
mod space;
mod steps;
mod subject;
mod sweep;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use finding::{Counterexample, Extent, Finding, Quality};
pub use privacy::Privacy;
use strum::VariantArray;
pub use subject::Subject;
pub use sweep::Bound;

use crate::explain::context::{Report, View};
use crate::prolog::{Interrupt, Interrupted};
use sweep::Auditor;

/// The audit of the search's own operator.
pub static PAGE: View = View {
    name: "audit",
    report: |context, _| {
        let problem = Arc::clone(&context.setup.problem);
        let start = context.setup.start.clone();
        Ok(match Subject::new(problem, context.settings, context.learners, start, None) {
            Ok(subject) => page::report(&Audit::of(subject, Bound::default(), context.interrupt)?),
            Err(refusal) => Report::of_diagnostics("Audit", &[refusal]),
        })
    },
};

pub struct Audit<'a> {
    pub subject: Subject<'a>,
    /// In the order of [`Quality::VARIANTS`].
    pub findings: Vec<Finding>,
    pub privacy: Privacy,
    /// The same for the operator of the paper's Table 1, to compare with.
    pub privacy_of_adding: Privacy,
}

impl<'a> Audit<'a> {
    pub fn of(subject: Subject<'a>, bound: Bound, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let mut auditor = Auditor::new(&subject, bound, interrupt);
        let findings =
            Quality::VARIANTS.iter().copied().map(|quality| auditor.find(quality)).collect::<Result<_, _>>()?;
        let privacy = auditor.privacy()?;
        let privacy_of_adding = Privacy::of_adding_any_literal(interrupt)?;
        Ok(Self { subject, findings, privacy, privacy_of_adding })
    }
}

impl Auditor<'_> {
    /// An order only leaves steps out, so it has no bearing on what holds of each single step.
    fn find(&mut self, quality: Quality) -> Result<Finding, Interrupted> {
        match (quality, &self.subject.ordered) {
            (Quality::Finite, _) => self.finite(),
            (Quality::Proper, _) => self.proper(),
            (Quality::Minimal, _) => self.minimal(),
            (_, Some(ordered)) => self.under_order(quality, ordered),
            (Quality::Complete, None) => self.complete(),
            (Quality::WeaklyComplete, None) => self.weakly_complete(),
            (Quality::SolutionComplete, None) => self.solution_complete(),
            (Quality::NonRedundant, None) => self.non_redundant(),
        }
    }
}
