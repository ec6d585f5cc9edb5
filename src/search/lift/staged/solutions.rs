//! A solution is checked by the ordinary judge, and then waits a while, so that a smaller one can overtake it.

use super::Expansion;
use super::ledger::{Entry, Role};
use crate::prolog::Interrupted;
use crate::refine::ClauseId;
use crate::search::{Candidate, Judge, Judgement, NodeId, Rating, Score, Search, Standing, Step};

/// The search goes on until it has done about this much work, or twice what it took to find the solution.
const PATIENCE: u64 = 4_000_000;

impl Expansion<'_> {
    /// The turn and the size of the smallest solution that still waits.
    pub(super) fn best_solution(&self, search: Option<&Search>) -> Option<(u32, u32)> {
        let first_new = self.ledger.next_node().0 - self.brood.candidates.len() as u32;
        let judgement = |node: NodeId| match node.0.checked_sub(first_new) {
            Some(index) => self.brood.candidates[index as usize].judgement,
            None => search
                .filter(|search| search.standing(node) == Standing::Waiting && !search.solutions().contains(&node))
                .map(|search| search.tree().judgement(node)),
        };
        let waiting =
            self.ledger.solutions.iter().filter_map(|&(node, _, size)| Some((judgement(node)?.score()?, size)));
        waiting.min_by_key(|&(_, size)| size).map(|(score, size)| (score.value() as u32, size))
    }

    /// Makes a node of `theory` if it is a solution that is new, and says whether it did.
    pub(super) fn offer_solution(
        &mut self,
        search: Option<&Search>,
        theory: &[ClauseId],
        step: Step,
        size: u32,
    ) -> Result<bool, Interrupted> {
        let fits = self.setup.start.is_some() || theory.len() <= self.setup.settings.max_clauses.into();
        Ok(fits && !self.ledger.has_made(theory) && self.judge_solution(search, theory, step, size)?)
    }

    pub(super) fn judge_solution(
        &mut self,
        search: Option<&Search>,
        theory: &[ClauseId],
        step: Step,
        size: u32,
    ) -> Result<bool, Interrupted> {
        let positives: Vec<u32> = (0..self.setup.problem.positives.len() as u32).collect();
        let mut judge = Judge::new(self.setup, &positives, self.interrupt);
        let Judgement::Solution(rating) = judge.judge(&self.bench.prepared_theory(theory), 0..0)? else {
            return Ok(false);
        };
        let clock = self.ledger.clock;
        let doublings = (2 + PATIENCE / (clock.work + 1)).ilog2();
        let own = (clock.turn + 1 + doublings).min(size + 1);
        let turn = match self.best_solution(search) {
            Some((turn, best)) if size < best => own.min(turn.saturating_sub(1)),
            Some((turn, _)) => own.max(turn),
            None => own,
        };
        let judgement = Some(Judgement::Solution(Rating { score: Score::new(turn.into()), ..rating }));
        self.ledger.add_solution(theory, size);
        self.push(Candidate { theory: theory.to_vec(), step, judgement }, Entry::new(Role::Leaf));
        Ok(true)
    }
}
