//! The commands, run as a user or a script runs them.

use std::{env, io, process};

use assert_cmd::cargo::cargo_bin;
use serde_json::{Value, json};

use crate::program::{File, Run, column, rhoscope_in};

const MEMBER: &str = "member(A,[A|B]). member(A,[B|C]) :- member(A,C).";

/// Runs away from the project, so that only what is bundled can be found by name.
fn rhoscope(words: &str, rest: &[&str]) -> Run {
    rhoscope_in(&env::temp_dir(), words, rest)
}

#[test]
fn solve_reports_the_theory_and_how_it_was_found() {
    let run = rhoscope("solve member --trace --json", &[]);
    let report = run.json();
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    assert_eq!(report["status"], "solved");
    assert_eq!(
        report["theory"],
        json!(["member(A,[A|B]).", "member(A,[B|C]) :- member(A,C)."])
    );
    assert_eq!(report["depth"], 5);
    assert_eq!(report["trace"][0], json!(["member(A,B)."]));
    assert_eq!(
        report["counts"]["refined"],
        report["trace"].as_array().expect("a trace").len()
    );
}

#[test]
fn what_solve_prints_reads_back_as_a_theory_that_fits_the_examples() {
    let solution = File::new(&rhoscope("solve member", &[]).stdout);
    let cover = rhoscope(
        "cover member --json --theory",
        &[&format!("@{}", solution.path())],
    );
    assert_eq!(
        cover.json(),
        json!({"positives": ["yes", "yes", "yes", "yes", "yes"], "negatives": ["no", "no", "no"]})
    );
}

#[test]
fn solve_exits_with_1_when_it_finds_nothing() {
    for (options, status, limit) in [
        ("--set max_refined=2", "limit", json!("max_refined")),
        ("--set max_nodes=10", "limit", json!("max_nodes")),
        ("--set max_seconds=0", "limit", json!("max_seconds")),
        ("--theory member(A,[])", "exhausted", json!(null)),
    ] {
        let run = rhoscope(&format!("solve member --json {options}"), &[]);
        let report = run.json();
        assert_eq!(
            (run.status, &report["status"], &report["limit"]),
            (Some(1), &json!(status), &limit),
            "{options}"
        );
        assert_eq!(report["theory"], json!([]));
    }
}

#[test]
fn set_beats_the_file_which_beats_the_preset() {
    let extra = File::new("rhoscope(covers_alone, true).");
    for (options, files, children) in [
        ("--preset mini", &[][..], 6),
        ("--preset mini", &[extra.path()], 3),
        ("--preset mini --set covers_alone=false", &[extra.path()], 6),
    ] {
        let run = rhoscope(&format!("forest --json --depth 1 {options} member"), files);
        assert_eq!(
            run.json()["levels"][0]["nodes"],
            children,
            "{options} {files:?}"
        );
    }
}

#[test]
fn forest_gives_table_2_of_the_paper() {
    // What a clause covers alone depends on the lengths of the negative examples: the textbook's
    // are 1, 2 and 5.
    let problem = File::new(
        "start_clause([in(X,L)]/[X:item, L:list]).  backliteral(in(X,L), [L:list], [X:item]).
         term(list, [X|L], [X:item, L:list]).  term(list, [], []).
         nex(in(0,[1])).  nex(in(0,[1,2])).  nex(in(0,[1,2,3,4,5])).",
    );
    for (covers_alone, nodes, unique) in [
        (false, [6, 40, 248, 1696, 12880], [6, 31, 131, 527, 2103]),
        (true, [3, 13, 50, 247, 1563], [3, 13, 50, 207, 883]),
    ] {
        let words =
            "forest --json --depth 5 --clauses 2 --preset paper --set max_clause_length=99 --set";
        let levels = &rhoscope(
            words,
            &[&format!("covers_alone={covers_alone}"), problem.path()],
        )
        .json()["levels"];
        assert_eq!(
            (column(levels, "nodes"), column(levels, "unique")),
            (json!(nodes), json!(unique))
        );
    }
}

#[test]
fn forest_keeps_the_levels_that_it_counted_within_a_limit() {
    let run = rhoscope(
        "forest member --preset paper --depth 9 --set max_nodes=20",
        &[],
    );
    let expected = "\
depth  nodes  unique
    1      3       3
    2     13      13

The next depth can't be counted within max_nodes.
";
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), expected));
}

#[test]
fn refine_lists_the_dropped_children_too() {
    let children = &rhoscope("refine member --json --theory member(X,L)", &[]).json()["children"];
    let theories = json!([
        ["member(A,[B|C])."],
        ["member(A,[])."],
        ["member(A,B) :- member(C,B)."]
    ]);
    assert_eq!(column(children, "theory"), theories);
    assert_eq!(
        column(children, "step"),
        json!(["B = [C|D]", "B = []", "add member(C,B)"])
    );
    assert_eq!(
        column(children, "verdict"),
        json!(["open", "incomplete", "incomplete"])
    );
    assert_eq!(column(children, "score"), json!([43, null, null]));
}

#[test]
fn refine_needs_no_problem() {
    let children = &rhoscope("refine --json --theory p(X,Y)", &[]).json()["children"];
    assert_eq!(children[0]["theory"], json!(["p(A,A)."]));
}

#[test]
fn cover_marks_the_wrong_answers() {
    let problem = File::new("ex(p(a)). ex(p(long)). nex(p(b)). nex(p(c)).");
    let run = rhoscope("cover --theory", &["p(a). p(b) :- p(b)", problem.path()]);
    let expected = "\
kind      example  answer
positive  p(a)     yes
positive  p(long)  no      wrong
negative  p(b)     maybe   wrong
negative  p(c)     no

Covers 1 of 2 positives and 1 of 2 negatives.
";
    assert_eq!((run.status, run.stdout.as_str()), (Some(0), expected));
}

#[test]
fn each_kind_of_background_fault_is_one_warning() {
    let problem = File::new(
        "start_clause([p(X)]/[X:t]).  ex(p(1)).  nex(p(2)).  nex(p(3)).
         backliteral(q(X), [X:t], []).  prolog_predicate(q(_)).  q(1).  q(X) :- missing(X).",
    );
    for command in ["solve", "cover --theory p(X):-q(X)", "refine --theory p(X)"] {
        let run = rhoscope(command, &["--json", problem.path()]);
        assert_eq!(
            run.stderr
                .matches("missing/1, which is defined nowhere")
                .count(),
            1,
            "{}",
            run.stderr
        );
        assert!(run.json().is_object());
    }
}

#[test]
fn every_syntax_error_has_its_place_and_an_excerpt() {
    let problem = File::new("ex(p(a)).\nex(p(a b)).\nnex(p(]).\n");
    let run = rhoscope("solve --json", &[problem.path()]);
    assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""));
    for expected in [
        &format!("{}:2:8", problem.path()),
        "ex(p(a b)).",
        &format!("{}:3:7", problem.path()),
    ] {
        assert!(
            run.stderr.contains(expected),
            "no {expected} in\n{}",
            run.stderr
        );
    }
}

#[test]
fn a_call_that_cannot_be_used_exits_with_2_and_says_why() {
    for (words, reason) in [
        ("solve", "<PROBLEM>"),
        ("forest", "<PROBLEM>"),
        ("cover member", "--theory"),
        ("solve membr", "`member`"),
        ("solve .", "can't read ."),
        ("solve member --set max_clauss=2", "`max_clauses`"),
        ("solve member --set max_clauses=many", "a whole number"),
        ("solve member --preset hyper", "textbook"),
        ("refine member --theory member(A,", "--theory:1:"),
        (
            "refine member --theory @no/such/file",
            "can't read no/such/file",
        ),
        ("forest even_odd --clauses 60", "start theories"),
        ("member --screen 80", "80x24"),
    ] {
        let run = rhoscope(words, &[]);
        assert_eq!((run.status, run.stdout.as_str()), (Some(2), ""), "{words}");
        assert!(
            run.stderr.contains(reason),
            "{words}: no {reason} in\n{}",
            run.stderr
        );
    }
}

#[test]
fn a_reader_that_leaves_early_is_no_failure() {
    for format in [&[][..], &["--json"]] {
        let (reader, writer) = io::pipe().expect("a pipe");
        drop(reader);
        let mut command = process::Command::new(cargo_bin!("rhoscope"));
        command
            .args(["cover", "member", "--theory", MEMBER])
            .args(format)
            .stdout(writer);
        let run = Run::from(command.output().expect("the binary starts"));
        assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
    }
}

#[test]
fn commands_say_what_they_make_of_a_record() {
    let sample = include_str!("../explorations/version-2/textbook.json");
    let record = File::new(&sample.replace("lift=one", "lift=mine"));
    let export = rhoscope("export --json", &[record.path()]);
    assert_eq!(
        export.json()["total"],
        serde_json::from_str::<Value>(sample).expect("JSON")["nodes"]
    );
    let why = rhoscope("why --json --theory", &[MEMBER, record.path()]);
    let solve = rhoscope("solve", &[record.path()]);
    for (run, note) in [
        (export, "the record is exported"),
        (why, "the answer is about today's search"),
        (solve, "a saved setting is left out: `lift` can't be `mine`"),
    ] {
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        assert!(run.stderr.contains(note), "{}", run.stderr);
    }
}
