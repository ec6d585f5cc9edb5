//! Badea's operators and races, through the command line.

mod operators;
mod races;

use crate::program::{self, Run, column};

/// Runs the program with `--json`.
fn rhoscope(words: &str, rest: &[&str]) -> Run {
    program::rhoscope(words, &[rest, &["--json"]].concat())
}
