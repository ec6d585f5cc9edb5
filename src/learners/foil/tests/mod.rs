mod evidence;
mod random;

use std::fmt::Write;
use std::sync::Arc;

use itertools::Itertools;

use super::bound::{Bound, Witness};
use super::evidence::Evidence;
use super::expansion::Proposals;
use super::learner::Foil;
use super::limits::Excess;
use super::measures::{Effect, Tally};
use super::proposal::{CoveringStep, Cut, Proposal};
use crate::explain::{Context, why};
use crate::learners::Catalogue;
use crate::logic::{Clause, TermRef};
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, picture, run, setup, try_setup};
use crate::search::{ClauseCache, Judgement, NodeId, Search, Setup, Stop};

const FOIL: &str = "rhoscope(preset, foil). prolog_predicate(G) :- G \\= p(_), G \\= p(_,_).";

fn expansion(setup: &Arc<Setup>, theory: &str) -> Proposals {
    let theory = setup.intern(&setup.problem.theory(theory).unwrap());
    Proposals::of(&theory, &mut ClauseCache::new(setup), &Interrupt::default()).unwrap()
}

fn child(setup: &Arc<Setup>, theory: &str, clause: &str) -> Proposal {
    let ends_with = |proposal: &Proposal| setup.text(&proposal.theory).last().unwrap() == clause;
    expansion(setup, theory)
        .proposals
        .into_iter()
        .find(ends_with)
        .unwrap_or_else(|| panic!("no child is {clause}"))
}

fn solution(setup: &Arc<Setup>) -> Result<String, Stop> {
    let mut driver = new_driver(setup);
    match run(&mut driver) {
        Stop::Solved(node) => Ok(setup.text(driver.search().tree().theory(node)).join(" ")),
        stop => Err(stop),
    }
}

#[test]
fn the_daughter_example_has_the_values_of_the_lecture_notes() {
    let setup = setup("daughter", "");
    // The notes print 1 for the last gain, and round the others from 0.58.
    for (parent, clause, tuples, figures) in [
        (
            "daughter(X,Y).",
            "daughter(A,B) :- female(A).",
            (2, 1),
            "1.000 0.585 0.830",
        ),
        (
            "daughter(X,Y) :- female(X).",
            "daughter(A,B) :- female(A), parent(B,A).",
            (2, 0),
            "0.585 0.000 1.170",
        ),
        (
            "daughter(X,Y).",
            "daughter(A,B) :- parent(B,C).",
            (4, 4),
            "1.000 1.000 0.000",
        ),
    ] {
        let before = expansion(&setup, parent).before;
        let proposal = child(&setup, parent, clause);
        let after = proposal.effect.unwrap().after;
        let gain = proposal.judgement().score().unwrap().value();
        assert_eq!((after.positive, after.negative), tuples);
        assert_eq!(
            format!(
                "{:.3} {:.3} {gain:.3}",
                before.information(),
                after.information()
            ),
            figures
        );
    }
}

#[test]
fn the_bundled_problems_end_as_they_promise() {
    let whole_theories =
        "steps=hyper lift=one score=cost search=best_first max_clauses=2 covers_alone=true";
    for (problem, assignments, expected) in [
        ("daughter", "", "daughter(A,B) :- female(A), parent(B,A)."),
        (
            "daughter",
            "score=merit",
            "daughter(A,B) :- female(A), parent(B,A).",
        ),
        (
            "daughter",
            "lift=one score=cost search=best_first max_clauses=1",
            "daughter(A,B) :- parent(B,A), female(A).",
        ),
        (
            "grandmother",
            "",
            "grandmother(A,B) :- father(C,B), mother(A,C). \
             grandmother(A,B) :- mother(C,B), mother(A,C).",
        ),
        (
            "greedy_trap",
            "",
            "on_team(A) :- tall(A). on_team(A) :- quick(A). on_team(A) :- plays(A,B), \
             in_season(B).",
        ),
        (
            "greedy_trap",
            whole_theories,
            "on_team(A) :- plays(A,B), in_season(B).",
        ),
    ] {
        assert_eq!(
            solution(&setup(problem, assignments)).as_deref(),
            Ok(expected),
            "{problem} {assignments}"
        );
    }
}

#[test]
fn candidates_respect_types_modes_and_negation() {
    let problem = format!(
        "{FOIL} start_clause([p(X,Y,N)] / [X:a, Y:a, N:n]). ex(p(1,1,1)). nex(p(1,2,1)). q(1,1).
         backliteral(q(X,N), [X:a], [N:n]). backliteral(q(X,N), [X:a, N:n], []). backliteral(\\+ \
         q(X,N), [N:n], [X:b])."
    );
    let setup = setup(&problem, "determinate=false");
    let children = |theory| {
        expansion(&setup, theory)
            .proposals
            .iter()
            .flat_map(|it| setup.text(&it.theory))
            .join(" ")
    };
    assert_eq!(
        children("p(X,Y,N).").replace("p(A,B,C) :- ", ""),
        "q(A,C). q(A,D). q(B,C). q(B,D). \\+q(D,C). p(A,A,B)."
    );
}

#[test]
fn determinate_literals_go_first_and_the_idle_ones_count_towards_no_limit() {
    let all = "grandmother(A,B) :- father(C,B), mother(D,B).";
    assert_eq!(
        child(&setup("grandmother", ""), "grandmother(X,Y).", all).kind,
        CoveringStep::Determinate
    );
    assert_eq!(
        solution(&setup("grandmother", "max_clause_length=3 max_vars=3")),
        solution(&setup("grandmother", ""))
    );
    let plain = expansion(
        &setup("grandmother", "determinate=false"),
        "grandmother(X,Y).",
    );
    assert!(
        !plain
            .proposals
            .iter()
            .any(|proposal| proposal.kind == CoveringStep::Determinate)
    );
}

#[test]
fn each_test_of_foils_own_cuts_under_its_name() {
    let graph = |facts| {
        format!(
            "rhoscope(preset, foil). prolog_predicate(e(_,_)). {facts} start_clause([r(X,Y)] / \
             [X:t, Y:t]).
             backliteral(e(X,Y), [X:t], [Y:t]). backliteral(r(X,Y), [X:t], [Y:t]).
             ex(r(a,b)). ex(r(b,c)). ex(r(a,c)). nex(r(a,z))."
        )
    };
    let chain = graph("e(a,b). e(b,c).");
    let cycle = graph("e(a,b). e(b,c). e(b,a).");
    let unary = |rest| {
        format!(
            "{FOIL} start_clause([p(X)] / [X:t]). backliteral(q(X,Y), [X:t], [Y:u]). ex(p(1)). \
             nex(p(2)). {rest}"
        )
    };
    let base = "r(X,Y) :- e(X,Y). r(X,Y) :- e(X,Z).";
    let recursive = "r(A,B) :- e(A,C), r(C,B).";
    let long = "on_team(A) :- plays(A,B), plays(A,C), plays(A,D), plays(A,E), plays(A,F)";
    for (problem, assignments, parent, clause, expected) in [
        (
            "daughter",
            "",
            "daughter(X,Y).",
            "daughter(A,B) :- parent(A,B).",
            "pruning_bound",
        ),
        (
            "daughter",
            "pruning_bound=false",
            "daughter(X,Y).",
            "daughter(A,B) :- parent(A,B).",
            "incomplete",
        ),
        (
            "daughter",
            "max_clause_length=1",
            "daughter(X,Y).",
            "daughter(A,B) :- female(A).",
            "max_clause_length",
        ),
        (
            "daughter",
            "max_tuples=7",
            "daughter(X,Y).",
            "daughter(A,B) :- parent(B,C).",
            "max_tuples",
        ),
        (
            "daughter",
            "",
            "daughter(X,Y) :- X = Z, female(Z).",
            "daughter(A,B) :- female(A), parent(B,A).",
            "solution",
        ),
        (
            "greedy_trap",
            "max_clauses=1",
            "on_team(X) :- tall(X).",
            "on_team(A).",
            "max_clauses",
        ),
        (
            "greedy_trap",
            "",
            long,
            &format!("{long}, tall(A)."),
            "encoding_length",
        ),
        (
            "greedy_trap",
            "encoding_length=false",
            long,
            &format!("{long}, tall(A)."),
            "open",
        ),
        (&chain, "", base, recursive, "solution"),
        (&chain, "max_proof_length=1", base, recursive, "prover"),
        (&chain, "", "r(X,Y).", "r(A,B) :- r(A,C).", "termination"),
        (&cycle, "", base, recursive, "termination"),
        (
            &unary("q(_,_)."),
            "",
            "p(X).",
            "p(A) :- q(A,B).",
            "enumerable",
        ),
        (
            &unary("q(X,Y) :- Y > X."),
            "",
            "p(X).",
            "p(A) :- q(A,B).",
            "enumerable",
        ),
        (
            &unary("q(X,X). q(X,f(Y)) :- q(X,Y)."),
            "max_inferences=300",
            "p(X).",
            "p(A) :- q(A,B).",
            "enumerable",
        ),
        (
            &unary("q(1,a). q(1,b). q(2,a). q(2,b)."),
            "",
            "p(X) :- q(X,Y).",
            "p(A) :- q(A,B), q(A,C).",
            "gain",
        ),
    ] {
        let fate = match child(&setup(problem, assignments), parent, clause).outcome {
            Ok(judgement) => judgement.verdict().to_string(),
            Err(cut) => cut.name().to_string(),
        };
        assert_eq!(fate, expected, "{clause} {assignments}");
    }
}

#[test]
fn the_bound_is_not_trusted_with_a_rule() {
    let problem = format!(
        "{FOIL} start_clause([p(X,Y)] / [X:t, Y:t]). backliteral(s(X), [X:t], []). \
         backliteral(differ(X,Y), [X:t], [Y:t]).
         s(1). differ(X,Y) :- X \\= Y. ex(p(1,2)). ex(p(2,3)). nex(p(3,3))."
    );
    assert_eq!(
        solution(&setup(&problem, "")).as_deref(),
        Ok("p(A,B) :- differ(A,B).")
    );
}

#[test]
fn a_table_past_its_limit_ends_the_search_with_that_limit() {
    let Err(Stop::Limit(limit)) = solution(&setup("daughter", "max_tuples=1")) else {
        panic!("no limit")
    };
    assert_eq!(limit.to_string(), "max_tuples");
}

#[test]
fn what_foil_cannot_use_is_refused_with_the_reason() {
    let start = "start_clause([p(X)] / [X:t]).";
    for (text, assignment, reason) in [
        (
            format!("{start} ex(p(f(_)))."),
            "steps=foil",
            "p(f(A)), which is not ground",
        ),
        (
            format!("{start} ex(p(a)). nex([p(b), p(c)])."),
            "steps=foil",
            "is a list of goals",
        ),
        (
            format!("{start} nex(p(a))."),
            "steps=foil",
            "there are none",
        ),
        ("ex(p(a)).".into(), "steps=foil", "no start clause"),
        (format!("{start} ex(p(a))."), "steps=rho_l", "steps=rho_l"),
        (format!("{start} ex(p(a))."), "order=static", "order"),
    ] {
        let message = try_setup(&text, &format!("preset=foil {assignment}"), "")
            .err()
            .unwrap()
            .message;
        assert!(message.contains(reason), "{message}");
    }
}
