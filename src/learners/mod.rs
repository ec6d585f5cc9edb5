//! The learners, each in a folder of its own with its presets, settings, expansion and
//! explanations.

mod catalogue;
#[cfg(test)]
mod contract;
mod definition;
mod fast;
mod foil;
mod refinement;

pub use catalogue::Catalogue;
pub use definition::Definition;

/// Every learner. A new one needs a folder and a line here, and nothing else.
const LEARNERS: &[fn() -> Definition] = &[
    refinement::definition, // HYPER, MINIHYPER, Badea's operators and the clause laboratory
    foil::definition,       // Quinlan's covering loop
    fast::definition,       // clauses first, and then theories of them
];
