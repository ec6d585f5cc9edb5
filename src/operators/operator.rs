//! What every refinement operator on clauses provides.

use std::fmt;

use crate::logic::{Clause, Symbol, TypedClause};
use crate::prolog::{Interrupt, Interrupted};

pub trait Operator: Send + Sync {
    /// Offers the children of `clause` in their order, until `into` is full.
    fn refine(&self, clause: &TypedClause, into: &mut Refinements, interrupt: &Interrupt) -> Result<(), Interrupted>;

    /// The clause that the prover runs in the place of `clause`, if that is another.
    fn executable(&self, _clause: &Clause) -> Option<Clause> {
        None
    }

    /// The form in which `clause` is compared with others, if that is another.
    fn canonical(&self, _clause: &Clause) -> Option<Clause> {
        None
    }
}

/// The rule of an operator that made a child, by the name that the screen gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepRule(Symbol);

impl StepRule {
    pub fn new(name: &str) -> Self {
        Self(Symbol::new(name))
    }

    pub fn name(self) -> &'static str {
        self.0.as_str()
    }
}

impl fmt::Display for StepRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Debug)]
pub struct Refinement {
    pub clause: TypedClause,
    pub rule: StepRule,
}

/// The children of one clause, up to a bound, since a clause can have astronomically many.
#[derive(Debug)]
pub struct Refinements {
    pub list: Vec<Refinement>,
    /// There are more children than the list holds.
    pub is_cut_short: bool,
    bound: usize,
}

impl Refinements {
    pub fn up_to(bound: usize) -> Self {
        Self { list: Vec::new(), is_cut_short: false, bound }
    }

    pub fn offer(&mut self, clause: TypedClause, rule: StepRule) {
        if self.list.len() < self.bound {
            self.list.push(Refinement { clause, rule });
        } else {
            self.is_cut_short = true;
        }
    }
}
