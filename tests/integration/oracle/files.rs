//! Agreement on every problem file that people have written.

use std::fs;
use std::path::PathBuf;

use itertools::{Itertools, iproduct};
use rayon::prelude::*;

use crate::oracle::case::{Case, Question};
use crate::oracle::compare::{Agreement, assert_agreed, compare, compare_search};

const BUNDLED: &str = "problems";
const EASY: &str = "tests/problems/easy";
const HARD: &str = "tests/problems/hard";
const TEXTBOOK: &str = "../shared/corpus/hyper";

/// Enough for the reference to finish on every file.
const INFERENCES: u64 = 1_000_000_000;

fn problems_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let paths = entries.map(|entry| entry.expect("a readable folder").path());
    // The reference is HYPER alone, and does not read a problem's own settings.
    let is_for_hyper =
        |path: &PathBuf| fs::read_to_string(path).is_ok_and(|text| !text.contains("rhoscope("));
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "pl"))
        .filter(is_for_hyper)
        .sorted()
        .collect()
}

fn assert_all_agree(cases: &[Case], check: impl Fn(&Case) -> Agreement + Send + Sync) {
    assert!(!cases.is_empty(), "there are no problem files");
    let answers = assert_agreed(cases.par_iter().map(check).collect());
    assert_eq!(
        answers.len(),
        cases.len(),
        "the reference ran out of inferences"
    );
}

fn assert_searches_agree(folder: &str, settings: &[&str]) {
    let cases = problems_in(folder)
        .into_iter()
        .map(|path| Case::new(path).with(settings.to_vec()))
        .collect_vec();
    assert_all_agree(&cases, |case| compare_search(case, INFERENCES));
}

/// With and without the covers-alone heuristic and the filters, as in Table 2 of Bratko's paper.
fn assert_forests_agree(paths: &[PathBuf], depth: u8) {
    let cases = iproduct!(paths, [true, false]).map(|(path, on)| {
        Case::new(path).with(
            ["covers_alone", "drop_repeated", "drop_unsatisfiable"]
                .map(|key| format!("{key}={on}")),
        )
    });
    assert_all_agree(&cases.collect_vec(), |case| {
        compare(case, &Question::Forest { clauses: 2, depth }, INFERENCES)
    });
}

#[test]
#[ignore = "needs SWI-Prolog and ../shared/corpus"]
fn searches_of_the_textbook_problems() {
    assert_searches_agree(TEXTBOOK, &[]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn searches_of_the_bundled_problems() {
    assert_searches_agree(BUNDLED, &[]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn searches_of_the_easy_problems() {
    assert_searches_agree(EASY, &[]);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn the_start_of_searches_of_the_hard_problems() {
    assert_searches_agree(HARD, &["max_refined=300"]);
}

#[test]
#[ignore = "needs SWI-Prolog and ../shared/corpus"]
fn forests_of_the_textbook_problems() {
    let mut paths = problems_in(TEXTBOOK);
    // The reference grows a forest from start clauses, and this file has none.
    paths.retain(|path| !path.ends_with("has_daughter.pl"));
    assert_forests_agree(&paths, 2);
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn forests_of_our_own_problems() {
    assert_forests_agree(&[BUNDLED, EASY, HARD].map(problems_in).concat(), 2);
}
