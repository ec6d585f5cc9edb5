//! Walking up and down from a clause.

use super::{App, Headless, Look, Workspace, open_at};
use crate::explorer::{Opening, Start};
use crate::search::tests::choices;
use crate::syntax::Source;

/// The explorer on a clause, with no problem.
fn walk(steps: &str, theory: &str) -> Headless {
    let mut opening = Opening::find(&[]).unwrap();
    opening.amend(
        choices(&format!("steps={steps}")),
        Some(Start::Written(Source::new("theory", theory))),
    );
    Headless::new(
        App::new(Workspace::open(opening, None).unwrap(), Look::default()),
        100,
        60,
    )
}

#[test]
fn an_edge_names_its_rule_and_how_far_it_goes() {
    walk("rho1 functions=f/2,a/0", "p(X,Y).")
        .shows("rho1 goes down under substitution")
        .shows("functions f/2,a/0")
        .keys("ej")
        .shows("Rule unify: two variables become one.")
        .shows("Proper under substitution, and a cover: nothing lies between.");
    walk("rho_l", "p(X).")
        .keys("ejj")
        .shows("add head p(B)")
        .shows("Equivalent to #1 under theta, so not proper.");
    walk("delta_ling", "p(f(f(X))).")
        .keys("ej")
        .shows("but no cover. Between the two lies p(f(A)).");
    walk("rho5 predicates=q/1", "p(X).")
        .keys("ej")
        .shows("and a cover")
        .shows("endless children");
}

#[test]
fn a_node_reached_before_points_to_its_twin() {
    walk("rho1", "p(X,Y,Z).")
        .keys("ejej")
        .lacks("twin")
        .keys("jej")
        .shows("Reached before: its twin is #5.");
}

#[test]
fn turning_around_leads_back_to_the_start() {
    walk("delta_a", "p(X,a,X).")
        .keys("ejj")
        .shows("#3, from #1: B for a")
        .keys("T")
        .shows("Going down from #3 with rho_a")
        .keys("e")
        .shows("p(A,a,A).");
}

#[test]
fn an_upward_search_starts_from_the_positive_examples_and_prunes_on_the_negative_ones() {
    open_at("member steps=delta1", 100, 40)
        .shows("#1 member(fig,[fig]).")
        .keys("e")
        .shows("#8 member(A,[A]).")
        .keys("j")
        .shows("Discarded as inconsistent")
        .shows("covers 1 of 5 positive and 1 of 3 negative examples");
}

#[test]
fn compare_relates_two_clauses_and_two_theories() {
    walk("rho_l", "p(X) :- q(X,Y).")
        .keys("emjc")
        .shows("substitution yes no #1 is more general")
        .shows("θ = {A/A, B/A}")
        .shows("lgg p(A) :- q(A,B).");
    open_at("member", 100, 60)
        .keys("gmjc")
        .shows("Subsumption between the theories")
        .shows("#1 ⪰ #2 no no clause of #1 subsumes clause 1 of #2")
        .shows("#2 ⪰ #1 yes");
}

#[test]
fn a_page_lists_equivalents_powers_and_roots() {
    walk("rho1", "p(f(f(X))) :- p(X).")
        .keys("iG<Enter>")
        .shows("Second powers · p(f(f(f(f(A))))) :- p(A).")
        .shows("Roots · p(f(A)) :- p(A).");
}
