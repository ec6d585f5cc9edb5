//! Literal-occurrence orderings, from Liviu Badea, *A Refinement Operator for Theories*, 4.
//!
//! A step is an occurrence, under a name that is the same on every path. Taking it puts it after
//! every occurrence in the theory, in one store for the whole tree, and a step that would close a
//! cycle is cut. The order `static` needs no store: it fixes one order of all steps in advance.
//!
//! The paper's rules (b1) and (b2) for equalities lose theories when nodes are expanded in an
//! arbitrary order. `printed` keeps them. `anchored` and `static` let only a lone variable join a
//! cluster instead.

mod chain;
mod derivation;
mod graph;
mod names;
mod permutations;
mod store;
#[cfg(test)]
mod tests;

pub use chain::{Chain, Occurrence};
pub use derivation::Slot;
pub use graph::{Constraint, Vertex};
pub use names::Kind;
pub use permutations::{Location, copies};
pub use store::OrderStore;
