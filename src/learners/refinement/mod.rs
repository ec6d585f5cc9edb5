//! The search through whole theories by a refinement operator: HYPER and MINIHYPER, from Ivan
//! Bratko, *Refining Complete Hypotheses in ILP*, and the operators of Liviu Badea, *A Refinement
//! Operator for Theories*. The clause laboratory is the same search, with other steps.
//!
//! Every node is a complete theory, and each step makes it more specific, until it covers no
//! negative example. The three lifts differ in what a clause gives way to: one of its refinements
//! (`one`), all of them (`all`), or a minimal set of them (`minimal`).

mod all;
mod explain;
mod focus;
mod learner;
mod minimal;
mod one;
mod settings;
mod splitting;

use super::Definition;

pub fn definition() -> Definition {
    Definition {
        presets: settings::PRESETS.into(),
        keys: settings::RefinementSettings::keys,
        implied_settings: settings::for_laboratory,
        check_settings: settings::check,

        explainer: &explain::Explanations,
        ..Definition::new(&settings::LIFTS, learner::TheoryRefinement::default)
    }
}
