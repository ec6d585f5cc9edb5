//! The value of each property on one clause.
//!
//! The paper defines `connected` twice, and the two differ on a literal with no variables. We take
//! the second, that every variable has a level, so that a propositional clause is connected.

use fixedbitset::FixedBitSet;

use crate::logic::orderings::{self, Budget, Decision};
use crate::logic::{Clause, TermRef, Var};
use crate::settings::{Measure, Requirement};

/// The value of a property on a clause. For a property that is no number, it is 0 if the clause has
/// it and 1 if not. So every property holds up to a bound, and is private if no step lowers the
/// value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Measurement(u32);

impl Measurement {
    /// The level of a clause that is not connected, which is past every bound.
    const UNDEFINED: Self = Self(u32::MAX);

    /// Measures a clause. It is `None` for `cover`, which depends on a theory and the examples.
    pub fn of(measure: Measure, clause: &Clause) -> Option<Self> {
        let count = |count: usize| Self(count as u32);
        Some(match measure {
            Measure::Cover => return None,
            Measure::RangeRestricted | Measure::Connected | Measure::Reduced => {
                Self(Flaw::of(measure, clause).is_some().into())
            }
            Measure::Length => count(
                orderings::literals(clause)
                    .iter()
                    .filter(|literal| !literal.is_head)
                    .count(),
            ),
            Measure::Vars => count(clause.variable_count() - head_variables(clause)),
            Measure::Depth => {
                let literals = orderings::literals(clause);
                count(
                    literals
                        .iter()
                        .flat_map(|literal| literal.atom.arguments())
                        .map(depth)
                        .max()
                        .unwrap_or(0),
                )
            }
            Measure::Level => Self(levels(clause).into_iter().max().unwrap_or(0)),
        })
    }

    pub fn meets(self, requirement: Requirement) -> bool {
        (self.0 <= requirement.bound) != requirement.is_dual
    }

    /// The value as the screen shows it.
    pub fn text(self, measure: Measure) -> String {
        match self {
            Self::UNDEFINED => "undefined".into(),
            Self(number) if measure.is_number() => number.to_string(),
            Self(0) => "yes".into(),
            Self(_) => "no".into(),
        }
    }
}

/// What keeps a clause from having a property that is no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw<'a> {
    OnlyInHead(Var),
    Unconnected(Var),
    Redundant(TermRef<'a>),
}

impl<'a> Flaw<'a> {
    /// A clause counts as reduced unless a redundant literal is found within the default budget.
    pub fn of(measure: Measure, clause: &'a Clause) -> Option<Self> {
        match measure {
            Measure::RangeRestricted => {
                let mut in_body = FixedBitSet::with_capacity(clause.variable_count());
                in_body.extend(clause.body().flat_map(TermRef::variables).map(Var::index));
                clause
                    .head()
                    .variables()
                    .find(|var| !in_body[var.index()])
                    .map(Self::OnlyInHead)
            }
            Measure::Connected | Measure::Level => {
                let is_undefined = |&level: &u32| Measurement(level) == Measurement::UNDEFINED;
                levels(clause)
                    .iter()
                    .position(is_undefined)
                    .map(|index| Self::Unconnected(Var(index as u32)))
            }
            Measure::Reduced => {
                match orderings::redundant_literal(clause, &mut Budget::default()) {
                    Decision::Yes(position) => orderings::literals(clause)
                        .get(position)
                        .map(|it| Self::Redundant(it.atom)),
                    Decision::No | Decision::Unknown => None,
                }
            }
            Measure::Cover | Measure::Length | Measure::Vars | Measure::Depth => None,
        }
    }
}

/// Variables are numbered in order of appearance, so those of the head come first.
fn head_variables(clause: &Clause) -> usize {
    clause
        .head()
        .variables()
        .max()
        .map_or(0, |last| last.index() + 1)
}

/// The level of a new variable is one more than the least level in its literal.
fn levels(clause: &Clause) -> Vec<u32> {
    ranks(clause, |literal, known| {
        let least = literal
            .variables()
            .filter_map(|var| known.get(var.index()))
            .min();
        least.map_or(Measurement::UNDEFINED.0, |least| least.saturating_add(1))
    })
}

/// A number for each variable: 0 in the head, and otherwise what `rank` makes of the first literal
/// that has it, given the numbers of the variables before that literal.
pub(super) fn ranks(clause: &Clause, rank: impl Fn(TermRef<'_>, &[u32]) -> u32) -> Vec<u32> {
    let mut ranks = vec![0; head_variables(clause)];
    for literal in clause.body() {
        if let Some(last) = literal
            .variables()
            .max()
            .filter(|last| last.index() >= ranks.len())
        {
            ranks.resize(last.index() + 1, rank(literal, &ranks));
        }
    }
    ranks
}

/// How deeply a term is nested. A variable or a constant has depth 0.
fn depth(term: TermRef<'_>) -> usize {
    // Read backwards, a functor comes right after its arguments.
    let mut depths = Vec::new();
    for token in term.tokens().iter().rev() {
        let deepest = depths.drain(depths.len() - token.arity()..).max();
        depths.push(deepest.map_or(0, |deepest| deepest + 1));
    }
    depths.pop().unwrap_or(0)
}
