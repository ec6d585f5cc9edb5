//! Problems that other people wrote, which can't be shipped.

use std::fs;
use std::path::Path;

use crate::program::{Run, rhoscope_in};

const SHARED: &str = "../shared";

fn problems_in(folder: &str) -> impl Iterator<Item = String> {
    let names = fs::read_dir(Path::new(SHARED).join(folder)).expect("the corpus is there");
    let names = names.map(|entry| {
        entry
            .expect("an entry")
            .file_name()
            .to_string_lossy()
            .into_owned()
    });
    names
        .filter(|name| name != "LICENSE")
        .map(move |name| format!("{folder}/{name}"))
}

fn run(words: &str) -> Run {
    rhoscope_in(Path::new(SHARED), words, &[])
}

#[test]
#[ignore = "reads ../shared"]
fn sound_problems_raise_no_alarm() {
    for problem in ["corpus/hyper", "problems/easy", "problems/hard"]
        .into_iter()
        .flat_map(problems_in)
    {
        assert_eq!(
            run(&format!("check {problem}")).stdout,
            "No mistakes found.\n",
            "{problem}"
        );
    }
}

#[test]
#[ignore = "reads ../shared"]
fn every_foreign_problem_opens_and_steps() {
    for problem in ["corpus/aleph", "corpus/popper"]
        .into_iter()
        .flat_map(problems_in)
    {
        for preset in ["textbook", "fast"] {
            let screen = run(&format!(
                "{problem} --preset {preset} --keys sss2 --screen 80x24"
            ));
            assert_eq!(
                screen.status,
                Some(0),
                "{problem} {preset}: {}",
                screen.stderr
            );
            assert!(
                screen.stdout.contains("covers "),
                "{problem} {preset}:\n{}",
                screen.stdout
            );
        }
    }
}

#[test]
#[ignore = "reads ../shared"]
fn alephs_own_examples_are_solved_with_no_option() {
    let trains = ["has_car(A,B)", "short(B)", "closed(B)"];
    for (problem, literals) in [
        ("train", &trains[..]),
        ("train_single_file.pl", &trains),
        ("mem", &["B=[A|C]"]),
    ] {
        let solved = run(&format!("solve corpus/aleph/{problem}"));
        assert_eq!(solved.status, Some(0), "{problem}: {}", solved.stdout);
        assert!(
            literals
                .iter()
                .all(|literal| solved.stdout.contains(literal)),
            "{}",
            solved.stdout
        );
    }
}
