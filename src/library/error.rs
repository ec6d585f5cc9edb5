//! The one error of the library.

use std::fmt;

use crate::syntax::{Diagnostic, Diagnostics};

/// Why a problem, a clause or a setting was refused. It prints as the command line prints it: the
/// cause, the place in the text if there is one, and the likely fix.
///
/// ```
/// let error = "p(X :- q.".parse::<rhoscope::Clause>().unwrap_err();
/// assert_eq!(error.code(), "syntax");
/// ```
#[derive(Clone, thiserror::Error)]
#[error(transparent)]
pub struct Error(Diagnostics);

impl Error {
    pub(super) fn new(mistakes: impl Into<Diagnostics>) -> Self {
        Self(mistakes.into())
    }

    pub(super) fn saying(code: &'static str, message: impl fmt::Display) -> Self {
        Self::new(Diagnostic::error(code, message.to_string()))
    }

    /// A stable name for the kind of the first mistake, as `rhoscope check --json` gives it.
    pub fn code(&self) -> &'static str {
        self.0.0.first().map_or("", |mistake| mistake.code)
    }
}

/// The same as `Display`, so that a `main` which returns this error prints it readably.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
