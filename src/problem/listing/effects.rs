//! Running a directive that computes clauses, such as `:- forall(seed(X), assertz(seen(X))).`

use super::directive::{Directive, Unusable};
use super::{Listing, Statement};
use crate::logic::{Printer, TermRef};
use crate::problem::goals;
use crate::prolog::{Cause, Engine, Halt, Interrupt, Remaining, Scope};
use crate::syntax::Place;

/// For all the directives of a problem together.
pub const MAX_INFERENCES: u64 = 10_000_000;

impl Listing {
    /// Whether `goals` may come to call a directive for which `test` holds.
    pub(super) fn may_call(&self, goals: TermRef<'_>, test: impl Fn(&Directive) -> bool) -> bool {
        let roots = goals::calls(goals).into_iter().map(|call| call.predicate);
        let reached = goals::reached(self, roots);
        let bodies = reached
            .iter()
            .flat_map(|&predicate| self.clauses(predicate))
            .filter_map(Statement::body);
        let mut calls = bodies.chain([goals]).flat_map(goals::calls);
        calls.any(|call| Directive::of_call(call).is_some_and(|it| test(&it)))
    }

    /// Runs `goals` as far as their first solution, and keeps what they assert and retract. As in
    /// Prolog, that stands also if they fail. `budget` is the inferences that are left.
    pub(super) fn run(
        &mut self,
        goals: TermRef<'_>,
        place: &Place,
        budget: &mut u64,
    ) -> Result<(), Unusable> {
        // Compiling a clause costs about as much as an inference.
        let clauses: usize = self.predicates.values().map(|it| it.len()).sum();
        *budget = budget
            .checked_sub(clauses as u64)
            .ok_or(Unusable::TooLong)?;
        let mut builder = self.builder().0;
        builder.allow_changes();
        let program = builder.finish();
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(&program, &interrupt);
        let goal = engine.heap.load(goals, &mut Scope::default());
        let outcome = engine.next_solution(&mut engine.query(goal, *budget));
        *budget = budget.saturating_sub(engine.steps());
        outcome.map_err(|halt| match halt {
            Halt::Fault(Cause::Inferences(_)) | Halt::Interrupted => Unusable::TooLong,
            Halt::Fault(cause) => Unusable::Fault(cause.describe(Printer::new(&self.operators))),
        })?;
        for (predicate, remaining) in engine.into_changes() {
            let clauses = self.declare(predicate);
            let statement = |clause| match clause {
                Remaining::Original(position) => clauses[position].clone(),
                Remaining::Asserted(term) => Statement::derived(term.as_ref(), place.clone()),
            };
            *clauses = remaining.into_iter().map(statement).collect();
        }
        Ok(())
    }
}
