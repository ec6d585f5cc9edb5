//! What it costs to open a problem: `cargo bench --bench loading [-- PROBLEM…]`.
//!
//! It times `rhoscope check` on 1 MB and on 10 MB of facts, and the first screen of each problem
//! named.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

const RUNS: usize = 5;
const MEGABYTE: usize = 1 << 20;

struct Cost {
    time: Duration,
    /// Known on Linux alone.
    peak_kilobytes: Option<u64>,
}

fn main() -> io::Result<()> {
    let folder = tempfile::tempdir()?;
    println!(
        "{:<24} {:>9} {:>9}",
        "the best of 5 runs", "seconds", "peak MB"
    );
    for megabytes in [1, 10] {
        let path = folder.path().join(format!("facts{megabytes}.pl"));
        write_facts(&path, megabytes * MEGABYTE)?;
        print_row(
            &format!("{megabytes} MB of facts"),
            &["check", &path.to_string_lossy()],
        )?;
    }
    // Cargo adds `--bench` to the arguments.
    for problem in env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
    {
        let name = Path::new(&problem)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        print_row(&format!("open {name}"), &[&problem, "--screen", "80x24"])?;
    }
    Ok(())
}

/// A graph in which nearly every fact brings a new atom, which is the costliest case.
fn write_facts(path: &Path, bytes: usize) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(
        out,
        "start_clause([hub(X)] / [X:node]).  ex(hub(node0)).  nex(hub(none))."
    )?;
    writeln!(
        out,
        "backliteral(edge(X, Y, W), [X:node], [Y:node, W:weight]).  \
         prolog_predicate(edge(_, _, _))."
    )?;
    let mut written = 0;
    let mut node = 0;
    while written < bytes {
        let fact = format!("edge(node{node}, node{}, {}).\n", node / 2, node % 97);
        out.write_all(fact.as_bytes())?;
        written += fact.len();
        node += 1;
    }
    out.flush()
}

fn print_row(label: &str, arguments: &[&str]) -> io::Result<()> {
    let costs = (0..RUNS)
        .map(|_| measure(arguments))
        .collect::<io::Result<Vec<_>>>()?;
    let time = costs.iter().map(|cost| cost.time).min().unwrap_or_default();
    let peak = costs.iter().filter_map(|cost| cost.peak_kilobytes).max();
    let peak = peak.map_or("-".into(), |kilobytes| {
        format!("{:.1}", kilobytes as f64 / 1024.0)
    });
    println!("{label:<24} {:>9.3} {peak:>9}", time.as_secs_f64());
    Ok(())
}

fn measure(arguments: &[&str]) -> io::Result<Cost> {
    let start = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_rhoscope"));
    let mut child = command
        .args(arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut peak_kilobytes = None;
    loop {
        peak_kilobytes = peak_kilobytes.max(high_water_mark(child.id()));
        match child.try_wait()? {
            Some(status) if status.success() => {
                return Ok(Cost {
                    time: start.elapsed(),
                    peak_kilobytes,
                });
            }
            Some(status) => {
                return Err(io::Error::other(format!(
                    "rhoscope {} ended with {status}",
                    arguments.join(" ")
                )));
            }
            None => thread::sleep(Duration::from_millis(1)),
        }
    }
}

fn high_water_mark(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}
