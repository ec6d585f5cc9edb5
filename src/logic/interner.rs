//! Keeping each distinct run of items once, under a number.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// Distinct runs, numbered from 0, which lie end to end in one vector. Most are short, so an
/// `IndexSet` of boxed runs would spend several times their size on each.
pub struct Interner<T> {
    items: Vec<T>,
    /// Where each run ends in `items`.
    ends: Vec<usize>,
    /// Finds the number of a run from its hash.
    numbers: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            ends: Vec::new(),
            numbers: HashTable::new(),
        }
    }
}

impl<T: Hash + Eq> Interner<T> {
    /// The number of the run that `append` adds to the end of a vector. Writing it in place spares
    /// the caller an allocation.
    #[inline]
    pub fn intern(&mut self, append: impl FnOnce(&mut Vec<T>)) -> u32 {
        let Self {
            items,
            ends,
            numbers,
        } = self;
        let start = items.len();
        append(items);
        let new = &items[start..];
        let hash = FxBuildHasher.hash_one(new);
        if let Some(&number) = numbers.find(hash, |&number| run(items, ends, number) == new) {
            items.truncate(start);
            return number;
        }
        let number = ends.len() as u32;
        ends.push(items.len());
        numbers.insert_unique(hash, number, |&number| {
            FxBuildHasher.hash_one(run(items, ends, number))
        });
        number
    }

    pub fn run(&self, number: u32) -> &[T] {
        run(&self.items, &self.ends, number)
    }

    /// The total length of the runs.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    /// Roughly the memory that it takes, counting a vector's spare capacity.
    pub fn bytes(&self) -> usize {
        2 * (size_of_val(self.items.as_slice()) + self.ends.len() * size_of::<(usize, u32)>())
    }
}

fn run<'a, T>(items: &'a [T], ends: &[usize], number: u32) -> &'a [T] {
    let start = number
        .checked_sub(1)
        .map_or(0, |previous| ends[previous as usize]);
    &items[start..ends[number as usize]]
}
