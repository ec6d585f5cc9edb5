//! What an exploration starts from, as the user gave it.

use std::sync::Arc;

use crate::explain::Learners;
use crate::learners::Catalogue;
use crate::logic::{Functor, Term, TermRef, TypedClause, symbol};
use crate::operators::ClauseId;
use crate::operators::laboratory::Language;
use crate::problem::{Input, Problem};
use crate::search::Setup;
use crate::settings::{Choices, Preset, Settings};
use crate::syntax::{Diagnostic, Diagnostics, Reader, Source};

/// A problem, the user's settings and any start theory: all that it takes to begin a search.
#[derive(Clone, Debug, Default)]
pub struct Basis {
    /// The learners and operators that the choices are among.
    pub catalogue: Catalogue,
    pub input: Input,
    pub choices: Choices,
    pub start: Option<Start>,
}

/// A start theory that takes the place of the problem's own.
#[derive(Clone, Debug)]
pub enum Start {
    /// Prolog clauses, whose types are inferred.
    Written(Arc<Source>),
    /// A sentence `[Head|Body]/[Variable:Type, …]` for each clause, which keeps the refinable
    /// variables of the node that it was taken from.
    Typed(Arc<Source>),
}

impl Basis {
    /// Reads the problem, and sets its search up.
    pub fn setup(&self) -> Result<Arc<Setup>, Diagnostics> {
        self.setup_on(self.catalogue.read(&self.input)?)
    }

    pub fn preset(&self, problem: &Problem) -> Preset {
        self.catalogue.chosen_preset(problem, &self.choices)
    }

    pub fn settings(&self, problem: &Problem) -> Settings {
        self.catalogue.settings(problem, &self.choices)
    }

    /// A basis that starts from `theory`, a theory of the search that `setup` is for.
    pub fn starting_from(&self, theory: &[ClauseId], setup: &Setup) -> Self {
        let mut basis = Self {
            start: Some(Start::of(theory, setup)),
            ..self.clone()
        };
        let clauses: Vec<_> = theory.iter().map(|&id| setup.clauses.get(id)).collect();
        for assignment in Language::kept(
            &setup.problem,
            &setup.settings,
            setup.start.as_deref(),
            &clauses,
        ) {
            basis.choices.assign(assignment);
        }
        basis
    }

    /// As [`Self::setup`], where the input has already been read as `problem`.
    pub fn setup_on(&self, problem: Arc<Problem>) -> Result<Arc<Setup>, Diagnostics> {
        let start = self
            .start
            .as_ref()
            .map(|start| start.theory(&problem))
            .transpose()?;
        let settings = self.settings(&problem);
        Ok(self.catalogue.setup(problem, settings, start)?)
    }
}

impl Start {
    /// The start that gives exactly this theory, types included.
    pub fn of(theory: &[ClauseId], setup: &Setup) -> Self {
        let sentence = |&id: &ClauseId| {
            let typed = setup.clauses.get(id);
            let lists = [
                Term::list(typed.clause.literals()),
                Term::list(typed.refinable()),
            ];
            let pair = Term::compound(symbol::SLASH, lists.iter().map(Term::as_ref));
            setup.problem.printer().term(pair.as_ref()) + ".\n"
        };
        Self::Typed(Source::new(
            "theory",
            theory.iter().map(sentence).collect::<String>(),
        ))
    }

    /// What is amiss in a theory that the user has written.
    pub fn warnings(&self, problem: &Problem) -> Vec<Diagnostic> {
        match self {
            Self::Written(source) => problem.unmatched_heads(source),
            Self::Typed(_) => Vec::new(),
        }
    }

    /// Reads its clauses, with the problem's operators and types.
    pub fn theory(&self, problem: &Problem) -> Result<Vec<TypedClause>, Diagnostics> {
        match self {
            Self::Written(source) => problem.theory_in(source),
            Self::Typed(source) => {
                let mut reader = Reader::new(source);
                Diagnostics::gather(std::iter::from_fn(|| reader.next(&problem.operators)).map(
                    |sentence| {
                        let sentence = sentence?;
                        let mistake = || {
                            Diagnostic::error(
                                "not_a_clause",
                                "expected [Head|Body]/[Variable:Type, …]",
                            )
                        };
                        typed_clause(sentence.term()).ok_or_else(|| mistake().at(sentence.place()))
                    },
                ))
            }
        }
    }
}

/// `None` unless the term has the form `[Head|Body]/[Variable:Type, …]`.
fn typed_clause(term: TermRef<'_>) -> Option<TypedClause> {
    let (literals, refinable) = term.split(Functor::SLASH)?;
    Some(TypedClause::new(
        literals.items().filter(|literals| !literals.is_empty())?,
        refinable.items()?,
    ))
}
