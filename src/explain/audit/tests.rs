use std::sync::{Arc, LazyLock};

use itertools::Itertools;
use strum::VariantArray;

use super::finding::Quality;
use super::sweep::Auditor;
use super::*;
use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::problem::bundled::Bundled;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::Setup;
use crate::search::tests::{choices, new_driver, problem};
use crate::settings::{Measure, Requirement};

const ATOMS: &str = "predicates=p/2 functions=f/1,a/0";
const CLAUSES: &str = "predicates=p/1,q/2 functions=f/1,a/0";
const ORDERED: &str = "steps=equalities covers_alone=false";

static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);

/// `start` is the name of a bundled problem, or a theory, or nothing.
fn subject(start: &str, assignments: &str) -> Subject<'static> {
    let bundled = Bundled::named(start);
    let problem = problem(if bundled.is_some() { start } else { "" });
    let theory = (bundled.is_none() && !start.is_empty()).then(|| problem.theory(start).unwrap());

    let settings = CATALOGUE.settings(&problem, &choices(assignments));
    Subject::new(problem, &settings, &*CATALOGUE, theory, None).unwrap()
}

fn with_auditor<T>(
    subject: &Subject,
    size: u32,
    ask: impl FnOnce(&mut Auditor<'_>) -> Result<T, Interrupted>,
) -> T {
    ask(&mut Auditor::new(
        subject,
        Bound {
            size,
            effort: 1,
            time_limit: None,
        },
        &Interrupt::default(),
    ))
    .unwrap()
}

/// `holds`, or the theories of the counterexample.
fn verdict(subject: &Subject, size: u32, quality: Quality) -> String {
    let finding = with_auditor(subject, size, |auditor| auditor.find(quality));
    assert!(
        finding.counterexample.is_some() || finding.extent.hypotheses > 1,
        "nothing was checked"
    );
    let text = |it: Counterexample| {
        it.theories
            .iter()
            .map(|theory| subject.text(theory).join(" "))
            .join(" | ")
    };
    finding.counterexample.map_or("holds".into(), text)
}

#[test]
fn the_operators_on_clauses_are_as_their_papers_say() {
    use Quality::{Complete, Finite, Minimal, NonRedundant, Proper, WeaklyComplete};
    for (steps, language, size, quality, expected) in [
        ("rho_a", ATOMS, 6, Finite, "holds"),
        ("rho_a", ATOMS, 6, Proper, "holds"),
        ("rho_a", ATOMS, 6, Complete, "holds"),
        ("rho_a", ATOMS, 6, WeaklyComplete, "holds"),
        ("rho_a", ATOMS, 6, Minimal, "holds"),
        (
            "rho_a",
            ATOMS,
            6,
            NonRedundant,
            "p(A,A). | p(A,a). | p(a,a).",
        ),
        ("delta_a", ATOMS, 6, Complete, "holds"),
        ("delta_a", ATOMS, 6, Minimal, "holds"),
        ("delta_ling", ATOMS, 6, Complete, "p(A,A). | p(A,B)."),
        ("delta_ling", ATOMS, 6, WeaklyComplete, "holds"),
        ("rho_l", CLAUSES, 4, Complete, "holds"),
        ("rho_l", CLAUSES, 4, WeaklyComplete, "holds"),
        ("rho_l", CLAUSES, 4, Proper, "p(A). | p(A) ; p(B)."),
        ("delta_u", CLAUSES, 4, Complete, "holds"),
        ("rho1", CLAUSES, 5, Minimal, "holds"),
        ("rho2", "predicates=p/1 functions=a/0", 8, Minimal, "holds"),
        ("rho3", CLAUSES, 4, Complete, "holds"),
        ("rho5", CLAUSES, 4, Complete, "holds"),
        ("rho5", CLAUSES, 5, Finite, "p(A) :- q(B,B)."),
        ("rho5", "predicates=q/2 max_size=6", 6, Finite, "holds"),
        (
            "rho6",
            "predicates=q/2 max_size=6",
            6,
            Proper,
            "q(A,B) :- q(C,D). | q(A,B) :- q(C,A).",
        ),
    ] {
        let found = verdict(
            &subject("", &format!("steps={steps} {language}")),
            size,
            quality,
        );
        assert_eq!(found, expected, "{steps} {quality}");
    }
}

#[test]
fn rho3_skips_a_clause_in_a_small_language_and_in_example_3_8() {
    let smallest = verdict(
        &subject("", "steps=rho3 predicates=p/1 functions=f/1"),
        9,
        Quality::Minimal,
    );
    assert_eq!(
        smallest,
        "p(A) :- p(f(B)), p(C), p(D). | p(A) :- p(f(B)), p(f(C)), p(D). | p(A) :- p(B), p(f(C))."
    );
    let example = verdict(
        &subject("q(c) :- p(f(a)), p(b), p(Y).", "steps=rho3"),
        3,
        Quality::Minimal,
    );
    assert_eq!(
        example,
        "q(c) :- p(f(a)), p(b), p(A). | q(c) :- p(f(a)), p(b), p(f(A)). | q(c) :- p(f(a)), p(b)."
    );
}

#[test]
fn the_lifts_are_as_badea_says() {
    let qualities = [
        Quality::Finite,
        Quality::Complete,
        Quality::SolutionComplete,
    ];
    for (lift, expected) in [
        ("one", [true, false, false]),
        ("all", [true; 3]),
        ("minimal", [true, false, true]),
    ] {
        let subject = subject("badea1", &format!("lift={lift}"));
        assert_eq!(
            qualities.map(|quality| verdict(&subject, 16, quality) == "holds"),
            expected,
            "{lift}"
        );
    }
}

#[test]
fn only_the_printed_order_loses_a_theory_and_no_order_repeats_one() {
    let qualities = [
        Quality::WeaklyComplete,
        Quality::NonRedundant,
        Quality::Complete,
    ];
    for (order, expected) in [
        ("none", [true, false, true]),
        ("static", [true, true, false]),
        ("printed", [false, true, false]),
        ("anchored", [true, true, false]),
    ] {
        let subject = subject("p(A,B,C,D).", &format!("{ORDERED} order={order}"));
        assert_eq!(
            qualities.map(|quality| verdict(&subject, 5, quality) == "holds"),
            expected,
            "{order}"
        );
    }
}

#[test]
fn after_its_replay_no_expansion_makes_the_lost_theory() {
    let subject = subject("p(A,B,C,D,E).", &format!("{ORDERED} order=printed"));
    let interrupt = Interrupt::default();
    let finding = with_auditor(&subject, 6, |auditor| auditor.find(Quality::WeaklyComplete));
    let Counterexample {
        theories, replay, ..
    } = finding.counterexample.unwrap();
    let setup: &Arc<Setup> = subject.ordered.as_ref().unwrap();
    let mut driver = new_driver(setup);
    driver.start(&interrupt).unwrap();
    replay
        .unwrap()
        .expansions
        .into_iter()
        .for_each(|node| driver.expand(node, &interrupt).unwrap());
    driver.run(&interrupt, |_| false);
    let search = driver.search();
    let kept = search
        .tree()
        .nodes()
        .filter(|&node| search.tree().judgement(node).verdict().is_kept());
    let made = kept
        .map(|node| setup.clauses_of(&setup.identity(search.tree().theory(node))))
        .collect_vec();
    assert!(made.len() > 40 && !made.contains(&theories[1]));
}

fn private(privacy: &Privacy, is_dual: bool) -> String {
    Measure::VARIANTS
        .iter()
        .filter(|&&measure| privacy.breaches(measure, is_dual).next().is_none())
        .join(" ")
}

#[test]
fn adding_a_literal_gives_table_1() {
    let privacy = Privacy::of_adding_any_literal(&Interrupt::default()).unwrap();
    assert_eq!(
        private(&privacy, false),
        "cover connected length vars depth level"
    );
    assert_eq!(private(&privacy, true), "range_restricted");
}

#[test]
fn no_step_regains_a_property_by_which_the_search_prunes() {
    let laboratory = crate::operators::laboratory::definitions().map(|operator| operator.steps);
    let laboratory = laboratory.map(|steps| {
        (
            "p(X) :- q(X,Y).",
            format!("steps={steps} max_size=7 functions=a/0"),
            5,
        )
    });
    let learners = [
        ("member", "steps=hyper", 11),
        ("member", "steps=equalities", 8),
        (
            "daughter",
            "steps=equalities starts=empty lift=one score=cost",
            6,
        ),
        ("daughter", "steps=foil", 8),
        ("badea1", "steps=hyper", 8),
    ];
    for (start, assignments, size) in
        laboratory.chain(learners.map(|(start, text, size)| (start, text.into(), size)))
    {
        let subject = subject(start, &assignments);
        let privacy = with_auditor(&subject, size, |auditor| auditor.privacy());
        let setup = &subject.setup;
        let kinds = (CATALOGUE.operator(setup.settings.steps).step_kinds)(
            &setup.problem,
            &setup.settings,
            setup.start.as_deref(),
        );
        for (measure, is_dual) in Measure::VARIANTS
            .iter()
            .copied()
            .cartesian_product([false, true])
        {
            let requirement = Requirement {
                measure,
                bound: 0,
                is_dual,
            };
            let is_argued = kinds
                .iter()
                .any(|kind| kind.can_regain(requirement, subject.is_upward()));
            let breach = privacy.breaches(measure, is_dual).next();
            assert!(is_argued || breach.is_none(), "{assignments}: {breach:?}");
            // In a language with terms and outputs, the argument concedes nothing that does not
            // happen.
            assert!(
                (start, &*assignments) != ("member", "steps=hyper")
                    || is_argued == breach.is_some(),
                "{assignments}: {requirement}"
            );
        }
    }
}

#[test]
fn a_natural_relation_makes_its_property_private() {
    for require in [
        "vars(1)",
        "range_restricted",
        "not(length(0)),level(1)",
        "reduced,connected",
    ] {
        let subject = subject("daughter", &format!("natural=true require={require}"));
        let privacy = with_auditor(&subject, 7, |auditor| auditor.privacy());
        for Requirement {
            measure, is_dual, ..
        } in subject.setup.settings.require.iter()
        {
            assert!(
                !privacy.rules.is_empty() && privacy.breaches(measure, is_dual).next().is_none(),
                "{require}"
            );
        }
    }
}
