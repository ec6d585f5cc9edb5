//! The JSON object of a saved exploration.

use std::fmt::Display;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::tree::StoredTree;
use crate::explain::Learners;
use crate::explorer::basis::{Basis, Start};
use crate::explorer::exploration::Action;
use crate::problem::Input;
use crate::search::{NodeId, Search, Setup};
use crate::syntax::{Diagnostic, Source};

const FORMAT: &str = "rhoscope exploration";
/// The version that is written. Version 1 is the same without the tree.
const VERSION: u64 = 2;

/// The fields that every version has. They are read first, since the others depend on them.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct File {
    format: String,
    version: u64,
    name: String,
    pub preset: String,
    /// Every setting, so that a later change to a preset or a default leaves the tree as it was.
    pub settings: Vec<String>,
    start: Option<SavedStart>,
    pub actions: Vec<Action>,
    /// The size of the tree that the actions gave.
    pub nodes: u32,
    pub selected: NodeId,
    sources: Vec<SavedSource>,
    /// `None` in version 1, and for a tree that is too large for a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<StoredTree>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SavedStart {
    Written(String),
    Typed(String),
}

#[derive(Clone, Serialize, Deserialize)]
struct SavedSource {
    name: String,
    text: String,
}

impl File {
    /// The file of a search that `actions` have grown from `basis`, with no node selected.
    pub fn of(basis: &Basis, actions: Vec<Action>, search: &Search) -> Self {
        Self {
            version: VERSION,
            tree: StoredTree::of(search).ok(),
            ..Self::version_1(basis, search.setup(), actions, search.tree().size())
        }
    }

    /// A file with no tree, whose cost does not grow with the number of `nodes`.
    pub fn version_1(basis: &Basis, setup: &Setup, actions: Vec<Action>, nodes: u32) -> Self {
        let Basis {
            catalogue,
            input,
            start,
            ..
        } = basis;
        let keys = catalogue.keys().iter();
        let source = |source: &Arc<Source>| SavedSource {
            name: source.name.clone(),
            text: source.text.clone(),
        };
        Self {
            format: FORMAT.into(),
            version: 1,
            name: input.name.clone(),
            preset: basis.preset(&setup.problem).name.into(),
            settings: keys
                .map(|key| format!("{}={}", key.name, key.get(&setup.settings)))
                .collect(),
            start: start.as_ref().map(|start| match start {
                Start::Written(source) => SavedStart::Written(source.text.clone()),
                Start::Typed(source) => SavedStart::Typed(source.text.clone()),
            }),
            actions,
            nodes,
            selected: NodeId::ROOT,
            sources: input.sources.iter().map(source).collect(),
            tree: None,
        }
    }

    pub fn read(source: &Source) -> Result<Self, Diagnostic> {
        let Source { name, text, .. } = source;
        let Header { format, version } =
            serde_json::from_str(text).map_err(|error| damaged(name, error))?;
        match version {
            _ if format != FORMAT => Err(damaged(name, format!("its format is not \"{FORMAT}\""))),
            0 => Err(damaged(name, "there is no version 0")),
            1..=VERSION => serde_json::from_str(text).map_err(|error| damaged(name, error)),
            _ => {
                let message = format!(
                    "{name} was saved by a newer rhoscope, in version {version} of the format"
                );
                let help =
                    format!("this rhoscope reads up to version {VERSION}; install a newer one");
                Err(Diagnostic::error("newer_format", message).with_help(help))
            }
        }
    }

    pub fn to_bytes(&self) -> serde_json::Result<Vec<u8>> {
        let mut bytes = serde_json::to_vec_pretty(self)?;
        bytes.push(b'\n');
        Ok(bytes)
    }

    /// The texts of the problem.
    pub fn input(&self) -> Input {
        let sources = self
            .sources
            .iter()
            .map(|source| Source::new(&source.name, &source.text));
        Input {
            name: self.name.clone(),
            sources: sources.collect(),
        }
    }

    pub fn start(&self) -> Option<Start> {
        self.start.as_ref().map(|start| match start {
            SavedStart::Written(text) => Start::Written(Source::new("theory", text)),
            SavedStart::Typed(text) => Start::Typed(Source::new("theory", text)),
        })
    }
}

/// Whether a text is a saved exploration, as far as can be told without parsing it.
pub fn looks_saved(text: &str) -> bool {
    let fields = text.trim_start().strip_prefix('{');
    fields.is_some_and(|fields| fields.trim_start().starts_with('"')) && text.contains(FORMAT)
}

pub fn damaged(name: &str, cause: impl Display) -> Diagnostic {
    Diagnostic::error(
        "damaged",
        format!("{name} is damaged, or is not a saved exploration: {cause}"),
    )
}
