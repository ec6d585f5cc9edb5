//! The interpreter for theories, from Ivan Bratko, *Refining Complete Hypotheses in ILP*, 2.3.
//!
//! It departs from the paper in one way: a background call that raises an error or does not end
//! answers maybe, where HYPER would stop or hang.

use serde::Serialize;

use super::cell::Cell;
use super::copy::Template;
use super::engine::{Engine, Halt, Query, State};
use super::fault::{Cause, Fault};
use super::heap::Heap;
use super::interrupt::{Interrupt, Interrupted};
use super::program::{Program, Route};
use super::rule::Rule;
use crate::logic::{Functor, symbol};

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
    stage: Stage,
    state: State,
    links: usize,
}

#[derive(Clone, Copy)]
enum Stage {
    Background(Query),
    /// The theory's clauses from this one on.
    Clauses(usize),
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
        Self { engine, limits, links: Vec::new(), choices: Vec::new(), fault: None }
    }

    /// The fault behind the latest maybe that had one.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// `goal` may be a list of goals.
    pub fn prove(&mut self, theory: &[&Rule], goal: &Template) -> Result<Answer, Interrupted> {
        self.prove_built(theory, |heap| heap.instantiate(goal))
    }

    /// Proves the goal that `build` puts on the heap.
    #[inline]
    pub fn prove_built(
        &mut self,
        theory: &[&Rule],
        build: impl FnOnce(&mut Heap) -> Cell,
    ) -> Result<Answer, Interrupted> {
        let start = self.engine.state();
        let goal = build(&mut self.engine.heap);
        let answer = self.search(theory, goal);
        self.engine.rewind(start);
        self.links.clear();
        self.choices.clear();
        answer
    }

    fn search(&mut self, theory: &[&Rule], goal: Cell) -> Result<Answer, Interrupted> {
        let last_step = self.engine.steps.saturating_add(self.limits.steps());
        let mut link = Link { goal, rest: None };
        let mut attempt = self.begin(theory, link, self.limits.fuel);
        loop {
            attempt = match attempt.and_then(|attempt| self.count_step(last_step).map(|()| attempt)) {
                Ok(Attempt::Proceed { goals: None, .. }) => return Ok(Answer::Yes),
                Ok(Attempt::Proceed { goals: Some(first), fuel }) => {
                    link = self.links[first as usize];
                    self.begin(theory, link, fuel)
                }
                Ok(Attempt::Failed) => {
                    let Some(choice) = self.choices.pop() else { return Ok(Answer::No) };
                    link = choice.link;
                    self.resume(theory, choice)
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
        if self.engine.steps > last_step { Err(Halt::Fault(Cause::ProofTooLong(self.limits.steps()))) } else { Ok(()) }
    }

    #[inline]
    fn begin(&mut self, theory: &[&Rule], Link { goal, rest }: Link, fuel: u32) -> Result<Attempt, Halt> {
        let heap = &mut self.engine.heap;
        let link = Link { goal: heap.resolve(goal), rest };
        let principal = heap.principal(link.goal);
        if principal == Cell::NIL {
            return Ok(Attempt::Proceed { goals: rest, fuel });
        }
        if principal == Cell::CONS && heap.skip_list(link.goal).1 == Cell::NIL {
            return Ok(Attempt::Proceed { goals: self.splice(link), fuel });
        }
        let (root, state) = (heap.root(link.goal), self.engine.state());
        let call = match self.engine.program.route(root) {
            None => return Ok(self.resolve(theory, link, fuel, 0)),
            Some(Route::Always) => link.goal,
            Some(Route::Ask) => {
                let declared = self.engine.heap.new_structure(symbol::PROLOG_PREDICATE, &[link.goal]);
                let called = self.engine.heap.new_structure(symbol::CALL, &[link.goal]);
                self.engine.heap.new_structure(symbol::COMMA, &[declared, called])
            }
        };
        let stage = Stage::Background(self.engine.query(call, self.limits.inferences));
        self.resume(theory, Choice { link, fuel, stage, state, links: self.links.len() })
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
    fn resume(&mut self, theory: &[&Rule], mut choice: Choice) -> Result<Attempt, Halt> {
        let Choice { link, fuel, .. } = choice;
        self.links.truncate(choice.links);
        let first_clause = match &mut choice.stage {
            Stage::Clauses(next) => *next,
            Stage::Background(query) => {
                if self.engine.next_solution(query)? {
                    self.choices.push(choice);
                    return Ok(Attempt::Proceed { goals: link.rest, fuel });
                }
                0
            }
        };
        self.engine.rewind(choice.state);
        Ok(self.resolve(theory, link, fuel, first_clause))
    }

    #[inline]
    fn resolve(&mut self, theory: &[&Rule], link: Link, fuel: u32, first_clause: usize) -> Attempt {
        if fuel == 0 {
            return Attempt::OutOfFuel;
        }
        let (state, before) = (self.engine.state(), self.engine.heap.mark());
        let Engine { heap, registers, .. } = &mut self.engine;
        for (position, rule) in theory.iter().enumerate().skip(first_clause) {
            if !rule.unify_head(link.goal, heap, registers) {
                heap.undo(before);
                continue;
            }
            if position + 1 < theory.len() {
                let stage = Stage::Clauses(position + 1);
                self.choices.push(Choice { link, fuel, stage, state, links: self.links.len() });
            }
            let mut goals = link.rest;
            rule.build_body(heap, registers, |goal| {
                self.links.push(Link { goal, rest: goals });
                goals = Some(self.links.len() as u32 - 1);
            });
            return Attempt::Proceed { goals, fuel: fuel - 1 };
        }
        Attempt::Failed
    }
}
