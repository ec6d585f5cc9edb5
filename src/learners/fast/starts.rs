//! Where the two stages start: a draft for each start clause, and the *seed*, which is the first
//! partial theory.
//!
//! The seed is empty unless the user gives a theory. Then the clauses that can stay as they are
//! make the seed, and the others are the first drafts.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::evidence::{Evidence, Origin, PartialEvidence};
use super::expander::{Expander, consistent_cover};
use super::language::unbound_outputs;
use super::partial::Partial;
use super::priority::TheoryDelays;
use super::tuning::{delay, drafting, weight};
use crate::logic::{Clause, TypedClause};
use crate::operators::ClauseId;
use crate::prolog::{Interrupt, Interrupted, Rule};
use crate::search::{Candidate, Judgement, NodeId, Rating, Score, Setup, Theory};

/// The seed and the first drafts.
pub struct Starts {
    /// The user's clauses that give their outputs values, and are consistent together.
    pub kept: Theory,
    /// Each first draft, as a position in a theory.
    pub drafts: Vec<(Theory, usize)>,
    /// The positive examples that the kept clauses cover.
    covered: FixedBitSet,
}

impl Starts {
    pub fn of(setup: &Setup, interrupt: &Interrupt) -> Result<Self, Interrupted> {
        let given = setup.start.as_deref().unwrap_or_default();
        let ids = setup.intern(given);
        let mut prover = setup.prover(interrupt);
        let mut rules = Vec::new();
        let covered = FixedBitSet::with_capacity(setup.problem.positives.len());
        let mut starts = Self {
            kept: Theory::new(),
            drafts: Vec::new(),
            covered,
        };
        for (position, (typed, &id)) in given
            .iter()
            .zip(&ids)
            .enumerate()
            .unique_by(|&(_, (_, &id))| id)
        {
            rules.push(Rule::from(&typed.clause));
            let covered = consistent_cover(&rules.iter().collect_vec(), &mut prover, setup)?;
            if let Some(covered) =
                covered.filter(|_| unbound_outputs(typed, &setup.problem).is_empty())
            {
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
    pub fn beside(theory: &[ClauseId], setup: &Setup) -> Vec<(Theory, usize)> {
        let starts = setup
            .problem
            .initial_clauses()
            .into_iter()
            .filter(|_| theory.len() < setup.settings.max_clauses.into());
        starts
            .map(|start| {
                (
                    [theory, &[setup.clauses.intern(start)]].concat(),
                    theory.len(),
                )
            })
            .collect()
    }

    /// The clauses that the first drafts are.
    pub fn clauses(&self, setup: &Setup) -> Vec<TypedClause> {
        self.drafts
            .iter()
            .map(|(theory, position)| setup.clauses.get(theory[*position]))
            .collect()
    }
}

impl Expander<'_> {
    /// Makes the first drafts, or the user's theory if all of it is kept, and then the seed.
    pub fn make_roots(&mut self) -> Result<(), Interrupted> {
        let Starts {
            kept,
            drafts,
            covered,
        } = Starts::of(self.setup, self.interrupt)?;
        let positives = covered.count_ones(..) as u32;
        let open = |priority| {
            Judgement::Open(Rating {
                score: Score::new(priority),
                positives,
                negatives: 0,
            })
        };
        let may_be_solution = self.is_accepted(&kept, &covered);
        // The drafts need the seed in the index, though its node comes after theirs.
        let seed = self.seed(kept.clone(), covered);
        let size = seed.size;
        let index = self.index.add_partial(seed);

        let given = self
            .setup
            .start
            .as_ref()
            .map(|given| self.setup.intern(given));
        match given.filter(|given| given.iter().all(|clause| kept.contains(clause))) {
            Some(theory) => {
                let given = Candidate::new(theory, Origin::Given.step(0));
                if !(may_be_solution
                    && self.add_if_solution(given.clone(), size, Origin::Given, &[])?)
                {
                    self.push(
                        given.judged(open(drafting::GIVEN_PRIORITY.into())),
                        Evidence::Given,
                    );
                }
            }
            None => self.begin_drafts(drafts)?,
        }

        let first_draft = self
            .children
            .candidates
            .iter()
            .filter_map(|candidate| candidate.judgement?.score())
            .min();
        let priority = first_draft.unwrap_or_default().value() + f64::from(delay::AFTER_DRAFT);
        let evidence = PartialEvidence {
            origin: Origin::Seed,
            index: index as u32,
            source: None,
            first_clause: 0,
            delays: TheoryDelays::default(),
        };
        self.index.partials[index].node = self.next_node();
        self.push(
            Candidate::new(kept, Origin::Seed.step(0)).judged(open(priority)),
            Evidence::Partial(evidence),
        );
        Ok(())
    }

    /// The kept clauses as a partial theory, which has no node yet.
    fn seed(&self, theory: Theory, covered: FixedBitSet) -> Partial {
        let clauses = self.setup.clauses_of(&theory);
        let is_base = |clause: &&Clause| {
            !clause
                .body()
                .any(|literal| self.language.calls_target(literal))
        };
        let bases = clauses.iter().take_while(is_base).count();
        // The user's recursive clauses have no table, so they might cover anything.
        let mut coverable = covered.clone();
        coverable.set_range(.., bases < theory.len());
        Partial {
            node: NodeId::ROOT,
            theory,
            bases,
            has_trusted_base: false,
            size: weight::LITERAL * clauses.iter().flat_map(Clause::literals).count() as u32,
            covered,
            coverable,
            first_missed: 0,
            long_proof_delay: 0,
        }
    }
}
