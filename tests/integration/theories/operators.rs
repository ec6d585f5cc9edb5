use std::fs;

use itertools::Itertools;
use serde_json::{Value, json};
use tempfile::NamedTempFile;

use super::{column, rhoscope};

/// Each child as its clauses on one line, its verdict and its score.
fn children(options: &str, theory: &str) -> Vec<String> {
    let run = rhoscope(&format!("refine {options} --theory"), &[theory]);
    let describe = |child: &Value| {
        let clauses = child["theory"]
            .as_array()
            .expect("clauses")
            .iter()
            .filter_map(Value::as_str)
            .join(" ");
        format!(
            "{clauses} {} {}",
            child["verdict"].as_str().expect("a verdict"),
            child["score"]
        )
    };
    run.json()["children"]
        .as_array()
        .unwrap_or_else(|| panic!("{}", run.stderr))
        .iter()
        .map(describe)
        .collect()
}

#[test]
fn example_1_gives_the_tree_and_the_merits_of_the_paper() {
    for (theory, expected) in [
        (
            "p(X).",
            &[
                "p(A) :- a(A). open -1",
                "p(A) :- b(A). p(A) :- c(A). open -3",
            ][..],
        ),
        (
            "p(X) :- a(X).",
            &["p(A) :- a(A), b(A). p(A) :- a(A), c(A). solution -4"],
        ),
        (
            "p(X) :- b(X). p(X) :- c(X).",
            &[
                "p(A) :- b(A), a(A). p(A) :- c(A). open -4",
                "p(A) :- b(A). p(A) :- c(A), a(A). solution -3",
            ],
        ),
    ] {
        assert_eq!(children("badea1", theory), expected);
    }
    let report = rhoscope("solve badea1", &[]).json();
    assert_eq!(
        report["theory"],
        json!(["p(A) :- b(A).", "p(A) :- c(A), a(A)."])
    );
    assert_eq!(
        report["counts"],
        json!({"generated": 6, "refined": 3, "waiting": 3})
    );
}

#[test]
fn the_solutions_of_example_1_compress_nothing() {
    assert_eq!(
        children("badea1 --set compression=true", "p(X)."),
        ["p(A) :- a(A). open -1"]
    );
    assert_eq!(
        rhoscope("solve badea1 --set compression=true", &[]).json()["status"],
        "exhausted"
    );
}

#[test]
fn lift_all_takes_every_refinement_or_deletes_the_clause() {
    let expected = [
        "p(A) :- a(A), b(A). p(A) :- a(A), c(A). p(A) :- b(A). solution -6",
        "p(A) :- a(A). p(A) :- b(A), a(A). p(A) :- b(A), c(A). open -7",
        "p(A) :- b(A). incomplete null",
        "p(A) :- a(A). open -1",
    ];
    assert_eq!(
        children("badea1 --set lift=all", "p(X) :- a(X). p(X) :- b(X)."),
        expected
    );
}

#[test]
fn equalities_append_one_literal_and_respect_types() {
    let options = "member --preset ordered --set order=none --set score=merit";
    for (theory, expected) in [
        ("false.", &["member(A,B). open 1"][..]),
        (
            "member(X,L).",
            &[
                "member(A,B) :- member(C,D). incomplete null",
                "member(A,B) :- B=[C|D]. open 0",
                "member(A,B) :- B=[]. incomplete null",
            ],
        ),
        (
            "member(X,L) :- L = [H|T].",
            &[
                "member(A,B) :- B=[C|D], member(E,F). incomplete null",
                "member(A,B) :- B=[C|D], A=C. incomplete null",
                "member(A,B) :- B=[C|D], D=[E|F]. incomplete null",
                "member(A,B) :- B=[C|D], D=[]. incomplete null",
            ],
        ),
    ] {
        assert_eq!(children(options, theory), expected);
    }
}

#[test]
fn these_searches_find_a_theory_that_fits_the_examples() {
    for options in [
        "member --preset badea",
        "even_odd --preset badea",
        "member --preset badea --set steps=equalities --set starts=empty",
        "member --preset badea --set search=greedy",
        "member --preset badea --set score=cost --set drop_duplicates=true",
        "member --preset ordered --set max_clauses=2",
        "member --set order=printed",
        "badea1 --set lift=all --set search=breadth",
        "badea1 --set lift=all --set drop_unsatisfiable=true --set covers_alone=true",
        "badea2 --set order=static",
        "badea3",
        "many_clauses --set max_clauses=1",
    ] {
        let report = rhoscope(&format!("solve {options}"), &[]).json();
        assert_eq!(report["status"], "solved", "{options}");
        let theory = report["theory"]
            .as_array()
            .expect("clauses")
            .iter()
            .filter_map(Value::as_str)
            .join(" ");
        let cover = rhoscope(&format!("cover {options} --theory"), &[&theory]).json();
        let answers = |kind: &str| {
            cover[kind]
                .as_array()
                .expect("answers")
                .iter()
                .dedup()
                .cloned()
                .collect_vec()
        };
        assert_eq!(
            (answers("positives"), answers("negatives")),
            (vec![json!("yes")], vec![json!("no")]),
            "{options}"
        );
    }
}

#[test]
fn under_an_order_a_forest_has_each_theory_once() {
    let levels = |more: &str| {
        rhoscope(
            &format!("forest member --preset ordered --depth 4 {more}"),
            &[],
        )
        .json()["levels"]
            .take()
    };
    let unordered = levels("--set order=none");
    assert_ne!(column(&unordered, "nodes"), column(&unordered, "unique"));
    for order in ["anchored", "static"] {
        let ordered = levels(&format!("--set order={order}"));
        assert_eq!(
            column(&ordered, "nodes"),
            column(&unordered, "unique"),
            "{order}"
        );
        assert_eq!(
            column(&ordered, "unique"),
            column(&unordered, "unique"),
            "{order}"
        );
        let hyper = levels(&format!("--set order={order} --set steps=hyper"));
        assert_eq!(column(&hyper, "nodes"), column(&hyper, "unique"), "{order}");
    }
}

#[test]
fn a_forest_of_splits_counts_every_minimal_subset() {
    assert_eq!(
        column(
            &rhoscope("forest badea1 --depth 2", &[]).json()["levels"],
            "nodes"
        ),
        json!([2, 5])
    );
}

#[test]
fn a_combination_that_makes_no_sense_is_refused_with_the_reason() {
    for (settings, reason) in [
        ("order=anchored lift=minimal", "no lasting name"),
        ("order=static lift=all", "no lasting name"),
        ("order=printed lift=staged", "one clause at a time"),
        ("order=anchored steps=rho_l", "the same on every path"),
        ("lift=minimal steps=delta_u", "go up"),
        ("score=gain", "can't rank whole theories"),
        ("compression=true", "lift=minimal"),
        ("starts=empty", "steps=equalities"),
    ] {
        let run = rhoscope(
            &format!("solve member --set {}", settings.replace(' ', " --set ")),
            &[],
        );
        assert_eq!(run.status, Some(2), "{settings}");
        assert!(run.stderr.contains(reason), "{settings}: {}", run.stderr);
    }
}

#[test]
fn why_not_follows_equalities_to_a_theory_that_is_written_without_them() {
    let theory = "member(A,[A|B]). member(A,[B|C]) :- member(A,C).";
    assert_eq!(
        rhoscope(
            "why member --preset ordered --set max_refined=5 --theory",
            &[theory]
        )
        .json()["verdict"],
        "waiting"
    );
}

#[test]
fn why_not_knows_that_an_order_can_lose_a_theory_of_hypers() {
    // The input of r/2 has to be taken before it is bound, and the static order binds it first.
    let problem = "start_clause([p(X)]/[X:list]).  term(list, [], []).  max_clauses(1).
        backliteral(q(Y), [], [Y:item]).  backliteral(r(X,Y), [X:list, Y:item], []).
        prolog_predicate(q(_)).  prolog_predicate(r(_,_)).  q(1).  r(_,1).  ex(p([])).  \
        nex(p([1])).";
    let file = NamedTempFile::new().expect("a temporary file");
    fs::write(&file, problem).expect("space for the text");
    let path = file.path().to_str().expect("a path in UTF-8");
    let answer = rhoscope(
        "why --set order=static --theory",
        &["p([]) :- q(Y), r([],Y).", path],
    )
    .json();
    assert_eq!(
        (&answer["verdict"], &answer["cause"]),
        (&json!("cut"), &json!("out_of_order"))
    );
    assert_eq!(answer["advice"], json!(["order=none"]));
}
