//! The constants for `#`: those that the background answers with, starting from the terms of each
//! positive example. This is the saturation that builds a bottom clause in Muggleton's *Inverse
//! Entailment and Progol*.

use itertools::Itertools;

use crate::logic::{FxIndexSet, Printer, Term, TermRef};
use crate::problem::{Mode, Modes, Placemarker, Role};
use crate::prolog::{Engine, Fault, Halt, Interrupt, Program, Scope};

const MAX_ANSWERS: usize = 100;
const MAX_INFERENCES: u64 = 20_000;
const MAX_CALLS_PER_LAYER: usize = 500;
/// For all the examples together, so that a large problem opens soon.
const MAX_CALLS: usize = 200_000;
/// A call that faults may have spent all its inferences, so a mode is given up after so many.
const MAX_FAULTS: usize = 50;
const MAX_CONSTANTS: usize = 1_000;

/// The constants for each mode, in the order of the modes.
pub struct Constants {
    pub in_heads: Vec<Found>,
    pub in_bodies: Vec<Found>,
}

/// The constants for one mode.
#[derive(Clone, Default)]
pub struct Found {
    /// Each has a value for every `#` place. They are in the order of their discovery.
    pub tuples: FxIndexSet<Vec<Term>>,
    /// Some call of the mode had a term for each input.
    pub is_called: bool,
    pub first_fault: Option<Fault>,
    faults: usize,
    /// A limit stopped the search for them.
    pub is_cut_short: bool,
}

/// The ground terms met so far on one example, each after its type if it has one.
#[derive(Default)]
struct Known {
    terms: FxIndexSet<(Option<Term>, Term)>,
}

/// Looks at the heads, and at the bodies within `depth` literals of a head.
pub fn find(program: &Program, modes: &Modes, positives: &[Term], depth: usize) -> Constants {
    let interrupt = Interrupt::default();
    let mut saturation = Saturation {
        engine: Engine::new(program, &interrupt),
        calls: 0,
    };
    let mut in_heads = vec![Found::default(); modes.heads.len()];
    let mut in_bodies = vec![Found::default(); modes.bodies.len()];
    let needs_saturation = modes.have_constants();
    for example in positives {
        let mut known = Known::default();
        for (head, found) in modes.heads.iter().zip(&mut in_heads) {
            if let Some(values) = saturation.matching(head, example.as_ref()) {
                found.is_called = true;
                found.record(head, &values);
                known.record(head, values);
            }
        }
        if needs_saturation {
            saturation.saturate(&modes.bodies, &mut in_bodies, known, depth);
        }
    }
    Constants {
        in_heads,
        in_bodies,
    }
}

struct Saturation<'p> {
    engine: Engine<'p>,
    calls: usize,
}

impl Saturation<'_> {
    /// The values of the placemarkers, if `example` fits the mode.
    fn matching(&mut self, mode: &Mode, example: TermRef<'_>) -> Option<Vec<Term>> {
        let start = self.engine.state();
        let mut scope = Scope::default();
        let heap = &mut self.engine.heap;
        let literal = heap.load(mode.literal(), &mut scope);
        let example = heap.load(example, &mut Scope::default());
        let values = heap
            .unify(literal, example)
            .then(|| self.values(mode, &mut scope));
        self.engine.rewind(start);
        values
    }

    /// Calls each mode on the known terms, layer by layer. The answers in one layer are the inputs
    /// of the next, and every call takes at least one input from the latest layer.
    fn saturate(&mut self, modes: &[Mode], found: &mut [Found], mut known: Known, depth: usize) {
        let mut earlier = None;
        for _ in 0..depth {
            let layer = known.terms.len();
            if earlier == Some(layer) {
                return;
            }
            for (mode, found) in modes.iter().zip(&mut *found) {
                let candidates = mode.with_role(Role::Input).map(|input| {
                    let wanted = ground_type(input);
                    (0..layer)
                        .filter(|&it| wanted.is_none() || known.terms[it].0 == wanted)
                        .collect_vec()
                });
                let choices = candidates
                    .collect_vec()
                    .into_iter()
                    .multi_cartesian_product()
                    .take(MAX_CALLS_PER_LAYER);
                for choice in choices
                    .filter(|choice| earlier.is_none_or(|old| choice.iter().any(|&it| it >= old)))
                {
                    if self.calls == MAX_CALLS || found.faults == MAX_FAULTS {
                        found.is_cut_short = true;
                        break;
                    }
                    let inputs = choice.iter().map(|&it| known.terms[it].1.as_ref());
                    for values in self.answers(mode, inputs, found) {
                        found.record(mode, &values);
                        known.record(mode, values);
                    }
                }
            }
            earlier = Some(layer);
        }
    }

    /// The values of the placemarkers at each answer.
    fn answers<'t>(
        &mut self,
        mode: &Mode,
        inputs: impl Iterator<Item = TermRef<'t>>,
        found: &mut Found,
    ) -> Vec<Vec<Term>> {
        self.calls += 1;
        found.is_called = true;
        let start = self.engine.state();
        let mut scope = Scope::default();
        let heap = &mut self.engine.heap;
        let goal = heap.load(mode.literal(), &mut scope);
        for (placemarker, input) in mode.with_role(Role::Input).zip(inputs) {
            let variable = heap.load(placemarker.variable(), &mut scope);
            let input = heap.load(input, &mut Scope::default());
            heap.unify(variable, input);
        }
        let mut query = self.engine.query(goal, MAX_INFERENCES);
        let mut answers = Vec::new();
        while answers.len() < MAX_ANSWERS {
            match self.engine.next_solution(&mut query) {
                Ok(true) => answers.push(self.values(mode, &mut scope)),
                Err(Halt::Fault(cause)) => {
                    found.faults += 1;
                    found
                        .first_fault
                        .get_or_insert_with(|| self.engine.fault(goal, cause));
                    break;
                }
                Ok(false) | Err(Halt::Interrupted) => break,
            }
        }
        self.engine.rewind(start);
        answers
    }

    fn values(&mut self, mode: &Mode, scope: &mut Scope) -> Vec<Term> {
        let heap = &mut self.engine.heap;
        let value = |placemarker: &Placemarker| {
            let variable = heap.load(placemarker.variable(), scope);
            heap.extract(variable)
        };
        mode.placemarkers().iter().map(value).collect()
    }
}

impl Found {
    /// Why there is none.
    pub fn reason_for_none(&self, printer: Printer<'_>) -> String {
        match &self.first_fault {
            Some(fault) => format!("the goal {}", fault.describe(printer)),
            None if self.is_called => {
                "the literal is called with a variable for `#`, and its answer has to bind it"
                    .into()
            }
            None => "no example reaches it: see to the types of its inputs, the modes that give \
                     them, and the setting `i`"
                .into(),
        }
    }

    fn record(&mut self, mode: &Mode, values: &[Term]) {
        let constants = mode
            .placemarkers()
            .iter()
            .zip(values)
            .filter(|(it, _)| it.role() == Role::Constant);
        let tuple = constants.map(|(_, value)| value.clone()).collect_vec();
        if !tuple.iter().all(|it| it.as_ref().is_ground()) || self.tuples.contains(&tuple) {
            return;
        }
        if self.tuples.len() == MAX_CONSTANTS {
            self.is_cut_short = true;
        } else {
            self.tuples.insert(tuple);
        }
    }
}

impl Known {
    fn record(&mut self, mode: &Mode, values: Vec<Term>) {
        for (placemarker, value) in mode.placemarkers().iter().zip(values) {
            if placemarker.role() != Role::Constant && value.as_ref().is_ground() {
                self.terms.insert((ground_type(placemarker), value));
            }
        }
    }
}

/// `None` for a placemarker that takes every type.
fn ground_type(placemarker: &Placemarker) -> Option<Term> {
    let of_type = placemarker.of_type();
    of_type.is_ground().then(|| of_type.to_term())
}
