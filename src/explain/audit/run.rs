//! A whole audit: each property of the operator is checked, and then the private properties.

use strum::VariantArray;

use super::finding::{Finding, Quality};
use super::privacy::Privacy;
use super::subject::Subject;
use super::sweep::{Auditor, Bound};
use crate::prolog::{Interrupt, Interrupted};

/// The results of an audit.
pub struct Audit<'a> {
    pub subject: Subject<'a>,
    /// In the order of [`Quality::VARIANTS`].
    pub findings: Vec<Finding>,
    pub privacy: Privacy,
    /// The private properties of the operator in Table 1 of Torre and Rouveirol, for comparison.
    pub privacy_of_adding: Privacy,
}

impl<'a> Audit<'a> {
    pub fn of(
        subject: Subject<'a>,
        bound: Bound,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let mut auditor = Auditor::new(&subject, bound, interrupt);
        let findings = Quality::VARIANTS
            .iter()
            .copied()
            .map(|quality| auditor.find(quality))
            .collect::<Result<_, _>>()?;
        let privacy = auditor.privacy()?;
        let privacy_of_adding = Privacy::of_adding_any_literal(interrupt)?;
        Ok(Self {
            subject,
            findings,
            privacy,
            privacy_of_adding,
        })
    }
}

impl Auditor<'_> {
    /// Checks one property. An order only leaves steps out, so it does not affect the properties of
    /// single steps.
    pub(super) fn find(&mut self, quality: Quality) -> Result<Finding, Interrupted> {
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
