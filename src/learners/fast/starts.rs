//! Where the two stages start: a draft for each start clause, and the theory that takes the first clause.
//!
//! Of a theory that the user gives, the clauses that can stay as they are make that first theory,
//! and the others are the first drafts.

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use strum::{Display, IntoStaticStr, VariantArray};

use super::Expansion;
use super::drafts::Newcomer;
use super::language::{start_clauses, unbound_outputs};
use super::ledger::{Entry, Partial, Role, Tried};
use super::theories::consistent_cover;
use super::tuning::weight;
use crate::logic::{Clause, TypedClause};
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Interrupt, Interrupted, Rule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Score, Setup, Step, Theory, Tree};
use crate::settings::Word;

/// What a node is. Where its step is no move on a draft, it is also the name of that step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Stage {
    /// One clause, at the position of its step, which is judged alone.
    Draft,
    /// The user's theory, where all its clauses can stay.
    Given,
    /// The theory that all others are made from.
    Seed,
    /// It has one more clause than its parent, and covers more.
    #[strum(serialize = "add")]
    Gain,
    /// It has one more clause than its parent, which only a further clause can put to use.
    #[strum(serialize = "add on trust")]
    Trust,
    /// Its clauses were chosen together, for what each covers alone.
    #[strum(serialize = "combine")]
    Cover,
}

impl Word for Stage {}

impl Stage {
    pub fn of(node: NodeId, tree: &Tree) -> Self {
        let others = [Self::Given, Self::Seed, Self::Gain, Self::Trust, Self::Cover];
        others.into_iter().find(|stage| stage.name() == tree.step(node).rule.name()).unwrap_or(Self::Draft)
    }

    pub(super) fn at(self, position: usize) -> Step {
        Step { position: position as u32, rule: StepRule::new(self.name()) }
    }
}

/// How the first theory and the first drafts come of the problem, and of the user's theory if there is one.
pub struct Starts {
    /// The user's clauses that give their outputs values, and are consistent together.
    pub kept: Theory,
    /// Each first draft, as a position in a theory.
    pub drafts: Vec<(Theory, usize)>,
    covered: FixedBitSet,
}

impl Starts {
    pub fn of(setup: &Setup, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let given = setup.start.as_deref().unwrap_or_default();
        let ids = setup.intern(given);
        let mut prover = setup.prover(interrupt);
        let mut rules = Vec::new();
        let covered = FixedBitSet::with_capacity(setup.problem.positives.len());
        let mut starts = Self { kept: Theory::new(), drafts: Vec::new(), covered };
        for (position, (typed, &id)) in given.iter().zip(&ids).enumerate().unique_by(|&(_, (_, &id))| id) {
            rules.push(Rule::from(&typed.clause));
            let covered = consistent_cover(&rules.iter().collect_vec(), &mut prover, setup)?;
            if let Some(covered) = covered.filter(|_| unbound_outputs(typed, &setup.problem).is_empty()) {
                starts.kept.push(id);
                starts.covered = covered;
            } else {
                rules.pop();
                starts.drafts.push((ids.clone(), position));
            }
        }
        if starts.drafts.is_empty() {
            starts.drafts = Self::beside(&ids, setup);
        }
        Ok(starts)
    }

    /// Each start clause, after the clauses of `theory`.
    pub(super) fn beside(theory: &[ClauseId], setup: &Setup) -> Vec<(Theory, usize)> {
        let starts =
            start_clauses(&setup.problem).into_iter().filter(|_| theory.len() < setup.settings.max_clauses.into());
        starts.map(|start| ([theory, &[setup.clauses.intern(start)]].concat(), theory.len())).collect()
    }

    /// The clauses that the first drafts are.
    pub fn clauses(&self, setup: &Setup) -> Vec<TypedClause> {
        self.drafts.iter().map(|(theory, position)| setup.clauses.get(theory[*position])).collect()
    }
}

impl Expansion<'_> {
    pub(super) fn starts(&mut self) -> Result<(), Interrupted> {
        let Starts { kept, drafts, covered } = Starts::of(self.setup, self.interrupt)?;
        let clauses = self.setup.clauses_of(&kept);
        let size = weight::LITERAL * clauses.iter().flat_map(Clause::literals).count() as u32;
        let is_base = |clause: &&Clause| !clause.body().any(|literal| self.language.calls_target(literal));
        let bases = clauses.iter().take_while(is_base).count();
        let positives = covered.count_ones(..) as u32;
        let mut hoped = covered.clone();
        let is_complete = covered.is_full();
        hoped.set_range(.., bases < kept.len());
        let seed = Partial {
            node: NodeId::ROOT,
            theory: kept.clone(),
            bases,
            has_trusted_base: false,
            slowness: 0,
            shortest_missed: 0,
            size,
            covered,
            hoped,
            tried: Tried::default(),
        };
        let role = self.ledger.add_partial(seed);
        let open = |turn: f64| Some(Judgement::Open(Rating { score: Score::new(turn), positives, negatives: 0 }));
        let given = self.setup.start.as_ref().map(|given| self.setup.intern(given));
        match given.filter(|given| given.iter().all(|clause| kept.contains(clause))) {
            Some(given) if is_complete && self.judge_solution(&given, Stage::Given.at(0), size)? => {}
            Some(theory) => self.push(
                Candidate { theory, step: Stage::Given.at(0), judgement: open(weight::LITERAL.into()) },
                Entry::new(Role::Given),
            ),
            None => self.begin_drafts(drafts)?,
        }
        // There is nothing to take before the first draft has had its turn.
        let first = self.children.candidates.iter().filter_map(|candidate| candidate.judgement?.score()).min();
        let judgement = open(first.unwrap_or_default().value() + 1.0);
        self.ledger.partials[0].node = self.ledger.next_node();
        self.push(Candidate { theory: kept, step: Stage::Seed.at(0), judgement }, Entry::new(role));
        Ok(())
    }

    pub(super) fn begin_drafts(&mut self, drafts: Vec<(Theory, usize)>) -> Result<(), Interrupted> {
        drafts.into_iter().try_for_each(|(theory, position)| self.begin_draft(theory, position))
    }

    fn begin_draft(&mut self, theory: Theory, position: usize) -> Result<(), Interrupted> {
        let (draft, table) = self.start_draft(theory[position])?;
        let clause = self.setup.clauses.clause(theory[position]);
        let step = Stage::Draft.at(position);
        let coverage = table.coverage(self.setup.problem.positives.len());
        let entry = Entry::new(Role::Start { position: step.position });
        let matched = coverage.positives.count_ones(..) as u32;
        self.admit(Newcomer { draft: &draft, clause: &clause, theory, step, entry, coverage, matched })
    }
}
