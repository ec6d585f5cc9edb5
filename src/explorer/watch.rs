//! Noticing that a problem's files have changed on disk.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::problem::Input;

/// The files of a problem, each with its stamp from when it was read.
#[derive(Default)]
pub struct Watch(Vec<(PathBuf, Stamp)>);

/// When a file was last modified, and its length. `None` if it can't be looked at.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Watch {
    pub fn of(input: &Input) -> Self {
        let paths = input
            .sources
            .iter()
            .filter_map(|source| source.path.as_deref());
        Self(paths.map(|path| (path.to_owned(), stamp(path))).collect())
    }

    /// The first file that has changed. A missing one does not count, since an editor may be in the
    /// middle of saving it.
    pub fn changed(&self) -> Option<&Path> {
        let has_changed =
            |(path, then): &&(PathBuf, Stamp)| stamp(path).is_some_and(|now| Some(now) != *then);
        self.0
            .iter()
            .find(has_changed)
            .map(|(path, _)| path.as_path())
    }
}
