//! Running declarations. Each clause is run by itself, so that every solution has a place.

use super::listing::{Listing, Statement};
use crate::logic::{Functor, Printer, Term, TermRef, symbol};
use crate::prolog::{Cause, Cell, Engine, Halt, Interrupt, Program, Scope};
use crate::syntax::Diagnostic;

/// The inferences of one rule, for all its solutions together.
const MAX_INFERENCES: u64 = 10_000_000;
/// The size of those solutions, which can grow much faster than the inferences do.
const MAX_TOKENS: usize = 4_000_000;

/// What one clause declares.
pub struct Solved<'a> {
    pub clause: &'a Statement,
    /// The instances of its head, in order.
    pub solutions: Vec<Term>,
}

/// Why a rule's solutions can't be had.
enum Failure {
    Endless,
    Fault(Cause),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Fault(Cause::Inferences(_)) | Halt::Interrupted => Self::Endless,
            Halt::Fault(cause) => Self::Fault(cause),
        }
    }
}

/// Whether a cut has hidden the clauses that follow.
#[derive(PartialEq, Eq)]
enum Rest {
    Open,
    Cut,
}

pub struct Solver<'a> {
    pub program: &'a Program,
    pub listing: &'a Listing,
    pub printer: Printer<'a>,
}

impl<'a> Solver<'a> {
    /// The solutions of `predicate` asked with nothing bound, as Prolog would give them.
    pub fn solve(&self, predicate: Functor) -> Result<Vec<Solved<'a>>, Diagnostic> {
        self.solve_excusing(predicate, |_| false)
    }

    /// Like [`Self::solve`], but passes over a rule that fails to run if `is_excused` holds of its head.
    pub fn solve_excusing(
        &self,
        predicate: Functor,
        is_excused: impl Fn(TermRef<'_>) -> bool,
    ) -> Result<Vec<Solved<'a>>, Diagnostic> {
        let mut solved = Vec::new();
        for clause in self.listing.clauses(predicate) {
            let (solutions, rest) = match self.run(clause.term()) {
                Ok(outcome) => outcome,
                Err(_) if is_excused(clause.head()) => continue,
                Err(failure) => return Err(self.report(predicate, &failure).at(clause.place())),
            };
            solved.push(Solved { clause, solutions });
            if rest == Rest::Cut {
                break;
            }
        }
        Ok(solved)
    }

    fn run(&self, clause: TermRef<'_>) -> Result<(Vec<Term>, Rest), Failure> {
        let Some((head, body)) = clause.split(Functor::RULE) else {
            return Ok((vec![clause.to_term()], Rest::Open));
        };
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(self.program, &interrupt);
        let (heap, mut scope) = (&mut engine.heap, Scope::default());
        let (head, body) = (heap.load(head, &mut scope), heap.load(body, &mut scope));

        // In `true, Body ; Passed = true`, the second branch stands for the later clauses: a cut removes it.
        // The leading `true` keeps a body `If -> Then` from taking that branch for its else.
        let (passed, yes) = (heap.new_variable(), Cell::atom(symbol::TRUE));
        let branches =
            [heap.new_structure(symbol::COMMA, &[yes, body]), heap.new_structure(symbol::EQUALS, &[passed, yes])];
        let goal = heap.new_structure(symbol::SEMICOLON, &branches);

        let mut query = engine.query(goal, MAX_INFERENCES);
        let (mut solutions, mut tokens) = (Vec::new(), 0);
        while engine.next_solution(&mut query)? {
            if engine.heap.resolve(passed) == yes {
                return Ok((solutions, Rest::Open));
            }
            let solution = engine.heap.extract(head);
            tokens += solution.as_ref().tokens().len();
            if tokens > MAX_TOKENS {
                return Err(Failure::Endless);
            }
            solutions.push(solution);
        }
        Ok((solutions, Rest::Cut))
    }

    fn report(&self, predicate: Functor, failure: &Failure) -> Diagnostic {
        match failure {
            Failure::Endless => {
                Diagnostic::error("endless_declaration", format!("this rule for {predicate} does not end")).with_help(
                    format!(
                        "each of its solutions counts, and together they may take \
                         {MAX_INFERENCES} inferences and {MAX_TOKENS} symbols"
                    ),
                )
            }
            Failure::Fault(cause) => {
                let message = format!("this rule for {predicate} {}", cause.describe(self.printer));
                Diagnostic::error("faulty_declaration", message)
            }
        }
    }
}
