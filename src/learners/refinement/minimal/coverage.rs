//! Whether a theory keeps the positive examples, and which refinements could mend one that doesn't.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::learners::refinement::splitting::Pieces;
use crate::logic::{Clause, Renumbering, Symbol, Term};
use crate::operators::ClauseId;
use crate::prolog::{Answer, Interrupt, Interrupted, Prover, Question, Rule};
use crate::search::{ClauseCache, Setup, rules};

pub struct Coverage<'a> {
    setup: &'a Setup,
    prover: Prover<'a>,
    /// The theory that is being refined.
    parent: &'a [ClauseId],
    /// By the position of a clause: its refinements, with heads that only a trial calls.
    trials: FxHashMap<usize, Vec<Rule>>,
    /// By the position of a clause and a goal: the refinements that might prove it.
    helpers: FxHashMap<(usize, Term), FixedBitSet>,
    trial: Symbol,
}

impl<'a> Coverage<'a> {
    pub fn new(parent: &'a [ClauseId], setup: &'a Setup, interrupt: &'a Interrupt) -> Self {
        Self {
            setup,
            prover: setup.prover(interrupt),
            parent,
            trials: FxHashMap::default(),
            helpers: FxHashMap::default(),
            trial: Symbol::new("\0trial"),
        }
    }

    /// A positive example that `theory` misses, looking from the one at `first` round to it.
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
                self.prover.take_fault().into_iter().for_each(|fault| fault.add_to(&mut cache.faults));
                return Ok(Some(example));
            }
        }
        Ok(None)
    }

    /// Refinements of which any larger theory that covers `example` has at least one. Its proof must use a
    /// new clause, and the first that it uses is for a goal that the failed proof came to as well.
    pub fn remedies(
        &mut self,
        theory: &[ClauseId],
        example: usize,
        pieces: &Pieces,
        cache: &mut ClauseCache,
    ) -> Result<FixedBitSet, Interrupted> {
        let compiled = cache.compiled_theory(theory);
        let example = &self.setup.problem.positives[example];
        let proof = self.prover.record(&rules(&compiled), Question::Goal(&example.template))?;
        let mut remedies = FixedBitSet::with_capacity(pieces.usable.len());
        remedies.set_range(.., proof.is_cut_short);
        self.prepare_trials(pieces);
        for call in proof.calls.iter().filter(|call| pieces.heads.contains(&call.goal.as_ref().root())) {
            if remedies.is_full() {
                break;
            }
            let mut renumbering = Renumbering::default();
            let goal = call.goal.as_ref().tokens().iter().map(|&token| renumbering.apply(token)).collect();
            let key = (pieces.position, goal);
            if !self.helpers.contains_key(&key) {
                let helpers = self.try_each(pieces.position, &key.1, cache)?;
                self.helpers.insert(key.clone(), helpers);
            }
            remedies.union_with(&self.helpers[&key]);
        }
        Ok(remedies)
    }

    fn prepare_trials(&mut self, pieces: &Pieces) {
        let Setup { clauses, operator, .. } = self.setup;
        let trial = self.trial;
        let rule = |id| {
            let written = clauses.clause(id);
            let clause = operator.executable(&written).unwrap_or(written);
            Rule::from(&Clause::new(Term::compound(trial, [clause.head()]).as_ref(), clause.body()))
        };
        self.trials.entry(pieces.position).or_insert_with(|| pieces.usable.iter().map(|it| rule(it.clause)).collect());
    }

    /// The refinements that do not fail on `goal` even with the parent, which is more general than any
    /// child, to answer the calls in their bodies.
    fn try_each(&mut self, position: usize, goal: &Term, cache: &mut ClauseCache) -> Result<FixedBitSet, Interrupted> {
        let parent = cache.compiled_theory(self.parent);
        let trials = &self.trials[&position];
        let goal = Term::compound(self.trial, [goal.as_ref()]).as_ref().into();
        let mut rules = rules(&parent);
        let mut helpers = FixedBitSet::with_capacity(trials.len());
        for (index, trial) in trials.iter().enumerate() {
            rules.push(trial);
            helpers.set(index, self.prover.prove(&rules, &goal)? != Answer::No);
            rules.pop();
        }
        Ok(helpers)
    }
}
