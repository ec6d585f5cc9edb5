//! Lists of clauses that are related to a given one, such as its powers or its roots.

use rustc_hash::FxHashSet;

use super::context::{Context, Outcome, Stop};
use crate::logic::Clause;
use crate::logic::orderings::Budget;
use crate::prolog::{Interrupt, Interrupted};

/// Clauses for a user to read, each once whatever the order of its literals.
#[derive(Debug, Default)]
pub struct ClauseList {
    pub clauses: Vec<Clause>,
    /// The budget or the length of the list ended the search.
    pub is_cut_short: bool,
}

impl ClauseList {
    const LONGEST: usize = 1000;
    const STEPS: u64 = 60_000_000;

    /// Runs `make`, which passes each clause that it finds to the function that it is given.
    pub(super) fn gather(
        interrupt: &Interrupt,
        make: impl FnOnce(
            &mut Context<'_>,
            &mut dyn FnMut(Clause, &mut Context<'_>) -> Outcome,
        ) -> Outcome,
    ) -> Result<Self, Interrupted> {
        let mut clauses = Vec::new();
        let mut seen = FxHashSet::default();
        let mut context = Context::new(Budget::of(Self::STEPS), interrupt);
        let outcome = make(&mut context, &mut |clause, context| {
            clauses.extend(seen.insert(context.canonical(&clause)?).then_some(clause));
            if clauses.len() < Self::LONGEST {
                Ok(())
            } else {
                Err(Stop::Enough)
            }
        });
        context.is_complete(outcome).map(|_| Self {
            clauses,
            is_cut_short: outcome.is_err(),
        })
    }
}
