//! `rhoscope export`, run as a user runs it.

mod drawings;
mod files;
mod programs;
mod scopes;

use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::program::{Run, rhoscope_in};

const FORMATS: [&str; 5] = ["dot", "svg", "tikz", "html", "json"];

/// The atoms of `hostile.pl`, as they are printed.
const HOSTILE_ATOMS: [&str; 5] = [
    "<script>document.title=1</script>",
    r#"<img src=x onerror="document.title=1">"#,
    r#"100% "sure" &amp; ]]> <!-- -->"#,
    r"\\N \\G \\input{x} }{ $a_b^c$ #1 ~",
    "Ærø žluť łódź λόγος 父 Ж 😀",
];

/// A folder to run in, which holds `hostile.pl`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().expect("a temporary folder"));
        folder.write("hostile.pl", include_str!("hostile.pl"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path(name), text).expect("space for the file");
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).expect("a file of text")
    }

    /// `words` is split at spaces.
    fn rhoscope(&self, words: &str) -> Run {
        rhoscope_in(self.0.path(), words, &[])
    }

    fn export(&self, words: &str) -> String {
        let run = self.rhoscope(&format!("export {words}"));
        assert_eq!(run.status, Some(0), "{words}: {}", run.stderr);
        run.stdout
    }

    fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.export(&format!("{words} --format json")))
            .expect("one JSON object")
    }
}

/// What a reader of HTML or XML sees.
fn text_of(markup: &str) -> String {
    let text: String = markup
        .split('<')
        .filter_map(|tag| Some(tag.split_once('>')?.1))
        .collect();
    let entities = [
        ("&#93;", "]"),
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&#39;", "'"),
        ("&#45;", "-"),
        ("&amp;", "&"),
    ];
    entities.iter().fold(text, |text, (entity, character)| {
        text.replace(entity, character)
    })
}

fn assert_shows_hostile_atoms(text: &str) {
    for atom in HOSTILE_ATOMS {
        assert!(text.contains(atom), "{atom} is not in {text}");
    }
}
