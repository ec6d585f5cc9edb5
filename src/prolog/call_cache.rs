//! The solutions of short background calls. A search makes the same few calls over and over, and
//! the background has no state, so looking a call up gives what running it would: the same
//! solutions, in order, for the same steps.
//!
//! This is not the cache that tables of tuples are joined with, and neither can stand in for the
//! other. That one takes a literal that is known beforehand, with interned ground values in its
//! places, and gives the set of its answers. The prover meets any goal, with partly bound terms on
//! the heap, and must replay every solution, duplicates too, with the steps that each took.
//! Interning its arguments would also cost more than the one pass that makes a key here.

use std::hash::BuildHasher;
use std::ops::{Deref, DerefMut, Range, RangeInclusive};
use std::sync::Arc;

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::cell::{Address, Cell};
use super::copy::Template;
use super::engine::{Engine, Halt};
use super::heap::Heap;
use super::interrupt::Interrupted;
use crate::logic::symbol;

/// Only short calls are stored. A call is run to its end the first time, even if only its first
/// solution is wanted.
pub const MAX_STEPS: u64 = 400;
const MAX_SOLUTIONS: usize = 16;
/// The size of the largest goal or solution that is stored.
const MAX_CELLS: usize = 64;
/// The size of a cache, in words. It may fill 128 KB at first, so that a small search stays small,
/// and grows with the number of look-ups to at most 8 MB.
const WORDS: RangeInclusive<usize> = 1 << 14..=1 << 20;
const LOOK_UPS_PER_WORD: usize = 8;

/// A cache from background goals to their solutions.
#[derive(Default)]
pub struct CallCache {
    entries: HashTable<Entry>,
    /// The keys of the entries, one after another.
    keys: Vec<Cell>,
    /// For each entry its solutions, and then its failure.
    rows: Vec<Row>,
    /// The memory in use, roughly.
    words: usize,
    look_ups: usize,
    /// Its first `key_length` cells are the key of the goal last read: its cells breadth first,
    /// with its variables numbered.
    scratch: Vec<Cell>,
    key_length: usize,
    /// The variables of the goal last read, in the order of their numbers.
    variables: Vec<Address>,
}

struct Entry {
    key: Range<u32>,
    /// `None` for a call that has to be run: it is long, faulty, or leaves variables in its
    /// solutions.
    first_row: Option<RowId>,
}

#[derive(Clone, Copy)]
pub struct RowId(u32);

/// One outcome of a call, and the steps that the engine took to reach it.
struct Row {
    /// A structure of the values of the goal's variables; `None` for failure.
    values: Option<Template>,
    steps: u32,
}

impl CallCache {
    /// Call this only between proofs, since a proof in progress refers to rows.
    #[inline]
    pub fn clear_if_full(&mut self) {
        if self.is_full() {
            self.entries.clear();
            self.keys.clear();
            self.rows.clear();
            self.words = 0;
        }
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.words > (WORDS.start() + self.look_ups / LOOK_UPS_PER_WORD).min(*WORDS.end())
    }

    /// The first row for a resolved goal, unless the call has to be run.
    #[inline]
    pub fn consult(
        &mut self,
        goal: Cell,
        engine: &mut Engine<'_>,
    ) -> Result<Option<RowId>, Interrupted> {
        // A waiting goal can take solutions away.
        if engine.heap.has_constraints() || !self.read(goal, &engine.heap) {
            return Ok(None);
        }
        self.look_ups += 1;
        let hash = FxBuildHasher.hash_one(self.key());
        match self
            .entries
            .find(hash, |entry| entry.key(&self.keys) == self.key())
        {
            Some(entry) => Ok(entry.first_row),
            None if self.is_full() => Ok(None),
            None => self.enter(goal, hash, engine),
        }
    }

    /// Makes `goal` the one that [`Self::apply`] binds. Gives up on a large or cyclic one.
    #[inline]
    pub fn read(&mut self, goal: Cell, heap: &Heap) -> bool {
        self.scratch.resize(MAX_CELLS, Cell::NIL);
        let key = &mut self.scratch[..MAX_CELLS];
        let variables = &mut self.variables;
        variables.clear();
        key[0] = goal;
        let mut scanned = 0;
        let mut length = 1;
        while scanned < length {
            let cell = heap.resolve(key[scanned]);
            key[scanned] = if let Some(address) = cell.as_structure() {
                let functor = heap.at(address);
                for position in 1..functor.arity() + 1 {
                    let Some(place) = key.get_mut(length) else {
                        return false;
                    };
                    *place = heap.at(address + position);
                    length += 1;
                }
                functor
            } else if let Some(address) = cell.as_reference() {
                let number = variables
                    .iter()
                    .position(|&known| known == address)
                    .unwrap_or_else(|| {
                        variables.push(address);
                        variables.len() - 1
                    });
                Cell::reference(number as Address)
            } else {
                cell
            };
            scanned += 1;
        }
        self.key_length = length;
        true
    }

    #[inline]
    fn key(&self) -> &[Cell] {
        &self.scratch[..self.key_length]
    }

    /// Binds the goal last read as `row` says, and gives the row after it. `None` if the row is the
    /// failure.
    #[inline]
    pub fn apply(&self, RowId(row): RowId, engine: &mut Engine<'_>) -> Option<RowId> {
        let Row { values, steps } = &self.rows[row as usize];
        engine.steps += u64::from(*steps);
        let heap = &mut engine.heap;
        if let Some(values) = heap.instantiate(values.as_ref()?).as_structure() {
            for (&variable, value) in self.variables.iter().zip(values + 1..) {
                heap.bind(variable, heap.at(value));
            }
        }
        Some(RowId(row + 1))
    }

    #[inline]
    pub fn is_failure(&self, RowId(row): RowId) -> bool {
        self.rows[row as usize].values.is_none()
    }

    /// Runs a goal that is not in the cache yet, and stores its rows.
    #[cold]
    fn enter(
        &mut self,
        goal: Cell,
        hash: u64,
        engine: &mut Engine<'_>,
    ) -> Result<Option<RowId>, Interrupted> {
        let state = engine.state();
        let steps = engine.steps;
        let work = engine.heap.work;
        let rows = self.run(goal, engine);
        engine.rewind(state);
        engine.steps = steps;
        engine.heap.work = work;

        let first_row = rows?.map(|rows| {
            let first = RowId(self.rows.len() as u32);
            self.words += rows
                .iter()
                .map(|row| 4 + row.values.as_ref().map_or(0, Template::words))
                .sum::<usize>();
            self.rows.extend(rows);
            first
        });
        let start = self.keys.len() as u32;
        self.keys.extend(&self.scratch[..self.key_length]);
        self.words += self.key_length + 4;
        let entry = Entry {
            key: start..self.keys.len() as u32,
            first_row,
        };
        let keys = &self.keys;
        self.entries
            .insert_unique(hash, entry, |entry| FxBuildHasher.hash_one(entry.key(keys)));
        Ok(first_row)
    }

    /// All the rows of a goal, or `None` if it cannot be stored. Variables are ordered by their
    /// age, which a key does not record, so a call that compares variables is never stored.
    fn run(&self, goal: Cell, engine: &mut Engine<'_>) -> Result<Option<Vec<Row>>, Interrupted> {
        let variables: Vec<Cell> = self
            .variables
            .iter()
            .copied()
            .map(Cell::reference)
            .collect();
        let values = engine.heap.new_structure(symbol::ANY, &variables);
        engine.heap.has_ordered_variables = false;
        let mut query = engine.query(goal, MAX_STEPS);
        let mut rows = Vec::new();
        while rows.len() <= MAX_SOLUTIONS {
            let before = engine.steps;
            let outcome = engine.next_solution(&mut query);
            let steps = (engine.steps - before) as u32;
            let heap = &mut engine.heap;
            match outcome {
                Err(Halt::Interrupted) => return Err(Interrupted),
                _ if std::mem::take(&mut heap.has_made_cycle) || heap.has_ordered_variables => {
                    break;
                }
                Ok(true) if heap.is_ground_within(values, &mut { MAX_CELLS }) == Some(true) => {
                    rows.push(Row {
                        values: Some(heap.detach(values)),
                        steps,
                    });
                }
                Ok(false) => {
                    rows.push(Row {
                        values: None,
                        steps,
                    });
                    return Ok(Some(rows));
                }
                _ => break,
            }
        }
        Ok(None)
    }
}

impl Entry {
    #[inline]
    fn key<'a>(&self, keys: &'a [Cell]) -> &'a [Cell] {
        &keys[self.key.start as usize..self.key.end as usize]
    }
}

/// The caches of one program that no prover is using. Each prover has one to itself, and so takes
/// no lock.
#[derive(Clone, Default)]
pub struct CachePool(Arc<Mutex<Vec<CallCache>>>);

/// A cache that returns to its pool when it is dropped.
pub struct PooledCache {
    cache: CallCache,
    pool: CachePool,
}

impl CachePool {
    pub fn take(&self) -> PooledCache {
        PooledCache {
            cache: self.0.lock().pop().unwrap_or_default(),
            pool: self.clone(),
        }
    }
}

impl std::fmt::Debug for CachePool {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("CachePool").finish_non_exhaustive()
    }
}

impl Drop for PooledCache {
    fn drop(&mut self) {
        self.pool.0.lock().push(std::mem::take(&mut self.cache));
    }
}

impl Deref for PooledCache {
    type Target = CallCache;

    fn deref(&self) -> &CallCache {
        &self.cache
    }
}

impl DerefMut for PooledCache {
    fn deref_mut(&mut self) -> &mut CallCache {
        &mut self.cache
    }
}
