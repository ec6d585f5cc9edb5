use std::sync::Arc;

use itertools::Itertools;

use super::*;
use crate::logic::orderings::canonical;
use crate::search::tests::{new_driver, picture, run, setup, try_setup};
use crate::search::{Driver, Stop, Verdict};

const FAST: &str = "lift=staged score=size";

fn fast(problem: &str, assignments: &str) -> Arc<Setup> {
    setup(problem, &format!("{FAST} {assignments}"))
}

fn solve(setup: &Arc<Setup>) -> Option<String> {
    let mut driver = new_driver(setup);
    let Stop::Solved(node) = run(&mut driver) else { return None };
    Some(setup.text(driver.search().tree().theory(node)).join(" "))
}

const CHAIN: &str =
    "start_clause([p(X)] / [X:n]). backliteral(next(X,Y), [X:n], [Y:n]). backliteral(end(X), [X:n], []).
    prolog_predicate(next(_,_)). prolog_predicate(end(_)). next(1,2). next(2,3). next(4,5). next(5,6). end(3).
    ex(p(1)). nex(p(4)). nex(p(2)). nex(p(3)).";

#[test]
fn a_solution_keeps_within_the_limits() {
    let chain = Some("p(A) :- next(A,B), next(B,C), end(C).");
    for (problem, assignments, expected) in [
        (CHAIN, "", chain),
        (CHAIN, "max_clause_length=4 max_vars=3 max_variable_depth=2 max_clauses=1", chain),
        (CHAIN, "max_clause_length=3", None),
        (CHAIN, "max_vars=2", None),
        (CHAIN, "max_variable_depth=1", None),
        (CHAIN, "max_clauses=0", None),
        (CHAIN, "require=length(2)", None),
        ("member", "max_clauses=1 max_refined=300", None),
    ] {
        assert_eq!(solve(&fast(problem, assignments)).as_deref(), expected, "{assignments}");
    }
}

#[test]
fn a_finite_language_without_a_solution_is_exhausted() {
    assert_eq!(run(&mut new_driver(&fast(&format!("{CHAIN} ex(p(7)). nex(p(8))."), ""))), Stop::Exhausted);
}

#[test]
fn a_start_theory_is_kept_where_it_can_be_and_refined_where_not() {
    let member = "member(A,[A|B]). member(A,[B|C]) :- member(A,C).";
    for start in [
        "member(A,B).",
        "member(A,[A|B]).",
        "member(A,[B|C]) :- member(A,C).",
        "member(A,[A|B]). member(A,[B|C]).",
        member,
    ] {
        let setup = try_setup("member", FAST, start).unwrap();
        assert_eq!(solve(&setup).as_deref(), Some(member), "{start}");
    }
}

#[test]
fn senseless_combinations_are_refused() {
    for assignment in ["search=breadth", "score=cost", "drop_duplicates=true"] {
        assert!(try_setup("member", &format!("{FAST} {assignment}"), "").is_err(), "{assignment}");
    }
}

/// The ledger holds more than the tree does, so this is what shows that it is rolled back too.
#[test]
fn what_was_undone_leaves_no_trace_on_what_follows() {
    let interrupt = Interrupt::default();
    let act = |driver: &mut Driver, seed: u64| {
        let mut random = fastrand::Rng::with_seed(seed);
        let node = NodeId(random.u32(1..=driver.search().tree().size()));
        let mut steps = 0..random.usize(..40);
        match random.u8(..6) {
            0 => driver.expand(node, &interrupt).unwrap(),
            1 if node.0 > 3 => driver.toggle_pruned(node),
            _ => _ = driver.run(&interrupt, |_| steps.next().is_none()),
        }
    };
    for seed in 0..12 {
        let setup = fast(["member", "even_odd", "arch"][seed as usize % 3], "");
        let [mut straight, mut wandering] = [new_driver(&setup), new_driver(&setup)];
        straight.start(&interrupt).and(wandering.start(&interrupt)).unwrap();
        for action in (0..6).map(|action| 100 * seed + 10 * action) {
            let checkpoint = wandering.search().checkpoint();
            (1..4).for_each(|detour| act(&mut wandering, action + detour));
            wandering.roll_back(checkpoint);
            act(&mut wandering, action);
            act(&mut straight, action);
            assert_eq!(picture(&wandering.search()), picture(&straight.search()), "seed {seed}");
        }
    }
}

#[test]
fn every_draft_can_be_derived_from_its_clause_and_few_are_made_twice() {
    let interrupt = Interrupt::default();
    for problem in ["path", "insertion_sort", "arch", "even_odd"] {
        let setup = fast(problem, "max_nodes=150");
        let mut driver = new_driver(&setup);
        run(&mut driver);
        let search = driver.search();
        let starts = Starts::of(&setup, &interrupt).unwrap().clauses(&setup);
        let tree = search.tree();
        let is_draft =
            |&node: &NodeId| Stage::of(node, tree) == Stage::Draft && tree.judgement(node).verdict() == Verdict::Open;
        let drafts = tree.nodes().filter(is_draft).map(|node| setup.clauses.clause(tree.theory(node)[0])).collect_vec();
        for clause in &drafts {
            let derivations = derive(clause, &starts, &setup, &interrupt).unwrap();
            let ends = derivations.iter().filter_map(|derivation| derivation.drafts.last());
            assert!(ends.map(|end| &end.clause).contains(clause), "{}", setup.problem.printer().clause(clause));
        }
        assert!(10 * drafts.iter().map(canonical).unique().count() >= 8 * drafts.len(), "{problem}");
    }
}
