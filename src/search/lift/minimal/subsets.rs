//! The minimal subsets of the refinements of a theory's clauses, the smallest first, a round at a time.
//!
//! The paper grows a subset that misses an example by every later refinement. Here it grows only by those
//! that could prove that example, which gives the same minimal subsets from far fewer tests.

use std::collections::BTreeMap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::coverage::Coverage;
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::lift::Focus;
use crate::search::lift::splitting::{Pieces, replaced};
use crate::search::{ClauseCache, Setup, Theory};
use crate::settings::Strategy;

/// The tasks of the first round, beyond testing each refinement by itself and growing it.
const FIRST_ROUND: usize = 128;

/// Some refinements of one clause.
#[derive(Clone, Debug)]
pub struct Subset {
    /// An index into [`Subsets::clauses`].
    pub clause: usize,
    /// Indices into its usable refinements, rising.
    pub members: Vec<usize>,
}

/// A subset that misses an example, and the ways to grow it.
struct Stem {
    subset: Subset,
    missed: usize,
    /// The refinements to add, one at a time. A branch leaves out those of the branches before it,
    /// so no subset is reached twice.
    branches: Vec<usize>,
    excluded: FixedBitSet,
}

/// What waits its turn.
enum Task {
    /// To find the branches of a subset that came of this branch of a stem, and misses an example.
    Grow {
        stem: Rc<Stem>,
        branch: usize,
        missed: usize,
    },
    Test {
        stem: Rc<Stem>,
        branch: usize,
    },
}

/// The least is looked at first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    /// The number of members or, under compression, the size of the child.
    size: u32,
    clause: usize,
    serial: usize,
}

pub struct Subsets<'a> {
    pub clauses: Vec<Pieces>,
    /// Those found so far. Each is a nogood: none of its supersets is tested.
    pub minimal: Vec<Subset>,
    /// How many subsets have been run on the examples.
    pub tested: usize,
    /// Bound (4) has kept some subset from being tested.
    pub is_bounded: bool,
    theory: &'a [ClauseId],
    setup: &'a Setup,
    interrupt: &'a Interrupt,
    coverage: Coverage<'a>,
    /// For each clause, the literals in the rest of the theory.
    rests: Vec<u32>,
    waiting: BTreeMap<Turn, Task>,
    /// By clause and refinement, the nogoods that hold it.
    nogoods: FxHashMap<(usize, usize), Vec<Rc<Subset>>>,
    serial: usize,
    looked_at: usize,
}

impl Subset {
    pub fn contains(&self, other: &Self) -> bool {
        self.clause == other.clause && other.members.iter().all(|member| self.members.contains(member))
    }

    fn with(&self, member: usize) -> Self {
        Self { clause: self.clause, members: self.members.iter().copied().merge([member]).collect() }
    }
}

impl Stem {
    fn subset_at(&self, branch: usize) -> Subset {
        self.subset.with(self.branches[branch])
    }
}

impl<'a> Subsets<'a> {
    pub fn new(
        theory: &'a [ClauseId],
        focus: Option<Focus>,
        setup: &'a Setup,
        cache: &mut ClauseCache,
        interrupt: &'a Interrupt,
    ) -> Result<Self, Interrupted> {
        let clauses = Pieces::of(theory, focus, cache, interrupt)?;
        let sizes = theory.iter().map(|&clause| cache.compiled(clause).size.literals).collect_vec();
        let mut subsets = Self {
            rests: clauses.iter().map(|pieces| sizes.iter().sum::<u32>() - sizes[pieces.position]).collect(),
            clauses,
            minimal: Vec::new(),
            tested: 0,
            is_bounded: false,
            theory,
            setup,
            interrupt,
            coverage: Coverage::new(theory, setup, interrupt),
            waiting: BTreeMap::new(),
            nogoods: FxHashMap::default(),
            serial: 0,
            looked_at: 0,
        };
        for clause in 0..subsets.clauses.len() {
            let empty = Subset { clause, members: Vec::new() };
            let excluded = FixedBitSet::with_capacity(subsets.clauses[clause].usable.len());
            let rest = subsets.theory_with(&empty);
            let (missed, branches) = match subsets.coverage.miss(&rest, 0, cache)? {
                Some(missed) => (
                    missed,
                    subsets.coverage.remedies(&rest, missed, &subsets.clauses[clause], cache)?.ones().collect(),
                ),
                None => (0, excluded.zeroes().collect()),
            };
            subsets.plant(Stem { subset: empty, missed, branches, excluded });
        }
        Ok(subsets)
    }

    /// The child that a subset makes.
    pub fn theory_with(&self, subset: &Subset) -> Theory {
        let Pieces { position, usable, .. } = &self.clauses[subset.clause];
        replaced(self.theory, *position, subset.members.iter().map(|&member| usable[member].clause))
    }

    /// A subset of the size that the next round starts with, if any is left.
    pub fn upcoming(&self) -> Option<Subset> {
        Some(match self.waiting.values().next()? {
            Task::Grow { stem, branch, .. } => self.least_growth(&stem.subset_at(*branch)),
            Task::Test { stem, branch } => stem.subset_at(*branch),
        })
    }

    fn least_growth(&self, subset: &Subset) -> Subset {
        subset.with(self.clauses[subset.clause].shortest)
    }

    /// Whether subsets are left that `max_children` keeps from being looked at.
    pub fn is_spent(&self) -> bool {
        !self.waiting.is_empty() && self.looked_at >= self.setup.settings.max_children as usize * self.clauses.len()
    }

    /// Looks at as many subsets again as it has so far. Under compression, a round also ends with the
    /// first value of K that gives a child.
    pub fn round(&mut self, cache: &mut ClauseCache) -> Result<(), Interrupted> {
        let singles: usize = self.clauses.iter().map(|pieces| pieces.usable.len()).sum();
        let last = self.looked_at + self.looked_at.max(2 * singles + FIRST_ROUND);
        let known = self.minimal.len();
        let settings = &self.setup.settings;
        let mut size = 0;
        while let Some(&turn) = self.waiting.keys().next() {
            let is_fruitful = self.minimal.len() > known;
            // A greedy search never comes back to a node.
            let is_over = self.looked_at >= last && (is_fruitful || settings.search != Strategy::Greedy);
            if is_over || self.is_spent() || (settings.compression && is_fruitful && turn.size > size) {
                break;
            }
            self.interrupt.check()?;
            self.looked_at += 1;
            match self.waiting.remove(&turn) {
                Some(Task::Grow { stem, branch, missed }) => self.grow(&stem, branch, missed, cache)?,
                Some(Task::Test { stem, branch }) => {
                    self.schedule_test(&stem, branch + 1, turn.serial);
                    self.test(stem, branch, cache)?;
                }
                None => {}
            }
            size = turn.size;
        }
        self.minimal[known..].sort_by_key(|subset| (subset.members.len(), subset.clause, subset.members.clone()));
        Ok(())
    }

    fn test(&mut self, stem: Rc<Stem>, branch: usize, cache: &mut ClauseCache) -> Result<(), Interrupted> {
        let subset = stem.subset_at(branch);
        // The stem holds no nogood, so one that blocks this subset holds its newest member.
        let mut nogoods = self.nogoods.get(&(subset.clause, stem.branches[branch])).into_iter().flatten();
        if nogoods.any(|nogood| subset.contains(nogood)) {
            return Ok(());
        }
        self.tested += 1;
        match self.coverage.miss(&self.theory_with(&subset), stem.missed, cache)? {
            Some(missed) => {
                self.serial += 1;
                self.schedule(&self.least_growth(&subset), self.serial, Task::Grow { stem, branch, missed });
            }
            None => {
                let nogood = Rc::new(subset.clone());
                for &member in &subset.members {
                    self.nogoods.entry((subset.clause, member)).or_default().push(Rc::clone(&nogood));
                }
                self.minimal.push(subset);
            }
        }
        Ok(())
    }

    fn grow(&mut self, stem: &Stem, branch: usize, missed: usize, cache: &mut ClauseCache) -> Result<(), Interrupted> {
        let subset = stem.subset_at(branch);
        let mut excluded = stem.excluded.clone();
        excluded.extend(stem.branches[..=branch].iter().copied());
        let remedies =
            self.coverage.remedies(&self.theory_with(&subset), missed, &self.clauses[subset.clause], cache)?;
        self.plant(Stem { subset, missed, branches: remedies.difference(&excluded).collect(), excluded });
        Ok(())
    }

    fn plant(&mut self, mut stem: Stem) {
        if self.setup.settings.compression {
            stem.branches.sort_by_key(|&member| self.clauses[stem.subset.clause].usable[member].literals);
        }
        self.serial += 1;
        self.schedule_test(&Rc::new(stem), 0, self.serial);
    }

    fn schedule_test(&mut self, stem: &Rc<Stem>, branch: usize, serial: usize) {
        if branch < stem.branches.len() {
            self.schedule(&stem.subset_at(branch), serial, Task::Test { stem: Rc::clone(stem), branch });
        }
    }

    /// `least` is no larger than any subset that the task leads to.
    fn schedule(&mut self, least: &Subset, serial: usize, task: Task) {
        let &Subset { clause, ref members } = least;
        let mut size = members.len() as u32;
        if self.setup.settings.compression {
            size = self.rests[clause] + members.iter().map(|&it| self.clauses[clause].usable[it].literals).sum::<u32>();
            // Bound (4) says that k = pos − |T| must not fall below 0.
            if size as usize > self.setup.problem.positives.len() {
                self.is_bounded = true;
                return;
            }
        }
        self.waiting.insert(Turn { size, clause, serial }, task);
    }
}
