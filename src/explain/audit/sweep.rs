//! Taking a language's hypotheses in turn, until one is a counterexample or the allowance is spent.

use std::time::Duration;

use super::enumeration::{Enumeration, LARGEST};
use super::finding::{Counterexample, Extent, Finding, Quality};
use super::measure::size_of;
use super::space::{Allowance, Hypothesis, Space, cost};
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
    /// Ends a sweep that takes far longer than its counted work, as it can with a slow background.
    pub time_limit: Option<Duration>,
}

impl Default for Bound {
    fn default() -> Self {
        Self {
            size: LARGEST,
            effort: 1,
            time_limit: Some(Duration::from_secs(2)),
        }
    }
}

/// The result of a check: a counterexample, if it found one.
pub type Checked = Result<Option<Counterexample>, Interrupted>;

/// The state that the checks of all the properties share.
pub struct Auditor<'a> {
    pub subject: &'a Subject<'a>,
    pub space: Space<'a>,
    pub bound: Bound,
    pub interrupt: &'a Interrupt,
    pub language: Enumeration,
    /// Small languages that are also searched for faults in single steps.
    pub extra_languages: Vec<Enumeration>,
}

impl<'a> Auditor<'a> {
    pub fn new(subject: &'a Subject<'a>, mut bound: Bound, interrupt: &'a Interrupt) -> Self {
        if subject.needs_max_size() {
            bound.size = bound
                .size
                .min(subject.setup.settings.max_size.unwrap_or(LARGEST));
        }
        let language = subject.language(subject.clauses, bound.layer());
        let extra_languages = subject.extra_languages(bound.layer());
        Self {
            subject,
            space: Space::new(subject),
            bound,
            interrupt,
            language,
            extra_languages,
        }
    }

    /// Calls `check` once for each hypothesis, with all the hypotheses so far. The new one is last.
    pub fn sweep(
        &mut self,
        quality: Quality,
        check: impl FnMut(&mut Space<'a>, &[Hypothesis]) -> Checked,
    ) -> Result<Finding, Interrupted> {
        let (counterexample, extent) =
            self.bound
                .sweep(&mut self.language, &mut self.space, self.interrupt, check)?;
        Ok(Finding {
            quality,
            counterexample,
            extent,
        })
    }

    /// As [`Self::sweep`], and then in the extra languages. This suits a property of single steps,
    /// since a faulty step is faulty in any larger language too.
    pub fn sweep_all_languages(
        &mut self,
        quality: Quality,
        mut check: impl FnMut(&mut Space<'a>, &[Hypothesis]) -> Checked,
    ) -> Result<Finding, Interrupted> {
        let mut finding = self.sweep(quality, &mut check)?;
        if finding.counterexample.is_none() {
            let mut found = Vec::new();
            for (index, language) in self.extra_languages.iter_mut().enumerate() {
                // The user's own clauses come first, and are taken whatever their size.
                let bound = if index == 0 {
                    Bound {
                        size: LARGEST,
                        ..self.bound
                    }
                } else {
                    self.bound
                };
                found.extend(
                    bound
                        .sweep(language, &mut self.space, self.interrupt, &mut check)?
                        .0,
                );
            }
            let size = |it: &Counterexample| it.start().iter().map(size_of).sum::<u32>();
            finding.counterexample = found.into_iter().min_by_key(size);
        }
        Ok(finding)
    }
}

impl Bound {
    /// The most hypotheses of one size.
    pub(super) fn layer(self) -> usize {
        LAYER * self.effort as usize
    }

    pub(super) fn allowance(self, interrupt: &Interrupt) -> Allowance {
        let interrupt =
            interrupt.within(self.time_limit.map(|time_limit| time_limit * self.effort));
        Allowance {
            work: WORK * self.effort as usize,
            interrupt,
        }
    }

    pub(super) fn sweep<'a>(
        self,
        language: &mut Enumeration,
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
                space
                    .allowance
                    .spend(cost::CHILD + 4 * space.size(hypothesis).pow(2) as usize)?;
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
        Ok((
            counterexample,
            Extent {
                size: language.complete_size(passed),
                hypotheses: passed,
                ..Extent::default()
            },
        ))
    }
}
