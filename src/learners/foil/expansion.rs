//! One step of FOIL: the children of a theory, each with its gain or the test that it fails.

use std::cmp::Reverse;
use std::sync::Arc;

use itertools::Itertools;

use super::bound::{Bound, Witness, Witnesses};
use super::determinate::{self, ENOUGH_GAIN};
use super::evaluator::{Evaluator, Parent, cut_for};
use super::limits::Excess;
use super::measures::Tally;
use super::proposal::{CoveringStep, Cut, Proposal, preference};
use super::relations::TableError;
use super::relevance::without_irrelevant;
use super::settings::{FoilSettings, GAIN};
use super::steps::STEPS;
use crate::logic::{Clause, Substitution, TermRef, Token};
use crate::operators::{ClauseId, Refinements, StepRule};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Score, Setup, Step, Verdict};
use crate::settings::{Group, Scoring};

/// The names that the tree shows for these two steps.
const BEGIN: &str = "new clause";
const REMOVE_IRRELEVANT: &str = "irrelevant";

/// What one expansion proposes.
#[derive(Debug, Default, PartialEq)]
pub struct Proposals {
    /// The tuples of the clause that was refined. There are none if the step begins a clause.
    pub before: Tally,
    pub proposals: Vec<Proposal>,
    /// Whether `max_children` left some children out.
    pub is_cut_short: bool,
}

impl Proposals {
    /// The start theories: the one that the user gave, or else one for each start clause.
    pub fn of_starts(cache: &mut ClauseCache, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let setup = Arc::clone(&cache.setup);
        let Some(given) = setup.start.as_deref().filter(|given| !given.is_empty()) else {
            return Self::of(&[], cache, interrupt);
        };
        let theory = setup.intern(given);
        let finished = &theory[..theory.len() - 1];
        let last = &given[theory.len() - 1];
        let kind = CoveringStep::Begin;
        let rule = StepRule::new(BEGIN);
        let proposal = match Evaluator::new(finished, &setup, cache, interrupt) {
            Ok(mut evaluator) => evaluator.without_gain(last, kind, rule)?,
            Err(error) => {
                let outcome = Err(cut_for(error, cache)?);
                Proposal {
                    theory,
                    step: Step { position: 0, rule },
                    kind,
                    effect: None,
                    outcome,
                }
            }
        };
        Ok(Self {
            proposals: vec![proposal],
            ..Self::default()
        })
    }

    /// The children of a theory. It has none if its table can't be made.
    pub fn of(
        theory: &[ClauseId],
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let setup = Arc::clone(&cache.setup);
        Self::try_of(theory, &setup, cache, interrupt)
            .or_else(|error| cut_for(error, cache).map(|_| Self::default()))
    }

    /// The covering loop: specialise the last clause until it covers no negative example, then
    /// remove its irrelevant literals, and then begin another if a positive example is left.
    fn try_of(
        theory: &[ClauseId],
        setup: &Setup,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Self, TableError> {
        if let Some((&last, finished)) = theory.split_last() {
            let mut evaluator = Evaluator::new(finished, setup, cache, interrupt)?;
            let typed = evaluator.runnable(&setup.clauses.get(last));
            let table = evaluator.round.table(&typed.clause)?;
            let counts = table.counts();
            if !counts.tuples.is_finished() {
                return Specialiser {
                    evaluator,
                    parent: Parent {
                        typed,
                        table,
                        counts,
                    },
                }
                .expand(interrupt);
            }
            if let Some(shorter) = without_irrelevant(&typed, &mut evaluator.round)? {
                let rule = StepRule::new(REMOVE_IRRELEVANT);
                let proposal =
                    evaluator.without_gain(&shorter, CoveringStep::RemoveIrrelevant, rule)?;
                return Ok(Self {
                    before: counts.tuples,
                    proposals: vec![proposal],
                    is_cut_short: false,
                });
            }
        }
        let mut evaluator = Evaluator::new(theory, setup, cache, interrupt)?;
        let starts = if evaluator.round.uncovered().is_empty() {
            Vec::new()
        } else {
            setup.problem.initial_clauses()
        };
        let begin =
            |start| evaluator.without_gain(start, CoveringStep::Begin, StepRule::new(BEGIN));
        let mut proposals: Vec<_> = starts.into_iter().map(begin).try_collect()?;
        if theory.len() >= setup.settings.max_clauses.into() {
            let excess = Excess::Clauses(theory.len() as u32 + 1);
            proposals
                .iter_mut()
                .for_each(|proposal| proposal.outcome = Err(Cut::Limit(excess)));
        }
        Ok(Self {
            proposals,
            ..Self::default()
        })
    }

    /// The positions of the proposals: those that are kept, as a greedy search prefers them, and
    /// then the rest.
    pub fn ranked(&self, scoring: Scoring) -> Vec<usize> {
        let key = |&index: &usize| {
            let proposal = &self.proposals[index];
            (
                !proposal.is_kept(),
                preference(proposal.kind, proposal.judgement(), scoring),
            )
        };
        (0..self.proposals.len())
            .sorted_by_cached_key(key)
            .collect()
    }
}

/// Makes the children of a clause that still covers negative examples.
struct Specialiser<'a> {
    evaluator: Evaluator<'a>,
    parent: Parent,
}

/// The operator's refinements of a clause, evaluated.
struct Evaluated {
    /// One for each refinement, in the same order.
    proposals: Vec<Proposal>,
    /// The positions of those that are kept and add a determinate literal, in order.
    determinate: Vec<usize>,
    /// The best gain of those that are kept, or 0 if none is.
    best_gain: f64,
}

impl Specialiser<'_> {
    fn expand(mut self, interrupt: &Interrupt) -> Result<Proposals, TableError> {
        let Setup {
            operator, settings, ..
        } = self.evaluator.setup;
        let before = self.parent.counts.tuples;
        let mut refinements = Refinements::up_to(settings.max_children as usize);
        operator.refine(&self.parent.typed, &mut refinements, interrupt)?;
        let Evaluated {
            mut proposals,
            determinate,
            best_gain,
        } = self.evaluate(&refinements)?;
        let is_solved = proposals
            .iter()
            .any(|proposal| proposal.judgement().verdict() == Verdict::Solution);
        if settings.score == GAIN && settings.steps == STEPS && !is_solved {
            let falls_short = best_gain < ENOUGH_GAIN * before.bound(before.positive);
            let has_determinate = FoilSettings::of(settings).determinate
                && falls_short
                && self.add_determinate(&mut proposals, &determinate, &refinements)?;
            // With nothing to gain, only a new variable can make a later literal useful.
            if !has_determinate && best_gain <= 0.0 {
                for (proposal, child) in proposals.iter_mut().zip(&refinements.list) {
                    if proposal.is_kept() && !self.adds_new_variable(&child.clause.clause) {
                        proposal.outcome = Err(Cut::NoGain);
                    }
                }
            }
        }
        Ok(Proposals {
            before,
            proposals,
            is_cut_short: refinements.is_cut_short,
        })
    }

    /// The literal that the step to `child` adds.
    fn added<'c>(&self, child: &'c Clause) -> Option<TermRef<'c>> {
        TermRef::sequence(
            child
                .tokens()
                .strip_prefix(self.parent.typed.clause.tokens())?,
        )
        .next()
    }

    /// Evaluates each refinement, except that the pruning bound spares it counting the hopeless
    /// ones.
    fn evaluate(&mut self, refinements: &Refinements) -> Result<Evaluated, Interrupted> {
        let settings = &self.evaluator.setup.settings;
        let uses_bound = FoilSettings::of(settings).pruning_bound && settings.score == GAIN;
        let before = self.parent.counts.tuples;
        let mut witnesses = Witnesses::new(self.parent.typed.clause.variable_count());
        let literals = refinements
            .list
            .iter()
            .map(|child| self.added(&child.clause.clause))
            .collect_vec();
        // Predicates go in the order of their declarations, each with its most general literals
        // first.
        let mut order = (0..literals.len()).collect_vec();
        for group in order
            .chunk_by_mut(|&a, &b| literals[a].map(TermRef::root) == literals[b].map(TermRef::root))
        {
            group.sort_by_key(|&index| {
                Reverse(literals[index].map(|literal| witnesses.new_variables(literal)))
            });
        }
        let mut proposals = vec![None; order.len()];
        let mut determinate = Vec::new();
        let mut best = None::<(u32, f64)>;
        for index in order {
            let sibling = index as u32;
            let literal = literals[index]
                .filter(|&it| uses_bound && self.evaluator.round.relations.is_extensional(it));
            let witness = literal.and_then(|literal| witnesses.tightest(literal));
            let hopeless = witness
                .zip(best)
                .filter(|&(witness, (_, gain))| gain > before.bound(witness.kept));
            let bound = hopeless.map(|(witness, (best, _))| Bound { witness, best });
            let (proposal, is_determinate) =
                self.evaluator
                    .refinement(&self.parent, &refinements.list[index], bound)?;
            // A literal that was not counted passes its own witness on to its specialisations.
            let counted = proposal.effect.map(|effect| Witness {
                sibling,
                kept: effect.kept,
            });
            if let Some((literal, witness)) = literal.zip(counted.or(witness)) {
                witnesses.note(literal, witness);
            }
            let gain = proposal.judgement().score().map(Score::value);
            if let Some(gain) = gain.filter(|&gain| best.is_none_or(|(_, best)| gain > best)) {
                best = Some((sibling, gain));
            }
            if is_determinate && proposal.is_kept() {
                determinate.push(index);
            }
            proposals[index] = Some(proposal);
        }
        determinate.sort();
        let proposals = proposals.into_iter().flatten().collect();
        Ok(Evaluated {
            proposals,
            determinate,
            best_gain: best.map_or(0.0, |(_, gain)| gain),
        })
    }

    /// Proposes the literals of the `determinate` refinements all at once. Returns whether that
    /// gives a child that is kept.
    fn add_determinate(
        &mut self,
        proposals: &mut Vec<Proposal>,
        determinate: &[usize],
        refinements: &Refinements,
    ) -> Result<bool, TableError> {
        let children = determinate
            .iter()
            .map(|&index| refinements.list[index].clause.clone());
        let Parent { typed, table, .. } = &self.parent;
        let relations = &mut self.evaluator.round.relations;
        let Some((clause, table)) = determinate::add_all(typed, table, children, relations)? else {
            return Ok(false);
        };
        let all = self.evaluator.determinate(&self.parent, &clause, &table)?;
        let is_kept = all.is_kept();
        // A single determinate literal is among the proposals already.
        match refinements
            .list
            .iter()
            .position(|child| child.clause.clause == clause.clause)
        {
            Some(single) => {
                proposals[single].step = all.step;
                proposals[single].kind = all.kind;
            }
            None => proposals.push(all),
        }
        Ok(is_kept)
    }

    /// Whether the step to `child` binds a new variable, and not just as a literal of the clause
    /// does already.
    fn adds_new_variable(&self, child: &Clause) -> bool {
        let Some(literal) = self.added(child) else {
            return false;
        };
        let repeats = |earlier| {
            let mut matched = Substitution::default();
            matched.extend(literal, earlier)
                && matched.iter().all(|(var, image)| {
                    self.parent.table.column(var).is_none() || image.root() == Token::var(var)
                })
        };
        !self.parent.table.new_columns(literal).is_empty()
            && !self.parent.typed.clause.body().any(repeats)
    }
}
