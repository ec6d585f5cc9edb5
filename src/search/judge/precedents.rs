//! The judgements given so far. A search comes to most theories by several paths, and need prove each but once.
//!
//! Only the very same theory is a precedent. Coverage is not monotone, so a parent's answers say nothing certain
//! about a child's. A precedent is used only where the judge would say exactly the same, evidence and faults
//! included, so a search does not depend on what is remembered, and undo need not tell it.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::operators::{ClauseId, ClauseStore};
use crate::prolog::Fault;
use crate::search::Judgement;

/// Past this many words of keys, all is forgotten. It comes to about a million theories.
const MAX_WORDS: usize = 8 << 20;

/// All that a judgement follows from: which clauses are new, how many refinable variables the theory has, and its
/// clauses without their lists of them.
#[derive(Default)]
pub struct Case(Vec<u32>);

impl Case {
    pub fn describe(&mut self, theory: &[ClauseId], new: &Range<usize>, clauses: &ClauseStore) {
        self.0.clear();
        self.0.extend([new.start as u32, new.end as u32, 0]);
        for likeness in clauses.likenesses(theory) {
            self.0[2] += likeness.refinable;
            self.0.push(likeness.clause);
        }
    }
}

#[derive(Default)]
pub struct Precedents {
    /// Indexes into `rulings`.
    table: HashTable<u32>,
    rulings: Vec<Ruling>,
    /// The cases, one after another.
    words: Vec<u32>,
    /// One of each kind of fault that the proofs behind the rulings met.
    faults: Vec<Fault>,
}

struct Ruling {
    /// Where its case ends. It starts where the previous one ends.
    end: u32,
    judgement: Judgement,
    /// Of the first 32 positive examples, those that an incomplete theory is known to cover.
    covered: u32,
}

impl Precedents {
    /// A precedent reports no fault, so it holds only while the search knows of those that it met.
    pub fn require_known(&mut self, known: &[Fault]) {
        if !self.faults.iter().all(|ours| known.iter().any(|fault| fault.is_like(ours))) {
            *self = Self::default();
        }
    }

    /// `positives` is the order in which the judge would try them now.
    pub fn find(&self, Case(case): &Case, positives: &[u32]) -> Option<Judgement> {
        let is_same = |&index: &u32| case_of(index, &self.rulings, &self.words) == case;
        let ruling = &self.rulings[*self.table.find(FxBuildHasher.hash_one(case), is_same)? as usize];
        let is_covered = |example| ruling.covered & bit(example) != 0;
        tried_before(ruling.judgement, positives).all(is_covered).then_some(ruling.judgement)
    }

    pub fn insert(&mut self, Case(case): &Case, judgement: Judgement, positives: &[u32], faults: &[Fault]) {
        if self.words.len() > MAX_WORDS {
            *self = Self::default();
        }
        let Self { table, rulings, words, .. } = self;
        let covered = tried_before(judgement, positives).fold(0, |covered, example| covered | bit(example));
        let hash = FxBuildHasher.hash_one(case);
        if let Some(&index) = table.find(hash, |&index| case_of(index, rulings, words) == case) {
            let ruling = &mut rulings[index as usize];
            ruling.judgement = judgement;
            ruling.covered = ruling.covered | covered;
        } else {
            words.extend(case);
            rulings.push(Ruling { end: words.len() as u32, judgement, covered });
            let rehash = |&index: &u32| FxBuildHasher.hash_one(case_of(index, rulings, words));
            table.insert_unique(hash, rulings.len() as u32 - 1, rehash);
        }
        faults.iter().for_each(|fault| fault.clone().add_to(&mut self.faults));
    }
}

fn case_of<'a>(index: u32, rulings: &[Ruling], words: &'a [u32]) -> &'a [u32] {
    let start = index.checked_sub(1).map_or(0, |previous| rulings[previous as usize].end);
    &words[start as usize..rulings[index as usize].end as usize]
}

/// An incomplete theory's evidence is the first example that it misses, so it covers those tried before.
fn tried_before(judgement: Judgement, positives: &[u32]) -> impl Iterator<Item = u32> {
    let missed = if let Judgement::Incomplete { example } = judgement { Some(example) } else { None };
    positives.iter().copied().take_while(move |&example| missed.is_some_and(|missed| missed != example))
}

fn bit(example: u32) -> u32 {
    1u32.checked_shl(example).unwrap_or(0)
}
