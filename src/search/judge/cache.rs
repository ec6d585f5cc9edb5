//! The judgements given so far. A search comes to most theories by several paths, and need prove
//! each only once.
//!
//! Only the very same theory counts: coverage is not monotone, so a parent's answers say nothing
//! certain about a child's. An entry is used only where the judge would say exactly the same,
//! evidence and faults included. So a search does not depend on what is cached, and undo need not
//! tell the cache.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::operators::{ClauseId, ClauseStore};
use crate::prolog::Fault;
use crate::search::verdict::Judgement;

/// Past this many words of keys, all is forgotten. It comes to about a million theories.
const MAX_WORDS: usize = 8 << 20;

/// All that a judgement follows from: which clauses are new, how many refinable variables the
/// theory has, and its clauses without their lists of those variables.
#[derive(Default)]
pub struct Key(Vec<u32>);

impl Key {
    /// Becomes the key of `theory`, in the memory that it already has.
    pub fn set(&mut self, theory: &[ClauseId], new: &Range<usize>, clauses: &ClauseStore) {
        self.0.clear();
        self.0.extend([new.start as u32, new.end as u32, 0]);
        for key in clauses.keys(theory) {
            self.0[2] += key.refinable;
            self.0.push(key.clause);
        }
    }
}

#[derive(Default)]
pub struct JudgementCache {
    /// Indices into `entries`.
    table: HashTable<u32>,
    entries: Vec<Entry>,
    /// The keys, one after another, which saves an allocation for each.
    words: Vec<u32>,
    /// One of each kind of fault that the proofs behind the entries met.
    faults: Vec<Fault>,
}

struct Entry {
    /// Where its key ends in `words`. It starts where the previous one ends.
    end: u32,
    judgement: Judgement,
    /// A bit for each of the first 32 positive examples that an incomplete theory is known to
    /// cover.
    covered: u32,
}

impl JudgementCache {
    /// A cached judgement reports no fault. So the cache is emptied if the search, after an undo,
    /// no longer knows of a fault that the proofs behind it met.
    pub fn require_known(&mut self, known: &[Fault]) {
        if !self
            .faults
            .iter()
            .all(|ours| known.iter().any(|fault| fault.is_like(ours)))
        {
            *self = Self::default();
        }
    }

    /// `positives` is the order in which the judge would try the positive examples.
    pub fn find(&self, Key(key): &Key, positives: &[u32]) -> Option<Judgement> {
        let is_same = |&index: &u32| key_of(index, &self.entries, &self.words) == key;
        let entry = &self.entries[*self.table.find(FxBuildHasher.hash_one(key), is_same)? as usize];
        let is_covered = |example| entry.covered & bit(example) != 0;
        tried_before(entry.judgement, positives)
            .all(is_covered)
            .then_some(entry.judgement)
    }

    pub fn insert(
        &mut self,
        Key(key): &Key,
        judgement: Judgement,
        positives: &[u32],
        faults: &[Fault],
    ) {
        if self.words.len() > MAX_WORDS {
            *self = Self::default();
        }
        let Self {
            table,
            entries,
            words,
            ..
        } = self;
        let covered =
            tried_before(judgement, positives).fold(0, |covered, example| covered | bit(example));
        let hash = FxBuildHasher.hash_one(key);
        if let Some(&index) = table.find(hash, |&index| key_of(index, entries, words) == key) {
            let entry = &mut entries[index as usize];
            entry.judgement = judgement;
            entry.covered |= covered;
        } else {
            words.extend(key);
            entries.push(Entry {
                end: words.len() as u32,
                judgement,
                covered,
            });
            let rehash = |&index: &u32| FxBuildHasher.hash_one(key_of(index, entries, words));
            table.insert_unique(hash, entries.len() as u32 - 1, rehash);
        }
        faults
            .iter()
            .for_each(|fault| fault.clone().add_to(&mut self.faults));
    }
}

fn key_of<'a>(index: u32, entries: &[Entry], words: &'a [u32]) -> &'a [u32] {
    let start = index
        .checked_sub(1)
        .map_or(0, |previous| entries[previous as usize].end);
    &words[start as usize..entries[index as usize].end as usize]
}

/// A cached incomplete theory names the first example that it missed, so it covers those tried
/// before.
fn tried_before(judgement: Judgement, positives: &[u32]) -> impl Iterator<Item = u32> {
    let missed = if let Judgement::Incomplete { example } = judgement {
        Some(example)
    } else {
        None
    };
    positives
        .iter()
        .copied()
        .take_while(move |&example| missed.is_some_and(|missed| missed != example))
}

fn bit(example: u32) -> u32 {
    1u32.checked_shl(example).unwrap_or(0)
}
