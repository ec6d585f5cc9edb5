//! Every way of writing a problem gives the search of the clean file.

use super::{CLEAN, Folder, edited};

const ITEMS: &str = "item(k).  item(m).";
const SMALL: &str = "small(X) :- item(X).";

/// A learner in the manner of the textbook's, with names that lie close to the declarations'.
const LEARNER: &str = "
    :- op(900, fy, not).
    not Goal :- Goal, !, fail ; true.
    learn(Best) :- assert(count(0)), start_hyps(All), pick(All, Best), report(Best).
    start_hyps(All) :- max_clauses(Most), findall(H, start_hyp(H, Most), All).
    start_hyp([], _).
    start_hyp([C|Cs], Most) :- Most > 0, start_clause(C), Less is Most - 1, start_hyp(Cs, Less).
    conc([], L, L).
    conc([X|A], B, [X|C]) :- conc(A, B, C).
    max_proof_length(6).  max_clauses(4).  max_clause_length(5).";

/// The whole search, which also must raise no warning.
fn search(folder: &Folder, problem: &str) -> String {
    let run = folder.run(&format!("solve --json --trace {problem}"));
    assert_eq!(
        (run.status, run.stderr.as_str()),
        (Some(0), ""),
        "{problem}"
    );
    run.stdout
}

fn search_of(text: &str) -> String {
    search(&Folder::with(&[("p.pl", text)]), "p.pl")
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let expected = search_of(CLEAN);
    let text = format!("% café\n{CLEAN}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let forms: [(&str, Vec<u8>); 7] = [
        ("crlf.pl", text.replace('\n', "\r\n").into()),
        ("no_extension", text.trim_end().into()),
        ("marked.pl", format!("\u{feff}% 学习 λίστα\n{text}").into()),
        ("little.pl", utf16(u16::to_le_bytes)),
        ("big.pl", utf16(u16::to_be_bytes)),
        (
            "windows.pl",
            text.replace(", ", ",\u{a0}")
                .chars()
                .map(|c| c as u8)
                .collect(),
        ),
        ("spaces.pl", text.replace(' ', "\u{a0}").into()),
    ];
    let folder = Folder::with(&[]);
    for (name, bytes) in forms {
        folder.write(name, bytes);
        assert_eq!(search(&folder, name), expected, "{name}");
    }
}

#[test]
fn other_ways_to_say_the_same_make_no_difference_even_when_converted() {
    let expected = search_of(CLEAN);
    for (old, new) in [
        (
            "",
            "prolog_predicate(fail). term(fail, fail, fail). backliteral(fail, fail, fail).",
        ),
        (
            "",
            ":- dynamic seen/1, (dynamic)/2. :- discontiguous(ex/1). :- \
             use_module(library(lists)). :- style_check(-singleton).",
        ),
        (
            "",
            ":- module(mine, []). :- set_prolog_flag(verbose, silent). :- write(loading), nl.",
        ),
        ("", ":- initialization(main). main :- learn(H), print(H)."),
        (
            "",
            "start_hyp([[holds(L, X)] / [L, X]]). backliteral(small(X), [X]).",
        ),
        ("", LEARNER),
        (
            "",
            ":- if(fail). ex(holds([], k)). not prolog at all. :- if(true). ex(no). :- else. \
             ex(no). :- endif. :- endif.",
        ),
        ("", "nex(holds([k], k)). :- retractall(nex(_))."),
        (
            ITEMS,
            ":- if(current_predicate(small/1)). item(p). :- elif(exists_source(library(lists))). \
             item(k). item(m). :- else. item(q). :- endif.",
        ),
        (
            ITEMS,
            "two(2). :- if((two(N), N > 1, current_predicate(two/1))). item(k). item(m). :- endif.",
        ),
        (
            ITEMS,
            ":- if(current_prolog_flag(dialect, swi)). item(k). item(m). :- endif.",
        ),
        (ITEMS, ":- assertz(item(m)), asserta(item(k))."),
        (
            ITEMS,
            ":- op(200, xf, is_small). k is_small. item(X) :- X is_small. m is_small.",
        ),
        (
            ITEMS,
            "item(X) :- conc(_, [X|_], [k]). item(X) :- del(X, [m], _), not(X = k).",
        ),
        (
            ITEMS,
            "item(X) :- member(X, both). member(k, both). member(m, both).",
        ),
        (ITEMS, "item(X) :- member((X, _), [(k, 1), (m, 2)])."),
        (
            SMALL,
            "small(X) :- word(X, [a, b, 0'c], []). word(X) --> [a], \\+ [z], ([z] -> [] ; tail), \
             !, {item(X)}. tail --> [b], \"c\".",
        ),
        (
            "term(list, [X|L], [X:item, L:list]).\nterm(list, [], []).",
            "term(list, T, V) :- member(T-V, [[X|L]-[X:item, L:list], []-[]]).",
        ),
    ] {
        let folder = Folder::with(&[("p.pl", &edited(old, new))]);
        folder.write("converted.pl", folder.run("convert p.pl").stdout);
        assert_eq!(search(&folder, "p.pl"), expected, "{new}");
        assert_eq!(search(&folder, "converted.pl"), expected, "{new}");
    }
}

#[test]
fn a_limit_may_be_asserted() {
    let expected = search_of(&edited("", "max_clauses(2)."));
    assert_ne!(expected, search_of(CLEAN));
    for text in [
        ":- assert(max_clauses(2)).",
        "max_clauses(3). :- asserta(max_clauses(2)).",
        "max_clauses(3). :- retract(max_clauses(_)), assertz(max_clauses(2)).",
        ":- initialization(init). init :- abolish(max_clauses/1), assert(max_clauses(2)). \
         max_clauses(3).",
    ] {
        assert_eq!(search_of(&edited("", text)), expected, "{text}");
    }
}

#[test]
fn literals_may_be_negated_or_lists_of_goals() {
    let problem =
        "start_clause([p(X)] / [X:t]). ex(p(a)). nex(p(b)). q(b). r(a, c). s(c). r(b, d).";
    for (language, theory) in [
        (
            "backliteral(\\+ (q(X)), [X:t], []). prolog_predicate(\\+ _).",
            "p(A) :- \\+q(A).",
        ),
        (
            "backliteral(not q(X), [X:t], []). prolog_predicate(not _).",
            "p(A) :- not(q(A)).",
        ),
        (
            "backliteral([r(X,Y), s(Y)], [X:t], []). prolog_predicate(r(_,_)). \
             prolog_predicate(s(_)).",
            "p(A) :- r(A,B), s(B).",
        ),
    ] {
        let folder = Folder::with(&[("p.pl", &format!("{problem} {language} max_clauses(1)."))]);
        assert_eq!(
            (
                folder.findings("p.pl").as_str(),
                folder.theory("p.pl --preset paper").as_str()
            ),
            ("", theory)
        );
    }
}

#[test]
fn a_problem_may_be_split_over_files_that_consult_one_another() {
    let expected = search_of(CLEAN);
    let folder = Folder::with(&[
        ("in/items.pl", ":- [main]. item(k). :- ['more/m']."),
        ("in/more/m.pl", "item(m)."),
    ]);
    folder.write("in/unwanted.pl", "ex(holds([], k)).");
    for directive in [
        ":- [items].",
        ":- consult('items.pl'), ensure_loaded('./items').",
        ":- if(fail). :- [unwanted]. :- else. :- include(items). :- endif.",
    ] {
        folder.write("in/main.pl", edited(ITEMS, directive));
        assert_eq!(search(&folder, "in/main.pl"), expected, "{directive}");
        assert_eq!(
            search(&folder, "in/main.pl ./in/items.pl"),
            expected,
            "{directive}"
        );
    }
    folder.run("in/main.pl --screen 80x24 --save saved.json");
    folder.write("in/items.pl", "no longer Prolog");
    assert_eq!(search(&folder, "saved.json"), expected);
}

#[test]
fn only_regular_files_beside_the_problem_are_consulted() {
    let folder = Folder::with(&[("outside.pl", "ex(wrong)."), ("in/folder.pl/file", "")]);
    let outside = folder.0.path().join("outside.pl");
    #[cfg(unix)]
    std::os::unix::fs::symlink(&outside, folder.0.path().join("in/link.pl")).unwrap();
    for name in [
        "../outside",
        "folder",
        "link",
        &outside.to_string_lossy().replace('\\', "/"),
    ] {
        folder.write("in/p.pl", edited("", &format!(":- consult('{name}').")));
        assert_eq!(folder.findings("in/p.pl"), "ignored_directive 1", "{name}");
    }
}

#[test]
fn directives_that_call_themselves_end() {
    let folder = Folder::with(&[(
        "p.pl",
        &edited("", "go :- assert(seen), go, go, initialization(go). :- go."),
    )]);
    assert!(folder.findings("p.pl").starts_with("ignored_directive 1"));
}

#[test]
fn every_operator_reads_a_term_rule_that_has_the_prefix() {
    let children = |rules: &str, steps: &str| {
        let text = format!("start_clause([p(X)] / [X:t]). ex(p(a)). ex(p(b)). nex(p(c)). {rules}");
        let command = format!("refine p.pl --theory p(X). --set steps={steps}");
        Folder::with(&[("p.pl", &text)]).run(&command).stdout
    };
    for steps in ["hyper", "equalities"] {
        let plain = children("term(t, a, []).", steps);
        assert_ne!(plain, children("", steps), "{steps}");
        assert_eq!(
            children("rhoscope_term(t, a, []). term(t, b, []).", steps),
            plain,
            "{steps}"
        );
    }
}
