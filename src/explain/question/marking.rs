//! Reading an answer, and what is said of it.

use crate::explain::context::Report;
use crate::search::NodeId;

/// The most nodes, and examples of each kind, that a question lists.
pub const MOST_LISTED: usize = 4;

/// Whether an answer is right, and why.
pub struct Marking {
    pub is_right: bool,
    pub report: Report,
    /// The node that shows the right answer.
    pub node: NodeId,
}

/// The numbers in an answer such as `1, 3`, `#7` or `none`. `None` if it has any other word.
pub fn numbers(answer: &str) -> Option<Vec<u32>> {
    let words = answer
        .split([' ', ',', '#'])
        .filter(|word| !matches!(*word, "" | "none"));
    words.map(|word| word.parse().ok()).collect()
}
