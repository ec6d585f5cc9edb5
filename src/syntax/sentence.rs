//! A term as it was read, with the position of every subterm.

use std::sync::Arc;

use super::source::{Place, Source, Span};
use crate::logic::{Term, TermRef, Token, VariableNames};

/// A clause or directive of a source text.
#[derive(Clone, Debug)]
pub struct Sentence {
    term: Term,
    /// For each token, the text of the subterm that it opens.
    spans: Box<[Span]>,
    source: Arc<Source>,
}

impl Sentence {
    /// The parser finishes a term after its arguments, so it delivers tokens in postfix order.
    pub(super) fn from_postfix(postfix: &[(Token, Span)], source: Arc<Source>) -> Self {
        // Walking backwards meets the last argument first, so the prefix form fills from its end:
        // a functor takes its place once all its arguments have theirs.
        let mut reversed = Vec::with_capacity(postfix.len());
        let mut unfinished: Vec<((Token, Span), usize)> = Vec::new();
        for &node in postfix.iter().rev() {
            unfinished.push((node, node.0.arity()));
            while let Some((finished, _)) = unfinished.pop_if(|(_, missing)| *missing == 0) {
                reversed.push(finished);
                if let Some((_, missing)) = unfinished.last_mut() {
                    *missing -= 1;
                }
            }
        }
        Self {
            term: reversed.iter().rev().map(|&(token, _)| token).collect(),
            spans: reversed.iter().rev().map(|&(_, span)| span).collect(),
            source,
        }
    }

    pub fn term(&self) -> TermRef<'_> {
        self.term.as_ref()
    }

    pub fn place(&self) -> Place {
        self.place_of(self.term())
    }

    /// Where `part`, a subterm borrowed from [`Self::term`], was written.
    pub fn place_of(&self, part: TermRef<'_>) -> Place {
        Place {
            source: Arc::clone(&self.source),
            span: self.spans[self.term().offset_of(part)],
        }
    }

    /// The variables' names as they were written.
    pub fn names(&self) -> VariableNames {
        let mut names = Vec::new();
        for (token, span) in self.term().tokens().iter().zip(&self.spans) {
            if token.as_var().is_some_and(|var| var.index() == names.len()) {
                names.push(self.source.text[span.range()].to_owned());
            }
        }
        names.into_iter().collect()
    }
}
