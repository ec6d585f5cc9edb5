//! Loading a problem, and asking which of its examples a theory covers.

use std::path::Path;
use std::sync::Arc;

use super::error::Error;
use crate::coverage::Cover;
use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::logic::{Clause, TermRef, TypedClause};
use crate::problem::{Input, Mode, Problem};
use crate::prolog::Interrupt;
use crate::settings::Choices;
use crate::syntax::Source;

impl Problem {
    /// Reads a problem as the command line does: a file in any of the formats that rhoscope reads,
    /// a problem's folder, or the name of a bundled problem.
    ///
    /// ```
    /// let problem = rhoscope::Problem::load("member")?;
    /// assert_eq!(problem.positive_examples().count(), 5);
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Arc<Self>, Error> {
        let input = Input::find(&[path.as_ref().into()]).map_err(Error::new)?;
        Catalogue::default().read(&input).map_err(Error::new)
    }

    /// Reads a problem from the text of a native problem file.
    ///
    /// ```
    /// let text = "start_clause([p(X)] / [X:t]). ex(p(a)). nex(p(b)).";
    /// assert_eq!(rhoscope::Problem::from_text(text)?.negative_examples().count(), 1);
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn from_text(text: &str) -> Result<Arc<Self>, Error> {
        let input = Input {
            name: "problem".into(),
            sources: vec![Source::new("problem.pl", text)],
        };
        Catalogue::default().read(&input).map_err(Error::new)
    }

    /// The goals that a solution must prove.
    pub fn positive_examples(&self) -> impl Iterator<Item = TermRef<'_>> {
        self.positives.iter().map(|example| example.goal.as_ref())
    }

    /// The goals that a solution must not prove.
    pub fn negative_examples(&self) -> impl Iterator<Item = TermRef<'_>> {
        self.negatives.iter().map(|example| example.goal.as_ref())
    }

    /// The most general clauses, which a search starts from.
    pub fn start_clauses(&self) -> &[TypedClause] {
        &self.start_clauses
    }

    /// The literals that a body may have. Any constants have been filled in.
    pub fn body_modes(&self) -> &[Mode] {
        &self.literals
    }

    /// What `rhoscope check` finds in its files, each as it is printed.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(ToString::to_string)
    }

    /// A theory's answer on each example, within the problem's own limits on a proof.
    ///
    /// ```
    /// let problem = rhoscope::Problem::load("member")?;
    /// let cover = problem.cover(&["member(X,[X|_])".parse()?]);
    /// assert!(cover.positives_covered() < 5);
    /// assert_eq!(cover.negatives_covered(), 0);
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn cover(&self, theory: &[Clause]) -> Cover {
        let settings = Catalogue::default().settings(self, &Choices::default());
        Cover::of_theory(theory, self, &settings, &Interrupt::default())
            .expect("nothing raises the interrupt")
    }
}
