//! Properties of FOIL on seeded random problems.

use super::*;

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
