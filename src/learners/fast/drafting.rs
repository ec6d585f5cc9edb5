//! Stage 1: refining one clause, judging it alone, and adding it to the pool once it is finished.

use std::cell::OnceCell;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::cuts::Child;
use super::draft::Draft;
use super::evidence::{Cut, DraftEvidence, DraftKind, Evidence, Origin};
use super::expander::{Expander, consistent_cover};
use super::flow::{Action, DraftStep};
use super::language::Kind;
use super::learner::Staged;
use super::pool::FinishedClause;
use super::priority::{self, DraftDelays, InheritedDelays, current_priority, first_priority};
use super::refinements;
use super::tuning::{delay, drafting, work};
use crate::coverage::{Table, TableCover};
use crate::logic::Clause;
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Interrupted, Rule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Remainder, Score, Step, Theory};

/// The draft that is being refined.
pub struct Parent {
    node: NodeId,
    pub draft: Draft,
    table: Arc<Table>,
    delays: InheritedDelays,
    /// The positive examples that it covers.
    positives: FixedBitSet,
    /// How many positive examples its start clause matches.
    matched: u32,
    /// The children so far, by a hash of their tables and their unordered literals.
    pub children: FxHashMap<u64, NodeId>,
}

/// A draft that is about to become a node.
struct NewDraft<'a> {
    draft: &'a Draft,
    clause: &'a Clause,
    candidate: Candidate,
    /// `None` for a start clause.
    step: Option<DraftStep>,
    delays: InheritedDelays,
    coverage: TableCover,
    /// How many positive examples its start clause matches.
    matched: u32,
}

impl Expander<'_> {
    /// Makes a node for each of the first drafts, which are given as positions in theories.
    pub fn begin_drafts(&mut self, drafts: Vec<(Theory, usize)>) -> Result<(), Interrupted> {
        for (theory, position) in drafts {
            let (draft, table) = self.start_draft(theory[position])?;
            let clause = self.setup.clauses.clause(theory[position]);
            let coverage = table.coverage(self.setup.problem.positives.len());
            self.add_draft(NewDraft {
                draft: &draft,
                clause: &clause,
                candidate: Candidate::new(theory, Origin::Draft.step(position)),
                step: None,
                delays: InheritedDelays::default(),
                matched: coverage.positives.count_ones(..) as u32,
                coverage,
            })?;
        }
        Ok(())
    }

    /// Makes the children of a draft that would soon be at the head of the queue. The draft then
    /// waits again, with the priority of its next child.
    pub fn refine(&mut self, node: NodeId) -> Result<(), Interrupted> {
        let search = self.search;
        let tree = search.tree();
        let last_work = self.progress.work + work::PER_EXPANSION;
        let mut parent = self.rebuild(node)?;

        // A child's delays are not known until it is made, so its parent's stand in for them.
        let estimate = parent.draft.flow.size() + parent.draft.flow.cost_to_finish(self.language);
        let is_covered = !self.language.is_recursive()
            && parent.matched > 0
            && self.index.pool.covers(&parent.positives);
        let delay = first_priority(node, tree).saturating_sub(estimate)
            + if is_covered { delay::COVERED } else { 0 };
        let reached = current_priority(node, tree).max(self.progress.priority);
        let is_by_hand = search.next() != Some(node);
        let lookahead = match tree.size() < drafting::SMALL_TREE || is_by_hand {
            true => drafting::LONG_LOOKAHEAD,
            false => drafting::SHORT_LOOKAHEAD,
        };
        let bound = reached.saturating_sub(delay).max(estimate) + lookahead;

        let steps = refinements::within(
            bound,
            &parent.draft,
            |_| true,
            self.language,
            self.setup,
            &mut self.engine,
        )?;
        let mut taken = search
            .expansions::<Staged>(node)
            .last()
            .map_or(0, |latest| latest.steps_taken);
        let mut rest = steps.list.into_iter().skip(taken as usize).peekable();
        let mut table = Table::default();
        while let Some((_, step)) =
            rest.next_if(|_| self.children.candidates.is_empty() || self.progress.work < last_work)
        {
            self.interrupt.check()?;
            taken += 1;
            let before = self.engine.state();
            self.take_step(&mut parent, step, &mut table)?;
            self.engine.rewind(before);
        }
        self.children.expansion.steps_taken = taken;
        self.children.remainder = match (rest.next(), steps.beyond) {
            (None, _) if steps.is_cut_short => Remainder::Abandoned,
            (Some((next, _)), _) | (None, Some(next)) => {
                self.children.expansion.next_child = next.try_into().ok();
                Remainder::Pending(Score::new((next + delay).into()))
            }
            (None, None) => Remainder::None,
        };
        Ok(())
    }

    /// A start clause as a draft, with its table.
    fn start_draft(&mut self, id: ClauseId) -> Result<(Draft, Arc<Table>), Interrupted> {
        let start = self.setup.clauses.get(id);
        let draft = Draft::start(&start, self.language, self.setup, &mut self.engine.heap);
        if !self.tables.starts.contains_key(&id) {
            let table = self.joiner().start(&start)?;
            self.tables.starts.insert(id, Arc::new(table));
        }
        Ok((draft, Arc::clone(&self.tables.starts[&id])))
    }

    /// Builds a node's draft and its table, by taking the steps from its start clause again.
    fn rebuild(&mut self, node: NodeId) -> Result<Parent, Interrupted> {
        let search = self.search;
        let tree = search.tree();
        let evidence = |node| search.evidence::<Staged>(node).and_then(Evidence::as_draft);
        let mut steps: Vec<_> = tree
            .lineage(node)
            .map_while(|above| evidence(above)?.step.as_ref())
            .collect();
        steps.reverse();
        let top = tree
            .lineage(node)
            .nth(steps.len())
            .expect("a step has a parent");
        let start = tree.theory(top)[tree.step(top).position as usize];
        let (mut draft, first) = self.start_draft(start)?;

        let mut path = self.tables.take_shared_path(start, &steps);
        for (index, step) in steps.into_iter().enumerate() {
            draft.apply(step, self.language, &mut self.engine.heap);
            if index == path.len() {
                let mut table = Table::default();
                self.joiner().after(
                    path.last().map_or(&first, |(_, last)| last),
                    step,
                    &mut table,
                )?;
                path.push((step.clone(), Arc::new(table)));
            }
        }
        let table = Arc::clone(path.last().map_or(&first, |(_, last)| last));
        self.tables.keep_path(start, path);
        self.progress.work += work::PER_REBUILT_ROW * table.len() as u64;

        let positives = self.setup.problem.positives.len();
        Ok(Parent {
            node,
            draft,
            delays: evidence(node)
                .map(|draft| draft.delays.inherited)
                .unwrap_or_default(),
            positives: table.coverage(positives).positives,
            matched: first.coverage(positives).positives.count_ones(..) as u32,
            table,
            children: FxHashMap::default(),
        })
    }

    /// Makes the child that `step` leads to, if there is one. `table` is scratch space for its
    /// table.
    fn take_step(
        &mut self,
        parent: &mut Parent,
        step: DraftStep,
        table: &mut Table,
    ) -> Result<(), Interrupted> {
        let recurses = matches!(
            step.action,
            Action::Add { mode }
                if self.language.modes[mode as usize].kind == Kind::Recursive
        );
        // A draft that covers no positive example was kept only as a base case.
        if recurses && parent.positives.is_clear() && parent.matched > 0 {
            return Ok(());
        }
        let Some(draft) = parent
            .draft
            .after(&step, self.language, &mut self.engine.heap)
        else {
            return Ok(());
        };
        let typed = draft.clause(&mut self.engine.heap);
        let adds_literal = matches!(step.action, Action::Add { .. });
        if adds_literal && typed.clause.repeated_literals().is_some() {
            return Ok(());
        }
        let is_selective = self.joiner().after(&parent.table, &step, table)?;
        self.progress.work += work::PER_NODE + (parent.table.len() + table.len()) as u64;
        let coverage = table.coverage(self.setup.problem.positives.len());

        let position = self.search.tree().step(parent.node).position;
        let mut theory = self.search.tree().theory(parent.node).to_vec();
        theory[position as usize] = self.setup.clauses.intern(&typed);
        let candidate = Candidate::new(
            theory,
            Step {
                position,
                rule: StepRule::new(step.action.name()),
            },
        );

        let may_be_base_case = self.language.is_recursive()
            && !draft.flow.is_recursive()
            && draft.flow.size() <= drafting::MAX_UNSEEN_BASE;
        if coverage.positives.is_clear() && parent.matched > 0 && !may_be_base_case {
            let example = parent.positives.minimum().unwrap_or(0) as u32;
            self.push(
                candidate.judged(Judgement::Incomplete { example }),
                Evidence::Dropped(None),
            );
            return Ok(());
        }
        let binds_nothing = draft.flow.variable_count() == parent.draft.flow.variable_count()
            && draft.flow.unbound_outputs() == parent.draft.flow.unbound_outputs();
        let never_fails = adds_literal
            && binds_nothing
            && !is_selective
            && table.is_decided(&step.arguments)
            && !recurses;
        let child = Child {
            step: &step,
            draft: &draft,
            typed: &typed,
            table,
            recurses,
            never_fails,
        };
        if let Some(cut) = self.find_cut(parent, &child)? {
            self.drop_draft(candidate, cut);
            return Ok(());
        }

        let mut delays = parent.delays;
        delays.never_fails =
            delays
                .never_fails
                .saturating_add(if never_fails { delay::NEVER_FAILS } else { 0 });
        delays.many_rows = delays
            .many_rows
            .saturating_add(priority::row_delay(table, &parent.table));
        self.add_draft(NewDraft {
            draft: &draft,
            clause: &typed.clause,
            candidate,
            step: Some(step),
            delays,
            coverage,
            matched: parent.matched,
        })
    }

    fn drop_draft(&mut self, candidate: Candidate, cut: Cut) {
        self.push(
            candidate.judged(Judgement::cut(cut.name())),
            Evidence::Dropped(Some(cut)),
        );
    }

    /// Gives a draft its priority and its node, and adds it to the pool if it is finished.
    fn add_draft(&mut self, new: NewDraft<'_>) -> Result<(), Interrupted> {
        let mut evidence = self.weigh(&new);
        let NewDraft {
            clause,
            candidate,
            step,
            coverage,
            ..
        } = new;
        let id = candidate.theory[candidate.step.position as usize];
        let mut rating = Rating {
            score: Score::new(evidence.priority().into()),
            positives: coverage.positives.count_ones(..) as u32,
            negatives: coverage.negatives,
        };
        if let Some(cut) = self.dominated(
            &coverage.positives,
            evidence.size + u32::from(evidence.cost_to_finish),
        ) {
            self.drop_draft(candidate, cut);
            return Ok(());
        }
        let requirements = &self.setup.requirements;
        let mut meets_requirements = true;
        if !self.setup.settings.require.is_empty() {
            let assessment = [self.cache.compiled(id).assessment];
            if let Some(unmet) = requirements.prune(assessment) {
                self.push(candidate.judged(unmet), Evidence::Dropped(None));
                return Ok(());
            }
            let as_solution = requirements.amend(assessment, Judgement::Solution(rating));
            meets_requirements = matches!(as_solution, Judgement::Solution(_));
        }

        let is_recursive = evidence.kind.is_recursive();
        let admission = self.admission(clause, coverage, is_recursive, meets_requirements)?;
        if let Err(kind) = admission {
            evidence.kind = kind;
        }
        if let Ok(positives) = admission {
            // A clause in the pool is not delayed for the negative examples that its table has.
            let delays = DraftDelays {
                generality: 0,
                ..evidence.delays
            };
            let size = evidence.size + u32::from(evidence.penalty);
            let are_counts_proved =
                rating.negatives == 0 && rating.positives as usize == positives.count_ones(..);
            let finished = FinishedClause {
                node: self.next_node(),
                clause: id,
                size,
                priority: size + delays.total(),
                is_recursive,
                positives,
                rule: OnceCell::new(),
            };
            if self.finish_clause(finished, &candidate)? {
                return Ok(());
            }
            if !is_recursive {
                evidence.kind = DraftKind::Finished;
                evidence.is_rated_whole = are_counts_proved && candidate.theory.len() == 1;
            }
            if !is_recursive && evidence.penalty == 0 {
                evidence.delays = delays;
                // Only as part of a recursion can a consistent clause turn out too general.
                if self.language.is_recursive() {
                    evidence.delays.inherited.consistent = delays
                        .inherited
                        .consistent
                        .saturating_add(delay::CONSISTENT);
                } else {
                    evidence.kind = DraftKind::Final;
                }
                rating.score = Score::new(evidence.priority().into());
            }
        }
        self.push(
            candidate.judged(Judgement::Open(rating)),
            Evidence::Draft(DraftEvidence { step, ..evidence }),
        );
        Ok(())
    }

    /// The positive examples with which a draft joins the pool, or what keeps it out.
    fn admission(
        &mut self,
        clause: &Clause,
        coverage: TableCover,
        is_recursive: bool,
        meets_requirements: bool,
    ) -> Result<Result<FixedBitSet, DraftKind>, Interrupted> {
        let limits = self.setup.requirements.limits();
        let is_within_limits = || limits.is_none_or(|limits| limits.allow(clause));
        Ok(match (is_recursive, meets_requirements) {
            (true, false) => Err(DraftKind::RecursiveUnmet),
            (true, true) if is_within_limits() => Ok(coverage.positives),
            (true, true) => Err(DraftKind::RecursivePastLimit),
            (false, false) if coverage.is_inconsistent => Err(DraftKind::TooGeneral),
            (false, false) => Err(DraftKind::Unmet),
            (false, true) => match self.cover_if_consistent(clause, coverage)? {
                Some(positives) if is_within_limits() => Ok(positives),
                Some(_) => Err(DraftKind::PastLimit),
                None => Err(DraftKind::TooGeneral),
            },
        })
    }

    /// The parts of a draft's priority, as if it were not finished.
    fn weigh(&self, new: &NewDraft<'_>) -> DraftEvidence {
        let flow = &new.draft.flow;
        let covered = new.coverage.positives.count_ones(..) as u32;
        // A draft on the way to a recursive clause may well cover every negative example.
        let generality = match self.language.is_recursive() {
            true => 0,
            false => priority::generality_delay(
                new.coverage.negatives,
                self.setup.problem.negatives.len() as u32,
            ),
        };
        let rarity = priority::rarity_delay(covered, new.matched, flow.size());
        DraftEvidence {
            step: None,
            size: flow.size(),
            cost_to_finish: flow
                .cost_to_finish(self.language)
                .try_into()
                .unwrap_or(u16::MAX),
            penalty: flow.penalty().try_into().unwrap_or(u16::MAX),
            delays: DraftDelays {
                rarity,
                generality,
                inherited: new.delays,
            },
            kind: if flow.is_recursive() {
                DraftKind::Recursive
            } else {
                DraftKind::TooGeneral
            },
            is_rated_whole: false,
        }
    }

    /// The positive examples that a clause proves alone, or `None` if it covers a negative one. The
    /// prover is asked only where the table can't tell.
    fn cover_if_consistent(
        &mut self,
        clause: &Clause,
        coverage: TableCover,
    ) -> Result<Option<FixedBitSet>, Interrupted> {
        if coverage.is_inconsistent || !coverage.has_doubts {
            return Ok((!coverage.is_inconsistent).then_some(coverage.positives));
        }
        let mut prover = self.trial_prover();
        let cover = consistent_cover(&[&Rule::from(clause)], &mut prover, self.setup)?;
        self.progress.work += prover.steps();
        Ok(cover)
    }

    /// Adds a clause to the pool. If the draft's own theory is a solution, this makes its node too,
    /// and returns true.
    fn finish_clause(
        &mut self,
        finished: FinishedClause,
        draft: &Candidate,
    ) -> Result<bool, Interrupted> {
        let has_base = !finished.is_recursive || draft.theory.len() > 1;
        let seed = self.index.partials.first().filter(|_| has_base);
        let seed = seed
            .filter(|seed| self.is_accepted(&draft.theory, &(&seed.covered | &finished.positives)));
        let size = seed.map(|seed| seed.size + finished.size);
        self.index.pool.add(finished);
        match size {
            Some(size) => self.offer_solution(draft.clone(), size, Origin::Draft, &[]),
            None => Ok(false),
        }
    }
}
