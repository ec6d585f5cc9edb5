//! Steps on clauses: the refinement operators, and the store that their clauses share.

mod change;
mod definition;
pub mod equalities;
pub mod hyper;
pub mod laboratory;
mod operator;
pub mod properties;
mod store;

pub use change::Change;
pub use definition::OperatorDefinition;
pub use operator::{Operator, Refinement, Refinements, StepRule};
pub use store::{ClauseId, ClauseStore};

use crate::settings::Steps;

/// The operators that take their literals and terms from a problem's declarations.
pub fn on_declarations() -> [OperatorDefinition; 2] {
    let hyper = OperatorDefinition::new(Steps::HYPER, |problem, settings, _| {
        Ok(Box::new(hyper::Hyper::new(problem, settings)))
    });
    let equalities = OperatorDefinition::new(Steps::EQUALITIES, |problem, settings, _| {
        Ok(Box::new(equalities::Equalities::new(problem, settings)))
    });
    [
        OperatorDefinition {
            step_kinds: properties::StepKind::of_hyper,
            overshoots_limits: true,
            ..hyper
        },
        OperatorDefinition {
            step_kinds: properties::StepKind::of_equalities,
            overshoots_limits: true,
            ..equalities
        },
    ]
}
