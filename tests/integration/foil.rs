//! FOIL through the command line.

use serde_json::{Value, json};

use crate::program::{File, json, rhoscope};

const TEAM: &str = "on_team(X) :- plays(X,S), in_season(S).";

#[test]
fn refine_gives_each_candidate_its_gain() {
    let answer = json(
        "refine daughter --preset foil",
        &["--theory", "daughter(X,Y)."],
    );
    let gain = |child: &Value| {
        Some(format!(
            "{} {:.3}",
            child["step"].as_str()?,
            child["score"].as_f64()?
        ))
    };
    let gains: Vec<_> = answer["children"]
        .as_array()
        .unwrap()
        .iter()
        .filter_map(gain)
        .collect();
    assert_eq!(
        gains,
        [
            "add female(A) 0.830",
            "add female(B) -0.585",
            "add parent(B,A) 0.830",
            "add parent(B,C) 0.000"
        ]
    );
}

#[test]
fn why_follows_the_covering_loop() {
    let three =
        "on_team(X) :- plays(X,S), in_season(S). on_team(X) :- quick(X). on_team(X) :- tall(X).";
    let idle = "daughter(X,Y) :- parent(Y,X), female(X), parent(Y,Z).";
    let member = "member(A,[A|B]). member(A,[B|C]) :- member(A,C).";
    for (arguments, theory, verdict, cause, advice, words) in [
        (
            "greedy_trap",
            three,
            "found",
            None,
            json!([]),
            "returned this theory",
        ),
        (
            "greedy_trap",
            TEAM,
            "waiting",
            None,
            json!([]),
            "add plays(A,B) loses on gain, 0.912 against 2.211",
        ),
        (
            "greedy_trap --set max_clause_length=2",
            TEAM,
            "outside",
            None,
            json!(["max_clause_length=3"]),
            "is past",
        ),
        (
            "daughter",
            idle,
            "cut",
            Some("property"),
            json!([]),
            "a literal or a clause more",
        ),
        (
            "member --preset foil",
            member,
            "outside",
            None,
            json!([]),
            "makes no terms",
        ),
    ] {
        let answer = json(&format!("why {arguments}"), &["--theory", theory]);
        assert_eq!(
            [&answer["verdict"], &answer["cause"], &answer["advice"]],
            [&json!(verdict), &json!(cause), &advice]
        );
        let text = rhoscope(&format!("why {arguments}"), &["--theory", theory]).stdout;
        assert!(
            text.split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .contains(words),
            "{text}"
        );
    }
}

#[test]
fn why_names_the_encoding_length_and_its_advice_works() {
    // One positive example differs from each negative one in a single feature, and so needs five
    // literals.
    let problem = File::new(
        "rhoscope(preset, foil). start_clause([p(X)] / [X:t]). prolog_predicate(has(_,_)).
         backliteral(has(X,F), [X:t], []) :- between(0, 5, F).
         has(odd,0). has(all,F) :- between(1,5,F). has(but(G),F) :- between(1,5,F), F \\= G.
         ex(p(odd)). ex(p(all)). nex(p(but(G))) :- between(1,5,G).",
    );
    let path = problem.path();
    let theory = "p(X) :- has(X,0). p(X) :- has(X,1), has(X,2), has(X,3), has(X,4), has(X,5).";
    let answer = json("why", &[path, "--theory", theory]);
    assert_eq!(
        [&answer["verdict"], &answer["advice"]],
        [&json!("cut"), &json!(["encoding_length=false"])]
    );
    assert!(
        rhoscope("why", &[path, "--theory", theory])
            .stdout
            .contains("over the encoding length")
    );
    assert_eq!(
        json(
            "why --set encoding_length=false",
            &[path, "--theory", theory]
        )["verdict"],
        "found"
    );
}

#[test]
fn a_literal_that_has_no_table_gets_a_warning_that_says_why() {
    for (background, status, warning) in [
        (
            "q(X,Y) :- Y > X.",
            "exhausted",
            "q(1,B) needed a value and met an unbound variable, so FOIL can't enumerate",
        ),
        (
            "q(_,Y) :- between(1, 60, Y).",
            "limit",
            "a table of more than 100 tuples (max_tuples)",
        ),
    ] {
        let problem = File::new(&format!(
            "start_clause([p(X)] / [X:t]). backliteral(q(X,Y), [X:t], [Y:u]). \
             prolog_predicate(q(_,_)).
             ex(p(1)). nex(p(2)). {background}"
        ));
        let words = "solve --preset foil --set max_tuples=100";
        let path = problem.path();
        assert_eq!(json(words, &[path])["status"], status);
        let stderr = rhoscope(words, &[path]).stderr;
        assert!(stderr.contains(warning), "{stderr}");
    }
}

#[test]
fn an_untyped_problem_and_a_recursive_one_are_learned() {
    let untyped = File::new(
        "backliteral(parent(X,Y), [X,Y]). backliteral(female(X), [X]). start_hyp([[has_son(X)] / \
         [X]]).
         backliteral(\\+ female(X), [X]). prolog_predicate(parent(_,_)). \
         prolog_predicate(female(_)). prolog_predicate(\\+ _).
         parent(a,b). parent(c,d). parent(e,f). parent(g,h). female(b). female(h). female(c).
         ex(has_son(c)). ex(has_son(e)). nex(has_son(a)). nex(has_son(g)). nex(has_son(d)).",
    );
    for (path, theory) in [
        (
            untyped.path(),
            json!(["has_son(A) :- parent(A,B), \\+female(B)."]),
        ),
        (
            concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/problems/easy/ancestor.pl"
            ),
            json!([
                "ancestor(A,B) :- parent(A,B).",
                "ancestor(A,B) :- parent(A,C), ancestor(C,B)."
            ]),
        ),
    ] {
        assert_eq!(json("solve --preset foil", &[path])["theory"], theory);
    }
}
