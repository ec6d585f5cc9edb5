//! Writing an exploration to its file, without harm to whatever is there.

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::file::{File, looks_saved};
use super::mismatch::Mismatch;
use crate::explorer::files::{resolved, write_atomically};
use crate::explorer::history::History;
use crate::explorer::outline::Outline;
use crate::search::NodeId;
use crate::syntax::{Diagnostic, MAX_FILE_BYTES, Source};

/// Writes the current exploration, whole or not at all, and marks it as saved. Returns whether the
/// file holds the tree: one that is too large is left out, and the actions alone are saved.
pub fn save(history: &mut History, outline: &Outline, path: &Path) -> Result<bool, Diagnostic> {
    let refusal = |cause: &dyn Display| {
        Diagnostic::error("save", format!("can't save {}: {cause}", path.display()))
    };
    let target = resolved(path);
    if history.protected_files().contains(&target) {
        let cause = "it holds another tree, which could not be made again";
        return Err(refusal(&cause).with_help("save under another name"));
    }
    if target.exists() && !is_replaceable(&target) {
        return Err(refusal(
            &"something other than a saved exploration is there",
        ));
    }

    let exploration = &history.current;
    let search = exploration.driver.search();
    let mut file = match exploration.mismatch.as_ref().and_then(Mismatch::record) {
        Some(stored) => stored.clone(),
        None => File::of(
            &exploration.basis,
            exploration.actions().cloned().collect(),
            &search,
        ),
    };
    file.selected = outline.selected(search.tree()).unwrap_or(NodeId::ROOT);
    let is_too_large = |bytes: &[u8]| bytes.len() as u64 > MAX_FILE_BYTES;
    let mut bytes = file.to_bytes().map_err(|error| refusal(&error))?;
    // The actions of a record would not give its tree back.
    if is_too_large(&bytes) && !exploration.is_record() {
        file.tree = None;
        bytes = file.to_bytes().map_err(|error| refusal(&error))?;
    }
    if is_too_large(&bytes) {
        return Err(refusal(&"it would be larger than the limit for a file"));
    }
    write_atomically(&target, &bytes).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => refusal(&"there is no such folder"),
        kind => refusal(&kind),
    })?;
    drop(search);
    if history.current.is_record() {
        history.current.protected_files.push(resolved(&target));
    }
    history.mark_saved(path);
    Ok(file.tree.is_some())
}

fn is_replaceable(target: &Path) -> bool {
    target.is_file()
        && Source::read(target)
            .is_ok_and(|old| old.text.trim().is_empty() || looks_saved(&old.text))
}
