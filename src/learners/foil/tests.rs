use std::fmt::Write;
use std::sync::Arc;

use itertools::Itertools;

use super::bound::{Bound, Witness};
use super::evidence::Evidence;
use super::expansion::Expansion;
use super::learner::Foil;
use super::measures::{Effect, Tally};
use super::proposal::{CoveringStep, Cut, Proposal};
use super::steps::Excess;
use crate::explain::{Context, why};
use crate::learners::Catalogue;
use crate::logic::{Clause, TermRef};
use crate::prolog::Interrupt;
use crate::search::tests::{new_driver, picture, run, setup, try_setup};
use crate::search::{ClauseCache, Judgement, NodeId, Search, Setup, Stop};

const FOIL: &str = "rhoscope(preset, foil). prolog_predicate(G) :- G \\= p(_), G \\= p(_,_).";

fn expansion(setup: &Arc<Setup>, theory: &str) -> Expansion {
    let theory = setup.intern(&setup.problem.theory(theory).unwrap());
    Expansion::of(&theory, &mut ClauseCache::new(setup), &Interrupt::default()).unwrap()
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

/// Random relations over a few numbers, and examples of `t/2`.
struct World {
    facts: Vec<(&'static str, Vec<i64>)>,
    examples: Vec<(bool, Vec<i64>)>,
}

const NUMBERS: i64 = 4;

impl World {
    fn random(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let tuples = |arity| std::iter::repeat_n(0..NUMBERS, arity).multi_cartesian_product();
        let mut facts = Vec::new();
        for (name, arity) in [("p", 1), ("q", 2), ("r", 3)] {
            let density = random.f64() * 0.6;
            facts.extend(
                tuples(arity)
                    .filter(|_| random.f64() < density)
                    .map(|tuple| (name, tuple)),
            );
        }
        Self {
            facts,
            examples: (0..)
                .zip(tuples(2))
                .map(|(n, tuple)| (n == 0 || (n > 1 && random.bool()), tuple))
                .collect(),
        }
    }

    fn text(&self) -> String {
        let mut text = "rhoscope(preset, foil). :- dynamic p/1, q/2, r/3. start_hyp([[t(X,Y)] / \
            [X,Y]]).
            backliteral(p(X), [X]). backliteral(q(X,Y), [X,Y]). backliteral(r(X,Y,Z), [X,Y,Z]). \
            backliteral(\\+ q(X,Y), [X,Y]).
            prolog_predicate(p(_)). prolog_predicate(q(_,_)). prolog_predicate(r(_,_,_)). \
            prolog_predicate(\\+ _).\n"
            .to_owned();
        for (name, tuple) in &self.facts {
            writeln!(text, "{name}({}).", tuple.iter().join(",")).unwrap();
        }
        for (is_positive, tuple) in &self.examples {
            writeln!(
                text,
                "{}(t({})).",
                if *is_positive { "ex" } else { "nex" },
                tuple.iter().join(",")
            )
            .unwrap();
        }
        text
    }

    /// Every assignment of numbers to the clause's variables that makes it true of an example, with
    /// that example's sign.
    fn tuples(&self, clause: &Clause) -> Vec<(bool, Vec<Option<i64>>)> {
        let is_negated = |literal: &TermRef<'_>| literal.functor().unwrap().name.as_str() == "\\+";
        let bound = clause
            .literals()
            .filter(|it| !is_negated(it))
            .flat_map(TermRef::variables)
            .collect_vec();
        let range = |index| match bound.iter().any(|var| var.index() == index) {
            true => (0..NUMBERS).map(Some).collect_vec(),
            false => vec![None],
        };
        let holds = |atom: TermRef<'_>, tuple: &[i64], values: &[Option<i64>]| {
            atom.variables()
                .zip(tuple)
                .all(|(var, &number)| values[var.index()].is_none_or(|value| value == number))
        };
        let is_true = |literal: TermRef<'_>, values: &[Option<i64>]| {
            let atom = if is_negated(&literal) {
                literal.arguments().next().unwrap()
            } else {
                literal
            };
            let name = atom.functor().unwrap().name.as_str();
            self.facts
                .iter()
                .any(|(fact, tuple)| *fact == name && holds(atom, tuple, values))
                != is_negated(&literal)
        };
        let assignments = (0..clause.variable_count())
            .map(range)
            .multi_cartesian_product();
        let sign = |values: &[_]| {
            self.examples
                .iter()
                .find(|(_, tuple)| holds(clause.head(), tuple, values))
                .unwrap()
                .0
        };
        assignments
            .filter(|values| clause.body().all(|it| is_true(it, values)))
            .map(|it| (sign(&it), it))
            .collect()
    }
}

#[test]
fn gain_agrees_with_a_direct_count() {
    let mut compared = 0;
    for seed in 0..12 {
        let world = World::random(seed);
        let setup = setup(
            &world.text(),
            "pruning_bound=false encoding_length=false determinate=false",
        );
        let parent = [
            "t(X,Y).",
            "t(X,Y) :- q(X,Z).",
            "t(X,Y) :- \\+ q(Y,X), q(Z,Y).",
        ][seed as usize % 3];
        let old = setup.problem.theory(parent).unwrap().remove(0).clause;
        let before = world.tuples(&old);
        let information = |tuples: &[(bool, _)]| {
            (tuples.len() as f64 / tuples.iter().filter(|it| it.0).count() as f64).log2()
        };
        for proposal in expansion(&setup, parent)
            .proposals
            .iter()
            .filter(|it| it.kind == CoveringStep::Refine)
        {
            let Some(gain) = proposal.judgement().score() else {
                continue;
            };
            let new = setup.clauses.clause(proposal.theory[0]);
            let after = world.tuples(&new);
            let positive = after.iter().filter(|it| it.0).map(|(_, values)| values);
            let kept = match proposal.step.rule.name() {
                "equality" => positive.count(),
                _ => positive
                    .map(|values| &values[..old.variable_count()])
                    .unique()
                    .count(),
            };
            let expected = kept as f64 * (information(&before) - information(&after));
            assert!(
                (gain.value() - expected).abs() < 1e-8,
                "seed {seed}: {:?}",
                setup.text(&proposal.theory)
            );
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn the_pruning_bound_never_changes_the_choice_and_every_solution_is_right() {
    let mut cut = 0;
    let mut solved = 0;
    for seed in 0..12 {
        let text = World::random(seed).text();
        let [with, without] = ["true", "false"].map(|uses_bound| {
            let setup = setup(
                &text,
                &format!("pruning_bound={uses_bound} max_clause_length=3 max_refined=12"),
            );
            let mut driver = new_driver(&setup);
            let stop = run(&mut driver);
            let search = driver.search();
            if let Stop::Solved(node) = stop {
                let cover = ClauseCache::new(&setup)
                    .cover(search.tree().theory(node), &Interrupt::default());
                assert_eq!(cover.unwrap().mistakes().count(), 0, "seed {seed}");
                solved += 1;
            }
            let bounded = Judgement::cut("pruning_bound");
            cut += search
                .tree()
                .nodes()
                .filter(|&node| search.tree().judgement(node) == bounded)
                .count();
            (
                stop,
                search
                    .trace()
                    .map(|node| setup.text(search.tree().theory(node)))
                    .collect_vec(),
            )
        });
        assert_eq!(with, without, "seed {seed}");
    }
    assert!(cut > 100 && solved > 0, "{cut} cut, {solved} solved");
}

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
    assert!(
        super::explain::gain::sum(&mut context, start)
            .unwrap()
            .is_none()
    );
    assert!(
        super::explain::gain::sum(&mut context, NodeId(2))
            .unwrap()
            .is_some()
    );
}
