//! What the parts of an operator share: a budget for their work, and a sink for their clauses.

use super::rule::Rule;
use crate::logic::orderings::{self, Budget, Generality, Literal, Spent};
use crate::logic::{Clause, Term};
use crate::prolog::{Interrupt, Interrupted};

/// The steps that any handling of a clause costs, however small the clause is.
const OVERHEAD: usize = 60;

/// Why the making of clauses ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The sink wants no more clauses.
    Enough,
    /// The budget ran out.
    Spent,
    Interrupted,
}

impl From<Spent> for Stop {
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

/// The result of work that may end early.
pub type Outcome<T = ()> = Result<T, Stop>;

/// Takes each clause as it is made. The same clause may come more than once.
pub type Sink<'s> = &'s mut dyn FnMut(Clause, Rule, &mut Context<'_>) -> Outcome;

/// The budget and the interrupt of one enumeration of clauses. Its methods are the costly
/// operations on clauses, and each charges the budget for itself.
pub struct Context<'a> {
    pub budget: Budget,
    /// Some clauses were not made, since they lie outside the [`Bound`](super::Bound) or their
    /// share of the budget ran out.
    pub has_omitted_clauses: bool,
    interrupt: &'a Interrupt,
}

impl<'a> Context<'a> {
    pub fn new(budget: Budget, interrupt: &'a Interrupt) -> Self {
        Self {
            budget,
            has_omitted_clauses: false,
            interrupt,
        }
    }

    /// Charges the budget for handling one clause of this many tokens.
    pub fn spend(&mut self, tokens: usize) -> Outcome {
        self.interrupt.check().map_err(|_| Stop::Interrupted)?;
        Ok(self.budget.spend(OVERHEAD + 4 * tokens)?)
    }

    /// Runs `part` on half of the remaining budget, so that some is left for what follows. `None`
    /// if half was too little.
    pub fn with_half_budget<T>(
        &mut self,
        part: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let kept = self.budget.steps / 2;
        self.budget.steps -= kept;
        let outcome = part(self);
        self.budget.steps += kept;
        match outcome {
            Err(Stop::Spent) => {
                self.has_omitted_clauses = true;
                Ok(None)
            }
            _ => outcome.map(Some),
        }
    }

    /// Whether work that ended with `outcome` made every clause that there is.
    pub fn is_complete(&self, outcome: Outcome) -> Result<bool, Interrupted> {
        match outcome {
            Err(Stop::Interrupted) => Err(Interrupted),
            _ => Ok(outcome.is_ok() && !self.has_omitted_clauses),
        }
    }

    pub fn clause<'l>(
        &mut self,
        literals: impl IntoIterator<Item = Literal<'l>>,
    ) -> Outcome<Clause> {
        let clause = orderings::clause_of(literals);
        self.spend(clause.tokens().len()).map(|()| clause)
    }

    pub fn canonical(&mut self, clause: &Clause) -> Outcome<Clause> {
        self.spend(6 * clause.tokens().len())
            .map(|()| orderings::canonical(clause))
    }

    pub fn reduce(&mut self, clause: &Clause) -> Outcome<Clause> {
        self.spend(8 * clause.tokens().len())?;
        Ok(orderings::reduce(clause, &mut self.budget)?)
    }

    /// Whether `general` is at least as general as `specific`.
    pub fn holds(
        &mut self,
        ordering: Generality,
        general: &Clause,
        specific: &Clause,
    ) -> Outcome<bool> {
        self.spend(2 * general.tokens().len())?;
        Ok(ordering
            .decide(general, specific, &mut self.budget)
            .settled()?
            .is_some())
    }
}

/// A literal that a step has built.
#[derive(Clone, Debug)]
pub struct NewLiteral {
    pub atom: Term,
    pub is_head: bool,
}

impl NewLiteral {
    pub fn as_ref(&self) -> Literal<'_> {
        Literal {
            atom: self.atom.as_ref(),
            is_head: self.is_head,
        }
    }
}
