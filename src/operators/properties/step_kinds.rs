//! Which properties an operator can regain, argued from the kinds of step that it takes.
//!
//! Pruning needs an answer that holds at every size, which no enumeration gives. The audit finds
//! the same table by enumeration, and the tests hold the two against each other.

use crate::logic::{Functor, TypedClause, symbol};
use crate::problem::Problem;
use crate::settings::Measure::{
    self, Connected, Cover, Depth, Length, Level, RangeRestricted, Reduced, Vars,
};
use crate::settings::{Requirement, Settings, Starts};

/// A kind of step, named for its downward direction. An upward operator takes it backwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    /// A substitution that can only touch variables of the head.
    BindInHead,
    Bind,
    AddLiteral,
    AddHead,
    /// Literals that have become equal turn into one.
    Merge,
    /// The clause gives way to an equivalent one, with fewer literals or more.
    Reduce,
}

impl StepKind {
    pub const ALL: [Self; 5] = [
        Self::Bind,
        Self::AddLiteral,
        Self::AddHead,
        Self::Merge,
        Self::Reduce,
    ];

    /// The kinds of step that `steps=hyper` takes. `start` is the start theory that the user gave,
    /// if any.
    pub fn of_hyper(problem: &Problem, _: &Settings, start: Option<&[TypedClause]>) -> Vec<Self> {
        let mut starts = start
            .into_iter()
            .flatten()
            .chain(problem.declared_starts().filter(|_| start.is_none()));
        let has_outputs = problem
            .literals
            .iter()
            .any(|literal| !literal.outputs().is_empty());
        let bind = if has_outputs || starts.any(refines_its_body) {
            Self::Bind
        } else {
            Self::BindInHead
        };
        [bind]
            .into_iter()
            .chain((!problem.literals.is_empty()).then_some(Self::AddLiteral))
            .collect()
    }

    /// The kinds of step that `steps=equalities` takes.
    pub fn of_equalities(
        _: &Problem,
        settings: &Settings,
        start: Option<&[TypedClause]>,
    ) -> Vec<Self> {
        let adds_head = settings.starts == Starts::Empty || start.is_some_and(lacks_a_head);
        [Self::Bind, Self::AddLiteral]
            .into_iter()
            .chain(adds_head.then_some(Self::AddHead))
            .collect()
    }

    /// Whether it can lead from a clause that fails `requirement` to one that meets it.
    pub fn can_regain(self, requirement: Requirement, is_upward: bool) -> bool {
        let (lowers, raises) = self.effects();
        if requirement.is_dual == is_upward {
            lowers
        } else {
            raises
        }
        .contains(&requirement.measure)
    }

    /// The measurements that it can lower, and those that it can raise.
    fn effects(self) -> (&'static [Measure], &'static [Measure]) {
        match self {
            Self::BindInHead => (
                &[RangeRestricted, Reduced],
                &[Cover, Connected, Reduced, Depth, Level],
            ),
            Self::Bind => (
                &[RangeRestricted, Connected, Reduced, Vars, Level],
                &[Cover, Connected, Reduced, Vars, Depth, Level],
            ),
            Self::AddLiteral => (
                &[RangeRestricted, Reduced],
                &[Cover, Connected, Reduced, Length, Vars, Depth, Level],
            ),
            Self::AddHead => (&[Reduced], &[Cover, RangeRestricted, Reduced, Depth]),
            Self::Merge => (&[Length], &[]),
            Self::Reduce => (
                &[Connected, Reduced, Length, Vars, Level],
                &[Connected, Length, Vars, Level],
            ),
        }
    }

    /// Words for the step that can be the subject of a sentence.
    pub fn description(self, is_upward: bool) -> &'static str {
        let (down, up) = match self {
            Self::BindInHead | Self::Bind => ("binding a variable", "putting in a new variable"),
            Self::AddLiteral => ("adding a literal", "removing a literal"),
            Self::AddHead => ("adding a head", "removing a head"),
            Self::Merge => ("merging equal literals", "copying a literal"),
            Self::Reduce => (
                "adding or dropping redundant literals",
                "adding or dropping redundant literals",
            ),
        };
        if is_upward { up } else { down }
    }
}

/// Whether the clause has a refinable variable that is not in its head.
fn refines_its_body(clause: &TypedClause) -> bool {
    let pairs = clause
        .refinable()
        .filter_map(|typed| typed.split(Functor::COLON));
    pairs
        .flat_map(|(variable, _)| variable.variables())
        .any(|var| !clause.clause.head().variables().any(|it| it == var))
}

fn lacks_a_head(theory: &[TypedClause]) -> bool {
    theory
        .iter()
        .any(|typed| typed.clause.head().root().as_atom() == Some(symbol::FALSE))
}
