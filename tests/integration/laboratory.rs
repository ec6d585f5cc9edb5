//! `rhoscope relate`, and the laboratory's operators through `rhoscope refine`.

use serde_json::{Value, json};

use crate::program::{Run, rhoscope};

fn json(arguments: &[&str]) -> Value {
    let run = rhoscope("", &[arguments, &["--json"]].concat());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.json()
}

#[test]
fn relate_gives_both_directions_with_their_witnesses() {
    let answer = json(&["relate", "p(X) :- q(f(X)).", "p(X) :- q(f(X)), q(Y)"]);
    let orderings = |set| json!({"substitution": false, "permutation": false, "set": set, "restricted_theta": true, "theta": true, "implication": true});
    assert_eq!(
        (&answer["forward"], &answer["backward"]),
        (&orderings(false), &orderings(true))
    );
    assert_eq!(
        answer["backward_witness"]["substitution"],
        json!({"A": "A", "B": "f(A)"})
    );
    assert_eq!(
        answer["reduced"],
        json!(["p(A) :- q(f(A)).", "p(A) :- q(f(A))."])
    );
}

#[test]
fn relate_gives_the_bounds_of_two_clauses() {
    for (first, second, lgg, specialisation, horn) in [
        (
            "p(a,a)",
            "p(b,b)",
            "p(A,A).",
            "p(a,a) ; p(b,b).",
            Value::Null,
        ),
        (
            "p(X,a)",
            "p(b,Y)",
            "p(A,B).",
            "p(A,a) ; p(b,B).",
            json!("p(b,a)."),
        ),
        (
            "p(a) :- q(a)",
            "r(b) :- q(b)",
            "false :- q(A).",
            "p(a) ; r(b) :- q(a), q(b).",
            Value::Null,
        ),
        (
            ":- q(a)",
            "false",
            "false.",
            "false :- q(a).",
            json!("false :- q(a)."),
        ),
    ] {
        let answer = json(&["relate", first, second]);
        let found = [
            "lgg",
            "greatest_specialisation",
            "greatest_horn_specialisation",
        ]
        .map(|key| answer[key].clone());
        assert_eq!(
            found,
            [json!(lgg), json!(specialisation), horn],
            "{first} and {second}"
        );
    }
}

#[test]
fn what_is_past_a_bound_is_null() {
    let pair = ["relate", "p(f(X)) :- p(X)", "p(f(f(f(X)))) :- p(X)"];
    let implication = |option, value| {
        json(&[&pair[..], &[option, value]].concat())["forward"]["implication"].clone()
    };
    assert_eq!(implication("--depth", "2"), true);
    assert_eq!(implication("--depth", "1"), Value::Null);
    assert_eq!(implication("--budget", "1"), Value::Null);
}

#[test]
fn relate_lists_what_lies_around_one_clause() {
    let answer = json(&[
        "relate",
        "p(f(f(X))) :- p(X)",
        "--roots",
        "--power",
        "2",
        "--equivalents",
        "1",
    ]);
    assert_eq!(
        answer["roots"],
        json!([{"clauses": ["p(f(A)) :- p(A)."], "has_more": false}])
    );
    assert_eq!(
        answer["powers"][0]["clauses"],
        json!(["p(f(f(f(f(A))))) :- p(A)."])
    );
    assert_eq!(
        answer["equivalents"][0]["clauses"],
        json!(["p(f(f(A))) :- p(A), p(B)."])
    );
    let answer = json(&[
        "relate",
        "p(X)",
        "p(f(a))",
        "--among",
        "p(f(X)). p(a).",
        "--ordering",
        "set",
    ]);
    assert_eq!(answer["covers"]["downward"], json!([[2, 3], [], [1], []]));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let table: [(&[&str], _); 8] = [
        (&["relate", "p(X)"], "<D>"),
        (&["relate", "p(X", "q"], "C:1:"),
        (&["relate", "p", ""], "D holds no clause"),
        (&["relate", "p. q.", "r"], "this is a second"),
        (
            &["relate", "p(X) :- X", "r"],
            "a literal is an atom or a compound term",
        ),
        (&["relate", "p :- q ; r", "r"], "joined by commas"),
        (
            &[
                "refine",
                "--theory",
                "p(X)",
                "--set",
                "steps=rho1",
                "--set",
                "functions=f",
            ],
            "such as f/2,a/0",
        ),
        (
            &[
                "refine",
                "--theory",
                "p(X)",
                "--set",
                "steps=rho_l",
                "--set",
                "predicates=1/0",
            ],
            "takes names",
        ),
    ];
    for (arguments, cause) in table {
        let Run { status, stderr, .. } = rhoscope("", arguments);
        assert!(
            status == Some(2) && stderr.contains(cause),
            "{arguments:?}: {stderr}"
        );
    }
}

#[test]
fn with_no_problem_every_child_is_kept() {
    let answer = json(&[
        "refine",
        "--theory",
        "p(X) :- q(X), q(Y), r, s, t.",
        "--set",
        "steps=rho_l",
    ]);
    let children = answer["children"].as_array().expect("an array");
    assert_eq!(children.len(), 8);
    assert!(
        children.iter().all(|child| child["verdict"] == "open"),
        "{answer}"
    );
}

#[test]
fn the_operators_learn_in_both_directions() {
    let down = json(&["solve", "daughter", "--set", "steps=rho5"]);
    assert_eq!(
        down["theory"],
        json!(["daughter(A,B) :- parent(B,A), female(A)."])
    );
    let start = "daughter(mary,ann) :- parent(ann,mary), female(mary).";
    let up = json(&[
        "solve",
        "daughter",
        "--set",
        "steps=delta1",
        "--theory",
        start,
    ]);
    assert_eq!(up["theory"], down["theory"]);
}
