//! The predicates that steer the engine: cut, disjunction, negation, `call`, `findall`, `catch`.

use super::builtins::{Exception, integer};
use super::cell::Cell;
use super::engine::{Alternative, Continuation, Engine, Frame, Next, Step, Task};
use super::fault::Cause;
use super::program::Purpose;
use crate::logic::{Functor, symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    And,
    Or,
    IfThen,
    SoftIfThen,
    Not,
    Cut,
    Call,
    Findall,
    Catch,
    Between,
    Limit,
    Clauses,
    Predicates,
    IsProvided,
    IsTabled,
    Assert,
    Erase,
}

impl Control {
    pub(super) fn all() -> impl Iterator<Item = (Functor, Self)> {
        let fixed = [
            (",", 2, Self::And),
            (";", 2, Self::Or),
            ("|", 2, Self::Or),
            ("->", 2, Self::IfThen),
            ("*->", 2, Self::SoftIfThen),
            ("\\+", 1, Self::Not),
            ("!", 0, Self::Cut),
            ("findall", 3, Self::Findall),
            ("catch", 3, Self::Catch),
            ("between", 3, Self::Between),
            ("$limit", 2, Self::Limit),
            ("$clauses", 2, Self::Clauses),
            ("$predicates", 2, Self::Predicates),
            ("$is_provided", 1, Self::IsProvided),
            ("$is_tabled", 1, Self::IsTabled),
            ("$assert", 3, Self::Assert),
            ("$erase", 2, Self::Erase),
        ];
        let calls = (1..=12).map(|arity| ("call", arity, Self::Call));
        fixed
            .into_iter()
            .chain(calls)
            .map(|(name, arity, control)| (Functor::named(name, arity), control))
    }

    /// Whether it is part of the language, so that a user's clauses can't replace it.
    pub(super) fn is_core(self) -> bool {
        self != Self::Between
    }
}

const TRUE: Cell = Cell::atom(symbol::TRUE);
const FALSE: Cell = Cell::atom(symbol::FALSE);

impl<'p> Engine<'p> {
    #[inline]
    pub(super) fn perform(
        &mut self,
        Frame {
            task,
            barrier,
            next,
        }: Frame<'p>,
    ) -> Step<'p> {
        match task {
            Task::Call(goal) => return self.call(goal, barrier, next),
            Task::Resume(suspension) => return self.resume(suspension, barrier, next),
            Task::Cut => self.cut(barrier)?,
            Task::SoftCut => {
                self.check_cut(barrier)?;
                self.choices[barrier as usize].alternative = Alternative::Disabled;
            }
            Task::LeaveCatch => {}
            Task::CountSolution => match &mut self.choices[barrier as usize].alternative {
                Alternative::Limit { left: left @ 2.. } => *left -= 1,
                _ => self.cut(barrier)?,
            },
            Task::Collect(term) => {
                self.heap.check_copy(term)?;
                let solution = self.heap.detach(term);
                self.found_words += solution.words();
                self.found.push(solution);
                return Ok(Next::Fail);
            }
            Task::AddAnswer(goal, tabled) => {
                self.add_answer(goal, tabled)?;
                return Ok(Next::Fail);
            }
        }
        Ok(Next::Continue(next))
    }

    pub(super) fn control(
        &mut self,
        control: Control,
        goal: Cell,
        barrier: u32,
        next: Continuation,
    ) -> Step<'p> {
        Ok(Next::Continue(match control {
            Control::And => {
                let [first, second] = self.heap.arguments(goal);
                let second = self.then(Task::Call(second), barrier, next);
                self.then(Task::Call(first), barrier, second)
            }
            Control::Or => {
                let [left, right] = self.heap.arguments(goal);
                if let Some(branch) = self.heap.split(left, Functor::new(symbol::IF, 2)) {
                    self.if_then_else(branch, right, Task::Cut, barrier, next)
                } else if let Some(branch) = self.heap.split(left, Functor::new(symbol::SOFT_IF, 2))
                {
                    self.if_then_else(branch, right, Task::SoftCut, barrier, next)
                } else {
                    self.push_choice(
                        Alternative::Goal {
                            goal: right,
                            barrier,
                        },
                        next,
                    );
                    self.then(Task::Call(left), barrier, next)
                }
            }
            Control::IfThen => {
                self.if_then_else(self.heap.arguments(goal), FALSE, Task::Cut, barrier, next)
            }
            Control::SoftIfThen => self.if_then_else(
                self.heap.arguments(goal),
                FALSE,
                Task::SoftCut,
                barrier,
                next,
            ),
            Control::Not => self.if_then_else(
                [self.heap.argument(goal, 0), FALSE],
                TRUE,
                Task::Cut,
                barrier,
                next,
            ),
            Control::Cut => {
                self.cut(barrier)?;
                next
            }
            Control::Call => {
                let goal = self.apply_closure(goal)?;
                self.call_opaque(goal, next)
            }
            Control::Findall => {
                let [template, generator, list] = self.heap.arguments(goal);
                self.push_choice(
                    Alternative::FinishFindall {
                        list,
                        first: self.found.len(),
                    },
                    next,
                );
                let collect = self.then(Task::Collect(template), barrier, next);
                self.call_opaque(generator, collect)
            }
            Control::Catch => {
                let [guarded, catcher, recovery] = self.heap.arguments(goal);
                let choice = self.barrier();
                self.push_choice(
                    Alternative::Catch {
                        catcher,
                        recovery,
                        found: self.found.len(),
                    },
                    next,
                );
                let leave = self.then(Task::LeaveCatch, choice, next);
                self.call_opaque(guarded, leave)
            }
            Control::Limit => {
                let [count, generator] = self.heap.arguments(goal);
                let choice = self.barrier();
                self.push_choice(
                    Alternative::Limit {
                        left: integer(count)?,
                    },
                    next,
                );
                let count = self.then(Task::CountSolution, choice, next);
                self.call_opaque(generator, count)
            }
            Control::Between => return self.between(goal, next),
            Control::Clauses => return Ok(Next::only_if(self.list_clauses(goal)?, next)),
            Control::Predicates => return Ok(Next::only_if(self.list_predicates(goal), next)),
            Control::IsProvided => return Ok(Next::only_if(self.is_provided(goal), next)),
            Control::IsTabled => return Ok(Next::only_if(self.is_tabled(goal), next)),
            Control::Assert | Control::Erase if self.program.purpose != Purpose::Directive => {
                return Err(Exception::lacking("a database that can be changed"));
            }
            Control::Assert => {
                self.assert(goal)?;
                next
            }
            Control::Erase => return Ok(Next::only_if(self.erase(goal)?, next)),
        }))
    }

    /// Takes the alternative of a choice point that has just been popped.
    #[inline]
    pub(super) fn retry(&mut self, alternative: Alternative<'p>, next: Continuation) -> Step<'p> {
        Ok(match alternative {
            Alternative::Clauses {
                goal,
                procedure,
                candidates,
            } => {
                return self.resolve(goal, procedure, candidates, next);
            }
            Alternative::Goal { goal, barrier } => {
                Next::Continue(self.then(Task::Call(goal), barrier, next))
            }
            Alternative::Disabled | Alternative::Catch { .. } | Alternative::Limit { .. } => {
                Next::Fail
            }
            Alternative::FinishFindall { list, first } => {
                let solutions: Vec<Cell> = self.found[first..]
                    .iter()
                    .map(|found| self.heap.instantiate(found))
                    .collect();
                self.discard_found(first);
                let solutions = self.heap.new_list(solutions);
                Next::only_if(self.heap.unify(list, solutions), next)
            }
            Alternative::Between {
                variable,
                low,
                high,
            } => {
                if low < high {
                    self.push_choice(
                        Alternative::Between {
                            variable,
                            low: low + 1,
                            high,
                        },
                        next,
                    );
                }
                Next::only_if(
                    low <= high && self.heap.unify_constant(variable, Cell::integer(low)),
                    next,
                )
            }
            Alternative::FinishTabled { goal, tabled } => {
                return self.finish_tabled(goal, tabled, next);
            }
            Alternative::Answers {
                goal,
                subgoal,
                index,
            } => self.take_answer(goal, subgoal, index, next),
            Alternative::Items { term, list } => match self.heap.split(list, Functor::CONS) {
                Some([item, list]) => {
                    if list != Cell::NIL {
                        self.push_choice(Alternative::Items { term, list }, next);
                    }
                    Next::only_if(self.heap.unify(term, item), next)
                }
                None => Next::Fail,
            },
        })
    }

    /// Finds the innermost `catch/3` in `context` that takes the exception, and schedules its
    /// recovery goal. The *ball* is the term that is thrown.
    pub(super) fn throw(
        &mut self,
        exception: Exception,
        mut context: Continuation,
    ) -> Result<Continuation, Cause> {
        let exception = match exception {
            Exception::Thrown(ball) => self.heap.check_copy(ball).err().unwrap_or(exception),
            _ => exception,
        };
        let ball = exception.to_ball(&mut self.heap);
        let is_answer = self.program.purpose == Purpose::Condition
            && matches!(exception, Exception::UnknownPredicate(_));
        // A stronger solver might have bound the variable that is missed.
        let may_be_weak =
            matches!(exception, Exception::Instantiation) && self.heap.has_arithmetic_constraints();
        if (exception.is_limit() && !is_answer) || may_be_weak {
            return Err(Cause::Exception(self.heap.extract(ball)));
        }
        let ball = self.heap.detach(ball);
        while let Some(&Frame {
            task,
            barrier,
            next,
        }) = self.frames.get(context.0 as usize)
        {
            context = next;
            self.heap.work += 1;
            if !matches!(task, Task::LeaveCatch) {
                continue;
            }
            self.choices.truncate(barrier as usize + 1);
            let choice = self
                .pop_choice_above(barrier)
                .map(|choice| choice.alternative);
            let Some(Alternative::Catch {
                catcher,
                recovery,
                found,
            }) = choice
            else {
                unreachable!("no cut reaches a catch's choice while its goal runs");
            };
            self.discard_found(found);
            self.tables.unwind(barrier);
            let before = self.heap.mark();
            let thrown = self.heap.instantiate(&ball);
            if self.heap.unify(catcher, thrown) {
                return Ok(self.call_opaque(recovery, next));
            }
            self.heap.undo(before);
        }
        let ball = self.heap.instantiate(&ball);
        Err(Cause::Exception(self.heap.extract(ball)))
    }

    /// Schedules a goal whose cuts stay inside it.
    pub(super) fn call_opaque(&mut self, goal: Cell, next: Continuation) -> Continuation {
        self.then(Task::Call(goal), self.barrier(), next)
    }

    fn if_then_else(
        &mut self,
        [condition, then]: [Cell; 2],
        otherwise: Cell,
        commit: Task<'p>,
        barrier: u32,
        next: Continuation,
    ) -> Continuation {
        let choice = self.barrier();
        self.push_choice(
            Alternative::Goal {
                goal: otherwise,
                barrier,
            },
            next,
        );
        let then = self.then(Task::Call(then), barrier, next);
        let commit = self.then(commit, choice, then);
        self.call_opaque(condition, commit)
    }

    /// The goal that `call(Closure, Extra…)` stands for.
    fn apply_closure(&mut self, call: Cell) -> Result<Cell, Exception> {
        let closure = self.heap.unqualified(self.heap.argument(call, 0));
        let extra = &self.heap.argument_cells(call)[1..];
        let functor = self
            .heap
            .root(closure)
            .as_functor()
            .ok_or(Exception::wrong_type("callable", closure))?;
        if extra.is_empty() {
            return Ok(closure);
        }
        let arguments = [self.heap.argument_cells(closure), extra].concat();
        if arguments.len() > u16::MAX.into() {
            return Err(Exception::Representation("max_arity"));
        }
        self.heap.work += arguments.len();
        Ok(self.heap.new_structure(functor.name, &arguments))
    }

    fn between(&mut self, goal: Cell, next: Continuation) -> Step<'p> {
        let [low, high, variable] = self.heap.arguments(goal);
        let is_endless = high
            .as_functor()
            .is_some_and(|atom| matches!(atom.name.as_str(), "inf" | "infinite"));
        let low = integer(low)?;
        let high = if is_endless { i64::MAX } else { integer(high)? };
        match variable.as_reference() {
            Some(_) => self.retry(
                Alternative::Between {
                    variable,
                    low,
                    high,
                },
                next,
            ),
            None => Ok(Next::only_if(
                (low..=high).contains(&integer(variable)?),
                next,
            )),
        }
    }
}
