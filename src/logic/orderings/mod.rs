//! The six orderings of generality, from Shan-Hwei Nienhuys-Cheng, Patrick van der Laag and
//! Leendert van der Torre, *Constructing Refinement Operators by Decomposing Logical Implication*.
//!
//! The paper speaks of Horn clauses. Here a clause may have any number of heads: see [`Literal`].
//! Most of these questions are NP-complete and the last is undecidable, so each takes a [`Budget`].

mod canonical;
mod decision;
mod diagram;
mod implication;
mod lattice;
mod literal;
mod matching;
mod model;
mod reduction;
mod resolution;

use std::fmt;

use itertools::Itertools;

pub use canonical::canonical;
pub use decision::{Budget, Decision, Spent};
pub use diagram::Diagram;
pub use lattice::{greatest_horn_specialisation, greatest_specialisation, lgg};
pub use literal::{Literal, Predicate, clause_of, literals};
pub use matching::Mapping;
pub use reduction::{reduce, redundant_literal, set_reduce};
pub use resolution::{Resolution, resolvents};

use super::Clause;
use matching::MappingKind;

/// An ordering on clauses. Weaker ones come first, and each implies the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Generality {
    /// Cθ is D, literal by literal.
    Substitution,
    /// Cθ is D in some order.
    Permutation,
    /// Cθ and D are the same set of literals.
    Set,
    /// Cθ is a subset of D, and D has no predicate, with its sign, that C lacks.
    RestrictedTheta,
    /// Cθ is a subset of D.
    Theta,
    /// Every model of C is a model of D.
    Implication,
}

/// Why one clause is at least as general as another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    Mapping(Mapping),
    /// The general clause resolves with itself in these steps, and the last resolvent is mapped.
    Derivation(Vec<Resolution>, Mapping),
    /// The specific clause has this literal both as a head and in its body.
    Tautology(usize),
}

impl Generality {
    pub const ALL: [Self; 6] = [
        Self::Substitution,
        Self::Permutation,
        Self::Set,
        Self::RestrictedTheta,
        Self::Theta,
        Self::Implication,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Substitution => "substitution",
            Self::Permutation => "permutation",
            Self::Set => "set",
            Self::RestrictedTheta => "restricted_theta",
            Self::Theta => "theta",
            Self::Implication => "implication",
        }
    }

    /// Whether `general` is at least as general as `specific`.
    pub fn decide(
        self,
        general: &Clause,
        specific: &Clause,
        budget: &mut Budget,
    ) -> Decision<Witness> {
        let sources = literals(general);
        let targets = literals(specific);
        let mapping = match self {
            Self::Substitution => matching::in_order(&sources, &targets).into(),
            Self::Permutation => matching::find(&sources, &targets, MappingKind::OneToOne, budget),
            Self::Set => matching::find(&sources, &targets, MappingKind::Onto, budget),
            Self::RestrictedTheta if !has_predicates_of(&sources, &targets) => Decision::No,
            Self::RestrictedTheta | Self::Theta => {
                matching::find(&sources, &targets, MappingKind::Into, budget)
            }
            Self::Implication => return implication::decide(general, specific, budget),
        };
        mapping.map(Witness::Mapping)
    }

    /// The answer alone, within the default budget. `None` is unknown.
    pub fn holds(self, general: &Clause, specific: &Clause) -> Option<bool> {
        self.decide(general, specific, &mut Budget::default())
            .known()
    }
}

impl fmt::Display for Generality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

fn has_predicates_of(ours: &[Literal<'_>], theirs: &[Literal<'_>]) -> bool {
    let mut wanted = theirs.iter().map(|literal| literal.predicate()).unique();
    wanted.all(|predicate| ours.iter().any(|literal| literal.predicate() == predicate))
}

/// θ-subsumption.
pub fn subsumes(general: &Clause, specific: &Clause, budget: &mut Budget) -> Decision<Mapping> {
    matching::find(
        &literals(general),
        &literals(specific),
        MappingKind::Into,
        budget,
    )
}

/// Whether every clause of `specific` is θ-subsumed by one of `general`. The witness gives, for
/// each clause of `specific`, the position of the first that does so.
pub fn theory_subsumes(
    general: &[Clause],
    specific: &[Clause],
    budget: &mut Budget,
) -> Decision<Vec<usize>> {
    Decision::all(specific.iter().map(|clause| {
        Decision::any(
            general
                .iter()
                .enumerate()
                .map(|(index, ours)| subsumes(ours, clause, budget).map(|_| index)),
        )
    }))
}
