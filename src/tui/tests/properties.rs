//! Required properties, and the audit.

use super::{open, open_at};

#[test]
fn the_theory_pane_gives_each_value_and_why_says_that_a_private_property_prunes() {
    let mut screen = open_at("member require=length(0),depth(2) max_clauses=1", 160, 50);
    screen.keys(":start member(A,B) :- member(C,B).<CR>");
    screen
        .shows("Required properties")
        .shows("✗ length(0) 1")
        .shows("✓ depth(2) 0");
    screen
        .keys("w")
        .shows("is pruned: it fails length(0)")
        .shows("length(0) is private for hyper");
}

#[test]
fn why_shows_the_step_for_which_a_failing_theory_is_kept() {
    let mut screen = open_at("daughter", 200, 50);
    screen.keys(
        ":preset textbook<CR>:set require=vars(0)<CR>:start daughter(A,B) :- parent(B,C).<CR>w",
    );
    screen
        .shows("it fails vars(0)")
        .shows("not private for hyper")
        .shows("In 1 step, clause 1 can become");
    screen
        .keys(":set natural=true<CR>w")
        .shows("is pruned")
        .shows("This cut may lose a solution.");
}

#[test]
fn a_clause_past_a_limit_says_so() {
    let mut screen = open_at("member max_vars=2", 200, 50);
    screen
        .keys(":start member(A,[B|C]).<CR>")
        .shows("✗ max_vars=2 3");
    screen.keys("w").shows("clause 1 is past max_vars=2");
}

#[test]
fn a_counterexample_opens_from_the_audit() {
    let mut screen = open("badea1 lift=one max_clauses=1");
    screen
        .keys("A")
        .shows("✓ proper")
        .shows("✗ non_redundant")
        .shows("the child of both p(A) :- a(A), b(A).");
    screen
        .keys("<CR>")
        .shows("#1 p(A) :- a(A).")
        .lacks("non_redundant");
}
