//! What is wrong with an input, and where.

use std::borrow::Cow;
use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use itertools::Itertools;
use serde::Serialize;

use super::edit::Fix;
use super::source::{Place, ReadError};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    /// The input can't be used.
    Error,
    /// The input is used, and may not mean what its author meant.
    Warning,
}

/// An error or a warning, with its place and a likely fix where they are known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// A stable name for the kind of mistake.
    pub code: &'static str,
    pub message: String,
    pub place: Option<Place>,
    pub help: Option<String>,
    /// Changes to the text, any one of which may mend the mistake. The diagnosis tries them.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            place: None,
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(code, message)
        }
    }

    pub fn at(self, place: impl Into<Option<Place>>) -> Self {
        Self {
            place: place.into(),
            ..self
        }
    }

    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }

    /// An empty fix is none.
    pub fn with_fix(mut self, fix: Fix) -> Self {
        self.fixes.extend((!fix.is_empty()).then_some(fix));
        self
    }
}

impl From<ReadError> for Diagnostic {
    fn from(error: ReadError) -> Self {
        Self::error("unreadable", error.to_string())
    }
}

/// The message, then file, line, column and an excerpt, then the likely fix.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let excerpt = self.place.iter().map(|Place { source, span }| {
            Snippet::source(&source.text)
                .path(&source.name)
                .annotation(AnnotationKind::Primary.span(span.range()))
        });
        let report = Group::with_title(level.primary_title(&self.message).id(self.code))
            .elements(excerpt)
            .elements(self.help.iter().map(|help| Level::HELP.message(help)));
        f.write_str(&printable(&Renderer::plain().render(&[report])))
    }
}

/// Every error in an input.
#[derive(Clone, Debug, thiserror::Error)]
pub struct Diagnostics(pub Vec<Diagnostic>);

impl Diagnostics {
    /// Every value, or else every mistake, where `collect` would stop at the first.
    pub fn gather<T>(
        results: impl IntoIterator<Item = Result<T, Diagnostic>>,
    ) -> Result<Vec<T>, Self> {
        let (values, mistakes): (Vec<_>, Vec<_>) = results.into_iter().partition_result();
        if mistakes.is_empty() {
            Ok(values)
        } else {
            Err(Self(mistakes))
        }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(vec![diagnostic])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A file that is not Prolog at all has a mistake on every line.
        const MOST_SHOWN: usize = 20;
        write!(f, "{}", self.0.iter().take(MOST_SHOWN).format("\n\n"))?;
        match self.0.len().saturating_sub(MOST_SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n\nand {more} more"),
        }
    }
}

/// Replaces the control characters that could drive a terminal. Line ends stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_unsafe = |c: char| c.is_control() && c != '\n';
    if text.contains(is_unsafe) {
        text.replace(is_unsafe, "\u{fffd}").into()
    } else {
        text.into()
    }
}
