//! Running declarations. Each clause is run by itself, so that every solution has a place.

use super::listing::{Listing, Statement};
use crate::logic::{Functor, Printer, Term, TermRef, Token, symbol};
use crate::prolog::{Cause, Cell, Engine, Halt, Interrupt, Program, Scope};
use crate::syntax::{Diagnostic, Edit};

/// The inferences of one rule, for all its solutions together.
const MAX_INFERENCES: u64 = 10_000_000;
/// The size of those solutions, which can grow much faster than the inferences do.
const MAX_TOKENS: usize = 4_000_000;

/// What one clause declares.
pub struct Solved<'a> {
    pub clause: &'a Statement,
    /// The instances of its head, in order.
    pub solutions: Vec<Term>,
    /// Whether it has run a cut, which hides the clauses that follow.
    pub cuts: bool,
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

/// Finds the solutions of declarations, which may be rules as well as facts.
pub struct Solver<'a, 'p> {
    pub program: &'p Program,
    pub listing: &'a Listing,
    pub printer: Printer<'a>,
}

impl<'a> Solver<'a, '_> {
    /// The solutions of `predicate` asked with nothing bound, as Prolog would give them.
    pub fn solve(&self, predicate: Functor) -> Result<Vec<Solved<'a>>, Diagnostic> {
        self.solve_or_skip(predicate, |_| false)
    }

    /// Like [`Self::solve`], but passes over a rule that fails to run if `may_skip` holds of its
    /// head.
    pub fn solve_or_skip(
        &self,
        predicate: Functor,
        may_skip: impl Fn(TermRef<'_>) -> bool,
    ) -> Result<Vec<Solved<'a>>, Diagnostic> {
        let mut solved = Vec::new();
        for clause in self.listing.clauses(predicate) {
            match self.run(clause, None) {
                Ok(outcome) => solved.push(outcome),
                Err(_) if may_skip(clause.head()) => continue,
                Err(failure) => return Err(self.report(clause, &failure)),
            }
            if solved.last().is_some_and(|last| last.cuts) {
                break;
            }
        }
        Ok(solved)
    }

    /// The solutions of one clause, asked with `first` for its first argument.
    pub fn solve_given<'c>(
        &self,
        clause: &'c Statement,
        first: TermRef<'_>,
    ) -> Result<Solved<'c>, Diagnostic> {
        self.run(clause, Some(first))
            .map_err(|failure| self.report(clause, &failure))
    }

    fn run<'c>(
        &self,
        clause: &'c Statement,
        first: Option<TermRef<'_>>,
    ) -> Result<Solved<'c>, Failure> {
        let mut solved = Solved {
            clause,
            solutions: Vec::new(),
            cuts: false,
        };
        if clause.body().or(first).is_none() {
            return Ok(Solved {
                solutions: vec![clause.term().to_term()],
                ..solved
            });
        }
        let interrupt = Interrupt::default();
        let mut engine = Engine::new(self.program, &interrupt);
        let heap = &mut engine.heap;
        let mut scope = Scope::default();
        let head = heap.load(clause.head(), &mut scope);
        let body = clause
            .body()
            .map_or(Cell::atom(symbol::TRUE), |body| heap.load(body, &mut scope));
        if let Some(first) = first.map(|first| heap.load(first, &mut Scope::default()))
            && !heap.unify(heap.argument(head, 0), first)
        {
            return Ok(solved);
        }

        // In `true, Body ; Passed = true`, the second branch stands for the later clauses: a cut
        // removes it. The leading `true` keeps a body `If -> Then` from taking that branch for its
        // else.
        let passed = heap.new_variable();
        let yes = Cell::atom(symbol::TRUE);
        let branches = [
            heap.new_structure(symbol::COMMA, &[yes, body]),
            heap.new_structure(symbol::EQUALS, &[passed, yes]),
        ];
        let goal = heap.new_structure(symbol::SEMICOLON, &branches);

        let mut query = engine.query(goal, MAX_INFERENCES);
        let mut tokens = 0;
        while engine.next_solution(&mut query)? {
            if engine.heap.resolve(passed) == yes {
                return Ok(solved);
            }
            let solution = engine.heap.extract(head);
            tokens += solution.as_ref().tokens().len();
            if tokens > MAX_TOKENS {
                return Err(Failure::Endless);
            }
            solved.solutions.push(solution);
        }
        Ok(Solved {
            cuts: true,
            ..solved
        })
    }

    fn report(&self, clause: &Statement, failure: &Failure) -> Diagnostic {
        let predicate = clause
            .head()
            .functor()
            .map(|functor| functor.to_string())
            .unwrap_or_default();
        let error = match failure {
            Failure::Endless => Diagnostic::error(
                "endless_declaration",
                format!("this rule for {predicate} does not end"),
            )
            .with_help(format!(
                "each of its solutions counts, and together they may take \
                         {MAX_INFERENCES} inferences and {MAX_TOKENS} symbols"
            )),
            Failure::Fault(cause) => {
                let message = format!("this rule for {predicate} {}", cause.describe(self.printer));
                Diagnostic::error("faulty_declaration", message)
            }
        };
        error.at(clause.place())
    }
}

pub fn hidden_by_cut(clause: &Statement) -> Diagnostic {
    let place = clause.place_like(Term::from(Token::atom(symbol::CUT)).as_ref());
    let warning = Diagnostic::warning(
        "cut_in_declaration",
        "this cut hides the declarations of its kind after it",
    );
    let fix = (place.text() == "!").then(|| Edit::replacing(place.clone(), "true"));
    warning
        .at(place)
        .with_fix(Vec::from_iter(fix))
        .with_help("remove it; to take one answer of a goal, write `once(Goal)`")
}
