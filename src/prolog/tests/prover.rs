//! The prover of theories: its three answers, its limits, and the faults that it names.

use super::*;

fn new_prover<'a>(
    background: &'a Program,
    fuel: u32,
    inferences: u64,
    interrupt: &'a Interrupt,
) -> Prover<'a> {
    Prover::new(background, ProofLimits { fuel, inferences }, interrupt)
}

#[test]
fn the_prover_answers_yes_no_or_maybe() {
    const MEMBER: &str = "m(X, [X|_]).  m(X, [_|T]) :- m(X, T).";
    let background = program(
        "prolog_predicate(n(_)).  prolog_predicate(_ is _).  prolog_predicate(only(a)).  \
         prolog_predicate(loop).
         n(1).  n(2).  only(_).  loop :- loop.  hidden.",
    );
    for (theory, goal, fuel, expected) in [
        (MEMBER, "m(c, [a,b,c])", 3, Answer::Yes),
        (MEMBER, "m(c, [a,b,c])", 2, Answer::Maybe),
        (MEMBER, "m(d, [a,b])", 3, Answer::No),
        (MEMBER, "m(d, [a,b])", 2, Answer::Maybe),
        (MEMBER, "[m(a, [a]), [], m(b, [b])]", 2, Answer::Yes),
        ("p :- p.  p.", "p", 6, Answer::Maybe),
        ("p :- n(X), q(X).  q(2).", "p", 2, Answer::Yes),
        // A failed background goal falls through to the theory, and so finds that no fuel is left.
        ("p :- n(3).", "p", 1, Answer::Maybe),
        ("p :- n(3).", "p", 2, Answer::No),
        ("p :- n(3).  n(3).", "p", 2, Answer::Yes),
        ("p :- hidden.", "p", 6, Answer::No),
        ("p :- only(X), q(X).  q(b).", "p", 6, Answer::No),
        ("p :- _ is a.  p.", "p", 6, Answer::Maybe),
        ("p :- loop.  p.", "p", 6, Answer::Maybe),
    ] {
        let rules = clauses(theory).iter().map(Rule::from).collect_vec();
        let interrupt = Interrupt::default();
        let mut prover = new_prover(&background, fuel, 1000, &interrupt);
        let answer = prover.prove(&rules.iter().collect_vec(), &read(goal)[0].term().into());
        assert_eq!(answer, Ok(expected), "{goal} with {theory} and fuel {fuel}");
    }
}

#[test]
fn a_call_that_does_not_end_is_named_and_is_paid_for_once() {
    let background = program("prolog_predicate(p(_)).  p(1).  p(2).  p(_) :- loop.  loop :- loop.");
    let interrupt = Interrupt::default();
    let operators = Operators::default();
    let theory = [&Rule::from(&clauses("two(2).")[0])];
    let ask = |goal: &str, inferences| {
        let mut prover = new_prover(&background, 6, inferences, &interrupt);
        let answer = prover.prove(&theory, &read(goal)[0].term().into()).unwrap();
        let culprit = prover
            .take_fault()
            .map(|fault| Printer::new(&operators).term(fault.goal.as_ref()));
        (answer, culprit, prover.steps() >= inferences)
    };
    let looped = |is_paid_for| (Answer::Maybe, Some("p(A)".to_owned()), is_paid_for);
    assert_eq!(ask("[p(X), three(X)]", 1000), looped(true));
    assert_eq!(ask("[p(Y), four(Y)]", 1000), looped(false));
    assert_eq!(ask("[p(X), two(X)]", 1000), (Answer::Yes, None, false));
    assert_eq!(ask("[p(X), three(X)]", 2000), looped(true));
}

#[test]
fn endless_solutions_are_given_up_early_and_many_are_not() {
    let background = program("prolog_predicate(between(_, _, _)).");
    let interrupt = Interrupt::default();
    let mut prover = new_prover(&background, 6, 50_000, &interrupt);
    for (goal, expected, most_steps) in [
        (
            "[between(1, inf, X), between(1000, 1000, X)]",
            Answer::Yes,
            10_000,
        ),
        (
            "[between(1, inf, X), between(1001, 1001, X)]",
            Answer::Maybe,
            60_000,
        ),
        (
            "[between(1, inf, X), between(0, 0, X)]",
            Answer::Maybe,
            10_000,
        ),
        (
            "[between(1, 1500, X), between(1001, 1001, X)]",
            Answer::Yes,
            20_000,
        ),
        (
            "[between(1, 1000, X), between(0, 0, X)]",
            Answer::No,
            20_000,
        ),
    ] {
        let before = prover.steps();
        assert_eq!(
            prover.prove(&[], &read(goal)[0].term().into()),
            Ok(expected),
            "{goal}"
        );
        assert!(prover.steps() - before < most_steps, "{goal}");
    }
}

#[test]
fn a_clause_that_calls_its_own_head_is_satisfiable() {
    let background = program("");
    let interrupt = Interrupt::default();
    let mut prover = new_prover(&background, 6, 1000, &interrupt);
    for (text, calls_itself) in [
        ("p([A|B], C) :- p(B, [A|C]), q.", true),
        ("p(A, B) :- p(B, A).", true),
        ("p([A], B) :- p([], [A|B]).", false),
        ("p(A) :- q, p(A).", false),
    ] {
        let clause = clauses(text).remove(0);
        let rule = Rule::from(&clause);
        let clause = Question::clause(&clause);
        let answer = prover.answer(
            &[&rule],
            Question::Body {
                position: 0,
                clause: &clause,
            },
        );
        assert_eq!(
            [
                prover.calls_itself_for_ever(&clause),
                answer != Ok(Answer::No)
            ],
            [calls_itself; 2],
            "{text}"
        );
    }
}

#[test]
fn a_call_that_builds_a_cyclic_term_succeeds_and_is_named() {
    let background = program("prolog_predicate(ring(_, _)).  ring(X, L) :- L = [X|L].");
    let interrupt = Interrupt::default();
    let mut prover = new_prover(&background, 6, 1000, &interrupt);
    assert_eq!(
        prover.prove(&[], &read("ring(a, _)")[0].term().into()),
        Ok(Answer::Yes)
    );
    let notice = prover
        .take_notice()
        .unwrap()
        .describe(Printer::new(&Operators::default()));
    assert_eq!(notice, "ring(a,[a|...]) built a cyclic term");
}

#[test]
fn a_call_that_is_looked_up_answers_as_one_that_is_run() {
    let background = program(
        "prolog_predicate(pick(_, _)).  prolog_predicate(older(_, _)).  prolog_predicate(wrap(_, \
         _)).
         prolog_predicate(half(_, _)).  pick(L, X) :- member(X, L).  older(X, Y) :- X @< Y.  \
         wrap(X, W) :- W = w(X).
         half(N, H) :- ( H = none ; H is N // 2 ).",
    );
    let interrupt = Interrupt::default();
    let theory = clauses("is_b(b).  pick(_, z).  is_z(z).  same(X, X).");
    let rules = theory.iter().map(Rule::from).collect_vec();
    let mut prover = new_prover(&background, 6, 1000, &interrupt);
    for (goal, expected) in [
        ("[pick([a,b], X), is_b(X)]", Answer::Yes),
        ("[pick([a,c], X), is_b(X)]", Answer::No),
        ("[pick([a,b], X), is_z(X)]", Answer::Yes),
        (
            "[pick([a,b], X), pick([c,b], Y), same(X, Y), is_b(Y)]",
            Answer::Yes,
        ),
        ("[pick([a|T], b), same(T, [b])]", Answer::Yes),
        ("[same(X-Y, X-Y), older(X, Y)]", Answer::Yes),
        ("[same(X-Y, X-Y), older(Y, X)]", Answer::No),
        ("[wrap(X, W), same(W, w(a)), is_b(X)]", Answer::No),
        ("half(a, _)", Answer::Yes),
        ("[half(a, H), is_b(H)]", Answer::Maybe),
    ] {
        let template = read(goal)[0].term().into();
        let rules = rules.iter().collect_vec();
        let run = prover
            .record(&rules, Question::Goal(&template))
            .map(|proof| proof.answer);
        assert_eq!(
            [
                run,
                prover.prove(&rules, &template),
                prover.prove(&rules, &template)
            ],
            [Ok(expected); 3],
            "{goal}"
        );
    }
}
