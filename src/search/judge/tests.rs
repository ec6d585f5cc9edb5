use super::Judge;
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, picture, run, setup};
use crate::search::{ClauseCache, NodeId};

/// `slow/1` makes each expansion worth sharing among threads, and the other two literals meet
/// faults.
const FAULTY: &str = "
    start_clause([p(X, Y)] / [X:n, Y:n]).  max_clauses(1).  max_clause_length(3).
    backliteral(slow(X), [X:n], []).  backliteral(ratio(X, Y, Z), [X:n, Y:n], [Z:n]).  \
    backliteral(loop(X), [X:n], []).
    prolog_predicate(slow(_)).  prolog_predicate(ratio(_, _, _)).  prolog_predicate(loop(_)).
    slow(_) :- \\+ ( between(1, 5000, _), fail ).  ratio(X, Y, Z) :- Z is X // Y.  loop(X) :- X > \
    2, loop(X).
    ex(p(1, 2)).  ex(p(3, 1)).  ex(p(2, 0)).  nex(p(2, 2)).  nex(p(3, 1)).";

#[test]
fn nothing_depends_on_the_threads() {
    let outcome = |threads: u16| {
        let mut driver = new_driver(&setup(
            FAULTY,
            &format!("threads={threads} max_inferences=20000"),
        ));
        run(&mut driver);
        let search = driver.search();
        (picture(&search), search.faults())
    };
    let alone = outcome(1);
    assert!(alone.1.len() >= 2, "{:?}", alone.1);
    for threads in [0, 2, 5] {
        assert_eq!(outcome(threads), alone, "{threads}");
    }
}

#[test]
fn a_precedent_says_what_the_judge_would() {
    let setup = setup("insertion_sort", "");
    let interrupt = Interrupt::default();
    let mut driver = new_driver(&setup);
    let mut cache = ClauseCache::new(&setup);
    driver.start(&interrupt).unwrap();
    for _ in 0..120 {
        let parent: NodeId = driver.search().next().unwrap();
        let positives = driver.search().hardest_positives();
        driver.expand(parent, &interrupt).unwrap();
        let search = driver.search();
        let mut judge = Judge::new(&setup, &positives, &interrupt);
        for child in search.tree().children(parent) {
            let theory = cache.compiled_theory(search.tree().theory(child));
            assert_eq!(
                judge.judge(&theory, search.tree().new_clauses(child)),
                Ok(search.tree().judgement(child))
            );
        }
    }
}

#[test]
fn faults_that_were_undone_are_met_again() {
    let mut driver = new_driver(&setup(FAULTY, "max_inferences=20000 max_refined=2"));
    driver.start(&Interrupt::default()).unwrap();
    let start = driver.search().checkpoint();
    run(&mut driver);
    let faults = driver.search().faults();
    driver.roll_back(start);
    assert!(driver.search().faults().is_empty() && !faults.is_empty());
    run(&mut driver);
    assert_eq!(driver.search().faults(), faults);
}
