//! Running the program, as a user or a script runs it.

use std::io::Write;
use std::path::Path;
use std::process::Output;
use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::NamedTempFile;

/// A run that takes longer than this has hung.
const PATIENCE: Duration = Duration::from_secs(120);

/// Runs the program in the project's folder. `words` is split at spaces, and each of `rest` is one
/// argument.
pub fn rhoscope(words: &str, rest: &[&str]) -> Run {
    rhoscope_in(Path::new("."), words, rest)
}

pub fn rhoscope_in(folder: &Path, words: &str, rest: &[&str]) -> Run {
    rhoscope_within(PATIENCE, folder, words, rest)
}

pub fn rhoscope_within(time: Duration, folder: &Path, words: &str, rest: &[&str]) -> Run {
    cargo_bin_cmd!("rhoscope")
        .args(words.split_whitespace())
        .args(rest)
        .current_dir(folder)
        .timeout(time)
        .output()
        .expect("the binary starts")
        .into()
}

/// What the program prints with `--json`.
pub fn json(words: &str, rest: &[&str]) -> Value {
    rhoscope(words, &[rest, &["--json"]].concat()).json()
}

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}\n{}{}", self.stdout, self.stderr))
    }
}

/// A file that lasts as long as this does.
pub struct File(NamedTempFile);

impl File {
    pub fn new(text: &str) -> Self {
        let mut file = NamedTempFile::new().expect("a temporary file");
        file.write_all(text.as_bytes()).expect("space for the text");
        Self(file)
    }

    pub fn path(&self) -> &str {
        self.0.path().to_str().expect("a path in UTF-8")
    }
}

/// One field of each object in an array.
pub fn column(objects: &Value, field: &str) -> Value {
    let objects = objects.as_array().expect("an array");
    objects.iter().map(|object| object[field].clone()).collect()
}
