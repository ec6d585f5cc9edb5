//! The loop that runs a background goal: calling, resolving and backtracking.

use super::body::Suspension;
use super::builtins::Exception;
use super::cell::Cell;
use super::copy::{Scope, Template};
use super::database::Database;
use super::fault::{Cause, Fault};
use super::heap::{Heap, Mark};
use super::interrupt::{Interrupt, Interrupted};
use super::procedure::{Candidate, Procedure, first_key, skip_clashing};
use super::program::{Definition, Program, Purpose};
use super::rule::Registers;
use super::tabling::{SubgoalId, Tabled, Tables};
use crate::logic::{TermRef, symbol};

/// The most words that the heap and the stacks may hold together: 256 MB.
const MAX_WORDS: usize = 32 << 20;
/// Atoms are never freed, so a background that keeps making new ones has to be stopped for good.
const MAX_SYMBOL_BYTES: usize = 1 << 30;
/// How many steps pass between two looks at the interrupt and the memory.
const STEPS_BETWEEN_CHECKS: u64 = 4096;
/// Visiting this many cells costs as much as an inference.
pub(super) const WORK_PER_INFERENCE: usize = 32;

/// A Prolog machine for one program: a heap, a stack of frames for what is left to do, and a stack
/// of choice points to backtrack to.
pub struct Engine<'p> {
    pub(super) program: &'p Program,
    pub heap: Heap,
    pub(super) registers: Registers,
    pub(super) frames: Vec<Frame<'p>>,
    pub(super) choices: Vec<Choice<'p>>,
    /// The solutions of the `findall` calls in progress, outermost first.
    pub(super) found: Vec<Template>,
    pub(super) found_words: usize,
    pub(super) tables: Tables,
    pub(super) database: Database,
    pub(super) steps: u64,
    next_check: u64,
    last_interrupt_check: u64,
    /// The steps that the interrupt has been told of.
    charged: u64,
    pub(super) interrupt: &'p Interrupt,
}

/// Why a query stopped with no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Halt {
    Fault(Cause),
    Interrupted,
}

impl From<Interrupted> for Halt {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// A goal whose solutions are asked for one at a time. Queries nest like a stack: only the youngest
/// that is still open may be resumed.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    goal: Cell,
    has_begun: bool,
    start: State,
    budget: u64,
    spent: u64,
}

impl Query {
    /// Makes a query that has ended give its solutions again.
    pub(super) fn restart(&mut self) {
        self.has_begun = false;
        self.spent = 0;
    }
}

/// The sizes of the heap and the stacks at some moment.
#[derive(Clone, Copy, Debug)]
pub struct State {
    heap: Mark,
    frames: u32,
    choices: u32,
}

/// What is left to do, as an index into the frames, which link on to the end of the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Continuation(pub(super) u32);

impl Continuation {
    pub(super) const DONE: Self = Self(u32::MAX);
}

/// One piece of pending work, and the work that follows it.
#[derive(Clone, Copy)]
pub struct Frame<'p> {
    pub task: Task<'p>,
    /// How many choices survive a cut here.
    pub barrier: u32,
    pub next: Continuation,
}

/// What a frame does when it is reached.
#[derive(Clone, Copy)]
pub enum Task<'p> {
    Call(Cell),
    /// Runs the rest of a body.
    Resume(Suspension<'p>),
    Cut,
    /// Disables the choice at the barrier, and keeps those above it.
    SoftCut,
    /// Marks the extent of the `catch/3` whose choice is at the barrier.
    LeaveCatch,
    /// Counts against the `limit/2` whose choice is at the barrier, and cuts there at the last
    /// solution.
    CountSolution,
    /// Adds a copy of this term to the solutions of a `findall`, and fails.
    Collect(Cell),
    /// Adds this goal to the answers of the innermost tabled call, and fails.
    AddAnswer(Cell, &'p Tabled),
}

/// A choice point: what to try on backtracking, and the state to restore first.
pub struct Choice<'p> {
    pub alternative: Alternative<'p>,
    pub next: Continuation,
    pub heap: Mark,
    frames: u32,
}

/// What a choice point tries next.
#[derive(Clone, Copy)]
pub enum Alternative<'p> {
    Clauses {
        goal: Cell,
        procedure: &'p Procedure,
        candidates: &'p [Candidate],
    },
    Goal {
        goal: Cell,
        barrier: u32,
    },
    Disabled,
    Catch {
        catcher: Cell,
        recovery: Cell,
        found: usize,
    },
    FinishFindall {
        list: Cell,
        first: usize,
    },
    Between {
        variable: Cell,
        low: i64,
        high: i64,
    },
    Limit {
        left: i64,
    },
    FinishTabled {
        goal: Cell,
        tabled: &'p Tabled,
    },
    /// A table's answers, from this one on.
    Answers {
        goal: Cell,
        subgoal: SubgoalId,
        index: u32,
    },
    /// The term may be any item of the list.
    Items {
        term: Cell,
        list: Cell,
    },
}

pub type Step<'p> = Result<Next<'p>, Exception>;

/// What follows a step.
#[derive(Clone, Copy)]
pub enum Next<'p> {
    Continue(Continuation),
    /// The goal is resolved, and is one of the procedure's.
    Call {
        goal: Cell,
        procedure: &'p Procedure,
        next: Continuation,
    },
    Fail,
}

impl Next<'_> {
    #[inline]
    pub(super) fn only_if(succeeded: bool, next: Continuation) -> Self {
        if succeeded {
            Self::Continue(next)
        } else {
            Self::Fail
        }
    }
}

impl<'p> Engine<'p> {
    pub fn new(program: &'p Program, interrupt: &'p Interrupt) -> Self {
        Self {
            program,
            heap: Heap::for_engine(program.operators.clone()),
            registers: Registers::default(),
            frames: Vec::with_capacity(40),
            choices: Vec::with_capacity(16),
            found: Vec::new(),
            found_words: 0,
            tables: Tables::default(),
            database: Database::default(),
            steps: 0,
            next_check: STEPS_BETWEEN_CHECKS,
            last_interrupt_check: 0,
            charged: 0,
            interrupt,
        }
    }

    /// Every step taken since the engine was made.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub fn state(&self) -> State {
        State {
            heap: self.heap.mark(),
            frames: self.frames.len() as u32,
            choices: self.barrier(),
        }
    }

    /// Undoes everything since `state`, and closes the queries opened since.
    #[inline]
    pub fn rewind(&mut self, state: State) {
        self.heap.undo(state.heap);
        self.frames.truncate(state.frames as usize);
        self.choices.truncate(state.choices as usize);
    }

    /// `budget` is the number of inferences for all its solutions together.
    #[inline]
    pub fn query(&self, goal: Cell, budget: u64) -> Query {
        Query {
            goal,
            has_begun: false,
            start: self.state(),
            budget,
            spent: 0,
        }
    }

    /// Finds the query's next solution and leaves its bindings on the heap. When there is none, or
    /// the query halts, the engine is as it was before the query.
    #[inline]
    pub fn next_solution(&mut self, query: &mut Query) -> Result<bool, Halt> {
        let steps_before = self.steps;
        let outcome = self.run(query);
        query.spent += self.steps - steps_before;
        if !matches!(outcome, Ok(true)) {
            self.rewind(query.start);
            self.discard_found(0);
            self.tables.unwind(query.start.choices);
        }
        outcome
    }

    /// Whether `goal` has a solution. It is run as far as the first.
    pub fn ask(&mut self, goal: TermRef<'_>, budget: u64) -> Result<bool, Halt> {
        let goal = self.heap.load(goal, &mut Scope::default());
        self.next_solution(&mut self.query(goal, budget))
    }

    /// Calls `each` with the heap at every solution of `goal`, and then undoes them.
    pub fn for_each_solution(
        &mut self,
        goal: Cell,
        budget: u64,
        mut each: impl FnMut(&mut Heap),
    ) -> Result<(), Halt> {
        let mut query = self.query(goal, budget);
        while self.next_solution(&mut query)? {
            each(&mut self.heap);
            query.spent += self.take_work();
        }
        Ok(())
    }

    fn run(&mut self, query: &mut Query) -> Result<bool, Halt> {
        let last_step = self
            .steps
            .saturating_add(query.budget.saturating_sub(query.spent));
        // The continuation of the step just taken, where an exception looks for its catch.
        let mut context = Continuation::DONE;
        let mut step = match std::mem::replace(&mut query.has_begun, true) {
            false => self.call(query.goal, self.barrier(), context),
            true => Ok(Next::Fail),
        };
        loop {
            self.count_step()?;
            if self.steps > last_step {
                return Err(Halt::Fault(Cause::Inferences(query.budget)));
            }
            if self.heap.has_constraints() {
                step = self.heed_constraints(step);
            }
            step = match step {
                Ok(Next::Call {
                    goal,
                    procedure,
                    next,
                }) => {
                    context = next;
                    self.resolve(
                        goal,
                        procedure,
                        procedure.candidates(goal, &self.heap),
                        next,
                    )
                }
                Ok(Next::Continue(Continuation::DONE)) => return Ok(true),
                Ok(Next::Continue(Continuation(frame))) => {
                    let frame = self.frames[frame as usize];
                    context = frame.next;
                    self.perform(frame)
                }
                Ok(Next::Fail) => match self.pop_choice_above(query.start.choices) {
                    Some(choice) => {
                        context = choice.next;
                        self.retry(choice.alternative, choice.next)
                    }
                    None => return Ok(false),
                },
                Err(exception) => Ok(Next::Continue(
                    self.throw(exception, context).map_err(Halt::Fault)?,
                )),
            };
        }
    }

    /// Wakes the waiting goals before a step is taken. At the end of the query, it labels the
    /// variables that still have arithmetic constraints, so that every solution is a true one.
    #[cold]
    fn heed_constraints(&mut self, mut step: Step<'p>) -> Step<'p> {
        loop {
            match step? {
                Next::Fail => return step,
                _ if !self.heap.wake()? => return Ok(Next::Fail),
                Next::Continue(Continuation::DONE) => {}
                _ => return step,
            }
            let Some((variable, [low, high])) = self.heap.next_to_label()? else {
                return step;
            };
            let values = Alternative::Between {
                variable,
                low,
                high,
            };
            step = self.retry(values, Continuation::DONE);
        }
    }

    #[inline]
    pub(super) fn count_step(&mut self) -> Result<(), Halt> {
        self.steps += 1 + self.take_work();
        if self.steps >= self.next_check {
            self.check()
        } else {
            Ok(())
        }
    }

    /// The cells visited since the last call, as a number of inferences.
    #[inline]
    fn take_work(&mut self) -> u64 {
        (std::mem::take(&mut self.heap.work) / WORK_PER_INFERENCE) as u64
    }

    /// Restarts the count to the next check of the memory, so that the outcome of a proof does not
    /// depend on the proofs before it.
    #[inline]
    pub(super) fn reset_checks(&mut self) -> Result<(), Interrupted> {
        self.heap.work = 0;
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        if self.steps - self.last_interrupt_check < STEPS_BETWEEN_CHECKS {
            return Ok(());
        }
        self.last_interrupt_check = self.steps;
        self.interrupt.check()
    }

    /// Tells the interrupt of the steps since it was last told, and of so much other work.
    #[inline]
    pub fn charge(&mut self, other_work: usize) {
        let before = std::mem::replace(&mut self.charged, self.steps);
        self.interrupt
            .charge(self.steps.saturating_sub(before) + other_work as u64);
    }

    /// The fault of a goal. Whoever watches the work hears of it at once.
    pub fn fault(&self, goal: Cell, cause: Cause) -> Fault {
        let goal = self.heap.extract(goal);
        let fault = Fault { goal, cause };
        self.interrupt.report(&fault);
        fault
    }

    #[cold]
    fn check(&mut self) -> Result<(), Halt> {
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        self.charge(0);
        self.interrupt.check()?;
        let stacks = size_of_val(self.frames.as_slice()) + size_of_val(self.choices.as_slice());
        let off_the_heap = self.found_words + self.tables.words + self.database.words;
        let words = self.heap.cells.len() + off_the_heap + stacks / size_of::<Cell>();
        let is_full = words > MAX_WORDS || symbol::interned_bytes() > MAX_SYMBOL_BYTES;
        if is_full {
            Err(Halt::Fault(Cause::Memory))
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn call(&mut self, goal: Cell, barrier: u32, next: Continuation) -> Step<'p> {
        let goal = self.heap.resolve(goal);
        let Some(functor) = self.heap.principal(goal).as_functor() else {
            return Err(Exception::wrong_type("callable", goal));
        };
        if self.program.purpose == Purpose::Directive
            && let Some(clauses) = self.changed_definition(goal, functor)
        {
            return Ok(Next::Continue(self.call_opaque(clauses, next)));
        }
        match self.program.definition(functor) {
            Some(Definition::Clauses(procedure)) => Ok(Next::Call {
                goal,
                procedure,
                next,
            }),
            Some(Definition::Tabled(tabled)) => self.call_tabled(goal, tabled, next),
            Some(Definition::Builtin(builtin)) => {
                Ok(Next::only_if(builtin(&mut self.heap, goal)?, next))
            }
            Some(&Definition::Control(control)) => self.control(control, goal, barrier, next),
            None => Err(Exception::UnknownPredicate(functor)),
        }
    }

    /// Resolves with the first candidate that matches, and leaves a choice if another might.
    #[inline(always)]
    pub(super) fn resolve(
        &mut self,
        goal: Cell,
        procedure: &'p Procedure,
        candidates: &'p [Candidate],
        next: Continuation,
    ) -> Step<'p> {
        let key = first_key(goal, &self.heap);
        let barrier = self.barrier();
        let heap = self.heap.mark();
        let mut candidates = skip_clashing(candidates, key, &mut self.heap);
        while let Some(&candidate) = candidates.split_off_first() {
            let clause = procedure.clause(candidate);
            candidates = skip_clashing(candidates, key, &mut self.heap);
            if !clause
                .head
                .unify_arguments(goal, &mut self.heap, &mut self.registers)
                || !self.heap.wake()?
            {
                self.heap.undo(heap);
                continue;
            }
            if !candidates.is_empty() {
                let alternative = Alternative::Clauses {
                    goal,
                    procedure,
                    candidates,
                };
                self.choices.push(Choice {
                    alternative,
                    next,
                    heap,
                    frames: self.frames.len() as u32,
                });
            }
            return clause
                .body(self.program)
                .map_or(Ok(Next::Continue(next)), |body| {
                    self.enter(body, barrier, next)
                });
        }
        Ok(Next::Fail)
    }

    /// Whether the query, which has just given a solution, is sure to have no other.
    #[inline]
    pub(super) fn is_exhausted(&self, query: &Query) -> bool {
        self.barrier() == query.start.choices
    }

    /// The number of choice points. A cut back to it removes those made from here on.
    #[inline]
    pub(super) fn barrier(&self) -> u32 {
        self.choices.len() as u32
    }

    /// Removes the choice points from `barrier` on.
    #[inline(always)]
    pub(super) fn cut(&mut self, barrier: u32) -> Result<(), Exception> {
        self.check_cut(barrier)?;
        self.choices.truncate(barrier as usize);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn check_cut(&mut self, barrier: u32) -> Result<(), Exception> {
        if self.heap.has_constraints()
            && let Some(choice) = self.choices.get(barrier as usize)
        {
            return self.heap.check_cut(choice.heap.cells);
        }
        Ok(())
    }

    /// Pushes a frame that does `task` and then `next`.
    #[inline]
    pub(super) fn then(
        &mut self,
        task: Task<'p>,
        barrier: u32,
        next: Continuation,
    ) -> Continuation {
        self.frames.push(Frame {
            task,
            barrier,
            next,
        });
        Continuation(self.frames.len() as u32 - 1)
    }

    pub(super) fn push_choice(&mut self, alternative: Alternative<'p>, next: Continuation) {
        self.choices.push(Choice {
            alternative,
            next,
            heap: self.heap.mark(),
            frames: self.frames.len() as u32,
        });
    }

    /// Takes the youngest choice, and goes back to the moment that it was made.
    #[inline]
    pub(super) fn pop_choice_above(&mut self, barrier: u32) -> Option<Choice<'p>> {
        let choice = (self.barrier() > barrier)
            .then(|| self.choices.pop())
            .flatten()?;
        self.heap.undo(choice.heap);
        self.frames.truncate(choice.frames as usize);
        Some(choice)
    }

    #[inline]
    pub(super) fn discard_found(&mut self, first: usize) {
        if self.found.len() > first {
            self.found_words -= self
                .found
                .drain(first..)
                .map(|template| template.words())
                .sum::<usize>();
        }
    }
}
