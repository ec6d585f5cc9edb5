use std::sync::Arc;

use super::*;
use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::problem::bundled::Bundled;
use crate::problem::{Input, Problem};
use crate::prolog::Interrupt;
use crate::settings::Choices;
use crate::syntax::{Diagnostic, Source};

/// `problem` is the name of a bundled problem, or the text of one.
pub fn problem(problem: &str) -> Arc<Problem> {
    let written = || Input {
        name: "test".into(),
        sources: vec![Source::new("test.pl", problem)],
    };
    Catalogue::default()
        .read(&Bundled::named(problem).map_or_else(written, Bundled::input))
        .unwrap()
}

/// `words` are assignments, of which one may be `preset=NAME`.
pub fn choices(words: &str) -> Choices {
    let mut choices = Choices::default();
    for word in words.split_whitespace() {
        match word.strip_prefix("preset=") {
            Some(name) => choices.preset = Some(Catalogue::default().preset(name).unwrap()),
            None => choices
                .assignments
                .push(Catalogue::default().parse(word).unwrap()),
        }
    }
    choices
}

/// `start` is a start theory, or empty.
pub fn try_setup(text: &str, words: &str, start: &str) -> Result<Arc<Setup>, Diagnostic> {
    let problem = problem(text);
    let settings = Catalogue::default().settings(&problem, &choices(words));
    let start = (!start.is_empty()).then(|| problem.theory(start).unwrap());
    Catalogue::default().setup(problem, settings, start)
}

pub fn setup(problem: &str, words: &str) -> Arc<Setup> {
    try_setup(problem, words, "").unwrap()
}

pub fn new_driver(setup: &Arc<Setup>) -> Driver {
    Catalogue::default().driver(setup)
}

pub fn run(driver: &mut Driver) -> Stop {
    driver.run(&Interrupt::default(), |_| false)
}

/// All that can be seen of a search.
pub fn picture(search: &Search) -> String {
    let tree = search.tree();
    let nodes: Vec<_> = tree
        .nodes()
        .map(|n| {
            (
                tree.parent(n),
                tree.theory(n),
                tree.judgement(n),
                search.standing(n),
            )
        })
        .collect();
    format!(
        "{nodes:?} {:?} {:?} {:?} {:?}",
        search.queue().collect::<Vec<_>>(),
        search.counts(),
        search.solutions(),
        search.misses()
    )
}

#[test]
fn runs_end_with_their_reason() {
    for (problem, assignments, expected) in [
        ("member", "max_refined=3", Stop::Limit(Limit::REFINED)),
        ("member", "max_nodes=20", Stop::Limit(Limit::NODES)),
        ("member", "max_seconds=0", Stop::Limit(Limit::SECONDS)),
        ("member", "max_clauses=1", Stop::Exhausted),
        (
            "member",
            "max_clauses=1 max_children=1",
            Stop::Limit(Limit::CHILDREN),
        ),
    ] {
        assert_eq!(
            run(&mut new_driver(&setup(problem, assignments))),
            expected,
            "{assignments}"
        );
    }
}

#[test]
fn running_again_finds_the_next_solution() {
    let mut driver = new_driver(&setup("member", ""));
    let (Stop::Solved(first), Stop::Solved(second)) = (run(&mut driver), run(&mut driver)) else {
        panic!()
    };
    assert_ne!(first, second);
    assert_eq!(driver.search().solutions(), [first, second]);
    assert_eq!(driver.search().standing(first), Standing::Passed);
}

#[test]
fn a_body_is_proved_with_its_own_clause_bound() {
    // Once q(A,B) has bound the clause to p(1) :- q(1,2), p(2), nothing matches p(2).
    let problem = "start_hyp([[p(A), q(A,B)] / [B:t]]). backliteral(p(X), [X:t], []). \
        prolog_predicate(q(_,_)).
                   q(1,2). q(2,1). nex(p(1)).";
    let mut driver = new_driver(&setup(problem, ""));
    assert_eq!(run(&mut driver), Stop::Exhausted);
    assert_eq!(
        driver.search().tree().judgement(NodeId(2)),
        Judgement::Unsatisfiable
    );
}

#[test]
fn too_many_start_theories_are_refused() {
    assert!(
        try_setup("even_odd", "max_clauses=40", "")
            .is_err_and(|error| error.message.contains("max_clauses=40"))
    );
}

#[test]
fn rolling_back_restores_every_earlier_state() {
    let interrupt = Interrupt::default();
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let assignments = [
            "",
            "search=deepening",
            "drop_duplicates=true covers_alone=false",
        ][seed as usize % 3];
        let mut driver = new_driver(&setup("member", assignments));
        driver.start(&interrupt).unwrap();
        let mut history = Vec::new();
        for _ in 0..30 {
            history.push((driver.search().checkpoint(), picture(&driver.search())));
            let node = NodeId(random.u32(1..=driver.search().tree().size()));
            let mut steps = 0..random.usize(..8);
            match random.u8(..4) {
                0 => driver.expand(node, &interrupt).unwrap(),
                1 => driver.toggle_pruned(node),
                2 => _ = driver.run(&interrupt, |_| steps.next().is_none()),
                _ => {
                    let (checkpoint, expected) = history
                        .drain(random.usize(..history.len())..)
                        .next()
                        .unwrap();
                    driver.roll_back(checkpoint);
                    assert_eq!(picture(&driver.search()), expected, "seed {seed}");
                }
            }
            let search = driver.search();
            let waiting = search
                .tree()
                .nodes()
                .filter(|&node| search.standing(node) == Standing::Waiting);
            assert!(waiting.eq(itertools::sorted(search.queue())), "seed {seed}");
        }
    }
}
