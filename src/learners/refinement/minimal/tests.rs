use std::sync::Arc;

use itertools::Itertools;

use crate::learners::refinement::splitting::{ClauseRefinements, replaced};
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, run, setup};
use crate::search::{ClauseCache, Limit, NodeId, Remainder, Setup, Stop, Theory};

const BADEA: &str =
    "lift=minimal score=merit starts=once covers_alone=false drop_unsatisfiable=false";

/// By trying every subset, or `None` if there are too many.
fn brute_force(theory: &Theory, setup: &Arc<Setup>) -> Option<Vec<Theory>> {
    let mut cache = ClauseCache::new(setup);
    let interrupt = Interrupt::default();
    let mut children = Vec::new();
    for ClauseRefinements {
        position, usable, ..
    } in ClauseRefinements::of(theory, None, &mut cache, &interrupt).unwrap()
    {
        let mut covering = Vec::<Vec<_>>::new();
        (usable.len() <= 9).then_some(())?;
        for subset in usable.iter().map(|child| child.clause).powerset().skip(1) {
            let child = replaced(theory, position, subset.iter().copied());
            let is_minimal = !covering
                .iter()
                .any(|smaller| smaller.iter().all(|clause| subset.contains(clause)));
            if is_minimal
                && cache
                    .cover(&child, &interrupt)
                    .unwrap()
                    .mistakes()
                    .all(|(it, _)| !it.is_positive())
            {
                covering.push(subset);
                children.push(child);
            }
        }
    }
    Some(children)
}

/// Checks the nodes of a random walk. Returns how many splits it met.
fn check_against_brute_force(setup: &Arc<Setup>, random: &mut fastrand::Rng) -> usize {
    let mut driver = new_driver(setup);
    let interrupt = Interrupt::default();
    let mut splits = 0;
    driver.start(&interrupt).unwrap();
    for _ in 0..6 {
        let Some(node) = random.choice(driver.search().queue().collect_vec()) else {
            break;
        };
        let theory = driver.search().tree().theory(node).to_vec();
        let Some(expected) = brute_force(&theory, setup) else {
            continue;
        };
        while driver.search().tree().is_expandable(node) {
            driver.expand(node, &interrupt).unwrap();
        }
        let search = driver.search();
        let found = search
            .tree()
            .children(node)
            .map(|child| search.tree().theory(child).to_vec())
            .collect_vec();
        assert!(found.iter().map(Vec::len).is_sorted());
        splits += found
            .iter()
            .filter(|child| child.len() > theory.len())
            .count();
        let text = |theories: Vec<Theory>| {
            theories
                .iter()
                .map(|it| setup.text(it))
                .sorted()
                .collect_vec()
        };
        assert_eq!(
            text(found),
            text(expected),
            "below {:?}",
            setup.text(&theory)
        );
    }
    splits
}

/// `properties` of cases, each of which holds with probability `density`.
fn propositional(
    properties: usize,
    cases: usize,
    density: f32,
    random: &mut fastrand::Rng,
) -> String {
    let mut text = "start_clause([p(X)]/[X:t]). nex(p(none)). ".to_owned();
    for property in 0..properties {
        text += &format!(
            "backliteral(a{property}(X), [X:t], []). prolog_predicate(a{property}(_)). \
                 a{property}(none).\n"
        );
        text.extend(
            (0..cases)
                .filter(|_| random.f32() < density)
                .map(|case| format!("a{property}({case}). ")),
        );
    }
    text + &(0..cases).map(|case| format!("ex(p({case})).")).join(" ")
}

#[test]
fn the_minimal_subsets_are_those_that_brute_force_finds() {
    let mut splits = 0;
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let problem = propositional(random.usize(3..8), random.usize(1..8), 0.55, &mut random);
        splits += check_against_brute_force(&setup(&problem, BADEA), &mut random);
    }
    assert!(splits > 100, "{splits}");
}

#[test]
fn the_subsets_equal_those_of_brute_force_where_clauses_call_each_other() {
    let mut splits = 0;
    for (problem, more) in [
        ("member", ""),
        ("even_odd", ""),
        ("even_odd", "steps=equalities"),
        ("append", ""),
    ] {
        for seed in 0..6 {
            let setup = setup(problem, &format!("{BADEA} {more}"));
            splits += check_against_brute_force(&setup, &mut fastrand::Rng::with_seed(seed));
        }
    }
    assert!(splits > 5, "{splits}");
}

#[test]
fn a_huge_number_of_subsets_come_a_round_at_a_time_up_to_a_bound() {
    let problem = propositional(40, 30, 0.3, &mut fastrand::Rng::with_seed(1));
    let mut driver = new_driver(&setup(&problem, &format!("{BADEA} max_children=600")));
    let interrupt = Interrupt::default();
    driver.start(&interrupt).unwrap();
    let mut remainders = Vec::new();
    while driver.search().tree().is_expandable(NodeId(1)) {
        driver.expand(NodeId(1), &interrupt).unwrap();
        remainders.extend(
            driver
                .search()
                .tree()
                .batches()
                .last()
                .map(|batch| batch.remainder),
        );
    }
    assert!(matches!(
        remainders[..],
        [
            Remainder::Pending(_),
            Remainder::Pending(_),
            Remainder::Abandoned
        ]
    ));
    assert_eq!(run(&mut driver), Stop::Limit(Limit::CHILDREN));
}

#[test]
fn compression_makes_one_value_of_k_at_a_time_and_none_below_zero() {
    let problem = propositional(7, 6, 0.6, &mut fastrand::Rng::with_seed(4));
    let sizes = |more| {
        let mut driver = new_driver(&setup(&problem, &format!("{BADEA} {more}")));
        let interrupt = Interrupt::default();
        driver.start(&interrupt).unwrap();
        (0..9).for_each(|_| driver.expand(NodeId(1), &interrupt).unwrap());
        let search = driver.search();
        let literals = |child| 2 * search.tree().theory(child).len();
        search
            .tree()
            .expansions(NodeId(1))
            .map(|batch| batch.children().map(literals).collect_vec())
            .collect_vec()
    };
    let all = sizes("").concat();
    let rounds = sizes("compression=true");
    assert!(
        rounds.len() > 1 && rounds.iter().all(|round| round.iter().all_equal()),
        "{rounds:?}"
    );
    assert_eq!(
        rounds.concat(),
        all.into_iter()
            .filter(|&literals| literals <= 6)
            .collect_vec()
    );
}
