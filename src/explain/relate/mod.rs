//! Two clauses under the six orderings, with the witnesses, and their bounds in the lattice.

mod listings;
mod named;
mod relation;
mod typed;
mod witness;

pub use listings::{covers, listing};
pub use named::{Named, code};
pub use relation::{Comparison, Derived, Relation, answer_text};
pub use typed::typed;
pub use witness::PrintedWitness;
