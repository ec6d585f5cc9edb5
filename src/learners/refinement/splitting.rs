//! The refinements that a clause may be split into, for `lift=all` and `lift=minimal`.

use itertools::Itertools;

use super::focus::{self, Focus};
use crate::logic::Token;
use crate::operators::{ClauseId, StepRule};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{ClauseCache, Theory};

/// The refinements of one clause of a theory, each once.
pub struct ClauseRefinements {
    /// The position of the clause in the theory.
    pub position: usize,
    /// In the operator's order, but with those that are not recursive first.
    pub usable: Vec<RefinedClause>,
    /// Those left out for a repeated literal, for which any theory that had them would be dropped.
    pub repeated: Vec<ClauseId>,
    /// The index of a usable one with the fewest literals.
    pub shortest: usize,
    /// The predicates that the usable ones define.
    pub heads: Vec<Token>,
    pub is_cut_short: bool,
}

/// One refinement, with the rule that made it and its number of literals.
#[derive(Clone, Copy)]
pub struct RefinedClause {
    pub clause: ClauseId,
    pub rule: StepRule,
    pub literals: u32,
}

impl ClauseRefinements {
    /// The refinements of each clause of `theory` that may be refined.
    pub fn of(
        theory: &[ClauseId],
        focus: Option<Focus>,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Vec<Self>, Interrupted> {
        let targets = theory
            .iter()
            .map(|&id| cache.setup.clauses.clause(id).head().root())
            .unique()
            .collect_vec();
        let positions = focus::positions(theory, focus);
        positions
            .map(|position| Self::at(position, theory[position], &targets, cache, interrupt))
            .collect()
    }

    fn at(
        position: usize,
        clause: ClauseId,
        targets: &[Token],
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Self, Interrupted> {
        let refined = cache.refined(clause, interrupt)?;
        let mut usable = Vec::new();
        let mut repeated = Vec::new();
        for &(clause, rule) in refined.children.iter().unique_by(|&&(clause, _)| clause) {
            interrupt.check()?;
            let compiled = cache.compiled(clause);
            match compiled.has_repeated_literal && cache.setup.settings.drop_repeated {
                true => repeated.push(clause),
                false => usable.push(RefinedClause {
                    clause,
                    rule,
                    literals: compiled.size.literals,
                }),
            }
        }
        // The prover takes clauses in order, and must come to a base case before its fuel runs out.
        let clause_of = |child: &RefinedClause| cache.setup.clauses.clause(child.clause);
        usable.sort_by_cached_key(|child| {
            clause_of(child)
                .body()
                .any(|literal| targets.contains(&literal.root()))
        });
        let heads = usable
            .iter()
            .map(|child| clause_of(child).head().root())
            .unique()
            .collect();
        let shortest = usable
            .iter()
            .position_min_by_key(|child| child.literals)
            .unwrap_or_default();
        Ok(Self {
            position,
            usable,
            repeated,
            shortest,
            heads,
            is_cut_short: refined.is_cut_short,
        })
    }
}

/// `theory` with `clauses` in the place of the one at `position`.
pub fn replaced(
    theory: &[ClauseId],
    position: usize,
    clauses: impl IntoIterator<Item = ClauseId>,
) -> Theory {
    let before = &theory[..position];
    let after = &theory[position + 1..];
    before
        .iter()
        .copied()
        .chain(clauses)
        .chain(after.iter().copied())
        .collect()
}
