//! What other programs may use. Every public item of the crate is here or is exported by `lib.rs`,
//! and each is a promise to later releases, so the rest stays private.
//!
//! The types are the ones that rhoscope itself works with. These files add the methods that only an
//! outside program needs, such as reading and printing without a table of operators.

mod builder;
mod clauses;
mod context;
mod error;
mod problem;
mod search;
#[cfg(test)]
mod tests;

pub use builder::Builder;
pub use error::Error;
pub use search::{Node, Search};
