//! The learners.

pub mod fast;
pub mod foil;
