//! What came of a request: something to say, and perhaps somewhere to look.

use std::path::PathBuf;

use super::outline::Outline;
use super::panic::Panic;
use crate::explain::Report;
use crate::explain::question::Question;
use crate::report::Text;
use crate::search::NodeId;
use crate::syntax::Diagnostics;

#[derive(Default)]
pub struct Reply {
    pub notice: Notice,
    pub outline: Option<Outline>,
    pub selection: Option<NodeId>,
}

impl Reply {
    pub fn saying(text: impl Into<Text>) -> Self {
        Self::with(Notice::Message(text.into()))
    }

    pub fn with(notice: Notice) -> Self {
        Self { notice, ..Self::default() }
    }

    pub fn at(self, node: impl Into<Option<NodeId>>) -> Self {
        Self { selection: node.into(), ..self }
    }
}

/// What to tell the user.
#[derive(Debug, Default)]
pub enum Notice {
    #[default]
    None,
    Message(Text),
    Saved {
        path: PathBuf,
        /// False if the tree was too large, so that only the actions were saved.
        has_tree: bool,
    },
    /// A report about nodes of the tree, with a message.
    Explanation(Report, Text),
    /// The same, where the user has not asked for it.
    Diagnosis(Report, Text),
    /// One that stands by itself.
    Page(Report),
    /// With the answer that could not be understood, if it is being asked again.
    Question(Box<Question>, Option<String>),
    Marking {
        is_right: bool,
        report: Report,
    },
    Refusal(Diagnostics),
    /// The request met a bug. What it had done until then is kept.
    Panicked(Panic),
}
