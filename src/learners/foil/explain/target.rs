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
    /// `goal` is in canonical form. `None` if the test of subsumption is given up.
    fn of(clause: &Clause, goal: &Clause) -> Option<Self> {
        // No step merges two literals, so a clause with more of a predicate than the goal has, or
        // with a literal twice, never becomes the goal.
        let predicates = |clause: &Clause| clause.literals().map(TermRef::root).counts();
        let allowed = predicates(goal);
        let has_too_many = predicates(clause)
            .iter()
            .any(|(predicate, count)| allowed.get(predicate) < Some(count));
        Some(
            if has_too_many
                || (clause.repeated_literals().is_some() && goal.repeated_literals().is_none())
            {
                Self::Unrelated
            } else if canonical(clause) == *goal {
                Self::Same
            } else if Generality::Theta.holds(clause, goal)? {
                Self::Generalises
            } else {
                Self::Unrelated
            },
        )
    }
}

pub struct Target<'a> {
    setup: &'a Setup,
    clauses: Vec<Clause>,
    /// For each clause met so far, its nearness to each of `clauses`.
    known: FxHashMap<ClauseId, Vec<Option<Nearness>>>,
    has_given_up: bool,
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
            has_given_up: false,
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
                .position(|&goal| self.compare(clause, goal) == Some(Nearness::Same))
            {
                Some(found) => _ = left.swap_remove(found),
                None => return Nearness::Unrelated,
            }
        }
        let outcomes = left
            .into_iter()
            .map(|goal| self.compare(last, goal))
            .collect_vec();
        let nearest = outcomes.iter().flatten().copied().max();
        let nearest = nearest.unwrap_or(Nearness::Unrelated);
        self.has_given_up |= nearest == Nearness::Unrelated && outcomes.contains(&None);
        nearest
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

    /// Whether some theory counts as unrelated only because a comparison was given up.
    pub fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    fn compare(&mut self, id: ClauseId, goal: usize) -> Option<Nearness> {
        self.known.entry(id).or_insert_with(|| {
            let clause = self.setup.runnable(id);
            self.clauses
                .iter()
                .map(|goal| Nearness::of(&clause, goal))
                .collect()
        })[goal]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::tests::setup;

    #[test]
    fn a_comparison_that_is_given_up_counts_only_if_the_nearness_depends_on_it() {
        let setup = setup("start_clause([p] / []).", "");
        let theory = |text: &str| setup.problem.theory(text).unwrap();
        // A graph in which two nodes have an edge if their colours differ
        let graph = |nodes: usize, colours: usize| {
            let mut edges = (0..nodes)
                .cartesian_product(0..nodes)
                .filter(|(a, b)| a % colours != b % colours)
                .map(|(a, b)| format!("q(X{a},X{b})"));
            format!("p :- {}.", edges.join(", "))
        };
        // Ten colours do not map into nine, and there are very many mappings to try.
        let (hard, goal) = (graph(10, 10), graph(11, 9));
        for (from, to, is_on_the_way, has_given_up) in [
            ("p :- q(Y,Y).".into(), goal.clone(), false, false),
            (hard.clone(), goal.clone(), false, true),
            (hard.clone(), format!("{goal} {hard}"), true, false),
            (format!("{hard} p."), format!("{goal} p."), false, false),
        ] {
            let mut target = Target::new(&setup, &theory(&to));
            let outcome = target.is_on_the_way(&setup.intern(&theory(&from)));
            assert_eq!(
                (outcome, target.has_given_up()),
                (is_on_the_way, has_given_up),
                "{from} to {to}"
            );
        }
    }
}
