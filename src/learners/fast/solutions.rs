//! A solution is checked by the ordinary judge, and then waits a while, so that a smaller one can overtake it.

use super::Expansion;
use super::ledger::{Entry, Role, Solved};
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::search::{Candidate, Judge, Judgement, NodeId, Rating, Score, Search, Standing, Step};

/// The work that a solution waits for is this times the cube of its size, since a large theory is the
/// likelier to fit by chance. A base case and a recursive clause wait for about a tenth of a second.
const PATIENCE: u64 = 120;
/// Divided by the number of positive examples, since the more there are, the less a fit is chance.
const MOST_PATIENCE: u64 = 800_000_000;
const FEW_EXAMPLES: usize = 8;

impl Expansion<'_> {
    /// The solutions that the search has yet to stop at.
    fn waiting_solutions(&self) -> impl Iterator<Item = &Solved> + Clone {
        let waits = |search: &Search, node: NodeId| {
            !search.tree().contains(node)
                || (search.standing(node) == Standing::Waiting && !search.solutions().contains(&node))
        };
        self.ledger.solutions.iter().filter(move |solved| self.search.is_none_or(|search| waits(search, solved.node)))
    }

    pub(super) fn size_to_beat(&self) -> u32 {
        self.waiting_solutions().map(|solved| solved.size).min().unwrap_or(u32::MAX)
    }

    /// The smallest solution, once it has waited long enough.
    pub(super) fn due_solution(&self) -> Option<NodeId> {
        let smallest = self.waiting_solutions().min_by_key(|solved| solved.size)?;
        (self.ledger.clock.work >= smallest.deadline).then_some(smallest.node)
    }

    /// Makes a node of `theory` if it is a solution that is new, and says whether it did.
    pub(super) fn offer_solution(&mut self, theory: &[ClauseId], step: Step, size: u32) -> Result<bool, Interrupted> {
        let fits = self.setup.start.is_some() || theory.len() <= self.setup.settings.max_clauses.into();
        Ok(fits && !self.ledger.has_made(theory) && self.judge_solution(theory, step, size)?)
    }

    pub(super) fn judge_solution(&mut self, theory: &[ClauseId], step: Step, size: u32) -> Result<bool, Interrupted> {
        let positives: Vec<u32> = (0..self.setup.problem.positives.len() as u32).collect();
        let mut judge = Judge::new(self.setup, &positives, self.interrupt);
        let Judgement::Solution(rating) = judge.judge(&self.cache.compiled_theory(theory), 0..0)? else {
            return Ok(false);
        };
        let work = self.ledger.clock.work;
        let most = MOST_PATIENCE / positives.len().max(FEW_EXAMPLES) as u64;
        let patience = u64::from(size).saturating_pow(3).saturating_mul(PATIENCE).min(most);
        let node = self.ledger.next_node();
        let deadline = patience.max(work + work / 2);
        self.ledger.add_solution(Solved { node, theory: theory.to_vec(), size, deadline });
        let judgement = Some(Judgement::Solution(Rating { score: Score::new(size.into()), ..rating }));
        self.push(Candidate { theory: theory.to_vec(), step, judgement }, Entry::new(Role::Leaf));
        Ok(true)
    }
}
