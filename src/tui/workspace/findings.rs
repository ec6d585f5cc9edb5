//! The warnings about a problem and the faults of its background, which the user is shown unasked.

use std::sync::Arc;

use crate::explain::{Report, Text, Tone, counted};
use crate::problem::Problem;
use crate::search::Search;
use crate::syntax::Diagnostic;
use crate::tui::chrome;
use crate::tui::keymap::hint;

#[derive(Default)]
pub struct Findings {
    problem: Option<Arc<Problem>>,
    /// How many the user has looked at.
    seen: usize,
    /// The first of the others. It is kept, since finding its line reads the file.
    headline: Option<Text>,
}

fn all(search: &Search) -> impl Iterator<Item = Diagnostic> {
    let problem = &search.setup().problem;
    problem.warnings.iter().cloned().chain(search.faults().iter().map(|fault| fault.warning(problem.printer())))
}

fn count(search: &Search) -> usize {
    search.setup().problem.warnings.len() + search.faults().len()
}

impl Findings {
    /// One line, for as long as there is a finding that the user has not looked at.
    pub fn banner(&mut self, search: &Search, width: usize) -> Option<Text> {
        let problem = &search.setup().problem;
        if !self.problem.as_ref().is_some_and(|known| Arc::ptr_eq(known, problem)) {
            *self = Self { problem: Some(Arc::clone(problem)), ..Self::default() };
        }
        if count(search) <= self.seen {
            (self.seen, self.headline) = (count(search), None);
            return None;
        }
        if self.headline.is_none() {
            let finding = all(search).nth(self.seen)?;
            let line = finding.place.as_ref().map(|place| format!("line {}: ", place.line_and_column().0));
            self.headline = Some(Tone::Unsure.of(format!(" {}{}", line.unwrap_or_default(), finding.message)));
        }
        let key = hint("!", &format!("{} ", counted(count(search), "warning")));
        Some(chrome::spread(self.headline.as_ref()?, &key, width, ' '))
    }

    /// All of them, which then count as seen.
    pub fn report(&mut self, search: &Search) -> Option<Report> {
        self.seen = count(search);
        (self.seen > 0).then(|| Report::of_diagnostics("Warnings", &all(search).collect::<Vec<_>>()))
    }
}
