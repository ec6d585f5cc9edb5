//! The library as another program uses it, with a learner and an objective of that program's own.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use itertools::Itertools;

use crate::explorer::RecoveryFolder;
use crate::tui::{App, Headless, Look, Workspace};
use crate::*;

/// Refines only the last clause, and cuts a body of more than two literals.
struct Short;

impl Learner for Short {
    /// The length of the body.
    type Evidence = usize;
    type Expansion = ();

    fn expand(
        &mut self,
        _: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        let theory = context.theory();
        let mut children = Children::default();
        for (clause, rule) in theory
            .last()
            .map_or(Ok(Vec::new()), |last| context.refinements(last))?
        {
            let length = clause.clause().body().count();
            let child = context.child(theory.len() - 1, &[clause], rule);
            children.push(
                if length > 2 {
                    child.cut("length")
                } else {
                    child
                },
                length,
            );
        }
        Ok(children)
    }

    fn explain(length: &usize) -> Option<String> {
        Some(format!("Its body has length {length}."))
    }
}

/// Allows this many errors.
#[derive(Clone)]
struct Tolerant(u32);

impl Objective for Tolerant {
    fn score(&self, theory: &Evaluation) -> Score {
        Score::new((theory.errors() + theory.size.literals).into())
    }

    fn accepts(&self, theory: &Evaluation) -> bool {
        theory.errors() <= self.0
    }

    fn can_improve(&self, theory: &Evaluation) -> bool {
        theory.false_negatives <= self.0
    }
}

const NOISY: &str = "start_clause([p(X)] / [X:t]). backliteral(q(X), [X:t], []). \
    prolog_predicate(q(_)).
    max_clauses(1). q(1). q(2). q(3). ex(p(1)). ex(p(2)). ex(p(3)). ex(p(4)). nex(p(5)). \
    nex(p(6)).";

fn best_text(search: &Search) -> Option<String> {
    search.best().map(|node| node.theory.iter().join(" "))
}

fn short(problem: &str) -> Builder {
    Search::builder(&Problem::load(problem).unwrap())
        .set("max_clauses", 1)
        .learner("short", || Short)
}

#[test]
fn an_objective_decides_what_is_a_solution_what_is_pruned_and_what_is_best() {
    let problem = Problem::from_text(NOISY).unwrap();
    for (errors, is_solved, best) in [
        (0, false, "p(A)."),
        (1, true, "p(A) :- q(A)."),
        (2, true, "p(A)."),
    ] {
        let builder =
            Search::builder(&problem).learner_with_objective("short", || Short, Tolerant(errors));
        let mut search = builder.build().unwrap();
        assert_eq!(
            matches!(search.run(), Stop::Solved(_)),
            is_solved,
            "{errors}"
        );
        assert_eq!(best_text(&search).as_deref(), Some(best), "{errors}");
    }
}

#[test]
fn a_learner_from_outside_is_held_to_the_limits() {
    let mut search = short("daughter").set("max_children", 1).build().unwrap();
    assert!(matches!(search.run(), Stop::Limit(limit) if limit.to_string() == "max_children"));
    let refusal = short("even_odd")
        .set("max_clauses", 100)
        .build()
        .err()
        .unwrap();
    assert_eq!(refusal.code(), "limit");
}

#[test]
fn stepping_gives_the_tree_that_running_gives() {
    let mut run = short("daughter").build().unwrap();
    let mut stepped = short("daughter").build().unwrap();
    let stop = run.run();
    assert!(matches!(stop, Stop::Solved(_)));
    assert_eq!(
        std::iter::repeat_with(|| stepped.step()).find(|&stop| stop != Stop::Paused),
        Some(stop)
    );
    assert!(run.nodes().eq(stepped.nodes()));
}

/// Refines a theory's one clause, and has a bug that shows at a body of two literals.
struct Fragile;

impl Learner for Fragile {
    /// The length of the body.
    type Evidence = usize;
    type Expansion = ();

    fn expand(
        &mut self,
        _: NodeId,
        context: &mut Context<'_>,
    ) -> Result<Children<Self>, Interrupted> {
        let mut children = Children::default();
        for (clause, rule) in context.refinements(&context.theory()[0])? {
            let length = clause.clause().body().count();
            children.push(context.child(0, &[clause], rule), length);
        }
        Ok(children)
    }

    fn priority(node: NodeRef<'_, Self>) -> f64 {
        assert!(node.evidence() != Some(&2), "a bug in a priority");
        node.by_score()
    }
}

#[test]
fn a_panic_in_a_priority_leaves_no_trace_of_its_expansion() {
    let builder = short("daughter").set("drop_duplicates", true);
    let mut search = builder.learner("fragile", || Fragile).build().unwrap();
    let state = |search: &Search| (search.counts(), search.nodes().collect_vec());
    assert_eq!(search.step(), Stop::Paused);
    let before = state(&search);
    // The same node is tried the second time, so it is back in the queue.
    for _ in 0..2 {
        assert!(catch_unwind(AssertUnwindSafe(|| search.step())).is_err());
        assert_eq!(state(&search), before);
    }
}

#[test]
fn a_panic_in_a_priority_below_a_pruned_node_comes_with_its_expansion() {
    let opening = short("daughter")
        .learner("fragile", || Fragile)
        .opening()
        .unwrap();
    let interrupt = Interrupt::default();
    let (mut exploration, _) = opening.explore(&interrupt).unwrap();
    let driver = &mut exploration.driver;
    driver.start(&interrupt).unwrap();
    let head = driver.search().next().unwrap();
    driver.expand(head, &interrupt).unwrap();
    let child = driver.search().next().unwrap();
    driver.toggle_pruned(head);
    let waiting = driver.search().counts().waiting;
    assert!(catch_unwind(AssertUnwindSafe(|| driver.expand(child, &interrupt))).is_err());
    driver.toggle_pruned(head);
    assert!(driver.search().counts().waiting > waiting);
}

#[test]
fn the_explorer_shows_undoes_and_explains_a_learner_from_outside() {
    let mut screen = Headless::new(explorer(short("daughter")), 100, 40);
    for (keys, expected) in [
        ("", "daughter · short"),
        ("r", "Solved by"),
        ("3", "Its body has length 2."),
        ("e/property<Enter>", "it fails length"),
        ("uu", "refined 0"),
        (
            "Wdaughter(A,B) :- female(A), parent(B,A).<Enter>",
            "Waiting: a path leads to this theory",
        ),
    ] {
        screen.press(&keys.parse().unwrap());
        assert!(
            screen.text().contains(expected),
            "{keys}\n{}",
            screen.text()
        );
    }
}

fn explorer(builder: Builder) -> App {
    let workspace = Workspace::open(builder.opening().unwrap(), None).unwrap();
    App::new(workspace, Look::default())
}

#[test]
fn work_under_a_learner_from_outside_is_recovered() {
    let folder = tempfile::tempdir().unwrap();
    let start = || {
        let mut app = explorer(short("daughter"));
        app.autosave_in(RecoveryFolder::at(folder.path()));
        app.offer_recovery();
        Headless::new(app, 100, 40)
    };
    start().keys("e").shows("refined 1").app.leave().unwrap();
    // The first explorer's thread lets go of its lock a moment later, so its lock file is removed.
    for file in fs::read_dir(&folder).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_some_and(|it| it == "lock") {
            fs::remove_file(path).unwrap();
        }
    }
    start()
        .shows("unsaved work was found")
        .keys("<Enter>")
        .shows("Recovered your work")
        .shows("daughter · short")
        .shows("refined 1");
}

#[test]
fn a_learner_from_outside_can_still_be_chosen_after_the_gallery() {
    Headless::new(explorer(short("daughter")), 100, 40)
        .keys(":open<Enter><Enter>:preset short<Enter>")
        .lacks("Refused")
        .shows("· short");
}

#[test]
fn a_mistake_in_a_choice_is_refused_with_its_cause() {
    let problem = Problem::load("member").unwrap();
    let builder = || Search::builder(&problem);
    for (builder, cause) in [
        (builder().preset("hyper"), "`preset` can't be `hyper`"),
        (
            builder().set("max_clause", 2).set("order", "any"),
            "the nearest is `max_clauses`",
        ),
        (builder().learner("one", || Short), "not taken"),
        (builder().learner("a=b", || Short), "one word"),
        (
            builder().learner("short", || Short).set("order", "static"),
            "don't combine",
        ),
        (
            builder().learner("short", || Short).set("score", "gain"),
            "gain rates a step",
        ),
        (builder().preset("fast").set("score", "gain"), "score=size"),
        (builder().start_from("member(A,"), "theory:1"),
    ] {
        let error = builder.build().err().unwrap().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_clause_is_one_term_with_a_head() {
    for (text, read) in [
        ("p(X) :- q(X,_)", Ok("p(A) :- q(A,B).")),
        ("", Err("syntax")),
        ("p. q.", Err("syntax")),
        ("X :- p", Err("not_a_clause")),
    ] {
        let clause = text
            .parse::<Clause>()
            .map(|clause| clause.to_string())
            .map_err(|error| error.code());
        assert_eq!(clause, read.map(String::from), "{text}");
    }
}
