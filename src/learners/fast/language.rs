//! The language bias: the problem's declarations, compiled for the steps and the tables.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::tuning::calls::{BUDGET_GROWTH, FIRST_BUDGET, MAX_SOLUTIONS};
use super::variables::Variables;
use crate::coverage::{Policy, Relation};
use crate::logic::{Functor, Term, TermRef, Token, TypedClause, Var, symbol};
use crate::problem::{Problem, TermRule};
use crate::prolog::{Cell, Engine, Halt, Interrupted, Scope, Template};
use crate::search::Setup;

pub struct LanguageBias {
    /// One for each of the problem's modes, in their order.
    pub modes: Vec<CompiledMode>,
    /// Those of the types that have been met so far.
    pub shapes: Vec<Shape>,
    shapes_by_type: FxHashMap<Term, Range<u32>>,
    /// The predicates that are being learned.
    targets: Vec<Functor>,
    /// The most variables that one literal can use up.
    pub widest: u32,
    /// Some mode has inputs, so one that has none is meant to generate values.
    pub is_directed: bool,
}

/// What is worked out once about a mode of the problem, so that no step has to read it again.
pub struct CompiledMode {
    /// `call(Literal, Places)`, with a `Variable:Type` for each input and then each output.
    pub template: Template,
    pub relation: Relation,
    /// How many inputs it has.
    pub inputs: usize,
    /// How many inputs and outputs it has.
    pub places: usize,
    /// The argument of the literal that each input stands in.
    pub input_arguments: Vec<Option<u16>>,
    pub kind: Kind,
}

impl CompiledMode {
    /// How many of its first places may be inputs. Where none is declared, any place may be one.
    pub fn possible_inputs(&self) -> usize {
        if self.inputs == 0 {
            self.places
        } else {
            self.inputs
        }
    }
}

/// How a mode's literal behaves when it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It has inputs, and runs against the background.
    Directed,
    /// It has no inputs, and the background lists its solutions.
    Relation,
    /// It has no inputs, and one solution.
    Constant,
    /// It declares no inputs, and yet gives no ground solution with nothing bound.
    NeedsValues,
    /// It calls a predicate that is being learned.
    Recursive,
}

/// A term that a variable of some type may become, such as `[]` or `[X|L]` for a list.
pub struct Shape {
    /// A solution of `term(Type, Term, Parts)`.
    pub template: Template,
    /// Its places are a whole term and then that term's parts.
    pub relation: Relation,
}

/// A literal, or the items of one that is a list.
fn goals(literal: TermRef<'_>) -> Vec<TermRef<'_>> {
    literal.items().unwrap_or_else(|| vec![literal])
}

/// The goal that runs `literals` against the background, as the prover does.
pub fn background_goal<'a>(literals: impl IntoIterator<Item = TermRef<'a>>) -> Term {
    let mut tokens = Vec::new();
    for goal in literals.into_iter().flat_map(goals) {
        for name in [symbol::PROLOG_PREDICATE, symbol::CALL] {
            tokens.extend([
                Functor::new(symbol::COMMA, 2).token(),
                Functor::new(name, 1).token(),
            ]);
            tokens.extend(goal.tokens());
        }
    }
    tokens
        .into_iter()
        .chain([Token::atom(symbol::TRUE)])
        .collect()
}

/// Some `Variable:Type` terms without their types.
pub fn places_of<'a>(typed: impl IntoIterator<Item = TermRef<'a>>) -> Vec<TermRef<'a>> {
    typed
        .into_iter()
        .filter_map(|typed| Some(typed.split(Functor::COLON)?.0))
        .collect()
}

/// For each `Variable:Type` term, the first argument of `literal` that holds the variable.
pub fn arguments_of<'a>(
    typed: impl IntoIterator<Item = TermRef<'a>>,
    literal: TermRef<'_>,
) -> Vec<Option<u16>> {
    let argument = |var| {
        literal
            .arguments()
            .position(|argument| argument.variables().contains(&var))
    };
    typed
        .into_iter()
        .map(|typed| Some(argument(typed.typed_variable()?)? as u16))
        .collect()
}

/// The refinable variables that stand only in the head's outputs, and so have no value yet. An
/// argument is an output if every mode of the head's predicate has inputs, and says so.
pub fn unbound_outputs(start: &TypedClause, problem: &Problem) -> Variables {
    let head = start.clause.head();
    let modes = problem.literals.iter().chain(&problem.head_modes);
    let modes = modes
        .filter(|mode| mode.literal().functor() == head.functor())
        .collect_vec();
    let is_output = |position: usize| {
        !modes.is_empty()
            && modes.iter().all(|mode| {
                let outputs = mode
                    .outputs()
                    .into_iter()
                    .filter_map(TermRef::typed_variable)
                    .collect_vec();
                let argument = mode.literal().arguments().nth(position);
                !mode.inputs().is_empty()
                    && argument.is_some_and(|it| it.variables().any(|var| outputs.contains(&var)))
            })
    };
    let inputs = head
        .arguments()
        .enumerate()
        .filter(|&(position, _)| !is_output(position))
        .map(|(_, it)| it);
    let known = inputs
        .chain(start.clause.body())
        .flat_map(TermRef::variables)
        .collect_vec();
    let is_unbound = |typed: TermRef<'_>| {
        typed
            .typed_variable()
            .is_some_and(|var| !known.contains(&var))
    };
    start
        .refinable()
        .positions(is_unbound)
        .map(|index| index as u8)
        .collect()
}

fn policy(setup: &Setup) -> Policy {
    let inferences = setup.settings.max_inferences;
    Policy::Approximate {
        recall: MAX_SOLUTIONS,
        first_budget: FIRST_BUDGET,
        growth: BUDGET_GROWTH,
        inferences,
    }
}

impl LanguageBias {
    pub fn new(setup: &Setup, engine: &mut Engine<'_>) -> Result<Self, Interrupted> {
        let starts = setup
            .problem
            .initial_clauses()
            .into_iter()
            .chain(setup.start.iter().flatten());
        let mut language = Self {
            modes: Vec::new(),
            shapes: Vec::new(),
            shapes_by_type: FxHashMap::default(),
            targets: starts
                .filter_map(|start| start.clause.head().functor())
                .unique()
                .collect(),
            widest: 1,
            is_directed: false,
        };
        for mode in &setup.problem.literals {
            let literal = mode.literal();
            let inputs = mode.inputs().len();
            let typed = [mode.inputs(), mode.outputs()].concat();
            let places = typed.len();
            let goal = background_goal([literal]);
            let relation = Relation::new(
                literal,
                goal.as_ref(),
                &places_of(typed.iter().copied()),
                policy(setup),
            );
            let template = Term::compound(symbol::CALL, [literal, Term::list(typed).as_ref()])
                .as_ref()
                .into();
            let kind = match inputs {
                _ if language.calls_target(literal) => Kind::Recursive,
                0 => kind_without_inputs(&relation, engine, setup.settings.max_inferences)?,
                _ => Kind::Directed,
            };
            language.widest = language
                .widest
                .max(if inputs == 0 { places } else { inputs } as u32);
            language.is_directed |= inputs > 0;
            let input_arguments = arguments_of(mode.inputs(), literal);
            language.modes.push(CompiledMode {
                template,
                relation,
                inputs,
                places,
                input_arguments,
                kind,
            });
        }
        Ok(language)
    }

    /// Whether a clause may be recursive.
    pub fn is_recursive(&self) -> bool {
        self.modes.iter().any(|mode| mode.kind == Kind::Recursive)
    }

    pub fn calls_target(&self, literal: TermRef<'_>) -> bool {
        goals(literal).iter().any(|goal| {
            goal.functor()
                .is_some_and(|functor| self.targets.contains(&functor))
        })
    }

    /// Where the shapes for a type are in [`Self::shapes`].
    pub fn shapes_of(
        &mut self,
        of_type: Cell,
        engine: &mut Engine<'_>,
        setup: &Setup,
    ) -> Result<Range<u32>, Interrupted> {
        let key = engine.heap.extract(of_type);
        if let Some(known) = self.shapes_by_type.get(&key) {
            return Ok(known.clone());
        }
        let before = engine.state();
        let of_type = engine.heap.load(key.as_ref(), &mut Scope::default());
        let term = engine.heap.new_variable();
        let parts = engine.heap.new_variable();
        let goal = engine
            .heap
            .new_structure(setup.problem.term_predicate, &[of_type, term, parts]);
        let first = self.shapes.len() as u32;
        let outcome = engine.for_each_solution(goal, setup.settings.max_inferences, |heap| {
            let is_bound = heap.resolve(term).as_reference().is_none();
            if is_bound && heap.items(parts).is_some() {
                let relation = taking_apart(&TermRule(heap.extract(goal)), policy(setup));
                self.shapes.push(Shape {
                    template: heap.detach(goal),
                    relation,
                });
            }
        });
        engine.rewind(before);
        // A faulty declaration was reported when the problem was read.
        if outcome == Err(Halt::Interrupted) {
            return Err(Interrupted);
        }
        Ok(self
            .shapes_by_type
            .entry(key)
            .or_insert(first..self.shapes.len() as u32)
            .clone())
    }
}

/// The relation between a term of the rule's shape and its parts.
fn taking_apart(rule: &TermRule, policy: Policy) -> Relation {
    let unused = rule
        .0
        .as_ref()
        .variables()
        .map(|var| var.0 + 1)
        .max()
        .unwrap_or(0);
    let whole = Term::from(Token::var(Var(unused)));
    let goal = Term::compound(symbol::EQUALS, [rule.term(), whole.as_ref()]);
    let places = [vec![whole.as_ref()], places_of(rule.variables())].concat();
    Relation::new(rule.term(), goal.as_ref(), &places, policy)
}

/// Tells the kind of a mode that has no inputs, by calling its literal with nothing bound.
fn kind_without_inputs(
    relation: &Relation,
    engine: &mut Engine<'_>,
    budget: u64,
) -> Result<Kind, Interrupted> {
    let before = engine.state();
    let [literal, goal, _] = relation.instantiate(&mut engine.heap);
    let mut query = engine.query(goal, budget);
    let kind = match engine.next_solution(&mut query) {
        Ok(true) if engine.heap.is_ground(literal) => match engine.next_solution(&mut query) {
            Ok(false) => Ok(Kind::Constant),
            Err(Halt::Interrupted) => Err(Interrupted),
            _ => Ok(Kind::Relation),
        },
        Err(Halt::Interrupted) => Err(Interrupted),
        _ => Ok(Kind::NeedsValues),
    };
    engine.rewind(before);
    kind
}
