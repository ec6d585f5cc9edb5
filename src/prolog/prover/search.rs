//! The depth-first search for the first branch of a proof that ends.

use super::{Answer, Prover};
use crate::logic::{Functor, symbol};
use crate::prolog::call_cache::{self, RowId};
use crate::prolog::cell::Cell;
use crate::prolog::engine::{Engine, Halt, Query, State};
use crate::prolog::fault::{Cause, Fault};
use crate::prolog::interrupt::Interrupted;
use crate::prolog::program::Route;
use crate::prolog::proof::{CallId, Observer, Way};
use crate::prolog::rule::Rule;

/// The most goals, and the most choices, on one branch of a proof.
const MAX_GOALS: usize = 2 << 20;

/// The clause whose own body is being proved, as the list of its literals on the heap.
#[derive(Clone, Copy)]
pub struct TestedClause {
    pub position: usize,
    pub literals: Cell,
}

/// The goals left to prove, as an index into the links; `None` when there are none.
type Goals = Option<u32>;

/// A node of a linked list of goals. Branches of a proof share the tails of their lists.
#[derive(Clone, Copy)]
pub struct Link {
    goal: Cell,
    rest: Goals,
}

/// A goal that has more ways to be proved.
pub struct Choice {
    site: CallSite,
    alternative: Alternative,
}

/// A goal, and how things stood when it was called.
#[derive(Clone, Copy)]
struct CallSite {
    link: Link,
    fuel: u32,
    call: CallId,
    state: State,
    links: u32,
}

/// The ways to prove a goal that have not been tried.
#[derive(Clone, Copy)]
enum Alternative {
    /// The further solutions of a background call.
    Background(BackgroundCall),
    /// The cache's rows from this one on.
    Cached(RowId),
    /// The theory's clauses from this one on.
    Clauses(usize),
}

#[derive(Clone, Copy)]
struct BackgroundCall {
    query: Query,
    solutions: u32,
    /// After how many solutions it is given up, if it is known to spend its budget.
    endless_after: Option<u32>,
}

/// What came of trying a goal.
enum Attempt {
    Proceed { goals: Goals, fuel: u32 },
    Failed,
    OutOfFuel,
}

impl Prover<'_> {
    pub(super) fn search(
        &mut self,
        theory: &[&Rule],
        goal: Cell,
        observer: &mut impl Observer,
    ) -> Result<Answer, Interrupted> {
        let last_step = self.engine.steps.saturating_add(self.limits.steps());
        let mut link = Link { goal, rest: None };
        let mut attempt = self.begin(theory, link, self.limits.fuel, observer);
        loop {
            attempt = match attempt.and_then(|attempt| self.count_step(last_step).map(|()| attempt))
            {
                // Only `dif/2` waits beyond its background call, and it raises no errors.
                Ok(Attempt::Proceed { .. }) if matches!(self.engine.heap.wake(), Ok(false)) => {
                    Ok(Attempt::Failed)
                }
                Ok(Attempt::Proceed { goals: None, .. }) => return Ok(Answer::Yes),
                Ok(Attempt::Proceed {
                    goals: Some(first),
                    fuel,
                }) => {
                    link = self.links[first as usize];
                    self.begin(theory, link, fuel, observer)
                }
                Ok(Attempt::Failed) => {
                    let Some(choice) = self.choices.pop() else {
                        return Ok(Answer::No);
                    };
                    link = choice.site.link;
                    self.resume(theory, choice, observer)
                }
                Ok(Attempt::OutOfFuel) => return Ok(Answer::Maybe),
                Err(Halt::Fault(cause)) => {
                    self.fault = Some(self.engine.fault(link.goal, cause));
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
        if self.engine.steps > last_step {
            Err(Halt::Fault(Cause::ProofTooLong(self.limits.steps())))
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn begin<O: Observer>(
        &mut self,
        theory: &[&Rule],
        Link { goal, rest }: Link,
        fuel: u32,
        observer: &mut O,
    ) -> Result<Attempt, Halt> {
        let heap = &mut self.engine.heap;
        let link = Link {
            goal: heap.resolve(goal),
            rest,
        };
        let principal = heap.principal(link.goal);
        if principal == Cell::NIL {
            return Ok(Attempt::Proceed { goals: rest, fuel });
        }
        if principal == Cell::CONS && heap.skip_list(link.goal).1 == Cell::NIL {
            return Ok(Attempt::Proceed {
                goals: self.splice(link),
                fuel,
            });
        }
        let routing = self.engine.program.routing(heap.root(link.goal));
        let call = observer.called(heap, link.goal, fuel, routing.is_some());
        let site = CallSite {
            link,
            fuel,
            call,
            state: self.engine.state(),
            links: self.links.len() as u32,
        };
        let Some(routing) = routing else {
            return Ok(self.resolve(theory, &site, 0, observer));
        };
        if routing.is_worth_caching
            && !O::SEES_EVERY_STEP
            && self.limits.inferences >= call_cache::MAX_STEPS
            && let Some(row) = self.cache.consult(link.goal, &mut self.engine)?
        {
            return Ok(self.take_row(theory, &site, row, observer));
        }
        let background = self.open_call(link.goal, routing.route);
        self.take_solution(theory, &site, background, observer)
    }

    #[inline]
    fn open_call(&mut self, goal: Cell, route: Route) -> BackgroundCall {
        let Engine {
            heap,
            program,
            interrupt,
            ..
        } = &mut self.engine;
        let budget = self.limits.inferences;
        let endless_after = program.endless.solutions_of(goal, budget, heap, interrupt);
        let goal = match route {
            Route::Always => goal,
            Route::Ask => {
                let conjuncts = [symbol::PROLOG_PREDICATE, symbol::CALL]
                    .map(|name| heap.new_structure(name, &[goal]));
                heap.new_structure(symbol::COMMA, &conjuncts)
            }
        };
        BackgroundCall {
            query: self.engine.query(goal, budget),
            solutions: 0,
            endless_after,
        }
    }

    /// Puts the items of a list of goals in its place.
    fn splice(
        &mut self,
        Link {
            goal: mut list,
            rest,
        }: Link,
    ) -> Goals {
        let first = self.links.len() as u32;
        while let Some([goal, tail]) = self.engine.heap.split(list, Functor::CONS) {
            let following = if tail == Cell::NIL {
                rest
            } else {
                Some(self.links.len() as u32 + 1)
            };
            self.links.push(Link {
                goal,
                rest: following,
            });
            list = tail;
        }
        Some(first)
    }

    fn resume(
        &mut self,
        theory: &[&Rule],
        Choice { site, alternative }: Choice,
        observer: &mut impl Observer,
    ) -> Result<Attempt, Halt> {
        self.links.truncate(site.links as usize);
        observer.resumed(site.call);
        match alternative {
            Alternative::Background(background) => {
                self.take_solution(theory, &site, background, observer)
            }
            Alternative::Cached(row) => {
                self.engine.rewind(site.state);
                self.cache.read(site.link.goal, &self.engine.heap);
                Ok(self.take_row(theory, &site, row, observer))
            }
            Alternative::Clauses(first) => {
                self.engine.rewind(site.state);
                Ok(self.resolve(theory, &site, first, observer))
            }
        }
    }

    #[inline(always)]
    fn take_row(
        &mut self,
        theory: &[&Rule],
        site: &CallSite,
        row: RowId,
        observer: &mut impl Observer,
    ) -> Attempt {
        let Some(next) = self.cache.apply(row, &mut self.engine) else {
            return self.fall_through(theory, site, observer);
        };
        if !self.cache.is_failure(next) || self.can_fall_through(theory, site) {
            self.choices.push(Choice {
                site: *site,
                alternative: Alternative::Cached(next),
            });
        }
        Attempt::Proceed {
            goals: site.link.rest,
            fuel: site.fuel,
        }
    }

    fn take_solution<O: Observer>(
        &mut self,
        theory: &[&Rule],
        site: &CallSite,
        mut background: BackgroundCall,
        observer: &mut O,
    ) -> Result<Attempt, Halt> {
        let unbound_tests = self.engine.heap.unbound_tests;
        let is_solved = self.next_solution(site.link.goal, &mut background, site.state)?;
        if self.engine.heap.unbound_tests != unbound_tests {
            observer.tested_unbound(site.call);
        }
        if !is_solved {
            self.engine.rewind(site.state);
            return Ok(self.fall_through(theory, site, observer));
        }
        observer.matched(
            &self.engine.heap,
            site.link.goal,
            site.call,
            Way::Background,
        );
        if O::SEES_EVERY_STEP
            || !self.engine.is_exhausted(&background.query)
            || self.can_fall_through(theory, site)
        {
            self.choices.push(Choice {
                site: *site,
                alternative: Alternative::Background(background),
            });
        }
        Ok(Attempt::Proceed {
            goals: site.link.rest,
            fuel: site.fuel,
        })
    }

    /// A background goal that has no more solutions is tried against the theory's clauses. With no
    /// fuel left, that answers maybe.
    #[inline]
    fn fall_through(
        &mut self,
        theory: &[&Rule],
        site: &CallSite,
        observer: &mut impl Observer,
    ) -> Attempt {
        if self.can_fall_through(theory, site) {
            self.resolve(theory, site, 0, observer)
        } else {
            Attempt::Failed
        }
    }

    #[inline]
    fn can_fall_through(&self, theory: &[&Rule], site: &CallSite) -> bool {
        let principal = self.engine.heap.principal(site.link.goal);
        site.fuel == 0 || theory.iter().any(|rule| rule.head.admits(principal))
    }

    /// `before` is the engine's state at the call.
    #[inline]
    fn next_solution(
        &mut self,
        goal: Cell,
        call: &mut BackgroundCall,
        before: State,
    ) -> Result<bool, Halt> {
        let budget = self.limits.inferences;
        if call.endless_after == Some(call.solutions) {
            self.engine.rewind(before);
            return Err(Halt::Fault(Cause::Inferences(budget)));
        }
        let outcome = match call.solutions == self.limits.solutions_of_endless_call() {
            true => self.next_solution_if_finite(call),
            false => self.engine.next_solution(&mut call.query),
        };
        let Engine { heap, program, .. } = &mut self.engine;
        if let Err(Halt::Fault(Cause::Inferences(_))) = outcome {
            program.endless.insert(goal, budget, call.solutions, heap);
        }
        if std::mem::take(&mut heap.has_made_cycle) && matches!(outcome, Ok(true)) {
            self.notice.get_or_insert_with(|| Fault {
                goal: heap.extract(goal),
                cause: Cause::Cyclic,
            });
        }
        call.solutions = call.solutions.saturating_add(1);
        outcome
    }

    /// Checks that a call with very many solutions ends, by running it to its end. If it does, it
    /// is run again as far as its next solution.
    #[cold]
    fn next_solution_if_finite(&mut self, call: &mut BackgroundCall) -> Result<bool, Halt> {
        loop {
            match self.engine.next_solution(&mut call.query) {
                Ok(true) => {}
                Err(halt @ (Halt::Interrupted | Halt::Fault(Cause::Inferences(_)))) => {
                    return Err(halt);
                }
                Ok(false) | Err(_) => break,
            }
        }
        call.query.restart();
        (0..=call.solutions).try_fold(true, |_, _| self.engine.next_solution(&mut call.query))
    }

    /// Resolves the goal with the first of the theory's clauses, from position `first` on, whose
    /// head matches.
    #[inline]
    fn resolve(
        &mut self,
        theory: &[&Rule],
        site: &CallSite,
        first: usize,
        observer: &mut impl Observer,
    ) -> Attempt {
        let CallSite {
            link, fuel, call, ..
        } = *site;
        if fuel == 0 {
            return Attempt::OutOfFuel;
        }
        let before = self.engine.heap.mark();
        for (position, rule) in theory.iter().enumerate().skip(first) {
            let body = match self.tested {
                Some(tested) if tested.position == position => self.enter_tested(tested, link),
                _ => self.enter(rule, link),
            };
            let Some(goals) = body else {
                self.engine.heap.undo(before);
                continue;
            };
            observer.matched(&self.engine.heap, link.goal, call, Way::Clause(position));
            if position + 1 < theory.len() {
                self.choices.push(Choice {
                    site: *site,
                    alternative: Alternative::Clauses(position + 1),
                });
            }
            return Attempt::Proceed {
                goals,
                fuel: fuel - 1,
            };
        }
        Attempt::Failed
    }

    /// The goals left after resolving with `rule`, if its head matches.
    #[inline(always)]
    fn enter(&mut self, rule: &Rule, link: Link) -> Option<Goals> {
        let Engine {
            heap, registers, ..
        } = &mut self.engine;
        rule.head.unify(link.goal, heap, registers).then(|| {
            let mut goals = link.rest;
            rule.build_body(heap, registers, |goal| {
                self.links.push(Link { goal, rest: goals });
                goals = Some(self.links.len() as u32 - 1);
            });
            goals
        })
    }

    /// Resolves with the clause whose body is being proved. Its head must match under the bindings
    /// that the proof has made so far, and then a copy with those bindings is used.
    fn enter_tested(&mut self, tested: TestedClause, link: Link) -> Option<Goals> {
        let heap = &mut self.engine.heap;
        let before = heap.mark();
        heap.unify(heap.argument(tested.literals, 0), link.goal)
            .then(|| heap.undo(before))?;
        let copy = heap.duplicate(tested.literals);
        let [head, body] = heap.arguments(copy);
        heap.unify(head, link.goal).then(|| {
            self.links.push(Link {
                goal: body,
                rest: link.rest,
            });
            Some(self.links.len() as u32 - 1)
        })
    }
}
