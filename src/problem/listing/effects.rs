//! Running a directive that computes clauses, such as `:- forall(seed(X), assertz(seen(X))).`

use itertools::Itertools;

use super::directive::{Directive, Unusable};
use super::{Listing, Statement};
use crate::logic::{Functor, FxIndexSet, Printer, Symbol, TermRef};
use crate::problem::goals;
use crate::prolog::{Cause, Engine, Halt, Interrupt, Purpose, Remaining};
use crate::syntax::Place;

/// For all the directives of a problem together.
pub const MAX_INFERENCES: u64 = 10_000_000;

/// The predicates that change clauses.
pub const CHANGES: [&str; 6] = [
    "assert",
    "asserta",
    "assertz",
    "retract",
    "retractall",
    "abolish",
];

fn changes_clauses(name: Symbol) -> bool {
    CHANGES.contains(&name.as_str())
}

/// What running a directive has come to.
pub struct Effect {
    pub succeeds: bool,
    /// The clauses of each predicate that it has changed. As in Prolog, that stands also if it fails.
    pub changes: Vec<(Functor, Vec<Remaining>)>,
}

impl Listing {
    /// `goals`, and the bodies of the predicates that it may come to call.
    fn bodies_reached<'a>(&'a self, goals: TermRef<'a>) -> Vec<TermRef<'a>> {
        let roots = goals::calls(goals).into_iter().map(|call| call.predicate);
        let clauses = goals::reached(self, roots)
            .into_iter()
            .flat_map(|it| self.clauses(it));
        clauses.filter_map(Statement::body).chain([goals]).collect()
    }

    /// Whether `goals` may come to call a directive that is not harmless.
    pub(super) fn may_have_effect(&self, goals: TermRef<'_>) -> bool {
        let mut calls = self
            .bodies_reached(goals)
            .into_iter()
            .flat_map(goals::calls);
        calls.any(|call| {
            changes_clauses(call.predicate.name)
                || Directive::parse(call.goal).is_ok_and(|it| !matches!(it, Directive::Harmless))
        })
    }

    /// Whether `goals` may come to assert or retract.
    pub(super) fn may_change_clauses(&self, goals: TermRef<'_>) -> bool {
        let bodies = self.bodies_reached(goals);
        if !bodies.iter().copied().any(goals::calls_unknown_goal) {
            let mut calls = bodies.into_iter().flat_map(goals::calls);
            return calls.any(|call| changes_clauses(call.predicate.name));
        }
        // Any name that is mentioned on the way may then become a goal.
        let names_in = |term: TermRef<'_>| {
            let functors = term.tokens().iter().filter_map(|it| it.as_functor());
            functors.map(|it| it.name).collect_vec()
        };
        let by_name = self.predicates().into_group_map_by(|it| it.name);
        let mut names = FxIndexSet::from_iter(names_in(goals));
        let mut next = 0;
        while let Some(name) = names.get_index(next) {
            let clauses = by_name
                .get(name)
                .into_iter()
                .flatten()
                .flat_map(|&it| self.clauses(it));
            names.extend(clauses.flat_map(|it| names_in(it.term())));
            next += 1;
        }
        names.into_iter().any(changes_clauses)
    }

    /// Runs `goals` as far as their first solution. `budget` is the inferences that are left.
    pub(super) fn run(&self, goals: TermRef<'_>, budget: &mut u64) -> Result<Effect, Unusable> {
        // Compiling a clause costs about as much as an inference.
        let clauses: usize = self.predicates.values().map(|it| it.len()).sum();
        *budget = budget
            .checked_sub(clauses as u64)
            .ok_or(Unusable::TooLong)?;
        let mut builder = self.builder().0;
        builder.set_purpose(Purpose::Directive);
        let program = builder.finish();
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(&program, &interrupt);
        let outcome = engine.ask(goals, *budget);
        *budget = budget.saturating_sub(engine.steps());
        let succeeds = outcome.map_err(|halt| match halt {
            Halt::Fault(Cause::Inferences(_)) | Halt::Interrupted => Unusable::TooLong,
            Halt::Fault(cause) => Unusable::Fault(cause.describe(Printer::new(&self.operators))),
        })?;
        Ok(Effect {
            succeeds,
            changes: engine.into_changes(),
        })
    }

    /// Gives a predicate the clauses that the directive at `place` has left it with.
    pub(super) fn change(&mut self, predicate: Functor, remaining: Vec<Remaining>, place: &Place) {
        let clauses = self.declare(predicate);
        let statement = |clause| match clause {
            Remaining::Original(position) => clauses[position].clone(),
            Remaining::Asserted(term) => Statement::derived(term.as_ref(), place.clone()),
        };
        *clauses = remaining.into_iter().map(statement).collect();
    }
}
