//! Theories that a user writes, read with a problem's operators and typed by its declarations.

use std::iter;
use std::sync::Arc;

use super::listing::{directive_body, head_of};
use super::{Problem, typing};
use crate::logic::{Clause, TypedClause};
use crate::syntax::{Diagnostic, Diagnostics, Reader, Sentence, Source};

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
            .map(|clause| typing::infer(self, clause))
            .collect())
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
