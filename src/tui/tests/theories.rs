//! Orders, splitting and races, as a user meets them.

use crossterm::event::Event;

use super::{open, open_at};
use crate::tui::Headless;

impl Headless {
    /// Expands the selected node, and selects its child that shows `text`.
    fn step_to(&mut self, text: &str) -> &mut Self {
        self.keys("e");
        let is_there = |screen: &Self| {
            screen
                .text()
                .lines()
                .any(|line| line.starts_with('›') && line.contains(text))
        };
        for _ in 0..20 {
            if is_there(self.keys("j")) {
                return self;
            }
        }
        panic!("no child shows {text:?}:\n{}", self.text());
    }
}

#[test]
fn example_3_builds_the_chain_of_the_paper() {
    let mut screen = open_at("badea3", 160, 40);
    screen
        .keys("4")
        .step_to("1: p(A) :- a(A).")
        .step_to("a(A), b(A).")
        .step_to("2: p(A) :- c(A).")
        .step_to("b(A), d(A).");
    screen
        .step_to("c(A), e(A).")
        .step_to("e(A), f(A).")
        .shows("a.1 < b.1 < c.2 < d.1 < e.2 < f.2")
        .shows("added by #");
}

#[test]
fn example_2_can_go_back_to_a_clause_unless_the_order_is_static() {
    for (order, is_refused) in [("anchored", false), ("static", true)] {
        let mut screen = open_at(&format!("badea2 order={order}"), 100, 50);
        screen
            .keys("4")
            .step_to("a(A), b(A).")
            .step_to("d(A), e(A).")
            .step_to("b(A), c(A).")
            .shows("b.1 < e.2 < c.1");
        match is_refused {
            true => screen.shows("the static order has c.1 before e.2"),
            false => screen.lacks("is out of order"),
        };
    }
}

#[test]
fn a_cut_shows_its_cycle_and_leads_to_the_theory_until_it_is_undone() {
    let mut screen = open_at("badea3", 100, 50);
    screen.keys("4ejehj").selects(3).step_to("b(A), a(A).");
    screen
        .shows("a.1 would close the cycle a.1 < b.1 < a.1")
        .shows("That theory lives at #15");
    screen.keys("i<Enter>").selects(15);
    screen
        .keys("uugjj")
        .selects(3)
        .step_to("b(A), a(A).")
        .lacks("out of order");
}

#[test]
fn with_no_order_permutations_are_listed_and_their_chains_conflict() {
    let mut screen = open_at("badea3 order=none", 100, 60);
    screen
        .keys("4ej")
        .step_to("a(A), b(A).")
        .shows("No other node is a permutation")
        .keys("mhhj");
    screen
        .step_to("b(A), a(A).")
        .shows("Permutations of it: 1 node #15 a.1 < b.1");
    screen
        .keys("cG")
        .shows("Conflict: a.1 < b.1 in #15, but b.1 < a.1 in #26.");
}

#[test]
fn what_takes_away_the_promise_of_an_order_is_on_the_screen() {
    open("member order=anchored")
        .keys("4")
        .shows("with covers_alone, order=anchored may not reach every theory");
    open("badea3")
        .keys("4")
        .lacks("may not reach")
        .keys("ejx")
        .shows("with pruning by hand");
}

#[test]
fn a_split_shows_its_minimal_subsets_and_nogoods() {
    let mut screen = open_at("badea1", 100, 60);
    screen
        .keys("e3")
        .shows("r1 p(A) :- a(A). ●● r2 p(A) :- b(A). ●· r3 p(A) :- c(A). ·●");
    screen
        .shows("minimal {r1} #2 open minimal {r2, r3} #3 open")
        .shows("blocked {r1, r2} by the nogood {r1}");
    screen.keys("jj").shows("Clause 1 of #1 was split in 2");
}

#[test]
fn every_node_of_every_search_has_a_chain() {
    for settings in [
        "lift=all",
        "lift=minimal",
        "steps=equalities starts=empty",
        "steps=rho_l",
        "lift=staged score=size",
    ] {
        let mut screen = open_at(&format!("member {settings}"), 100, 40);
        screen.keys("4sssss");
        for _ in 0..12 {
            screen.keys("j").shows("[4 Order]").lacks("Working");
        }
    }
}

#[test]
fn a_race_goes_in_step_and_can_be_undone() {
    let mut screen = open("badea3");
    screen
        .keys("vorder=none<Enter>")
        .shows("badea3 · race")
        .shows("ordered searching 1 0 0 1 0");
    screen
        .keys("ss")
        .shows("ordered searching 24 0 2")
        .shows("order=none searching 24 0 2");
    screen
        .keys("r")
        .shows("ordered solved")
        .shows("order=none solved")
        .shows("ordered needed the fewest theories.");
    screen
        .keys("u")
        .shows("order=none searching 24 0 2")
        .keys("uu")
        .shows("ordered searching 1 0 0 1 0");
    screen
        .keys("?")
        .shows("One step of every search")
        .keys("xq")
        .lacks("· race")
        .shows("generated 1");
}

#[test]
fn a_race_keeps_the_limits_of_the_user() {
    let mut screen = open("member max_refined=3");
    screen
        .keys("vpaper vs badea max_refined=20<Enter>r")
        .shows("paper max_refined")
        .shows("Only badea max_refined=20 has found a solution");
    screen
        .keys("<Tab><Tab>")
        .shows("[badea max_refined=20]")
        .shows("★");
    for (width, height) in [(1, 1), (0, 0), (37, 3), (200, 60)] {
        screen.send(&Event::Resize(width, height));
    }
    screen
        .shows("[badea max_refined=20]")
        .shows("merit 2")
        .shows("cost 0");
}

#[test]
fn a_rival_that_cannot_run_is_refused() {
    for (rivals, reason) in [
        ("paper vs", "preset"),
        ("hyper", "textbook"),
        ("badea order=static", "no lasting name"),
    ] {
        open("member")
            .keys(&format!("v{rivals}<Enter>"))
            .shows(reason)
            .lacks("· race");
    }
}
