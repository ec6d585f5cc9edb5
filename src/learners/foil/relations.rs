//! The relation that a literal stands for: the background's answers, and for a predicate that is
//! being learned, its positive examples. FOIL counts tuples, so it needs every answer of a call.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::settings::FoilSettings;
use super::steps::is_negated;
use crate::coverage::{Calls, Ending, Policy, Relation, RelationId, Value};
use crate::logic::{Functor, Printer, Substitution, Symbol, Term, TermRef, Token, Var, symbol};
use crate::problem::Problem;
use crate::prolog::{Cause, Engine, Fault, Interrupt, Interrupted, Route};
use crate::settings::{Group, Settings};

/// The setting that bounds a table.
pub const MAX_TUPLES: &str = "max_tuples";
/// The remembered calls are forgotten when they take more memory than this.
const MAX_REMEMBERED_BYTES: usize = 64 << 20;

/// The limits on making a table.
#[derive(Clone, Copy)]
pub struct TableLimits {
    /// The most rows in the table.
    pub tuples: u32,
    /// The most inferences in one background call.
    pub inferences: u64,
}

impl From<&Settings> for TableLimits {
    fn from(settings: &Settings) -> Self {
        Self {
            tuples: FoilSettings::of(settings).max_tuples,
            inferences: settings.max_inferences,
        }
    }
}

/// The error of making a table: the user interrupted it, or a goal met an obstacle.
#[derive(Debug)]
pub enum TableError {
    Interrupted,
    Obstacle(Term, Obstacle),
}

impl From<Interrupted> for TableError {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// Why the answers of a goal can't be listed as tuples.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The call raised an error, or passed a limit of the engine.
    Fault(Cause),
    /// An answer has an unbound variable.
    Unbound,
    /// The answers do not end.
    Endless,
    /// The goal is a list of goals, one of which calls a predicate that is being learned.
    RecursionInList,
    /// The table would have more rows than this.
    Tuples(u32),
}

impl Obstacle {
    /// The warning about `goal`.
    pub fn fault(&self, goal: &Term, printer: Printer<'_>) -> Fault {
        let unlisted =
            |flaw: &str| format!("{flaw}, so FOIL can't enumerate its answers as tuples");
        let reason = match self {
            Self::Fault(cause) => unlisted(&cause.describe(printer)),
            Self::Unbound => unlisted("succeeded and left a variable unbound"),
            Self::Endless => unlisted("gave ever more or ever larger terms"),
            Self::RecursionInList => {
                unlisted("calls a predicate that is being learned from inside a list of goals")
            }
            Self::Tuples(limit) => {
                format!("would give FOIL a table of more than {limit} tuples ({MAX_TUPLES})")
            }
        };
        let is_endless = matches!(self, Self::Fault(cause) if cause.is_endless());
        Fault {
            goal: goal.clone(),
            cause: Cause::Unusable { reason, is_endless },
        }
    }
}

/// A literal up to renaming, and which of its variables are bound when it is called.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CallPattern {
    /// Its variables are numbered from 0.
    literal: Term,
    is_bound: Vec<bool>,
}

impl CallPattern {
    pub fn new(literal: TermRef<'_>, is_bound: impl Fn(Var) -> bool) -> Self {
        Self {
            literal: literal.renumbered(),
            is_bound: literal.variables().unique().map(is_bound).collect(),
        }
    }

    fn variables(&self, are_bound: bool) -> impl Iterator<Item = Var> {
        self.is_bound
            .iter()
            .positions(move |&is_bound| is_bound == are_bound)
            .map(|index| Var(index as u32))
    }
}

/// The relations of the literals met so far. They remember their answers for one round.
pub struct Relations<'a> {
    pub calls: Calls,
    pub engine: Engine<'a>,
    pub problem: &'a Problem,
    pub limits: TableLimits,
    pub interrupt: &'a Interrupt,
    /// The predicates that are being learned.
    targets: FxHashSet<Functor>,
    ids: FxHashMap<CallPattern, RelationId>,
}

impl<'a> Relations<'a> {
    pub fn new(problem: &'a Problem, limits: TableLimits, interrupt: &'a Interrupt) -> Self {
        Self {
            calls: Calls::default(),
            engine: Engine::new(&problem.background, interrupt),
            problem,
            limits,
            interrupt,
            targets: problem
                .positives
                .iter()
                .filter_map(|example| example.goal.as_ref().functor())
                .collect(),
            ids: FxHashMap::default(),
        }
    }

    pub fn is_recursive(&self, literal: TermRef<'_>) -> bool {
        literal
            .functor()
            .is_some_and(|functor| self.targets.contains(&functor))
    }

    /// Whether facts or examples alone answer `literal`. Only then does binding a variable always
    /// lose answers: a rule may succeed with a variable bound and fail without.
    pub fn is_extensional(&self, literal: TermRef<'_>) -> bool {
        let background = &self.problem.background;
        match background.route(literal.root()) {
            Some(route) => {
                route == Route::Always
                    && literal
                        .functor()
                        .is_some_and(|it| background.is_extensional(it))
            }
            None => self.is_recursive(literal),
        }
    }

    /// The relation whose places are the pattern's bound variables, and then those that it binds.
    pub fn of(&mut self, pattern: &CallPattern) -> Result<RelationId, TableError> {
        if self.calls.bytes() > MAX_REMEMBERED_BYTES {
            self.calls.forget();
        }
        if let Some(&known) = self.ids.get(pattern) {
            return Ok(known);
        }
        let literal = pattern.literal.as_ref();
        let outputs = pattern
            .variables(false)
            .filter(|_| !is_negated(literal))
            .collect_vec();
        let places = pattern
            .variables(true)
            .chain(outputs.iter().copied())
            .map(Token::var)
            .collect_vec();
        let goal = self
            .background_goal(literal)?
            .unwrap_or_else(|| Token::atom(symbol::FALSE).into());
        let policy = Policy::Exact {
            inferences: self.limits.inferences,
        };
        let mut relation = Relation::new(
            literal,
            goal.as_ref(),
            &TermRef::sequence(&places).collect_vec(),
            policy,
        );
        // A recursive literal is true of the positive examples.
        let examples = if self.is_recursive(literal) {
            self.problem.positives.as_slice()
        } else {
            &[]
        };
        for example in examples {
            let mut matched = Substitution::default();
            if matched.extend(literal, example.goal.as_ref()) {
                let mut value = |var| matched.get(var).map(|term| self.calls.values.intern(term));
                let inputs = pattern.variables(true).filter_map(&mut value);
                let call = inputs.chain(outputs.iter().map(|_| Value::FREE)).collect();
                relation.state(call, outputs.iter().copied().filter_map(value).collect());
            }
        }
        let id = self.calls.add(relation);
        self.ids.insert(pattern.clone(), id);
        Ok(id)
    }

    /// What the prover would ask the background, if anything.
    fn background_goal(&self, literal: TermRef<'_>) -> Result<Option<Term>, TableError> {
        let goals = literal
            .operands(Functor::CONS)
            .into_iter()
            .filter(|goal| goal.root() != Token::NIL)
            .collect_vec();
        if goals
            .iter()
            .any(|&goal| goal != literal && self.is_recursive(goal))
        {
            return Err(TableError::Obstacle(
                literal.to_term(),
                Obstacle::RecursionInList,
            ));
        }
        let both = |first: Term, second: Term| {
            Term::compound(symbol::COMMA, [first.as_ref(), second.as_ref()])
        };
        let wrapped = |name: Symbol, goal: TermRef<'_>| Term::compound(name, [goal]);
        let routed = |goal: TermRef<'_>| match self.problem.background.route(goal.root())? {
            Route::Always => Some(goal.to_term()),
            Route::Ask => Some(both(
                wrapped(symbol::PROLOG_PREDICATE, goal),
                wrapped(symbol::CALL, goal),
            )),
        };
        let routed: Option<Vec<Term>> = goals.iter().map(|&goal| routed(goal)).collect();
        Ok(routed.map(|goals| {
            goals
                .into_iter()
                .tree_reduce(both)
                .unwrap_or_else(|| Token::atom(symbol::TRUE).into())
        }))
    }

    /// The error for a call whose answers are not complete.
    pub fn error(&self, pattern: &CallPattern, call: &[Value], ending: Ending) -> TableError {
        let value_of = |var| {
            pattern
                .variables(true)
                .position(|bound| bound == var)
                .map(|place| call[place])
        };
        let obstacle = match ending {
            Ending::Fault(index) => Obstacle::Fault(self.calls.fault(index).cause.clone()),
            Ending::Unbound => Obstacle::Unbound,
            _ => Obstacle::Endless,
        };
        TableError::Obstacle(
            self.calls
                .values
                .instance(pattern.literal.as_ref(), value_of),
            obstacle,
        )
    }
}
