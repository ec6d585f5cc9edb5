//! The problems that are built into the binary, and open by name from any directory.

use std::sync::Arc;

use super::input::Input;
use crate::syntax::{Source, most_alike};

#[derive(Debug, PartialEq, Eq)]
pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$(Bundled {
            name: $name,
            text: include_str!(concat!("../../problems/", $name, ".pl")),
        }),*]
    };
}

/// The first seven are those of Table 1 in Bratko's *Refining Complete Hypotheses in ILP*.
pub static BUNDLED: &[Bundled] = bundle![
    "member",
    "append",
    "even_odd",
    "path",
    "insertion_sort",
    "arch",
    "invariant",
    "quicksort",
    "badea1",
    "badea2",
    "badea3",
    "many_clauses",
    "daughter",
    "grandmother",
    "greedy_trap"
];

impl Bundled {
    pub fn named(name: &str) -> Option<&'static Self> {
        BUNDLED.iter().find(|bundled| bundled.name == name)
    }

    pub(super) fn nearest(name: &str) -> Option<&'static Self> {
        most_alike(name, BUNDLED, |bundled| bundled.name)
    }

    /// The file's first line of comment.
    pub fn summary(&self) -> &'static str {
        self.text
            .lines()
            .find_map(|line| line.strip_prefix('%'))
            .unwrap_or_default()
            .trim()
    }

    pub fn input(&self) -> Input {
        Input {
            name: self.name.into(),
            sources: vec![self.source()],
        }
    }

    pub(super) fn source(&self) -> Arc<Source> {
        Source::new(format!("{}.pl", self.name), self.text)
    }
}
