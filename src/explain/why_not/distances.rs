//! Which theories lie on a way to a given one, and how far from it, if nothing were pruned.
//!
//! Steps act on one clause, so this is worked out clause by clause, and only for the clauses that
//! are at least as general as one of the target's. That keeps it quick however large the search is.

use std::cell::Cell;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::logic::{Clause, Substitution, Token, TypedClause, symbol};
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Setup};
use crate::settings::LiftKind;

/// The most clauses that are refined, and the most literals that one comparison pairs.
const MAX_REFINED: usize = 50_000;
const MAX_PAIRINGS: usize = 100_000;

/// A cache of the numbers of steps from clauses to the clauses of a target theory.
pub struct Distances {
    target: Vec<Clause>,
    cache: ClauseCache,
    /// Steps from a clause to the target's clause at a position; `None` if none lead there.
    distances: FxHashMap<(ClauseId, usize), Option<u32>>,
    keys: FxHashMap<ClauseId, ClauseId>,
    refined: usize,
    /// Whether some comparison of two clauses was given up.
    has_given_up: Cell<bool>,
}

impl Distances {
    pub fn new(setup: &Arc<Setup>, target: &[TypedClause]) -> Self {
        let runnable = |id| setup.runnable(id);
        Self {
            target: setup.intern(target).into_iter().map(runnable).collect(),
            cache: ClauseCache::new(setup),
            distances: FxHashMap::default(),
            keys: FxHashMap::default(),
            refined: 0,
            has_given_up: Cell::new(false),
        }
    }

    /// Whether some ways were left unexplored.
    pub fn is_spent(&self) -> bool {
        self.refined >= MAX_REFINED || self.has_given_up.get()
    }

    /// One id for all the clauses that differ only in the order of their refinable variables, since
    /// those have the same children.
    pub fn key(&mut self, id: ClauseId) -> ClauseId {
        let clauses = &self.cache.setup.clauses;
        *self.keys.entry(id).or_insert_with(|| {
            let typed = clauses.get(id);
            let sorted = typed
                .refinable()
                .sorted_by_key(|variable| variable.variables().next());
            clauses.intern(&TypedClause::new(typed.clause.literals(), sorted))
        })
    }

    /// The steps that are left along some way from `theory` to the target. 0 is the target itself,
    /// up to renaming and the order of clauses and of bodies.
    pub fn remaining(
        &mut self,
        theory: &[ClauseId],
        interrupt: &Interrupt,
    ) -> Result<Option<u32>, Interrupted> {
        let lift = self.cache.setup.settings.lift.kind;
        if lift == LiftKind::Replace && theory.len() != self.target.len() {
            return Ok(None);
        }
        let mut table = Vec::new();
        for &clause in theory {
            let row: Vec<_> = (0..self.target.len())
                .map(|goal| self.distance(clause, goal, interrupt))
                .try_collect()?;
            if lift != LiftKind::SplitOrDelete && row.iter().all(Option::is_none) {
                return Ok(None);
            }
            table.push(row);
        }
        let is_target = table.len() == self.target.len()
            && matching_cost(&table, |distance| distance == 0).is_some();
        Ok(match lift {
            _ if is_target => Some(0),
            LiftKind::Replace => matching_cost(&table, |_| true),
            // A clause can be split among several of the target's.
            _ => {
                let nearest = |goal| {
                    table
                        .iter()
                        .filter_map(|row: &Vec<Option<u32>>| row[goal])
                        .min()
                };
                let surplus = theory.len().abs_diff(self.target.len()) as u32;
                (0..self.target.len())
                    .map(nearest)
                    .sum::<Option<u32>>()
                    .map(|steps| (steps + surplus).max(1))
            }
        })
    }

    /// The length of the first way found, depth first, to the target's clause at `goal`.
    pub fn distance(
        &mut self,
        from: ClauseId,
        goal: usize,
        interrupt: &Interrupt,
    ) -> Result<Option<u32>, Interrupted> {
        // Each clause on the way, with the children that are left to try.
        let mut way: Vec<(ClauseId, Vec<ClauseId>)> = Vec::new();
        let mut next = Some(from);
        loop {
            let Some(clause) = next.or_else(|| way.last_mut()?.1.pop()) else {
                if way.pop().is_none() {
                    return Ok(None);
                }
                continue;
            };
            next = None;
            let clause = self.key(clause);
            let distance = match self.distances.get(&(clause, goal)) {
                Some(&known) => known,
                None => {
                    interrupt.check()?;
                    let (leads_there, is_there) = self.compare(clause, goal);
                    self.distances.insert((clause, goal), is_there.then_some(0));
                    if leads_there && !is_there && self.refined < MAX_REFINED {
                        self.refined += 1;
                        let children = self.cache.refined(clause, interrupt)?;
                        way.push((
                            clause,
                            children
                                .children
                                .iter()
                                .rev()
                                .map(|&(child, _)| child)
                                .collect(),
                        ));
                    }
                    is_there.then_some(0)
                }
            };
            if let Some(last) = distance {
                let steps = way.len() as u32;
                let on_the_way = way.into_iter().rev().zip(last + 1..);
                self.distances.extend(
                    on_the_way.map(|((clause, _), distance)| ((clause, goal), Some(distance))),
                );
                return Ok(Some(last + steps));
            }
        }
    }

    /// Whether a clause could still become the target's clause at `goal`, and whether it is that
    /// clause. A comparison that is given up counts as no.
    fn compare(&self, id: ClauseId, goal: usize) -> (bool, bool) {
        let setup = &self.cache.setup;
        let clause = setup.runnable(id);
        let target = &self.target[goal];
        let (general, specific) = if setup.settings.steps.is_upward {
            (target, &clause)
        } else {
            (&clause, target)
        };
        let holds = |general, specific, skips_head| {
            embeds(general, specific, skips_head).unwrap_or_else(|| {
                self.has_given_up.set(true);
                false
            })
        };
        let is_headless = general.head().root() == Token::atom(symbol::FALSE);
        let leads_there = holds(general, specific, is_headless);
        let is_there = leads_there
            && holds(specific, general, false)
            && (!is_headless || holds(general, specific, false));
        (leads_there, is_there)
    }

    /// Of the clauses looked at on the way to the target's clause at `goal`, the longest that
    /// generalises it.
    pub fn furthest(&self, goal: usize) -> Option<Clause> {
        let tried = self
            .distances
            .keys()
            .filter(|&&(id, of)| of == goal && self.compare(id, goal).0);
        let clauses = tried.map(|&(id, _)| (self.cache.setup.clauses.clause(id), id));
        let progress =
            |clause: &Clause| (clause.tokens().len(), usize::MAX - clause.variable_count());
        clauses
            .max_by_key(|(clause, id)| (progress(clause), *id))
            .map(|(clause, _)| clause)
    }
}

/// Whether one substitution takes head to head, and the body of `general` to distinct literals of
/// `specific`. `None` if that takes too many pairings to tell.
fn embeds(general: &Clause, specific: &Clause, skips_head: bool) -> Option<bool> {
    let mut substitution = Substitution::default();
    if !skips_head && !substitution.extend(general.head(), specific.head()) {
        return Some(false);
    }
    let sources = general.body().collect_vec();
    let targets = specific.body().collect_vec();
    if sources.len() > targets.len() {
        return Some(false);
    }
    let mut pending = vec![(substitution, Vec::new())];
    for _ in 0..MAX_PAIRINGS {
        let Some((substitution, taken)) = pending.pop() else {
            return Some(false);
        };
        let Some(&source) = sources.get(taken.len()) else {
            return Some(true);
        };
        for target in (0..targets.len())
            .rev()
            .filter(|t| targets[*t].root() == source.root() && !taken.contains(t))
        {
            let mut extended = substitution.clone();
            if extended.extend(source, targets[target]) {
                pending.push((extended, [taken.as_slice(), &[target]].concat()));
            }
        }
    }
    None
}

/// Finds a perfect matching of the rows of a square table to its columns, by augmenting paths, and
/// sums the matched entries.
fn matching_cost(table: &[Vec<Option<u32>>], accepts: impl Fn(u32) -> bool) -> Option<u32> {
    fn augment(
        row: usize,
        choices: &[Vec<usize>],
        owners: &mut [Option<usize>],
        tried: &mut [bool],
    ) -> bool {
        let free = choices[row]
            .iter()
            .filter(|&&column| owners[column].is_none())
            .copied()
            .take(1)
            .collect_vec();
        free.into_iter()
            .chain(choices[row].iter().copied())
            .any(|column| {
                let is_matched = !std::mem::replace(&mut tried[column], true)
                    && owners[column].is_none_or(|owner| augment(owner, choices, owners, tried));
                if is_matched {
                    owners[column] = Some(row);
                }
                is_matched
            })
    }
    let nearest_first = |row: &Vec<Option<u32>>| {
        (0..row.len())
            .filter(|&column| row[column].is_some_and(&accepts))
            .sorted_by_key(|&column| row[column])
            .collect()
    };
    let choices = table.iter().map(nearest_first).collect_vec();
    let mut owners = vec![None; table.len()];
    if !(0..table.len())
        .all(|row| augment(row, &choices, &mut owners, &mut vec![false; table.len()]))
    {
        return None;
    }
    owners
        .iter()
        .enumerate()
        .map(|(column, &row)| table[row?][column])
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::setup;

    #[test]
    fn a_comparison_with_too_many_pairings_is_given_up() {
        let setup = setup("start_clause([p] / []).", "");
        for (length, is_given_up) in [(3, false), (12, true)] {
            let body = (0..length).map(|n| format!("q(X{n})")).join(", ");
            let theory = |last: &str| {
                setup
                    .problem
                    .theory(&format!("p :- {body}, {last}."))
                    .unwrap()
            };
            let mut distances = Distances::new(&setup, &theory("s"));
            let from = setup.intern(&theory("r"))[0];
            assert_eq!(distances.distance(from, 0, &Interrupt::default()), Ok(None));
            assert_eq!(distances.is_spent(), is_given_up);
        }
    }
}
