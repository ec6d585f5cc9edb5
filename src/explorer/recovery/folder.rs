//! Where recovery files are kept, and the locks that keep two explorers off each other's files.

use std::fs::{self, DirBuilder, File};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, io};

use etcetera::BaseStrategy;

use super::snapshot::Summary;

/// The folder of recovery files. It is made when the first one is written.
#[derive(Clone, Debug)]
pub struct RecoveryFolder {
    /// `None` if the user has no home folder.
    path: Option<PathBuf>,
}

impl RecoveryFolder {
    /// The one in `XDG_STATE_HOME`, or else where the platform keeps a program's state.
    pub fn of_user() -> Self {
        let chosen = env::var_os("XDG_STATE_HOME")
            .map(PathBuf::from)
            .filter(|path| path.is_absolute());
        let state = chosen.or_else(|| {
            let platform = etcetera::base_strategy::choose_native_strategy().ok()?;
            Some(platform.state_dir().unwrap_or_else(|| platform.data_dir()))
        });
        Self {
            path: state.map(|state| state.join("rhoscope").join("recovery")),
        }
    }

    #[cfg(test)]
    pub fn at(path: &Path) -> Self {
        Self {
            path: Some(path.into()),
        }
    }

    /// Locks and returns the files that no running explorer holds, the newest first.
    pub fn abandoned(&self) -> Vec<Abandoned> {
        // A folder that can't be read is reported when there is something to write in it.
        let entries = self.path.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut found: Vec<_> = entries
            .map(|entry| entry.path())
            .filter(|path| {
                path.extension()
                    .is_some_and(|extension| extension == "json")
            })
            .filter_map(Abandoned::claim)
            .collect();
        found.sort_by_key(|abandoned| abandoned.age);
        found
    }

    /// Reserves a name that no other explorer has. The file itself is not yet written.
    pub(super) fn reserve(&self) -> io::Result<RecoveryFile> {
        let folder = self
            .path
            .as_ref()
            .ok_or_else(|| io::Error::other("there is no home folder"))?;
        let mut builder = DirBuilder::new();
        // The files hold the user's problems, which are nobody else's to read.
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        let path = folder.join(format!("{:016x}.json", fastrand::u64(..)));
        let lock = File::create_new(lock_path(&path))?;
        let file = RecoveryFile { path, lock };
        file.lock.try_lock()?;
        Ok(file)
    }

    /// What to tell the user when a file in this folder can't be written or removed.
    pub(super) fn explain(&self, error: &io::Error) -> String {
        match &self.path {
            Some(path) => format!("{} at {}", error.kind(), path.display()),
            None => error.to_string(),
        }
    }
}

/// A recovery file that this process holds. Dropping it leaves the file for a later start.
pub struct RecoveryFile {
    path: PathBuf,
    /// The system releases this lock however the process ends. It is on a second, empty file,
    /// because each write replaces the first.
    lock: File,
}

fn lock_path(path: &Path) -> PathBuf {
    path.with_extension("lock")
}

impl RecoveryFile {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn remove(&self) -> io::Result<()> {
        match fs::remove_file(&self.path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ => Ok(()),
        }
    }
}

impl Drop for RecoveryFile {
    fn drop(&mut self) {
        // While the file is there, every explorer must meet at the same lock.
        if !self.path.exists() {
            _ = fs::remove_file(lock_path(&self.path));
        }
    }
}

/// A recovery file whose explorer ended without saving.
pub struct Abandoned {
    pub file: RecoveryFile,
    /// The time since it was last written.
    pub age: Duration,
    /// The error says why the file can't be read.
    pub summary: Result<Summary, String>,
}

impl Abandoned {
    /// `None` if another explorer holds the file, or has just removed it.
    fn claim(path: PathBuf) -> Option<Self> {
        let writable = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(lock_path(&path));
        let lock = writable.or_else(|_| File::open(lock_path(&path))).ok()?;
        lock.try_lock().ok()?;
        let file = RecoveryFile { path, lock };
        let metadata = fs::metadata(&file.path)
            .ok()
            .filter(fs::Metadata::is_file)?;
        let age = metadata
            .modified()
            .ok()
            .and_then(|time| time.elapsed().ok())
            .unwrap_or_default();
        Some(Self {
            summary: Summary::read(&file.path),
            age,
            file,
        })
    }
}
