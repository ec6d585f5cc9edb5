//! The first stage: refining one clause, judging it alone, and pooling it once it could serve.

use std::cell::OnceCell;
use std::hash::BuildHasher;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use strum::{Display, IntoStaticStr, VariantArray};

use super::draft::Draft;
use super::flow::{Action, DraftStep};
use super::joins::{Facts, Joiner, crowding};
use super::language::Kind;
use super::ledger::{Entry, Pooled, Role, turn_of};
use super::tuning::weight;
use super::variables::Variables;
use super::{Expansion, WORK_PER_EXPANSION, WORK_PER_NODE, refinements};
use crate::coverage::{self, Table, TableCover};
use crate::logic::Clause;
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Answer, Interrupted, Rule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Remainder, Score, Search, Step, Theory};
use crate::settings::{Value, Word};

/// While the tree is smaller than this, or by hand, an expansion also makes the children whose turn is not near.
const SMALL_TREE: u32 = 1000;
const TURNS_AHEAD: u32 = 12;
/// The largest clause that is kept although it covers no example, since a recursion may end in it.
const LARGEST_UNSEEN_BASE: u32 = 4 * weight::LITERAL;
/// The wait for a step that changes nothing on the examples, but might in a recursive call.
const IDLE_DELAY: u8 = 4;
/// The wait for a draft whose positive examples all have a finished clause already.
const COVERED_DELAY: u32 = 6;
/// Two columns that agree on fewer values than this may do so by chance.
const TELLING_VALUES: usize = 3;
/// A recursive call is tried for a loop on this many negative examples.
const LOOP_TRIALS: usize = 32;

/// Why a draft that covers some positive example is dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Cut {
    /// Its latest literal rules nothing out, gives a value that the clause already has, or mirrors a sibling's.
    Redundant,
    /// With no other clause to help or hinder it, it answers maybe on a negative example.
    Endless,
    /// A finished clause that is no larger covers all that it does.
    Dominated,
}

impl Word for Cut {}

impl Cut {
    pub fn named(name: &str) -> Option<Self> {
        Self::parse(name).ok()
    }
}

impl From<Cut> for Judgement {
    fn from(cut: Cut) -> Self {
        Self::cut(cut.name())
    }
}

/// The turns that a draft of `size` waits for covering few of the positive examples. A base case is small
/// and covers few or none, so a small draft never waits long.
fn rarity(covered: u32, all: u32, size: u32) -> u32 {
    let longest = size.saturating_sub(weight::LITERAL) / 2 + 2;
    match covered {
        _ if all == 0 => 0,
        0 => longest + 1,
        // One example out of many is better explained by itself than by a rule.
        1 if all >= 4 => longest,
        _ => ((2.0 * (f64::from(all) / f64::from(covered)).log2()) as u32).min(longest),
    }
}

/// The turns that a draft waits for covering most of the negative examples. It takes many of them to tell.
fn generality(covered: u32, all: u32) -> u32 {
    let longest = (2 * (all / 8).max(1).ilog2()).min(6);
    longest.saturating_sub((3.0 * (f64::from(all) / f64::from(covered.max(1))).log2()) as u32)
}

#[derive(Default)]
pub struct Tables {
    pub facts: Facts,
    starts: FxHashMap<ClauseId, Arc<Table>>,
    /// The start clause of the latest draft refined, and its moves with their tables. The next is often a sibling.
    latest: (Option<ClauseId>, Vec<(DraftStep, Arc<Table>)>),
}

impl Tables {
    pub fn tidy(&mut self) {
        if self.facts.is_full() {
            *self = Self::default();
        }
    }
}

/// A draft that is about to become a node.
pub struct Newcomer<'a> {
    pub draft: &'a Draft,
    pub clause: &'a Clause,
    pub theory: Theory,
    pub step: Step,
    pub entry: Entry,
    pub coverage: TableCover,
    /// How many positive examples its start clause matches.
    pub matched: u32,
}

/// The draft that is being refined.
struct Parent<'a> {
    draft: Draft,
    table: Arc<Table>,
    theory: &'a [ClauseId],
    position: u32,
    delay: u8,
    positives: FixedBitSet,
    matched: u32,
    /// A hash of the literal, whatever the order of its arguments, and of the table of each child so far.
    children: FxHashSet<u64>,
}

impl<'p> Expansion<'p> {
    fn joiner(&mut self) -> Joiner<'_, 'p> {
        Joiner { setup: self.setup, language: self.language, facts: &mut self.tables.facts, engine: &mut self.engine }
    }

    pub(super) fn start_draft(&mut self, id: ClauseId) -> Result<(Draft, Arc<Table>), Interrupted> {
        let start = self.setup.clauses.get(id);
        let draft = Draft::start(&start, self.language, self.setup, &mut self.engine.heap);
        if !self.tables.starts.contains_key(&id) {
            let table = self.joiner().start(&start)?;
            self.tables.starts.insert(id, Arc::new(table));
        }
        Ok((draft, Arc::clone(&self.tables.starts[&id])))
    }

    /// Makes the moves that led to a node again.
    fn replay<'s>(&mut self, search: &'s Search, node: NodeId) -> Result<Parent<'s>, Interrupted> {
        let tree = search.tree();
        let mut steps = Vec::new();
        let start = tree.lineage(node).find_map(|above| match &self.ledger.entry(above).role {
            Role::Draft(step) => {
                steps.push(step.clone());
                None
            }
            &Role::Start { position } => Some((above, position)),
            _ => None,
        });
        let (start, position) = start.expect("a draft has a start above it");
        let start = tree.theory(start)[position as usize];
        let (mut draft, first) = self.start_draft(start)?;
        let count = self.setup.problem.positives.len();
        let (latest, mut line) = std::mem::take(&mut self.tables.latest);
        let shared = line.iter().zip(steps.iter().rev()).take_while(|((ours, _), theirs)| ours == *theirs).count();
        line.truncate(if latest == Some(start) { shared } else { 0 });
        for (index, step) in steps.into_iter().rev().enumerate() {
            draft.apply(&step, self.language, &mut self.engine.heap);
            if index == line.len() {
                let mut table = Table::default();
                self.joiner().after(line.last().map_or(&first, |(_, last)| last), &step, &mut table)?;
                line.push((step, Arc::new(table)));
            }
        }
        let table = Arc::clone(line.last().map_or(&first, |(_, last)| last));
        self.tables.latest = (Some(start), line);
        self.ledger.clock.work += 2 * table.len() as u64;
        let positives = table.coverage(count).positives;
        let matched = first.coverage(count).positives.count_ones(..) as u32;
        Ok(Parent {
            draft,
            table,
            theory: tree.theory(node),
            position,
            delay: self.ledger.entry(node).delay,
            positives,
            matched,
            children: FxHashSet::default(),
        })
    }

    /// Makes the children of a draft whose turn has come.
    pub(super) fn refine(&mut self, search: &Search, node: NodeId) -> Result<(), Interrupted> {
        let last_work = self.ledger.clock.work + WORK_PER_EXPANSION;
        let mut parent = self.replay(search, node)?;
        let estimate = parent.draft.flow.size() + parent.draft.flow.cost_to_finish(self.language);
        let first_turn = search.tree().judgement(node).score().map_or(0, |score| score.value() as u32);
        let is_covered =
            !self.language.is_recursive() && parent.matched > 0 && self.ledger.pool.covers(&parent.positives);
        let wait = first_turn.saturating_sub(estimate) + if is_covered { COVERED_DELAY } else { 0 };
        let turn = turn_of(node, search.tree()).max(self.ledger.clock.turn).saturating_sub(wait).max(estimate);
        let is_ample = search.tree().size() < SMALL_TREE || search.next() != Some(node);
        let bound = turn + if is_ample { TURNS_AHEAD } else { 1 };
        let moves = refinements::within(bound, &parent.draft, |_| true, self.language, self.setup, &mut self.engine)?;
        let mut rest = moves.list.into_iter().skip(self.ledger.entry(node).made as usize).peekable();
        let mut table = Table::default();
        while let Some((_, step)) =
            rest.next_if(|_| self.children.candidates.is_empty() || self.ledger.clock.work < last_work)
        {
            self.interrupt.check()?;
            self.ledger.entry_mut(node).made += 1;
            let before = self.engine.state();
            self.make(&mut parent, step, &mut table)?;
            self.engine.rewind(before);
        }
        self.children.remainder = match (rest.next(), moves.beyond) {
            (None, _) if moves.is_cut_short => Remainder::Abandoned,
            (Some((next, _)), _) | (None, Some(next)) => Remainder::Pending(Score::new((next + wait).into())),
            (None, None) => Remainder::None,
        };
        Ok(())
    }

    fn make(&mut self, parent: &mut Parent<'_>, step: DraftStep, table: &mut Table) -> Result<(), Interrupted> {
        let recurses =
            matches!(step.action, Action::Add { mode } if self.language.modes[mode as usize].kind == Kind::Recursive);
        if recurses && parent.positives.is_clear() && parent.matched > 0 {
            return Ok(());
        }
        let Some(draft) = parent.draft.after(&step, self.language, &mut self.engine.heap) else { return Ok(()) };
        let typed = draft.clause(&mut self.engine.heap);
        if typed.clause.repeated_literals().is_some() && parent.draft.body().len() < draft.body().len() {
            return Ok(());
        }
        let is_selective = self.joiner().after(&parent.table, &step, table)?;
        self.ledger.clock.work += WORK_PER_NODE + (parent.table.len() + table.len()) as u64;
        let coverage = table.coverage(self.setup.problem.positives.len());
        let mut theory = parent.theory.to_vec();
        theory[parent.position as usize] = self.setup.clauses.intern(&typed);
        let rule = match step.action {
            Action::Unify(_) => "unify",
            Action::Open { .. } => "term",
            Action::Add { .. } => "literal",
        };
        let edge = Step { position: parent.position, rule: StepRule::new(rule) };
        let adds = rule == "literal";

        let gives_nothing = draft.flow.count() == parent.draft.flow.count()
            && draft.flow.unbound_outputs() == parent.draft.flow.unbound_outputs();
        let is_idle = adds && gives_nothing && !is_selective && table.is_decided(&step.arguments) && !recurses;
        let may_be_unseen_base =
            self.language.is_recursive() && !draft.flow.is_recursive() && draft.flow.size() <= LARGEST_UNSEEN_BASE;
        let is_free = self.setup.settings.require.is_empty();
        let cut = match parent.positives.minimum().unwrap_or(0) as u32 {
            example if coverage.positives.is_clear() && parent.matched > 0 && !may_be_unseen_base => {
                Some(Judgement::Incomplete { example })
            }
            _ if is_free && is_idle && !self.language.is_recursive() => Some(Cut::Redundant.into()),
            _ if is_free && adds && self.repeats_value(&parent.draft, &draft, table) => Some(Cut::Redundant.into()),
            _ if is_free && !recurses && self.mirrors_sibling(parent, &step, table) => Some(Cut::Redundant.into()),
            _ if recurses && self.calls_itself(&step, &typed.clause) => Some(Cut::Endless.into()),
            _ if recurses && !parent.draft.flow.is_recursive() && self.is_endless(&typed.clause)? => {
                Some(Cut::Endless.into())
            }
            _ => None,
        };
        if let Some(cut) = cut {
            self.push(Candidate { theory, step: edge, judgement: Some(cut) }, Entry::new(Role::Leaf));
            return Ok(());
        }
        let delay = parent
            .delay
            .saturating_add(if is_idle { IDLE_DELAY } else { 0 })
            .saturating_add(crowding(table, &parent.table));
        let entry = Entry { delay, ..Entry::new(Role::Draft(step)) };
        let newcomer = Newcomer {
            draft: &draft,
            clause: &typed.clause,
            theory,
            step: edge,
            entry,
            coverage,
            matched: parent.matched,
        };
        self.admit(newcomer)
    }

    /// Whether a new output of the latest literal is always the value of an older variable.
    fn repeats_value(&mut self, parent: &Draft, child: &Draft, table: &Table) -> bool {
        let is_repeated_call = child.flow.repeats_call();
        Variables::range(parent.flow.count()..child.flow.count()).iter().any(|new| {
            if table.column(new).all(|value| value == coverage::Value::UNKNOWN) {
                return is_repeated_call;
            }
            let is_telling = || table.column(new).unique().nth(TELLING_VALUES - 1).is_some();
            let mut older = parent.flow.live().iter().filter(|&old| parent.flow.is_known(old));
            older.any(|old| {
                table
                    .column(new)
                    .zip(table.column(old))
                    .all(|(ours, theirs)| ours == theirs && ours != coverage::Value::UNKNOWN)
                    && child.have_one_type([new, old], &mut self.engine.heap)
            }) && (is_repeated_call || !self.language.is_recursive() || is_telling())
        })
    }

    /// Whether an earlier child has the same literal with its arguments in another order, to the same effect.
    fn mirrors_sibling(&self, parent: &mut Parent<'_>, step: &DraftStep, table: &Table) -> bool {
        let Action::Add { mode } = step.action else { return false };
        let is_telling = !self.language.is_recursive() || table.len() > 2 * TELLING_VALUES;
        step.arguments.len() > 1 && is_telling && table.is_decided(&step.arguments) && {
            let arguments: Variables = step.arguments.iter().copied().collect();
            !parent.children.insert(FxBuildHasher.hash_one((mode, arguments, table)))
        }
    }

    /// Whether the latest literal has the head's predicate and the head's inputs.
    fn calls_itself(&self, step: &DraftStep, clause: &Clause) -> bool {
        let (Action::Add { mode }, Some(call)) = (step.action, clause.body().last()) else { return false };
        let head = clause.head();
        let inputs = &self.language.modes[mode as usize].input_arguments;
        let is_same = |argument: u16| call.arguments().nth(argument.into()) == head.arguments().nth(argument.into());
        call.functor() == head.functor()
            && !inputs.is_empty()
            && inputs.iter().all(|argument| argument.is_some_and(is_same))
    }

    /// With no base, a recursive call never succeeds. So what follows it can't mend a maybe, and nor can another clause.
    fn is_endless(&mut self, clause: &Clause) -> Result<bool, Interrupted> {
        let rule = Rule::from(clause);
        let mut prover = self.trial_prover();
        let mut answers =
            self.setup.problem.negatives.iter().take(LOOP_TRIALS).map(|it| prover.prove(&[&rule], &it.template));
        let is_endless = answers.find(|answer| *answer != Ok(Answer::No)).transpose()?.is_some();
        self.ledger.clock.work += prover.steps();
        Ok(is_endless)
    }

    /// The positive examples that a clause proves alone, unless it covers a negative one.
    fn cover_if_consistent(
        &mut self,
        clause: &Clause,
        coverage: &TableCover,
    ) -> Result<Option<FixedBitSet>, Interrupted> {
        if coverage.is_inconsistent || !coverage.has_doubts {
            return Ok((!coverage.is_inconsistent).then(|| coverage.positives.clone()));
        }
        self.consistent_cover(&[&Rule::from(clause)])
    }

    /// Scores a draft, pools it if it could serve, and makes its node.
    pub(super) fn admit(&mut self, newcomer: Newcomer<'_>) -> Result<(), Interrupted> {
        let Newcomer { draft: Draft { flow, .. }, clause, theory, step, mut entry, coverage, matched } = newcomer;
        let id = theory[step.position as usize];
        let covered = coverage.positives.count_ones(..) as u32;
        let estimate = flow.size() + flow.cost_to_finish(self.language);
        let size = flow.size() + flow.penalty();
        let wait = rarity(covered, matched, flow.size()) + u32::from(entry.delay);
        let negatives = if self.language.is_recursive() { 0 } else { self.setup.problem.negatives.len() as u32 };
        let turn = estimate + wait + generality(coverage.negatives, negatives);
        let mut rating = Rating { score: Score::new(turn.into()), positives: covered, negatives: coverage.negatives };

        let is_restored = |better: &Pooled| !self.is_pruned(better.node);
        let better = (!self.language.is_recursive() && covered > 0)
            .then(|| self.ledger.pool.better_than(&coverage.positives, estimate));
        let mut cut = better.flatten().is_some_and(is_restored).then(|| Cut::Dominated.into());
        let mut is_allowed = true;
        if !self.setup.settings.require.is_empty() {
            let compiled = [self.cache.compiled(id).assessment];
            cut = cut.or(self.setup.requirements.prune(compiled));
            is_allowed =
                matches!(self.setup.requirements.amend(compiled, Judgement::Solution(rating)), Judgement::Solution(_));
        }
        if let Some(cut) = cut {
            self.push(Candidate { theory, step, judgement: Some(cut) }, Entry::new(Role::Leaf));
            return Ok(());
        }

        let positives = match flow.is_recursive() {
            _ if !is_allowed => None,
            true => Some(coverage.positives),
            false => self.cover_if_consistent(clause, &coverage)?,
        };
        let is_within = |_: &_| self.setup.requirements.limits().is_none_or(|limits| limits.allow(clause));
        if let Some(positives) = positives.filter(is_within) {
            let is_recursive = flow.is_recursive();
            let rest = self.ledger.partials.first().map(|seed| (&seed.covered | &positives, seed.size));
            let may_solve = rest.filter(|(covered, _)| covered.is_full() && (!is_recursive || theory.len() > 1));
            let node = self.ledger.next_node();
            let turn = size + wait;
            self.ledger.pool.add(Pooled {
                node,
                clause: id,
                size,
                turn,
                is_recursive,
                positives,
                rule: OnceCell::new(),
            });
            if let Some((_, kept)) = may_solve
                && self.offer_solution(&theory, step, kept + size)?
            {
                return Ok(());
            }
            if !is_recursive && flow.penalty() == 0 {
                // Only in a recursion can a consistent clause be too general.
                entry.delay = entry.delay.saturating_add(IDLE_DELAY);
                rating.score = Score::new((turn + u32::from(IDLE_DELAY)).into());
                if !self.language.is_recursive() {
                    entry.role = Role::Leaf;
                    rating.score = Score::new(turn.into());
                }
            }
        }
        self.push(Candidate { theory, step, judgement: Some(Judgement::Open(rating)) }, entry);
        Ok(())
    }
}
