//! The warnings about a problem and its search, which the user is shown unasked.

use std::sync::Arc;

use crate::explain::parts::order;
use crate::explain::{Learners, Report};
use crate::problem::Problem;
use crate::report::{Text, Tone, counted};
use crate::search::Search;
use crate::syntax::Diagnostic;
use crate::tui::chrome;
use crate::tui::keymap::hint;

#[derive(Default)]
pub struct Warnings {
    /// The problem that `seen` counts for. Reloading it starts the count again.
    problem: Option<Arc<Problem>>,
    /// How many of the warnings the user has looked at.
    seen: usize,
    /// The message of the first unseen warning, and its line in the banner. It is cached, since
    /// working out a line number reads through the problem's text.
    headline: Option<(String, Text)>,
}

fn all(search: &Search, learners: &dyn Learners) -> impl Iterator<Item = Diagnostic> {
    let problem = &search.setup().problem;
    let faults = search
        .faults()
        .into_iter()
        .map(|fault| fault.warning(problem.printer()));
    problem
        .warnings
        .iter()
        .cloned()
        .chain(faults)
        .chain(order::caveats(search, learners))
}

fn count(search: &Search, learners: &dyn Learners) -> usize {
    search.setup().problem.warnings.len()
        + search.faults().len()
        + order::caveats(search, learners).len()
}

impl Warnings {
    /// The first warning that the user has not looked at, on one line.
    pub fn banner(
        &mut self,
        search: &Search,
        learners: &dyn Learners,
        width: usize,
    ) -> Option<Text> {
        let problem = &search.setup().problem;
        if !self
            .problem
            .as_ref()
            .is_some_and(|known| Arc::ptr_eq(known, problem))
        {
            *self = Self {
                problem: Some(Arc::clone(problem)),
                ..Self::default()
            };
        }
        if count(search, learners) <= self.seen {
            self.seen = count(search, learners);
            self.headline = None;
            return None;
        }
        let warning = all(search, learners).nth(self.seen)?;
        self.headline
            .take_if(|(message, _)| *message != warning.message);
        let (_, headline) = self.headline.get_or_insert_with(|| {
            let line = warning
                .place
                .as_ref()
                .map(|place| format!("line {}: ", place.line_and_column().0));
            (
                warning.message.clone(),
                Tone::Unsure.of(format!(" {}{}", line.unwrap_or_default(), warning.message)),
            )
        });
        let key = hint(
            "!",
            &format!("{} ", counted(count(search, learners), "warning")),
        );
        Some(chrome::spread(headline, &key, width, ' '))
    }

    /// A page of all the warnings, which then count as seen.
    pub fn report(&mut self, search: &Search, learners: &dyn Learners) -> Option<Report> {
        self.seen = count(search, learners);
        (self.seen > 0)
            .then(|| Report::of_diagnostics("Warnings", &all(search, learners).collect::<Vec<_>>()))
    }
}
