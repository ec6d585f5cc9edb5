//! The theory that why-not asks about, and how near to it the covering loop has come.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::logic::orderings::{Generality, canonical};
use crate::logic::{Clause, TermRef, TypedClause};
use crate::operators::ClauseId;
use crate::search::Setup;

/// How a clause stands to one of the target's, from furthest to nearest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Nearness {
    Unrelated,
    /// Further steps may turn it into that clause.
    Generalises,
    Same,
}

impl Nearness {
    /// `goal` is in canonical form.
    fn of(clause: &Clause, goal: &Clause) -> Self {
        // No step merges two literals, so a clause with more of a predicate than the goal has, or
        // with a literal twice, never becomes the goal.
        let predicates = |clause: &Clause| clause.literals().map(TermRef::root).counts();
        let allowed = predicates(goal);
        let has_too_many = predicates(clause)
            .iter()
            .any(|(predicate, count)| allowed.get(predicate) < Some(count));
        if has_too_many
            || (clause.repeated_literals().is_some() && goal.repeated_literals().is_none())
        {
            Self::Unrelated
        } else if canonical(clause) == *goal {
            Self::Same
        } else if Generality::Theta.holds(clause, goal) == Some(true) {
            Self::Generalises
        } else {
            Self::Unrelated
        }
    }
}

pub struct Target<'a> {
    setup: &'a Setup,
    clauses: Vec<Clause>,
    /// For each clause met so far, its nearness to each of `clauses`.
    known: FxHashMap<ClauseId, Vec<Nearness>>,
}

impl<'a> Target<'a> {
    pub fn new(setup: &'a Setup, theory: &[TypedClause]) -> Self {
        let clauses = setup
            .intern(theory)
            .into_iter()
            .map(|id| canonical(&setup.runnable(id)))
            .collect();
        Self {
            setup,
            clauses,
            known: FxHashMap::default(),
        }
    }

    /// The nearness of a theory's last clause to the clauses that are still to be learned. Each
    /// finished clause has to be one of the target's, in any order.
    pub fn nearness(&mut self, theory: &[ClauseId]) -> Nearness {
        let Some((&last, finished)) = theory.split_last() else {
            return Nearness::Unrelated;
        };
        let mut left = (0..self.clauses.len()).collect_vec();
        for &clause in finished {
            match left
                .iter()
                .position(|&goal| self.compare(clause, goal) == Nearness::Same)
            {
                Some(found) => _ = left.swap_remove(found),
                None => return Nearness::Unrelated,
            }
        }
        left.into_iter()
            .map(|goal| self.compare(last, goal))
            .max()
            .unwrap_or(Nearness::Unrelated)
    }

    pub fn is_on_the_way(&mut self, theory: &[ClauseId]) -> bool {
        self.nearness(theory) != Nearness::Unrelated
    }

    pub fn is_reached(&mut self, theory: &[ClauseId]) -> bool {
        theory.len() == self.clauses.len() && self.nearness(theory) == Nearness::Same
    }

    /// Of two theories on the way, this is greater for the one that has got further.
    pub fn progress(&mut self, theory: &[ClauseId]) -> impl Ord + use<> {
        let clause = theory
            .last()
            .map(|&clause| self.setup.clauses.clause(clause));
        let size = clause.map(|it| {
            (
                it.literals().count(),
                it.tokens().len() - it.variable_count(),
            )
        });
        (theory.len(), self.nearness(theory), size)
    }

    fn compare(&mut self, id: ClauseId, goal: usize) -> Nearness {
        self.known.entry(id).or_insert_with(|| {
            let clause = self.setup.runnable(id);
            self.clauses
                .iter()
                .map(|goal| Nearness::of(&clause, goal))
                .collect()
        })[goal]
    }
}
