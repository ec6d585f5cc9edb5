//! What a recovery file holds: a saved exploration in format 1, which has the actions and no tree.
//!
//! The file is written after every key, so its cost must not grow with the tree. Every release
//! opens format 1.

use std::io;
use std::path::Path;
use std::sync::Arc;

use serde::Deserialize;

use crate::explorer::basis::Basis;
use crate::explorer::exploration::{Action, Exploration};
use crate::explorer::outline::Outline;
use crate::explorer::saved::File;
use crate::search::{NodeId, Setup};
use crate::syntax::{MAX_FILE_BYTES, Source};

/// An exploration at one moment. It shares the problem's text, so it is cheap to take.
pub struct Snapshot {
    basis: Basis,
    setup: Arc<Setup>,
    actions: Vec<Action>,
    nodes: u32,
    selected: NodeId,
}

impl Snapshot {
    pub fn of(exploration: &Exploration, outline: &Outline) -> Self {
        let search = exploration.driver.shared().read_recursive();
        Self {
            basis: exploration.basis.clone(),
            setup: Arc::clone(search.setup()),
            actions: exploration.actions().cloned().collect(),
            nodes: search.tree().size(),
            selected: outline.selected(search.tree()).unwrap_or(NodeId::ROOT),
        }
    }

    /// Whether both hold the same actions on the same search. The selection is not worth a write.
    pub(super) fn has_same_work(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.setup, &other.setup) && self.actions == other.actions
    }

    pub(super) fn to_bytes(&self) -> io::Result<Vec<u8>> {
        let mut file = File::version_1(&self.basis, &self.setup, self.actions.clone(), self.nodes);
        file.selected = self.selected;
        let bytes = serde_json::to_vec(&file)?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            // It could not be opened again.
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        Ok(bytes)
    }
}

/// The part of a recovery file by which the user can tell what it is.
#[derive(Deserialize)]
pub struct Summary {
    /// The problem's name.
    pub name: String,
    pub nodes: u32,
    actions: Vec<Action>,
}

impl Summary {
    /// The error says why the file can't be read.
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let source = Source::read(path).map_err(|error| error.to_string())?;
        serde_json::from_str(&source.text).map_err(|error| error.to_string())
    }

    pub fn actions_by_hand(&self) -> usize {
        self.actions
            .iter()
            .filter(|action| action.is_by_hand())
            .count()
    }
}
