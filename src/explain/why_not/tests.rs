use std::fs;

use itertools::Itertools;

use super::*;
use crate::learners::Catalogue;
use crate::logic::orderings::canonical;
use crate::prolog::Interrupt;
use crate::search::Driver;
use crate::search::tests::{new_driver, run, setup};

const MEMBER: &str = "member(A,[A|B]). member(A,[B|C]) :- member(A,C).";

fn ask(problem: &str, assignments: &str, theory: &str) -> WhyNot {
    let text = fs::read_to_string(format!("tests/problems/{problem}.pl"));
    let setup = setup(
        text.as_deref().unwrap_or(problem),
        &format!("max_refined=60 {assignments}"),
    );
    let mut driver = new_driver(&setup);
    run(&mut driver);
    WhyNot::ask(
        &mut driver,
        &setup.problem.theory(theory).unwrap(),
        &Catalogue::default(),
        &Interrupt::default(),
    )
    .unwrap()
    .0
}

#[test]
fn each_finding_comes_with_its_reason_and_advice_that_works() {
    use Finding::*;
    let quicksort =
        "qsort([],[]). qsort([A|B],C) :- split(A,B,D,E), qsort(D,F), qsort(E,G), join(F,A,G,C).";
    let mirror = "mirror(nil,nil). mirror(node(A,X,B),node(C,X,D)) :- mirror(A,D), mirror(B,C).";
    let invariant = "inv(A,B,C,D) :- times(C,B,E), add(E,D,A).";
    let reverse = "rev([],[]). rev([A|B],C) :- rev(B,D), snoc(D,A,C).";
    for (problem, assignments, theory, finding, advice, reason) in [
        (
            "easy/invariant",
            "",
            invariant,
            Cut,
            "drop_unsatisfiable=false",
            "dropped as unsatisfiable",
        ),
        (
            "easy/mirror",
            "max_refined=9999",
            mirror,
            Waiting,
            "",
            "fits the examples too, and came first",
        ),
        (
            "hard/times",
            "",
            "times(z,A,z). times(s(A),B,C) :- times(A,B,D), add(B,D,C).",
            Waiting,
            "",
            "in the queue",
        ),
        (
            "hard/reverse",
            "",
            reverse,
            Cut,
            "covers_alone=false",
            "failed on an unbound variable",
        ),
        (
            "hard/quicksort",
            "",
            quicksort,
            Cut,
            "covers_alone=false drop_unsatisfiable=false",
            "every path",
        ),
        ("member", "", MEMBER, Found, "", "The path: 5 steps"),
        (
            "member",
            "",
            "member(X,[Y|T]) :- member(X,T). member(X,[X|_])",
            Found,
            "",
            "returned this theory",
        ),
        (
            "member",
            "search=deepening max_refined=3",
            MEMBER,
            Waiting,
            "",
            "has not got there",
        ),
        (
            "member",
            "",
            "member(A,[A|B]).",
            Wrong,
            "",
            "answers no on the positive example member(yam,[nut,yam,fig])",
        ),
        (
            "member",
            "",
            "member(A,[B|C]) :- A = B.",
            Wrong,
            "",
            "=/2 is not a literal of this language",
        ),
        (
            "member",
            "",
            "member(A,B) :- memberchk(A,B).",
            Wrong,
            "",
            "no prolog_predicate declares it",
        ),
        (
            "member",
            "",
            "member(A,B) :- membr(A,B).",
            Wrong,
            "",
            "neither the theory nor the background defines it",
        ),
        (
            "member",
            "",
            "member(A,B).",
            Wrong,
            "",
            "answers yes on the negative example",
        ),
        (
            "member",
            "max_proof_length=3",
            MEMBER,
            Wrong,
            "max_proof_length=6",
            "More fuel would mend it",
        ),
        (
            "member",
            "max_clauses=1",
            MEMBER,
            Outside,
            "max_clauses=2",
            "It has 2 clauses, and max_clauses is 1",
        ),
        (
            "member",
            "max_clause_length=1",
            MEMBER,
            Outside,
            "max_clause_length=2",
            "max_clause_length is 1",
        ),
        (
            "member",
            "",
            &format!("{MEMBER} other(A)."),
            Outside,
            "",
            "no start_clause has a head that matches other(A)",
        ),
        (
            "member",
            "max_proof_length=9",
            &format!("{MEMBER} member(A,B) :- q(A)."),
            Outside,
            "",
            "no backliteral declares q(A)",
        ),
        (
            "member",
            "",
            &format!("{MEMBER} member(A,A)."),
            Outside,
            "",
            "A would need both the type item and the type list",
        ),
        (
            "member",
            "",
            &format!("{MEMBER} member(A,f(A))."),
            Outside,
            "",
            "a variable of type list become f(A)",
        ),
        (
            "member",
            "max_proof_length=9",
            &format!("{MEMBER} member(A,[A]) :- member(A,B)."),
            Outside,
            "",
            "the input B of member(A,B)",
        ),
    ] {
        let answer = ask(problem, assignments, theory);
        let text = format!("{:1000}", answer.report);
        assert_eq!(
            (answer.finding, answer.advice.iter().join(" ").as_str()),
            (finding, advice),
            "{text}"
        );
        assert!(text.contains(reason), "{reason:?} is not in:\n{text}");
        if !advice.is_empty() {
            let advised = ask(problem, &format!("{assignments} {advice}"), theory);
            assert!(
                matches!(advised.finding, Found | Waiting),
                "{}",
                advised.report
            );
        }
    }
}

#[test]
fn a_theory_in_the_tree_is_answered_by_its_node_in_any_order() {
    let mut rng = fastrand::Rng::with_seed(5);
    for (problem, learner) in [
        ("member", ""),
        ("member", "order=static"),
        ("member", "steps=equalities order=anchored"),
        ("member", "lift=minimal score=merit"),
        ("member", "lift=staged score=size"),
        ("arch", "lift=staged score=size"),
        ("daughter", "steps=foil lift=covering score=gain"),
    ] {
        let setup = setup(problem, &format!("max_refined=8 {learner}"));
        let mut driver = new_driver(&setup);
        run(&mut driver);
        let nodes = driver.search().tree().nodes().collect_vec();
        let shape = |driver: &Driver, node| {
            let clauses = setup.clauses_of(driver.search().tree().theory(node));
            let texts = clauses
                .iter()
                .map(|it| setup.problem.printer().clause(&canonical(it)));
            texts.sorted().collect_vec()
        };
        for node in rng.choose_multiple(nodes, 25) {
            let mut clauses = shape(&driver, node);
            if clauses.is_empty() {
                continue;
            }
            rng.shuffle(&mut clauses);
            let typed = clauses.join(" ").replace('A', "Renamed");
            let target = setup.problem.theory(&typed).unwrap();
            let (catalogue, interrupt) = (Catalogue::default(), Interrupt::default());
            let (answer, selected) =
                WhyNot::ask(&mut driver, &target, &catalogue, &interrupt).unwrap();
            let text = format!("{:1000}", answer.report);
            let found = answer
                .node
                .unwrap_or_else(|| panic!("{typed} {learner}\n{text}"));
            assert_eq!(selected, Some(found));
            assert_eq!(shape(&driver, found), shape(&driver, node));
            assert!(text.starts_with(&format!("{found} ")), "{text}");
        }
    }
}

#[test]
fn a_body_in_an_order_that_fails_is_shown_the_order_that_works() {
    let problem = "start_clause([ok(X)] / [X:cat]).
        backliteral(age(X,N), [X:cat], [N:n]). backliteral(grown(N), [N:n], []).
        prolog_predicate(age(_,_)). prolog_predicate(grown(_)). rhoscope(drop_unsatisfiable, false).
        age(tom,5). age(kit,0). grown(N) :- integer(N), N > 1. ex(ok(tom)). nex(ok(kit)).";
    let text = format!(
        "{:1000}",
        ask(problem, "", "ok(A) :- grown(B), age(A,B).").report
    );
    assert!(
        text.contains("another order") && text.contains("age(A,B), grown(B)"),
        "{text}"
    );
}
