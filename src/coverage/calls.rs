//! The cache of background calls. Each call is run once, so that trying a literal on a tuple is one
//! look-up in a hash table.
//!
//! A *relation* is a literal with its *places*, the variables that take or give values. A *call*
//! has a value for each place, [`Value::FREE`] where it is unbound. An *answer* has a value for
//! each of the free places.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::values::{Value, Values};
use crate::logic::{Term, TermRef, Token, Var, symbol};
use crate::prolog::{Cause, Cell, Engine, Fault, Halt, Heap, Interrupted, Scope, Template};

/// An exact call is given up past this many tokens in its answers, or in all the values together.
const MAX_CALL_TOKENS: usize = 2 << 20;
const MAX_VALUE_TOKENS: usize = 16 << 20;
/// Roughly what a remembered call takes, beside its values.
const BYTES_PER_CALL: usize = 64;
/// What it costs to remember a call or an answer, as a number of inferences.
const WORK_PER_CALL: usize = 16;

/// How far the calls of a relation are run.
#[derive(Clone, Copy)]
pub enum Policy {
    /// All the answers or none: a call stops at the first sign that its answers can't be listed.
    Exact { inferences: u64 },
    /// The first `recall` solutions, with [`Value::UNKNOWN`] for a term that is not ground.
    ///
    /// A call gets `first_budget` inferences, and then `growth` times more until they are enough or
    /// reach `inferences`. The budget that it ends with is a rough measure of its cost.
    Approximate {
        recall: usize,
        first_budget: u64,
        growth: u64,
        inferences: u64,
    },
}

/// Why a call has no further answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// There are no more.
    Complete,
    /// There may be more, which were not looked for.
    CutOff,
    /// The background raised an error or did not end. See [`Calls::fault`].
    Fault(u32),
    /// An exact call left a place unbound.
    Unbound,
    /// An exact call gave ever more or ever larger terms.
    Endless,
}

/// The distinct answers to a call, in the order in which they were found.
#[derive(Clone, Copy)]
pub struct Answers<'a> {
    /// The answers, one after another.
    pub(super) values: &'a [Value],
    pub count: usize,
    pub ending: Ending,
    /// The inferences that the call was given in the end.
    pub budget: u32,
}

impl<'a> Answers<'a> {
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = &'a [Value]> {
        let width = self.values.len() / self.count.max(1);
        (0..self.count).map(move |index| &self.values[index * width..][..width])
    }
}

/// A literal with its places, and the way to find its answers.
#[derive(Clone)]
pub struct Relation {
    /// `call(Literal, Goal, Places)`.
    template: Template,
    policy: Policy,
    /// For each call, the answers that are stated outright. They come before those of the goal.
    stated: FxHashMap<Vec<Value>, Vec<Vec<Value>>>,
}

impl Relation {
    /// `goal` is what the background runs, and `literal` is how a fault names it. The goal `false`
    /// is not run at all.
    pub fn new(
        literal: TermRef<'_>,
        goal: TermRef<'_>,
        places: &[TermRef<'_>],
        policy: Policy,
    ) -> Self {
        let places = Term::list(places.iter().copied());
        let template = Term::compound(symbol::CALL, [literal, goal, places.as_ref()])
            .as_ref()
            .into();
        Self {
            template,
            policy,
            stated: FxHashMap::default(),
        }
    }

    /// Gives `call` an answer that does not come from the background.
    pub fn state(&mut self, call: Vec<Value>, answer: Vec<Value>) {
        self.stated.entry(call).or_default().push(answer);
    }

    /// A fresh copy of its literal, its goal and the list of its places.
    pub fn instantiate(&self, heap: &mut Heap) -> [Cell; 3] {
        let whole = heap.instantiate(&self.template);
        heap.arguments(whole)
    }
}

#[derive(Clone, Copy)]
pub struct RelationId(usize);

/// [`Answers`] as they are remembered, with their values in [`Calls::answers`].
#[derive(Clone, Copy)]
struct Outcome {
    start: u32,
    end: u32,
    count: u32,
    budget: u32,
    ending: Ending,
}

#[derive(Default)]
pub struct Calls {
    pub values: Values,
    relations: Vec<Relation>,
    /// For each relation, the calls that have been made of it.
    outcomes: Vec<FxHashMap<Box<[Value]>, Outcome>>,
    answers: Vec<Value>,
    faults: Vec<Fault>,
    bytes: usize,
}

impl Calls {
    pub fn add(&mut self, relation: Relation) -> RelationId {
        self.relations.push(relation);
        self.outcomes.push(FxHashMap::default());
        RelationId(self.relations.len() - 1)
    }

    /// The fault of an [`Ending::Fault`]. Approximate calls go on past a fault and so meet many:
    /// for them it is the first of its kind.
    pub fn fault(&self, index: u32) -> &Fault {
        &self.faults[index as usize]
    }

    /// Roughly the memory that the remembered calls take, without their [`Values`].
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Frees the remembered calls. Values and relations stay valid.
    pub fn forget(&mut self) {
        self.outcomes.fill_with(FxHashMap::default);
        self.answers = Vec::new();
        self.faults = Vec::new();
        self.bytes = 0;
    }

    #[inline]
    pub fn answers(
        &mut self,
        relation: RelationId,
        call: &[Value],
        engine: &mut Engine<'_>,
    ) -> Result<Answers<'_>, Interrupted> {
        let Outcome {
            start,
            end,
            count,
            budget,
            ending,
        } = match self.outcomes[relation.0].get(call) {
            Some(&known) => known,
            None => self.run(relation, call, engine)?,
        };
        let values = &self.answers[start as usize..end as usize];
        Ok(Answers {
            values,
            count: count as usize,
            ending,
            budget,
        })
    }

    /// Runs a call for the first time, and remembers its outcome.
    #[cold]
    fn run(
        &mut self,
        id: RelationId,
        call: &[Value],
        engine: &mut Engine<'_>,
    ) -> Result<Outcome, Interrupted> {
        let relation = &self.relations[id.0];
        let before = engine.state();
        let heap = &mut engine.heap;
        let [literal, goal, places] = relation.instantiate(heap);
        let mut free = Vec::new();
        let is_match = heap
            .items(places)
            .unwrap_or_default()
            .into_iter()
            .zip(call)
            .all(|(place, &value)| {
                if value == Value::FREE {
                    free.push(place);
                    return true;
                }
                let term = heap.load(self.values.term(value), &mut Scope::default());
                heap.unify(place, term)
            });
        let goal = if is_match {
            goal
        } else {
            Cell::of(Token::atom(symbol::FALSE))
        };
        let solved = relation.policy.solve(goal, &free, &mut self.values, engine);
        let solved = solved.inspect_err(|_| engine.rewind(before))?;
        let ending = match solved.ending {
            Ok(ending) => ending,
            Err(cause) => {
                let fault = engine.fault(literal, cause);
                let known = match relation.policy {
                    Policy::Exact { .. } => None,
                    Policy::Approximate { .. } => {
                        self.faults.iter().position(|known| known.is_like(&fault))
                    }
                };
                let index = known.unwrap_or_else(|| {
                    self.faults.push(fault);
                    self.faults.len() - 1
                });
                Ending::Fault(index as u32)
            }
        };
        engine.rewind(before);
        engine.charge(WORK_PER_CALL * (1 + solved.answers.len()));

        let answers = match relation.stated.get(call) {
            Some(stated) => stated
                .iter()
                .cloned()
                .chain(solved.answers)
                .unique()
                .collect(),
            None => solved.answers,
        };
        let start = self.answers.len();
        self.answers.extend(answers.iter().flatten());
        self.bytes += BYTES_PER_CALL + size_of_val(call) + size_of_val(&self.answers[start..]);
        let outcome = Outcome {
            start: start as u32,
            end: self.answers.len() as u32,
            count: answers.len() as u32,
            budget: u32::try_from(solved.budget).unwrap_or(u32::MAX),
            ending,
        };
        self.outcomes[id.0].insert(call.into(), outcome);
        Ok(outcome)
    }
}

/// What came of running a goal.
pub struct Solved {
    /// The distinct values of the free places.
    pub answers: Vec<Vec<Value>>,
    pub ending: Result<Ending, Cause>,
    budget: u64,
}

impl Policy {
    /// Runs `goal` against the background, with no cache. The caller rewinds the engine.
    pub fn solve(
        self,
        goal: Cell,
        free: &[Cell],
        values: &mut Values,
        engine: &mut Engine<'_>,
    ) -> Result<Solved, Interrupted> {
        let (is_exact, recall, mut budget) = match self {
            Self::Exact { inferences } => (true, usize::MAX, inferences),
            Self::Approximate {
                recall,
                first_budget,
                inferences,
                ..
            } => (false, recall, first_budget.min(inferences)),
        };
        if goal == Cell::of(Token::atom(symbol::FALSE)) {
            return Ok(Solved {
                answers: Vec::new(),
                ending: Ok(Ending::Complete),
                budget,
            });
        }
        let mut query = engine.query(goal, budget);
        // Nothing is interned until the call ends, since an endless one would crowd out the rest.
        let mut tokens = Vec::new();
        let mut count = 0;
        let ending = loop {
            if count == recall {
                break Ok(Ending::CutOff);
            }
            match (engine.next_solution(&mut query), self) {
                (Ok(true), _) => count += 1,
                (Ok(false), _) => break Ok(Ending::Complete),
                (
                    Err(Halt::Fault(Cause::Inferences(_))),
                    Self::Approximate {
                        growth, inferences, ..
                    },
                ) if budget < inferences => {
                    budget = budget.saturating_mul(growth).min(inferences);
                    query = engine.query(goal, budget);
                    tokens.clear();
                    count = 0;
                    continue;
                }
                (Err(Halt::Fault(cause)), _) => break Err(cause),
                (Err(Halt::Interrupted), _) => return Err(Interrupted),
            }
            if free.is_empty() {
                return Ok(Solved {
                    answers: vec![Vec::new()],
                    ending: Ok(Ending::Complete),
                    budget,
                });
            }
            let mut is_ground = true;
            for &place in free {
                let term = engine.heap.extract(place);
                // The engine writes `...` for the rest of a term that is cyclic or far too long.
                let is_open = |token: &Token| {
                    token.as_var().is_some()
                        || (!is_exact && token.as_atom() == Some(symbol::ELLIPSIS))
                };
                if term.as_ref().tokens().iter().any(is_open) {
                    is_ground = false;
                    tokens.push(Token::var(Var(0)));
                } else {
                    tokens.extend(term.as_ref().tokens());
                }
            }
            if is_exact && !is_ground {
                break Ok(Ending::Unbound);
            }
            if is_exact
                && (tokens.len() > MAX_CALL_TOKENS || values.token_count() > MAX_VALUE_TOKENS)
            {
                break Ok(Ending::Endless);
            }
        };
        if is_exact && ending != Ok(Ending::Complete) {
            tokens.clear();
        }
        let value = |term: TermRef<'_>| {
            term.root()
                .as_var()
                .map_or_else(|| values.intern(term), |_| Value::UNKNOWN)
        };
        let found = TermRef::sequence(&tokens).map(value).collect_vec();
        let answers = found.chunks(free.len().max(1));
        let answers = match count {
            0 | 1 => answers.map(<[Value]>::to_vec).collect(),
            _ => answers.unique().map(<[Value]>::to_vec).collect(),
        };
        Ok(Solved {
            answers,
            ending,
            budget,
        })
    }
}
