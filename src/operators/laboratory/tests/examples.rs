//! The worked examples of Nienhuys-Cheng, van der Laag and van der Torre, by their numbers, and
//! those of the lecture notes.

use itertools::Itertools;

use super::super::{Family, Gap, gap, inverse_reductions, powers, roots};
use super::{chain, children, cycle, forms, holds, is_above, read, refinements, show};
use crate::logic::Clause;
use crate::logic::orderings::Generality::{
    self, Implication, Permutation, RestrictedTheta, Set, Substitution, Theta,
};
use crate::logic::orderings::{self, Budget, Decision, Diagram, Witness};
use crate::prolog::Interrupt;

const BRANCHING: &str = "p(X) :- p(f(X)), p(g(X))";
const SQUARES: [&str; 2] = [
    "p(X) :- p(g(X)), p(f(f(X))), p(g(f(X)))",
    "p(X) :- p(f(X)), p(f(g(X))), p(g(g(X)))",
];
const CUBE: &str = "p(X) :- p(g(X)), p(g(f(X))), p(f(f(f(X)))), p(g(f(f(X))))";
const APPEND: &str = "append([V|X],Y,[V|Z]) :- append(X,Y,Z)";

#[test]
fn the_weakest_ordering_between_two_clauses() {
    let triangle = "p(X) :- q(X,Y), q(Y,Z), q(Z,X)";
    for (example, c, d, forward, backward) in [
        (
            "1.1",
            "p(f(X)) :- p(X)",
            "p(f(f(Y))) :- p(Y)",
            Some(Implication),
            None,
        ),
        (
            "1.2",
            "p(f(f(X))) :- p(X)",
            "p(f(f(X))) :- p(X), q(Y)",
            Some(Theta),
            None,
        ),
        (
            "1.2",
            "p(f(f(X))) :- p(X), q(Y)",
            "p(f(f(a))) :- p(a), q(b)",
            Some(Substitution),
            None,
        ),
        (
            "1.2",
            "p(f(X)) :- p(X)",
            "p(f(f(a))) :- p(a), q(b)",
            Some(Implication),
            None,
        ),
        (
            "1.3",
            APPEND,
            "append([a,b,c|X],Y,[a,b,c|Z]) :- append(X,Y,Z)",
            Some(Implication),
            None,
        ),
        (
            "2.1",
            "p(X) :- q(X), r(X), r(X)",
            "p(X) :- r(X), q(X)",
            Some(Set),
            Some(Set),
        ),
        (
            "2.7",
            "p(X) :- q(f(X))",
            "p(X) :- q(f(X)), q(Y)",
            Some(RestrictedTheta),
            Some(Set),
        ),
        (
            "2.7",
            "p(X) :- q(f(X))",
            "p(X) :- q(f(X)), q(g(V))",
            Some(RestrictedTheta),
            None,
        ),
        (
            "2.7",
            "p(X) :- q(f(X))",
            "p(X) :- q(f(X)), r(W)",
            Some(Theta),
            None,
        ),
        (
            "2.10",
            triangle,
            "p(X) :- q(X,Y), q(Y,X), q(X,X)",
            Some(Substitution),
            None,
        ),
        (
            "2.10",
            "p(X) :- q(X,Y), q(Y,X), q(X,X)",
            "p(X) :- q(X,X)",
            Some(Set),
            Some(RestrictedTheta),
        ),
        (
            "2.13",
            "p(X) :- q(X,Y), q(Y,X)",
            "p(X) :- q(X,X)",
            Some(Set),
            None,
        ),
        (
            "2.15",
            "p(X) :- q(X,Y), r(Y,X)",
            "p(X) :- r(X,X), q(X,X)",
            Some(Permutation),
            None,
        ),
        (
            "3.5",
            "p(X) :- q(Y), r(Y)",
            "p(X) :- r(X), q(X)",
            Some(Permutation),
            None,
        ),
        (
            "3.10",
            "p(X) :- q(X,Y)",
            "p(X) :- q(X,Y), q(U,V), q(V,W)",
            Some(RestrictedTheta),
            None,
        ),
        ("3.13", BRANCHING, SQUARES[0], Some(Implication), None),
        ("3.13", BRANCHING, CUBE, Some(Implication), None),
        (
            "a tautology",
            "q(a)",
            "p(X) :- p(X)",
            Some(Implication),
            None,
        ),
        (
            "several heads",
            "p(X)",
            "p(X) ; p(Y)",
            Some(RestrictedTheta),
            Some(Set),
        ),
        (
            "no head",
            "false :- q(X)",
            "p(a) :- q(a)",
            Some(Theta),
            None,
        ),
    ] {
        let c = read(c);
        let d = read(d);
        for ordering in Generality::ALL {
            let expected = [forward, backward]
                .map(|weakest| weakest.is_some_and(|weakest| weakest <= ordering));
            assert_eq!(
                [holds(ordering, &c, &d), holds(ordering, &d, &c)],
                expected,
                "{example} under {ordering}"
            );
        }
    }
}

#[test]
fn every_child() {
    let table: [(_, _, &[&str]); 13] = [
        ("rho1", "p(X,Y)", &["p(X,X)"]),
        ("delta_a", "p(X,a,X)", &["p(A,B,A)", "p(A,a,B)"]),
        (
            "delta_a",
            "p(f(X,Y),Z,f(X,Y))",
            &["p(A,B,A)", "p(f(A,B),C,f(D,B))", "p(f(A,B),C,f(A,D))"],
        ),
        ("delta1", "p(f(f(f(X))))", &["p(f(f(X)))"]),
        (
            "delta_ling",
            "p(f(f(f(X))))",
            &["p(f(f(X)))", "p(f(X))", "p(X)"],
        ),
        ("delta_ling", "p(X,X)", &[]),
        ("delta_ling", "p(X) :- q(X,X)", &["p(X)"]),
        ("rho2", "p(X) :- q(Y), r(Y)", &["p(X) :- q(X), r(X)"]),
        (
            "rho2",
            "p(X) :- q(X,Y), q(Y,X)",
            &["p(X) :- q(X,X), q(X,X)"],
        ),
        ("rho3", "p(X) :- q(X,Y), q(Y,X)", &["p(X) :- q(X,X)"]),
        ("rho_l", "p(X)", &["p(X) :- p(Y)", "p(X) ; p(Y)"]),
        ("delta_u", "p(X)", &["false", "p(X) ; p(Y)"]),
        ("delta_u", "p(a)", &["p(X)", "p(a) ; p(X)"]),
    ];
    for (steps, parent, expected) in table {
        assert_eq!(
            forms(children(steps, &read(parent))),
            forms(expected.iter().map(|it| read(it))),
            "{steps} {parent}"
        );
    }
    assert_eq!(
        children("rho_a functions=f/2,a/0", &read("p(X,Y,Z)")).len(),
        9
    );
}

#[test]
fn one_step() {
    let square = "p(X) :- q(X,Y), q(Y,Z), q(Z,W), q(W,X)";
    for (example, steps, parent, child, is_child) in [
        (
            "3.6",
            "delta2",
            "p(X) :- q(X,X)",
            "p(X) :- q(X,Y), q(Y,X)",
            false,
        ),
        (
            "3.6",
            "delta2",
            "p(X) :- q(X,X), q(X,X)",
            "p(X) :- q(X,Y), q(Y,X)",
            true,
        ),
        (
            "3.6",
            "delta3",
            "p(X) :- q(X,X)",
            "p(X) :- q(X,Y), q(Y,X)",
            true,
        ),
        (
            "3.8",
            "rho3",
            "q(c) :- p(f(a)), p(b), p(Y)",
            "q(c) :- p(f(a)), p(b)",
            true,
        ),
        (
            "3.8",
            "delta3",
            "q(c) :- p(f(a)), p(b)",
            "q(c) :- p(f(a)), p(b), p(Y)",
            true,
        ),
        (
            "3.9",
            "delta3",
            "p(X) :- q(X,X)",
            "p(X) :- q(X,Y), q(Y,X), q(X,X)",
            true,
        ),
        (
            "3.9",
            "delta3",
            "p(X) :- q(X,Y), q(Y,X), q(X,X)",
            "p(X) :- q(X,Y), q(Y,Z), q(Z,X)",
            true,
        ),
        (
            "3.9",
            "delta4",
            "p(X) :- q(X,X)",
            "p(X) :- q(X,Y), q(Y,X), q(X,X)",
            false,
        ),
        (
            "3.9",
            "delta4",
            "p(X) :- q(X,X)",
            "p(X) :- q(X,Y), q(Y,Z), q(Z,X)",
            true,
        ),
        (
            "3.10",
            "rho3",
            "p(X) :- q(X,Y)",
            "p(X) :- q(X,Y), q(U,V), q(V,W)",
            false,
        ),
        (
            "3.10",
            "rho4",
            "p(X) :- q(X,Y)",
            "p(X) :- q(X,Y), q(U,V), q(V,W)",
            true,
        ),
        ("3.11", "rho4", square, "p(X) :- q(X,X)", true),
        ("3.11", "delta4", "p(X) :- q(X,X)", square, true),
        (
            "3.11",
            "delta4 max_size=11",
            "p(X) :- q(X,X)",
            square,
            false,
        ),
        (
            "3.12",
            "rho4 predicates=r/1",
            "p(X) :- q(f(X))",
            "p(X) :- q(f(X)), r(W)",
            false,
        ),
        (
            "3.12",
            "rho5 predicates=r/1",
            "p(X) :- q(f(X))",
            "p(X) :- q(f(X)), r(W)",
            true,
        ),
        (
            "3.12",
            "delta5",
            "p(X) :- q(f(X)), r(W)",
            "p(X) :- q(f(X))",
            true,
        ),
        ("3.13", "rho5", BRANCHING, SQUARES[0], false),
        ("3.13", "rho6", BRANCHING, CUBE, true),
        ("3.13", "delta6", SQUARES[1], BRANCHING, true),
        (
            "3.14",
            "rho5",
            "p(X) :- q(X,Y), q(Y,Z)",
            "p(X) :- q(X,Y), q(Y,Z), q(Z,W)",
            true,
        ),
        (
            "3.14",
            "rho5",
            "p(X) :- q(X,Y), q(Y,Z)",
            "p(X) :- q(X,Y), q(Y,X)",
            true,
        ),
    ] {
        let found = forms(children(steps, &read(parent))).contains(&forms([read(child)])[0]);
        assert_eq!(
            found, is_child,
            "{example}: {steps} from {parent} to {child}"
        );
    }
}

#[test]
fn what_lies_between() {
    let between = |family, general: &Clause, specific: &str| {
        gap(
            family,
            [general, &read(specific)],
            None,
            &Interrupt::default(),
        )
        .unwrap()
    };
    assert_eq!(
        between(Family::Rho(Substitution), &read("p(f(X))"), "p(f(f(X)))"),
        Gap::Empty,
        "3.4"
    );
    assert_eq!(
        between(Family::Rho(Substitution), &read("p(X)"), "p(f(f(X)))"),
        Gap::Holds(read("p(f(X))")),
        "3.4"
    );
    let Gap::Holds(found) = between(
        Family::Rho(Set),
        &read("q(c) :- p(f(a)), p(b), p(Y)"),
        "q(c) :- p(f(a)), p(b)",
    ) else {
        panic!("3.8 has no clause between");
    };
    assert_eq!(found, read("q(c) :- p(f(a)), p(b), p(f(X))"), "3.8");
    assert!(
        matches!(
            between(Family::Rho(RestrictedTheta), &cycle(4), "p(X) :- q(X,X)"),
            Gap::Holds(_)
        ),
        "3.11"
    );
    assert!(
        is_above(RestrictedTheta, &cycle(4), &cycle(2))
            && is_above(RestrictedTheta, &cycle(2), &cycle(1))
    );
    // Among general clauses, `p(X,Y) ; p(Y,X)` is one of many between these two.
    assert_eq!(
        between(Family::Rho(Theta), &read("p(X,Y)"), "p(X,X)"),
        Gap::Empty
    );
    assert!(matches!(
        between(Family::Laird, &read("p(X,Y)"), "p(X,X)"),
        Gap::Holds(_)
    ));
}

#[test]
fn powers_and_roots() {
    let never = Interrupt::default();
    let power =
        |clause: &str, exponent| forms(powers(&read(clause), exponent, &never).unwrap().clauses);
    assert_eq!(power(BRANCHING, 2), forms(SQUARES.map(read)));
    assert!(power(BRANCHING, 3).contains(&forms([read(CUBE)])[0]));
    let squares_of_squares = SQUARES
        .iter()
        .flat_map(|square| power(square, 2))
        .collect_vec();
    assert!(
        power(BRANCHING, 4)
            .iter()
            .any(|fourth| !squares_of_squares.contains(fourth)),
        "3.13"
    );
    // The paper prints the third power without its last literal, and that does not follow.
    let misprint = read("p(X) :- p(g(X)), p(g(f(X))), p(f(f(f(X))))");
    assert!(!holds(Implication, &read(BRANCHING), &misprint));

    for (root, exponents) in [
        (APPEND, 2..=3),
        (BRANCHING, 2..=2),
        ("p(f(X)) :- p(X)", 2..=6),
        ("p(X,Z) :- p(X,Y), p(Y,Z)", 2..=2),
        ("p(X) :- q(X,Y), p(Y)", 2..=3),
        ("p(X,Y,Z) :- p(Y,Z,X)", 2..=2),
    ] {
        for power in exponents.flat_map(|exponent| power(root, exponent)) {
            let found = roots(&read(&power), &never).unwrap().clauses;
            assert!(
                found
                    .iter()
                    .all(|found| holds(Implication, found, &read(&power))),
                "{power}"
            );
            assert!(
                forms(found).contains(&forms([read(root)])[0]),
                "{root} is a root of {power}"
            );
        }
    }
}

#[test]
fn reduction_and_its_inverse() {
    for (clause, reduced) in [
        ("p(X) :- q(f(X)), q(Y)", "p(X) :- q(f(X))"),
        ("p(X) :- q(X,Y), q(Y,X), q(X,X)", "p(X) :- q(X,X)"),
        ("p(X) :- q(X,Y), q(U,V), q(Z,W)", "p(X) :- q(X,Y)"),
        (
            "p(X) :- q(X,Y), q(U,V), q(V,W)",
            "p(X) :- q(X,Y), q(U,V), q(V,W)",
        ),
        ("p(X) ; p(Y)", "p(X)"),
    ] {
        assert_eq!(
            orderings::reduce(&read(clause), &mut Budget::default()),
            Ok(read(reduced)),
            "{clause}"
        );
    }
    let padded = inverse_reductions(&read("p(X) :- q(X,Y)"), 1, &Interrupt::default())
        .unwrap()
        .clauses;
    let expected =
        ["q(X,Z)", "q(Z,Y)", "q(Z,W)"].map(|literal| read(&format!("p(X) :- q(X,Y), {literal}")));
    assert_eq!(forms(padded), forms(expected));
}

#[test]
fn niblett_s_endless_chain_lies_between_two_clauses() {
    let descent = (2..=8)
        .map(chain)
        .chain([16, 8, 4, 2].map(cycle))
        .collect_vec();
    for (upper, lower) in descent.iter().tuple_windows() {
        assert!(
            is_above(Theta, upper, lower),
            "3.14: {} and {}",
            show(upper),
            show(lower)
        );
    }
}

/// C_n has p(Xi,Xj) for all distinct i and j up to n. Each is above p(X,X), which so has no upward
/// cover.
#[test]
fn the_complete_graphs_descend_for_ever() {
    let complete = |n| {
        read(
            &(0..n)
                .permutations(2)
                .map(|pair| format!("p(X{},X{})", pair[0], pair[1]))
                .join(" ; "),
        )
    };
    for n in 2..=5 {
        assert!(is_above(Theta, &complete(n), &complete(n + 1)), "C_{n}");
        assert!(is_above(Theta, &complete(n), &read("p(X,X)")), "C_{n}");
    }
    assert_eq!(
        Theta.decide(&complete(13), &complete(12), &mut Budget::of(300_000)),
        Decision::Unknown
    );
}

#[test]
fn a_finite_set_has_covers_that_the_whole_space_lacks() {
    for ordering in Generality::ALL {
        let diagram = Diagram::of(&["p(X)", "p(f(a))"].map(read), ordering, Budget::default());
        assert_eq!(
            diagram.upward_covers(1).collect_vec(),
            [0],
            "3.15 under {ordering}"
        );
        let diagram = Diagram::of(
            &["p(X)", "p(f(a))", "p(f(X))"].map(read),
            ordering,
            Budget::default(),
        );
        assert_eq!(diagram.upward_covers(1).collect_vec(), [2], "{ordering}");
    }
}

#[test]
fn long_chains_and_cycles_take_little_work() {
    let backwards =
        |clause: Clause| Clause::new(clause.head(), clause.body().collect_vec().into_iter().rev());
    for ordering in Generality::ALL.into_iter().skip(1) {
        let decide = |general, specific| {
            ordering
                .decide(&general, &backwards(specific), &mut Budget::of(200_000))
                .known()
        };
        assert_eq!(decide(chain(30), cycle(30)), Some(true), "{ordering}");
        assert_eq!(decide(cycle(30), chain(30)), Some(false), "{ordering}");
        assert_eq!(decide(cycle(30), cycle(29)), Some(false), "{ordering}");
    }
}

#[test]
fn implication_is_unknown_past_its_depth() {
    let successor = read("p(f(X)) :- p(X)");
    let far = read(&format!(
        "p({}X{}) :- p(X)",
        "f(".repeat(20),
        ")".repeat(20)
    ));
    assert_eq!(Implication.holds(&successor, &far), None);
    let deeper = Implication.decide(
        &successor,
        &far,
        &mut Budget {
            depth: 19,
            ..Budget::default()
        },
    );
    assert!(matches!(deeper, Decision::Yes(Witness::Derivation(steps, _)) if steps.len() == 19));
}

#[test]
fn an_operator_says_when_it_has_more_children() {
    let constants = format!("p({})", ["a"; 70].join(","));
    for (steps, parent, has_more) in [
        ("rho3", "p(X) :- q(X,Y)", false),
        ("delta3", "p(X) :- q(X,X)", false),
        ("rho4", "p(X,Y)", false),
        ("rho4", "p(X) :- q(X,Y)", true),
        ("delta1 max_children=50", &constants, true),
        ("delta_u max_children=50", &constants, true),
    ] {
        assert_eq!(
            refinements(steps, &read(parent)).is_cut_short,
            has_more,
            "{steps} {parent}"
        );
    }
}
