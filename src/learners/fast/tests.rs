use std::sync::Arc;

use itertools::Itertools;

use super::derivation::derive;
use super::evidence::{Cut, Evidence, Expansion, Loop, Redundancy};
use super::learner::Staged;
use super::starts::Starts;
use crate::explain::{Context, Topic, why};
use crate::learners::Catalogue;
use crate::logic::orderings::canonical;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::tests::{new_driver, picture, run, setup, try_setup};
use crate::search::{ClauseCache, Driver, Learner, NodeId, Setup, Stop, forest};

const FAST: &str = "lift=staged score=size";

fn fast(problem: &str, assignments: &str) -> Arc<Setup> {
    setup(problem, &format!("{FAST} {assignments}"))
}

fn solve(setup: &Arc<Setup>) -> Option<String> {
    let mut driver = new_driver(setup);
    let Stop::Solved(node) = run(&mut driver) else {
        return None;
    };
    Some(setup.text(driver.search().tree().theory(node)).join(" "))
}

const CHAIN: &str =
    "start_clause([p(X)] / [X:n]). backliteral(next(X,Y), [X:n], [Y:n]). backliteral(end(X), \
     [X:n], []).
    prolog_predicate(next(_,_)). prolog_predicate(end(_)). next(1,2). next(2,3). next(4,5). \
     next(5,6). end(3).
    ex(p(1)). nex(p(4)). nex(p(2)). nex(p(3)).";

#[test]
fn a_solution_keeps_within_the_limits() {
    let chain = Some("p(A) :- next(A,B), next(B,C), end(C).");
    for (problem, assignments, expected) in [
        (CHAIN, "", chain),
        (
            CHAIN,
            "max_clause_length=4 max_vars=3 max_variable_depth=2 max_clauses=1",
            chain,
        ),
        (CHAIN, "max_clause_length=3", None),
        (CHAIN, "max_vars=2", None),
        (CHAIN, "max_variable_depth=1", None),
        (CHAIN, "max_clauses=0", None),
        (CHAIN, "require=length(2)", None),
        ("member", "max_clauses=1 max_refined=300", None),
    ] {
        assert_eq!(
            solve(&fast(problem, assignments)).as_deref(),
            expected,
            "{assignments}"
        );
    }
}

#[test]
fn a_finite_language_without_a_solution_is_exhausted() {
    assert_eq!(
        run(&mut new_driver(&fast(
            &format!("{CHAIN} ex(p(7)). nex(p(8))."),
            ""
        ))),
        Stop::Exhausted
    );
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
        assert!(
            try_setup("member", &format!("{FAST} {assignment}"), "").is_err(),
            "{assignment}"
        );
    }
}

/// The learner is not told of an undo, so this shows that its index follows the tree.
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
        let mut straight = new_driver(&setup);
        let mut wandering = new_driver(&setup);
        straight
            .start(&interrupt)
            .and(wandering.start(&interrupt))
            .unwrap();
        for action in (0..6).map(|action| 100 * seed + 10 * action) {
            let checkpoint = wandering.search().checkpoint();
            (1..4).for_each(|detour| act(&mut wandering, action + detour));
            wandering.roll_back(checkpoint);
            act(&mut wandering, action);
            act(&mut straight, action);
            assert_eq!(
                picture(&wandering.search()),
                picture(&straight.search()),
                "seed {seed}"
            );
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
            |&node: &NodeId| matches!(search.evidence::<Staged>(node), Some(Evidence::Draft(_)));
        let drafts = tree
            .nodes()
            .filter(is_draft)
            .map(|node| setup.clauses.clause(tree.theory(node)[0]))
            .collect_vec();
        for clause in &drafts {
            let derivations = derive(clause, &starts, &setup, &interrupt).unwrap();
            let ends = derivations
                .iter()
                .filter_map(|derivation| derivation.drafts.last());
            assert!(
                ends.map(|end| &end.clause).contains(clause),
                "{}",
                setup.problem.printer().clause(clause)
            );
        }
        assert!(
            10 * drafts.iter().map(canonical).unique().count() >= 8 * drafts.len(),
            "{problem}"
        );
    }
}

/// The learner makes all its children, and only then is the expansion given up.
#[test]
fn an_interrupted_expansion_leaves_no_trace() {
    let interrupt = Interrupt::default();
    for problem in ["member", "even_odd", REDUNDANT] {
        let setup = fast(problem, "");
        let mut straight = new_driver(&setup);
        let mut interrupted = new_driver(&setup);
        let mut next = Some(NodeId::ROOT);
        for _ in 0..40 {
            let Some(node) = next else { break };
            for abandoned in [node, NodeId(straight.search().tree().size())] {
                _ = interrupted.expand_with(abandoned, &interrupt, |_| Err(Interrupted));
            }
            straight
                .expand(node, &interrupt)
                .and(interrupted.expand(node, &interrupt))
                .unwrap();
            next = straight.search().next();
        }
        let work = |driver: &Driver| {
            driver
                .search()
                .all_expansions::<Staged>()
                .last()
                .unwrap()
                .progress
                .work
        };
        assert_eq!(
            picture(&interrupted.search()),
            picture(&straight.search()),
            "{problem}"
        );
        assert_eq!(work(&interrupted), work(&straight), "{problem}");
    }
}

#[test]
fn evidence_is_small() {
    assert_eq!(size_of::<Option<Evidence>>(), 40);
    assert_eq!(size_of::<Expansion>(), 48);
}

#[test]
fn only_proved_counts_are_taken_for_a_whole_theory() {
    let interrupt = Interrupt::default();
    for (problem, start) in [
        ("member", ""),
        ("member", "member(A,[A|B])."),
        ("even_odd", ""),
        (REDUNDANT, ""),
    ] {
        let setup = try_setup(problem, &format!("{FAST} max_nodes=150"), start).unwrap();
        let mut driver = new_driver(&setup);
        run(&mut driver);
        let search = driver.search();
        let mut cache = ClauseCache::new(&setup);
        let mut finished_clauses = 0;
        for node in search.tree().nodes() {
            let evidence = search.evidence::<Staged>(node).unwrap();
            if Staged::is_rated_whole(evidence) {
                let rating = search.tree().judgement(node).rating().unwrap();
                let cover = cache.cover(search.tree().theory(node), &interrupt).unwrap();
                assert_eq!(
                    rating.positives,
                    cover.positives_covered(),
                    "{problem} {node}"
                );
                assert_eq!(
                    rating.negatives,
                    cover.negatives_covered(),
                    "{problem} {node}"
                );
                assert!(
                    evidence
                        .as_draft()
                        .is_none_or(|draft| !draft.kind.is_recursive())
                );
                finished_clauses += usize::from(evidence.as_draft().is_some());
            }
        }
        assert_eq!(finished_clauses > 0, start.is_empty(), "{problem} {start}");
    }
}

/// `same` copies its input, `near` is symmetric, `any` always holds, and no theory is right.
const REDUNDANT: &str = "start_clause([p(X,Y)] / [X:n,Y:n]).
    backliteral(same(X,Y), [X:n], [Y:n]). backliteral(near(X,Y), [X:n,Y:n], []).
    backliteral(any(X), [X:n], []). backliteral(low(X), [X:n], []).
    prolog_predicate(same(_,_)). prolog_predicate(near(_,_)).
    prolog_predicate(any(_)). prolog_predicate(low(_)).
    same(X,X). any(_). near(1,2). near(2,1). near(3,4). near(4,3). low(1).
    ex(p(1,2)). ex(p(3,4)). nex(p(4,3)). nex(p(3,2)).";

/// The background's `p(z)` ends the recursion of `p(A) :- e(A,B), p(B)` on the negative example.
const TARGET_IN_BACKGROUND: &str = "start_clause([p(X)] / [X:n]).
    backliteral(e(X,Y), [X:n], [Y:n]). backliteral(p(X), [X:n], []).
    prolog_predicate(e(_,_)). prolog_predicate(p(z)).
    p(z). e(n,z). e(a,b). ex(p(a)). nex(p(n)).";

#[test]
fn each_cut_is_explained_by_its_witness() {
    let interrupt = Interrupt::default();
    let catalogue = Catalogue::default();
    let mut reasons = Vec::new();
    for problem in [REDUNDANT, TARGET_IN_BACKGROUND, "member", "path"] {
        let mut driver = new_driver(&fast(problem, "max_nodes=150"));
        run(&mut driver);
        let search = driver.search();
        let mut context = Context::new(&search, &catalogue, &interrupt);
        for node in search.tree().nodes() {
            let Some(&Evidence::Dropped(Some(cut))) = search.evidence::<Staged>(node) else {
                continue;
            };
            let report = why::verdict(&mut context, node).unwrap();
            let text = report.to_string().split_whitespace().join(" ");
            if let Cut::Dominated(witness) | Cut::Redundant(Redundancy::Mirrors(witness)) = cut {
                assert!(
                    witness < node && text.contains(&format!("{witness} ")),
                    "{text}"
                );
            }
            if let Cut::Endless(Loop::OnNegative { example, .. }) = cut {
                let goal = &context.problem.negatives[example as usize].goal;
                assert!(
                    text.contains(&context.printer.term(goal.as_ref())),
                    "{text}"
                );
            }
            reasons.push(text);
        }
    }
    for expected in [
        "it is a test that never fails",
        "C always has the same value as A",
        "C always has the same value as B",
        "with the arguments in another order",
        "its recursive call has the head's own inputs",
        "it answers maybe on the negative",
        "it answers yes on the negative",
        "a finished clause that is no larger",
    ] {
        assert!(
            reasons.iter().any(|reason| reason.contains(expected)),
            "{expected}"
        );
    }
}

#[test]
fn start_theories_without_evidence_are_refined_as_drafts() {
    let setup = fast("member", "");
    let mut used = new_driver(&setup);
    run(&mut used);
    let (levels, limit) = forest(new_driver(&setup), 1, 2);
    assert!(
        limit.is_none() && levels[1].nodes > levels[0].nodes,
        "{levels:?}"
    );
    assert_eq!(forest(used, 1, 2).0, levels);
}

#[test]
fn a_priority_and_a_size_open_into_terms_that_add_up() {
    let (catalogue, interrupt) = (Catalogue::default(), Interrupt::default());
    for problem in [
        "member",
        "even_odd",
        "append",
        "quicksort",
        "arch",
        "path",
        REDUNDANT,
    ] {
        let mut driver = new_driver(&fast(problem, "max_nodes=300"));
        run(&mut driver);
        let search = driver.search();
        let mut context = Context::new(&search, &catalogue, &interrupt);
        for node in search.tree().nodes() {
            let text = format!("{:1000}", Topic::Theory(node).report(&mut context).unwrap());
            let mut opened = Vec::new();
            for (total, terms) in text.lines().filter_map(|it| it.split_once(" = ")) {
                let Some((total, name @ ("priority" | "size"))) = total.rsplit(' ').next_tuple()
                else {
                    continue;
                };
                let amount = |term: &str| term.split(' ').next().unwrap().parse::<u32>().unwrap();
                assert_eq!(
                    terms.split(" + ").map(amount).sum::<u32>(),
                    amount(total),
                    "{text}"
                );
                opened.push(name);
            }
            let wanted: &[_] = match search.evidence::<Staged>(node).unwrap() {
                Evidence::Draft(_) => &["priority", "size"],
                Evidence::Partial(_) => &["priority"],
                Evidence::Solution { .. } => &["size"],
                _ => &[],
            };
            assert!(wanted.iter().all(|it| opened.contains(it)), "{text}");
            assert!(!text.contains("as its learner counts it"), "{text}");
        }
    }
}
