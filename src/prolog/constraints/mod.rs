//! Goals that wait for their variables: `dif/2`, and the constraints of `library(clpfd)`.
//!
//! The waiting goals are a list on the heap, whose open end starts at the heap's first cell. Adding
//! a goal binds that end, so backtracking removes it as it undoes any other binding.

mod bounds;
mod linear;

use itertools::Itertools;

use self::linear::Constraint;
use super::builtins::{Exception, Outcome};
use super::cell::{Address, Cell};
use super::heap::Heap;
use crate::logic::{Functor, symbol};

/// Where the list of waiting goals starts.
const FIRST: Cell = Cell::reference(0);

/// The values that may be tried to show that some constraints have a solution.
const MAX_TRIALS: usize = 500;

/// An item of the list.
#[derive(Clone, Copy)]
struct Waiting {
    /// A variable that is bound once the goal has been woken.
    is_woken: Cell,
    goal: Cell,
    /// The list of the variables that the goal had when it began to wait.
    variables: Cell,
    address: Address,
}

impl Heap {
    /// Whether any goal has waited on this branch of the search.
    #[inline(always)]
    pub(super) fn has_constraints(&self) -> bool {
        self.at(0) != FIRST
    }

    /// Tries again each waiting goal that has had a variable bound. False if one of them fails.
    #[inline(always)]
    pub(super) fn wake(&mut self) -> Outcome {
        if self.has_constraints() {
            self.wake_all(false)
        } else {
            Ok(true)
        }
    }

    /// Decides `goal` if it can, and else makes it wait.
    pub(super) fn constrain(&mut self, goal: Cell) -> Outcome {
        let top = self.top();
        Ok(self.impose(goal)? && (self.top() == top || self.wake_all(true)?))
    }

    #[cold]
    fn wake_all(&mut self, mut should_narrow: bool) -> Outcome {
        loop {
            let (mut woken, _) = self.waiting();
            woken.retain(|waiting| self.has_binding(waiting.variables));
            if woken.is_empty() {
                if !std::mem::take(&mut should_narrow) {
                    return Ok(true);
                }
                // This may bind variables, and so wake more goals.
                if !self.narrow()? {
                    return Ok(false);
                }
            }
            for waiting in woken {
                should_narrow = true;
                self.unify_constant(waiting.is_woken, Cell::NIL);
                if !self.impose(waiting.goal)? {
                    return Ok(false);
                }
            }
        }
    }

    fn impose(&mut self, goal: Cell) -> Outcome {
        let decided = match self.split(goal, DIF) {
            Some([left, right]) => self.differ(left, right),
            None => Constraint::read(self, goal)?.decide(self)?,
        };
        Ok(decided.unwrap_or_else(|| {
            self.suspend(goal);
            true
        }))
    }

    /// `None` if later bindings could make the terms the same, or keep them apart.
    pub(super) fn differ(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if self.compare(left, right).is_eq() {
            return Some(false);
        }
        let before = self.mark();
        let is_unifiable = self.unify(left, right);
        self.undo(before);
        (!is_unifiable).then_some(true)
    }

    fn suspend(&mut self, goal: Cell) {
        let variables = self.variables(goal);
        let variables = self.new_list(variables);
        let [is_woken, rest] = [self.new_variable(), self.new_variable()];
        let item = self.new_structure(symbol::ANY, &[is_woken, goal, variables, rest]);
        let (_, end) = self.waiting();
        self.unify(end, item);
    }

    /// The goals that still wait, oldest first, and the open end of their list.
    fn waiting(&mut self) -> (Vec<Waiting>, Cell) {
        let mut all = Vec::new();
        let mut rest = self.resolve(FIRST);
        while let Some(address) = rest.as_structure() {
            let [is_woken, goal, variables, next] = self.arguments(rest);
            all.extend(is_woken.as_reference().map(|_| Waiting {
                is_woken,
                goal,
                variables,
                address,
            }));
            self.work += 1;
            rest = next;
        }
        (all, rest)
    }

    /// Whether some item of a list of variables is no longer that unbound variable.
    fn has_binding(&self, mut variables: Cell) -> bool {
        while let Some(cons) = variables.as_structure() {
            let variable = self.at(cons + 1);
            if self.resolve(variable) != variable {
                return true;
            }
            variables = self.at(cons + 2);
        }
        false
    }

    /// The arithmetic constraints that wait, of those made at or above `since` on the heap.
    fn arithmetic_constraints(&mut self, since: Address) -> Result<Vec<Constraint>, Exception> {
        let (mut waiting, _) = self.waiting();
        waiting.retain(|it| it.address >= since && self.split(it.goal, DIF).is_none());
        waiting
            .into_iter()
            .map(|waiting| Constraint::read(self, waiting.goal))
            .try_collect()
    }

    /// Whether an arithmetic constraint still waits.
    pub(super) fn has_arithmetic_constraints(&mut self) -> bool {
        let (waiting, _) = self.waiting();
        waiting.iter().any(|it| self.split(it.goal, DIF).is_none())
    }

    /// A copy of a variable would lose the goals that wait for it, and so could take any value.
    #[inline]
    pub(super) fn check_copy(&mut self, term: Cell) -> Result<(), Exception> {
        if !self.has_constraints() {
            return Ok(());
        }
        let (waiting, _) = self.waiting();
        let goals = self.new_list(waiting.iter().map(|waiting| waiting.goal));
        let constrained = self.variables(goals);
        let copied = self.variables(term);
        self.work += constrained.len() * copied.len() / 4;
        match copied.iter().any(|variable| constrained.contains(variable)) {
            true => Err(Exception::lacking("a copy of a constrained variable")),
            false => Ok(()),
        }
    }

    /// A cut must not commit to a branch on which the constraints may have no solution. Narrowing
    /// shows that only of a linear constraint on one variable, so for others a solution is sought.
    pub(super) fn check_cut(&mut self, since: Address) -> Result<(), Exception> {
        let constraints = self.arithmetic_constraints(since)?;
        let is_plain = |it: &Constraint| it.is_linear() && it.variables().len() == 1;
        match constraints.iter().all(is_plain) || self.has_solution(&mut { MAX_TRIALS })? {
            true => Ok(()),
            false => Err(Exception::lacking("a stronger solver for constraints")),
        }
    }

    /// Tries values for the constrained variables, at most `trials` of them, and binds none.
    fn has_solution(&mut self, trials: &mut usize) -> Outcome {
        let Some((variable, values)) = self.values_to_try()? else {
            return Ok(true);
        };
        for value in values {
            let Some(left) = trials.checked_sub(1) else {
                break;
            };
            *trials = left;
            let before = self.mark();
            let holds = self.unify(variable, Cell::integer(value))
                && self.wake_all(true).unwrap_or(false)
                && self.has_solution(trials).unwrap_or(false);
            self.undo(before);
            if holds {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

const DIF: Functor = Functor::new(symbol::DIF, 2);
