//! Theories that a user writes, read with a problem's operators and typed by its declarations.

use std::iter;
use std::sync::Arc;

use itertools::Itertools;

use super::checks::goals_of;
use super::listing::{directive_body, head_of};
use super::{Mode, Problem, typing};
use crate::logic::{Clause, Substitution, Term, TermRef, TypedClause, symbol};
use crate::prolog::unifiable;
use crate::syntax::{Diagnostic, Diagnostics, Reader, Sentence, Source, most_alike};

impl Problem {
    /// Reads Prolog clauses, whose last full stop may be left out. Every variable is refinable.
    pub fn theory(&self, text: &str) -> Result<Vec<TypedClause>, Diagnostics> {
        self.theory_in(&Source::new("theory", text))
    }

    /// `clause` with every variable refinable, and the types that the declarations give them.
    pub fn typed(&self, clause: &Clause) -> TypedClause {
        typing::infer(self, clause)
    }

    /// Like [`Self::theory`], for a text that has a name of its own.
    pub(crate) fn theory_in(&self, source: &Arc<Source>) -> Result<Vec<TypedClause>, Diagnostics> {
        let mut reader = Reader::for_typed_text(source);
        let sentences = iter::from_fn(|| reader.next(&self.operators));
        let clauses = Diagnostics::gather(sentences.map(|sentence| clause(&sentence?)))?;
        Ok(clauses
            .iter()
            .map(|clause| typing::infer(self, &self.with_goals_listed(clause)))
            .collect())
    }

    /// A warning for each clause of a typed theory that can play no part in any example's proof.
    pub(crate) fn unmatched_heads(&self, source: &Arc<Source>) -> Vec<Diagnostic> {
        let mut reader = Reader::for_typed_text(source);
        let sentences = iter::from_fn(|| reader.next(&self.operators)).flatten();
        let sentences = sentences.collect_vec();
        let examples = self.positives.iter().chain(&self.negatives);
        let goals = examples
            .flat_map(|it| goals_of(it.goal.as_ref()))
            .collect_vec();
        let clauses = sentences
            .iter()
            .map(|it| Clause::from_term(it.term()))
            .collect_vec();
        let called = clauses.iter().flat_map(Clause::body).flat_map(goals_of);
        let declared = self.declared_starts().map(|it| it.clause.head());
        let known = goals.iter().copied().chain(called).chain(declared);
        let known = known.filter_map(TermRef::functor).unique().collect_vec();
        // The empty clause, written `false`, is more general than any other.
        let is_matched = |head: TermRef<'_>| {
            head.root().as_atom() == Some(symbol::FALSE)
                || goals.iter().any(|&it| unifiable(head, it))
        };
        let Some(&example) = goals.first() else {
            return Vec::new();
        };
        let none_matches = !clauses.iter().any(|it| is_matched(it.head()));
        let finding = |sentence: &Sentence| {
            let head = head_of(sentence.term());
            let predicate = head.functor().filter(|_| !is_matched(head))?;
            let alike = most_alike(predicate.name.as_str(), &goals, |it| {
                it.functor().map_or("", |it| it.name.as_str())
            });
            let example = *alike.unwrap_or(&example);
            let help = match example.functor() {
                _ if known.contains(&predicate) && !none_matches => return None,
                Some(wanted) if wanted != predicate => {
                    format!("it is a goal of {predicate}, and the examples are of {wanted}")
                }
                _ => format!("one example is `{:.200}`", self.printer().term(example)),
            };
            let warning = Diagnostic::warning("unmatched_head", "this head matches no example");
            Some(warning.at(sentence.place_of(head)).with_help(help))
        };
        sentences.iter().filter_map(finding).collect()
    }

    /// A literal that is declared as a list of goals is printed as their conjunction. This makes
    /// such goals one literal again.
    fn with_goals_listed(&self, clause: &Clause) -> Clause {
        let declared = self.literals.iter().map(Mode::literal);
        let is_declared = |literal: TermRef<'_>| {
            let mut patterns = declared.clone();
            patterns.any(|pattern| Substitution::default().extend(pattern, literal))
        };
        let lengths = declared.clone().filter_map(|it| Some(it.items()?.len()));
        let lengths = lengths.filter(|&it| it > 0).sorted().dedup().collect_vec();
        let goals = clause.body().collect_vec();
        let mut rest = goals.as_slice();
        let mut body = Vec::new();
        while let Some(first) = rest.first() {
            let listed = lengths.iter().rev().find_map(|&length| {
                let goals = rest.get(..length)?;
                let list = Term::list(goals.iter().copied());
                (is_declared(list.as_ref()) && !goals.iter().all(|&goal| is_declared(goal)))
                    .then_some((list, length))
            });
            let (literal, length) = listed.unwrap_or((first.to_term(), 1));
            body.push(literal);
            rest = &rest[length..];
        }
        Clause::new(clause.head(), body.iter().map(Term::as_ref))
    }
}

fn clause(sentence: &Sentence) -> Result<Clause, Diagnostic> {
    let head = head_of(sentence.term());
    let mistake = if directive_body(sentence.term()).is_some() {
        "a theory holds clauses, and this is a directive"
    } else if head.functor().is_none() {
        "a head is an atom or a compound term"
    } else {
        return Ok(Clause::from_term(sentence.term()));
    };
    Err(Diagnostic::error("not_a_clause", mistake).at(sentence.place_of(head)))
}
