//! Noticing that a problem's files have changed on disk.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::problem::Input;

/// Each file, as it was when it was read.
#[derive(Default)]
pub struct Watch(Vec<(PathBuf, Stamp)>);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Watch {
    pub fn of(input: &Input) -> Self {
        let paths = input.sources.iter().filter_map(|source| source.path.as_deref());
        Self(paths.map(|path| (path.to_owned(), stamp(path))).collect())
    }

    /// A file that is missing is taken to be in the middle of being saved.
    pub fn changed(&self) -> Option<&Path> {
        let has_changed = |(path, then): &&(PathBuf, Stamp)| stamp(path).is_some_and(|now| Some(now) != *then);
        self.0.iter().find(has_changed).map(|(path, _)| path.as_path())
    }
}
