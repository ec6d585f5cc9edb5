//! The relations that a table is joined to: the background's answers, and for a predicate that is being
//! learned, its positive examples.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{Value, Values};
use crate::learners::foil::settings::FoilSettings;
use crate::learners::foil::steps::is_negated;
use crate::logic::{Functor, Printer, Renumbering, Substitution, Symbol, Term, TermRef, Token, Var, symbol};
use crate::problem::Problem;
use crate::prolog::{Cause, Cell, Engine, Fault, Halt, Interrupt, Interrupted, Route, Scope, Template};
use crate::settings::{Group, Settings};

/// The setting that bounds a table.
pub const MAX_TUPLES: &str = "max_tuples";
/// The most tokens in the answers to one call, and in all the values together.
const MAX_CALL_TOKENS: usize = 2 << 20;
const MAX_VALUE_TOKENS: usize = 16 << 20;
/// The remembered answers are forgotten when they hold about this many values.
const MAX_REMEMBERED: usize = 16 << 20;
/// What remembering one call costs, in values.
const CALL_OVERHEAD: usize = 16;

/// What making a table may take.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub tuples: u32,
    /// For one call.
    pub inferences: u64,
}

impl From<&Settings> for Allowance {
    fn from(settings: &Settings) -> Self {
        Self { tuples: FoilSettings::of(settings).max_tuples, inferences: settings.max_inferences }
    }
}

/// Why a table was not made.
#[derive(Debug)]
pub enum Stall {
    Interrupted,
    /// With the goal that met it.
    Obstacle(Term, Obstacle),
}

impl From<Interrupted> for Stall {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Fault(Cause),
    Unbound,
    Endless,
    RecursionInList,
    /// With the limit that it passes.
    Tuples(u32),
}

impl Obstacle {
    /// The warning about `goal`.
    pub fn fault(&self, goal: &Term, printer: Printer<'_>) -> Fault {
        let unlisted = |flaw: &str| format!("{flaw}, so FOIL can't enumerate its answers as tuples");
        let reason = match self {
            Self::Fault(cause) => unlisted(&cause.describe(printer)),
            Self::Unbound => unlisted("succeeded and left a variable unbound"),
            Self::Endless => unlisted("gave ever more or ever larger terms"),
            Self::RecursionInList => unlisted("calls a predicate that is being learned from inside a list of goals"),
            Self::Tuples(limit) => format!("would give FOIL a table of more than {limit} tuples ({MAX_TUPLES})"),
        };
        Fault { goal: goal.clone(), cause: Cause::Unusable(reason) }
    }
}

/// A literal, and which of its variables come with values. The others are its outputs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Mode {
    /// Its variables are numbered from 0.
    literal: Term,
    is_input: Vec<bool>,
}

impl Mode {
    pub fn new(literal: TermRef<'_>, is_input: impl Fn(Var) -> bool) -> Self {
        let mut renumbering = Renumbering::default();
        Self {
            literal: literal.tokens().iter().map(|&token| renumbering.apply(token)).collect(),
            is_input: literal.variables().unique().map(is_input).collect(),
        }
    }

    fn places(&self, are_inputs: bool) -> impl Iterator<Item = usize> + Clone {
        self.is_input.iter().positions(move |&is_input| is_input == are_inputs)
    }
}

/// A relation in one mode, with the calls that have been made of it.
pub struct Relation {
    mode: Mode,
    /// The places whose values an answer holds. A negated literal has none.
    outputs: Vec<usize>,
    /// `call(Goal, Variables…)`, unless the background is not asked.
    query: Option<Template>,
    /// For each tuple of inputs, the outputs that the positive examples give.
    examples: FxHashMap<Vec<Value>, Vec<Vec<Value>>>,
    calls: FxHashMap<Box<[Value]>, (usize, Range<usize>)>,
    answers: Vec<Value>,
}

impl Relation {
    fn size(&self) -> usize {
        self.answers.len() + CALL_OVERHEAD * self.calls.len()
    }
}

pub struct Relations<'a> {
    pub values: Values,
    pub problem: &'a Problem,
    pub allowance: Allowance,
    pub interrupt: &'a Interrupt,
    engine: Engine<'a>,
    /// The predicates that are being learned.
    targets: FxHashSet<Functor>,
    remembered: FxHashMap<Mode, Relation>,
}

impl<'a> Relations<'a> {
    pub fn new(problem: &'a Problem, allowance: Allowance, interrupt: &'a Interrupt) -> Self {
        Self {
            values: Values::default(),
            problem,
            allowance,
            interrupt,
            engine: Engine::new(&problem.background, interrupt),
            targets: problem.positives.iter().filter_map(|example| example.goal.as_ref().functor()).collect(),
            remembered: FxHashMap::default(),
        }
    }

    pub fn is_recursive(&self, literal: TermRef<'_>) -> bool {
        literal.functor().is_some_and(|functor| self.targets.contains(&functor))
    }

    /// Whether facts or examples alone answer it. A rule may succeed with a variable bound and fail without.
    pub fn is_extensional(&self, literal: TermRef<'_>) -> bool {
        let background = &self.problem.background;
        match background.route(literal.root()) {
            Some(route) => route == Route::Always && literal.functor().is_some_and(|it| background.is_extensional(it)),
            None => self.is_recursive(literal),
        }
    }

    /// Lends the relation to `work`, and remembers the calls that it makes.
    pub fn with<T>(
        &mut self,
        mode: Mode,
        work: impl FnOnce(&mut Self, &mut Relation) -> Result<T, Stall>,
    ) -> Result<T, Stall> {
        let mut relation = self.remembered.remove(&mode).map_or_else(|| self.open(mode.clone()), Ok)?;
        let outcome = work(self, &mut relation);
        self.remembered.insert(mode, relation);
        if self.remembered.values().map(Relation::size).sum::<usize>() > MAX_REMEMBERED {
            self.remembered.clear();
        }
        outcome
    }

    fn open(&mut self, mode: Mode) -> Result<Relation, Stall> {
        let literal = mode.literal.as_ref();
        let outputs = mode.places(false).filter(|_| !is_negated(literal)).collect_vec();
        let variables = (0..mode.is_input.len() as u32).map(|place| Term::from(Token::var(Var(place))));
        let query = self.background_goal(literal)?.map(|goal| {
            let arguments = [goal].into_iter().chain(variables).collect_vec();
            Term::compound(symbol::CALL, arguments.iter().map(Term::as_ref)).as_ref().into()
        });
        let mut examples = FxHashMap::<_, Vec<_>>::default();
        for example in if self.is_recursive(literal) { self.problem.positives.as_slice() } else { &[] } {
            let mut matched = Substitution::default();
            if matched.extend(literal, example.goal.as_ref()) {
                let mut value = |place| matched.get(Var(place as u32)).map(|term| self.values.intern(term));
                let inputs = mode.places(true).filter_map(&mut value).collect();
                examples.entry(inputs).or_default().push(outputs.iter().copied().filter_map(value).collect());
            }
        }
        Ok(Relation { mode, outputs, query, examples, calls: FxHashMap::default(), answers: Vec::new() })
    }

    /// What the prover would ask the background, if anything.
    fn background_goal(&self, literal: TermRef<'_>) -> Result<Option<Term>, Stall> {
        let goals = literal.operands(Functor::CONS).into_iter().filter(|goal| goal.root() != Token::NIL).collect_vec();
        if goals.iter().any(|&goal| goal != literal && self.is_recursive(goal)) {
            return Err(Stall::Obstacle(literal.to_term(), Obstacle::RecursionInList));
        }
        let both = |first: Term, second: Term| Term::compound(symbol::COMMA, [first.as_ref(), second.as_ref()]);
        let wrapped = |name: Symbol, goal: TermRef<'_>| Term::compound(name, [goal]);
        let routed = |goal: TermRef<'_>| match self.problem.background.route(goal.root())? {
            Route::Always => Some(goal.to_term()),
            Route::Ask => Some(both(wrapped(symbol::PROLOG_PREDICATE, goal), wrapped(symbol::CALL, goal))),
        };
        let routed: Option<Vec<Term>> = goals.iter().map(|&goal| routed(goal)).collect();
        Ok(routed.map(|goals| goals.into_iter().tree_reduce(both).unwrap_or_else(|| Token::atom(symbol::TRUE).into())))
    }

    /// How many distinct answers the relation has for these inputs, and their outputs one after another.
    pub fn answers<'r>(&mut self, relation: &'r mut Relation, inputs: &[Value]) -> Result<(usize, &'r [Value]), Stall> {
        if let Some((count, range)) = relation.calls.get(inputs).cloned() {
            return Ok((count, &relation.answers[range]));
        }
        let mut found = relation.examples.get(inputs).cloned().unwrap_or_default();
        if let Some(query) = &relation.query {
            let before = self.engine.state();
            let call = self.engine.heap.instantiate(query);
            for (place, &input) in relation.mode.places(true).zip(inputs) {
                let heap = &mut self.engine.heap;
                let value = heap.load(self.values.term(input), &mut Scope::default());
                heap.unify(heap.argument(call, place + 1), value);
            }
            let outcome = self.enumerate(call, &relation.outputs, &mut found);
            let outcome = outcome.map_err(|obstacle| match obstacle {
                Some(obstacle) => Stall::Obstacle(self.goal(&relation.mode, inputs), obstacle),
                None => Stall::Interrupted,
            });
            self.engine.rewind(before);
            outcome?;
        }
        if found.len() > 1 {
            found = found.into_iter().unique().collect();
        }
        let start = relation.answers.len();
        relation.answers.extend(found.iter().flatten());
        relation.calls.insert(inputs.into(), (found.len(), start..relation.answers.len()));
        Ok((found.len(), &relation.answers[start..]))
    }

    /// Fails with no obstacle when it is interrupted.
    fn enumerate(
        &mut self,
        call: Cell,
        outputs: &[usize],
        found: &mut Vec<Vec<Value>>,
    ) -> Result<(), Option<Obstacle>> {
        let mut query = self.engine.query(self.engine.heap.argument(call, 0), self.allowance.inferences);
        let halted = |halt| if let Halt::Fault(cause) = halt { Some(Obstacle::Fault(cause)) } else { None };
        // Nothing is interned until the call has ended, since one that does not end would crowd out the others.
        let mut tokens = Vec::new();
        while self.engine.next_solution(&mut query).map_err(halted)? {
            if outputs.is_empty() {
                found.push(Vec::new());
                return Ok(());
            }
            for &place in outputs {
                let output = self.engine.heap.extract(self.engine.heap.argument(call, place + 1));
                if output.as_ref().variables().next().is_some() {
                    return Err(Some(Obstacle::Unbound));
                }
                tokens.extend(output.as_ref().tokens());
            }
            if tokens.len() > MAX_CALL_TOKENS || self.values.size() > MAX_VALUE_TOKENS {
                return Err(Some(Obstacle::Endless));
            }
        }
        let values = TermRef::sequence(&tokens).map(|term| self.values.intern(term)).collect_vec();
        found.extend(values.chunks(outputs.len().max(1)).map(<[Value]>::to_vec));
        Ok(())
    }

    fn goal(&self, mode: &Mode, inputs: &[Value]) -> Term {
        let value = |var: Var| mode.places(true).position(|place| place == var.index()).map(|index| inputs[index]);
        self.instance(mode.literal.as_ref(), value)
    }

    /// `term` with each variable that has a value replaced by it.
    pub fn instance(&self, term: TermRef<'_>, value_of: impl Fn(Var) -> Option<Value>) -> Term {
        let tokens = term.tokens().iter().flat_map(|token| match token.as_var().and_then(&value_of) {
            Some(value) => self.values.term(value).tokens(),
            None => std::slice::from_ref(token),
        });
        tokens.copied().collect()
    }
}
