use itertools::Itertools;

use super::bundled::BUNDLED;
use super::*;
use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::logic::Term;
use crate::settings::Choices;

fn try_read(text: &str) -> Result<Problem, Diagnostics> {
    let input = Input {
        name: "test".into(),
        sources: vec![Source::new("test.pl", text)],
    };
    Catalogue::default()
        .read(&input)
        .map(|problem| Arc::into_inner(problem).unwrap())
}

fn read(text: &str) -> Problem {
    try_read(text).unwrap_or_else(|errors| panic!("{errors}"))
}

/// `code line:column` for each.
fn summary(diagnostics: &[Diagnostic]) -> String {
    let summary = |diagnostic: &Diagnostic| {
        let (line, column) = diagnostic
            .place
            .as_ref()
            .expect("a place")
            .line_and_column();
        format!("{} {line}:{column}", diagnostic.code)
    };
    diagnostics.iter().map(summary).join(", ")
}

/// A fragment lacks most parts of a problem, so what the checks find in it is beside the point.
fn ignored(problem: &Problem) -> String {
    let is_ignored =
        |it: &&Diagnostic| it.code.starts_with("ignored") || it.code.starts_with("malformed");
    summary(
        &problem
            .warnings
            .iter()
            .filter(is_ignored)
            .cloned()
            .collect_vec(),
    )
}

fn typed(problem: &Problem, typed: &TypedClause) -> String {
    let printer = problem.printer();
    format!(
        "{} {}",
        printer.clause(&typed.clause),
        printer.term(Term::list(typed.refinable()).as_ref())
    )
}

#[test]
fn each_solution_of_a_declaration_counts_in_order() {
    for (text, positives) in [
        ("", ""),
        ("ex(p(a)). q(1). ex([p(X), p(X)]).", "p(a) [p(A),p(A)]"),
        (
            "ex(p(0)). ex(p(X)) :- q(X). ex(p(3)). q(1). q(2).",
            "p(0) p(1) p(2) p(3)",
        ),
        ("ex(p(X)) :- member(X, [1,2]), !. ex(p(3)).", "p(1)"),
        ("ex(p(1)) :- fail, !. ex(p(2)).", "p(2)"),
        (
            "ex(p(X)) :- member(X, [1,2]) -> true. ex(p(3)).",
            "p(1) p(3)",
        ),
        (":- dynamic q/1, r/2. ex(p(X)) :- q(X) ; nex(X).", ""),
        (
            ":- op(700, xfx, [likes, hates]). ex(a likes b).",
            "a likes b",
        ),
    ] {
        let problem = read(text);
        let goals = problem
            .positives
            .iter()
            .map(|example| problem.printer().term(example.goal.as_ref()))
            .join(" ");
        assert_eq!(
            (goals.as_str(), ignored(&problem).as_str()),
            (positives, ""),
            "{text}"
        );
    }
}

#[test]
fn what_cannot_be_used_is_an_error_with_a_place() {
    for (text, errors) in [
        ("p(a b).\nq.\n'é'(1 2).", "syntax 1:5, syntax 3:7"),
        (
            "q.\nex(p(X)) :- between(1, inf, X).",
            "endless_declaration 2:1",
        ),
        ("ex(p(L)) :- length(L, _).", "endless_declaration 1:1"),
        ("loop :- loop. nex(p) :- loop.", "endless_declaration 1:15"),
        (
            "ex(p(X)) :- missing(X).",
            "faulty_declaration 1:1, unknown_predicate 1:13",
        ),
        ("term(nat, N, []) :- N is _ + 1.", "faulty_declaration 1:1"),
    ] {
        assert_eq!(
            summary(&try_read(text).expect_err(text).0),
            errors,
            "{text}"
        );
    }
}

#[test]
fn what_is_ignored_gets_a_warning_unless_it_is_harmless() {
    for (text, warnings) in [
        (
            ":- discontiguous p/1. :- use_module(library(lists)), style_check(-singleton).",
            "",
        ),
        (
            "term(fail, fail, fail). backliteral(fail, fail, fail). prolog_predicate(fail).",
            "",
        ),
        (
            "term(list(N), [_|T], [T:list(M)]) :- N > 0, M is N - 1.",
            "",
        ),
        (":- dynamic(p/1), shell(ls).", "ignored_directive 1:18"),
        (
            ":- op(1201, xfx, a).\n:- dynamic p.",
            "ignored_directive 1:4, ignored_directive 2:4",
        ),
        (
            "1.\ns --> 1.\n(a, b) :- c.",
            "ignored_clause 1:1, ignored_clause 2:1, ignored_clause 3:2",
        ),
        (
            "start_clause([p(X)], [X:t]). start_clause([p(_)]).",
            "malformed_declaration 1:30",
        ),
        ("backliteral(p(X), [X], []).", "malformed_declaration 1:1"),
        ("ex(N) :- between(1, 9, N).", "malformed_declaration 1:1"),
        (
            "rhoscope(serch, deepening).\nmax_clauses(many).",
            "ignored_setting 1:1, ignored_setting 2:1",
        ),
    ] {
        assert_eq!(ignored(&read(text)), warnings, "{text}");
    }
}

#[test]
fn a_file_chooses_its_preset_and_settings() {
    for (text, preset, assignments) in [
        ("", "textbook", ""),
        ("start_hyp([[p(X)]/[X]]).", "mini", ""),
        (
            "start_hyp([[p(X)]/[X]]). backliteral(q, [], []).",
            "textbook",
            "",
        ),
        (
            "start_hyp([[p(X)]/[X]]). rhoscope(preset, paper).",
            "paper",
            "",
        ),
        (
            "max_clauses(2). max_clauses(3).",
            "textbook",
            "max_clauses=2",
        ),
        (
            "max_clauses(2). rhoscope(max_clauses, 1).",
            "textbook",
            "max_clauses=1",
        ),
        (
            "rhoscope(starts, 'bags'). rhoscope(max_seconds, 0.5).",
            "textbook",
            "starts=bags max_seconds=0.5",
        ),
    ] {
        let problem = read(text);
        let catalogue = Catalogue::default();
        assert_eq!(
            catalogue.chosen_preset(&problem, &Choices::default()).name,
            preset,
            "{text}"
        );
        let settings = catalogue.settings(&problem, &Choices::default());
        for (key, value) in assignments
            .split_whitespace()
            .filter_map(|it| it.split_once('='))
        {
            assert_eq!(catalogue.key(key).unwrap().get(&settings), value, "{text}");
        }
    }
}

#[test]
fn the_untyped_dialect_is_given_types() {
    let untyped = "start_hyp([[p(X,Y), q(X)]/[Y, X:t]]). backliteral(r(X,Y), [X,Y]).";
    let literals = |problem: &Problem| {
        problem
            .literals
            .iter()
            .map(|it| problem.printer().term(it.declaration().as_ref()))
            .join(" ")
    };
    let problem = read(untyped);
    assert_eq!(
        typed(&problem, &problem.start_theories[0][0]),
        "p(A,B) :- q(A). [B:any,A:t]"
    );
    assert_eq!(literals(&problem), "backliteral(r(A,B),[],[A:any,B:any])");
    assert_eq!(
        literals(&read(&format!("{untyped} backliteral(s, [], [])."))),
        "backliteral(s,[],[])"
    );
}

/// Such as `1 p(A,B) +A:t #B:int`.
fn mode_text(problem: &Problem, mode: &Mode) -> String {
    let printer = problem.printer();
    let placemarkers = mode.placemarkers().iter().map(|placemarker| {
        let sign = match placemarker.role() {
            Role::Input => '+',
            Role::Output => '-',
            Role::Constant => '#',
        };
        format!(" {sign}{}", printer.term(placemarker.typed()))
    });
    format!(
        "{} {}{}",
        mode.recall(),
        printer.term(mode.literal()),
        placemarkers.format("")
    )
}

#[test]
fn modes_keep_their_recall_and_their_places_for_constants() {
    let aleph =
        ":- modeh(1, p(+t, #kind)). :- modeb(3, size(+t, #int)). :- modeb(*, q([-t|+t], _)).
                 :- modeb(2, never(#int)). never(_). size(a, 1). size(a, 2). q([a|a], a).
                 :- begin_in_pos. p(a, big). :- end_in_pos.";
    let popper = "head_pred(p, 1). body_pred(q, 2). type(p, (t,)). type(q, (t, u)).
                  direction(p, (in,)). direction(q, (out, in)).";
    let native = "head_mode(p(X,Y), [X:t], [Y:u]). backliteral(q(X,Y), [Y:list(T)], [X:T]).";
    // The file and its text, then the declared heads and bodies, and what an operator may add.
    for (file, text, heads, bodies, literals) in [
        (
            "test.b",
            aleph,
            "1 p(A,B) +A:t #B:kind",
            "3 size(A,B) +A:t #B:int; * q([A|B],C) -A:t +B:t -C:F; 2 never(A) #A:int",
            "size(A,1); size(A,2); q([A|B],C)",
        ),
        (
            "test.b",
            ":- modeb(0, q(+t)). :- modeb(x, q(-t)).",
            "",
            "* q(A) +A:t; * q(A) -A:t",
            "q(A); q(A)",
        ),
        (
            "bias.pl",
            popper,
            "* p(A) +A:t",
            "* q(A,B) -A:t +B:u",
            "q(A,B)",
        ),
        (
            "test.pl",
            native,
            "* p(A,B) +A:t -B:u",
            "* q(A,B) +B:list(C) -A:C",
            "q(A,B)",
        ),
    ] {
        let input = Input {
            name: "test".into(),
            sources: vec![Source::new(file, text)],
        };
        let problem = Problem::read(&input).expect(text);
        let listed = |modes: &[Mode]| {
            modes
                .iter()
                .map(|mode| mode_text(&problem, mode))
                .join("; ")
        };
        assert_eq!(listed(&problem.modes.heads), heads);
        assert_eq!(listed(&problem.modes.bodies), bodies);
        let added = problem
            .literals
            .iter()
            .map(|mode| problem.printer().term(mode.literal()));
        assert_eq!(added.format("; ").to_string(), literals);
    }
}

#[test]
fn a_written_theory_gets_its_types_from_the_declarations() {
    let lists = "start_clause([m(X,L)]/[X:item, L:list]).  term(list, [X|L], [X:item, L:list]).
                 backliteral(size(L,N), [L:list], [N:nat]).
                 backliteral(size(T,N), [T:tree], [N:depth]).
                 backliteral(plant(X,T), [X:item], [T:tree]).  term(list, L, [L:list]).";
    let generic = "start_clause([p(L)]/[L:list(int)]).  term(list(T), [X|L], [X:T, L:list(T)]).";
    for (problem, theory, expected) in [
        ("", "p(X,Y) :- q(Y)", "p(A,B) :- q(B). [A:any,B:any]"),
        (
            "start_hyp([[p(X)]/[X]]).",
            "p(X) :- q(X,Y).",
            "p(A) :- q(A,B). [A:any,B:any]",
        ),
        (lists, "", ""),
        (
            lists,
            "m(a,[]). m(X,[Y,X|L])",
            "m(a,[]). [] m(A,[B,A|C]). [A:item,B:item,C:list]",
        ),
        (
            lists,
            "m(X,L) :- size(L,N), o(Z)",
            "m(A,B) :- size(B,C), o(D). [A:item,B:list,C:nat,D:E]",
        ),
        (
            lists,
            "o :- plant(X,T), size(T,N)",
            "o :- plant(A,B), size(B,C). [A:item,B:tree,C:depth]",
        ),
        (lists, "m(X,X)", "m(A,A). [A:item]"),
        (generic, "p([X|L])", "p([A|B]). [A:int,B:list(int)]"),
    ] {
        let problem = read(problem);
        let clauses = problem.theory(theory).expect(theory);
        assert_eq!(
            clauses
                .iter()
                .map(|clause| typed(&problem, clause))
                .join(" "),
            expected
        );
    }
}

#[test]
fn every_mistake_in_a_theory_is_reported() {
    let errors = read("")
        .theory("p(a b). X :- q. :- r")
        .expect_err("three mistakes");
    assert_eq!(
        summary(&errors.0),
        "syntax 1:5, not_a_clause 1:9, not_a_clause 1:17"
    );
}

#[test]
fn bundled_problems_are_found_by_name_and_read_cleanly() {
    for bundled in BUNDLED {
        assert_eq!(
            Input::find(&[bundled.name.into()]).expect(bundled.name),
            bundled.input()
        );
        let problem = Problem::read(&bundled.input()).expect(bundled.name);
        assert_eq!(problem.warnings, []);
        assert!(
            !problem.positives.is_empty() && !bundled.summary().is_empty(),
            "{}",
            bundled.name
        );
    }
    let unknown = Input::find(&["membr".into()]).expect_err("no such problem");
    assert_eq!(
        unknown.0[0].help.as_deref(),
        Some("the nearest bundled problem is `member`")
    );
}
