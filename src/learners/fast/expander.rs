//! What one expansion works with. `starts`, `drafting`, `cuts`, `theories` and `solutions` each add
//! the methods for their part of the work.

use fixedbitset::FixedBitSet;

use super::evidence::{DraftKind, Evidence, Progress};
use super::index::TreeIndex;
use super::joins::{Joiner, Tables};
use super::language::LanguageBias;
use super::learner::Staged;
use super::tuning::calls;
use crate::prolog::{Answer, Engine, Interrupt, Interrupted, ProofLimits, Prover, Rule};
use crate::search::{Candidate, Children, ClauseCache, NodeId, Search, Setup, Standing};

pub struct Expander<'a> {
    pub setup: &'a Setup,
    pub search: &'a Search,
    pub interrupt: &'a Interrupt,
    pub engine: Engine<'a>,
    pub cache: &'a mut ClauseCache,
    pub language: &'a mut LanguageBias,
    pub tables: &'a mut Tables,
    pub index: &'a mut TreeIndex,
    /// That of the whole search, with this expansion's work so far.
    pub progress: Progress,
    pub children: Children<Staged>,
}

/// What kind of children a node has.
#[derive(Clone, Copy)]
pub enum Role {
    /// New drafts, each beside the node's clauses.
    Given,
    /// The refinements of its draft.
    Draft,
    /// Its theory with more clauses. The number is its place among the partial theories.
    Partial(usize),
    /// None.
    Leaf,
}

impl Role {
    pub fn of(node: NodeId, search: &Search) -> Self {
        match search.evidence::<Staged>(node) {
            Some(Evidence::Given) => Self::Given,
            Some(Evidence::Draft(draft)) if draft.kind != DraftKind::Final => Self::Draft,
            Some(Evidence::Partial(partial)) => Self::Partial(partial.index as usize),
            Some(_) => Self::Leaf,
            // A start theory that the learner did not make, as when the forest is counted.
            None if search.tree().theory(node).is_empty() => Self::Given,
            None => Self::Draft,
        }
    }
}

impl<'a> Expander<'a> {
    /// The number that the next child will have in the tree.
    pub fn next_node(&self) -> NodeId {
        NodeId(self.search.tree().size() + self.children.candidates.len() as u32 + 1)
    }

    pub fn push(&mut self, candidate: Candidate, evidence: Evidence) {
        self.children.push(candidate, evidence);
    }

    /// The children, with the record of the expansion.
    pub fn finish(mut self) -> Children<Staged> {
        self.progress.longest_call = self
            .progress
            .longest_call
            .max(self.tables.facts.longest_call());
        self.cache.faults.extend(self.tables.facts.faults());
        self.children.expansion.promoted = self.due_solution();
        self.children.expansion.progress = self.progress;
        self.children
    }

    /// Whether it is pruned by hand. A child of this expansion is not in the tree yet, so it is
    /// not.
    pub fn is_pruned(&self, node: NodeId) -> bool {
        self.search.has_pruned()
            && self.search.tree().contains(node)
            && matches!(self.search.standing(node), Standing::Pruned(_))
    }

    pub fn joiner(&mut self) -> Joiner<'_, 'a> {
        Joiner {
            setup: self.setup,
            language: self.language,
            facts: &mut self.tables.facts,
            engine: &mut self.engine,
        }
    }

    /// The ordinary prover, but a background call that takes far longer than any in the tables
    /// answers maybe. A wrong recursion can double the size of its terms with each unit of fuel.
    pub fn trial_prover(&self) -> Prover<'a> {
        let settings = &self.setup.settings;
        let longest = self.progress.longest_call.max(calls::FIRST_BUDGET);
        let inferences = (calls::TRIAL_BUDGET_FACTOR * longest).min(settings.max_inferences);
        let limits = ProofLimits {
            fuel: settings.max_proof_length,
            inferences,
        };
        Prover::new(&self.setup.problem.background, limits, self.interrupt)
    }
}

/// The positive examples that `rules` prove, or `None` if they cover a negative one.
pub fn consistent_cover(
    rules: &[&Rule],
    prover: &mut Prover<'_>,
    setup: &Setup,
) -> Result<Option<FixedBitSet>, Interrupted> {
    for negative in &setup.problem.negatives {
        if prover.prove(rules, &negative.template)? != Answer::No {
            return Ok(None);
        }
    }
    let mut covered = FixedBitSet::with_capacity(setup.problem.positives.len());
    for (index, positive) in setup.problem.positives.iter().enumerate() {
        covered.set(
            index,
            prover.prove(rules, &positive.template)? == Answer::Yes,
        );
    }
    Ok(Some(covered))
}
