//! Times `solve --preset fast` on the hard, the easy and the bundled problems, and on those of its
//! tests.
//!
//! `cargo bench --bench fast -- CORPUS` adds the problems in CORPUS/hyper, CORPUS/aleph and
//! CORPUS/popper.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use serde_json::Value;

const FOLDERS: [&str; 4] = [
    "tests/problems/hard",
    "tests/problems/easy",
    "problems",
    "tests/fast/problems",
];
const CORPORA: [&str; 3] = ["hyper", "aleph", "popper"];
/// Each figure is the least of so many runs.
const RUNS: usize = 3;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    let corpus = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with("--"))
        .map(PathBuf::from);
    let corpora = corpus
        .iter()
        .flat_map(|corpus| CORPORA.map(|name| corpus.join(name)));
    for folder in FOLDERS.map(PathBuf::from).into_iter().chain(corpora) {
        println!(
            "\n{:30}{:>10}{:>11}{:>9}",
            folder.display(),
            "wall ms",
            "generated",
            "clauses"
        );
        for problem in problems(&folder)? {
            let runs = (0..RUNS)
                .map(|_| solve(&problem))
                .collect::<Outcome<Vec<_>>>()?;
            let (seconds, output) = runs
                .into_iter()
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .ok_or("no run")?;
            let ending = match output["theory"]
                .as_array()
                .filter(|_| output["status"] == "solved")
            {
                Some(theory) => theory.len().to_string(),
                None => output["status"].as_str().unwrap_or("refused").into(),
            };
            let name = problem.file_name().unwrap_or_default();
            let generated = output["counts"]["generated"].to_string();
            println!(
                "  {:28}{:>10.0}{generated:>11}{ending:>9}",
                name.to_string_lossy(),
                1e3 * seconds
            );
        }
    }
    Ok(())
}

/// HYPER's files, Aleph's background files and Popper's folders.
fn problems(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<Outcome<Vec<_>>>()?;
    paths.retain(|path| {
        path.join("bias.pl").exists() || path.extension().is_some_and(|it| it == "pl" || it == "b")
    });
    paths.sort();
    Ok(paths)
}

fn solve(problem: &Path) -> Outcome<(f64, Value)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rhoscope"));
    command.arg("solve").arg(problem).args([
        "--preset",
        "fast",
        "--set",
        "max_seconds=60",
        "--json",
    ]);
    let start = Instant::now();
    let output = command.output()?;
    Ok((
        start.elapsed().as_secs_f64(),
        serde_json::from_slice(&output.stdout).unwrap_or_default(),
    ))
}
