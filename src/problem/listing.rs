//! Sources read as plain Prolog, before any clause is taken for a declaration.

use std::sync::Arc;

use super::directive::Directive;
use crate::logic::{Clause, Functor, Operators, TermRef, symbol};
use crate::prolog::{ProgramBuilder, Refusal};
use crate::syntax::{Diagnostic, Diagnostics, Reader, Sentence, Source};

#[derive(Default)]
pub struct Listing {
    /// As the last directive left them.
    pub operators: Operators,
    pub program: ProgramBuilder,
    /// The clauses of the program as they were written, in order.
    pub clauses: Vec<Sentence>,
    pub warnings: Vec<Diagnostic>,
}

impl Listing {
    /// Reads on past a syntax error, so as to report them all.
    pub fn read(sources: &[Arc<Source>]) -> Result<Self, Diagnostics> {
        let (mut listing, mut errors) = (Self::default(), Vec::new());
        for source in sources {
            let mut reader = Reader::new(source);
            while let Some(sentence) = reader.next(&listing.operators) {
                match sentence {
                    Ok(sentence) => listing.take(sentence),
                    Err(error) => errors.push(error),
                }
            }
        }
        if errors.is_empty() { Ok(listing) } else { Err(Diagnostics(errors)) }
    }

    fn take(&mut self, sentence: Sentence) {
        match Directive::body_of(sentence.term()) {
            Some(body) => body.operands(Functor::COMMA).into_iter().for_each(|goal| self.obey(goal, &sentence)),
            None => self.add_clause(sentence),
        }
    }

    fn obey(&mut self, goal: TermRef<'_>, sentence: &Sentence) {
        match Directive::parse(goal) {
            Ok(Directive::Op { priority, specifier, names }) => {
                names.into_iter().for_each(|name| self.operators.define(priority, specifier, name));
            }
            Ok(Directive::Dynamic(functors)) => functors.into_iter().for_each(|functor| self.program.declare(functor)),
            Ok(Directive::Harmless) => {}
            Err(reason) => {
                let warning = Diagnostic::warning("ignored_directive", "this directive is ignored");
                self.warnings.push(warning.at(sentence.place_of(goal)).with_help(reason.to_string()));
            }
        }
    }

    fn add_clause(&mut self, sentence: Sentence) {
        let reason = if sentence.term().functor() == Some(Functor::new(symbol::GRAMMAR_ARROW, 2)) {
            "grammar rules are not translated; write it with `:-`".into()
        } else {
            match self.program.add(&Clause::from_term(sentence.term())) {
                Ok(()) => return self.clauses.push(sentence),
                Err(Refusal::HeadNotCallable) => "a head is an atom or a compound term".into(),
                Err(Refusal::Reserved(functor)) => format!("{functor} is part of Prolog, and can't be redefined"),
            }
        };
        let warning = Diagnostic::warning("ignored_clause", "this clause is ignored");
        self.warnings.push(warning.at(sentence.place_of(head_of(&sentence))).with_help(reason));
    }
}

pub fn head_of(clause: &Sentence) -> TermRef<'_> {
    clause.term().split(Functor::RULE).map_or(clause.term(), |(head, _)| head)
}
