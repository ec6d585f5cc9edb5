//! The definition of each operator, as the smallest steps that it is made of.

use super::bound::Bound;
use super::context::{Context, Outcome, Sink};
use super::language::Language;
use super::rule::Rule;
use super::upward::Copies;
use super::{downward, equivalents, powers, roots, upward};
use crate::logic::Clause;
use crate::logic::orderings::{Generality, Literal, Predicate, literals, set_reduce};

/// An operator of the laboratory. A ρ specialises a clause, and a δ generalises it.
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

    /// Whether it needs a [`Bound`] to give finitely many children.
    pub fn is_bounded(self) -> bool {
        matches!(
            self,
            Self::Rho(ordering) | Self::Delta(ordering)
                if ordering >= Generality::RestrictedTheta
        )
    }

    /// Whether it treats a clause as a set of literals, and not as a sequence.
    pub(super) fn takes_sets(self) -> bool {
        self != Self::Ling && self.ordering() >= Generality::Set
    }

    /// Passes each child of `clause` to `sink`.
    pub(super) fn children(
        self,
        clause: &Clause,
        language: &Language,
        bound: Bound,
        context: &mut Context<'_>,
        sink: Sink<'_>,
    ) -> Outcome {
        let copies = Copies {
            of_heads: self.has_general_clauses(),
            most: usize::MAX,
        };
        match self {
            Self::Rho(ordering) if self.is_bounded() => Reduced {
                clause: &context.reduce(clause)?,
                ordering,
                bound,
            }
            .downward(language, false, context, sink),
            Self::Delta(ordering) if self.is_bounded() => Reduced {
                clause: &context.reduce(clause)?,
                ordering,
                bound,
            }
            .upward(context, sink),
            Self::Rho(Generality::Set) => {
                set_substitutions(&set_reduce(clause), language, context, sink)
            }
            Self::Delta(Generality::Set) => {
                upward::inverse_substitutions(&set_reduce(clause), copies, context, sink)
            }
            Self::Rho(_) => downward::substitutions(clause, language, context, sink),
            Self::Delta(_) => upward::inverse_substitutions(clause, Copies::NONE, context, sink),
            Self::Laird => {
                let clause = set_reduce(clause);
                set_substitutions(&clause, language, context, sink)?;
                downward::additions(&clause, language, |_| true, context, sink)
            }
            Self::InverseLaird => {
                let clause = set_reduce(clause);
                upward::removals(
                    &clause,
                    |literal| is_most_general(literal, &clause),
                    context,
                    sink,
                )?;
                upward::inverse_substitutions(&clause, copies, context, sink)
            }
            Self::Ling => {
                upward::removals(clause, |literal| !literal.is_head, context, sink)?;
                upward::abstractions(clause, context, sink)
            }
        }
    }
}

/// ρ3: the steps of ρ1, after which repeated literals are dropped.
fn set_substitutions(
    clause: &Clause,
    language: &Language,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    downward::substitutions(clause, language, context, &mut |child, rule, context| {
        sink(set_reduce(&child), rule, context)
    })
}

/// Whether the arguments of `literal` are distinct variables that occur nowhere else in `clause`.
fn is_most_general(literal: Literal<'_>, clause: &Clause) -> bool {
    upward::owns_its_variables(literal.atom, 1, clause)
}

/// A reduced clause under one of the three strongest orderings. The parts of an operator that are
/// finite come first, so that the budget can only cut the endless part.
pub(super) struct Reduced<'a> {
    pub clause: &'a Clause,
    pub ordering: Generality,
    pub bound: Bound,
}

impl Reduced<'_> {
    /// ρ4, ρ5 or ρ6. With `is_general` a clause may have several heads, which are added and copied
    /// as body literals are.
    pub fn downward(
        &self,
        language: &Language,
        is_general: bool,
        context: &mut Context<'_>,
        sink: Sink<'_>,
    ) -> Outcome {
        let Self {
            clause,
            ordering,
            bound,
        } = *self;
        let sink: Sink<'_> = &mut |child, rule, context| {
            context.has_omitted_clauses |= !bound.fits(&child);
            if bound.fits(&child) {
                sink(child, rule, context)
            } else {
                Ok(())
            }
        };
        equivalents::each(
            clause,
            is_general,
            bound,
            context,
            &mut |padded, added, context| {
                set_substitutions(padded, language, context, &mut |child, rule, context| {
                    let is_proper = !context.holds(Generality::Theta, &child, clause)?;
                    if is_proper {
                        sink(context.reduce(&child)?, rule, context)
                    } else {
                        Ok(())
                    }
                })?;
                if added == 0 && ordering >= Generality::Theta {
                    let literals = literals(clause);
                    let is_new = |new: Predicate| {
                        let rules_out = |old: &Literal<'_>| {
                            old.predicate() == new || (old.is_head && new.is_head && !is_general)
                        };
                        !literals.iter().any(rules_out)
                    };
                    downward::additions(clause, language, is_new, context, sink)?;
                }
                if added == 0 && ordering == Generality::Implication {
                    powers::each(clause, bound, context, sink)?;
                }
                Ok(())
            },
        )
    }

    /// δ4, δ5 or δ6.
    fn upward(&self, context: &mut Context<'_>, sink: Sink<'_>) -> Outcome {
        let Self {
            clause,
            ordering,
            bound,
        } = *self;
        if ordering >= Generality::Theta {
            let literals = literals(clause);
            let is_alone = |it: Literal<'_>| {
                literals
                    .iter()
                    .filter(|other| other.predicate() == it.predicate())
                    .count()
                    == 1
            };
            upward::removals(
                clause,
                |it| !it.is_head && is_alone(it) && is_most_general(it, clause),
                context,
                sink,
            )?;
        }
        if ordering == Generality::Implication {
            context.with_half_budget(|context| {
                roots::each(clause, context, &mut |root, context| {
                    sink(root, Rule::Root, context)
                })
            })?;
        }
        equivalents::each(
            clause,
            false,
            bound,
            context,
            &mut |padded, added, context| {
                let copies = Copies {
                    of_heads: false,
                    most: bound.spare_literals(padded, added),
                };
                upward::inverse_substitutions(
                    padded,
                    copies,
                    context,
                    &mut |child, rule, context| {
                        let is_proper = bound.fits(&child)
                            && !context.holds(Generality::Theta, clause, &child)?;
                        if is_proper {
                            sink(context.reduce(&child)?, rule, context)
                        } else {
                            Ok(())
                        }
                    },
                )
            },
        )
    }
}
