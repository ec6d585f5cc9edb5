//! What every learner in the list must do, under each of its presets and each of its lifts.

use std::sync::Arc;
use std::time::Duration;

use itertools::Itertools;

use super::{Catalogue, LEARNERS};
use crate::explain::why_not::{Finding, WhyNot};
use crate::explain::{Cause, Context, Link, Report, Topic};
use crate::explorer::Opening;
use crate::prolog::Interrupt;
use crate::search::tests::{choices, new_driver, run, setup};
use crate::search::{Driver, NodeId, Search, Setup, Stop};
use crate::settings::Assignment;
use crate::tui::tests::open;

/// Every learner solves this one.
const EASY: &str = "daughter";
/// This one needs recursion and terms, which not every learner has.
const RECURSIVE: &str = "member";
const SOLUTION: &str = "daughter(A,B) :- female(A), parent(B,A).";

/// The words that choose each preset, and each lift that no preset has.
fn ways() -> Vec<String> {
    let mut ways = Vec::new();
    for learner in LEARNERS.iter().map(|definition| definition()) {
        ways.extend(
            learner
                .presets
                .iter()
                .map(|preset| format!("preset={preset}")),
        );
        for &lift in &learner.lifts {
            if learner
                .presets
                .iter()
                .all(|preset| (preset.settings)().lift != lift)
            {
                ways.push(format!("preset={} lift={lift}", learner.presets[0]));
            }
        }
    }
    ways
}

/// Each way on each problem, with its name and a limit that keeps it quick.
fn searches() -> impl Iterator<Item = (String, Arc<Setup>)> {
    [EASY, RECURSIVE]
        .into_iter()
        .cartesian_product(ways())
        .map(|(problem, way)| {
            let words = format!("{way} max_clauses=2 max_refined=12 max_children=40");
            (format!("{problem} {words}"), setup(problem, &words))
        })
}

fn report(search: &Search, topic: Topic) -> Report {
    topic
        .report(&mut Context::new(
            search,
            &Catalogue::default(),
            &Interrupt::default(),
        ))
        .unwrap()
}

/// All that a user can see of a search, the reasons for its newest nodes included.
fn view(driver: &Driver) -> String {
    let search = driver.search();
    let tree = search.tree();
    let line = |node| {
        (
            tree.parent(node),
            search.setup().text(tree.theory(node)),
            tree.judgement(node),
            search.standing(node),
        )
    };
    let reasons = tree
        .nodes()
        .rev()
        .step_by(5)
        .take(3)
        .map(|node| report(&search, Topic::Why(node)).to_string());
    let queue = search.queue().collect_vec();
    let nodes = tree.nodes().map(line).collect_vec();
    format!(
        "{nodes:?} {queue:?} {:?} {:?} {:?}",
        search.counts(),
        search.best(),
        reasons.collect_vec()
    )
}

fn ran(setup: &Arc<Setup>) -> Driver {
    let mut driver = new_driver(setup);
    run(&mut driver);
    driver
}

#[test]
fn every_learner_has_a_preset_and_solves_an_easy_problem() {
    assert!(
        LEARNERS
            .iter()
            .all(|definition| !definition().presets.is_empty())
    );
    // A way that names a lift replaces a clause by all its refinements at once, which is an
    // operator to study and does not reach this solution.
    for way in ways().into_iter().filter(|way| !way.contains("lift=")) {
        let mut driver = new_driver(&setup(EASY, &format!("{way} max_clauses=1")));
        let Stop::Solved(node) = run(&mut driver) else {
            panic!("{way} finds no solution")
        };
        assert_eq!(driver.search().best(), Some(node), "{way}");
    }
}

#[test]
fn a_search_depends_on_nothing_but_its_problem_and_settings() {
    for (name, first) in searches() {
        let (problem, words) = name.split_once(' ').unwrap();
        assert_eq!(
            view(&ran(&first)),
            view(&ran(&setup(problem, &format!("{words} threads=1")))),
            "{name}"
        );
    }
}

#[test]
fn the_best_theory_so_far_covers_what_its_node_says() {
    for (name, setup) in searches() {
        let driver = ran(&setup);
        let search = driver.search();
        let Some(best) = search.best() else { continue };
        let cover = Context::new(&search, &Catalogue::default(), &Interrupt::default())
            .cover(search.tree().theory(best))
            .unwrap();
        let rating = search.tree().judgement(best).rating().unwrap();
        assert_eq!(
            (cover.positives_covered(), cover.negatives_covered()),
            (rating.positives, rating.negatives),
            "{name}"
        );
    }
}

#[test]
fn undo_restores_the_tree_and_its_evidence_and_leaves_no_trace() {
    let interrupt = Interrupt::default();
    for ((name, setup), seed) in searches().zip(0..) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut driver = new_driver(&setup);
        driver.start(&interrupt).unwrap();
        let mut history = Vec::new();
        for _ in 0..8 {
            history.push((driver.search().checkpoint(), view(&driver)));
            let node = NodeId(random.u32(1..=driver.search().tree().size()));
            let mut steps = 0..random.usize(..3);
            match random.u8(..3) {
                0 => driver.expand(node, &interrupt).unwrap(),
                1 => driver.toggle_pruned(node),
                _ => _ = driver.run(&interrupt, |_| steps.next().is_none()),
            }
        }
        for (checkpoint, before) in history.into_iter().rev() {
            driver.roll_back(checkpoint);
            assert_eq!(view(&driver), before, "{name}");
        }
        run(&mut driver);
        assert_eq!(view(&driver), view(&ran(&setup)), "{name}");
    }
}

/// Where the interruptions fall depends on the machine, and the result must not.
#[test]
fn an_interrupted_expansion_leaves_no_trace() {
    for (name, setup) in searches() {
        let straight = ran(&setup);
        let parents = straight
            .search()
            .tree()
            .batches()
            .iter()
            .map(|batch| batch.parent)
            .collect_vec();
        let mut undisturbed = new_driver(&setup);
        let mut interrupted = new_driver(&setup);
        for parent in parents {
            undisturbed.expand(parent, &Interrupt::default()).unwrap();
            let before = interrupted.search().checkpoint();
            let mut time = Duration::ZERO;
            while interrupted
                .expand(parent, &Interrupt::default().within(Some(time)))
                .is_err()
            {
                assert_eq!(interrupted.search().checkpoint(), before, "{name}");
                time = 2 * time + Duration::from_micros(20);
            }
        }
        assert_eq!(view(&interrupted), view(&undisturbed), "{name}");
    }
}

#[test]
fn a_saved_exploration_opens_as_it_was_and_goes_on_alike() {
    let folder = tempfile::tempdir().unwrap();
    for (name, setup) in searches() {
        let [file, stepped] = ["saved.json", "stepped.json"].map(|file| folder.path().join(file));
        open(&name).keys(&format!(
            "sss:save {}<Enter>s:save {}<Enter>",
            file.display(),
            stepped.display()
        ));
        let opened = |file| {
            Opening::find(&[file])
                .unwrap()
                .explore(&Interrupt::default())
                .unwrap()
                .0
                .driver
        };
        let step = |driver: &mut Driver| {
            let mut steps = 0..1;
            driver.run(&Interrupt::default(), |_| steps.next().is_none());
        };
        let mut unsaved = new_driver(&setup);
        (0..3).for_each(|_| step(&mut unsaved));
        let mut saved = opened(file);
        assert_eq!(view(&saved), view(&unsaved), "{name}");
        step(&mut saved);
        assert_eq!(view(&saved), view(&opened(stepped)), "{name}");
    }
}

#[test]
fn every_kind_of_node_has_a_reason_whose_links_all_open() {
    for (name, setup) in searches() {
        let driver = ran(&setup);
        let search = driver.search();
        let tree = search.tree();
        let kind = |&node: &NodeId| {
            (
                tree.judgement(node).verdict(),
                tree.judgement(node).failed_test(),
                tree.step(node).rule,
            )
        };
        for node in tree.nodes().unique_by(kind) {
            let why = report(&search, Topic::Why(node));
            assert!(
                why.to_string().starts_with(&format!("{node} is ")),
                "{name}: {why}"
            );
            for link in why
                .links()
                .chain(report(&search, Topic::Theory(node)).links())
                .dedup()
                .take(6)
            {
                match link {
                    Link::Node(other) => assert!(tree.contains(*other), "{name}: {node}"),
                    Link::Open(topic) => assert!(
                        !report(&search, topic.clone()).is_empty(),
                        "{name}: {topic:?}"
                    ),
                    _ => {}
                }
            }
        }
    }
}

fn why_not(driver: &mut Driver, theory: &str) -> WhyNot {
    let target = driver.setup().problem.theory(theory).unwrap();
    driver.start(&Interrupt::default()).unwrap();
    WhyNot::ask(
        driver,
        &target,
        &Catalogue::default(),
        &Interrupt::default(),
    )
    .unwrap()
    .0
}

#[test]
fn why_not_tells_every_fate_of_a_theory() {
    for way in ways().into_iter().filter(|way| !way.contains("lift=")) {
        let with = |more: &str| new_driver(&setup(EASY, &format!("{way} max_clauses=1 {more}")));
        let mut solved = with("");
        let Stop::Solved(node) = run(&mut solved) else {
            panic!("{way} finds no solution")
        };
        let returned = solved
            .search()
            .setup()
            .text(solved.search().tree().theory(node))
            .join(" ");
        let solved_form = solved
            .setup()
            .solved_text(solved.search().tree().theory(node))
            .map(|it| it.join(" "));
        assert_eq!(
            why_not(&mut solved, &solved_form.unwrap_or(returned)).finding,
            Finding::Found,
            "{way}"
        );
        assert_eq!(
            why_not(&mut with(""), "daughter(A,B) :- female(A).").finding,
            Finding::Wrong,
            "{way}"
        );

        let mut fresh = with("");
        let waiting = why_not(&mut fresh, SOLUTION);
        assert_eq!(waiting.finding, Finding::Waiting, "{way}");
        assert!(!waiting.path.is_empty(), "{way}");

        let mut pruned = with("");
        pruned.start(&Interrupt::default()).unwrap();
        let starts = pruned.search().tree().nodes();
        starts.for_each(|start| pruned.toggle_pruned(start));
        assert_eq!(
            why_not(&mut pruned, SOLUTION).cause,
            Some(Cause::ByHand),
            "{way}"
        );

        // The advice for a theory that is too long has to be true.
        let outside = why_not(&mut with("max_clause_length=2"), SOLUTION);
        assert_eq!(outside.finding, Finding::Outside, "{way}");
        assert_eq!(
            outside.advice,
            choices("max_clause_length=3").assignments,
            "{way}"
        );
        let advice = outside.advice.iter().map(Assignment::to_string).join(" ");
        assert_eq!(
            why_not(&mut with(&advice), SOLUTION).finding,
            Finding::Waiting,
            "{way}"
        );
    }
}
