//! The clauses of one predicate, and the indexes that pick those which may match a goal.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::body::Body;
use super::cell::Cell;
use super::heap::Heap;
use super::program::Program;
use super::rule::{Compiler, Head};
use crate::logic::Clause;

/// So few clauses are scanned faster than they are looked up.
const FEW_CLAUSES: usize = 6;
/// A clause with a variable at an indexed place joins every bucket, so there must be few such.
const MAX_WILDCARDS: usize = 8;
const MAX_INDEXED_ARGUMENTS: usize = 8;

/// The key of a variable.
const ANY: Cell = Cell::reference(0);

#[derive(Debug, Default)]
pub struct Procedure {
    clauses: Vec<StoredClause>,
    all: Vec<Candidate>,
    /// For each argument, built when a goal first has it bound.
    indexes: [OnceLock<Option<Index>>; MAX_INDEXED_ARGUMENTS],
}

#[derive(Debug)]
pub struct StoredClause {
    pub head: Head,
    /// `None` for a fact. A body is compiled when it first runs, by when all that it calls is
    /// known.
    body: Option<Box<(Clause, OnceLock<Body>)>>,
}

impl StoredClause {
    /// The whole clause, unless it is a fact.
    pub fn rule(&self) -> Option<&Clause> {
        self.body.as_deref().map(|(clause, _)| clause)
    }

    #[inline]
    pub fn body(&self, program: &Program) -> Option<&Body> {
        self.body
            .as_deref()
            .map(|(clause, body)| body.get_or_init(|| Body::compile(clause, program)))
    }
}

/// A clause, and the first token of its first argument, or [`ANY`].
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    clause: u32,
    key: Cell,
}

impl Candidate {
    /// Where it is among its predicate's clauses.
    pub fn position(self) -> u32 {
        self.clause
    }
}

#[derive(Debug, Default)]
struct Index {
    buckets: FxHashMap<Cell, Vec<Candidate>>,
    wildcards: Vec<Candidate>,
}

impl Procedure {
    pub fn push(&mut self, clause: &Clause) {
        let head = Compiler::new(clause).head(clause.head());
        let key = (clause.head().root().arity() > 0)
            .then(|| head.argument_key(0))
            .flatten()
            .unwrap_or(ANY);
        let body = clause
            .body()
            .next()
            .map(|_| Box::new((clause.clone(), OnceLock::new())));
        self.all.push(Candidate {
            clause: self.clauses.len() as u32,
            key,
        });
        self.clauses.push(StoredClause { head, body });
    }

    pub fn all(&self) -> &[Candidate] {
        &self.all
    }

    pub fn has_only_facts(&self) -> bool {
        self.clauses.iter().all(|clause| clause.body.is_none())
    }

    #[inline]
    pub fn clause(&self, candidate: Candidate) -> &StoredClause {
        &self.clauses[candidate.clause as usize]
    }

    /// In their order, the clauses that the most selective bound argument leaves.
    #[inline]
    pub fn candidates(&self, goal: Cell, heap: &Heap) -> &[Candidate] {
        if self.all.len() <= FEW_CLAUSES {
            &self.all
        } else {
            self.look_up(goal, heap)
        }
    }

    fn look_up(&self, goal: Cell, heap: &Heap) -> &[Candidate] {
        let mut best = self.all.as_slice();
        for (position, (&argument, index)) in heap
            .argument_cells(goal)
            .iter()
            .zip(&self.indexes)
            .enumerate()
        {
            let key = key_of(argument, heap);
            if key != ANY
                && let Some(index) = index.get_or_init(|| self.index(position))
            {
                let bucket = index.buckets.get(&key).unwrap_or(&index.wildcards);
                best = if bucket.len() < best.len() {
                    bucket
                } else {
                    best
                };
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
            match self.clause(candidate).head.argument_key(position) {
                Some(key) => index
                    .buckets
                    .entry(key)
                    .or_insert_with(|| index.wildcards.clone())
                    .push(candidate),
                None if index.wildcards.len() == MAX_WILDCARDS => return None,
                None => {
                    index.wildcards.push(candidate);
                    index
                        .buckets
                        .values_mut()
                        .for_each(|bucket| bucket.push(candidate));
                }
            }
        }
        Some(index)
    }
}

/// The first token of a term, or [`ANY`].
#[inline]
fn key_of(term: Cell, heap: &Heap) -> Cell {
    let term = heap.resolve(term);
    if term.as_reference().is_some() {
        ANY
    } else {
        heap.principal(term)
    }
}

/// The key of a resolved goal's first argument.
#[inline]
pub fn first_key(goal: Cell, heap: &Heap) -> Cell {
    goal.as_structure()
        .map_or(ANY, |address| key_of(heap.at(address + 1), heap))
}

/// Whether terms that have these keys might unify.
#[inline]
pub fn may_match(ours: Cell, theirs: Cell) -> bool {
    ours == theirs || ours == ANY || theirs == ANY
}

/// Drops the leading candidates whose first argument clashes with `key`.
#[inline]
pub fn skip_clashing<'a>(
    mut candidates: &'a [Candidate],
    key: Cell,
    heap: &mut Heap,
) -> &'a [Candidate] {
    while let [first, rest @ ..] = candidates
        && !may_match(first.key, key)
    {
        candidates = rest;
        heap.work += 1;
    }
    candidates
}
