mod differential;
mod fuzz;
mod prover;

use std::collections::BTreeSet;

use itertools::Itertools;

use super::*;
use crate::logic::{Clause, Functor, Operators, Printer, Term};
use crate::syntax::{Reader, Sentence, Source};

fn read(text: &str) -> Vec<Sentence> {
    let source = Source::new("test.pl", text);
    let operators = Operators::default();
    let mut reader = Reader::for_typed_text(&source);
    std::iter::from_fn(|| reader.next(&operators))
        .map(|read| read.unwrap_or_else(|error| panic!("{error}")))
        .collect()
}

fn clauses(text: &str) -> Vec<Clause> {
    let clause = |term| {
        Clause::from_term(
            translate_grammar_rule(term)
                .as_ref()
                .map_or(term, Term::as_ref),
        )
    };
    read(text)
        .iter()
        .map(|sentence| clause(sentence.term()))
        .collect()
}

fn program(text: &str) -> Program {
    let mut builder = ProgramBuilder::default();
    clauses(text)
        .iter()
        .for_each(|clause| builder.add(clause).unwrap());
    builder.finish()
}

/// The values of the goal's first variable, and then what halted it, if anything.
fn solutions(program: &Program, goal: &str) -> String {
    let interrupt = Interrupt::default();
    let operators = Operators::default();
    let mut engine = Engine::new(program, &interrupt);
    let printer = Printer::new(&operators);
    let goal = engine
        .heap
        .load(read(goal)[0].term(), &mut Scope::default());
    let shown = engine
        .heap
        .variables(goal)
        .first()
        .copied()
        .unwrap_or(Cell::named("yes"));
    let mut found = Vec::new();
    let outcome = engine.for_each_solution(goal, 100_000, |heap| {
        found.push(printer.term(heap.extract(shown).as_ref()))
    });
    if let Err(Halt::Fault(cause)) = outcome {
        found.push(cause.describe(printer));
    }
    found.join(" ; ")
}

fn check(background: &str, table: &[(&str, &str)]) {
    let program = program(background);
    for (goal, expected) in table {
        assert_eq!(solutions(&program, goal), *expected, "{goal}");
    }
}

#[test]
fn control() {
    check(
        "n(1). n(2). n(3).  first(X) :- n(X), !.  first(9).  branch(X) :- (n(X), X > 1, ! ; X = \
         0).  branch(9).
         local(X) :- n(X), call(!).  run(G) :- G.  run(_).",
        &[
            ("n(X)", "1 ; 2 ; 3"),
            ("first(X)", "1"),
            ("branch(X)", "2"),
            ("local(X)", "1 ; 2 ; 3"),
            ("run(!)", "yes ; yes"),
            ("(n(X), X > 1 -> true ; X = 0)", "2"),
            ("(n(X), X > 1 *-> true ; X = 0)", "2 ; 3"),
            ("(n(X), X > 5 *-> true ; X = 0)", "0"),
            ("n(X), \\+ X = 2", "1 ; 3"),
            ("n(X), not (n(Y), !, Y = X)", "2 ; 3"),
            (
                "L = L, findall(X-Ys, (n(X), findall(Y, (n(Y), Y < X), Ys)), L)",
                "[1-[],2-[1],3-[1,2]]",
            ),
            ("forall(n(1), true)", "yes"),
            ("X = X, call(plus(1), 2, X)", "3"),
            ("X = X, catch((n(Y), Y > 1, throw(t(Y))), t(X), true)", "2"),
            (
                "X = X, catch(catch(findall(Y, (n(Y) ; throw(a)), _), b, X = inner), a, X = \
                outer)",
                "outer",
            ),
            ("catch(n(X), _, true), X > 1, throw(late)", "threw late"),
            (
                "L = L, bagof(X, member(X-_Y, [1-a,2-b,3-a]), L)",
                "[1,3] ; [2]",
            ),
            ("L = L, setof(X, Y^member(X-Y, [2-a,1-b,2-c]), L)", "[1,2]"),
        ],
    );
}

#[test]
fn arithmetic() {
    check(
        "",
        &[
            ("X is 2 + 3 * 4 - -1", "15"),
            ("X is 7 / 2", "3.5"),
            ("X is 6 / 2", "3"),
            ("X is -7 // 2", "-3"),
            ("X is -7 mod 2", "1"),
            ("X is -7 div 2", "-4"),
            ("X is 2 ** 62", "4611686018427387904"),
            ("X is max(1, 2.0) + abs(-1) + truncate(2.7)", "5.0"),
            ("X is 2 ** 63", "raised the arithmetic error int_overflow"),
            ("X is 1 << 70", "raised the arithmetic error int_overflow"),
            ("X is 1 / 0", "raised the arithmetic error zero_divisor"),
            ("X is a + 1", "did arithmetic on a/0, which is no number"),
            ("X is Y + 1", "needed a value and met an unbound variable"),
            ("1 =:= 1.0, 1 \\== 1.0", "yes"),
            ("succ(X, 4)", "3"),
        ],
    );
}

#[test]
fn terms_lists_and_text() {
    check(
        "",
        &[
            ("functor(X, f, 2)", "f(A,B)"),
            ("X =.. [f, a, b]", "f(a,b)"),
            ("arg(N, f(a,b,a), a)", "1 ; 3"),
            ("Y = Y, copy_term(f(X,Z,X), Y)", "f(A,B,A)"),
            ("length(L, 2)", "[A,B]"),
            (
                "L = L, msort([f(x), b, 2, Z, 1.0, 1, a, b], L)",
                "[A,1.0,1,2,a,b,b,f(x)]",
            ),
            ("L = L, sort(1, @>=, [1-a, 2-b, 1-c], L)", "[2-b,1-a,1-c]"),
            ("conc(X, _, [a,b])", "[] ; [a] ; [a,b]"),
            ("reverse(X, [a,b])", "[b,a]"),
            ("atom_concat(X, _, ab)", "'' ; a ; ab"),
            ("sub_atom(banana, B, _, _, an)", "1 ; 3"),
            ("atom_chars(X, [a,b])", "ab"),
            ("atom_number('-12', X)", "-12"),
            ("atomic_list_concat(L, ',', 'a,b')", "[a,b]"),
            ("write(a), nl", "yes"),
            ("shell(ls)", "called shell/1, which is defined nowhere"),
        ],
    );
}

#[test]
fn the_users_definition_wins_and_the_library_keeps_its_own() {
    check(
        "append(_, _, mine).  between(a, b, c).  max(_, _).  \
         count.  atom_length(_, 0).  time(noon).",
        &[
            ("max_list([1,2], X)", "2"),
            ("string_length(ab, X)", "2"),
            ("time(X)", "noon"),
            ("append([], [], X)", "mine"),
            ("conc([a], [], X)", "[a]"),
            ("numlist(1, 2, L)", "[1,2]"),
        ],
    );
}

#[test]
fn grammar_rules() {
    check(
        r#"digits([D|Ds]) --> digit(D), !, digits(Ds).  digits([]) --> [].  digit(D) --> [D], {integer(D)}.
           greeting --> "hi" | [hello], \+ [you].  twice(G) --> G, G.  peek(X), [X] --> [X].
            sign(S) --> ( [-] -> {S = -1} ; {S = 1} )."#,
        &[
            ("phrase(digits(Ds), [1,2,a], _)", "[1,2]"),
            ("phrase(greeting, L)", "[104,105]"),
            ("R = R, phrase(greeting, [hello,me], R)", "[me]"),
            ("R = R, phrase(peek(a), [a,b], R)", "[a,b]"),
            ("phrase(twice([a]), L)", "[a,a]"),
            ("phrase(sign(S), [-], _)", "-1"),
        ],
    );
    for malformed in ["a --> 1", "a --> [b|C]", "X --> a", "a :- b"] {
        assert_eq!(
            translate_grammar_rule(read(malformed)[0].term()),
            None,
            "{malformed}"
        );
    }
}

#[test]
fn indexes_keep_the_order_of_clauses() {
    let facts = (0..20).map(|n| format!("p({n}, k{}).", n % 5)).join(" ")
        + " p(any, _). p(20, k1). p(f(1), f(2)).";
    check(
        &facts,
        &[
            ("p(X, k1)", "1 ; 6 ; 11 ; 16 ; any ; 20"),
            ("p(X, f(_))", "any ; f(1)"),
            ("p(7, X)", "k2"),
        ],
    );
}

#[test]
fn everything_ends() {
    const SPENT: &str = "did not end within 100000 inferences (max_inferences)";
    check(
        "loop :- loop.  deep :- deep, true.  double(A) :- atom_concat(A, A, B), double(B).
         dag(0, a) :- !.  dag(N, f(T,T)) :- M is N - 1, dag(M, T).",
        &[
            ("loop", SPENT),
            ("catch(deep, _, true)", SPENT),
            ("length(_, 1000000000000)", SPENT),
            ("double(a)", SPENT),
            ("X = f(X)", "f(...)"),
            (
                "X = [a|X], Y = [a,a|Y], X = Y, X == Y, ground(X), \\+ is_list(X)",
                "[a|...]",
            ),
            (
                "Y = Y, X = f(X,Z), copy_term(X, Y), findall(X, true, [Y])",
                "f(...,A)",
            ),
            (
                "X = X + 1, _ is X",
                "raised resource_error(expression_size)",
            ),
            ("X = (true, X), X", SPENT),
            (
                "X = X:X, call(X, a)",
                "called (:)/3, which is defined nowhere",
            ),
            ("R = ok, dag(60, A), acyclic_term(A)", "ok"),
            (
                "R = ok, dag(60, A), dag(60, B), A = B, A == B, ground(A), copy_term(A, _)",
                "ok",
            ),
        ],
    );
}

#[test]
fn compiled_bodies_answer_as_called_ones() {
    for body in [
        "( integer(1) -> n(X) ; X = 0 )",
        "( f(X, 1) = f(a, 2) -> true ; n(X) )",
        "n(Y), ( Y > 1 -> Z = f(Y), ! ; Z = g ), n(W), W < 3, X = Z-W",
        "n(Y), ( Y =:= 1 -> X = a ; Y =:= 2 -> n(Z), X = Z ; fail )",
        "( var(Y) -> n(Y) ; true ), ( Y > 2 ; Y < 2 ), \\+ Y = 2, X = Y",
        "catch(( n(X), X > 1, throw(t) ), t, X = caught), n(1)",
        "n(Y), X is 1 / (2 - Y)",
        "numlist(1, 3000, L), msort(L, [X|_]), n(X)",
    ] {
        let program = program(&format!("n(1). n(2). n(3).  p(X) :- {body}."));
        assert_eq!(
            solutions(&program, "p(X)"),
            solutions(&program, &format!("X = X, {body}")),
            "{body}"
        );
    }
}

#[test]
fn tabled_calls_give_the_transitive_closure_of_any_graph() {
    const NODES: usize = 6;
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let edges = (0..rng.usize(1..10)).map(|_| (rng.usize(..NODES), rng.usize(..NODES)));
        let edges = edges.collect_vec();
        let mut closure = edges.iter().copied().collect::<BTreeSet<_>>();
        for (via, from, to) in itertools::iproduct!(0..NODES, 0..NODES, 0..NODES) {
            if closure.contains(&(from, via)) && closure.contains(&(via, to)) {
                closure.insert((from, to));
            }
        }
        let step = |rng: &mut fastrand::Rng| rng.choice(["e", "p", "q"]).unwrap();
        let mut rules = vec!["p(X,Y) :- e(X,Y).".to_owned(), "q(X,Y) :- p(X,Y).".into()];
        rules.push(format!("p(X,Y) :- {}(X,Z), q(Z,Y).", step(&mut rng)));
        rules.push(format!("q(X,Y) :- q(X,Z), {}(Z,Y).", step(&mut rng)));
        rules.extend(edges.iter().map(|(from, to)| format!("e({from},{to}).")));
        rng.shuffle(&mut rules);
        let text = rules.join(" ");
        let mut builder = ProgramBuilder::default();
        for name in ["p", "q"] {
            builder.table(&Tabling::of(Functor::named(name, 2)));
        }
        for clause in clauses(&text) {
            builder.add(&clause).unwrap();
        }
        let from = rng.usize(..NODES);
        let reached = closure.iter().filter(|it| it.0 == from).map(|it| it.1);
        let goal = format!("L = L, findall(Y, p({from},Y), Ys), msort(Ys, L)");
        let expected = format!("[{}]", reached.format(","));
        assert_eq!(
            solutions(&builder.finish(), &goal),
            expected,
            "{from} in {text}"
        );
    }
}

#[test]
fn an_interrupt_stops_a_call() {
    let program = program("loop :- loop.");
    let interrupt = Interrupt::default();
    interrupt.raise();
    let outcome =
        Engine::new(&program, &interrupt).for_each_solution(Cell::named("loop"), u64::MAX, |_| {});
    assert_eq!(outcome, Err(Halt::Interrupted));
}
