//! The background calls that are known not to end.
//!
//! A call that loops costs its whole budget, and a search makes the same call for theory after
//! theory. The background has no state, so the outcome of the first such call holds for the rest.

use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::copy::Template;
use super::heap::Heap;
use super::interrupt::Interrupt;

/// The most cells that the calls kept may have together.
const MAX_WORDS: usize = 1 << 20;

/// Provers on several threads share it, and no answer depends on what it holds.
#[derive(Debug, Default)]
pub struct EndlessCalls {
    has_any: AtomicBool,
    known: RwLock<Known>,
}

#[derive(Debug, Default)]
struct Known {
    /// How many solutions each call gave before it was given up.
    solutions: FxHashMap<Call, u32>,
    words: usize,
}

/// All that the course of a call depends on.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Call {
    goal: Template,
    /// The positions of the goal's variables, from the oldest to the youngest. Comparing two
    /// variables depends on this order.
    ages: Vec<usize>,
    budget: u64,
}

impl Call {
    /// `None` while goals wait, since the call depends on them too.
    fn new(goal: Cell, budget: u64, heap: &mut Heap) -> Option<Self> {
        if heap.has_constraints() {
            return None;
        }
        let work = heap.work;
        let variables = heap.variables(goal);
        let mut ages: Vec<usize> = (0..variables.len()).collect();
        ages.sort_by_key(|&position| variables[position].as_reference());
        let goal = heap.detach(goal);
        heap.work = work;
        Some(Self { goal, ages, budget })
    }
}

impl EndlessCalls {
    /// After how many solutions `goal` is given up, if it is known to spend its budget.
    #[inline]
    pub fn solutions_of(
        &self,
        goal: Cell,
        budget: u64,
        heap: &mut Heap,
        interrupt: &Interrupt,
    ) -> Option<u32> {
        self.has_any
            .load(Ordering::Relaxed)
            .then(|| self.look_up(goal, budget, heap, interrupt))?
    }

    #[cold]
    fn look_up(
        &self,
        goal: Cell,
        budget: u64,
        heap: &mut Heap,
        interrupt: &Interrupt,
    ) -> Option<u32> {
        let call = Call::new(goal, budget, heap)?;
        interrupt.charge(call.goal.words() as u64);
        self.known.read().solutions.get(&call).copied()
    }

    #[cold]
    pub fn insert(&self, goal: Cell, budget: u64, solutions: u32, heap: &mut Heap) {
        let Some(call) = Call::new(goal, budget, heap) else {
            return;
        };
        let mut known = self.known.write();
        if known.words > MAX_WORDS {
            *known = Known::default();
        }
        known.words += call.goal.words();
        known.solutions.insert(call, solutions);
        self.has_any.store(true, Ordering::Relaxed);
    }
}
