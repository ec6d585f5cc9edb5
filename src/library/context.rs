//! What a learner from outside the crate can ask and make while it expands a node.

use std::sync::Arc;

use super::search::Node;
use crate::coverage::Cover;
use crate::logic::TypedClause;
use crate::operators::StepRule;
use crate::problem::Problem;
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Candidate, Context, Judgement, Learner, NodeId, Step};

impl<'a> Context<'a> {
    /// The problem that is being searched.
    pub fn problem(&self) -> &'a Arc<Problem> {
        &self.search.setup().problem
    }

    /// Long work should check this now and then, since it is how the user stops a search.
    pub fn interrupt(&self) -> &'a Interrupt {
        self.interrupt
    }

    /// The clauses of the node that is being expanded. There are none while the start theories are
    /// made.
    pub fn theory(&self) -> Vec<TypedClause> {
        self.search
            .tree()
            .theory(self.parent)
            .iter()
            .map(|&id| self.search.setup().clauses.get(id))
            .collect()
    }

    /// Any node of the tree, with its parent, depth and score. `None` if undo has taken it away.
    pub fn node(&self, id: NodeId) -> Option<Node> {
        Node::read(self.search, id)
    }

    /// What the learner gave with a node when it made it.
    pub fn evidence<L: Learner>(&self, node: NodeId) -> Option<&'a L::Evidence> {
        self.search.evidence::<L>(node)
    }

    /// What the learner kept of each expansion so far, oldest first. The first made the start
    /// theories.
    pub fn expansions<L: Learner>(&self) -> &'a [L::Expansion] {
        self.search.all_expansions::<L>()
    }

    /// The children of a clause under the search's operator, each with the rule that made it.
    pub fn refinements(
        &mut self,
        clause: &TypedClause,
    ) -> Result<Vec<(TypedClause, StepRule)>, Interrupted> {
        let clauses = &self.search.setup().clauses;
        let refined = self.cache.refined(clauses.intern(clause), self.interrupt)?;
        self.is_cut_short |= refined.is_cut_short;
        Ok(refined
            .children
            .iter()
            .map(|&(child, rule)| (clauses.get(child), rule))
            .collect())
    }

    /// A theory's answer on each example.
    pub fn cover(&mut self, theory: &[TypedClause]) -> Result<Cover, Interrupted> {
        self.cache
            .cover(&self.search.setup().intern(theory), self.interrupt)
    }

    /// The child in which `clauses` take the place of the theory's clause at `position`, counting
    /// from 0. With no clauses that one is deleted. A position past the last adds them, which is
    /// also how [`Learner::roots`] makes a start theory.
    pub fn child(&self, position: usize, clauses: &[TypedClause], rule: StepRule) -> Candidate {
        let mut theory = self.search.tree().theory(self.parent).to_vec();
        let position = position.min(theory.len());
        theory.splice(
            position..theory.len().min(position + 1),
            self.search.setup().intern(clauses),
        );
        Candidate::new(
            theory,
            Step {
                position: position as u32,
                rule,
            },
        )
    }
}

impl Candidate {
    /// Discards the child without a proof, for failing a test of the learner's own. It stays in the
    /// tree, under the name of that test.
    pub fn cut(self, test: &str) -> Self {
        Self {
            judgement: Some(Judgement::cut(test)),
            ..self
        }
    }
}
