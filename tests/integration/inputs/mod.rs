//! Files as people bring them, through the binary.

mod backgrounds;
mod causes;
mod corpus;
mod doubts;
mod foreign;
mod forms;
mod mistakes;
mod roads;

use std::fs;

use itertools::Itertools;
use serde_json::Value;
use tempfile::TempDir;

use crate::program::{Run, rhoscope_in};

const CLEAN: &str = include_str!("../../mistakes/clean.pl");

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().expect("a folder"))
            .and_then(|()| fs::write(path, bytes))
            .expect("a written file");
    }

    fn run(&self, words: &str) -> Run {
        rhoscope_in(self.0.path(), words, &[])
    }

    /// The problem that the folder has as `p`, in whichever format.
    fn problem(&self) -> &'static str {
        let exists = |file: &&str| self.0.path().join(file).exists();
        ["p/p.pl", "p/p.b"].into_iter().find(exists).unwrap_or("p")
    }

    /// `code line` for each finding of `check`.
    fn findings(&self, problem: &str) -> String {
        let report = self.run(&format!("check --json {problem}")).json();
        let findings = report["diagnostics"].as_array().expect("a list").iter();
        findings
            .map(|it| format!("{} {}", it["code"].as_str().expect("a code"), it["line"]))
            .join(", ")
    }

    fn theory(&self, arguments: &str) -> String {
        let report = self
            .run(&format!("solve --json --set max_refined=2000 {arguments}"))
            .json();
        report["theory"]
            .as_array()
            .expect("a list")
            .iter()
            .filter_map(Value::as_str)
            .join(" ")
    }
}

/// The clean problem with one part replaced. An empty `old` puts `new` on a first line of its own.
fn edited(old: &str, new: &str) -> String {
    assert!(CLEAN.contains(old), "{old}");
    if old.is_empty() {
        format!("{new}\n{CLEAN}")
    } else {
        CLEAN.replacen(old, new, 1)
    }
}
