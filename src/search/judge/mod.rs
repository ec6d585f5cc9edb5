//! Giving a theory its verdict: the filters, then the positive examples, then the negative ones.

mod cache;
mod siblings;
mod single;
#[cfg(test)]
mod tests;

pub use siblings::{Siblings, SiblingsJudge};
pub use single::Judge;
