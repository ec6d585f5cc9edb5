//! Whole programs for a background. In each, `holds(Name)` is true here and in SWI-Prolog, and
//! `undecided(Name)` is true there and meets a limit here, so that it must answer maybe.

use std::fs;

use assert_cmd::Command;
use serde_json::Value;

use super::Folder;

const PROGRAMS: [&str; 4] = ["modules", "constraints", "tables", "directives"];

fn path(program: &str) -> String {
    format!("tests/prolog/programs/{program}.pl")
}

/// Such as `holds(facts)`.
fn goals(text: &str) -> Vec<&str> {
    let heads = text.lines().filter_map(|line| line.split_once(" :-"));
    heads
        .map(|(head, _)| head)
        .filter(|head| head.starts_with("holds(") || head.starts_with("undecided("))
        .collect()
}

#[test]
fn a_background_answers_yes_or_at_a_limit_maybe() {
    for program in PROGRAMS {
        let text = fs::read_to_string(path(program)).unwrap();
        let goals = goals(&text);
        let examples: String = goals.iter().map(|it| format!("ex({it}).\n")).collect();
        let problem = format!(
            "{examples} start_clause([t]/[]). prolog_predicate(holds(_)). \
             prolog_predicate(undecided(_)). :- dynamic undecided/1."
        );
        let folder = Folder::with(&[("b.pl", &text), ("p.pl", &problem)]);
        folder.write("converted.pl", folder.run("convert b.pl p.pl").stdout);
        for files in ["b.pl p.pl", "converted.pl"] {
            let run = folder.run(&format!("cover {files} --theory t. --json"));
            let cover: Value = serde_json::from_str(&run.stdout).expect(&run.stderr);
            let answers = cover["positives"].as_array().unwrap();
            assert_eq!(answers.len(), goals.len());
            let expected = |goal: &str| {
                if goal.starts_with("holds") {
                    "yes"
                } else {
                    "maybe"
                }
            };
            let wrong = goals.iter().zip(answers);
            let wrong: Vec<_> = wrong.filter(|(goal, it)| *it != expected(goal)).collect();
            assert!(wrong.is_empty(), "{program}: {wrong:?}\n{}", run.stderr);
        }
    }
}

#[test]
#[ignore = "needs SWI-Prolog"]
fn swi_prolog_proves_every_goal() {
    for program in PROGRAMS {
        let text = fs::read_to_string(path(program)).unwrap();
        let module = if text.contains(":- module(") {
            "garden"
        } else {
            "user"
        };
        let ask = format!(
            "forall(member(G, [{}]), (catch({module}:G, _, fail) -> true ; writeln(G)))",
            goals(&text).join(",")
        );
        let output = Command::new("swipl")
            .args(["-g", &ask, "-t", "halt", &path(program)])
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "", "{program}");
    }
}

#[test]
fn a_goal_that_waits_in_the_background_holds_for_the_rest_of_the_proof() {
    let folder = Folder::with(&[(
        "p.pl",
        "start_clause([p(X)]/[X:t]). prolog_predicate(dif(_,_)). ex(p(b)). nex(p(a)).",
    )]);
    folder.write("theory.pl", "p(X) :- dif(Y,a), same(X,Y). same(X,X).");
    let run = folder.run("cover p.pl --theory @theory.pl --json");
    assert_eq!(
        run.stdout,
        "{\"positives\":[\"yes\"],\"negatives\":[\"no\"]}\n"
    );
}

#[test]
fn a_name_that_two_modules_define_gets_a_warning() {
    let problem =
        ":- use_module(a), use_module(b). start_clause([p(X)]/[X:t]). ex(p(1)). nex(p(2)).";
    for (other, findings) in [
        (
            ":- module(b, [g/1]).\ng(X) :- helper(X).\nhelper(2).",
            "module_clash 3",
        ),
        ("g(1).\nhelper(2).", "module_clash 2"),
        (
            ":- module(b, [g/1]).\n:- dynamic helper/1.",
            "module_clash 2",
        ),
        (
            ":- module(b, [g/1]).\n\n:- assertz(helper(2)).",
            "module_clash 3",
        ),
        (
            ":- module(b, [g/1]).\n:- forall(member(X, [2]), assertz(helper(X))).",
            "module_clash 2",
        ),
        (":- module(b, [g/1]).\nsum_list(_, _).", "module_clash 1"),
        (
            ":- module(b, [g/1]).\nlast(_, _).\ng(X) :- last([1], X).",
            "",
        ),
        (":- assertz(f(2)).", ""),
        (":- module(b, [g/1]).\ng(1).\na:helper(2).", ""),
    ] {
        let folder = Folder::with(&[
            ("p.pl", problem),
            (
                "a.pl",
                ":- module(a, [f/1]). f(X) :- helper(X), sum_list([], _). helper(1).",
            ),
            ("b.pl", other),
        ]);
        assert_eq!(folder.findings("p.pl"), findings, "{other}");
    }
}

#[test]
fn what_would_change_answers_and_is_not_done_gets_a_warning() {
    let problem = "start_clause([p(X)]/[X:t]). ex(p(1)). nex(p(2)). :- dynamic n/1.";
    for (background, findings) in [
        ("term_expansion(a(X), n(X)).", "ignored_clause 2"),
        (
            ":- set_prolog_flag(occurs_check, true).",
            "ignored_directive 2",
        ),
        (":- set_prolog_flag(occurs_check, false).", ""),
        (":- assertz((n(1) => true)).", "ignored_directive 2"),
        (":- X = f(X), assertz(n(X)).", "ignored_directive 2"),
        (
            ":- assertz(n(1)),\n1 =:= 1/0,\nassertz(n(2)).",
            "ignored_directive 3",
        ),
    ] {
        let folder = Folder::with(&[("p.pl", &format!("{problem}\n{background}"))]);
        assert_eq!(folder.findings("p.pl"), findings, "{background}");
    }
}

#[test]
fn a_theory_is_learnt_from_what_the_background_means() {
    let bias = "head_pred(p,1). body_pred(link,2). body_pred(goal,1).
        direction(p,(in,)). direction(link,(in,out)). direction(goal,(in,)).";
    let tabled = ":- table link/2.
        link(X,Y) :- link(X,Z), door(Z,Y).
        link(X,Y) :- door(X,Y).
        door(a,b). door(b,c). door(c,exit). door(d,e). door(e,d). goal(exit).";
    let waiting = "link(X,Y) :- dif(X,Y), desk(D,X), desk(D,Y).
        desk(1,a). desk(1,x). desk(2,b). desk(2,c). desk(3,d). desk(4,e). desk(4,y).
        goal(x). goal(c). goal(d). goal(e). goal(b).";
    let qualified = "user:link(X,Y) :- lists:member(X-Y, [a-x, b-x, d-y]).
        user:portray(_) :- fail.
        link(c,x). link(e,y). goal(x).";
    for background in [tabled, waiting, qualified] {
        let folder = Folder::with(&[
            ("p/bias.pl", bias),
            ("p/bk.pl", background),
            (
                "p/exs.pl",
                "pos(p(a)). pos(p(b)). pos(p(c)). neg(p(d)). neg(p(e)).",
            ),
        ]);
        assert_eq!(
            folder.theory("p"),
            "p(A) :- link(A,B), goal(B).",
            "{background}"
        );
    }
}

#[test]
fn a_literal_that_is_a_list_of_goals_is_printed_as_their_conjunction() {
    let problem = "start_clause([armed(X)] / [X:knight]).
        backliteral([atom(X), wields(X,Y)], [X:knight], [Y:arm]).
        prolog_predicate(wields(_,_)). prolog_predicate(atom(_)).
        rhoscope(drop_unsatisfiable, false).
        wields(kay,lance). wields(bors,axe).
        ex(armed(kay)). ex(armed(bors)). nex(armed(dagonet)).";
    assert_eq!(
        Folder::with(&[("p.pl", problem)]).theory("p.pl"),
        "armed(A) :- atom(A), wields(A,B)."
    );
}
