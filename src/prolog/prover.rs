//! The interpreter for theories, from Ivan Bratko, *Refining Complete Hypotheses in ILP*, 2.3.
//!
//! It departs from the paper in one way: a background call that raises an error or does not end
//! answers maybe, where HYPER would stop or hang.

use serde::Serialize;

use super::cell::Cell;
use super::copy::Template;
use super::engine::{Engine, Halt, Query, State};
use super::fault::{Cause, Fault};
use super::interrupt::{Interrupt, Interrupted};
use super::program::{Program, Route};
use super::proof::{CallId, Observer, Proof, Recorder, Way};
use super::rule::Rule;
use crate::logic::{Clause, Functor, Term, symbol};

/// The most goals, and the most choices, on one branch of a proof.
const MAX_GOALS: usize = 2 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Yes,
    No,
    /// The fuel ran out, or the background met a fault, before any branch succeeded.
    Maybe,
}

impl Answer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::No => "no",
            Self::Maybe => "maybe",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ProofLimits {
    /// Resolutions with the theory's clauses, along one branch.
    pub fuel: u32,
    /// Inferences in one background call.
    pub inferences: u64,
}

impl ProofLimits {
    /// Steps in one whole proof. Bounded calls can still multiply into an astronomical search.
    fn steps(self) -> u64 {
        self.inferences.saturating_mul(10).max(10_000_000)
    }
}

pub struct Prover<'p> {
    engine: Engine<'p>,
    limits: ProofLimits,
    links: Vec<Link>,
    choices: Vec<Choice>,
    fault: Option<Fault>,
    notice: Option<Fault>,
    subject: Option<Subject>,
}

/// What the prover is asked.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// A goal, or a list of goals.
    Goal(&'a Template),
    /// The body of the theory's clause at `position`, given as [`Question::clause`] makes it.
    ///
    /// As in HYPER, the body is not a copy: what the proof binds in it is bound in the clause too.
    Body { position: usize, clause: &'a Template },
}

impl Question<'_> {
    pub fn clause(clause: &Clause) -> Template {
        Term::list(clause.literals()).as_ref().into()
    }
}

/// The clause whose own body is being proved, as the list of its literals on the heap.
#[derive(Clone, Copy)]
struct Subject {
    position: usize,
    literals: Cell,
}

/// The goals left to prove, as an index into the links; `None` when there are none.
type Goals = Option<u32>;

#[derive(Clone, Copy)]
struct Link {
    goal: Cell,
    rest: Goals,
}

/// A goal that has more ways to be proved.
struct Choice {
    link: Link,
    fuel: u32,
    call: CallId,
    stage: Stage,
    state: State,
    links: usize,
}

#[derive(Clone, Copy)]
enum Stage {
    Background(BackgroundCall),
    /// The theory's clauses from this one on.
    Clauses(usize),
}

#[derive(Clone, Copy)]
struct BackgroundCall {
    query: Query,
    solutions: u32,
    /// After how many solutions it is known to spend its budget.
    endless_after: Option<u32>,
}

/// What came of trying a goal.
enum Attempt {
    Proceed { goals: Goals, fuel: u32 },
    Failed,
    OutOfFuel,
}

impl<'p> Prover<'p> {
    pub fn new(background: &'p Program, limits: ProofLimits, interrupt: &'p Interrupt) -> Self {
        let engine = Engine::new(background, interrupt);
        Self { engine, limits, links: Vec::new(), choices: Vec::new(), fault: None, notice: None, subject: None }
    }

    /// The fault behind the latest maybe that had one.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// The first background call, since this was last asked, that built a cyclic term.
    pub fn take_notice(&mut self) -> Option<Fault> {
        self.notice.take()
    }

    /// Every step taken since the prover was made.
    pub fn steps(&self) -> u64 {
        self.engine.steps
    }

    /// `goal` may be a list of goals.
    #[inline]
    pub fn prove(&mut self, theory: &[&Rule], goal: &Template) -> Result<Answer, Interrupted> {
        self.answer(theory, Question::Goal(goal))
    }

    pub fn answer(&mut self, theory: &[&Rule], question: Question<'_>) -> Result<Answer, Interrupted> {
        self.observe(theory, question, &mut ())
    }

    /// Whether the first goal in the body of `clause` unifies with the head, as they stand. [`Question::Body`] is
    /// then not answered no, whatever the theory, and finding that out by proof can take time exponential in the fuel.
    ///
    /// Under the unifier the clause calls its own head. Every copy that the proof makes can be mapped onto that one
    /// instance, so on the branch that always takes this clause no unification fails, and the fuel runs out.
    /// A branch that ends before that one does answers yes or maybe.
    pub fn calls_itself_for_ever(&mut self, clause: &Template) -> bool {
        let heap = &mut self.engine.heap;
        let before = heap.mark();
        let literals = heap.instantiate(clause);
        let [head, body] = heap.arguments(literals);
        let calls_itself = heap.split(body, Functor::CONS).is_some_and(|[first, _]| {
            let is_goal =
                heap.root(first).as_functor().is_some() && ![Cell::NIL, Cell::CONS].contains(&heap.principal(first));
            is_goal && heap.unify(head, first)
        });
        heap.undo(before);
        calls_itself
    }

    /// Answers, and keeps every step.
    pub fn record(&mut self, theory: &[&Rule], question: Question<'_>) -> Result<Proof, Interrupted> {
        let mut recorder = Recorder::default();
        self.fault = None;
        let answer = self.observe(theory, question, &mut recorder)?;
        Ok(recorder.finish(answer, self.fault.take()))
    }

    #[inline]
    fn observe(
        &mut self,
        theory: &[&Rule],
        question: Question<'_>,
        observer: &mut impl Observer,
    ) -> Result<Answer, Interrupted> {
        self.engine.begin_afresh()?;
        let start = self.engine.state();
        let goal = match question {
            Question::Goal(goal) => self.engine.heap.instantiate(goal),
            Question::Body { position, clause } => {
                let literals = self.engine.heap.instantiate(clause);
                self.subject = Some(Subject { position, literals });
                self.engine.heap.argument(literals, 1)
            }
        };
        let answer = self.search(theory, goal, observer);
        self.engine.rewind(start);
        self.links.clear();
        self.choices.clear();
        self.subject = None;
        answer
    }

    fn search(&mut self, theory: &[&Rule], goal: Cell, observer: &mut impl Observer) -> Result<Answer, Interrupted> {
        let last_step = self.engine.steps.saturating_add(self.limits.steps());
        let mut link = Link { goal, rest: None };
        let mut attempt = self.begin(theory, link, self.limits.fuel, observer);
        loop {
            attempt = match attempt.and_then(|attempt| self.count_step(last_step).map(|()| attempt)) {
                Ok(Attempt::Proceed { goals: None, .. }) => return Ok(Answer::Yes),
                Ok(Attempt::Proceed { goals: Some(first), fuel }) => {
                    link = self.links[first as usize];
                    self.begin(theory, link, fuel, observer)
                }
                Ok(Attempt::Failed) => {
                    let Some(choice) = self.choices.pop() else { return Ok(Answer::No) };
                    link = choice.link;
                    self.resume(theory, choice, observer)
                }
                Ok(Attempt::OutOfFuel) => return Ok(Answer::Maybe),
                Err(Halt::Fault(cause)) => {
                    self.fault = Some(Fault { goal: self.engine.heap.extract(link.goal), cause });
                    return Ok(Answer::Maybe);
                }
                Err(Halt::Interrupted) => return Err(Interrupted),
            };
        }
    }

    #[inline]
    fn count_step(&mut self, last_step: u64) -> Result<(), Halt> {
        self.engine.count_step()?;
        if self.links.len().max(self.choices.len()) > MAX_GOALS {
            return Err(Halt::Fault(Cause::Memory));
        }
        if self.engine.steps > last_step { Err(Halt::Fault(Cause::ProofTooLong(self.limits.steps()))) } else { Ok(()) }
    }

    #[inline]
    fn begin(
        &mut self,
        theory: &[&Rule],
        Link { goal, rest }: Link,
        fuel: u32,
        observer: &mut impl Observer,
    ) -> Result<Attempt, Halt> {
        let heap = &mut self.engine.heap;
        let link = Link { goal: heap.resolve(goal), rest };
        let principal = heap.principal(link.goal);
        if principal == Cell::NIL {
            return Ok(Attempt::Proceed { goals: rest, fuel });
        }
        if principal == Cell::CONS && heap.skip_list(link.goal).1 == Cell::NIL {
            return Ok(Attempt::Proceed { goals: self.splice(link), fuel });
        }
        let route = self.engine.program.route(heap.root(link.goal));
        let call = observer.called(heap, link.goal, fuel, route.is_some());
        let (state, links) = (self.engine.state(), self.links.len());
        let choice = Choice { link, fuel, call, stage: Stage::Clauses(0), state, links };
        let background_goal = match route {
            None => return Ok(self.resolve(theory, choice, 0, observer)),
            Some(Route::Always) => link.goal,
            Some(Route::Ask) => {
                let declared = self.engine.heap.new_structure(symbol::PROLOG_PREDICATE, &[link.goal]);
                let called = self.engine.heap.new_structure(symbol::CALL, &[link.goal]);
                self.engine.heap.new_structure(symbol::COMMA, &[declared, called])
            }
        };
        let budget = self.limits.inferences;
        let endless_after = self.engine.program.endless.solutions_of(link.goal, budget, &mut self.engine.heap);
        let query = self.engine.query(background_goal, budget);
        let stage = Stage::Background(BackgroundCall { query, solutions: 0, endless_after });
        self.resume(theory, Choice { stage, ..choice }, observer)
    }

    /// Puts the items of a list of goals in its place.
    fn splice(&mut self, Link { goal: mut list, rest }: Link) -> Goals {
        let first = self.links.len() as u32;
        while let Some([goal, tail]) = self.engine.heap.split(list, Functor::CONS) {
            let following = if tail == Cell::NIL { rest } else { Some(self.links.len() as u32 + 1) };
            self.links.push(Link { goal, rest: following });
            list = tail;
        }
        Some(first)
    }

    #[inline]
    fn resume<O: Observer>(&mut self, theory: &[&Rule], mut choice: Choice, observer: &mut O) -> Result<Attempt, Halt> {
        let Choice { link, fuel, call, .. } = choice;
        self.links.truncate(choice.links);
        observer.resumed(call);
        let first_clause = match &mut choice.stage {
            Stage::Clauses(next) => *next,
            Stage::Background(background) => {
                let early_tests = self.engine.heap.early_tests;
                let is_solved = self.next_solution(link.goal, background, choice.state)?;
                if self.engine.heap.early_tests != early_tests {
                    observer.tested_unbound(call);
                }
                if is_solved {
                    observer.matched(&self.engine.heap, link.goal, call, Way::Background);
                    // When its solutions run out, a goal falls through to the theory, or to the lack of fuel.
                    let principal = self.engine.heap.principal(link.goal);
                    let falls_through = fuel == 0 || theory.iter().any(|rule| rule.head.admits(principal));
                    if O::SEES_DEAD_ENDS || falls_through || !self.engine.is_exhausted(&background.query) {
                        self.choices.push(choice);
                    }
                    return Ok(Attempt::Proceed { goals: link.rest, fuel });
                }
                0
            }
        };
        self.engine.rewind(choice.state);
        Ok(self.resolve(theory, choice, first_clause, observer))
    }

    /// `before` is the engine's state at the call.
    #[inline]
    fn next_solution(&mut self, goal: Cell, call: &mut BackgroundCall, before: State) -> Result<bool, Halt> {
        let budget = self.limits.inferences;
        if call.endless_after == Some(call.solutions) {
            self.engine.rewind(before);
            return Err(Halt::Fault(Cause::Inferences(budget)));
        }
        let outcome = self.engine.next_solution(&mut call.query);
        let Engine { heap, program, .. } = &mut self.engine;
        if let Err(Halt::Fault(Cause::Inferences(_))) = outcome {
            program.endless.insert(goal, budget, call.solutions, heap);
        }
        if std::mem::take(&mut heap.has_tied_cycle) && matches!(outcome, Ok(true)) {
            self.notice.get_or_insert_with(|| Fault { goal: heap.extract(goal), cause: Cause::Cyclic });
        }
        call.solutions = call.solutions.saturating_add(1);
        outcome
    }

    #[inline]
    fn resolve(&mut self, theory: &[&Rule], choice: Choice, first: usize, observer: &mut impl Observer) -> Attempt {
        let Choice { link, fuel, call, .. } = choice;
        if fuel == 0 {
            return Attempt::OutOfFuel;
        }
        let before = self.engine.heap.mark();
        for (position, rule) in theory.iter().enumerate().skip(first) {
            let body = match self.subject {
                Some(subject) if subject.position == position => self.enter_subject(subject, link),
                _ => self.enter(rule, link),
            };
            let Some(goals) = body else {
                self.engine.heap.undo(before);
                continue;
            };
            observer.matched(&self.engine.heap, link.goal, call, Way::Clause(position));
            if position + 1 < theory.len() {
                self.choices.push(Choice { stage: Stage::Clauses(position + 1), ..choice });
            }
            return Attempt::Proceed { goals, fuel: fuel - 1 };
        }
        Attempt::Failed
    }

    /// The goals left after resolving with `rule`, if its head matches.
    #[inline]
    fn enter(&mut self, rule: &Rule, link: Link) -> Option<Goals> {
        let Engine { heap, registers, .. } = &mut self.engine;
        rule.head.unify(link.goal, heap, registers).then(|| {
            let mut goals = link.rest;
            rule.build_body(heap, registers, |goal| {
                self.links.push(Link { goal, rest: goals });
                goals = Some(self.links.len() as u32 - 1);
            });
            goals
        })
    }

    /// The head has to match as it stands, and then a copy of the clause as it stands is used.
    fn enter_subject(&mut self, subject: Subject, link: Link) -> Option<Goals> {
        let heap = &mut self.engine.heap;
        let before = heap.mark();
        heap.unify(heap.argument(subject.literals, 0), link.goal).then(|| heap.undo(before))?;
        let copy = heap.duplicate(subject.literals);
        let [head, body] = heap.arguments(copy);
        heap.unify(head, link.goal).then(|| {
            self.links.push(Link { goal: body, rest: link.rest });
            Some(self.links.len() as u32 - 1)
        })
    }
}
