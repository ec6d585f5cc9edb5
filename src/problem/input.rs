//! From the names that a user gives to the texts of a problem.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;

use super::bundled::Bundled;
use super::foreign::{aleph, popper};
use super::format::{self, Format};
use super::listing::{Statement, may_consult, plain_path};
use super::vocabulary::SETTING;
use crate::logic::{Symbol, Term, Token};
use crate::syntax::{Diagnostic, Diagnostics, Place, Source, Span};

/// The texts of one problem. With none, it is the empty problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Input {
    pub name: String,
    pub sources: Vec<Arc<Source>>,
}

impl Input {
    /// Each argument is a file, a folder, an Aleph stem, or else the name of a bundled problem. The
    /// first names the whole. The files that belong with them, or that they consult, follow them.
    pub fn find(arguments: &[PathBuf]) -> Result<Self, Diagnostics> {
        let given = Diagnostics::gather(arguments.iter().map(|argument| find_source(argument)))?;
        let mut sources = given
            .into_iter()
            .unique_by(|source| plain_path(Path::new(&source.name)))
            .collect_vec();
        sources.extend(Diagnostics::gather(
            companions(&sources)
                .iter()
                .map(|path| Ok(Source::read(path)?)),
        )?);
        sources.extend(consulted(&sources)?);
        Ok(Self {
            name: sources.first().map(|first| name(first)).unwrap_or_default(),
            sources,
        })
    }

    /// The problem as one native file, with the user's choices for its first settings.
    pub fn to_native(&self, settings: &[(&str, &str)]) -> Result<String, Diagnostics> {
        let mut listing = Format::of(&self.sources).list(&self.sources)?;
        for &(key, value) in settings.iter().rev() {
            let token = |part: &str| {
                part.parse()
                    .map_or_else(|_| Token::atom(Symbol::new(part)), Token::integer)
            };
            let parts = [key, value].map(|part| Term::from(token(part)));
            let term = Term::compound(
                SETTING.functor(&listing).name,
                parts.iter().map(Term::as_ref),
            );
            let place = Place {
                source: Source::new("--set", format!("{key}={value}")),
                span: Span::default(),
            };
            listing.add_first(Statement::Derived { term, place });
        }
        Ok(listing.to_string())
    }
}

fn find_source(path: &Path) -> Result<Arc<Source>, Diagnostic> {
    let name = path.to_string_lossy();
    // A path that can't even be looked at is left to the read, whose error says why.
    let is_missing = path.try_exists().is_ok_and(|exists| !exists);
    if !is_missing && !path.is_dir() {
        return Ok(Source::read(path)?);
    }
    let mut main_files = [path.join(popper::BIAS), format!("{name}.b").into()]
        .into_iter()
        .chain(only_theory_in(path));
    match (
        main_files.find(|file| file.is_file()),
        Bundled::named(&name),
    ) {
        (Some(file), _) => Ok(Source::read(&file)?),
        (None, Some(bundled)) => Ok(bundled.source()),
        (None, None) if is_missing => {
            let error = Diagnostic::error(
                "not_found",
                format!("`{name}` is neither a file nor a bundled problem"),
            );
            let help = Bundled::nearest(&name)
                .map(|near| format!("the nearest bundled problem is `{}`", near.name));
            Err(Diagnostic { help, ..error })
        }
        (None, None) => Err(Diagnostic::error(
            "unreadable",
            format!("can't read {name}: the folder is not one problem"),
        )
        .with_help(
            "name a file in it; \
                 a problem's folder holds Popper's bias.pl, or one Aleph .b file",
        )),
    }
}

fn only_theory_in(folder: &Path) -> Option<PathBuf> {
    let files = fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|entry| entry.path());
    files
        .filter(|file| file.extension().is_some_and(|extension| extension == "b"))
        .exactly_one()
        .ok()
}

/// The other files of a Popper folder or an Aleph stem, except those whose part the user has named
/// a file for.
fn companions(sources: &[Arc<Source>]) -> Vec<PathBuf> {
    let given = sources
        .iter()
        .filter_map(|source| source.path.as_deref())
        .collect_vec();
    let mut missing = Vec::new();
    if let Some(file) = given
        .iter()
        .find(|file| popper::FILES.iter().any(|name| file.ends_with(name)))
        && Source::read(&file.with_file_name(popper::BIAS)).is_ok_and(|bias| popper::is_bias(&bias))
    {
        let absent = popper::FILES
            .iter()
            .filter(|name| !given.iter().any(|file| file.ends_with(name)));
        missing.extend(absent.map(|name| file.with_file_name(name)));
    }
    let has = |file: &Path, extension: &str| file.extension().is_some_and(|its| its == extension);
    if let Some(file) = given.iter().find(|file| {
        aleph::EXTENSIONS
            .iter()
            .any(|extension| has(file, extension))
    }) {
        let absent = aleph::EXTENSIONS
            .iter()
            .filter(|extension| !given.iter().any(|file| has(file, extension)));
        missing.extend(absent.map(|extension| file.with_extension(extension)));
    }
    missing.retain(|file| file.is_file());
    missing
}

/// Which files are consulted depends on operators and conditions, so the way to know is to load
/// them.
fn consulted(sources: &[Arc<Source>]) -> Result<Vec<Arc<Source>>, Diagnostics> {
    if !sources
        .iter()
        .any(|source| source.path.is_some() && may_consult(&source.text))
    {
        return Ok(Vec::new());
    }
    let mut found = Vec::new();
    let mut errors = Vec::new();
    let mut fetch = |folder: &Path, file: &Path| {
        let path = folder.join(file);
        format::named(sources, &path)
            .or_else(|| format::named(&found, &path))
            .or_else(|| {
                let read = is_file_within(&path, folder).then(|| Source::read(&path))?;
                read.map_err(|error| errors.push(error.into()))
                    .ok()
                    .inspect(|source| found.push(Arc::clone(source)))
            })
    };
    // Whatever else is wrong is reported when the problem is read.
    _ = Format::of(sources).list_fetching(sources, &mut fetch);
    if errors.is_empty() {
        Ok(found)
    } else {
        Err(Diagnostics(errors))
    }
}

/// Whether `path` is a regular file, and no link leads it out of `folder`.
fn is_file_within(path: &Path, folder: &Path) -> bool {
    let real = path
        .canonicalize()
        .ok()
        .zip(Path::new(".").join(folder).canonicalize().ok());
    real.is_some_and(|(path, folder)| path.starts_with(folder) && path.is_file())
}

/// A Popper problem goes by its folder, and any other by its first file.
fn name(first: &Source) -> String {
    let path = Path::new(&first.name);
    let folder = popper::FILES
        .iter()
        .any(|name| path.ends_with(name))
        .then(|| path.canonicalize().ok())
        .flatten();
    let folder = folder
        .as_deref()
        .and_then(Path::parent)
        .and_then(Path::file_name);
    folder
        .or(path.file_stem())
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}
