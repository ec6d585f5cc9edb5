//! A solution is checked by the ordinary judge. It then waits while the search goes on, so that a
//! smaller one can overtake it.

use fixedbitset::FixedBitSet;

use super::evidence::{Evidence, Origin};
use super::expander::Expander;
use super::index::Solution;
use super::tuning::waiting;
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::search::{
    Candidate, Evaluation, Judge, Judgement, NodeId, Rating, Score, Setup, Standing,
};

impl Expander<'_> {
    /// Whether the objective accepts `theory`, if it is consistent and covers these positives.
    pub fn is_accepted(&self, theory: &[ClauseId], covered: &FixedBitSet) -> bool {
        let size = theory
            .iter()
            .map(|&id| Setup::size_of(&self.setup.clauses.get(id)))
            .sum();
        let evaluation =
            Evaluation::new(size, covered.count_ones(..) as u32, 0, &self.setup.problem);
        self.setup.objective.accepts(&evaluation)
    }

    /// As [`Self::add_if_solution`], for a theory that may be too long, or may have a node already.
    pub fn offer_solution(
        &mut self,
        candidate: Candidate,
        size: u32,
        origin: Origin,
        sources: &[NodeId],
    ) -> Result<bool, Interrupted> {
        let fits = self.setup.start.is_some()
            || candidate.theory.len() <= self.setup.settings.max_clauses.into();
        Ok(fits
            && !self.index.contains(&candidate.theory)
            && self.add_if_solution(candidate, size, origin, sources)?)
    }

    /// Proves a theory on every example, and makes its node if it is a solution. Returns whether it
    /// is. `sources` are the drafts of the clauses that its step adds.
    pub fn add_if_solution(
        &mut self,
        candidate: Candidate,
        size: u32,
        origin: Origin,
        sources: &[NodeId],
    ) -> Result<bool, Interrupted> {
        let positives: Vec<u32> = (0..self.setup.problem.positives.len() as u32).collect();
        let mut judge = Judge::new(self.setup, &positives, self.interrupt);
        let Judgement::Solution(rating) =
            judge.judge(&self.cache.compiled_theory(&candidate.theory), 0..0)?
        else {
            return Ok(false);
        };
        let deadline = deadline(size, positives.len(), self.progress.work);
        self.index.add_solution(Solution {
            node: self.next_node(),
            theory: candidate.theory.clone(),
            size,
            deadline,
        });
        let judgement = Judgement::Solution(Rating {
            score: Score::new(size.into()),
            ..rating
        });
        self.push(
            candidate.judged(judgement),
            Evidence::Solution {
                origin,
                sources: sources.into(),
            },
        );
        Ok(true)
    }

    /// The size of the smallest solution that waits. No theory as large is worth making.
    pub fn size_to_beat(&self) -> u32 {
        self.smallest_waiting()
            .map_or(u32::MAX, |solution| solution.size)
    }

    /// The smallest solution that waits, once it has waited long enough.
    pub fn due_solution(&self) -> Option<NodeId> {
        let smallest = self.smallest_waiting()?;
        (self.progress.work >= smallest.deadline).then_some(smallest.node)
    }

    /// Of the solutions that the search has yet to stop at, those of this expansion included.
    fn smallest_waiting(&self) -> Option<&Solution> {
        let search = self.search;
        let waits = |node| {
            !search.tree().contains(node)
                || (search.standing(node) == Standing::Waiting
                    && !search.solutions().contains(&node))
        };
        self.index
            .solutions
            .iter()
            .filter(|solution| waits(solution.node))
            .min_by_key(|solution| solution.size)
    }
}

/// The work at which a solution of `size`, found after `work`, has waited long enough.
fn deadline(size: u32, positives: usize, work: u64) -> u64 {
    let for_size = u64::from(size)
        .saturating_pow(waiting::SIZE_EXPONENT)
        .saturating_mul(waiting::WORK_FOR_SIZE);
    let most = waiting::MAX_WORK_FOR_SIZE / positives.max(waiting::MIN_EXAMPLES) as u64;
    for_size
        .min(most)
        .max(work + work / waiting::FURTHER_WORK_DIVISOR)
}
