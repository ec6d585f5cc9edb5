use serde_json::json;

use super::{column, rhoscope};

#[test]
fn each_run_is_the_search_that_solve_makes() {
    let rivals = [("paper", ""), ("badea", ""), ("badea", "steps=equalities")];
    let race = rhoscope(
        "race member --set max_clauses=3 --preset paper --preset badea --preset",
        &["badea steps=equalities"],
    );
    assert_eq!(race.status, Some(0));
    for (index, (preset, own)) in rivals.into_iter().enumerate() {
        let own = if own.is_empty() {
            vec![]
        } else {
            vec!["--set", own]
        };
        let run = &race.json()["runs"][index];
        let alone = rhoscope(
            &format!("solve member --set max_clauses=3 --preset {preset}"),
            &own,
        )
        .json();
        assert_eq!(
            (&run["preset"], &run["status"]),
            (&json!(preset), &alone["status"])
        );
        assert_eq!(
            (&run["theory"], &run["depth"]),
            (&alone["theory"], &alone["depth"])
        );
        for count in ["generated", "refined", "waiting"] {
            assert_eq!(run["counts"][count], alone["counts"][count]);
        }
    }
}

#[test]
fn an_order_leaves_nothing_repeated() {
    let runs = &rhoscope(
        "race badea3 --preset order=none --preset order=anchored",
        &[],
    )
    .json()["runs"];
    assert!(runs[0]["counts"]["repeated"].as_u64() > Some(0));
    assert_eq!(runs[1]["counts"]["repeated"], 0);
}

#[test]
fn splitting_solves_many_clauses_long_before_hyper() {
    let runs = &rhoscope(
        "race many_clauses --preset badea --preset textbook --set max_refined=50",
        &[],
    )
    .json()["runs"];
    assert_eq!(column(runs, "status"), json!(["solved", "limit"]));
    assert_eq!(
        (
            runs[0]["theory"].as_array().map(Vec::len),
            &runs[0]["counts"]["refined"]
        ),
        (Some(5), &json!(5))
    );
}

#[test]
fn a_race_that_nobody_wins_is_an_honest_no() {
    let race = rhoscope(
        "race member --preset textbook --preset paper --set max_clauses=1",
        &[],
    );
    assert_eq!(
        (race.status, column(&race.json()["runs"], "status")),
        (Some(1), json!(["exhausted", "exhausted"]))
    );
}

#[test]
fn a_race_that_cannot_be_run_says_why() {
    for (options, reason) in [
        ("--preset badea", "two or more"),
        ("--preset badea --preset hyper", "textbook"),
        ("--preset badea --preset paper,ordr=static", "`order`"),
        (
            "--preset ordered --preset badea --set order=static",
            "badea: order=static and lift=minimal",
        ),
    ] {
        let race = rhoscope(&format!("race member {options}"), &[]);
        assert_eq!(race.status, Some(2), "{options}");
        assert!(race.stderr.contains(reason), "{options}: {}", race.stderr);
    }
}
