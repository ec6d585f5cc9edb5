//! What FOIL keeps of each node and each expansion.

use super::*;
use crate::learners::foil::explain::gain;

/// A node's kind of step, its effect and its cut.
type Unpacked = (CoveringStep, Option<Effect>, Option<Cut>);

fn evidence(search: &Search, node: NodeId) -> Option<Unpacked> {
    search
        .evidence::<Foil>(node)
        .map(|evidence| (evidence.kind(), evidence.effect(), evidence.cut()))
}

#[test]
fn a_node_keeps_its_kind_of_step_its_counts_and_its_cut() {
    use CoveringStep::{Begin, Determinate, Refine, RemoveIrrelevant};
    let effect = |positive, negative, kept| {
        Some(Effect {
            after: Tally { positive, negative },
            kept,
        })
    };
    let limit = |excess| Some(Cut::Limit(excess));
    let no_gain = format!(
        "{FOIL} start_clause([p(X)] / [X:t]). backliteral(q(X), [X:t], []).
         q(1). q(2). ex(p(1)). nex(p(2))."
    );
    let wider = "daughter(A,B) :- parent(B,C).";
    for (problem, assignments, theory, expected) in [
        ("daughter", "", "daughter(A,B).", (Begin, None, None)),
        (
            "daughter",
            "",
            "daughter(A,B) :- female(A).",
            (Refine, effect(2, 1, 2), None),
        ),
        ("daughter", "", wider, (Refine, effect(4, 4, 2), None)),
        (
            "daughter",
            "max_clause_length=1",
            wider,
            (Refine, None, limit(Excess::ClauseLength(2))),
        ),
        (
            "daughter",
            "max_vars=2",
            wider,
            (Refine, None, limit(Excess::Variables(3))),
        ),
        (
            "daughter",
            "max_variable_depth=0",
            wider,
            (Refine, None, limit(Excess::VariableDepth(1))),
        ),
        (
            "greedy_trap",
            "max_clauses=1",
            "on_team(A) :- tall(A). on_team(A).",
            (Begin, None, limit(Excess::Clauses(2))),
        ),
        (
            &no_gain,
            "",
            "p(A) :- q(A).",
            (Refine, effect(1, 1, 1), Some(Cut::NoGain)),
        ),
        (
            "grandmother",
            "",
            "grandmother(A,B) :- father(C,B), mother(D,B).",
            (Determinate, effect(6, 6, 6), None),
        ),
        (
            "grandmother",
            "",
            "grandmother(A,B) :- father(C,B), mother(A,C).",
            (RemoveIrrelevant, None, None),
        ),
    ] {
        let setup = setup(problem, assignments);
        let mut driver = new_driver(&setup);
        run(&mut driver);
        let search = driver.search();
        let node = search
            .tree()
            .nodes()
            .find(|&node| setup.text(search.tree().theory(node)).join(" ") == theory);
        assert_eq!(
            evidence(&search, node.unwrap()),
            Some(expected),
            "{theory} {assignments}"
        );
    }
}

#[test]
fn the_pruning_bound_keeps_the_siblings_and_the_tally_that_justify_it() {
    let setup = setup("daughter", "");
    let mut driver = new_driver(&setup);
    run(&mut driver);
    let search = driver.search();
    let start = NodeId(1);
    assert_eq!(
        search.expansions::<Foil>(start).collect_vec(),
        [&Tally {
            positive: 2,
            negative: 2
        }]
    );
    let children = search.tree().children(start).collect_vec();
    let position = |body: &str| {
        let clause = format!("daughter(A,B) :- {body}.");
        children
            .iter()
            .position(|&child| setup.text(search.tree().theory(child))[0] == clause)
            .unwrap()
    };
    let witness = Witness {
        sibling: position("parent(A,C)") as u32,
        kept: 0,
    };
    let bound = Bound {
        witness,
        best: position("female(A)") as u32,
    };
    let expected = (CoveringStep::Refine, None, Some(Cut::Bound(bound)));
    assert_eq!(
        evidence(&search, children[position("parent(A,B)")]),
        Some(expected)
    );
}

#[test]
fn the_evidence_of_a_node_takes_16_bytes() {
    assert_eq!(size_of::<Option<Evidence>>(), 16);
}

#[test]
fn undo_cuts_the_evidence_off_and_the_search_grows_the_same_again() {
    let mut driver = new_driver(&setup("grandmother", ""));
    driver.start(&Interrupt::default()).unwrap();
    let checkpoint = driver.search().checkpoint();
    run(&mut driver);
    let nodes = driver.search().tree().nodes().collect_vec();
    let state = |search: &Search| {
        let evidence = nodes
            .iter()
            .map_while(|&node| evidence(search, node))
            .collect_vec();
        (
            picture(search),
            evidence,
            search.all_expansions::<Foil>().to_vec(),
        )
    };
    let first = state(&driver.search());
    assert_eq!(first.1.len(), nodes.len());

    driver.roll_back(checkpoint);
    let (_, evidence, tallies) = state(&driver.search());
    assert_eq!(evidence, [(CoveringStep::Begin, None, None)]);
    assert_eq!(tallies, [Tally::default()]);

    run(&mut driver);
    assert_eq!(state(&driver.search()), first);
}

#[test]
fn a_node_with_no_evidence_gets_the_usual_explanation() {
    let setup = setup("daughter", "");
    let interrupt = Interrupt::default();
    let mut driver = new_driver(&setup);
    let planted = setup.intern(&setup.problem.theory("daughter(X,Y).").unwrap());
    driver.start_from(vec![planted], &interrupt).unwrap();
    assert!(matches!(run(&mut driver), Stop::Solved(_)));
    let search = driver.search();
    let start = NodeId(1);
    assert_eq!(evidence(&search, start), None);
    let learners = Catalogue::default();
    let mut context = Context::new(&search, &learners, &interrupt);
    let explainer = context.explainer;
    assert!(explainer.verdict(&mut context, start).unwrap().is_none());
    assert!(!why::verdict(&mut context, start).unwrap().is_empty());
    assert!(gain::sum(&mut context, start).unwrap().is_none());
    assert!(gain::sum(&mut context, NodeId(2)).unwrap().is_some());
}
