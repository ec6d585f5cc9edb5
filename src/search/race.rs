//! Several searches of one problem, measured alike.

use std::fmt;
use std::hash::BuildHasher;
use std::str::FromStr;

use hashbrown::HashTable;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::state::Search;
use super::tree::NodeId;
use crate::operators::ClauseId;
use crate::settings::{Assignment, Choices, Preset, SettingError, Value};

/// One side of a race: a preset, settings, or a preset and then settings, such as `badea steps=equalities`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rival(pub Choices);

impl Rival {
    /// Its own choices, over those that all sides share.
    pub fn over(&self, shared: &Choices) -> Choices {
        let mut choices = Choices { preset: self.0.preset.or(shared.preset), ..shared.clone() };
        self.0.assignments.iter().cloned().for_each(|assignment| choices.assign(assignment));
        choices
    }
}

/// Spaces or commas part the words. A comma may also be part of a value, as in `require=connected,reduced`.
impl FromStr for Rival {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let pieces = text.split([' ', ',']).filter(|piece| !piece.is_empty()).map(str::to_owned);
        let mut words = pieces
            .coalesce(|word, piece| match word.contains('=') && !piece.contains('=') {
                true => Ok(format!("{word},{piece}")),
                false => Err((word, piece)),
            })
            .peekable();
        let name = if words.peek().is_none() { Some(String::new()) } else { words.next_if(|word| !word.contains('=')) };
        let parse = |value: String| {
            Preset::parse(&value).map_err(|expected| SettingError::BadValue { key: "preset", value, expected })
        };
        let preset = name.map(parse).transpose()?;
        Ok(Self(Choices { preset, assignments: words.map(|word| word.parse()).try_collect()? }))
    }
}

impl fmt::Display for Rival {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words =
            self.0.preset.iter().map(Preset::to_string).chain(self.0.assignments.iter().map(Assignment::to_string));
        f.pad(&words.collect_vec().join(" "))
    }
}

/// Finds the generated theories that an earlier node already had, as the tree grows and shrinks.
#[derive(Default)]
pub struct Repeats {
    /// The last node that has been looked at.
    last: u32,
    /// The first node with each theory, and the hash of that theory.
    firsts: HashTable<(u64, NodeId)>,
    repeats: Vec<NodeId>,
    identities: FxHashMap<ClauseId, ClauseId>,
}

impl Repeats {
    pub fn count(&self) -> u64 {
        self.repeats.len() as u64
    }

    pub fn is_behind(&self, search: &Search) -> bool {
        self.last != search.tree().size()
    }

    /// Looks at up to `most` more nodes. It must be called after each roll-back, before the tree grows again.
    pub fn catch_up(&mut self, search: &Search, most: u32) {
        let tree = search.tree();
        let setup = search.setup();
        if self.last > tree.size() {
            self.firsts.retain(|&mut (_, node)| tree.contains(node));
            self.repeats.retain(|&node| tree.contains(node));
        }
        let new = self.last + 1..=tree.size().min(self.last.saturating_add(most));
        self.last = *new.end();
        let mut identity = |node| {
            let identify = |&id| *self.identities.entry(id).or_insert_with(|| setup.clause_identity(id));
            tree.theory(node).iter().map(identify).collect_vec()
        };
        for node in new.map(NodeId).filter(|&node| tree.judgement(node).verdict().is_generated()) {
            let ours = identity(node);
            let hash = FxBuildHasher.hash_one(&ours);
            match self.firsts.find(hash, |&(theirs, first)| theirs == hash && identity(first) == ours) {
                Some(_) => self.repeats.push(node),
                None => _ = self.firsts.insert_unique(hash, (hash, node), |&(hash, _)| hash),
            }
        }
    }
}

/// The depth of the first solution or, without one, of the deepest theory.
pub fn depth(search: &Search) -> u32 {
    let fruitful = search.tree().batches().iter().filter(|batch| batch.children().len() > 0);
    match search.solutions().first() {
        Some(&solution) => search.tree().depth(solution),
        None => fruitful.map(|batch| batch.depth).max().unwrap_or(0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rival_is_a_preset_and_settings() {
        for (text, read) in [
            ("badea", Some("badea")),
            (" badea,steps=equalities  starts=empty", Some("badea steps=equalities starts=empty")),
            ("require=connected,reduced,order=static", Some("require=connected,reduced order=static")),
            ("", None),
            ("hyper", None),
            ("badea foil", None),
            ("order=static badea", None),
        ] {
            assert_eq!(text.parse::<Rival>().ok().map(|rival| rival.to_string()).as_deref(), read, "{text}");
        }
    }
}
