//! From the names that a user gives to the texts of a problem.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::bundled::Bundled;
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// The texts of one problem. With none, it is the empty problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    pub name: String,
    pub sources: Vec<Arc<Source>>,
}

impl Input {
    /// Each argument is a file, or else the name of a bundled problem. The first names the whole.
    pub fn find(arguments: &[PathBuf]) -> Result<Self, Diagnostics> {
        let sources = Diagnostics::gather(arguments.iter().map(|argument| find_source(argument)))?;
        let name = arguments.first().and_then(|first| first.file_stem()).unwrap_or_default();
        Ok(Self { name: name.to_string_lossy().into_owned(), sources })
    }
}

fn find_source(path: &Path) -> Result<Arc<Source>, Diagnostic> {
    let name = path.to_string_lossy();
    // A path that can't even be looked at is left to the read, whose error says why.
    let is_missing = path.try_exists().is_ok_and(|exists| !exists);
    match Bundled::named(&name) {
        Some(bundled) if is_missing || path.is_dir() => Ok(bundled.source()),
        None if is_missing => {
            let error = Diagnostic::error("not_found", format!("`{name}` is neither a file nor a bundled problem"));
            let help = Bundled::nearest(&name).map(|near| format!("the nearest bundled problem is `{}`", near.name));
            Err(Diagnostic { help, ..error })
        }
        _ => Ok(Source::read(path)?),
    }
}
