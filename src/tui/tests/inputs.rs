//! Mistakes, searches that find nothing, and many examples.

use std::fs;

use super::{open, open_at};

#[test]
fn a_mistake_is_shown_unasked() {
    let mut screen = open("tests/mistakes/suspicious_term.pl");
    screen
        .shows("1 warning")
        .keys("!")
        .shows("term(list, [X, L]")
        .shows("did you mean `[X|L]`?");
}

#[test]
fn a_search_that_found_nothing_leads_to_the_setting_that_stopped_it() {
    let mut screen = open("member max_clauses=1");
    screen
        .keys("r")
        .shows("No solution")
        .keys("D")
        .shows("max_clauses=1 is too low")
        .shows("The best theory so far");
    screen.keys("<Enter>").shows("With the repair: Solved");
    screen.keys("D").shows("nothing about it is in doubt");
}

#[test]
fn enter_tries_a_repair_of_the_file_and_leaves_the_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tall.pl");
    let text = "start_clause([tall(X)]/[X:tree]).
        backliteral(old(X), [X:tree], []).
        prolog_predicate(old(_)).
        old(oak). old(yew). old(box).
        straight(oak). straight(fir). straight(ash). straight(elm).
        ex(tall(oak)). ex(tall(fir)). ex(tall(ash)). nex(tall(yew)). nex(tall(box)).";
    fs::write(&path, text).unwrap();
    let mut screen = open_at(path.to_str().unwrap(), 160, 50);
    screen
        .keys("rD")
        .shows("backliteral(straight(A), [A:tree], []).")
        .keys("<Enter>")
        .shows("Solved")
        .shows("tall(A) :- straight(A).");
    screen.keys("u").lacks("Solved");
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
}

#[test]
fn a_thousand_examples_are_a_proportion_and_a_list_that_filters() {
    let folder = tempfile::tempdir().unwrap();
    let examples = "pos(f(N)) :- between(1, 600, N). neg(f(N)) :- between(601, 1000, N).";
    let files = [
        ("bias.pl", "head_pred(f,1). body_pred(g,1)."),
        ("bk.pl", "g(1)."),
        ("exs.pl", examples),
    ];
    files
        .iter()
        .for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let mut screen = open(&format!(
        "{} lift=one score=cost max_clauses=1",
        folder.path().display()
    ));
    screen
        .keys("G2")
        .shows("600 of 600 (100.0%)")
        .lacks("f(1000)");
    screen
        .keys("iG")
        .shows("f(1000)")
        .keys("/f(77<Enter>")
        .shows("f(777)")
        .lacks("f(1000)");
}
