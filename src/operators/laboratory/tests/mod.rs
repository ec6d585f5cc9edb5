//! The orderings and the operators, on the papers' examples and on random clauses.

mod enumeration;
mod examples;
mod laws;
mod operators;

use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use itertools::Itertools;

use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::logic::orderings::{Generality, canonical};
use crate::logic::{Clause, Operators, TypedClause};
use crate::operators::Refinements;
use crate::problem::{Input, Problem};
use crate::prolog::Interrupt;
use crate::search::tests::choices;
use crate::syntax::{Reader, Source};

static NO_PROBLEM: LazyLock<Arc<Problem>> =
    LazyLock::new(|| Arc::new(Problem::read(&Input::default()).unwrap()));
static OPERATORS: LazyLock<Operators> = LazyLock::new(Operators::default);

fn read(text: &str) -> Clause {
    let source = Source::new("test", text);
    Clause::from_term(
        Reader::for_typed_text(&source)
            .next(&OPERATORS)
            .unwrap()
            .unwrap()
            .term(),
    )
}

fn show(clause: &Clause) -> String {
    NO_PROBLEM.printer().clause(clause)
}

/// The same text for clauses that are permuted variants, in sorted order.
fn forms(clauses: impl IntoIterator<Item = Clause>) -> Vec<String> {
    clauses
        .into_iter()
        .map(|clause| show(&canonical(&clause)))
        .sorted()
        .collect()
}

fn holds(ordering: Generality, general: &Clause, specific: &Clause) -> bool {
    let answer = ordering.holds(general, specific);
    answer.unwrap_or_else(|| {
        panic!(
            "{ordering} is unknown for {} and {}",
            show(general),
            show(specific)
        )
    })
}

fn is_above(ordering: Generality, general: &Clause, specific: &Clause) -> bool {
    holds(ordering, general, specific) && !holds(ordering, specific, general)
}

/// `settings` is a value of `steps`, and then any others, as in `rho1 functions=a/0`.
fn refinements(settings: &str, clause: &Clause) -> Refinements {
    let catalogue = Catalogue::default();
    let settings = catalogue.settings(&NO_PROBLEM, &choices(&format!("steps={settings}")));
    let start = [TypedClause {
        clause: clause.clone(),
        refinable: Box::default(),
    }];
    let mut refinements = Refinements::up_to(settings.max_children as usize);
    let operator = catalogue
        .operator(settings.steps)
        .build(&NO_PROBLEM, &settings, Some(&start))
        .unwrap();
    operator
        .refine(&start[0], &mut refinements, &Interrupt::default())
        .unwrap();
    refinements
}

fn children(settings: &str, clause: &Clause) -> Vec<Clause> {
    refinements(settings, clause)
        .list
        .into_iter()
        .map(|child| child.clause.clause)
        .collect()
}

/// A definite clause over `p/1` and `q/2`, whose arguments are drawn from `terms`.
fn random_clause(rng: &mut Rng, terms: &[&str], longest_body: usize) -> Clause {
    let length = rng.usize(..=longest_body);
    let mut atom = |_| {
        let first = terms[rng.usize(..terms.len())];
        let second = terms[rng.usize(..terms.len())];
        if rng.u8(..3) == 0 {
            format!("p({first})")
        } else {
            format!("q({first},{second})")
        }
    };
    let head = atom(0);
    read(&if length == 0 {
        head
    } else {
        format!("{head} :- {}", (0..length).map(atom).join(", "))
    })
}

/// `p(X1)` with a path of `length` literals from `X1`, which ends at the variable numbered `end`.
fn path(length: usize, end: usize) -> Clause {
    let link = |from: usize| {
        format!(
            "q(X{from},X{})",
            if from == length { end } else { from + 1 }
        )
    };
    read(&format!("p(X1) :- {}", (1..=length).map(link).join(", ")))
}

fn chain(length: usize) -> Clause {
    path(length, length + 1)
}

fn cycle(length: usize) -> Clause {
    path(length, 1)
}
