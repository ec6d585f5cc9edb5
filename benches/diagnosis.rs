//! Times the diagnosis, on problems that it repairs and on searches that are stopped early.
//!
//! `cargo bench --bench diagnosis -- PROBLEM…` adds those problems.

use std::error::Error;
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

const PROBLEMS: [&str; 5] = [
    "tests/problems/faulty/reaches.pl",
    "tests/problems/faulty/second.pl",
    "tests/problems/hard/quicksort.pl",
    "tests/problems/hard/reverse.pl",
    "tests/problems/hard/times.pl",
];
/// The search is stopped so soon that nearly all of a run is its diagnosis.
const OPTIONS: [&str; 4] = ["--json", "--causes", "--set", "max_refined=30"];
/// Each figure is the least of so many runs.
const RUNS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let given = std::env::args().skip(1).filter(|it| !it.starts_with("--"));
    for problem in PROBLEMS.map(String::from).into_iter().chain(given) {
        let mut least = f64::INFINITY;
        let mut report = Value::Null;
        for _ in 0..RUNS {
            let start = Instant::now();
            let output = Command::new(env!("CARGO_BIN_EXE_rhoscope"))
                .args(["solve", &problem])
                .args(OPTIONS)
                .output()?;
            least = least.min(start.elapsed().as_secs_f64());
            report = serde_json::from_slice(&output.stdout)?;
        }
        let cause = report["causes"][0]["cause"].as_str().unwrap_or("none");
        println!("{least:6.2} s  {cause:16}{problem}");
    }
    Ok(())
}
