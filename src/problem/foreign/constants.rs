//! The constants for `#`: those that the background answers with, starting from the terms of each positive
//! example. This is the walk that builds a bottom clause in Muggleton's *Inverse Entailment and Progol*.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::mode::{Mode, Role, variable};
use crate::logic::{Term, TermRef};
use crate::prolog::{Engine, Interrupt, Program, Scope};

const MAX_ANSWERS: usize = 100;
const MAX_INFERENCES: u64 = 20_000;
const MAX_CALLS_PER_LAYER: usize = 500;
/// For all the examples together, so that a large problem opens soon.
const MAX_CALLS: usize = 200_000;
/// A call that faults may have spent all its inferences, so a mode is given up after so many.
const MAX_FAULTS: usize = 50;
const MAX_CONSTANTS: usize = 1_000;

/// For one mode, the values of its constant slots in the order of their discovery.
#[derive(Clone, Default)]
pub struct Found {
    pub tuples: Vec<Vec<Term>>,
    seen: FxHashSet<Vec<Term>>,
    faults: usize,
    pub is_cut_short: bool,
}

/// The ground terms met so far on one example, with their types.
#[derive(Default)]
struct Known {
    terms: Vec<(Option<Term>, Term)>,
    seen: FxHashSet<(Option<Term>, Term)>,
}

/// What is found for each of `heads`, and for each of `bodies` within `depth` literals of a head.
pub fn find(program: &Program, heads: &[Mode], bodies: &[Mode], positives: &[Term], depth: usize) -> [Vec<Found>; 2] {
    let interrupt = Interrupt::default();
    let mut walk = Walk { engine: Engine::new(program, &interrupt), calls: 0 };
    let [mut in_heads, mut in_bodies] = [heads, bodies].map(|modes| vec![Found::default(); modes.len()]);
    let needs_walk = bodies.iter().any(|mode| mode.positions(Role::Constant).next().is_some());
    for example in positives {
        let mut known = Known::default();
        for (head, found) in heads.iter().zip(&mut in_heads) {
            if let Some(values) = walk.matching(head, example.as_ref()) {
                found.note(head, &values);
                known.note(head, values);
            }
        }
        if needs_walk {
            walk.saturate(bodies, &mut in_bodies, known, depth);
        }
    }
    [in_heads, in_bodies]
}

struct Walk<'p> {
    engine: Engine<'p>,
    calls: usize,
}

impl Walk<'_> {
    /// The values of the slots, if `example` fits the mode.
    fn matching(&mut self, mode: &Mode, example: TermRef<'_>) -> Option<Vec<Term>> {
        let start = self.engine.state();
        let mut scope = Scope::default();
        let heap = &mut self.engine.heap;
        let literal = heap.load(mode.literal.as_ref(), &mut scope);
        let example = heap.load(example, &mut Scope::default());
        let values = heap.unify(literal, example).then(|| self.values(mode, &mut scope));
        self.engine.rewind(start);
        values
    }

    fn saturate(&mut self, modes: &[Mode], found: &mut [Found], mut known: Known, depth: usize) {
        let mut earlier = None;
        for _ in 0..depth {
            let layer = known.terms.len();
            if earlier == Some(layer) {
                return;
            }
            for (mode, found) in modes.iter().zip(&mut *found) {
                let candidates = mode.positions(Role::Input).map(|position| {
                    let wanted = &mode.slots[position].of_type;
                    (0..layer).filter(|&it| wanted.is_none() || known.terms[it].0 == *wanted).collect_vec()
                });
                let choices = candidates.collect_vec().into_iter().multi_cartesian_product().take(MAX_CALLS_PER_LAYER);
                for choice in choices.filter(|choice| earlier.is_none_or(|old| choice.iter().any(|&it| it >= old))) {
                    if self.calls == MAX_CALLS || found.faults == MAX_FAULTS {
                        found.is_cut_short = true;
                        break;
                    }
                    let inputs = choice.iter().map(|&it| known.terms[it].1.as_ref());
                    for values in self.answers(mode, inputs, found) {
                        found.note(mode, &values);
                        known.note(mode, values);
                    }
                }
            }
            earlier = Some(layer);
        }
    }

    /// The values of the slots at each answer.
    fn answers<'t>(
        &mut self,
        mode: &Mode,
        inputs: impl Iterator<Item = TermRef<'t>>,
        found: &mut Found,
    ) -> Vec<Vec<Term>> {
        self.calls += 1;
        let start = self.engine.state();
        let mut scope = Scope::default();
        let heap = &mut self.engine.heap;
        let goal = heap.load(mode.literal.as_ref(), &mut scope);
        for (position, input) in mode.positions(Role::Input).zip(inputs) {
            let slot = heap.load(Term::from(variable(position)).as_ref(), &mut scope);
            let input = heap.load(input, &mut Scope::default());
            heap.unify(slot, input);
        }
        let mut query = self.engine.query(goal, MAX_INFERENCES);
        let mut answers = Vec::new();
        while answers.len() < MAX_ANSWERS {
            match self.engine.next_solution(&mut query) {
                Ok(true) => answers.push(self.values(mode, &mut scope)),
                outcome => {
                    found.faults += usize::from(outcome.is_err());
                    break;
                }
            }
        }
        self.engine.rewind(start);
        answers
    }

    fn values(&mut self, mode: &Mode, scope: &mut Scope) -> Vec<Term> {
        let heap = &mut self.engine.heap;
        let value = |position| {
            let slot = heap.load(Term::from(variable(position)).as_ref(), scope);
            heap.extract(slot)
        };
        (0..mode.slots.len()).map(value).collect()
    }
}

impl Found {
    fn note(&mut self, mode: &Mode, values: &[Term]) {
        let tuple = mode.positions(Role::Constant).map(|position| values[position].clone()).collect_vec();
        if !tuple.iter().all(is_ground) || self.seen.contains(&tuple) {
            return;
        }
        if self.tuples.len() == MAX_CONSTANTS {
            self.is_cut_short = true;
        } else {
            self.seen.insert(tuple.clone());
            self.tuples.push(tuple);
        }
    }
}

impl Known {
    fn note(&mut self, mode: &Mode, values: Vec<Term>) {
        for (slot, value) in mode.slots.iter().zip(values) {
            let typed = (slot.of_type.clone(), value);
            if slot.role != Role::Constant && is_ground(&typed.1) && self.seen.insert(typed.clone()) {
                self.terms.push(typed);
            }
        }
    }
}

fn is_ground(term: &Term) -> bool {
    term.as_ref().variables().next().is_none()
}
