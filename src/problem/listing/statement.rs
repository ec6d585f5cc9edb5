//! A clause or a goal of a problem, and the text that it comes from.

use crate::logic::{Functor, Term, TermRef, VariableNames};
use crate::syntax::{Place, Sentence};

#[derive(Clone, Debug)]
pub enum Statement {
    Written(Sentence),
    /// Made from what stands at `place`: a grammar rule, an `assert`, another learner's
    /// declaration.
    Derived {
        term: Term,
        place: Place,
    },
}

impl Statement {
    pub fn derived(term: TermRef<'_>, place: Place) -> Self {
        Self::Derived {
            term: term.renumbered(),
            place,
        }
    }

    pub fn term(&self) -> TermRef<'_> {
        match self {
            Self::Written(sentence) => sentence.term(),
            Self::Derived { term, .. } => term.as_ref(),
        }
    }

    pub fn head(&self) -> TermRef<'_> {
        head_of(self.term())
    }

    pub fn body(&self) -> Option<TermRef<'_>> {
        self.term().split(Functor::RULE).map(|(_, body)| body)
    }

    /// Where the head was written.
    pub fn place(&self) -> Place {
        self.place_of(self.head())
    }

    /// Where `part`, a subterm borrowed from [`Self::term`], was written.
    pub fn place_of(&self, part: TermRef<'_>) -> Place {
        match self {
            Self::Written(sentence) => sentence.place_of(part),
            Self::Derived { place, .. } => place.clone(),
        }
    }

    /// Where the first subterm equal to `part` was written; or else the head, since a rule computed
    /// it.
    pub fn place_like(&self, part: TermRef<'_>) -> Place {
        let tokens = self.term().tokens();
        let wanted = part.tokens();
        match (0..tokens.len()).find(|&index| tokens[index..].starts_with(wanted)) {
            Some(index) => self.place_of(TermRef::first_of(&tokens[index..])),
            None => self.place(),
        }
    }

    pub fn names(&self) -> VariableNames {
        match self {
            Self::Written(sentence) => sentence.names(),
            Self::Derived { .. } => VariableNames::default(),
        }
    }
}

pub fn head_of(clause: TermRef<'_>) -> TermRef<'_> {
    clause.split(Functor::RULE).map_or(clause, |(head, _)| head)
}
