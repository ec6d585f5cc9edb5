//! What a problem declares, once its rules have been run.

use crate::logic::{Term, TermRef};
use crate::prolog::Template;
use crate::syntax::{Diagnostic, Place};

/// A positive or a negative example.
#[derive(Clone, Debug)]
pub struct Example {
    /// A goal, or a list of goals.
    pub goal: Term,
    /// The same goal, compiled for the prover.
    pub template: Template,
}

impl From<Term> for Example {
    fn from(goal: Term) -> Self {
        Self {
            template: goal.as_ref().into(),
            goal,
        }
    }
}

/// What a variable may become: a solution of `term(Type, Term, Variables)`, asked with nothing
/// bound.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermRule(pub Term);

impl TermRule {
    pub fn of_type(&self) -> TermRef<'_> {
        argument(&self.0, 0)
    }

    pub fn term(&self) -> TermRef<'_> {
        argument(&self.0, 1)
    }

    /// The new variables of the term, each as `Variable:Type`.
    pub fn variables(&self) -> Vec<TermRef<'_>> {
        argument(&self.0, 2).items().unwrap_or_default()
    }
}

fn argument(declaration: &Term, index: usize) -> TermRef<'_> {
    declaration
        .as_ref()
        .arguments()
        .nth(index)
        .expect("a declaration of three arguments")
}

/// The warning for a declaration that has the wrong form.
pub(super) fn malformed(place: Place) -> Diagnostic {
    Diagnostic::warning(
        "malformed_declaration",
        "this declaration is malformed, and ignored",
    )
    .at(place)
}
