use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use strum::VariantArray;

use super::*;
use crate::problem::Input;
use crate::search::tests::setup;
use crate::settings::{Required, Value};

fn clause(text: &str) -> Clause {
    Problem::read(&Input::default())
        .unwrap()
        .theory(text)
        .unwrap()
        .remove(0)
        .clause
}

#[test]
fn each_property_has_the_value_that_the_paper_defines() {
    // Range-restricted, connected, reduced, length, vars, depth, level.
    for (text, expected) in [
        ("p", "yes yes yes 0 0 0 0"),
        ("p :- a, b", "yes yes yes 2 0 0 0"),
        ("p(X,Y) :- q(X,Z)", "no yes yes 1 1 0 1"),
        ("p(X) :- q(X,Y), q(Y,Z), r(Z,X,W)", "yes yes yes 3 3 0 2"),
        ("p(X) :- q(Y,Z), q(X,Y)", "yes no yes 2 2 0 undefined"),
        ("p(X) :- q(X,Y), q(X,Z)", "yes yes no 2 2 0 1"),
        ("p([X,a]) :- q(f(X))", "yes yes yes 1 0 2 0"),
        ("p(X) ; p(f(Y)) :- q(Y)", "no yes no 1 0 1 0"),
        ("false :- q(X)", "yes no yes 1 1 0 undefined"),
    ] {
        let values = Measure::VARIANTS
            .iter()
            .copied()
            .filter_map(|it| Some(Measurement::of(it, &clause(text))?.text(it)));
        assert_eq!(itertools::join(values, " "), expected, "{text}");
    }
}

#[test]
fn natural_relations_are_those_of_table_3() {
    // Whether the step is in the relation of the property, and in that of its dual.
    for (property, from, to, expected) in [
        ("cover", "p(X)", "p(X) :- q(X)", (true, false)),
        (
            "cover",
            "p(f(X)) :- p(X)",
            "p(f(f(X))) :- p(X)",
            (true, false),
        ),
        (
            "cover",
            "p(X) :- q(X,Y)",
            "p(X) :- q(X,Y), q(X,Z)",
            (true, true),
        ),
        ("cover", "p(a)", "p(b)", (false, false)),
        ("range_restricted", "p(X)", "p(X) :- q(X)", (false, false)),
        ("range_restricted", "p(X)", "p(X) :- q(Y)", (true, true)),
        ("connected", "p(X)", "p(X) :- q(Y)", (false, false)),
        ("connected", "p(X)", "p(X) :- q(X)", (true, true)),
        (
            "reduced",
            "p(X) :- q(X)",
            "p(X) :- q(X), q(Y)",
            (false, false),
        ),
        ("reduced", "p(X)", "p(a)", (true, true)),
        ("length(9)", "p(X)", "p(X) :- q(X)", (true, false)),
        ("length(0)", "p(X)", "p(a)", (true, true)),
        ("vars(9)", "p(X) :- q(Y)", "p(X) :- q(X)", (false, true)),
        ("depth(9)", "p(X)", "p(f(X))", (true, false)),
        (
            "level(9)",
            "p(X) :- q(X,Y)",
            "p(X) :- q(X,Y), q(Y,Z)",
            (true, false),
        ),
        (
            "level(9)",
            "p(X) :- q(Y,Z)",
            "p(X) :- q(X,Z)",
            (false, true),
        ),
    ] {
        let requirement = Required::parse(property).unwrap().iter().next().unwrap();
        let holds = |is_dual| {
            is_natural(
                Requirement {
                    is_dual,
                    ..requirement
                },
                &clause(from),
                &clause(to),
            )
        };
        assert_eq!(
            (holds(false), holds(true)),
            expected,
            "{property} from {from} to {to}"
        );
    }
}

/// Every clause of at most `size` tokens that the steps reach.
fn reached(problem: &str, assignments: &str, size: usize) -> FxHashSet<Clause> {
    let setup = setup(problem, assignments);
    let mut pending = VecDeque::from(setup.problem.start_clauses.clone());
    let mut seen = FxHashSet::default();
    while let Some(parent) = pending.pop_front() {
        if parent.clause.tokens().len() <= size && seen.insert(parent.clause.clone()) {
            let mut children = Refinements::up_to(usize::MAX);
            setup
                .operator
                .refine(&parent, &mut children, &Interrupt::default())
                .unwrap();
            pending.extend(children.list.into_iter().map(|child| child.clause));
        }
    }
    seen
}

#[test]
fn the_limits_cut_steps_and_lose_no_clause_within_them() {
    const GRAPH: &str = "start_clause([p(A,B)] / [A:n, B:n]). backliteral(e(A,B), [A:n], [B:n]).
                         backliteral(c(A,B), [A:n], [B:k]). prolog_predicate(e(_,_)). \
        prolog_predicate(c(_,_)).
                         e(1,2). c(1,red).";
    for (problem, assignments, size) in [
        (GRAPH, "max_vars=1", 12),
        (GRAPH, "max_vars=2", 12),
        (GRAPH, "max_variable_depth=1", 12),
        (GRAPH, "max_vars=3 max_variable_depth=0", 12),
        ("member", "max_vars=1", 12),
    ] {
        let limits = Limits::of(
            &setup(problem, "").problem,
            &setup(problem, assignments).settings,
        )
        .unwrap();
        let all = reached(problem, "", size);
        let trimmed = reached(problem, assignments, size);
        assert!(trimmed.len() < all.len(), "{assignments}");
        let within = all
            .iter()
            .filter(|clause| limits.allow(clause) && clause.literals().count() > 1);
        assert!(
            within.clone().count() > 0 && within.clone().all(|clause| trimmed.contains(clause)),
            "{assignments}"
        );
    }
}
