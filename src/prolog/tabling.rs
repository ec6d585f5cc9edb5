//! `:- table`: a call of a tabled predicate gives each of its answers once, and ends even where
//! the predicate is left-recursive.
//!
//! This is linear tabling, after Neng-Fa Zhou and others, *Linear Tabling Strategies and
//! Optimizations*. A call that meets a variant of itself takes the answers found so far, and the
//! oldest call of such a loop, its *leader*, is run again until no answer is new. The tables last
//! until the outermost tabled call is complete, so that no call depends on an earlier one.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::builtins::Exception;
use super::cell::Cell;
use super::copy::Scope;
use super::engine::{Alternative, Continuation, Engine, Next, Step, Task};
use super::procedure::Procedure;
use super::program::Definition;
use crate::logic::{Functor, FxIndexMap, Term, TermRef, Token, symbol};

/// One predicate of a `table` directive.
#[derive(Clone, Debug)]
pub struct Tabling {
    pub predicate: Functor,
    /// For `path(_,_,min)`: the position of the argument, and how a new value must compare with the
    /// old one to replace it. With `first`, none does.
    moded: Option<(usize, Option<Ordering>)>,
}

impl Tabling {
    pub fn of(predicate: Functor) -> Self {
        Self {
            predicate,
            moded: None,
        }
    }

    /// Reads a head with `min`, `max` or `first` for at most one argument.
    pub fn with_modes(head: TermRef<'_>) -> Option<Self> {
        let mut tabling = Self::of(head.functor()?);
        for (position, mode) in head.arguments().enumerate() {
            let replaces = match mode.root().as_atom().map(|it| it.as_str()) {
                _ if mode.root().as_var().is_some() => continue,
                Some("index" | "+") => continue,
                Some("min") => Some(Ordering::Less),
                Some("max") => Some(Ordering::Greater),
                Some("first" | "-") => None,
                _ => return None,
            };
            if tabling.moded.replace((position, replaces)).is_some() {
                return None;
            }
        }
        Some(tabling)
    }

    /// The goal with a new variable for its moded argument. Calls, or answers, that have the same
    /// key are one.
    fn key(&self, goal: TermRef<'_>) -> Term {
        let Some((moded, _)) = self.moded else {
            return goal.to_term();
        };
        let variable = Term::from(Token::var(goal.next_variable()));
        let arguments = goal.arguments().enumerate();
        let arguments = arguments.map(|(position, it)| {
            if position == moded {
                variable.as_ref()
            } else {
                it
            }
        });
        Term::compound(self.predicate.name, arguments)
            .as_ref()
            .renumbered()
    }
}

/// A tabled predicate.
#[derive(Debug)]
pub struct Tabled {
    pub tabling: Tabling,
    pub procedure: Procedure,
}

/// An index into the subgoals.
#[derive(Clone, Copy)]
pub struct SubgoalId(u32);

/// A call, up to renaming, and its answers by their keys.
#[derive(Default)]
struct Subgoal {
    answers: FxIndexMap<Term, Term>,
    state: State,
}

#[derive(Clone, Copy, Default)]
enum State {
    /// Its clauses have not been run in this round of its leader.
    #[default]
    Stale,
    /// It is being run, or has been run in this round. Its answers may grow until the run with
    /// this number is over.
    Incomplete(u64),
    Complete,
}

/// A subgoal whose clauses are being run.
struct Run {
    subgoal: SubgoalId,
    /// Runs are numbered as they begin, as in Tarjan's algorithm for strongly connected components.
    number: u64,
    /// The oldest run from which it has taken answers that may be incomplete.
    depends_on: Option<u64>,
    has_new_answers: bool,
    /// The choice that ends the run, as an index into the choices.
    choice: u32,
    /// Where its subgoal is among the incomplete ones.
    first_incomplete: usize,
}

#[derive(Default)]
pub struct Tables {
    ids: FxHashMap<Term, SubgoalId>,
    subgoals: Vec<Subgoal>,
    /// Outermost first.
    runs: Vec<Run>,
    incomplete: Vec<SubgoalId>,
    runs_begun: u64,
    /// The memory in use, roughly.
    pub words: usize,
}

impl Tables {
    fn subgoal(&mut self, SubgoalId(index): SubgoalId) -> &mut Subgoal {
        &mut self.subgoals[index as usize]
    }

    fn depend_on(&mut self, number: u64) {
        if let Some(run) = self.runs.last_mut() {
            run.depends_on = Some(run.depends_on.map_or(number, |known| known.min(number)));
        }
    }

    /// Puts the incomplete subgoals from `first` on into another state.
    fn settle(&mut self, first: usize, state: State) {
        for subgoal in self.incomplete.split_off(first) {
            self.subgoal(subgoal).state = state;
        }
    }

    /// Gives up the runs whose choices an exception or a halt has removed.
    #[inline]
    pub fn unwind(&mut self, choices: u32) {
        while let Some(run) = self.runs.pop_if(|run| run.choice >= choices) {
            self.settle(run.first_incomplete, State::Stale);
            if self.runs.is_empty() {
                *self = Self::default();
            }
        }
    }
}

impl<'p> Engine<'p> {
    pub(super) fn call_tabled(
        &mut self,
        goal: Cell,
        tabled: &'p Tabled,
        next: Continuation,
    ) -> Step<'p> {
        let key = tabled.tabling.key(self.variant(goal)?.as_ref());
        let tables = &mut self.tables;
        let subgoal = *tables.ids.entry(key.clone()).or_insert_with(|| {
            tables.words += 16 + key.as_ref().tokens().len();
            tables.subgoals.push(Subgoal::default());
            SubgoalId(tables.subgoals.len() as u32 - 1)
        });
        match tables.subgoal(subgoal).state {
            State::Complete => {}
            State::Incomplete(number) => {
                tables.depend_on(number);
                self.check_monotone(goal, next)?;
            }
            State::Stale => {
                tables.runs_begun += 1;
                let number = tables.runs_begun;
                tables.runs.push(Run {
                    subgoal,
                    number,
                    depends_on: None,
                    has_new_answers: false,
                    choice: self.choices.len() as u32,
                    first_incomplete: tables.incomplete.len(),
                });
                tables.incomplete.push(subgoal);
                tables.subgoal(subgoal).state = State::Incomplete(number);
                self.push_choice(Alternative::FinishTabled { goal, tabled }, next);
                let goal = self.heap.load(key.as_ref(), &mut Scope::default());
                return Ok(Next::Call {
                    goal,
                    procedure: &tabled.procedure,
                    next: self.then(Task::AddAnswer(goal, tabled), self.barrier(), next),
                });
            }
        }
        Ok(self.take_answer(goal, subgoal, 0, next))
    }

    /// `'$is_tabled'(Goal)`.
    pub(super) fn is_tabled(&self, goal: Cell) -> bool {
        let functor = self.heap.root(self.heap.argument(goal, 0)).as_functor();
        let definition = functor.and_then(|it| self.program.definition(it));
        matches!(definition, Some(Definition::Tabled(_)))
    }

    /// Answers that may yet grow must not be negated, counted or cut, since what was concluded from
    /// their absence could not be taken back. A cut loses no answer of a ground goal.
    fn check_monotone(&mut self, goal: Cell, mut next: Continuation) -> Result<(), Exception> {
        loop {
            let frame = self.frames[next.0 as usize];
            self.heap.work += 1;
            let commits = match frame.task {
                Task::AddAnswer(..) => return Ok(()),
                Task::Cut | Task::SoftCut | Task::CountSolution | Task::Collect(_) => true,
                Task::Resume(rest) => rest.has_cut() && !self.heap.variables(goal).is_empty(),
                Task::Call(_) | Task::LeaveCatch => false,
            };
            if commits {
                return Err(Exception::lacking("negation or a cut within a tabled loop"));
            }
            next = frame.next;
        }
    }

    /// The term with its variables numbered, so that variants are equal.
    pub(super) fn variant(&mut self, term: Cell) -> Result<Term, Exception> {
        let variant = self.heap.extract(term);
        let tokens = variant.as_ref().tokens();
        self.heap.work += 4 * tokens.len();
        // What can't be written out is cut short with `...`, which a term may also have of its own.
        let is_cut_short = tokens.contains(&Token::atom(symbol::ELLIPSIS))
            && (tokens.len() > self.heap.top() as usize || !self.heap.is_acyclic(term));
        match is_cut_short {
            true => Err(Exception::lacking("a store of cyclic or huge terms")),
            false => Ok(variant),
        }
    }

    /// Keeps a solution of the innermost run.
    pub(super) fn add_answer(&mut self, goal: Cell, tabled: &Tabled) -> Result<(), Exception> {
        self.heap.check_copy(goal)?;
        let answer = self.variant(goal)?;
        let key = tabled.tabling.key(answer.as_ref());
        let tables = &mut self.tables;
        let run = tables.runs.last_mut().expect("only a run adds answers");
        let answers = &mut tables.subgoals[run.subgoal.0 as usize].answers;
        let is_new = match (answers.get(&key), tabled.tabling.moded) {
            (None, _) => true,
            (Some(old), Some((position, Some(better)))) => {
                let old = self.heap.load(old.as_ref(), &mut Scope::default());
                let [new, old] = [goal, old].map(|it| self.heap.argument(it, position));
                self.heap.compare(new, old) == better
            }
            (Some(_), _) => false,
        };
        if is_new {
            run.has_new_answers = true;
            tables.words += 8 + 2 * answer.as_ref().tokens().len();
            answers.insert(key, answer);
        }
        Ok(())
    }

    /// Goes on once the clauses of the innermost run have no more solutions.
    pub(super) fn finish_tabled(
        &mut self,
        goal: Cell,
        tabled: &'p Tabled,
        next: Continuation,
    ) -> Step<'p> {
        let tables = &mut self.tables;
        let run = tables.runs.pop().expect("a run has this choice");
        match (run.depends_on, tables.runs.last_mut()) {
            (Some(older), Some(caller)) if older < run.number => {
                caller.has_new_answers |= run.has_new_answers;
                tables.depend_on(older);
                tables.subgoal(run.subgoal).state = State::Incomplete(older);
                self.check_monotone(goal, next)?;
            }
            (Some(_), _) if run.has_new_answers => {
                tables.settle(run.first_incomplete, State::Stale);
                return self.call_tabled(goal, tabled, next);
            }
            (_, Some(_)) => tables.settle(run.first_incomplete, State::Complete),
            (_, None) => {
                let mut tables = std::mem::take(tables);
                let answers = tables.subgoal(run.subgoal).answers.values();
                let answers: Vec<Cell> = answers.map(|it| self.load_answer(it)).collect();
                let list = self.heap.new_list(answers);
                return self.retry(Alternative::Items { term: goal, list }, next);
            }
        }
        Ok(self.take_answer(goal, run.subgoal, 0, next))
    }

    fn load_answer(&mut self, answer: &Term) -> Cell {
        self.heap.work += answer.as_ref().tokens().len();
        self.heap.load(answer.as_ref(), &mut Scope::default())
    }

    /// Unifies the goal with one answer. The answers after it may include some that are found
    /// meanwhile.
    pub(super) fn take_answer(
        &mut self,
        goal: Cell,
        subgoal: SubgoalId,
        index: u32,
        next: Continuation,
    ) -> Next<'p> {
        let answers = &self.tables.subgoal(subgoal).answers;
        let Some(answer) = answers.get_index(index as usize).map(|(_, it)| it.clone()) else {
            return Next::Fail;
        };
        let rest = Alternative::Answers {
            goal,
            subgoal,
            index: index + 1,
        };
        self.push_choice(rest, next);
        let answer = self.load_answer(&answer);
        Next::only_if(self.heap.unify(goal, answer), next)
    }
}
