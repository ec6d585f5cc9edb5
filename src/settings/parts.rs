//! The parts that make a search: its operator, lift, order, score, strategy and start theories.
//!
//! Operators, lifts and scores are open lists, to which a learner may add. Each is a name with the
//! few facts that code outside that learner needs.

use std::fmt;

use strum::{Display, IntoStaticStr, VariantArray};

use super::value::Word;

/// A value of `steps`: an operator on clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    pub name: &'static str,
    /// Its steps make a clause more general.
    pub is_upward: bool,
    /// The operator that goes the other way. Only those of the clause laboratory have one.
    pub partner: Option<&'static str>,
    /// Its steps have names that are the same on every path, as an [`Order`] needs.
    pub can_be_ordered: bool,
}

impl Steps {
    /// The default: unify two variables, turn a variable into a term, or add a literal.
    pub const HYPER: Self = Self {
        can_be_ordered: true,
        ..Self::downward("hyper")
    };
    /// The same steps, but written into the clause as equalities.
    pub const EQUALITIES: Self = Self {
        can_be_ordered: true,
        ..Self::downward("equalities")
    };

    pub const fn downward(name: &'static str) -> Self {
        Self {
            name,
            is_upward: false,
            partner: None,
            can_be_ordered: false,
        }
    }

    /// Such an operator takes any clause over some symbols, whatever the problem declares.
    pub fn is_of_laboratory(self) -> bool {
        self.partner.is_some()
    }
}

/// A value of `lift`: how steps on a clause become steps on a theory. It chooses the learner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lift {
    pub name: &'static str,
    pub kind: LiftKind,
    /// The learner applies the limits on a clause itself, so the operator must offer every step.
    pub applies_limits: bool,
    /// What to call the number that orders the queue, if that is more than the score which is set.
    pub score_label: Option<&'static str>,
}

/// What one step does to a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiftKind {
    /// One clause gives way to one of its refinements, so the number of clauses never changes.
    Replace,
    /// One clause gives way to several of its refinements.
    Split,
    /// One clause gives way to several of its refinements, or to none.
    SplitOrDelete,
    /// The learner builds theories by a procedure of its own, which is no operator on theories.
    Procedure,
}

impl Lift {
    /// The default.
    pub const ONE: Self = Self::new("one", LiftKind::Replace);

    pub const fn new(name: &'static str, kind: LiftKind) -> Self {
        Self {
            name,
            kind,
            applies_limits: false,
            score_label: None,
        }
    }
}

/// A value of `score`: the number by which theories are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scoring {
    pub name: &'static str,
    /// Higher is better.
    pub is_maximised: bool,
}

impl Scoring {
    /// A weighted sum of a theory's size and its mistakes, as in Bratko's textbook.
    pub const COST: Self = Self {
        name: "cost",
        is_maximised: false,
    };
    /// Badea's: the positive examples covered, less the negative ones and the literals.
    pub const MERIT: Self = Self {
        name: "merit",
        is_maximised: true,
    };
    /// The number of literals.
    pub const SIZE: Self = Self {
        name: "size",
        is_maximised: false,
    };

    /// Turns a score into a number of which less is better.
    pub fn badness(self, score: f64) -> f64 {
        if self.is_maximised { -score } else { score }
    }
}

macro_rules! display_by_name {
    ($($part:ty),*) => {$(
        impl fmt::Display for $part {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name)
            }
        }
    )*};
}
display_by_name!(Steps, Lift, Scoring);

/// Which permutations of steps are cut. `search::order` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Order {
    None,
    Static,
    Printed,
    Anchored,
}

impl Word for Order {}

/// Which theory is refined next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Strategy {
    BestFirst,
    /// Iterative deepening.
    Deepening,
    Breadth,
    /// The best child of the latest expansion, and never any other theory.
    Greedy,
}

impl Word for Strategy {}

/// How start clauses make start theories.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Starts {
    /// Every choice of start clauses, in every order.
    Sequences,
    /// Every choice of start clauses, in one order.
    Bags,
    /// One theory, with one copy of each.
    Once,
    /// The empty clause takes their place.
    Empty,
}

impl Word for Starts {}
