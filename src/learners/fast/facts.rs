//! What the background answers. Each call is run once, and each ground term gets a number, so that
//! trying a literal on an example is one look in a hash table.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::flow::Action;
use super::language::{Language, background_goal, slots};
use crate::logic::{Term, symbol};
use crate::prolog::{Cause, Cell, Engine, Fault, Halt, Interrupted, Scope};

/// A ground term, by its number.
pub type Value = u32;
/// A value that can't be told before the theory is whole, or that is not ground. It matches any other.
pub const UNKNOWN: Value = Value::MAX;
/// In a call, an argument that is left unbound.
pub const FREE: Value = Value::MAX - 1;

/// Past this many solutions of one call, one unknown solution stands for the rest.
const MAX_SOLUTIONS: usize = 256;
/// A call gets this many inferences, and then eight times more until they are enough, which measures it.
pub const FIRST_BUDGET: u64 = 500;
/// Past this many words the facts are forgotten, and found again as they are needed.
const MAX_WORDS: usize = 24 << 20;

#[derive(Default)]
pub struct Facts {
    terms: Vec<Term>,
    values: FxHashMap<Term, Value>,
    /// By the number of a mode or a shape, and then the arguments.
    calls: FxHashMap<Box<[Value]>, Outcome>,
    solutions: Vec<Value>,
    faults: Vec<Fault>,
    /// For each fault, whether a call has met it since they were last collected.
    is_met: Vec<bool>,
    words: usize,
    /// The largest budget that a call has needed since this was last taken.
    longest: u32,
}

#[derive(Clone)]
struct Outcome {
    solutions: Range<u32>,
    count: u16,
    /// A budget that was enough for it.
    inferences: u32,
    /// The fault that ended the call.
    fault: Option<u16>,
}

/// The solutions of a call, each with a value for every slot.
pub struct Answers<'a> {
    values: &'a [Value],
    count: usize,
    /// It ended in a fault.
    pub is_maybe: bool,
}

impl Answers<'_> {
    pub fn iter(&self) -> impl Iterator<Item = &[Value]> {
        let width = self.values.len() / self.count.max(1);
        (0..self.count).map(move |index| &self.values[index * width..][..width])
    }
}

/// The number by which [`Facts::call`] knows a literal or a term.
pub fn relation(action: Action) -> Value {
    match action {
        Action::Add { mode } => 2 * mode,
        Action::Open { shape, .. } => 2 * shape + 1,
        Action::Unify(_) => UNKNOWN,
    }
}

impl Facts {
    pub fn is_full(&self) -> bool {
        self.words > MAX_WORDS
    }

    /// One of each kind of fault that calls have met since the last time.
    pub fn take_faults(&mut self) -> impl Iterator<Item = Fault> {
        let met =
            self.faults.iter().zip(&mut self.is_met).filter_map(|(it, is_met)| std::mem::take(is_met).then_some(it));
        met.cloned()
    }

    pub fn take_longest(&mut self) -> u64 {
        std::mem::take(&mut self.longest).into()
    }

    /// `key` is the [`relation`], for a term the value that is opened, and the value of each slot.
    #[inline]
    pub fn call(
        &mut self,
        key: &[Value],
        language: &Language,
        engine: &mut Engine<'_>,
        budget: u64,
    ) -> Result<Answers<'_>, Interrupted> {
        let Outcome { solutions, count, inferences, fault } = match self.calls.get(key) {
            Some(known) => known.clone(),
            None => self.learn(key, language, engine, budget)?,
        };
        match fault {
            Some(fault) => self.is_met[usize::from(fault)] = true,
            None => self.longest = self.longest.max(inferences),
        }
        let values = &self.solutions[solutions.start as usize..solutions.end as usize];
        Ok(Answers { values, count: count.into(), is_maybe: fault.is_some() })
    }

    #[cold]
    fn learn(
        &mut self,
        key: &[Value],
        language: &Language,
        engine: &mut Engine<'_>,
        budget: u64,
    ) -> Result<Outcome, Interrupted> {
        let before = engine.state();
        let heap = &mut engine.heap;
        let index = key[0] as usize / 2;
        let (called, goal, slots, arguments) = if key[0].is_multiple_of(2) {
            let declaration = heap.instantiate(&language.modes[index].declaration);
            let [literal, inputs, outputs] = heap.arguments(declaration);
            (literal, background_goal(heap, &[literal]), slots(heap, &[inputs, outputs]), &key[1..])
        } else {
            let declaration = heap.instantiate(&language.shapes[index]);
            let [_, term, parts] = heap.arguments(declaration);
            let whole = heap.load(self.terms[key[1] as usize].as_ref(), &mut Scope::default());
            (term, heap.new_structure(symbol::EQUALS, &[term, whole]), slots(heap, &[parts]), &key[2..])
        };
        let slots = slots.into_iter().map(|[variable, _]| variable).collect_vec();
        let matches = slots.iter().zip(arguments).filter(|&(_, &value)| value != FREE).all(|(&slot, &value)| {
            let term = heap.load(self.terms[value as usize].as_ref(), &mut Scope::default());
            heap.unify(slot, term)
        });
        let mut inferences = FIRST_BUDGET.min(budget);
        let (solutions, fault) = loop {
            match matches
                .then(|| self.solve(goal, &slots, arguments, engine, inferences))
                .transpose()?
                .unwrap_or_default()
            {
                (_, Some(Cause::Inferences(_))) if inferences < budget => {
                    inferences = inferences.saturating_mul(8).min(budget)
                }
                outcome => break outcome,
            }
        };
        let fault = fault.map(|cause| self.note(Fault { goal: engine.heap.extract(called), cause }));
        engine.rewind(before);
        let first = self.solutions.len() as u32;
        let inferences = u32::try_from(inferences).unwrap_or(u32::MAX);
        self.solutions.extend(solutions.iter().flatten());
        self.words += key.len() + solutions.len() * slots.len() / 2 + 8;
        let outcome =
            Outcome { solutions: first..self.solutions.len() as u32, count: solutions.len() as u16, inferences, fault };
        self.calls.insert(key.into(), outcome.clone());
        Ok(outcome)
    }

    /// The distinct values of `slots` in the solutions of `goal`, and the fault that ended them. The slots
    /// that are not free in `given` keep their value there.
    pub fn solve(
        &mut self,
        goal: Cell,
        slots: &[Cell],
        given: &[Value],
        engine: &mut Engine<'_>,
        budget: u64,
    ) -> Result<(Vec<Vec<Value>>, Option<Cause>), Interrupted> {
        let mut query = engine.query(goal, budget);
        let mut solutions = Vec::new();
        for _ in 0..MAX_SOLUTIONS {
            match engine.next_solution(&mut query) {
                Ok(true) => {}
                Ok(false) => return Ok((solutions, None)),
                Err(Halt::Fault(cause)) => return Ok((solutions, Some(cause))),
                Err(Halt::Interrupted) => return Err(Interrupted),
            }
            let value = |(&slot, &value)| if value == FREE { self.number(engine.heap.extract(slot)) } else { value };
            let solution = slots.iter().zip(given).map(value).collect_vec();
            if !solutions.contains(&solution) {
                solutions.push(solution);
            }
            if !given.contains(&FREE) {
                return Ok((solutions, None));
            }
        }
        solutions.push(given.iter().map(|&value| if value == FREE { UNKNOWN } else { value }).collect());
        Ok((solutions, None))
    }

    fn number(&mut self, term: Term) -> Value {
        let tokens = term.as_ref().tokens();
        if tokens.iter().any(|token| token.as_var().is_some() || token.as_atom() == Some(symbol::ELLIPSIS)) {
            return UNKNOWN;
        }
        let words = 2 * tokens.len() + 8;
        *self.values.entry(term).or_insert_with_key(|term| {
            self.words += words;
            self.terms.push(term.clone());
            self.terms.len() as Value - 1
        })
    }

    fn note(&mut self, fault: Fault) -> u16 {
        let known = self.faults.iter().position(|known| known.is_like(&fault));
        let index = known.unwrap_or_else(|| {
            self.faults.push(fault);
            self.is_met.push(false);
            self.faults.len() - 1
        });
        index.min(u16::MAX.into()) as u16
    }
}
