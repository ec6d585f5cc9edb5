//! Mistakes that leave a problem readable, and its search silently wrong. A finding never changes
//! the search.

mod background;
mod examples;
mod names;
mod predicates;
mod types;
mod variables;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

pub use examples::metagol;
pub use predicates::unknown_in_declarations;

use super::Problem;
use super::format::Format;
use super::listing::{Listing, Statement};
use super::vocabulary::{BACKGROUND, Declaration, START_CLAUSE, START_THEORY};
use crate::logic::{Functor, Term, TermRef, TypedClause};
use crate::prolog::{Engine, Interrupt};
use crate::syntax::Diagnostic;

/// More findings of one check would tell nothing new.
const MAX_FINDINGS: usize = 100;

/// For each kind of declaration, the clause that gave each of its items, in the order in which the
/// problem lists the items.
pub type Origins<'a> = FxHashMap<Declaration, Vec<&'a Statement>>;

/// What every check is given: the problem, and where each of its parts was written.
pub struct Checker<'a> {
    pub problem: &'a Problem,
    pub listing: &'a Listing,
    pub origins: Origins<'a>,
    pub format: Format,
}

impl<'a> Checker<'a> {
    pub fn findings(&self) -> Vec<Diagnostic> {
        // Most other findings would follow from this one.
        if let Some(finding) = background::missing_file(self) {
            return [vec![finding], examples::missing_parts(self)].concat();
        }
        let checks = [
            names::lookalike_letters,
            names::misspelled_declarations,
            examples::missing_parts,
            examples::unmatched,
            examples::contradictory,
            predicates::unusable,
            background::answered_targets,
            background::unknown_objects,
            variables::misdeclared,
            types::unknown,
            types::suspicious_terms,
        ];
        let distinct = |check: fn(&Self) -> Vec<Diagnostic>| {
            let key = |it: &Diagnostic| {
                (
                    it.message.clone(),
                    it.place.as_ref().map(|place| place.span.range()),
                )
            };
            check(self).into_iter().unique_by(key).take(MAX_FINDINGS)
        };
        checks
            .into_iter()
            .flat_map(|check| distinct(check))
            .collect()
    }

    pub(super) fn origins(&self, declaration: Declaration) -> impl Iterator<Item = &'a Statement> {
        self.origins
            .get(&declaration)
            .into_iter()
            .flatten()
            .copied()
    }

    /// The start clauses that the search uses.
    pub(super) fn starts(&self) -> Vec<(&'a TypedClause, &'a Statement)> {
        let Problem {
            start_clauses,
            start_theories,
            ..
        } = self.problem;
        if !start_clauses.is_empty() {
            return start_clauses
                .iter()
                .zip(self.origins(START_CLAUSE))
                .collect();
        }
        let theories = start_theories.iter().zip(self.origins(START_THEORY));
        theories
            .flat_map(|(theory, origin)| theory.iter().map(move |clause| (clause, origin)))
            .collect()
    }

    /// The predicates to be learned: those of the start clauses, or with none those of the
    /// examples.
    pub(super) fn targets(&self) -> FxHashSet<Functor> {
        match self.starts().as_slice() {
            [] => self
                .problem
                .positives
                .iter()
                .filter_map(|example| example.goal.as_ref().functor())
                .collect(),
            starts => starts
                .iter()
                .filter_map(|(start, _)| start.clause.head().functor())
                .collect(),
        }
    }

    /// Whether `prolog_predicate/1` may send the goal to the background.
    pub(super) fn is_routed(&self, goal: TermRef<'_>) -> bool {
        const MAX_INFERENCES: u64 = 10_000;
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(&self.problem.background, &interrupt);
        let question = Term::compound(BACKGROUND.plain().name, [goal]);
        engine.ask(question.as_ref(), MAX_INFERENCES) != Ok(false)
    }
}

/// The goals of a literal or an example, which is one goal or a list of them.
pub fn goals_of(literal: TermRef<'_>) -> Vec<TermRef<'_>> {
    literal.items().unwrap_or_else(|| vec![literal])
}
