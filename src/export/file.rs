//! Where an export may be written.

use std::fmt;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{dot, html, json, svg, tikz};
use crate::explorer::{resolved, write_atomically};
use crate::syntax::Diagnostic;

/// How each format begins, by which an earlier export is told from a user's own work.
const SIGNATURES: [&str; 5] = [
    dot::SIGNATURE,
    html::SIGNATURE,
    json::SIGNATURE,
    svg::SIGNATURE,
    tikz::SIGNATURE,
];

/// A place that holds nothing, an empty file, or an earlier export.
pub struct Destination<'a> {
    name: &'a Path,
    /// With links followed, so that they stay links.
    target: PathBuf,
}

impl<'a> Destination<'a> {
    pub fn new(name: &'a Path) -> Result<Self, Diagnostic> {
        let destination = Self {
            name,
            target: resolved(name),
        };
        destination.check()?;
        Ok(destination)
    }

    pub(super) fn write(&self, text: &str) -> Result<(), Diagnostic> {
        // A long search may have run since the first check.
        self.check()?;
        write_atomically(&self.target, text.as_bytes()).map_err(|error| self.refusal(error.kind()))
    }

    fn check(&self) -> Result<(), Diagnostic> {
        match self.is_free() {
            Ok(true) => Ok(()),
            Ok(false) => Err(self
                .refusal("something other than an earlier export is there")
                .with_help("choose another name, or remove it first")),
            Err(error) => Err(self.refusal(error.kind())),
        }
    }

    fn is_free(&self) -> io::Result<bool> {
        if !self.target.try_exists()? {
            let folder = self
                .target
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            return folder.map_or(Ok(true), |folder| fs::metadata(folder).map(|_| true));
        }
        if !self.target.is_file() {
            return Ok(false);
        }
        let longest = SIGNATURES
            .iter()
            .map(|signature| signature.len() as u64)
            .max()
            .unwrap_or_default();
        let mut start = Vec::new();
        File::open(&self.target)?
            .take(longest)
            .read_to_end(&mut start)?;
        Ok(start.is_empty()
            || SIGNATURES
                .iter()
                .any(|signature| start.starts_with(signature.as_bytes())))
    }

    fn refusal(&self, cause: impl fmt::Display) -> Diagnostic {
        Diagnostic::error("export", format!("can't write {self}: {cause}"))
    }
}

impl fmt::Display for Destination<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.display().fmt(f)
    }
}
