//! The preset `fast`, through the binary: the theories that it finds, and what it says of those
//! that it does not.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::program::{rhoscope, rhoscope_within};

/// A problem on each line, and then a theory that is right on all inputs, and not only on its
/// examples.
const THEORIES: &str = include_str!("../fast/theories.txt");
/// Marks the problems that take seconds without optimisation.
const SLOW: char = '*';
/// Those problems need longer than other runs before they count as hung.
const PATIENCE: Duration = Duration::from_secs(300);

/// `words` is split at spaces, and each of `rest` is one argument.
fn fast(words: &str, rest: &[&str]) -> Value {
    let rest = [rest, &["--preset", "fast", "--json"]].concat();
    rhoscope_within(PATIENCE, Path::new("."), words, &rest).json()
}

fn text(theory: &Value) -> String {
    theory
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(Value::as_str)
        .collect::<Vec<_>>()
        .join(" ")
}

fn clauses(theory: &str) -> BTreeSet<&str> {
    theory.split_terminator('.').map(str::trim).collect()
}

fn finds_theories(are_slow: bool) {
    let cases = THEORIES
        .par_lines()
        .filter(|line| line.starts_with(SLOW) == are_slow);
    let cases = cases.map(|line| {
        line.trim_start_matches(SLOW)
            .split_once(' ')
            .expect("a problem and a theory")
    });
    let differences = cases.filter_map(|(problem, expected)| {
        let found = text(&fast("solve", &[problem])["theory"]);
        (clauses(&found) != clauses(expected)).then(|| format!("{problem} {found}"))
    });
    assert_eq!(differences.collect::<Vec<_>>(), Vec::<String>::new());
}

#[test]
fn the_intended_theories_are_found() {
    finds_theories(false);
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn the_larger_intended_theories_are_found() {
    finds_theories(true);
}

#[test]
fn refine_lists_the_moves_on_the_clause_that_is_too_general() {
    let children = fast(
        "refine member --theory",
        &["member(A,[A|B]). member(A,[B|C])."],
    );
    let children = children["children"].as_array().expect("a list");
    let solutions = children
        .iter()
        .filter(|child| child["verdict"] == "solution")
        .map(|child| text(&child["theory"]));
    assert_eq!(
        solutions.collect::<Vec<_>>(),
        ["member(A,[A|B]). member(A,[B|C]) :- member(A,C)."]
    );
    assert!(children.iter().all(|child| child["clause"] == 2));
}

#[test]
fn why_follows_a_theory_through_both_stages() {
    let member = "member(X,[_|T]) :- member(X,T). member(X,[X|_]).";
    let unrolled = "member(A,[A|B]). member(A,[B,A|C]). member(A,[B,C|D]) :- member(A,D).";
    let barren = "member(A,[A|B]). member(A,[B|C]) :- member(A,C). member(A,[B,C,D,E,F,G|H]) :- \
        member(A,H).";
    let undeclared = "member(A,[A|B]). member(A,[B|C]) :- member(A,C). other(A).";
    for (settings, theory, verdict, advice) in [
        ("", member, "found", json!([])),
        ("--set max_refined=1", member, "waiting", json!([])),
        (
            "--set max_clauses=1 --set max_refined=50",
            member,
            "outside",
            json!(["max_clauses=2"]),
        ),
        (
            "--set max_clause_length=1 --set max_refined=50",
            member,
            "outside",
            json!(["max_clause_length=2"]),
        ),
        ("--set max_refined=3", unrolled, "waiting", json!([])),
        ("", barren, "cut", json!([])),
        ("", undeclared, "outside", json!([])),
        ("", "member(A,B).", "wrong", json!([])),
    ] {
        let answer = fast(&format!("why member {settings} --theory"), &[theory]);
        assert_eq!(
            (&answer["verdict"], &answer["advice"]),
            (&json!(verdict), &advice),
            "{settings} {theory}"
        );
    }
}

#[test]
fn why_tells_a_step_that_is_not_taken_from_a_draft_that_is_dropped() {
    let theory = "daughter(A,B) :- female(A), parent(B,A), parent(B,C).";
    let text = rhoscope("why daughter --preset fast --theory", &[theory]).stdout;
    assert!(
        text.contains("is never refined") && !text.contains("is dropped"),
        "{text}"
    );
}

#[test]
fn why_gives_the_one_reason_for_a_cut_and_the_node_that_caused_it() {
    let folder = tempfile::tempdir().unwrap();
    let problem = "start_clause([sum3(A,B,C,D)] / [A:n, B:n, C:n, D:n]).
        backliteral(add(X,Y,Z), [X:n, Y:n], [Z:n]).
        prolog_predicate(add(_,_,_)).
        add(X,Y,Z) :- integer(X), integer(Y), Z is X + Y.
        ex(sum3(1,2,4,7)). ex(sum3(3,5,9,17)). ex(sum3(2,2,7,11)).
        nex(sum3(1,2,4,6)). nex(sum3(1,2,4,3)). nex(sum3(3,5,9,12)). nex(sum3(2,2,7,12)).";
    let sums = folder.path().join("sums.pl");
    std::fs::write(&sums, problem).unwrap();
    let problem = "start_clause([safe(X)] / [X:berry]).
        backliteral(G, [X:berry], []) :- member(G, [sweet(X), blue(X), small(X)]).
        prolog_predicate(blue(_)). prolog_predicate(small(_)). prolog_predicate(sweet(_)).
        blue(a). blue(b). blue(c). small(a). small(d). sweet(a). sweet(b).
        ex(safe(a)). ex(safe(b)). nex(safe(c)). nex(safe(d)).";
    let berries = folder.path().join("berries.pl");
    std::fs::write(&berries, problem).unwrap();
    for (path, theory, reason, cause) in [
        (
            &sums,
            "sum3(A,B,C,D) :- add(C,B,E), add(A,E,D).",
            "its mirror image is kept",
            "sum3(A,B,C,D) :- add(B,C,E).",
        ),
        (
            &sums,
            "sum3(A,B,C,D) :- add(B,C,E), add(A,E,D).",
            "is dominated",
            "add(A,B,E)",
        ),
        (
            &berries,
            "safe(Berry) :- small(Berry).",
            "is dominated",
            "safe(A) :- sweet(A).",
        ),
    ] {
        let answer = fast("why", &[path.to_str().unwrap(), "--theory", theory]);
        let text = answer["explanation"].as_str().unwrap();
        assert_eq!(answer["verdict"], "cut", "{text}");
        assert!(text.lines().next().unwrap().contains(reason), "{text}");
        assert!(text.contains(cause), "{text}");
    }
}
