//! Following the covering loop towards one theory, whatever the gains say.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::learners::foil::{Expansion, Move, Proposal, Round};
use crate::logic::orderings::{Generality, canonical};
use crate::logic::{Clause, TermRef, TypedClause};
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Setup, Theory, Verdict};

/// A theory can have very many generalisations, so only this many are expanded.
const MOST_EXPANSIONS: usize = 1000;

/// How a clause stands to one of the target's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kinship {
    Unrelated,
    Generalises,
    Same,
}

/// What ends a path.
pub enum End {
    Target,
    /// The path's last theory, which was not kept.
    Cut(Proposal),
    PrunedByHand,
    /// No step from the path's last theory leads towards the target.
    Detour,
}

pub struct Trail {
    pub path: Vec<Theory>,
    pub end: End,
}

pub struct Tracker<'a> {
    /// The budget ran out, so a path may have been missed.
    pub is_spent: bool,
    target: Vec<Clause>,
    kinships: FxHashMap<ClauseId, Vec<Kinship>>,
    cache: ClauseCache,
    interrupt: &'a Interrupt,
}

impl<'a> Tracker<'a> {
    pub fn new(setup: &Arc<Setup>, target: &[TypedClause], interrupt: &'a Interrupt) -> Self {
        let target =
            setup.intern(target).into_iter().map(|clause| canonical(&Round::runnable(clause, setup))).collect();
        Self { is_spent: false, target, kinships: FxHashMap::default(), cache: ClauseCache::new(setup), interrupt }
    }

    fn kinship(&mut self, clause: ClauseId, position: usize) -> Kinship {
        self.kinships.entry(clause).or_insert_with(|| {
            let ours = Round::runnable(clause, &self.cache.setup);
            let form = canonical(&ours);
            // No step merges two literals, so a clause with more of a predicate than the target never becomes it.
            let predicates = |clause: &Clause| clause.literals().map(TermRef::root).counts();
            let fits = |theirs| {
                let room = predicates(theirs);
                predicates(&ours).iter().all(|(predicate, count)| room.get(predicate) >= Some(count))
            };
            let kinship = |theirs| match fits(theirs) {
                true if form == *theirs => Kinship::Same,
                true if ours.repeated_literals().is_some() && theirs.repeated_literals().is_none() => {
                    Kinship::Unrelated
                }
                true if Generality::Theta.holds(&ours, theirs) == Some(true) => Kinship::Generalises,
                _ => Kinship::Unrelated,
            };
            self.target.iter().map(kinship).collect()
        })[position]
    }

    /// That of the last clause to the nearest of the target's, if each clause before it is another of them.
    fn bearing(&mut self, theory: &[ClauseId]) -> Option<Kinship> {
        let (&last, finished) = theory.split_last()?;
        let mut left = (0..self.target.len()).collect_vec();
        for &clause in finished {
            let found = left.iter().position(|&position| self.kinship(clause, position) == Kinship::Same)?;
            left.swap_remove(found);
        }
        left.into_iter().map(|position| self.kinship(last, position)).max()
    }

    pub fn is_on_the_way(&mut self, theory: &[ClauseId]) -> bool {
        self.bearing(theory) >= Some(Kinship::Generalises)
    }

    pub fn is_target(&mut self, theory: &[ClauseId]) -> bool {
        theory.len() == self.target.len() && self.bearing(theory) == Some(Kinship::Same)
    }

    /// Greater for a theory that is nearer to the target.
    pub fn progress(&mut self, theory: &[ClauseId]) -> impl Ord + use<> {
        let clause = theory.last().map(|&clause| self.cache.setup.clauses.clause(clause));
        let size = clause.map(|it| (it.literals().count(), it.tokens().len() - it.variable_count()));
        (theory.len(), self.bearing(theory), size)
    }

    /// Whether steps lead from one of `starts` to the target's clause at `position`, whatever they cover.
    pub fn can_build(&mut self, position: usize, starts: &[ClauseId]) -> Result<bool, Interrupted> {
        let mut pending = starts.to_vec();
        let mut seen = FxHashSet::default();
        while let Some(clause) = pending.pop() {
            match self.kinship(clause, position) {
                Kinship::Same => return Ok(true),
                Kinship::Generalises if seen.len() < MOST_EXPANSIONS && seen.insert(clause) => {
                    let refined = self.cache.refined(clause, self.interrupt)?;
                    let children = refined.children.iter().map(|&(child, _)| child);
                    let near =
                        children.filter(|&child| self.kinship(child, position) != Kinship::Unrelated).collect_vec();
                    pending.extend(near.into_iter().sorted_by_cached_key(|&child| self.progress(&[child])));
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// The children of a path's last theory. Those of the empty path are the start theories.
    pub fn expansion(&mut self, path: &[Theory]) -> Result<Expansion, Interrupted> {
        match path.last() {
            Some(theory) => Expansion::of(theory, &mut self.cache, self.interrupt),
            None => Expansion::of_starts(&mut self.cache, self.interrupt),
        }
    }

    /// A path to the target, or else the one that gets furthest. It tries the last of `known` first, and
    /// from each theory the steps that a greedy search prefers.
    pub fn follow(&mut self, known: Vec<Vec<Theory>>, pruned: &FxHashSet<&[ClauseId]>) -> Result<Trail, Interrupted> {
        let mut pending = [vec![Vec::new()], known].concat();
        let mut seen = FxHashSet::default();
        let mut ends = Vec::new();
        while let Some(path) = pending.pop() {
            if !seen.insert(path.last().cloned()) {
                continue;
            }
            if seen.len() > MOST_EXPANSIONS {
                self.is_spent = true;
                break;
            }
            let expansion = self.expansion(&path)?;
            let ranked = expansion.ranked(self.cache.setup.settings.score);
            let cut = expansion.proposals.iter().positions(|proposal| !proposal.judgement().verdict().is_kept());
            let mut onward = Vec::new();
            let known_ends = ends.len();
            for proposal in ranked.into_iter().chain(cut).map(|index| &expansion.proposals[index]) {
                // Once literals have been removed the clause is finished, so it must be the target's own.
                let least = if Move::of(proposal.step) == Move::Trim { Kinship::Same } else { Kinship::Generalises };
                if self.bearing(&proposal.theory) < Some(least) {
                    continue;
                }
                let path = [path.as_slice(), std::slice::from_ref(&proposal.theory)].concat();
                match proposal.judgement().verdict() {
                    _ if pruned.contains(proposal.theory.as_slice()) => {
                        ends.push(Trail { path, end: End::PrunedByHand })
                    }
                    Verdict::Solution if self.is_target(&proposal.theory) => {
                        return Ok(Trail { path, end: End::Target });
                    }
                    verdict if verdict.is_kept() => onward.push(path),
                    _ => ends.push(Trail { path, end: End::Cut(proposal.clone()) }),
                }
            }
            if onward.is_empty() && ends.len() == known_ends {
                ends.push(Trail { path, end: End::Detour });
            }
            pending.extend(onward.into_iter().rev());
        }
        let merit = |trail: &Trail| {
            (matches!(trail.end, End::PrunedByHand), self.progress(trail.path.last().map_or(&[], Vec::as_slice)))
        };
        // Of equals this takes the last, so the earliest is put there.
        Ok(ends.into_iter().rev().max_by_key(merit).unwrap_or(Trail { path: Vec::new(), end: End::Detour }))
    }
}
