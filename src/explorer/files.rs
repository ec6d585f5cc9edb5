//! Finding the file that a path stands for, and replacing it safely.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The path with its links resolved or, if there is no such file yet, as it is.
pub fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

/// Whatever happens, `target` holds either all of `bytes` or what it held before.
pub fn write_atomically(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // It is created like any other file, since one that only its owner can read can't be shared.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(target)
        .map(drop)
        .map_err(|failure| failure.error)
}
