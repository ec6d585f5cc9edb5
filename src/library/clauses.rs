//! Terms and clauses: reading, printing, building and comparing them.

use std::fmt;
use std::str::FromStr;

use super::error::Error;
use crate::logic::orderings::{self, Budget, Generality};
use crate::logic::{
    Clause, Functor, Operators, Printer, Symbol, Term, TermRef, Token, TypedClause, Var,
};
use crate::syntax::{Reader, Source};

impl Term {
    /// The term `name(arguments…)`, or the atom `name` if there are none.
    ///
    /// ```
    /// use rhoscope::Term;
    ///
    /// let term = Term::new("parent", &[Term::new("ann", &[]), Term::variable(0)]);
    /// assert_eq!(term.to_string(), "parent(ann,A)");
    /// ```
    ///
    /// # Panics
    ///
    /// If there are more than 65,535 arguments.
    pub fn new(name: &str, arguments: &[Term]) -> Self {
        assert!(
            u16::try_from(arguments.len()).is_ok(),
            "a term has at most 65,535 arguments"
        );
        Self::compound(Symbol::new(name), arguments.iter().map(Self::as_ref))
    }

    /// A whole number.
    pub fn integer(number: i64) -> Self {
        Token::integer(number).into()
    }

    /// A variable. Those of a clause are numbered from 0 in order of appearance, so the first that
    /// it lacks is [`Clause::variable_count`].
    pub fn variable(number: u16) -> Self {
        Token::var(Var(number.into())).into()
    }
}

impl TermRef<'_> {
    /// The name of an atom or of a compound term.
    pub fn name(self) -> Option<&'static str> {
        self.functor().map(|functor| functor.name.as_str())
    }

    /// The number of a variable.
    pub fn as_variable(self) -> Option<usize> {
        self.root().as_var().map(Var::index)
    }
}

/// Reads one term in Prolog's standard syntax. The full stop may be left out.
impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let operators = Operators::default();
        let source = Source::new("text", text);
        let mut reader = Reader::for_typed_text(&source);
        match reader.next(&operators).transpose().map_err(Error::new)? {
            Some(sentence) if reader.next(&operators).is_none() => Ok(sentence.term().to_term()),
            _ => Err(Error::saying("syntax", "expected exactly one term")),
        }
    }
}

impl fmt::Display for TermRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::new(&Operators::default()).term(*self))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ref().fmt(f)
    }
}

impl Clause {
    /// Whether it θ-subsumes `other`: some substitution makes its literals a subset of the other's.
    /// The question is NP-complete, so the work on it is bounded, and `None` says that it ran out.
    ///
    /// ```
    /// use rhoscope::Clause;
    ///
    /// let general: Clause = "p(X) :- q(X,Y)".parse()?;
    /// let specific: Clause = "p(a) :- q(a,a), r(a)".parse()?;
    /// assert_eq!(general.subsumes(&specific), Some(true));
    /// assert_eq!(specific.subsumes(&general), Some(false));
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn subsumes(&self, other: &Self) -> Option<bool> {
        Generality::Theta.holds(self, other)
    }

    /// Plotkin's least general generalisation: the most specific clause that θ-subsumes both. It
    /// may have redundant literals. `None` if it would be too large to make.
    ///
    /// ```
    /// use rhoscope::Clause;
    ///
    /// let mary: Clause = "daughter(mary,ann) :- female(mary)".parse()?;
    /// let eve: Clause = "daughter(eve,tom) :- female(eve)".parse()?;
    /// assert_eq!(mary.lgg(&eve), Some("daughter(X,Y) :- female(X)".parse()?));
    /// # Ok::<(), rhoscope::Error>(())
    /// ```
    pub fn lgg(&self, other: &Self) -> Option<Self> {
        orderings::lgg(self, other, &mut Budget::default()).ok()
    }

    /// The clause with one more literal at the end of its body.
    pub fn with_literal(&self, literal: &Term) -> Self {
        Self::new(self.head(), self.body().chain([literal.as_ref()]))
    }
}

/// Reads `Head :- Body`, or a fact. The full stop may be left out.
impl FromStr for Clause {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let clause = Self::from_term(text.parse::<Term>()?.as_ref());
        match clause.head().functor() {
            Some(_) => Ok(clause),
            None => Err(Error::saying(
                "not_a_clause",
                "a head is an atom or a compound term",
            )),
        }
    }
}

/// As Prolog reads it back, with its variables named in order of appearance.
impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::new(&Operators::default()).clause(self))
    }
}

impl TypedClause {
    /// The clause without its types.
    pub fn clause(&self) -> &Clause {
        &self.clause
    }

    /// Each variable that a step may still refine, with its type.
    pub fn variables(&self) -> impl Iterator<Item = (TermRef<'_>, TermRef<'_>)> + Clone {
        self.refinable()
            .filter_map(|typed| typed.split(Functor::COLON))
    }
}
