//! Sources read as plain Prolog, before any clause is taken for a declaration.

mod condition;
mod directive;
mod effects;
mod loader;
mod modules;
mod statement;
mod text;

use std::collections::VecDeque;

pub use directive::{directive_body, indicated, indicator, one_or_many, small_number};
pub use loader::{Extension, Fetch, Loader, directives_in, may_consult, plain_path};
pub use statement::{Statement, head_of};

use crate::logic::{Clause, Functor, FxIndexMap, Operators, Term, TermRef, Token, symbol};
use crate::problem::Modes;
use crate::prolog::{Program, ProgramBuilder, Refusal, Tabling, unifiable};
use crate::syntax::{Diagnostic, Place};

/// The clauses of a problem's sources, grouped by predicate, as Prolog's `listing` shows them.
#[derive(Default)]
pub struct Listing {
    /// The operators as the last directive left them.
    pub operators: Operators,
    /// The directives whose effect is not in the clauses: operators, tables and libraries.
    directives: Vec<Term>,
    tabled: Vec<Tabling>,
    uses_clpfd: bool,
    /// The clauses of each predicate. Predicates are in the order of their first mention.
    predicates: FxIndexMap<Functor, VecDeque<Statement>>,
    pub foreign: Option<ForeignBias>,
    pub warnings: Vec<Diagnostic>,
}

/// What the native declarations don't show of the way that an Aleph or Popper problem is written.
#[derive(Clone, Default)]
pub struct ForeignBias {
    /// With their recall and their `#` places.
    pub modes: Modes,
    /// Aleph's modes, or Popper's `type` facts.
    pub types: Vec<Signature>,
    /// Popper's `direction` facts.
    pub directions: Vec<Signature>,
    /// The predicates that Aleph's determinations allow in a body.
    pub determined: Vec<Functor>,
}

/// A declaration that says something of each argument of a predicate.
#[derive(Clone)]
pub struct Signature {
    pub predicate: Functor,
    pub arguments: Vec<Term>,
    pub place: Place,
}

impl Listing {
    pub fn predicates(&self) -> impl Iterator<Item = Functor> {
        self.predicates.keys().copied()
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.predicates.values().flatten()
    }

    pub fn clauses(&self, functor: Functor) -> impl Iterator<Item = &Statement> {
        self.predicates.get(&functor).into_iter().flatten()
    }

    /// Whether the predicate has clauses, or was declared without any.
    pub fn mentions(&self, functor: Functor) -> bool {
        self.predicates.contains_key(&functor)
    }

    pub fn defines(&self, functor: Functor) -> bool {
        self.clauses(functor).next().is_some()
    }

    /// Makes a predicate the user's own, and gives its clauses.
    pub fn declare(&mut self, functor: Functor) -> &mut VecDeque<Statement> {
        self.predicates.entry(functor).or_default()
    }

    /// Takes a predicate's clauses away, as if it had never been mentioned.
    pub fn remove(&mut self, functor: Functor) -> VecDeque<Statement> {
        self.predicates.shift_remove(&functor).unwrap_or_default()
    }

    pub fn add(&mut self, clause: Statement) {
        self.insert(clause, VecDeque::push_back);
    }

    pub fn add_first(&mut self, clause: Statement) {
        self.insert(clause, VecDeque::push_front);
    }

    fn insert(&mut self, clause: Statement, push: fn(&mut VecDeque<Statement>, Statement)) {
        match clause.head().functor() {
            Some(functor) => push(self.declare(functor), clause),
            None => self
                .warnings
                .push(refusal(&clause, Refusal::HeadNotCallable)),
        }
    }

    /// Removes the first fact that unifies with `fact`, and says whether there was one.
    fn retract(&mut self, fact: TermRef<'_>) -> bool {
        let Some(clauses) = fact.functor().map(|it| self.declare(it)) else {
            return false;
        };
        let is_fact = |it: &Statement| {
            it.body()
                .is_none_or(|body| body.root() == Token::atom(symbol::TRUE))
        };
        let position = clauses
            .iter()
            .position(|it| is_fact(it) && unifiable(fact, it.head()));
        position.and_then(|it| clauses.remove(it)).is_some()
    }

    /// Removes every clause whose head unifies with `head`.
    fn retract_all(&mut self, head: TermRef<'_>) {
        if let Some(predicate) = head.functor() {
            self.declare(predicate)
                .retain(|it| !unifiable(head, it.head()));
        }
    }

    /// The program, and a warning for each clause that can't be part of it.
    pub fn compile(&self) -> (Program, Vec<Diagnostic>) {
        let (builder, warnings) = self.builder();
        (builder.finish(), warnings)
    }

    fn builder(&self) -> (ProgramBuilder, Vec<Diagnostic>) {
        let mut builder = ProgramBuilder::default();
        builder.use_operators(&self.operators);
        if self.uses_clpfd {
            builder.use_clpfd();
        }
        self.tabled.iter().for_each(|it| builder.table(it));
        let mut warnings = Vec::new();
        for (functor, clauses) in &self.predicates {
            builder.declare(*functor);
            for clause in clauses {
                warnings.extend(
                    builder
                        .add(&Clause::from_term(clause.term()))
                        .err()
                        .map(|why| refusal(clause, why)),
                );
            }
        }
        (builder, warnings)
    }
}

fn refusal(clause: &Statement, refusal: Refusal) -> Diagnostic {
    let reason = match refusal {
        Refusal::HeadNotCallable => "a head is an atom or a compound term".into(),
        Refusal::Reserved(functor) => {
            format!("{functor} is part of Prolog, and can't be redefined")
        }
    };
    Diagnostic::warning("ignored_clause", "this clause is ignored")
        .at(clause.place())
        .with_help(reason)
}
