//! The laboratory's operators by name.

use super::family::Family::{self, Delta, InverseLaird, Laird, Ling, Rho};
use crate::logic::orderings::Generality::{
    Implication, Permutation, RestrictedTheta, Set, Substitution, Theta,
};
use crate::operators::properties::StepKind::{self, AddHead, AddLiteral, Bind, Merge, Reduce};
use crate::settings::Steps;

/// Each operator, with its partner that goes the other way.
const OPERATORS: [(&str, &str, Family); 17] = [
    ("rho_a", "delta_a", Rho(Substitution)),
    ("delta_a", "rho_a", Delta(Substitution)),
    ("rho_l", "delta_u", Laird),
    ("delta_u", "rho_l", InverseLaird),
    ("delta_ling", "rho_l", Ling),
    ("rho1", "delta1", Rho(Substitution)),
    ("rho2", "delta2", Rho(Permutation)),
    ("rho3", "delta3", Rho(Set)),
    ("rho4", "delta4", Rho(RestrictedTheta)),
    ("rho5", "delta5", Rho(Theta)),
    ("rho6", "delta6", Rho(Implication)),
    ("delta1", "rho1", Delta(Substitution)),
    ("delta2", "rho2", Delta(Permutation)),
    ("delta3", "rho3", Delta(Set)),
    ("delta4", "rho4", Delta(RestrictedTheta)),
    ("delta5", "rho5", Delta(Theta)),
    ("delta6", "rho6", Delta(Implication)),
];

pub fn all() -> impl Iterator<Item = (Steps, Family)> {
    OPERATORS.into_iter().map(|(name, partner, family)| {
        let is_upward = matches!(family, Delta(_) | InverseLaird | Ling);
        (
            Steps {
                name,
                is_upward,
                partner: Some(partner),
                can_be_ordered: false,
            },
            family,
        )
    })
}

/// Whether the operator is defined on single atoms, and not on clauses.
pub fn is_on_atoms(steps: Steps) -> bool {
    matches!(steps.name, "rho_a" | "delta_a" | "delta_ling")
}

impl Family {
    /// `None` for an operator that is not of the laboratory.
    pub fn of(steps: Steps) -> Option<Self> {
        all()
            .find(|&(ours, _)| ours == steps)
            .map(|(_, family)| family)
    }

    pub(super) fn step_kinds(self) -> Vec<StepKind> {
        match (self, self.ordering()) {
            (Laird | InverseLaird, _) => vec![Bind, AddLiteral, AddHead, Merge],
            (Ling, _) => vec![Bind, AddLiteral],
            (_, Substitution | Permutation) => vec![Bind],
            (_, Set) => vec![Bind, Merge],
            (_, RestrictedTheta) => vec![Bind, Merge, Reduce],
            // A power keeps an instance of the head and of the whole body, so it adds no new
            // effect.
            (_, Theta | Implication) => vec![Bind, AddLiteral, Merge, Reduce],
        }
    }
}
