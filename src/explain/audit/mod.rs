//! The properties of an operator, found by enumerating a bounded language: the seven of Definition
//! 3 in Liviu Badea, *A Refinement Operator for Theories*, and the private ones of Fabien Torre and
//! Céline Rouveirol, *Private Properties and Natural Relations in Inductive Logic Programming*.
//!
//! Hypotheses are taken smallest first, so the first counterexample is a smallest one. It is given
//! only when it is certain: a case that a bound keeps open is counted as undecided. The definitions
//! speak of downward operators, and an upward one is held to their mirror image.

mod declared;
mod enumeration;
mod finding;
mod measure;
mod orders;
pub mod page;
mod paths;
mod privacy;
mod run;
mod signature;
mod space;
mod steps;
mod subject;
mod sweep;
#[cfg(test)]
mod tests;

pub use finding::{Counterexample, Extent};
pub use page::PAGE;
pub use privacy::Privacy;
pub use run::Audit;
pub use subject::Subject;
pub use sweep::Bound;
