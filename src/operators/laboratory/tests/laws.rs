//! The deciders against brute force, and the laws of the lattice, on random clauses.

use fastrand::Rng;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{holds, random_clause, read, show};
use crate::logic::orderings::Generality::{
    self, Implication, Permutation, RestrictedTheta, Set, Theta,
};
use crate::logic::orderings::{self, Budget, Decision, Literal, Witness, literals};
use crate::logic::{Clause, Substitution, Token, Var};

const TERMS: &[&str] = &["X", "X", "Y", "Y", "Z", "W", "a", "f(X)"];

/// Unrelated clauses are seldom comparable, so the second is mostly a shuffled instance of the
/// first.
fn random_pair(rng: &mut Rng) -> (Clause, Clause) {
    let general = random_clause(rng, TERMS, 3);
    let mut instance = show(&general);
    for variable in 'A'..='D' {
        instance = instance.replace(variable, ["X", "Y", "Z", "a"][rng.usize(..4)]);
    }
    let instance = read(&instance);
    let other = random_clause(rng, TERMS, 2);
    let mut body = instance
        .body()
        .chain(other.body().filter(|_| rng.bool()))
        .collect_vec();
    rng.shuffle(&mut body);
    body.truncate(rng.usize(1..8));
    (general, Clause::new(instance.head(), body))
}

/// The definitions, word for word, for one mapping of literals.
fn is_witness(
    ordering: Generality,
    sources: &[Literal<'_>],
    targets: &[Literal<'_>],
    images: &[usize],
) -> bool {
    let mut substitution = Substitution::default();
    let mut pairs = sources
        .iter()
        .zip(images)
        .map(|(source, &image)| (source, targets[image]));
    let maps = pairs.all(|(source, target)| {
        source.is_head == target.is_head && substitution.extend(source.atom, target.atom)
    });
    maps && match ordering {
        Generality::Substitution => images.iter().copied().eq(0..targets.len()),
        Permutation => images.iter().copied().sorted().eq(0..targets.len()),
        Set => targets
            .iter()
            .all(|target| images.iter().any(|&image| targets[image] == *target)),
        RestrictedTheta => targets.iter().all(|it| {
            sources
                .iter()
                .any(|source| source.predicate() == it.predicate())
        }),
        Theta | Implication => true,
    }
}

#[test]
fn the_deciders_agree_with_brute_force_and_each_ordering_implies_the_next() {
    let mut rng = Rng::with_seed(1);
    let mut weakest = FxHashSet::default();
    for (general, specific) in (0..500)
        .map(|_| random_pair(&mut rng))
        .flat_map(|(c, d)| [(c.clone(), d.clone()), (d, c)])
    {
        let sources = literals(&general);
        let targets = literals(&specific);
        let case = format!("{} and {}", show(&general), show(&specific));
        let answers = Generality::ALL.map(|ordering| {
            let decision = ordering.decide(&general, &specific, &mut Budget::of(20_000));
            if let Decision::Yes(Witness::Mapping(mapping)) = &decision {
                assert!(
                    is_witness(ordering, &sources, &targets, &mapping.0),
                    "{ordering}: {case}"
                );
            }
            if ordering != Implication {
                let images = |source: &Literal<'_>| {
                    targets
                        .iter()
                        .positions(|it| it.predicate() == source.predicate())
                        .collect_vec()
                };
                let mut mappings = sources.iter().map(images).multi_cartesian_product();
                let expected =
                    mappings.any(|images| is_witness(ordering, &sources, &targets, &images));
                assert_eq!(decision.known(), Some(expected), "{ordering}: {case}");
            }
            decision.is_yes()
        });
        assert!(answers.is_sorted(), "{case}");
        weakest.insert(answers.iter().position(|&answer| answer));
    }
    assert_eq!(
        weakest.len(),
        7,
        "each ordering, and none, is the weakest for some pair"
    );
}

/// Without functions, the least model of C and the body of D is finite.
fn follows_by_forward_chaining(general: &Clause, specific: &Clause) -> bool {
    let domain = (0..specific.variable_count() as u32).map(|var| Token::var(Var(var)));
    let groundings = (0..general.variable_count())
        .map(|_| domain.clone())
        .multi_cartesian_product();
    let rules = groundings.map(|values| {
        let ground = |token: &Token| token.as_var().map_or(*token, |var| values[var.index()]);
        general
            .literals()
            .map(|literal| literal.tokens().iter().map(ground).collect_vec())
            .collect_vec()
    });
    let rules = rules.collect_vec();
    let mut facts: FxHashSet<_> = specific
        .body()
        .map(|literal| literal.tokens().to_vec())
        .collect();
    while let Some(rule) = rules
        .iter()
        .find(|it| !facts.contains(&it[0]) && it[1..].iter().all(|it| facts.contains(it)))
    {
        facts.insert(rule[0].clone());
    }
    facts.contains(specific.head().tokens())
}

#[test]
fn implication_agrees_with_the_least_model() {
    let mut rng = Rng::with_seed(2);
    let mut derivations = 0;
    let mut unknown = 0;
    for _ in 0..1500 {
        let general = random_clause(&mut rng, &["X", "Y", "Z"], 2);
        let specific = random_clause(&mut rng, &["X", "Y", "Z", "W"], 4);
        let decision = Implication.decide(&general, &specific, &mut Budget::of(20_000));
        let expected = follows_by_forward_chaining(&general, &specific);
        assert_eq!(
            decision.known().unwrap_or(false),
            expected,
            "{} and {}",
            show(&general),
            show(&specific)
        );
        derivations += usize::from(matches!(decision, Decision::Yes(Witness::Derivation(..))));
        unknown += usize::from(decision == Decision::Unknown);
    }
    assert!(
        derivations >= 5 && unknown <= 15,
        "{derivations} derivations, {unknown} unknown"
    );
}

#[test]
fn the_lgg_is_least_and_the_specialisation_greatest() {
    let mut rng = Rng::with_seed(3);
    let mut bounds = [0, 0];
    let uppers = (0..60)
        .map(|_| random_clause(&mut rng, &["X", "Y", "Z", "W", "V"], 2))
        .collect_vec();
    let lowers = (0..60)
        .map(|_| random_clause(&mut rng, &["a", "a", "a", "f(a)"], 5))
        .collect_vec();
    for _ in 0..60 {
        let pair = [(); 2].map(|()| random_clause(&mut rng, TERMS, 3));
        let case = pair.iter().map(show).join(" and ");
        let budget = &mut Budget::default();
        let lgg = orderings::lgg(&pair[0], &pair[1], budget).unwrap();
        for upper in uppers.iter().chain([&lgg]) {
            let is_bound = pair.iter().all(|clause| holds(Theta, upper, clause));
            assert_eq!(
                is_bound,
                holds(Theta, upper, &lgg),
                "{} over {case}",
                show(upper)
            );
            bounds[0] += usize::from(is_bound);
        }
        let union = orderings::greatest_specialisation(&pair[0], &pair[1]);
        let horn = orderings::greatest_horn_specialisation(&pair[0], &pair[1], budget).unwrap();
        for lower in lowers.iter().chain(&horn) {
            let is_bound = pair.iter().all(|clause| holds(Theta, clause, lower));
            assert_eq!(
                is_bound,
                holds(Theta, &union, lower),
                "{} under {case}",
                show(lower)
            );
            assert_eq!(
                is_bound,
                horn.as_ref().is_some_and(|horn| holds(Theta, horn, lower)),
                "{case}"
            );
            bounds[1] += usize::from(is_bound);
        }
    }
    assert!(bounds.iter().all(|&count| count > 100), "{bounds:?}");
}

#[test]
fn reduction_gives_a_smallest_equivalent_subset() {
    let mut rng = Rng::with_seed(4);
    for clause in (0..200).map(|_| random_clause(&mut rng, &["X", "Y", "Z", "U", "V", "W"], 5)) {
        let reduced = orderings::reduce(&clause, &mut Budget::default()).unwrap();
        let mut subsets = clause
            .body()
            .powerset()
            .map(|body| Clause::new(clause.head(), body));
        let smallest = subsets
            .find(|subset| holds(Theta, &clause, subset))
            .unwrap();
        assert_eq!(
            orderings::canonical(&reduced),
            orderings::canonical(&smallest),
            "{}",
            show(&clause)
        );
        assert_eq!(
            orderings::redundant_literal(&clause, &mut Budget::default()).is_no(),
            reduced == clause
        );
    }
}

#[test]
fn the_canonical_form_forgets_order_and_nothing_else() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let clause = random_clause(&mut rng, &["X", "Y", "Z", "U", "V", "W"], 9);
        let form = orderings::canonical(&clause);
        let mut body = clause.body().collect_vec();
        rng.shuffle(&mut body);
        assert_eq!(
            orderings::canonical(&Clause::new(clause.head(), body)),
            form,
            "{}",
            show(&clause)
        );
        assert!(
            holds(Permutation, &form, &clause) && holds(Permutation, &clause, &form),
            "{}",
            show(&clause)
        );
    }
}

#[test]
fn a_theory_subsumes_another_clause_by_clause() {
    let general = ["p(X)", "q(X,X)"].map(read);
    let specific = ["q(a,a)", "p(a)", "p(b) :- q(a,b)"].map(read);
    let subsumes = |upper: &[Clause], lower: &[Clause]| {
        orderings::theory_subsumes(upper, lower, &mut Budget::default())
    };
    assert_eq!(subsumes(&general, &specific), Decision::Yes(vec![1, 0, 0]));
    assert_eq!(subsumes(&specific, &general), Decision::No);
    assert_eq!(subsumes(&general, &[]), Decision::Yes(Vec::new()));
}
