//! What `solve` says when it finds no solution.

use std::fs;

use itertools::Itertools;
use serde_json::{Value, json};

use super::roads::{self, says};
use super::{Folder, edited};

pub const ONE_LITERAL: &str = "start_clause([p(X)] / [X:t]).
backliteral(q(X), [X:t], []).
prolog_predicate(q(_)).
ex(p(1)). nex(p(2)). max_clauses(1).";

pub const REACHES: &str = include_str!("../../problems/faulty/reaches.pl");
const SECOND: &str = include_str!("../../problems/faulty/second.pl");

pub fn native(text: &str) -> Folder {
    Folder::with(&[("p/p.pl", text)])
}

pub fn solve(folder: &Folder, options: &str) -> Value {
    let words = format!("solve {} --json --causes {options}", folder.problem());
    folder.run(&words).json()
}

/// Does what a cause says, and returns the options that it asks for.
fn follow(cause: &Value, folder: &Folder) -> String {
    let number = |value: &Value| value.as_u64().expect("a number") as usize;
    let place = |edit: &Value| (number(&edit["line"]), number(&edit["column"]));
    let edits = cause["edits"].as_array().expect("a list").iter();
    for edit in edits.sorted_by_key(|it| place(it)).rev() {
        let [file, old, new] =
            ["file", "old", "new"].map(|key| edit[key].as_str().expect("a text"));
        let mut text = fs::read_to_string(folder.0.path().join(file)).expect("a file");
        let (line, column) = place(edit);
        let above = text.split_inclusive('\n').take(line - 1);
        let start = above.map(str::len).sum::<usize>() + column - 1;
        assert!(text[start..].starts_with(old), "{edit}");
        text.replace_range(start..start + old.len(), new);
        folder.write(file, text);
    }
    let preset = cause["preset"].as_str().map(|it| format!("--preset {it}"));
    let settings = cause["settings"].as_array().expect("a list").iter();
    let settings = settings.map(|it| format!("--set {}", it.as_str().expect("a text")));
    preset.into_iter().chain(settings).join(" ")
}

/// The first cause is of this kind and has these words, and doing what it says gives a solution.
fn assert_mended(folder: Folder, options: &str, kind: &str, words: &str) {
    let report = solve(&folder, options);
    let first = &report["causes"][0];
    assert!(
        first["cause"] == kind && says(&first["message"], words) && first["solves"] == true,
        "{kind}, {words}: {report}"
    );
    if let Some(advice) = first["advice"].as_str() {
        let advised = solve(&folder, &format!("{options} --set {advice}"));
        assert_eq!(advised["status"], "solved", "{first}");
    }
    let more = follow(first, &folder);
    let mended = solve(&folder, &more);
    assert_eq!(mended["status"], "solved", "{first}");
}

#[test]
fn a_limit_or_a_filter_is_named_with_the_value_that_works() {
    let with = |background: &str| native(&format!("{ONE_LITERAL}\n{background}"));
    for (folder, options, kind, words) in [
        (
            native(&edited("", "max_clauses(1).")),
            "",
            "limit",
            "max_clauses(2).",
        ),
        (
            roads::native("", "max_clause_length(2)."),
            "",
            "limit",
            "max_clause_length(3).",
        ),
        (
            roads::popper("", "max_vars(2)."),
            "",
            "limit",
            "max_vars(3).",
        ),
        (
            roads::popper("", "max_body(1)."),
            "",
            "limit",
            "max_body(2).",
        ),
        (
            roads::aleph("", ":- set(clauselength, 2)."),
            "",
            "limit",
            "set(clauselength, 3)",
        ),
        (
            with("q(1). max_proof_length(1)."),
            "--set max_clause_length=2",
            "fuel",
            "max_proof_length(2).",
        ),
        (
            with("q(X) :- integer(X), X < 2."),
            "",
            "filter",
            "drop_unsatisfiable",
        ),
    ] {
        assert_mended(folder, options, kind, words);
    }
}

#[test]
fn what_the_language_lacks_is_written_in_the_dialect_of_the_file() {
    let in_lists = "start_clause([t(L)] / [L:list]). backliteral(has(L,X), [L:list], [X:item]).
        prolog_predicate(has(_,_)). has(L,X) :- member(X,L).
        ex(t([k,z])). ex(t([z])). ex(t([m,z,p])). nex(t([m,k])). nex(t([p])).";
    let adults = Folder::with(&[
        (
            "p/bias.pl",
            "head_pred(votes,1). body_pred(age,2). body_pred(geq,2).
            direction(votes,(in,)). direction(age,(in,out)). direction(geq,(in,in)).",
        ),
        (
            "p/bk.pl",
            "age(a,18). age(b,52). age(c,27). age(d,70). age(e,17). age(f,3).\ngeq(X,Y) :- X >= Y.",
        ),
        (
            "p/exs.pl",
            "pos(votes(a)). pos(votes(b)). pos(votes(c)). pos(votes(d)). neg(votes(e)). neg(votes(f)).",
        ),
    ]);
    let urgent = Folder::with(&[
        (
            "p/bias.pl",
            "head_pred(late,1).\nbody_pred(sky,2).\ntype(late,(day,)).\ntype(sky,(day,weather)).",
        ),
        (
            "p/bk.pl",
            "sky(mon,snow). sky(tue,sun). sky(wed,snow). sky(thu,rain). sky(fri,snow).",
        ),
        (
            "p/exs.pl",
            "pos(late(mon)). pos(late(wed)). pos(late(fri)). neg(late(tue)). neg(late(thu)).",
        ),
    ]);
    for (folder, kind, words) in [
        (
            roads::native("backliteral(road(X,Y), [X:stop], [Y:stop]).", ""),
            "declaration",
            "road/2 backliteral(road(",
        ),
        (
            roads::popper(
                "body_pred(road,2).\ntype(road,(stop,stop)).\ndirection(road,(in,out)).",
                "",
            ),
            "declaration",
            "road/2 body_pred(road",
        ),
        (
            roads::aleph(
                ":- modeb(*, road(+stop,-stop)).\n:- determination(skips/2, road/2).",
                "",
            ),
            "declaration",
            "road(+stop,-stop) determination(",
        ),
        (native(REACHES), "recursion", "backliteral(reaches("),
        (urgent, "constant", "snow"),
        (native(in_lists), "constant", "term(item, z, [])"),
        (adults, "constant", "18"),
        (
            roads::popper("road,(in,out)", "road,(in,in)"),
            "mode",
            "road/2 direction(road,(in,out))",
        ),
        (
            roads::native(
                "[Y:stop]).",
                "[Y:depot]).\nbackliteral(idle(X), [X:depot], []).",
            ),
            "mode",
            "road",
        ),
    ] {
        assert_mended(folder, "--set max_refined=200", kind, words);
    }
}

#[test]
fn a_fault_that_keeps_the_constants_from_a_mode_is_named() {
    let sound = ":- modeb(*, holds(+room,-lamp)).
        :- modeh(1, lit(+room)).
        :- modeb(1, state(+lamp,#switch)).
        :- determination(lit/1, holds/2).
        :- determination(lit/1, state/2).
        :- set(i, 2).
        holds(hall,l1). holds(den,l2). holds(den,l3). holds(loft,l4). holds(shed,l5). holds(bath,l6).
        state(l1,on). state(l2,off). state(l3,on). state(l4,on). state(l5,off). state(l6,off).
        ex(lit(hall)). ex(lit(den)). ex(lit(loft)). nex(lit(shed)). nex(lit(bath)).";
    for (old, new, kind, words) in [
        ("-lamp", "+lamp", "mode", "holds(+room,-lamp)"),
        ("lit(+room)", "lit(+chamber)", "name", "chamber room line 2"),
        ("lit(+room)", "litt(+room)", "mistake", "litt modeh"),
        ("set(i, 2)", "set(i, 0)", "limit", "set(i,0) set(i,1)"),
    ] {
        assert_mended(native(&sound.replace(old, new)), "", kind, words);
    }
    let raising = sound.replace("state(l1,on).", "state(_,S) :- S is _ + 1.");
    let first = &solve(&native(&raising), "")["causes"][0];
    assert!(says(&first["message"], "state(l1,A) unbound"), "{first}");
}

#[test]
fn a_missing_recursion_beats_a_theory_of_shapes() {
    for text in [
        include_str!("../../../problems/member.pl"),
        include_str!("../../problems/easy/remove.pl"),
    ] {
        let lines = text.lines().filter(|it| !it.starts_with("backliteral"));
        let folder = native(&lines.collect_vec().join("\n"));
        assert_mended(folder, "--set max_refined=300", "recursion", "backliteral(");
    }
}

#[test]
fn too_few_inferences_are_named_under_any_learner() {
    let slow = "start_clause([p(X)] / [X:t]). backliteral(q(X), [X:t], []). prolog_predicate(q(_)).
        q(X) :- between(1, 300, Y), Y > 200, X is Y - 200, X < 5.
        ex(p(1)). ex(p(2)). ex(p(4)). nex(p(7)). nex(p(9)).";
    for preset in ["foil", "fast"] {
        let text = format!("{slow} rhoscope(preset, {preset}).");
        assert_mended(
            native(&text),
            "--set max_inferences=20",
            "limit",
            "max_inferences",
        );
    }
}

#[test]
fn a_sound_problem_that_was_stopped_early_is_not_told_to_change() {
    let folder = native(include_str!("../../../problems/badea3.pl"));
    assert_mended(folder, "--set max_refined=3", "unfinished", "max_refined");
}

#[test]
fn the_warning_that_stopped_the_search_comes_before_a_harmless_one() {
    let folder = roads::native("start_clause", "max_clause(2).\nstart_clause");
    let text = fs::read_to_string(folder.0.path().join("p/p.pl")).unwrap();
    folder.write("p/p.pl", text.replace("prolog_predicate(road(_,_)).", ""));
    assert_eq!(
        folder.findings("p/p.pl"),
        "misspelled_declaration 1, undeclared_background 3"
    );
    assert_mended(folder, "", "mistake", "prolog_predicate(road(_,_))");
}

#[test]
fn an_example_is_blamed_where_the_rest_have_a_solution() {
    let facts = |name: &str, numbers: std::ops::Range<u8>| {
        numbers.map(|it| format!("{name}(b{it}).")).join("\n")
    };
    let examples =
        (0..16).map(|it| format!("{}(sings(b{it})).", if it <= 8 { "pos" } else { "neg" }));
    let birds = || {
        Folder::with(&[
            (
                "p/bias.pl",
                "head_pred(sings,1). body_pred(finch,1). body_pred(gull,1).",
            ),
            (
                "p/bk.pl",
                &format!("{}\n{}", facts("finch", 0..8), facts("gull", 8..16)),
            ),
            ("p/exs.pl", &examples.clone().join("\n")),
        ])
    };
    assert_eq!(
        solve(&birds(), "")["best"],
        json!({"theory": ["sings(A) :- finch(A)."], "positives": 8, "negatives": 0, "errors": ["sings(b8)"]})
    );
    let twins = Folder::with(&[
        (
            "p/bias.pl",
            "head_pred(fit,1). body_pred(runs,1). body_pred(swims,1).",
        ),
        (
            "p/bk.pl",
            "runs(a). runs(b). runs(c). runs(d). swims(a). swims(b). swims(c). swims(e).",
        ),
        (
            "p/exs.pl",
            "pos(fit(a)).\npos(fit(b)).\nneg(fit(c)).\nneg(fit(d)).\nneg(fit(e)).",
        ),
    ]);
    for (folder, words) in [
        (birds(), "sings(b8) only"),
        (native(SECOND), "second([q,r,p],z) only"),
        (
            native(&format!("{SECOND}ex(second([q,r,p], z)).\n")),
            "second([q,r,p],z) only",
        ),
        (twins, "fit(c) fit(a) without"),
    ] {
        assert_mended(folder, "--set max_refined=200", "example", words);
    }
}

#[test]
fn a_search_that_was_stopped_or_misled_is_told_what_gets_through() {
    for (options, kind, words) in [
        ("--set max_refined=2", "unfinished", "max_refined"),
        ("--set search=greedy", "learner", "search=best_first"),
    ] {
        assert_mended(native(&edited("", "")), options, kind, words);
    }
}

#[test]
fn a_fault_comes_before_a_theory_that_only_lists_the_examples() {
    let report = solve(&native(&format!("{ONE_LITERAL} q(X) :- X is foo.")), "");
    assert!(says(&report["causes"][0]["message"], "foo/0"), "{report}");
}

#[test]
fn where_no_repair_works_it_says_what_was_tried_and_guesses_last() {
    let text = "start_clause([p(X)] / [X:t]). backliteral(q(X), [X:t], []). prolog_predicate(q(_)).
        :- dynamic q/1.
        ex(p(4)). ex(p(7)). ex(p(9)). ex(p(12)). nex(p(3)). nex(p(5)). nex(p(8)). nex(p(11)).";
    let report = solve(&native(text), "");
    let causes = report["causes"].as_array().unwrap();
    assert!(
        says(&causes.last().unwrap()["message"], "guess q/1"),
        "{report}"
    );
    let tried = causes.iter().find(|it| it["cause"] == "tried").unwrap();
    assert!(says(&tried["message"], "higher limits"), "{report}");
    let is_guess = |it: &Value| it["message"].as_str().unwrap().starts_with("A guess");
    assert!(causes.iter().map(is_guess).is_sorted(), "{report}");
    assert!(causes.iter().all(|it| it["solves"] == false), "{report}");
}

#[test]
fn every_learner_ends_with_its_best_theory() {
    for preset in ["paper", "textbook", "foil", "fast"] {
        let folder = roads::native("", "ex(skips(farm,quay)).");
        let run = folder.run(&format!(
            "solve p/p.pl --json --preset {preset} --set max_refined=100"
        ));
        let report = run.json();
        assert_eq!(
            (run.status, &report["theory"]),
            (Some(1), &json!([])),
            "{preset}"
        );
        assert_eq!(
            report["best"]["errors"],
            json!(["skips(farm,quay)"]),
            "{preset}"
        );
    }
}

#[test]
fn a_start_theory_that_is_dropped_at_once_is_the_best_so_far() {
    let report = solve(&native(&edited("", "")), "--theory holds([],A).");
    assert_eq!(report["best"]["theory"], json!(["holds([],A)."]));
}

#[test]
fn why_not_names_a_missing_declaration_in_the_dialect_of_the_file() {
    let theory = "skips(A,B):-road(A,C),road(C,B).";
    let recursive =
        "skips(A,B):-road(A,C),road(C,B).\nskips(A,B):-road(A,C),road(C,D),skips(B,D),skips(D,B).";
    let ferry = ":- determination(skips/2, ferry/2).";
    for (folder, theory, words) in [
        (
            roads::aleph(":- determination(skips/2, road/2).", ferry),
            theory,
            "determination",
        ),
        (roads::popper("body_pred(road,2).", ""), theory, "body_pred"),
        (
            roads::popper("", "max_clauses(2)."),
            recursive,
            "enable_recursion",
        ),
    ] {
        folder.write("theory.pl", theory);
        let text = folder
            .run(&format!("why {} --theory @theory.pl", folder.problem()))
            .stdout;
        assert!(
            text.starts_with("Outside") && text.contains(words),
            "{text}"
        );
    }
}

#[test]
fn a_goal_that_eats_the_budget_is_named_before_the_first_expansion_ends() {
    let folder = roads::native(
        "",
        "road(X,Y) :- road(Y,X).\nrhoscope(max_inferences, 300000).",
    );
    let run = folder.run("solve p/p.pl --json --set max_refined=1");
    assert!(run.stderr.contains("road("), "{}", run.stderr);
    assert!(run.stderr.contains("max_inferences"), "{}", run.stderr);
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
