//! Runs the commands that the README and the manual show, and compares what they print.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and a line `...` stands for any
//! lines. `BLESS=1 cargo test --test integration manual::` rewrites each output that has no `...`
//! in it.

#![cfg(unix)]

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use itertools::Itertools;
use rayon::prelude::*;

const ANY_LINES: &str = "...";

fn pages() -> Vec<PathBuf> {
    let manual = fs::read_dir("docs")
        .expect("the manual")
        .map(|entry| entry.expect("a page").path());
    manual
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain(["README.md".into()])
        .collect()
}

fn run(command: &str, folder: &Path) -> Vec<String> {
    let binary = Path::new(env!("CARGO_BIN_EXE_rhoscope")).with_file_name("");
    let path = format!(
        "{}:{}",
        binary.display(),
        env::var("PATH").unwrap_or_default()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env("PATH", path);
    let output = shell.output().expect("a shell");
    String::from_utf8_lossy(&output.stdout)
        .trim_end()
        .lines()
        .map(|line| line.trim_end().to_owned())
        .collect()
}

fn matches(expected: &[&str], printed: &[String]) -> bool {
    match expected {
        [] => printed.is_empty(),
        [ANY_LINES, rest @ ..] => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        [line, rest @ ..] => printed
            .split_first()
            .is_some_and(|(first, others)| first == line && matches(rest, others)),
    }
}

/// Returns the page as it should be, and what is wrong with it. Its commands share a folder.
fn check(page: &str) -> (String, Vec<String>) {
    let folder = tempfile::tempdir().expect("a folder");
    for name in ["problems", "tests", "assets"] {
        symlink(
            fs::canonicalize(name).expect("a folder of the project"),
            folder.path().join(name),
        )
        .expect("a link");
    }
    let mut blessed = Vec::new();
    let mut mistakes = Vec::new();
    let mut is_in_console = false;
    let mut lines = page.lines().peekable();
    while let Some(line) = lines.next() {
        blessed.push(line.to_owned());
        is_in_console = if line.starts_with("```") {
            line == "```console"
        } else {
            is_in_console
        };
        let Some(mut command) = line
            .strip_prefix("$ ")
            .filter(|_| is_in_console)
            .map(String::from)
        else {
            continue;
        };
        while let Some(more) = lines.next_if(|_| command.ends_with('\\')) {
            blessed.push(more.to_owned());
            command = format!("{command}\n{more}");
        }
        let shown = lines
            .peeking_take_while(|line| !line.starts_with("$ ") && *line != "```")
            .map(str::trim_end)
            .collect_vec();
        let (expected, gap) = shown.split_at(
            shown
                .iter()
                .rposition(|line| !line.is_empty())
                .map_or(0, |last| last + 1),
        );
        let printed = run(&command, folder.path());
        let is_blessed = env::var_os("BLESS").is_some() && !expected.contains(&ANY_LINES);
        if !is_blessed && !matches(expected, &printed) {
            mistakes.push(format!("$ {command}\nprints:\n{}", printed.join("\n")));
        }
        blessed.extend(if is_blessed {
            printed
        } else {
            expected.iter().map(|line| line.to_string()).collect()
        });
        blessed.extend(gap.iter().map(|line| line.to_string()));
    }
    (blessed.join("\n") + "\n", mistakes)
}

#[test]
fn every_command_prints_what_the_manual_shows() {
    let check_page = |path: PathBuf| {
        let page = fs::read_to_string(&path).expect("a page");
        let (blessed, mistakes) = check(&page);
        if env::var_os("BLESS").is_some() && blessed != page {
            fs::write(&path, blessed).expect("a writable page");
        }
        mistakes
            .into_iter()
            .map(move |mistake| format!("{}: {mistake}", path.display()))
    };
    let mistakes: Vec<String> = pages().into_par_iter().flat_map_iter(check_page).collect();
    assert!(mistakes.is_empty(), "{}", mistakes.join("\n\n"));
}

#[test]
fn every_link_leads_to_a_file_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string("README.md").expect("the README");
    for path in pages() {
        assert!(
            path.ends_with("README.md") || readme.contains(&format!("({})", path.display())),
            "{}",
            path.display()
        );
        let page = fs::read_to_string(&path).expect("a page");
        let prose = page.split('`').step_by(2).join("");
        let targets = prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(
                path.with_file_name(target).exists(),
                "{} links to {target}",
                path.display()
            );
        }
    }
}
