//! A problem with its settings, and the two programs that can be asked about it.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;
use tempfile::NamedTempFile;

/// Far more than any case takes. It is there so that a hang fails a test and doesn't stall the run.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Debug)]
pub enum Question {
    Solve,
    /// The answer of this theory on each example.
    Cover(String),
    Forest {
        clauses: u8,
        depth: u8,
    },
}

#[derive(Debug)]
pub struct Case {
    path: PathBuf,
    /// Each is `KEY=VALUE`, which the two programs spell alike.
    settings: Vec<String>,
}

impl Case {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            settings: Vec::new(),
        }
    }

    pub fn with(mut self, settings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.extend(settings.into_iter().map(Into::into));
        self
    }

    /// What rhoscope prints, or what was wrong with how it ended.
    pub fn ask_rhoscope(&self, question: &Question) -> Result<Value, String> {
        let mut command = cargo_bin_cmd!("rhoscope");
        match question {
            Question::Solve => command.args(["solve", "--trace"]),
            Question::Cover(theory) => command.args(["cover", "--theory", theory]),
            Question::Forest { clauses, depth } => command.args([
                "forest",
                "--clauses",
                &clauses.to_string(),
                "--depth",
                &depth.to_string(),
            ]),
        };
        command
            .arg(&self.path)
            .arg("--json")
            .args(self.settings.iter().flat_map(|setting| ["--set", setting]));
        run(&mut command)
    }

    /// What the reference prints, unless it takes more than so many inferences.
    pub fn ask_reference(
        &self,
        question: &Question,
        inferences: u64,
    ) -> Result<Option<Value>, String> {
        let theory_file = NamedTempFile::new().expect("a temporary file");
        let mut command = Command::new("swipl");
        command.args(["tests/oracle/bounded.pl", "--", &inferences.to_string()]);
        match question {
            Question::Solve => command.args(["solve", "trace=true"]).arg(&self.path),
            Question::Cover(theory) => {
                fs::write(&theory_file, theory).expect("a writable temporary file");
                command.arg("cover").arg(&self.path).arg(theory_file.path())
            }
            Question::Forest { clauses, depth } => command
                .args([
                    "forest",
                    &format!("clauses={clauses}"),
                    &format!("depth={depth}"),
                ])
                .arg(&self.path),
        };
        run(command.args(&self.settings))
            .map(|answer| Some(answer).filter(|answer| !answer.is_null()))
    }
}

fn run(command: &mut Command) -> Result<Value, String> {
    let output = command
        .timeout(PATIENCE)
        .output()
        .map_err(|error| format!("{command:?} did not start: {error}"))?;
    serde_json::from_slice(&output.stdout).map_err(|error| {
        format!(
            "no JSON ({error}) and {}\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        )
    })
}
