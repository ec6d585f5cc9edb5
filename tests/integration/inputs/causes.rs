//! What `solve` says when it finds no solution.

use super::{Folder, edited};

const ONE_LITERAL: &str =
    "start_clause([p(X)] / [X:t]). backliteral(q(X), [X:t], []). prolog_predicate(q(_)).
                           ex(p(1)). nex(p(2)). max_clauses(1).";

#[test]
fn the_likeliest_cause_comes_first_and_its_advice_works() {
    let with = |background: &str| format!("{ONE_LITERAL} {background}");
    for (text, options, cause, words) in [
        (edited("", "max_clauses(1)."), "", "limit", "max_clauses=1"),
        (
            edited("", "max_clauses(2). max_clause_length(1)."),
            "--set max_refined=50",
            "limit",
            "max_clause_length=1",
        ),
        (
            with("q(1). max_proof_length(1)."),
            "--set max_clause_length=2",
            "fuel",
            "p(2)",
        ),
        (
            edited("", "nex(holds([k], k))."),
            "--set max_refined=5",
            "mistake",
            "both a positive and a negative",
        ),
        (
            edited("", ""),
            "--set max_refined=2",
            "unfinished",
            "max_refined",
        ),
        (
            edited("", ""),
            "--set search=greedy",
            "unfinished",
            "never comes back",
        ),
        (
            edited("", ""),
            "--set search=greedy --set max_children=1",
            "unfinished",
            "max_children",
        ),
        (
            with("q(X) :- integer(X), X < 2."),
            "",
            "filter",
            "unsatisfiable",
        ),
        (with("q(3)."), "", "literal", "q/1"),
        (
            with("q(X) :- X is foo."),
            "--set max_clause_length=2",
            "fault",
            "foo/0",
        ),
        (
            with("q(1). ex(p(3)). term(t, 1, [])."),
            "--set max_clause_length=3",
            "example",
            "p(3)",
        ),
    ] {
        let folder = Folder::with(&[("p.pl", &text)]);
        let run = folder.run(&format!("solve p.pl --json --causes {options}"));
        let first = &run.json()["causes"][0];
        assert_eq!(
            (run.status, first["cause"].as_str()),
            (Some(1), Some(cause)),
            "{}",
            run.stdout
        );
        assert!(
            first["message"].as_str().unwrap().contains(words),
            "{first}"
        );
        if first["solves"] == true {
            let advice = first["advice"].as_str().unwrap();
            assert_eq!(
                folder
                    .run(&format!("solve p.pl {options} --set {advice}"))
                    .status,
                Some(0),
                "{advice}"
            );
        }
    }
}

#[test]
fn the_text_is_all_comments() {
    let text = Folder::with(&[])
        .run("solve member --set max_clauses=1")
        .stdout;
    assert!(
        text.contains("Most likely") && text.lines().all(|line| line.starts_with('%')),
        "{text}"
    );
}
