//! What the user is told when the actions of a file have not given its tree.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::File;
use crate::report::{Text, Tone, counted, text};
use crate::search::Difference;
use crate::syntax::Diagnostic;

/// A saved file whose search has not been grown back as it was. Its tree may never be made again,
/// so no other tree may be saved over it.
#[derive(Clone)]
pub struct Mismatch {
    /// The file, with links resolved.
    path: Option<PathBuf>,
    cause: Cause,
    /// The file's JSON, if its stored tree is on show as a record. Saving the record writes it
    /// back.
    record: Option<Arc<File>>,
}

#[derive(Clone, Debug)]
pub enum Cause {
    /// The actions are still being repeated.
    Repeating,
    /// The user stopped the repeating.
    Stopped,
    /// The saved preset, settings or start theory can't be used, for this reason.
    Refused(String),
    /// The actions give another tree than the stored one.
    Differs(Difference),
    /// The file stores no tree, and its actions give another number of nodes or do not all apply.
    Changed {
        saved_nodes: u32,
        nodes: u32,
        skipped_actions: usize,
    },
}

impl Mismatch {
    pub(super) fn new(path: &Path, file: &Arc<File>, cause: Cause) -> Self {
        let record = file.tree.is_some().then(|| Arc::clone(file));
        Self {
            path: fs::canonicalize(path).ok(),
            cause,
            record,
        }
    }

    /// Whether the tree on show is the stored one, which can be read and not grown.
    pub fn is_record(&self) -> bool {
        self.record.is_some()
    }

    pub(super) fn record(&self) -> Option<&File> {
        self.record.as_deref()
    }

    /// The preset that a record was saved under, which this program may not have.
    pub fn preset(&self) -> Option<&str> {
        self.record().map(|file| file.preset.as_str())
    }

    /// Whether the outcome is still open.
    pub fn is_repeating(&self) -> bool {
        matches!(self.cause, Cause::Repeating)
    }

    /// The file that was opened, with links resolved.
    pub fn path(&self) -> Option<&PathBuf> {
        self.path.as_ref()
    }

    /// A few words, for a line that stays on the screen.
    pub fn headline(&self) -> &'static str {
        match self.cause {
            Cause::Repeating => "The saved tree, while its actions are repeated.",
            Cause::Stopped if self.is_record() => "A record: repeating its actions was stopped.",
            Cause::Stopped => "Only a part of the saved actions was repeated.",
            Cause::Refused(_) if self.is_record() => "A record: its settings can't be used.",
            Cause::Differs(_) => "A record: its actions give another tree today.",
            Cause::Refused(_) | Cause::Changed { .. } => "This is not the tree that was saved.",
        }
    }

    /// The whole reason, as a sentence without its full stop.
    pub fn explanation(&self) -> String {
        const RECORD: &str = "the saved tree is a record, which can't be changed";
        match &self.cause {
            Cause::Repeating => "the saved actions are still being repeated".into(),
            Cause::Stopped if self.is_record() => {
                format!("{RECORD}: repeating its actions was stopped")
            }
            Cause::Stopped => {
                "repeating the saved actions was stopped, so this is only a part of the tree".into()
            }
            Cause::Refused(reason) if self.is_record() => format!("{RECORD}: {reason}"),
            Cause::Refused(reason) => {
                format!("only the saved settings that are accepted are used: {reason}")
            }
            Cause::Differs(difference) => {
                format!("{RECORD}: when its actions are repeated, {difference}")
            }
            &Cause::Changed {
                saved_nodes,
                nodes,
                skipped_actions,
            } => {
                let skipped = match skipped_actions {
                    0 => String::new(),
                    count => format!(", and {} did not apply", counted(count, "action")),
                };
                format!(
                    "the search has changed since the file was saved: it had {}, its actions give \
                     {nodes} today{skipped}",
                    counted(saved_nodes, "node")
                )
            }
        }
    }

    /// The reason and the way on, for the foot of the screen.
    pub fn message(&self) -> Text {
        let advice = match self.is_record() {
            true => text![Tone::Code.of("S"), " starts again from any node."],
            false => "The file is left as it was.".into(),
        };
        text![Tone::Unsure.of("Note: "), self.explanation(), ". ", advice]
    }

    /// The answer to a request that would change a record.
    pub fn refusal(&self) -> Diagnostic {
        Diagnostic::error("record", self.explanation()).with_help("S starts again from this node")
    }

    /// For a command's standard error.
    pub fn warning(&self) -> Diagnostic {
        let code = if self.is_record() {
            "record"
        } else {
            "changed_search"
        };
        Diagnostic::warning(code, self.explanation())
    }
}
