//! Why the search has not returned the theory that the user expected.
//!
//! If the theory is a node of the tree, that node's verdict comes first. A theory that is wrong on
//! an example needs no search. For any other, the learner says how it would be reached, as a
//! [`Route`](super::Route), and the rest is the same for every learner: the wording, the settings
//! that would open the way, and the path in the tree.
//!
//! Only the generalisations of the theory are searched, so the answer comes at once even where the
//! search itself would run for hours.

mod advice;
mod answer;
mod distances;
mod in_tree;
pub mod outside;
mod probe;
#[cfg(test)]
mod tests;

pub use advice::filters;
pub use answer::{Finding, WhyNot};
pub use distances::Distances;
