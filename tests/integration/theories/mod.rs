//! Badea's operators and races, through the command line.

mod operators;
mod races;

use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

struct Run {
    status: Option<i32>,
    /// Null unless the output is JSON.
    json: Value,
    stderr: String,
}

/// `words` is split at spaces, and each of `rest` is one argument.
fn rhoscope(words: &str, rest: &[&str]) -> Run {
    let mut command = cargo_bin_cmd!("rhoscope");
    command
        .args(words.split_whitespace())
        .args(rest)
        .arg("--json")
        .timeout(Duration::from_secs(120));
    let output = command.output().expect("the binary starts");
    Run {
        status: output.status.code(),
        json: serde_json::from_slice(&output.stdout).unwrap_or_default(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// One field of each object in an array.
fn column(objects: &Value, field: &str) -> Value {
    objects
        .as_array()
        .expect("an array")
        .iter()
        .map(|object| object[field].clone())
        .collect()
}
