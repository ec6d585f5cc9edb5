//! Answers recorded from the reference, so that a change to the search shows with cargo alone.

use serde_json::{Value, json};

use crate::oracle::case::{Case, Question};
use crate::oracle::compare::difference;

/// A problem; how many theories are generated, refined and left waiting; its solution.
type Row = (&'static str, [u32; 3], &'static [&'static str]);

const BUNDLED: &[Row] = &[
    (
        "append",
        [498, 22, 63],
        &["append([],A,A).", "append([A|B],C,[A|D]) :- append(B,C,D)."],
    ),
    (
        "arch",
        [422, 15, 132],
        &[r"arch(A,B,C) :- is_a(C,flat_based), supports(B,C), \+touches(B,A), supports(A,C)."],
    ),
    (
        "even_odd",
        [88, 17, 29],
        &[
            "even([]).",
            "even([A,B|C]) :- even(C).",
            "odd([A|B]) :- even(B).",
        ],
    ),
    (
        "insertion_sort",
        [4771, 293, 1593],
        &[
            "insort([],[]).",
            "insort([A|B],C) :- insort(B,D), insert(A,D,C).",
        ],
    ),
    (
        "invariant",
        [6903, 365, 1274],
        &["invariant(A,B,C,D) :- times(C,B,E), add(E,D,A)."],
    ),
    (
        "member",
        [162, 31, 16],
        &["member(A,[A|B]).", "member(A,[B|C]) :- member(A,C)."],
    ),
    (
        "path",
        [184, 20, 58],
        &[
            "path(A,A,[A]).",
            "path(A,B,[A,C|D]) :- link(A,C), path(C,B,[E|D]).",
        ],
    ),
];

const EASY: &[Row] = &[
    (
        "ancestor",
        [123, 19, 41],
        &[
            "ancestor(A,B) :- parent(A,B).",
            "ancestor(A,B) :- parent(A,C), ancestor(C,B).",
        ],
    ),
    (
        "append",
        [5546, 180, 120],
        &["app([],A,A).", "app([A|B],C,[A|D]) :- app(B,C,D)."],
    ),
    (
        "last",
        [38, 10, 7],
        &["last_of([A],A).", "last_of([A|B],C) :- last_of(B,C)."],
    ),
    (
        "mirror",
        [163, 13, 30],
        &[
            "mirror(nil,nil).",
            "mirror(node(A,B,C),node(C,B,D)) :- mirror(A,D), mirror(C,C).",
        ],
    ),
    (
        "parity_mutual",
        [88, 21, 31],
        &[
            "even([]).",
            "odd([A|B]) :- even(B).",
            "even([A|B]) :- odd(B).",
        ],
    ),
    (
        "plus",
        [1897, 80, 128],
        &["sum(A,z,A).", "sum(A,s(B),s(C)) :- sum(B,A,C)."],
    ),
    (
        "remove",
        [3003, 222, 110],
        &["take(A,[A|B],B).", "take(A,[B|C],[B|D]) :- take(A,C,D)."],
    ),
];

fn easy(name: &str) -> Case {
    Case::new(format!("tests/problems/easy/{name}.pl"))
}

fn counts([generated, refined, waiting]: [u32; 3]) -> Value {
    json!({ "generated": generated, "refined": refined, "waiting": waiting })
}

fn solved(totals: [u32; 3], theory: &[&str]) -> Value {
    json!({ "status": "solved", "theory": theory, "counts": counts(totals) })
}

#[track_caller]
fn assert_answer(case: &Case, question: &Question, expected: &Value) {
    let fault = case
        .ask_rhoscope(question)
        .map_or_else(Some, |actual| difference("answer", expected, &actual));
    assert_eq!(fault, None, "{question:?} on {case:?}");
}

#[test]
fn the_bundled_problems_are_solved() {
    for &(name, totals, theory) in BUNDLED {
        assert_answer(&Case::new(name), &Question::Solve, &solved(totals, theory));
    }
}

#[test]
fn the_easy_problems_are_solved() {
    for &(name, totals, theory) in EASY {
        assert_answer(&easy(name), &Question::Solve, &solved(totals, theory));
    }
}

#[test]
fn a_guarded_background_hides_the_invariant_until_unsatisfiable_clauses_are_kept() {
    let exhausted = json!({ "status": "exhausted", "counts": counts([8, 1, 0]) });
    assert_answer(&easy("invariant"), &Question::Solve, &exhausted);

    let found = solved(
        [18612, 1151, 499],
        &["inv(A,B,C,D) :- times(C,B,E), add(E,D,A)."],
    );
    assert_answer(
        &easy("invariant").with(["drop_unsatisfiable=false"]),
        &Question::Solve,
        &found,
    );
}

#[test]
fn the_whole_forest_of_member_has_the_sizes_in_bratkos_table_2() {
    let unpruned = [
        "covers_alone=false",
        "drop_repeated=false",
        "drop_unsatisfiable=false",
        "max_clause_length=99",
    ];
    // The paper prints 2151 for the last figure.
    let levels = [(6, 6), (40, 31), (248, 131), (1696, 527), (12880, 2103)]
        .map(|(nodes, unique)| json!({ "nodes": nodes, "unique": unique }));
    let forest = Question::Forest {
        clauses: 2,
        depth: 5,
    };
    assert_answer(
        &Case::new("member").with(unpruned),
        &forest,
        &json!({ "levels": levels }),
    );
}
