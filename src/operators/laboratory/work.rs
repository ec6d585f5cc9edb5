//! What the parts of an operator share: a bound on their work, and where their clauses go.

use rustc_hash::FxHashSet;

use crate::logic::orderings::{self, Budget, Generality, Literal, Spent};
use crate::logic::{Clause, Term};
use crate::prolog::{Interrupt, Interrupted};

/// The steps that any handling of a clause costs, however small the clause is.
const OVERHEAD: usize = 60;

/// The part of an operator's definition that made a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Unify,
    Constant,
    Function,
    AddLiteral,
    Power,
    Split,
    FreeConstant,
    FreeTerm,
    RemoveLiteral,
    Root,
}

impl Rule {
    const DESCRIPTIONS: [(Self, &str, &str); 10] = [
        (Self::Unify, "unify", "two variables become one"),
        (Self::Constant, "constant", "a variable becomes a constant"),
        (Self::Function, "function", "a variable becomes a function of new variables"),
        (Self::AddLiteral, "literal", "a literal over new variables is added"),
        (Self::Power, "power", "the clause is resolved with itself"),
        (Self::Split, "split", "some occurrences of a variable become a new one"),
        (Self::FreeConstant, "free constant", "occurrences of a constant become a new variable"),
        (Self::FreeTerm, "free term", "occurrences of a compound term become a new variable"),
        (Self::RemoveLiteral, "remove", "a literal is removed"),
        (Self::Root, "root", "the clause gives way to one that resolves with itself to it"),
    ];

    pub fn name(self) -> &'static str {
        Self::DESCRIPTIONS[self as usize].1
    }

    /// What the rule of this name does.
    pub fn meaning(name: &str) -> Option<&'static str> {
        Self::DESCRIPTIONS.iter().find(|description| description.1 == name).map(|description| description.2)
    }
}

/// Why the making of clauses ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Whoever takes them wants no more.
    Enough,
    Spent,
    Interrupted,
}

impl From<Spent> for Stop {
    fn from(_: Spent) -> Self {
        Self::Spent
    }
}

pub type Flow<T = ()> = Result<T, Stop>;

/// Takes each clause as it is made. The same clause may come more than once.
pub type Sink<'s> = &'s mut dyn FnMut(Clause, Rule, &mut Work<'_>) -> Flow;

pub struct Work<'a> {
    pub budget: Budget,
    /// Some clauses lie outside the room, and were not made.
    pub has_withheld: bool,
    interrupt: &'a Interrupt,
}

impl<'a> Work<'a> {
    pub fn new(budget: Budget, interrupt: &'a Interrupt) -> Self {
        Self { budget, has_withheld: false, interrupt }
    }

    /// Accounts for one clause's worth of work on this many tokens.
    pub fn spend(&mut self, tokens: usize) -> Flow {
        self.interrupt.check().map_err(|_| Stop::Interrupted)?;
        Ok(self.budget.spend(OVERHEAD + 4 * tokens)?)
    }

    /// Gives `part` half of what is left, so that what follows it gets its turn. `None` if that was too little.
    pub fn in_half<T>(&mut self, part: impl FnOnce(&mut Self) -> Flow<T>) -> Flow<Option<T>> {
        let kept = self.budget.steps / 2;
        self.budget.steps -= kept;
        let outcome = part(self);
        self.budget.steps += kept;
        match outcome {
            Err(Stop::Spent) => {
                self.has_withheld = true;
                Ok(None)
            }
            _ => outcome.map(Some),
        }
    }

    /// Whether work that ended with `outcome` made every clause that there is.
    pub fn is_whole(&self, outcome: Flow) -> Result<bool, Interrupted> {
        match outcome {
            Err(Stop::Interrupted) => Err(Interrupted),
            _ => Ok(outcome.is_ok() && !self.has_withheld),
        }
    }

    pub fn clause<'l>(&mut self, literals: impl IntoIterator<Item = Literal<'l>>) -> Flow<Clause> {
        let clause = orderings::clause_of(literals);
        self.spend(clause.tokens().len()).map(|()| clause)
    }

    pub fn canonical(&mut self, clause: &Clause) -> Flow<Clause> {
        self.spend(6 * clause.tokens().len()).map(|()| orderings::canonical(clause))
    }

    pub fn reduce(&mut self, clause: &Clause) -> Flow<Clause> {
        self.spend(8 * clause.tokens().len())?;
        Ok(orderings::reduce(clause, &mut self.budget)?)
    }

    pub fn holds(&mut self, ordering: Generality, general: &Clause, specific: &Clause) -> Flow<bool> {
        self.spend(2 * general.tokens().len())?;
        Ok(ordering.decide(general, specific, &mut self.budget).settled()?.is_some())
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
        Literal { atom: self.atom.as_ref(), is_head: self.is_head }
    }
}

/// Clauses for a user to read, each once whatever the order of its literals.
#[derive(Debug, Default)]
pub struct Listing {
    pub clauses: Vec<Clause>,
    /// The budget or the length of the list ended the search.
    pub is_cut_short: bool,
}

impl Listing {
    const LONGEST: usize = 1000;
    const STEPS: u64 = 60_000_000;

    pub(super) fn gather(
        interrupt: &Interrupt,
        make: impl FnOnce(&mut Work<'_>, &mut dyn FnMut(Clause, &mut Work<'_>) -> Flow) -> Flow,
    ) -> Result<Self, Interrupted> {
        let mut clauses = Vec::new();
        let mut seen = FxHashSet::default();
        let mut work = Work::new(Budget::of(Self::STEPS), interrupt);
        let outcome = make(&mut work, &mut |clause, work| {
            clauses.extend(seen.insert(work.canonical(&clause)?).then_some(clause));
            if clauses.len() < Self::LONGEST { Ok(()) } else { Err(Stop::Enough) }
        });
        work.is_whole(outcome).map(|_| Self { clauses, is_cut_short: outcome.is_err() })
    }
}
