//! Whether a theory keeps the positive examples, and which refinements could mend one that doesn't.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::learners::refinement::splitting::ClauseRefinements;
use crate::logic::{Clause, Symbol, Term};
use crate::operators::ClauseId;
use crate::prolog::{Answer, Interrupt, Interrupted, Prover, Question, Rule};
use crate::search::{ClauseCache, Setup, rules};

pub struct Coverage<'a> {
    setup: &'a Setup,
    prover: Prover<'a>,
    /// The theory that is being refined.
    parent: &'a [ClauseId],
    /// By the position of a clause: its refinements, each with its head wrapped in the functor
    /// `trial`, so that it answers the goal being tried and no recursive call.
    trials: FxHashMap<usize, Vec<Rule>>,
    /// By the position of a clause and a goal: the refinements that might prove it.
    provers_of_goal: FxHashMap<(usize, Term), FixedBitSet>,
    trial: Symbol,
}

impl<'a> Coverage<'a> {
    pub fn new(parent: &'a [ClauseId], setup: &'a Setup, interrupt: &'a Interrupt) -> Self {
        Self {
            setup,
            prover: setup.prover(interrupt),
            parent,
            trials: FxHashMap::default(),
            provers_of_goal: FxHashMap::default(),
            trial: Symbol::new("\0trial"),
        }
    }

    /// A positive example that `theory` misses. It looks from the one at `first` on, and wraps
    /// around.
    pub fn miss(
        &mut self,
        theory: &[ClauseId],
        first: usize,
        cache: &mut ClauseCache,
    ) -> Result<Option<usize>, Interrupted> {
        let compiled = cache.compiled_theory(theory);
        let positives = &self.setup.problem.positives;
        let rules = rules(&compiled);
        for example in (first..positives.len()).chain(0..first) {
            if self.prover.prove(&rules, &positives[example].template)? != Answer::Yes {
                self.prover
                    .take_fault()
                    .into_iter()
                    .for_each(|fault| fault.add_to(&mut cache.faults));
                return Ok(Some(example));
            }
        }
        Ok(None)
    }

    /// The refinements that could help `theory` to cover `example`: any larger theory that covers
    /// it has one of them. Such a proof must use a new clause, and the first that it uses is for a
    /// goal that the failed proof also reached.
    pub fn helpful_refinements(
        &mut self,
        theory: &[ClauseId],
        example: usize,
        refined: &ClauseRefinements,
        cache: &mut ClauseCache,
    ) -> Result<FixedBitSet, Interrupted> {
        let compiled = cache.compiled_theory(theory);
        let example = &self.setup.problem.positives[example];
        let proof = self
            .prover
            .record(&rules(&compiled), Question::Goal(&example.template))?;
        let mut helpful_refinements = FixedBitSet::with_capacity(refined.usable.len());
        helpful_refinements.set_range(.., proof.is_cut_short);
        self.prepare_trials(refined);
        for call in proof
            .calls
            .iter()
            .filter(|call| refined.heads.contains(&call.goal.as_ref().root()))
        {
            if helpful_refinements.is_full() {
                break;
            }
            let key = (refined.position, call.goal.as_ref().renumbered());
            if !self.provers_of_goal.contains_key(&key) {
                let provers_of_goal = self.try_each(refined.position, &key.1, cache)?;
                self.provers_of_goal.insert(key.clone(), provers_of_goal);
            }
            helpful_refinements.union_with(&self.provers_of_goal[&key]);
        }
        Ok(helpful_refinements)
    }

    fn prepare_trials(&mut self, refined: &ClauseRefinements) {
        let trial = self.trial;
        let rule = |id| {
            let clause = self.setup.runnable(id);
            Rule::from(&Clause::new(
                Term::compound(trial, [clause.head()]).as_ref(),
                clause.body(),
            ))
        };
        self.trials
            .entry(refined.position)
            .or_insert_with(|| refined.usable.iter().map(|it| rule(it.clause)).collect());
    }

    /// The refinements that do not fail on `goal` even with the parent, which is more general than
    /// any child, to answer the calls in their bodies.
    fn try_each(
        &mut self,
        position: usize,
        goal: &Term,
        cache: &mut ClauseCache,
    ) -> Result<FixedBitSet, Interrupted> {
        let parent = cache.compiled_theory(self.parent);
        let trials = &self.trials[&position];
        let goal = Term::compound(self.trial, [goal.as_ref()]).as_ref().into();
        let mut rules = rules(&parent);
        let mut provers_of_goal = FixedBitSet::with_capacity(trials.len());
        for (index, trial) in trials.iter().enumerate() {
            rules.push(trial);
            provers_of_goal.set(index, self.prover.prove(&rules, &goal)? != Answer::No);
            rules.pop();
        }
        Ok(provers_of_goal)
    }
}
