//! `rhoscope check`.

use std::fs;
use std::path::Path;

use serde_json::json;

use super::roads::{self, MODES, ROADS, THEORY, says};
use super::{CLEAN, Folder, edited};
use crate::program::rhoscope_in;

#[test]
fn each_file_gets_the_code_that_it_is_named_after_and_no_other() {
    let folder = Path::new("tests/mistakes");
    for file in fs::read_dir(folder).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let run = rhoscope_in(folder, &format!("check --json {name}"), &[]);
        let findings = run.json()["diagnostics"].as_array().unwrap().clone();
        if name == "clean.pl" {
            assert_eq!((run.status, findings.len()), (Some(0), 0));
            continue;
        }
        let [finding] = findings.as_slice() else {
            panic!("{name}: {findings:?}")
        };
        assert_eq!(
            (run.status, finding["code"].as_str()),
            (Some(1), name.strip_suffix(".pl"))
        );
        let text = rhoscope_in(folder, &format!("check {name}"), &[]).stdout;
        let place = format!("{name}:{}:{}", finding["line"], finding["column"]);
        assert!(
            [place.as_str(), "^", "help:"]
                .iter()
                .all(|part| text.contains(part)),
            "{text}"
        );
    }
}

#[test]
fn a_mistake_is_found_in_each_of_its_forms() {
    for (old, new, findings) in [
        ("", "p(a b).\nq(‘a’).\nr(.", "syntax 1, syntax 2, syntax 3"),
        (
            "",
            "back_literal(small(X), [X:item], []).",
            "misspelled_declaration 1",
        ),
        (
            "",
            "neg(holds([], k)).\nterms(list, [], []).",
            "misspelled_declaration 1, misspelled_declaration 2",
        ),
        (
            "",
            "term(list, []).\nmax_clause(2).",
            "misspelled_declaration 1, misspelled_declaration 2",
        ),
        (
            "item(X).",
            "findall(Y, (item(Y), \\+ big(Y)), L), maplist(wee, L), L = [X|_].",
            "unknown_predicate 2, unknown_predicate 2",
        ),
        ("item(X).", "holds([k], X).", "unknown_predicate 2"),
        (
            "",
            "backliteral(large(X), [X:item], []).",
            "unknown_predicate 1",
        ),
        (
            "",
            "ex(holds(L, k)) :- lists(L).",
            "faulty_declaration 1, unknown_predicate 1",
        ),
        (
            "",
            "backliteral(\\+ small(X), [X:item], []).",
            "undeclared_background 1",
        ),
        (
            "",
            "ex([holds([k], X), X == k]).",
            "undeclared_background 1",
        ),
        ("", "term(lsit, [X|L], [X:item, L:lsit]).", "unknown_type 1"),
        (
            "",
            "backliteral(small(X), [X:itme], [_:size]).\nterm(size, 0, []).",
            "unknown_type 1",
        ),
        (
            "",
            "term(list, [X,Y,L], [X:item, Y:item, L:list]).",
            "suspicious_term 1",
        ),
        ("", "ex(hold([k], k)).", "unmatched_example 1"),
        (
            "",
            "nex(holds(L, k)) :- member(L, [[], [k]]).",
            "contradictory_examples 1",
        ),
        ("", "term(list, [], []) :- !.", "cut_in_declaration 1"),
        ("", "ex(holds([m], m)) :- !.", "cut_in_declaration 1"),
        ("item(X).", "item(Х).", "lookalike_letter 2"),
        (
            "",
            "term(T, z, []) :- nonvar(T), T > 0.",
            "faulty_declaration 1",
        ),
        (
            "",
            ":- shell(ls).\n:- [absent].\n:- endif.",
            "ignored_directive 1, ignored_directive 2, ignored_directive 3",
        ),
        ("", ":- if(true).", "unclosed_if 1"),
    ] {
        assert_eq!(
            Folder::with(&[("p.pl", &edited(old, new))]).findings("p.pl"),
            findings,
            "{new}"
        );
    }
}

#[test]
fn a_finding_names_what_is_wrong_in_any_format() {
    let with_file = |name: &str, text: &str| {
        let folder = roads::popper("", "");
        folder.write(name, text);
        folder
    };
    let without_background = roads::popper("", "");
    fs::remove_file(without_background.0.path().join("p/bk.pl")).unwrap();
    let metagol = format!(
        ":- use_module(metagol).\nbody_pred(road/2).\nmetarule([P,Q], [P,A,B], [[Q,B,A]]).\n\
         {ROADS}:- learn([back(mill,quay)], [])."
    );
    let unknown_negatives = "pos(skips(quay,park)). neg(skips(stop1,zoo)). neg(skips(stop2,zoo)).";
    let answered = format!("prolog_predicate(skips(_,_)). {THEORY}");
    let strangers = "pos(skips(quay,park)). pos(skips(abbey,zoo)). pos(skips(gate,hill)).
        neg(skips(quay,mill)).";
    for (folder, code, words) in [
        (
            roads::native("[Y:stop]).", "[Y:sotp])."),
            "misspelled_type",
            "sotp stop",
        ),
        (
            roads::aleph("road(+stop,-stop)", "road(+stop,-stpo)"),
            "misspelled_type",
            "stpo stop",
        ),
        (
            roads::popper("road,(stop,stop)", "road,(stop,stopp)"),
            "misspelled_type",
            "stopp",
        ),
        (
            roads::native("[Y:stop]).", "[W:stop])."),
            "stray_variable",
            "W",
        ),
        (
            roads::native("road(X,Y), [X:stop], [Y:", "road(X,y), [X:stop], [y:"),
            "constant_for_variable",
            "`y`",
        ),
        (
            roads::native(", Y:stop]).", "])."),
            "unlisted_variable",
            "Y head",
        ),
        (
            roads::native("", &answered),
            "target_in_background",
            "skips/2 background",
        ),
        (
            with_file("p/bk.pl", &format!("{ROADS}{THEORY}")),
            "target_in_background",
            "skips/2 background",
        ),
        (
            with_file("p/exs.pl", strangers),
            "unknown_object",
            "abbey gate",
        ),
        (
            roads::native("", "ex(skips(quya,park))."),
            "unknown_object",
            "quya quay",
        ),
        (
            roads::aleph("", ":- determination(skips/2, skips/2)."),
            "determination_without_mode",
            "skips/2 modeb",
        ),
        (
            roads::aleph("", ":- modeb(*, busy(+stop)). busy(quay)."),
            "unused_mode",
            "busy/1 determination",
        ),
        (
            roads::popper("type(road", "type(raod"),
            "unmatched_declaration",
            "raod road",
        ),
        (
            roads::popper("direction(road", "direction(rood"),
            "unmatched_declaration",
            "rood road",
        ),
        (
            roads::popper("road,(in,out)", "road,(in,in,out)"),
            "unmatched_declaration",
            "direction road/2",
        ),
        (
            roads::aleph("determination(skips/2", "determination(skisp/2"),
            "determination_without_mode",
            "skisp/2 modeh skips/2",
        ),
        (
            with_file("p/exs.pl", unknown_negatives),
            "unknown_object",
            "stop1 stop2",
        ),
        (
            with_file("p/exs.pl", "pos(skips(quay,park)). pos(skips(7,zoo))."),
            "unknown_object",
            "7",
        ),
        (
            roads::popper("skips,(stop,stop)", "skips,(sotp,sotp)"),
            "unknown_type",
            "`sotp`, slip `stop`",
        ),
        (without_background, "missing_background", "bk.pl"),
        (Folder::with(&[("p/p.pl", &metagol)]), "metagol", "Metagol"),
    ] {
        let report = folder
            .run(&format!("check --json {}", folder.problem()))
            .json();
        let first = &report["diagnostics"][0];
        let said = json!(format!("{} {}", first["message"], first["help"]));
        assert!(
            first["code"] == code && says(&said, words),
            "{code}, {words}: {report}"
        );
    }
}

#[test]
fn a_sound_problem_gets_no_finding_and_its_theory_in_any_dialect() {
    for folder in [
        roads::native("", ""),
        roads::aleph("", ""),
        roads::popper("", ""),
        roads::one_file(MODES),
        roads::aleph("", ":- determination(slips_by/2, road/2)."),
        roads::native("", "nex(skips(bark,hill))."),
    ] {
        let problem = folder.problem();
        assert_eq!(folder.findings(problem), "");
        assert_eq!(folder.theory(problem), THEORY);
    }
}

#[test]
fn a_typed_theory_whose_head_matches_no_example_gets_a_warning() {
    let run = roads::native("", "").run("cover p/p.pl --theory skisp(A,B).");
    assert!(
        says(&json!(run.stderr), "unmatched_head skisp/2 skips"),
        "{}",
        run.stderr
    );
}

#[test]
fn what_only_looks_like_a_mistake_is_left_in_peace() {
    for text in [
        "next(k). team(a, b, c). exam(k). text(hello).",
        "unused(X) :- nowhere(X).",
        "backliteral(acts(X), [X:item], []). prolog_predicate(acts(_)). \
         acts(X) :- distinct(X, noop). distinct(X, Y) :- X \\== Y.",
        "term(item, k, []) :- !.",
        "max_clauses(2) :- !. max_clauses(3).",
        "term(list, [X, Y], [X:item, Y:item]).",
        "όνομα(α). is_отец('Hello мир').",
        "backliteral(member(X, L), [L:list], [X:item]). prolog_predicate(G) :- functor(G, member, \
         2).",
        "term(item, f(X), [X:deep(1)]). term(deep(N), g(X), [X:deep(M)]) :- M is N + 1.",
    ] {
        assert_eq!(
            Folder::with(&[("p.pl", &edited("", text))]).findings("p.pl"),
            "",
            "{text}"
        );
    }
}

#[test]
fn a_stranger_in_two_places_and_a_type_for_a_library_predicate_are_no_mistakes() {
    for folder in [
        roads::native("", "ex(skips(moon,moon))."),
        roads::popper("", "type(succ,(int,int)). direction(succ,(in,out))."),
    ] {
        assert_eq!(folder.findings(folder.problem()), "");
    }
}

#[test]
fn solve_shows_the_findings_unasked_and_searches_as_before() {
    let folder = Folder::with(&[
        ("clean.pl", CLEAN),
        ("p.pl", &edited("", "max_proof_lenght(1).")),
    ]);
    let clean = folder.run("solve clean.pl");
    let warned = folder.run("solve p.pl");
    assert!(
        warned.stderr.contains("misspelled_declaration"),
        "{}",
        warned.stderr
    );
    assert_eq!((warned.status, warned.stdout), (Some(0), clean.stdout));
}

#[test]
fn a_file_that_is_not_there_is_no_finding() {
    assert_eq!(Folder::with(&[]).run("check absent.pl").status, Some(2));
}
