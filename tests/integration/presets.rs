//! Saved files repeat their search, so a released preset must keep giving the same one.

use std::fs;

use itertools::Itertools;
use rayon::prelude::*;
use rhoscope::{Problem, Search, Stop};

/// The status, the counts and the theory, as `tests/presets.tsv` has them.
fn outcome(problem: &str, preset: &str, max_refined: &str) -> String {
    let problem = Problem::load(problem).expect("a bundled problem");
    let Ok(mut search) = Search::builder(&problem)
        .preset(preset)
        .set("max_refined", max_refined)
        .build()
    else {
        return "refused".into();
    };
    let (status, solution) = match search.run() {
        Stop::Solved(node) => ("solved", search.node(node)),
        Stop::Exhausted => ("exhausted", None),
        _ => ("limit", None),
    };
    let counts = search.counts();
    let theory = solution
        .into_iter()
        .flat_map(|node| node.theory)
        .map(|clause| format!(" {clause}"))
        .join("");
    format!(
        "{status} {} {} {}{theory}",
        counts.generated, counts.refined, counts.waiting
    )
}

#[test]
fn every_preset_gives_its_released_counts_and_theory_on_every_bundled_problem() {
    let table = fs::read_to_string("tests/presets.tsv").expect("the table");
    let rows = table.lines().skip(1).collect_vec();
    assert!(rows.len() >= 100);
    rows.par_iter().for_each(|row| {
        let (problem, preset, max_refined, expected) =
            row.split('\t').collect_tuple().expect("four columns");
        assert_eq!(
            outcome(problem, preset, max_refined),
            expected,
            "{problem} {preset}"
        );
    });
}
