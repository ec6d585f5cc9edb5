//! Aleph's and Popper's problems.

use super::Folder;

const MODES: &str = "
:- modeh(1, sweet(+basket)).
:- modeb(*, has(+basket, -fruit)).
:- modeb(1, colour(+fruit, #colour)).
:- determination(sweet/1, has/2).
:- determination(sweet/1, colour/2).
";
const FRUIT: &str = "has(b1, f1). has(b1, f2). has(b2, f3). has(b3, f4). has(b4, f5).
colour(f1, green). colour(f2, red). colour(f3, red). colour(f4, green). colour(f5, blue).
";
const POSITIVES: &str = "sweet(b1). sweet(b2).\n";
const NEGATIVES: &str = "sweet(b3). sweet(b4).\n";
const SWEET: &str = "sweet(A) :- has(A,B), colour(B,red).";

fn aleph(more: &str) -> Folder {
    Folder::with(&[
        ("in/s.b", &format!("{more}{MODES}{FRUIT}")),
        ("in/s.f", POSITIVES),
        ("in/s.n", NEGATIVES),
    ])
}

fn popper(bias: &str, background: &str, examples: &str) -> Folder {
    Folder::with(&[
        ("in/bias.pl", bias),
        ("in/bk.pl", background),
        ("in/exs.pl", examples),
    ])
}

/// The native text, once it is seen to give the same search.
fn converted(folder: &Folder, problem: &str) -> String {
    let native = folder.run(&format!("convert {problem}")).stdout;
    folder.write("native.pl", &native);
    let search = |problem| {
        folder
            .run(&format!(
                "solve --json --trace --preset paper --set max_refined=20 {problem}"
            ))
            .json()
    };
    let original = search(problem);
    let copy = search("native.pl");
    assert_eq!(
        (&original["trace"], &original["counts"]),
        (&copy["trace"], &copy["counts"])
    );
    native
}

#[track_caller]
fn assert_lines(text: &str, present: &[&str], absent: &[&str]) {
    present
        .iter()
        .for_each(|line| assert!(text.lines().any(|it| it == *line), "no {line} in\n{text}"));
    absent
        .iter()
        .for_each(|part| assert!(!text.contains(part), "{part} in\n{text}"));
}

#[test]
fn an_aleph_problem_is_found_by_any_of_its_names() {
    let folder = aleph("");
    let sections = format!(
        ":- use_module(library(aleph)).\n:- aleph.\n{MODES}:- begin_bg.\n{FRUIT}:- end_bg.\n"
    );
    let examples = format!(
        ":- begin_in_pos.\n{POSITIVES}:- end_in_pos.\n:- begin_in_neg.\n{NEGATIVES}:- end_in_neg.\n"
    );
    folder.write("one.pl", sections + &examples);
    for problem in [
        "in/s",
        "in/s.b",
        "in/s.f",
        "in/s.n in/s.f in/s.b",
        "in",
        "one.pl",
    ] {
        assert_eq!(folder.findings(problem), "", "{problem}");
        assert_eq!(
            folder.theory(&format!("{problem} --preset textbook")),
            SWEET,
            "{problem}"
        );
    }
}

#[test]
fn aleph_takes_its_constants_from_the_positive_examples() {
    let present = [
        "rhoscope(preset,fast).",
        "rhoscope(max_clause_length,3).",
        "rhoscope(max_variable_depth,2).",
        "start_clause([sweet(A)]/[A:basket]).",
        "backliteral(has(A,B),[A:basket],[B:fruit]).",
        "backliteral(colour(A,green),[A:fruit],[]).",
        "backliteral(colour(A,red),[A:fruit],[]).",
    ];
    assert_lines(
        &converted(&aleph(":- set(clauselength, 3)."), "in/s"),
        &present,
        &["colour(A,blue)"],
    );
}

#[test]
fn aleph_modes_may_nest_and_put_constants_in_the_head() {
    let modes = ":- modeh(1, kind([+item|+list], #kind)). :- mode(1, (+list) = [-item|-list]).";
    let folder = Folder::with(&[
        ("k.b", modes),
        ("k.f", "kind([a], short). kind([a,b], long)."),
        ("k.n", "kind([a], odd)."),
    ]);
    let present = [
        "start_clause([kind([A|B],short)]/[A:item,B:list]).",
        "start_clause([kind([A|B],long)]/[A:item,B:list]).",
        "backliteral(A=[B|C],[A:list],[B:item,C:list]).",
    ];
    assert_lines(&converted(&folder, "k"), &present, &["],odd)]"]);
    assert_eq!(folder.findings("k"), "");
}

#[test]
fn what_aleph_alone_can_use_is_named() {
    for (text, findings) in [
        (
            ":- set(noise, 5).\nfalse :- hypothesis(_, _, _).",
            "skipped 1, skipped 2",
        ),
        (":- modeb(1, ripe(+fruit)).", "unused_mode 1"),
        (
            ":- modeb(1, +fruit > #int). :- determination(sweet/1, (>)/2).",
            "unused_mode 1",
        ),
        (":- determination(sweet, has).", "malformed_declaration 1"),
        (":- modeb(1, has(+baskets, -fruit)).", "unknown_type 1"),
    ] {
        assert_eq!(aleph(text).findings("in/s"), findings, "{text}");
    }
}

#[test]
fn popper_declarations_become_native_ones() {
    let bias = "max_vars(4). max_body(2).enable_recursion. % a comment.
        head_pred(f,2). body_pred(tail,2). body_pred(P,1) :- constant(P,_). constant(zero,int).
        type(f,(list,int)). type(P,(T,)) :- constant(P,T).
        direction(f,(in,out)). direction(zero,(out,)).";
    let examples = "pos(f([a,b],40)). neg(f([],N)) :- between(1,2,N), \\+ pos(f([],N)).";
    let folder = popper(bias, "tail([_|T],T). zero(0).", examples);
    let present = [
        "rhoscope(max_vars,4).",
        "rhoscope(max_clause_length,3).",
        "rhoscope(max_clauses,2).",
        "rhoscope(max_proof_length,82).",
        "backliteral(tail(A,B),[],[A:C,B:D]).",
        "backliteral(zero(A),[],[A:int]).",
        "backliteral(f(A,B),[A:list],[B:int]).",
        "nex(f([],A)) :- between(1,2,A), \\+ex(f([],A)).",
    ];
    for problem in ["in", "in/bias.pl", "in/exs.pl in/bk.pl in/bias.pl"] {
        assert_lines(
            &converted(&folder, problem),
            &present,
            &["prolog_predicate(f("],
        );
        assert_eq!(folder.findings(problem), "");
    }
}

#[test]
fn what_popper_alone_can_use_is_named() {
    for (text, findings) in [
        (
            ":- clause(C),\n #count{V : var_type(C,V,t)} != 1.\nenable_pi.",
            "skipped 2, skipped 4",
        ),
        (
            "#show head_pred/2.\nconstant(1..3).",
            "skipped 2, skipped 3",
        ),
        ("max_var(3).", "misspelled_declaration 2"),
        ("body_pred(h,1).", "unknown_predicate 2"),
        ("direction(g,(inn,)).", "malformed_declaration 2"),
        ("body_pred(h 1).", "syntax 2"),
    ] {
        let folder = popper(
            &format!("head_pred(f,1). body_pred(g,1).\n{text}"),
            "g(a).",
            "pos(f(a)).",
        );
        assert_eq!(folder.findings("in"), findings, "{text}");
    }
}

#[test]
fn a_background_may_use_the_names_of_the_declarations() {
    let background = "term(any, a, []). ex(a). ex(c). nex(a). max_clauses(0). pos(1).";
    let bias = "head_pred(f,1). body_pred(ex,1). body_pred(term,3).";
    let folder = popper(bias, background, "pos(f(a)). pos(f(c)). neg(f(b)).");
    assert_eq!(
        folder.theory("in --preset textbook --set max_clauses=1"),
        "f(A) :- ex(A)."
    );
    assert!(
        !folder
            .run("refine in --preset textbook --theory f(X)")
            .stdout
            .contains("f(a).")
    );
    assert_lines(
        &converted(&folder, "in"),
        &["rhoscope_ex(f(a)).", "ex(a).", "pos(1)."],
        &[],
    );
}

#[test]
fn convert_keeps_the_settings_that_it_is_given() {
    let folder = aleph("");
    folder.write(
        "native.pl",
        folder
            .run("convert in/s --preset textbook --set max_clause_length=2")
            .stdout,
    );
    assert_eq!(
        folder.run("solve native.pl --json").json()["status"],
        "exhausted"
    );
    assert_eq!(folder.theory("native.pl --set max_clause_length=3"), SWEET);
}
