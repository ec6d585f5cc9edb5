//! What came of a request: something to say, and perhaps somewhere to look.

use std::path::PathBuf;

use super::outline::Outline;
use super::panic::Panic;
use crate::explain::Report;
use crate::explain::question::Question;
use crate::report::Text;
use crate::search::NodeId;
use crate::syntax::Diagnostics;

/// The result of a request.
#[derive(Default)]
pub struct Reply {
    pub notice: Notice,
    /// An outline to take the place of the current one.
    pub outline: Option<Outline>,
    /// A node to select and unfold.
    pub selection: Option<NodeId>,
}

impl Reply {
    pub fn saying(text: impl Into<Text>) -> Self {
        Self::with(Notice::Message(text.into()))
    }

    pub fn with(notice: Notice) -> Self {
        Self {
            notice,
            ..Self::default()
        }
    }

    /// The same reply, which also selects the node.
    pub fn at(self, node: impl Into<Option<NodeId>>) -> Self {
        Self {
            selection: node.into(),
            ..self
        }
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
    /// A message, after which the diagnosis is worth showing though the user has not asked for it.
    Diagnosis(Text),
    /// A report that is not about the tree.
    Page(Report),
    /// A question and, if it is being asked again, the answer that could not be understood.
    Question(Box<Question>, Option<String>),
    /// The verdict on the user's answer.
    Marking {
        is_right: bool,
        report: Report,
    },
    /// Why the request could not be carried out.
    Refusal(Diagnostics),
    /// The request met a bug. What it had done until then is kept.
    Panicked(Panic),
}
