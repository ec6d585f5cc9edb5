//! The clauses of one predicate, and the indexes that pick those which may match a goal.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::heap::Heap;
use super::rule::Rule;

/// So few clauses are scanned faster than they are looked up.
const FEW_CLAUSES: usize = 6;
/// A clause with a variable at an indexed place joins every bucket, so there must be few such.
const MAX_WILDCARDS: usize = 8;
const MAX_INDEXED_ARGUMENTS: usize = 8;

#[derive(Debug, Default)]
pub struct Procedure {
    rules: Vec<Rule>,
    all: Vec<Candidate>,
    /// For each argument, built when a goal first has it bound.
    indexes: [OnceLock<Option<Index>>; MAX_INDEXED_ARGUMENTS],
}

/// A clause, and the first token of its first argument where that is not a variable.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    rule: u32,
    key: Option<Cell>,
}

#[derive(Debug, Default)]
struct Index {
    buckets: FxHashMap<Cell, Vec<Candidate>>,
    wildcards: Vec<Candidate>,
}

impl Procedure {
    pub fn push(&mut self, rule: Rule, arity: u16) {
        let key = (arity > 0).then(|| rule.argument_key(0)).flatten();
        self.all.push(Candidate { rule: self.rules.len() as u32, key });
        self.rules.push(rule);
    }

    pub fn has_only_facts(&self) -> bool {
        self.rules.iter().all(Rule::is_fact)
    }

    pub fn rule(&self, candidate: Candidate) -> &Rule {
        &self.rules[candidate.rule as usize]
    }

    /// In their order, the clauses that the most selective bound argument leaves.
    #[inline]
    pub fn candidates(&self, goal: Cell, heap: &Heap) -> &[Candidate] {
        let mut best = self.all.as_slice();
        if best.len() <= FEW_CLAUSES {
            return best;
        }
        for (position, (&argument, index)) in heap.argument_cells(goal).iter().zip(&self.indexes).enumerate() {
            if let Some(key) = key_of(argument, heap)
                && let Some(index) = index.get_or_init(|| self.index(position))
            {
                let bucket = index.buckets.get(&key).unwrap_or(&index.wildcards);
                best = if bucket.len() < best.len() { bucket } else { best };
                if best.len() <= FEW_CLAUSES {
                    break;
                }
            }
        }
        best
    }

    fn index(&self, position: usize) -> Option<Index> {
        let mut index = Index::default();
        for &candidate in &self.all {
            match self.rule(candidate).argument_key(position) {
                Some(key) => index.buckets.entry(key).or_insert_with(|| index.wildcards.clone()).push(candidate),
                None if index.wildcards.len() == MAX_WILDCARDS => return None,
                None => {
                    index.wildcards.push(candidate);
                    index.buckets.values_mut().for_each(|bucket| bucket.push(candidate));
                }
            }
        }
        Some(index)
    }
}

/// The first token of a term; `None` for a variable.
#[inline]
pub fn key_of(term: Cell, heap: &Heap) -> Option<Cell> {
    let term = heap.resolve(term);
    term.as_reference().is_none().then(|| heap.principal(term))
}

/// Drops the leading candidates whose first argument clashes with `key`.
#[inline]
pub fn skip_clashing<'a>(mut candidates: &'a [Candidate], key: Option<Cell>, heap: &mut Heap) -> &'a [Candidate] {
    while let [first, rest @ ..] = candidates
        && first.key.zip(key).is_some_and(|(ours, theirs)| ours != theirs)
    {
        candidates = rest;
        heap.work += 1;
    }
    candidates
}
