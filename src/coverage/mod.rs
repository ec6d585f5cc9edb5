//! Which examples a clause or a theory covers.

mod proved;

pub use proved::Cover;
