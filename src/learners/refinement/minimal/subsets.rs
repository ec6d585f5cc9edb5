//! The minimal subsets of the refinements of a theory's clauses, the smallest first, a round at a
//! time.
//!
//! The paper grows a subset that misses an example by every later refinement. Here it grows only by
//! those that could prove that example, which gives the same minimal subsets from far fewer tests.

use std::collections::BTreeMap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::coverage::Coverage;
use crate::learners::refinement::focus::Focus;
use crate::learners::refinement::settings::RefinementSettings;
use crate::learners::refinement::splitting::{ClauseRefinements, replaced};
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Setup, Theory};
use crate::settings::{Group, Strategy};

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
struct IncompleteSubset {
    subset: Subset,
    missed: usize,
    /// The refinements to add, one at a time. A branch leaves out those of the branches before it,
    /// so no subset is reached twice.
    branches: Vec<usize>,
    excluded: FixedBitSet,
}

/// A piece of work on a subset, which waits in the queue.
enum Task {
    /// Finds the refinements to add to a subset that misses the example `missed`. The subset is the
    /// one at `branch` of `base`.
    Grow {
        base: Rc<IncompleteSubset>,
        branch: usize,
        missed: usize,
    },
    /// Runs the subset at `branch` of `base` on the examples.
    Test {
        base: Rc<IncompleteSubset>,
        branch: usize,
    },
}

/// The order of the tasks. The least is done first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// The number of members or, under compression, the size of the child.
    size: u32,
    clause: usize,
    sequence_number: usize,
}

/// A resumable search for the minimal subsets, over all the clauses that may be refined.
pub struct Subsets<'a> {
    pub clauses: Vec<ClauseRefinements>,
    /// Those found so far. Each is a nogood: none of its supersets is tested.
    pub minimal: Vec<Subset>,
    /// How many subsets have been run on the examples.
    tested: usize,
    /// The paper's bound (4), on compression, has kept some subset from being tested.
    is_bounded: bool,
    /// The value of the setting `compression`.
    compression: bool,
    theory: &'a [ClauseId],
    setup: &'a Setup,
    interrupt: &'a Interrupt,
    coverage: Coverage<'a>,
    /// For each clause, the literals in the rest of the theory.
    other_literals: Vec<u32>,
    waiting: BTreeMap<Priority, Task>,
    /// By clause and refinement, the nogoods that hold it.
    nogoods: FxHashMap<(usize, usize), Vec<Rc<Subset>>>,
    sequence_number: usize,
    looked_at: usize,
}

/// How far the search for minimal subsets has looked.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// How many subsets have been run on the examples.
    pub tested: u32,
    /// The bound on compression has kept some subset from being tested.
    pub is_bounded: bool,
    /// Some subset is yet to be tested.
    pub has_more: bool,
    /// `max_children` keeps it from being tested.
    pub is_spent: bool,
}

impl Subset {
    pub fn contains(&self, other: &Self) -> bool {
        self.clause == other.clause
            && other
                .members
                .iter()
                .all(|member| self.members.contains(member))
    }

    fn with(&self, member: usize) -> Self {
        Self {
            clause: self.clause,
            members: self.members.iter().copied().merge([member]).collect(),
        }
    }
}

impl IncompleteSubset {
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
        let clauses = ClauseRefinements::of(theory, focus, cache, interrupt)?;
        let sizes = theory
            .iter()
            .map(|&clause| cache.compiled(clause).size.literals)
            .collect_vec();
        let mut subsets = Self {
            other_literals: clauses
                .iter()
                .map(|refined| sizes.iter().sum::<u32>() - sizes[refined.position])
                .collect(),
            clauses,
            minimal: Vec::new(),
            tested: 0,
            is_bounded: false,
            compression: RefinementSettings::of(&setup.settings).compression,
            theory,
            setup,
            interrupt,
            coverage: Coverage::new(theory, setup, interrupt),
            waiting: BTreeMap::new(),
            nogoods: FxHashMap::default(),
            sequence_number: 0,
            looked_at: 0,
        };
        for clause in 0..subsets.clauses.len() {
            let empty = Subset {
                clause,
                members: Vec::new(),
            };
            let excluded = FixedBitSet::with_capacity(subsets.clauses[clause].usable.len());
            let rest = subsets.theory_with(&empty);
            let (missed, branches) = match subsets.coverage.miss(&rest, 0, cache)? {
                Some(missed) => (
                    missed,
                    subsets
                        .coverage
                        .helpful_refinements(&rest, missed, &subsets.clauses[clause], cache)?
                        .ones()
                        .collect(),
                ),
                None => (0, excluded.zeroes().collect()),
            };
            subsets.branch_out(IncompleteSubset {
                subset: empty,
                missed,
                branches,
                excluded,
            });
        }
        Ok(subsets)
    }

    pub fn effort(&self) -> Effort {
        let has_more = !self.waiting.is_empty();
        Effort {
            tested: self.tested as u32,
            is_bounded: self.is_bounded,
            has_more,
            is_spent: self.is_spent(),
        }
    }

    /// The child that a subset makes.
    pub fn theory_with(&self, subset: &Subset) -> Theory {
        let ClauseRefinements {
            position, usable, ..
        } = &self.clauses[subset.clause];
        replaced(
            self.theory,
            *position,
            subset.members.iter().map(|&member| usable[member].clause),
        )
    }

    /// A subset of the size that the next round starts with, if any is left.
    pub fn upcoming(&self) -> Option<Subset> {
        Some(match self.waiting.values().next()? {
            Task::Grow { base, branch, .. } => self.least_growth(&base.subset_at(*branch)),
            Task::Test { base, branch } => base.subset_at(*branch),
        })
    }

    fn least_growth(&self, subset: &Subset) -> Subset {
        subset.with(self.clauses[subset.clause].shortest)
    }

    /// Whether subsets are left that `max_children` keeps from being looked at.
    pub fn is_spent(&self) -> bool {
        !self.waiting.is_empty()
            && self.looked_at >= self.setup.settings.max_children as usize * self.clauses.len()
    }

    /// Goes on until it has looked at twice as many subsets as before. Under compression a round
    /// ends sooner, once the smallest size that gives a child has been looked through.
    pub fn round(&mut self, cache: &mut ClauseCache) -> Result<(), Interrupted> {
        let singles: usize = self
            .clauses
            .iter()
            .map(|refined| refined.usable.len())
            .sum();
        let last = self.looked_at + self.looked_at.max(2 * singles + FIRST_ROUND);
        let known = self.minimal.len();
        let settings = &self.setup.settings;
        let mut size = 0;
        while let Some(&priority) = self.waiting.keys().next() {
            let has_found_any = self.minimal.len() > known;
            // A greedy search never comes back to a node.
            let is_over =
                self.looked_at >= last && (has_found_any || settings.search != Strategy::Greedy);
            if is_over
                || self.is_spent()
                || (self.compression && has_found_any && priority.size > size)
            {
                break;
            }
            self.interrupt.check()?;
            self.looked_at += 1;
            match self.waiting.remove(&priority) {
                Some(Task::Grow {
                    base,
                    branch,
                    missed,
                }) => self.grow(&base, branch, missed, cache)?,
                Some(Task::Test { base, branch }) => {
                    self.schedule_test(&base, branch + 1, priority.sequence_number);
                    self.test(base, branch, cache)?;
                }
                None => {}
            }
            size = priority.size;
        }
        self.minimal[known..]
            .sort_by_key(|subset| (subset.members.len(), subset.clause, subset.members.clone()));
        Ok(())
    }

    fn test(
        &mut self,
        base: Rc<IncompleteSubset>,
        branch: usize,
        cache: &mut ClauseCache,
    ) -> Result<(), Interrupted> {
        let subset = base.subset_at(branch);
        // The base holds no nogood, so one that blocks this subset holds its newest member.
        let mut nogoods = self
            .nogoods
            .get(&(subset.clause, base.branches[branch]))
            .into_iter()
            .flatten();
        if nogoods.any(|nogood| subset.contains(nogood)) {
            return Ok(());
        }
        self.tested += 1;
        match self
            .coverage
            .miss(&self.theory_with(&subset), base.missed, cache)?
        {
            Some(missed) => {
                self.sequence_number += 1;
                self.schedule(
                    &self.least_growth(&subset),
                    self.sequence_number,
                    Task::Grow {
                        base,
                        branch,
                        missed,
                    },
                );
            }
            None => {
                let nogood = Rc::new(subset.clone());
                for &member in &subset.members {
                    self.nogoods
                        .entry((subset.clause, member))
                        .or_default()
                        .push(Rc::clone(&nogood));
                }
                self.minimal.push(subset);
            }
        }
        Ok(())
    }

    fn grow(
        &mut self,
        base: &IncompleteSubset,
        branch: usize,
        missed: usize,
        cache: &mut ClauseCache,
    ) -> Result<(), Interrupted> {
        let subset = base.subset_at(branch);
        let mut excluded = base.excluded.clone();
        excluded.extend(base.branches[..=branch].iter().copied());
        let helpful_refinements = self.coverage.helpful_refinements(
            &self.theory_with(&subset),
            missed,
            &self.clauses[subset.clause],
            cache,
        )?;
        self.branch_out(IncompleteSubset {
            subset,
            missed,
            branches: helpful_refinements.difference(&excluded).collect(),
            excluded,
        });
        Ok(())
    }

    fn branch_out(&mut self, mut base: IncompleteSubset) {
        if self.compression {
            base.branches
                .sort_by_key(|&member| self.clauses[base.subset.clause].usable[member].literals);
        }
        self.sequence_number += 1;
        self.schedule_test(&Rc::new(base), 0, self.sequence_number);
    }

    fn schedule_test(
        &mut self,
        base: &Rc<IncompleteSubset>,
        branch: usize,
        sequence_number: usize,
    ) {
        if branch < base.branches.len() {
            self.schedule(
                &base.subset_at(branch),
                sequence_number,
                Task::Test {
                    base: Rc::clone(base),
                    branch,
                },
            );
        }
    }

    /// Queues a task. `least` is no larger than any subset that the task leads to.
    fn schedule(&mut self, least: &Subset, sequence_number: usize, task: Task) {
        let &Subset {
            clause,
            ref members,
        } = least;
        let mut size = members.len() as u32;
        if self.compression {
            size = self.other_literals[clause]
                + members
                    .iter()
                    .map(|&it| self.clauses[clause].usable[it].literals)
                    .sum::<u32>();
            // Bound (4) says that k = pos − |T| must not fall below 0.
            if size as usize > self.setup.problem.positives.len() {
                self.is_bounded = true;
                return;
            }
        }
        self.waiting.insert(
            Priority {
                size,
                clause,
                sequence_number,
            },
            task,
        );
    }
}
