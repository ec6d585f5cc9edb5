//! Taking a language's hypotheses in turn, until one is a counterexample or the allowance is spent.

use std::time::Duration;

use super::finding::{Counterexample, Extent, Finding, Quality};
use super::language::{LARGEST, Language};
use super::space::{Allowance, Hypothesis, Space, cost, size_of};
use super::subject::Subject;
use crate::prolog::{Interrupt, Interrupted};

/// The work of one sweep, and the most hypotheses of one size, at an effort of 1.
const WORK: usize = 1_000_000;
const LAYER: usize = 2_000;

/// How far an audit goes.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// The most symbols in a hypothesis.
    pub size: u32,
    /// How many times the usual work each property gets.
    pub effort: u32,
    /// Ends a sweep whose work is slower than it is counted as, which a problem's background can make it.
    pub patience: Option<Duration>,
}

impl Default for Bound {
    fn default() -> Self {
        Self { size: LARGEST, effort: 1, patience: Some(Duration::from_secs(2)) }
    }
}

pub type Checked = Result<Option<Counterexample>, Interrupted>;

pub struct Auditor<'a> {
    pub subject: &'a Subject<'a>,
    pub space: Space<'a>,
    pub bound: Bound,
    pub interrupt: &'a Interrupt,
    pub language: Language,
    pub byways: Vec<Language>,
}

impl<'a> Auditor<'a> {
    pub fn new(subject: &'a Subject<'a>, mut bound: Bound, interrupt: &'a Interrupt) -> Self {
        if subject.needs_room() {
            bound.size = bound.size.min(subject.setup.settings.max_size.unwrap_or(LARGEST));
        }
        let language = subject.language(subject.clauses, bound.layer());
        let byways = subject.byways(bound.layer());
        Self { subject, space: Space::new(subject), bound, interrupt, language, byways }
    }

    /// Gives `check` the hypotheses so far, the last of which is new.
    pub fn sweep(
        &mut self,
        quality: Quality,
        check: impl FnMut(&mut Space<'a>, &[Hypothesis]) -> Checked,
    ) -> Result<Finding, Interrupted> {
        let (counterexample, extent) = self.bound.sweep(&mut self.language, &mut self.space, self.interrupt, check)?;
        Ok(Finding { quality, counterexample, extent })
    }

    /// As [`Self::sweep`], for a property of single steps, whose faults are faults in any larger language.
    pub fn sweep_widely(
        &mut self,
        quality: Quality,
        mut check: impl FnMut(&mut Space<'a>, &[Hypothesis]) -> Checked,
    ) -> Result<Finding, Interrupted> {
        let mut finding = self.sweep(quality, &mut check)?;
        if finding.counterexample.is_none() {
            let mut found = Vec::new();
            for (index, language) in self.byways.iter_mut().enumerate() {
                // The user's own clauses come first, and are taken whatever their size.
                let bound = if index == 0 { Bound { size: LARGEST, ..self.bound } } else { self.bound };
                found.extend(bound.sweep(language, &mut self.space, self.interrupt, &mut check)?.0);
            }
            let size = |it: &Counterexample| it.start().iter().map(size_of).sum::<u32>();
            finding.counterexample = found.into_iter().min_by_key(size);
        }
        Ok(finding)
    }
}

impl Bound {
    pub(super) fn layer(self) -> usize {
        LAYER * self.effort as usize
    }

    pub(super) fn allowance(self, interrupt: &Interrupt) -> Allowance {
        let interrupt = interrupt.within(self.patience.map(|patience| patience * self.effort));
        Allowance { work: WORK * self.effort as usize, interrupt }
    }

    pub(super) fn sweep<'a>(
        self,
        language: &mut Language,
        space: &mut Space<'a>,
        interrupt: &Interrupt,
        mut check: impl FnMut(&mut Space<'a>, &[Hypothesis]) -> Checked,
    ) -> Result<(Option<Counterexample>, Extent), Interrupted> {
        space.allowance = self.allowance(interrupt);
        let mut hypotheses = Vec::new();
        let mut passed = 0;
        let mut run = || -> Checked {
            while let Some(theory) = language.get(passed, self.size, &space.allowance.interrupt)? {
                let hypothesis = space.hypothesis(&theory);
                hypotheses.push(hypothesis);
                // Everything about a large hypothesis is slower.
                space.allowance.spend(cost::CHILD + 4 * space.size(hypothesis).pow(2) as usize)?;
                if let Some(counterexample) = check(space, &hypotheses)? {
                    return Ok(Some(counterexample));
                }
                passed += 1;
            }
            Ok(None)
        };
        // A spent allowance only ends the sweep. The caller's interrupt ends the audit.
        let counterexample = run().unwrap_or(None);
        interrupt.check()?;
        Ok((counterexample, Extent { size: language.whole_size(passed), hypotheses: passed, ..Extent::default() }))
    }
}
