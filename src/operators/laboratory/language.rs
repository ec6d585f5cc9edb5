//! The symbols that a downward step may bring in.

use itertools::Itertools;

use crate::logic::orderings::literals;
use crate::logic::{Clause, Functor, TermRef, Token, TypedClause};
use crate::problem::Problem;
use crate::settings::{Assignment, Settings, Symbols, set};
use crate::syntax::Diagnostic;

/// The predicate and function symbols of a first-order language. Each is listed once, in order of
/// appearance.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Language {
    pub predicates: Vec<Functor>,
    /// The constants too, numbers among them.
    pub functions: Vec<Token>,
}

impl Language {
    /// The language that the settings `predicates` and `functions` give. Without them it is that of
    /// the start theory and the problem's declarations, or of its examples where it has neither.
    pub fn of(
        problem: &Problem,
        settings: &Settings,
        start: Option<&[TypedClause]>,
    ) -> Result<Self, Diagnostic> {
        let starts = start.into_iter().flatten().chain(problem.declared_starts());
        let mut atoms = starts
            .flat_map(|typed| literals(&typed.clause))
            .map(|literal| literal.atom)
            .collect_vec();
        atoms.extend(problem.literals.iter().map(|declared| declared.literal()));
        if atoms.is_empty() {
            atoms.extend(
                problem
                    .positives
                    .iter()
                    .map(|example| example.goal.as_ref()),
            );
        }
        let mut language =
            Self::of_parts(&atoms, problem.term_rules.iter().map(|rule| rule.term()));
        if let Some(given) = settings.predicates.given() {
            let refusal = || {
                Diagnostic::error(
                    "setting",
                    "`predicates` takes names, and no number or string is one",
                )
            };
            language.predicates = given
                .iter()
                .map(|token| token.as_functor().ok_or_else(refusal))
                .try_collect()?;
        }
        if let Some(given) = settings.functions.given() {
            language.functions = given.to_vec();
        }
        Ok(language)
    }

    pub fn of_clauses<'a>(clauses: impl IntoIterator<Item = &'a Clause>) -> Self {
        Self::of_parts(
            &clauses
                .into_iter()
                .flat_map(literals)
                .map(|literal| literal.atom)
                .collect_vec(),
            [],
        )
    }

    fn of_parts<'a>(atoms: &[TermRef<'a>], terms: impl IntoIterator<Item = TermRef<'a>>) -> Self {
        let inner = atoms
            .iter()
            .flat_map(|atom| &atom.tokens()[1..])
            .chain(terms.into_iter().flat_map(TermRef::tokens));
        let is_predicate =
            |functor: &Functor| ![Functor::OR, Functor::COMMA, Functor::RULE].contains(functor);
        Self {
            predicates: atoms
                .iter()
                .filter_map(|atom| atom.functor())
                .filter(is_predicate)
                .unique()
                .collect(),
            functions: inner
                .copied()
                .filter(|token| token.as_var().is_none())
                .unique()
                .collect(),
        }
    }

    /// The two settings that give this language, by name.
    pub fn as_settings(&self) -> [(&'static str, Symbols); 2] {
        let predicates = self.predicates.iter().map(|functor| functor.token());
        [
            ("predicates", predicates.collect()),
            ("functions", self.functions.iter().copied().collect()),
        ]
    }

    /// The assignments that keep every symbol of `old` in the language when the start theory
    /// becomes `new`. A user who has generalised a clause can then specialise it back.
    pub fn kept(
        problem: &Problem,
        settings: &Settings,
        old: Option<&[TypedClause]>,
        new: &[TypedClause],
    ) -> Vec<Assignment> {
        if !settings.steps.is_of_laboratory() {
            return Vec::new();
        }
        let Ok(old) = Self::of(problem, settings, old) else {
            return Vec::new();
        };
        let Ok(new) = Self::of(problem, settings, Some(new)) else {
            return Vec::new();
        };
        let [(_, old_predicates), (_, old_functions)] = old.as_settings();
        let [(_, new_predicates), (_, new_functions)] = new.as_settings();
        let predicates = union_if_lost(&old_predicates, &new_predicates).map(set::predicates);
        let functions = union_if_lost(&old_functions, &new_functions).map(set::functions);
        predicates.into_iter().chain(functions).collect()
    }
}

/// The symbols of both, if `new` lacks one of `old`.
fn union_if_lost(old: &Symbols, new: &Symbols) -> Option<Symbols> {
    let old = old.given()?;
    let new = new.given()?;
    old.iter()
        .any(|symbol| !new.contains(symbol))
        .then(|| old.iter().chain(new).copied().collect())
}
