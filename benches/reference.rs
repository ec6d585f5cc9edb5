//! The same searches in rhoscope and in `reference.pl` under SWI-Prolog, and rhoscope's memory for
//! each node.
//!
//! `cargo bench --bench reference -- 2000` stops the hard problems at 2,000 refinements, and not at
//! 10,000.

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use serde_json::Value;

const HARD: [&str; 3] = [
    "tests/problems/hard/quicksort.pl",
    "tests/problems/hard/reverse.pl",
    "tests/problems/hard/times.pl",
];
/// The easy and the bundled problems on which the search generates over a thousand theories.
const SOLVABLE: [&str; 5] = [
    "tests/problems/easy/append.pl",
    "tests/problems/easy/plus.pl",
    "tests/problems/easy/remove.pl",
    "problems/insertion_sort.pl",
    "problems/invariant.pl",
];
const DEFAULT_REFINEMENTS: u64 = 10_000;
/// Each figure is the least of this many runs, or of as many as fit in `SECONDS_FOR_RUNS`.
const RUNS: usize = 9;
const SECONDS_FOR_RUNS: f64 = 2.0;
/// With this first, the benchmark runs the rest of its arguments and prints a [`Run`].
const MEASURE: &str = "--measure";

type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Serialize, Deserialize)]
struct Run {
    output: Value,
    wall_seconds: f64,
    cpu_seconds: f64,
    peak_bytes: f64,
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [first, program, rest @ ..] = arguments.as_slice()
        && first == MEASURE
    {
        return Ok(serde_json::to_writer(
            std::io::stdout(),
            &run_child(program, rest)?,
        )?);
    }
    compare_speed(
        arguments
            .iter()
            .find_map(|argument| argument.parse().ok())
            .unwrap_or(DEFAULT_REFINEMENTS),
    )?;
    measure_memory()
}

/// Compares two times: the CPU time of the search alone, and the wall time of the whole process.
fn compare_speed(refinements: u64) -> Outcome<()> {
    println!(
        "{:46}{:>28}{:>30}",
        "", "search, CPU ms", "whole process, wall ms"
    );
    let times = format!("{:>11}{:>10}{:>9}", "SWI-Prolog", "rhoscope", "ratio");
    println!("{:34}{:>10}{times}{times}", "problem", "generated");
    let limit = format!("max_refined={refinements}");
    let mut ratios = Vec::new();
    for problem in HARD.into_iter().chain(SOLVABLE) {
        let theirs = best_run(&[
            "swipl",
            "benches/reference.pl",
            "--",
            "solve",
            problem,
            &limit,
        ])?;
        let ours = solve(problem, &[&limit])?;
        let start = load(problem)?;
        let counts = &ours.output["counts"];
        if *counts != theirs.output["counts"] || ours.output["status"] != theirs.output["status"] {
            return Err(format!(
                "{problem}: rhoscope gives {}, and the reference {}",
                ours.output, theirs.output
            )
            .into());
        }
        let search = [
            number(&theirs.output["seconds"])?,
            ours.cpu_seconds - start.cpu_seconds,
        ];
        let pairs = [search, [theirs.wall_seconds, ours.wall_seconds]];
        print!("{problem:34}{:>10}", number(&counts["generated"])?);
        for [theirs, ours] in pairs {
            print!(
                "{:>11.1}{:>10.1}{:>9.1}",
                1e3 * theirs,
                1e3 * ours,
                theirs / ours
            );
        }
        println!();
        ratios.push(pairs.map(|[theirs, ours]| theirs / ours));
    }
    let mean = |column: usize| {
        (ratios.iter().map(|row| row[column].ln()).sum::<f64>() / ratios.len() as f64).exp()
    };
    println!("{:44}{:>30.1}{:>30.1}", "geometric mean", mean(0), mean(1));
    Ok(())
}

/// Measures the peak memory for each node, also net of a process that has only loaded the problem.
fn measure_memory() -> Outcome<()> {
    println!("\n{:54}{:>42}", "", "peak bytes for each generated node");
    println!(
        "{:34}{:>10}{:>10}{:>10}{:>7}{:>25}",
        "problem", "nodes", "generated", "peak MB", "all", "net of the empty process"
    );
    for problem in HARD {
        let empty = load(problem)?.peak_bytes;
        for nodes in [10_000, 1_000_000] {
            let run = solve(
                problem,
                &[
                    &format!("max_nodes={nodes}"),
                    &format!("max_refined={nodes}"),
                ],
            )?;
            let peak = run.peak_bytes;
            let generated = number(&run.output["counts"]["generated"])?;
            let all = peak / generated;
            let net = (peak - empty) / generated;
            println!(
                "{problem:34}{nodes:>10}{generated:>10}{:>10.1}{all:>7.0}{net:>25.0}",
                peak / 1e6
            );
        }
    }
    Ok(())
}

fn number(value: &Value) -> Outcome<f64> {
    value
        .as_f64()
        .ok_or_else(|| format!("expected a number, found {value}").into())
}

fn solve(problem: &str, settings: &[&str]) -> Outcome<Run> {
    let mut command = vec![
        env!("CARGO_BIN_EXE_rhoscope"),
        "solve",
        problem,
        "--preset",
        "textbook",
        "--json",
    ];
    command.extend(settings.iter().flat_map(|setting| ["--set", setting]));
    best_run(&command)
}

/// A run that only loads the problem.
fn load(problem: &str) -> Outcome<Run> {
    let program = env!("CARGO_BIN_EXE_rhoscope");
    best_run(&[
        program, "forest", problem, "--depth", "0", "--preset", "textbook", "--json",
    ])
}

fn best_run(command: &[&str]) -> Outcome<Run> {
    let start = Instant::now();
    let mut best = measure(command)?;
    for _ in (1..RUNS).take_while(|_| start.elapsed().as_secs_f64() < SECONDS_FOR_RUNS) {
        let run = measure(command)?;
        let wall_seconds = best.wall_seconds.min(run.wall_seconds);
        let peak_bytes = best.peak_bytes.min(run.peak_bytes);
        best = Run {
            wall_seconds,
            peak_bytes,
            ..if run.cpu_seconds < best.cpu_seconds {
                run
            } else {
                best
            }
        };
    }
    Ok(best)
}

/// The system gives one peak for all of a process's children, so each run has a parent of its own.
fn measure(command: &[&str]) -> Outcome<Run> {
    let mut parent = Command::new(std::env::current_exe()?);
    let output = parent
        .arg(MEASURE)
        .args(command)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        format!(
            "`{}` failed: {}",
            command.join(" "),
            String::from_utf8_lossy(&output.stderr)
        )
        .into()
    })
}

fn run_child(program: &str, arguments: &[String]) -> Outcome<Run> {
    let start = Instant::now();
    let output = Command::new(program)
        .args(arguments)
        .stderr(Stdio::inherit())
        .output()?;
    let wall_seconds = start.elapsed().as_secs_f64();
    let (cpu_seconds, peak_bytes) = usage_of_children()?;
    Ok(Run {
        output: serde_json::from_slice(&output.stdout)?,
        wall_seconds,
        cpu_seconds,
        peak_bytes,
    })
}

/// CPU seconds and peak bytes.
#[cfg(unix)]
fn usage_of_children() -> Outcome<(f64, f64)> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    let unit = if cfg!(target_os = "macos") {
        1.0
    } else {
        1024.0
    };
    Ok((
        (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6,
        usage.max_rss() as f64 * unit,
    ))
}

#[cfg(not(unix))]
fn usage_of_children() -> Outcome<(f64, f64)> {
    Err("this benchmark needs getrusage".into())
}
