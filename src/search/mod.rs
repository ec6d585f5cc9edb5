//! The one search behind every learner: its tree, its verdicts and scores, and its strategies.
//!
//! A [`Setup`] says what is searched. A [`Search`] is the tree and the queue as they stand, and can
//! be rolled back. A [`Driver`] grows it: a [`Lift`] proposes a node's children, the judge runs them
//! on the examples, and only then is the tree locked to graft them, so the screen is never kept waiting.

mod clause_cache;
mod combinations;
mod distances;
mod driver;
mod duplicates;
mod forest;
mod judge;
pub mod lift;
pub mod order;
mod probe;
mod queue;
pub mod race;
pub mod requirements;
mod score;
mod setup;
pub mod starts;
mod state;
#[cfg(test)]
pub mod tests;
mod tree;
mod verdict;

pub use clause_cache::{ClauseCache, rules};
pub use distances::Distances;
pub use driver::{Driver, Limit, SharedSearch, Stop};
pub use forest::{Level, forest};
pub use judge::Judge;
pub use lift::{Candidate, Children, Focus, Remainder};
pub use probe::{Cause, Probe, Reach};
pub use score::{Score, Size};
pub use setup::Setup;
pub use state::{Checkpoint, Counts, Search, Standing};
pub use tree::{NodeId, Step, Theory, Tree};
pub use verdict::{Judgement, Rating, Verdict};
