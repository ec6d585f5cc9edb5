//! Which learner a problem was written for, told from the names and texts of its sources.

use std::path::Path;
use std::sync::Arc;

use super::foreign::{aleph, popper};
use super::listing::{Fetch, Listing, Loader, plain_path};
use crate::syntax::{Diagnostics, Source};

/// The way in which a problem is written, which decides the learner that it opens under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The native format, with types.
    Typed,
    /// The native format, with `start_hyp/1` and no types.
    Untyped,
    Aleph,
    Popper,
}

/// Which reader takes a problem's files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// That of the problems in Bratko's textbook.
    Native,
    Aleph,
    Popper,
}

impl Format {
    pub fn of(sources: &[Arc<Source>]) -> Self {
        if sources.iter().any(|source| popper::is_bias(source)) {
            Self::Popper
        } else if sources.iter().any(|source| aleph::is_theory(source)) {
            Self::Aleph
        } else {
            Self::Native
        }
    }

    /// The sources as a native file would have them. What they consult is looked for among them.
    pub fn list(self, sources: &[Arc<Source>]) -> Result<Listing, Diagnostics> {
        self.list_fetching(sources, &mut |folder, file| {
            named(sources, &folder.join(file))
        })
    }

    pub fn list_fetching(
        self,
        sources: &[Arc<Source>],
        fetch: Fetch<'_>,
    ) -> Result<Listing, Diagnostics> {
        match self {
            Self::Native => Loader::new(&mut (), fetch).load(sources),
            Self::Aleph => aleph::list(sources, fetch),
            Self::Popper => popper::list(sources, fetch),
        }
    }
}

pub fn named(sources: &[Arc<Source>], path: &Path) -> Option<Arc<Source>> {
    let path = plain_path(path);
    sources
        .iter()
        .find(|source| plain_path(Path::new(&source.name)) == path)
        .cloned()
}
