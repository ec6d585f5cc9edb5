use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::*;
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, picture, setup};
use crate::search::{Driver, Judgement, NodeId, Objection, Theory, Verdict};

const PLAIN: &str = "steps=equalities starts=once covers_alone=false drop_unsatisfiable=false";

/// One clause, whose theories are the partitions of its variables.
fn partitions(variables: usize) -> String {
    let names = (0..variables)
        .map(|index| format!("X{index}"))
        .collect_vec();
    format!(
        "start_clause([p({})] / [{}:t]).",
        names.join(","),
        names.join(":t,")
    )
}

/// Expands every kept node, in a random order. Returns the theories generated.
fn expand_all(driver: &mut Driver, seed: u64) -> Vec<Theory> {
    let mut random = fastrand::Rng::with_seed(seed);
    let interrupt = Interrupt::default();
    driver.start(&interrupt).unwrap();
    let mut waiting = driver.search().queue().collect_vec();
    while !waiting.is_empty() {
        let node = waiting.swap_remove(random.usize(..waiting.len()));
        driver.expand(node, &interrupt).unwrap();
        let search = driver.search();
        waiting.extend(
            search
                .tree()
                .children(node)
                .filter(|&child| search.tree().judgement(child).verdict().is_kept()),
        );
    }
    let search = driver.search();
    let generated = search
        .tree()
        .nodes()
        .filter(|&node| search.tree().judgement(node).verdict().is_generated());
    generated
        .map(|node| search.setup().identity(search.tree().theory(node)))
        .collect()
}

/// The theories generated, as sorted text that does not depend on the search.
fn theories(problem: &str, assignments: &str, seed: u64) -> Vec<Vec<String>> {
    let setup = setup(problem, assignments);
    expand_all(&mut new_driver(&setup), seed)
        .iter()
        .map(|theory| setup.text(theory))
        .sorted()
        .collect()
}

/// Spaces that are small enough to walk whole, each with its settings.
fn spaces() -> Vec<(String, String)> {
    let literals = "start_clause([p(X)]/[X:t]). backliteral(q(X,Y), [X:t], [Y:t]). \
         backliteral(r(X), [X:t], []).";
    let lists = "start_clause([p(X,Y)]/[X:l,Y:l]). term(l, [H|T], [H:i,T:l]). term(l, [], []).";
    let two = "start_clause([p(X)]/[X:t]). start_clause([q(X,Y)]/[X:t,Y:t]). backliteral(r(X), \
         [X:t], []).";
    [
        (partitions(5).as_str(), ""),
        (literals, "max_clause_length=3"),
        (literals, "max_clause_length=3 drop_repeated=false"),
        (lists, "max_clause_length=3"),
        (two, "max_clause_length=2"),
        (two, "max_clause_length=2 starts=empty max_clauses=2"),
    ]
    .map(|(problem, more)| (problem.to_owned(), format!("{PLAIN} {more}")))
    .into()
}

#[test]
fn anchored_and_static_reach_every_theory_exactly_once_in_any_order_of_expansion() {
    for (problem, settings) in spaces() {
        let space = theories(&problem, &format!("{settings} drop_duplicates=true"), 0);
        for (order, seed) in ["anchored", "static"].into_iter().cartesian_product(0..8) {
            let reached = theories(&problem, &format!("{settings} order={order}"), seed);
            assert_eq!(
                reached, space,
                "{problem} {settings} order={order}, seed {seed}"
            );
        }
    }
}

#[test]
fn the_partitions_of_a_clause_are_counted_by_the_bell_numbers() {
    for (variables, bell) in (1..).zip([1, 2, 5, 15, 52, 203]) {
        assert_eq!(
            theories(
                &partitions(variables),
                &format!("{PLAIN} order=anchored"),
                1
            )
            .len(),
            bell
        );
    }
}

#[test]
fn printed_never_repeats_a_theory_but_can_lose_one() {
    for ((problem, settings), seed) in spaces().iter().cartesian_product(0..4) {
        let reached = theories(problem, &format!("{settings} order=printed"), seed);
        assert!(
            reached.iter().all_unique(),
            "{problem} {settings}, seed {seed}"
        );
    }
    assert!(
        (0..20).any(
            |seed| theories(&partitions(5), &format!("{PLAIN} order=printed"), seed).len() < 52
        )
    );
}

#[test]
fn this_order_of_expansion_loses_a_theory_under_printed_alone() {
    for (order, reached) in [("printed", 14), ("anchored", 15)] {
        let mut driver = new_driver(&setup(&partitions(4), &format!("{PLAIN} order={order}")));
        let interrupt = Interrupt::default();
        driver.start(&interrupt).unwrap();
        for node in [1, 5, 10].into_iter().chain(1..100).map(NodeId) {
            if driver.search().queue().contains(&node) {
                driver.expand(node, &interrupt).unwrap();
            }
        }
        let counts = driver.search().counts();
        assert_eq!((counts.generated, counts.waiting), (reached, 0), "{order}");
    }
}

#[test]
fn an_order_on_hypers_steps_repeats_no_theory_of_these_spaces() {
    // HYPER's terms have no bound, and it does not start from the empty clause.
    let is_open_to_hyper = |(problem, settings): &(String, String)| {
        !problem.contains("term(") && !settings.contains("empty")
    };
    for ((problem, settings), order) in spaces()
        .into_iter()
        .filter(is_open_to_hyper)
        .cartesian_product(["anchored", "static"])
    {
        let reached = theories(
            &problem,
            &format!("{settings} steps=hyper order={order}"),
            3,
        );
        assert!(
            reached.len() > 1 && reached.iter().all_unique(),
            "{problem} order={order}"
        );
    }
}

#[test]
fn every_cut_has_an_objection_and_its_theory_a_home() {
    let interrupt = Interrupt::default();
    for ((problem, settings), order) in spaces()
        .iter()
        .cartesian_product(["anchored", "static", "printed"])
    {
        let setup = setup(problem, &format!("{settings} order={order}"));
        let mut driver = new_driver(&setup);
        expand_all(&mut driver, 5);
        let search = driver.search();
        let tree = search.tree();
        let store = search.orders();
        for node in tree
            .nodes()
            .filter(|&node| tree.judgement(node).verdict() == Verdict::OutOfOrder)
            .step_by(23)
        {
            if let Judgement::OutOfOrder(Objection::Cycle { constraint }) = tree.judgement(node) {
                let (closing, path) = store
                    .cycle(
                        &store.chain(node, tree, &setup),
                        constraint,
                        setup.settings.order,
                    )
                    .unwrap();
                let ring = path.iter().chain([&closing]).chain(path.first());
                assert!(
                    ring.tuple_windows()
                        .all(|(one, next)| one.later == next.earlier)
                );
            }
            match store
                .locate(node, search.tree(), &setup, &interrupt)
                .unwrap()
            {
                Location::At(home) => assert_eq!(
                    setup.identity(tree.theory(home)),
                    setup.identity(tree.theory(node))
                ),
                lost => assert_eq!((lost, order), (Location::Unknown, "printed")),
            }
        }
    }
}

#[test]
fn a_theory_that_is_not_made_yet_has_a_way_open_to_it() {
    let interrupt = Interrupt::default();
    for (problem, settings) in &spaces()[..3] {
        let setup = setup(problem, &format!("{settings} order=anchored"));
        let mut driver = new_driver(&setup);
        let mut steps = 0..12;
        driver.run(&interrupt, |_| steps.next().is_none());
        let promises = {
            let search = driver.search();
            let is_cut =
                |&node: &NodeId| search.tree().judgement(node).verdict() == Verdict::OutOfOrder;
            let home = |node| {
                (
                    node,
                    search
                        .orders()
                        .locate(node, search.tree(), &setup, &interrupt)
                        .unwrap(),
                )
            };
            search.tree().nodes().filter(is_cut).map(home).collect_vec()
        };
        assert!(
            !promises.is_empty() && promises.iter().all(|&(_, home)| home != Location::Unknown),
            "{problem}"
        );
    }
}

#[test]
fn undo_rolls_the_store_back() {
    let interrupt = Interrupt::default();
    let setup = setup(&partitions(5), &format!("{PLAIN} order=printed"));
    let mut reused = new_driver(&setup);
    reused.start(&interrupt).unwrap();
    let start = reused.search().checkpoint();
    let mut pictures = FxHashSet::default();
    for seed in 0..6 {
        let mut fresh = new_driver(&setup);
        assert_eq!(expand_all(&mut reused, seed), expand_all(&mut fresh, seed));
        assert_eq!(picture(&reused.search()), picture(&fresh.search()));
        pictures.insert(picture(&fresh.search()));
        reused.roll_back(start);
        assert_eq!(reused.search().orders().constraints().len(), 0);
    }
    assert!(pictures.len() > 1);
}
