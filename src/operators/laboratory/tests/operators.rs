//! What holds of each operator on every clause.

use fastrand::Rng;
use itertools::Itertools;

use super::super::{Family, Language};
use super::enumeration::Extent;
use super::{children, forms, holds, random_clause, read, show};
use crate::logic::Clause;
use crate::logic::orderings::{self, Budget, Generality};
use crate::settings::Steps;

const LANGUAGE: &str = "predicates=p/1,q/2 functions=f/1,a/0";

fn all_steps() -> impl Iterator<Item = (Steps, Family)> {
    super::super::list::all()
}

#[test]
fn children_stand_in_the_ordering_of_their_operator() {
    let mut rng = Rng::with_seed(6);
    for (steps, family) in all_steps() {
        let ordering = family.ordering();
        let mut count = 0;
        for parent in (0..12).map(|_| random_clause(&mut rng, &["X", "Y", "Z", "a", "f(X)"], 2)) {
            let children = children(
                &format!("{steps} {LANGUAGE} max_size=10 max_children=60"),
                &parent,
            );
            assert!(
                children.iter().all_unique(),
                "{steps} repeats a child of {}",
                show(&parent)
            );
            for child in &children {
                let [upper, lower] = if steps.is_upward {
                    [child, &parent]
                } else {
                    [&parent, child]
                };
                let case = format!("{steps} from {} to {}", show(&parent), show(child));
                assert!(holds(ordering, upper, lower), "{case}");
                // Under implication even ρ5's steps may lead from one tautology to another.
                if matches!(family, Family::Rho(_) | Family::Delta(_)) {
                    assert!(
                        !holds(ordering.min(Generality::Theta), lower, upper),
                        "{case} is not proper"
                    );
                }
            }
            count += children.len();
        }
        assert!(count >= 12, "{steps} gave {count} children");
    }
}

#[test]
fn an_upward_operator_undoes_the_steps_of_its_partner() {
    let mut rng = Rng::with_seed(7);
    for (down, up) in [("rho1", "delta1"), ("rho3", "delta3"), ("rho_l", "delta_u")] {
        for _ in 0..15 {
            let clause =
                orderings::set_reduce(&random_clause(&mut rng, &["X", "Y", "Z", "W", "a"], 1));
            for (there, back) in [(down, up), (up, down)] {
                for child in children(&format!("{there} {LANGUAGE} max_children=8"), &clause) {
                    let returns = forms(children(&format!("{back} {LANGUAGE}"), &child));
                    assert!(
                        returns.contains(&forms([clause.clone()])[0]),
                        "{there}: {} to {}",
                        show(&clause),
                        show(&child)
                    );
                }
            }
        }
    }
}

/// In a finite space a proper operator is complete if it can always take one step towards its goal.
#[test]
fn the_numbered_operators_are_complete_in_a_small_space() {
    let language = Language::of_clauses([&read("p(a) :- q(a,a)")]);
    let space = language
        .clauses(Extent {
            heads: 1..=1,
            literals: 3,
            size: 7,
        })
        .collect_vec();
    let mut rng = Rng::with_seed(8);
    for (steps, family) in
        all_steps().filter(|(_, family)| matches!(family, Family::Rho(_) | Family::Delta(_)))
    {
        let ordering = family.ordering().min(Generality::Theta);
        let leads = |from: &Clause, to: &Clause| match steps.is_upward {
            true => holds(ordering, to, from),
            false => holds(ordering, from, to),
        };
        for start in (0..6).map(|_| &space[rng.usize(..space.len())]) {
            let children = children(&format!("{steps} predicates=p/1,q/2 functions=a/0"), start);
            for goal in space
                .iter()
                .filter(|goal| leads(start, goal) && !leads(goal, start))
            {
                let is_reached = children.iter().any(|child| leads(child, goal));
                assert!(is_reached, "{steps} from {} to {}", show(start), show(goal));
            }
        }
    }
}

#[test]
fn a_language_is_enumerated_by_size() {
    let language = Language::of_clauses([&read("p(f(a))")]);
    let clauses = |heads, literals, size| {
        language
            .clauses(Extent {
                heads,
                literals,
                size,
            })
            .map(|it| show(&it))
            .join(" ")
    };
    assert_eq!(clauses(1..=1, 1, 3), "p(A). p(a). p(f(A)). p(f(a)).");
    assert_eq!(
        clauses(0..=1, 2, 2),
        "false. false :- p(A). p(A). false :- p(a). p(a)."
    );
}

#[test]
fn the_strongest_operators_give_reduced_clauses() {
    let is_reduced =
        |clause: &Clause| orderings::redundant_literal(clause, &mut Budget::default()).is_no();
    for (steps, _) in all_steps().filter(|(_, family)| family.is_bounded()) {
        let children = children(steps.name, &read("p(X) :- q(X,Y), q(X,Z), p(Y)"));
        assert!(
            !children.is_empty() && children.iter().all(is_reduced),
            "{steps}"
        );
    }
}
