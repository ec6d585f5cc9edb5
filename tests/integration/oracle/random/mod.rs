//! Agreement on problems that nobody wrote: each is drawn from a seed, and so are its settings.
//!
//! `ORACLE_SEEDS=1000..3000 cargo test --test integration oracle::random -- --ignored` tries other
//! seeds.

mod concept;
mod language;
mod problem;

use std::ops::Range;
use std::{env, fs};

use fastrand::Rng;
use rayon::prelude::*;

use crate::oracle::case::{Case, Question};
use crate::oracle::compare::{Agreement, assert_agreed, compare, compare_search};
use problem::Problem;

/// A third of a second or so. A seed that needs more is passed over.
const INFERENCES: u64 = 3_000_000;

fn seeds() -> Range<u64> {
    let Ok(text) = env::var("ORACLE_SEEDS") else {
        return 0..150;
    };
    let bounds = text
        .split_once("..")
        .and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?));
    bounds.expect("ORACLE_SEEDS is written START..END")
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

/// Each setting is left alone half of the time, so that the defaults and the file's limits are
/// tested too.
fn settings(rng: &mut Rng) -> Vec<String> {
    let mut settings = vec![
        format!(
            "search={}",
            pick(rng, &["best_first", "best_first", "deepening"])
        ),
        format!("starts={}", pick(rng, &["sequences", "bags"])),
        format!("max_proof_length={}", rng.u8(1..=8)),
        format!("max_clauses={}", rng.u8(1..=3)),
        format!("max_clause_length={}", rng.u8(1..=4)),
        format!("covers_alone={}", rng.bool()),
        format!("drop_repeated={}", rng.bool()),
        format!("drop_unsatisfiable={}", rng.bool()),
        format!("drop_duplicates={}", rng.bool()),
    ];
    settings.retain(|_| rng.bool());
    settings
}

fn compare_seed(seed: u64) -> Agreement {
    let rng = &mut Rng::with_seed(seed);
    let problem = Problem::draw(rng);
    let folder = tempfile::tempdir().expect("a temporary folder");
    let path = folder.path().join("random.pl");
    fs::write(&path, &problem.text).expect("a writable temporary folder");

    let settings = settings(rng);
    let is_set = |setting: &str| settings.iter().any(|chosen| chosen == setting);
    // The reference's deepening has no `max_refined`.
    let deepens = is_set("search=deepening") || (!problem.is_typed && !is_set("search=best_first"));
    let limit = (!deepens).then(|| format!("max_refined={}", rng.u8(..60)));
    let case = Case::new(path).with(settings).with(limit);

    let in_context = |fault| format!("seed {seed}: {fault}\n{}", problem.text);
    if problem.has_start_clauses && rng.u8(..3) == 0 {
        let forest = Question::Forest {
            clauses: rng.u8(1..=2),
            depth: rng.u8(1..=3),
        };
        compare(&case, &forest, INFERENCES).map_err(in_context)?;
    }
    compare_search(&case, INFERENCES).map_err(in_context)
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn random_problems_under_random_settings() {
    let searches = assert_agreed(seeds().into_par_iter().map(compare_seed).collect());

    // Agreeing is worth little if the problems have stopped being varied.
    let drawn = seeds().count();
    for status in ["solved", "exhausted", "limit"] {
        let count = searches
            .iter()
            .filter(|search| search["status"] == status)
            .count();
        assert!(
            count >= drawn / 20,
            "only {count} of {drawn} searches ended as {status}"
        );
    }
}
