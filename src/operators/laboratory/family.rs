//! The definition of each operator, as the smallest steps that it is made of.

use super::language::Language;
use super::room::Room;
use super::upward::Copies;
use super::work::{Flow, Rule, Sink, Work};
use super::{downward, equivalents, powers, roots, upward};
use crate::logic::Clause;
use crate::logic::orderings::{Generality, Literal, Predicate, literals, set_reduce};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// ρ1 to ρ6, for the ordering of that number.
    Rho(Generality),
    /// δ1 to δ6.
    Delta(Generality),
    /// ρ_L.
    Laird,
    /// δ_u, the inverse of ρ_L.
    InverseLaird,
    /// δ_L.
    Ling,
}

impl Family {
    /// The ordering in which its children stand to their parent.
    pub fn ordering(self) -> Generality {
        match self {
            Self::Rho(ordering) | Self::Delta(ordering) => ordering,
            Self::Laird | Self::InverseLaird | Self::Ling => Generality::Theta,
        }
    }

    /// Whether its clauses may have any number of heads.
    pub fn has_general_clauses(self) -> bool {
        matches!(self, Self::Laird | Self::InverseLaird)
    }

    /// Whether it needs a [`Room`] to give finitely many children.
    pub fn is_bounded(self) -> bool {
        matches!(self, Self::Rho(ordering) | Self::Delta(ordering) if ordering >= Generality::RestrictedTheta)
    }

    /// Whether a clause is a set of literals to it, and not a sequence.
    pub(super) fn takes_sets(self) -> bool {
        self != Self::Ling && self.ordering() >= Generality::Set
    }

    pub(super) fn children(
        self,
        clause: &Clause,
        language: &Language,
        room: Room,
        work: &mut Work<'_>,
        sink: Sink<'_>,
    ) -> Flow {
        let copies = Copies { of_heads: self.has_general_clauses(), most: usize::MAX };
        match self {
            Self::Rho(ordering) if self.is_bounded() => {
                Reduced { clause: &work.reduce(clause)?, ordering, room }.downward(language, false, work, sink)
            }
            Self::Delta(ordering) if self.is_bounded() => {
                Reduced { clause: &work.reduce(clause)?, ordering, room }.upward(work, sink)
            }
            Self::Rho(Generality::Set) => set_substitutions(&set_reduce(clause), language, work, sink),
            Self::Delta(Generality::Set) => upward::inverse_substitutions(&set_reduce(clause), copies, work, sink),
            Self::Rho(_) => downward::substitutions(clause, language, work, sink),
            Self::Delta(_) => upward::inverse_substitutions(clause, Copies::NONE, work, sink),
            Self::Laird => {
                let clause = set_reduce(clause);
                set_substitutions(&clause, language, work, sink)?;
                downward::additions(&clause, language, |_| true, work, sink)
            }
            Self::InverseLaird => {
                let clause = set_reduce(clause);
                upward::removals(&clause, |literal| is_most_general(literal, &clause), work, sink)?;
                upward::inverse_substitutions(&clause, copies, work, sink)
            }
            Self::Ling => {
                upward::removals(clause, |literal| !literal.is_head, work, sink)?;
                upward::abstractions(clause, work, sink)
            }
        }
    }
}

/// ρ3.
fn set_substitutions(clause: &Clause, language: &Language, work: &mut Work<'_>, sink: Sink<'_>) -> Flow {
    downward::substitutions(clause, language, work, &mut |child, rule, work| sink(set_reduce(&child), rule, work))
}

fn is_most_general(literal: Literal<'_>, clause: &Clause) -> bool {
    upward::owns_its_variables(literal.atom, 1, clause)
}

/// A reduced clause under one of the three strongest orderings. The parts of an operator that are
/// finite come first, so that the budget can only cut the endless part.
pub(super) struct Reduced<'a> {
    pub clause: &'a Clause,
    pub ordering: Generality,
    pub room: Room,
}

impl Reduced<'_> {
    /// ρ4, ρ5 or ρ6. With `is_general`, heads come and go as body literals do.
    pub fn downward(&self, language: &Language, is_general: bool, work: &mut Work<'_>, sink: Sink<'_>) -> Flow {
        let Self { clause, ordering, room } = *self;
        let sink: Sink<'_> = &mut |child, rule, work| {
            work.has_withheld |= !room.fits(&child);
            if room.fits(&child) { sink(child, rule, work) } else { Ok(()) }
        };
        equivalents::each(clause, is_general, room, work, &mut |padded, added, work| {
            set_substitutions(padded, language, work, &mut |child, rule, work| {
                let is_proper = !work.holds(Generality::Theta, &child, clause)?;
                if is_proper { sink(work.reduce(&child)?, rule, work) } else { Ok(()) }
            })?;
            if added == 0 && ordering >= Generality::Theta {
                let literals = literals(clause);
                let is_new = |new: Predicate| {
                    let rules_out =
                        |old: &Literal<'_>| old.predicate() == new || (old.is_head && new.is_head && !is_general);
                    !literals.iter().any(rules_out)
                };
                downward::additions(clause, language, is_new, work, sink)?;
            }
            if added == 0 && ordering == Generality::Implication {
                powers::each(clause, room, work, sink)?;
            }
            Ok(())
        })
    }

    /// δ4, δ5 or δ6.
    fn upward(&self, work: &mut Work<'_>, sink: Sink<'_>) -> Flow {
        let Self { clause, ordering, room } = *self;
        if ordering >= Generality::Theta {
            let literals = literals(clause);
            let is_alone =
                |it: Literal<'_>| literals.iter().filter(|other| other.predicate() == it.predicate()).count() == 1;
            upward::removals(clause, |it| !it.is_head && is_alone(it) && is_most_general(it, clause), work, sink)?;
        }
        if ordering == Generality::Implication {
            work.in_half(|work| roots::each(clause, work, &mut |root, work| sink(root, Rule::Root, work)))?;
        }
        equivalents::each(clause, false, room, work, &mut |padded, added, work| {
            let copies = Copies { of_heads: false, most: room.spare_literals(padded, added) };
            upward::inverse_substitutions(padded, copies, work, &mut |child, rule, work| {
                let is_proper = room.fits(&child) && !work.holds(Generality::Theta, clause, &child)?;
                if is_proper { sink(work.reduce(&child)?, rule, work) } else { Ok(()) }
            })
        })
    }
}
