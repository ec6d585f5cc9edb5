//! The one search that every learner runs in: its tree, its queue, its verdicts and its journal.
//!
//! A [`Setup`] says what is searched. A [`Search`] is the tree and the queue as they stand, and can
//! be rolled back. A [`Driver`] grows it: the [`Learner`] proposes a node's children, the [`Judge`]
//! runs them on the examples and asks the [`Objective`] for their verdicts, and only then is the
//! tree locked to add them, so the screen is never kept waiting.

mod candidate;
mod clause_cache;
mod combinations;
mod driver;
mod duplicates;
mod evidence;
mod forest;
mod judge;
mod learner;
mod node;
mod objective;
pub mod order;
mod queue;
pub mod race;
mod record;
pub mod requirements;
mod score;
mod setup;
pub mod starts;
mod state;
#[cfg(test)]
pub mod tests;
mod tree;
mod verdict;

pub use candidate::{Candidate, Remainder};
pub use clause_cache::{ClauseCache, rules};
pub use combinations::{check_combinations, clash};
pub use driver::{Driver, Limit, SharedSearch, Stop};
pub use forest::{Level, forest};
pub use judge::Judge;
pub use learner::{Children, Context, Learner, NodeRef};
pub use node::{NodeId, Step, Theory};
pub use objective::{Evaluation, Exact, Objective};
pub use record::{Comparison, Difference, Malformed, NodeLists, RecordBuilder};
pub use score::{Score, Size};
pub use setup::Setup;
pub use state::{Checkpoint, Counts, Search, Standing};
pub use tree::Tree;
pub use verdict::{Judgement, Objection, Rating, Verdict};
