//! The problem's declarations, in the form that the steps and the tables take them.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::variables::Variables;
use crate::logic::{Functor, Term, TermRef, Token, TypedClause, Var, symbol};
use crate::problem::{self, Problem};
use crate::prolog::{Cell, Engine, Halt, Heap, Interrupted, Scope, Template};
use crate::search::Setup;

pub struct Language {
    /// One for each `backliteral`.
    pub modes: Vec<Mode>,
    /// The solutions of `term(Type, Term, Parts)` that have been asked for so far.
    pub shapes: Vec<Template>,
    shapes_by_type: FxHashMap<Term, Range<u32>>,
    targets: Vec<Functor>,
    /// The most variables that one literal can take up.
    pub widest: u32,
    /// Some literal has inputs, so one that has none is meant to make values.
    pub is_directed: bool,
}

pub struct Mode {
    /// `backliteral(Literal, Inputs, Outputs)`.
    pub declaration: Template,
    pub inputs: usize,
    /// The inputs and the outputs.
    pub slots: usize,
    /// The argument of the literal that each input stands in.
    pub input_arguments: Vec<Option<u16>>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It has inputs, and runs against the background.
    Directed,
    /// It has no inputs, and the background lists its solutions.
    Relation,
    /// It has no inputs, and one solution.
    Constant,
    /// It has no inputs, and yet does not run with nothing bound.
    Fragile,
    /// It calls a predicate that is being learned.
    Recursive,
}

/// The clauses that drafts start from when the user gives no theory.
pub fn start_clauses(problem: &Problem) -> Vec<&TypedClause> {
    match problem.start_clauses.as_slice() {
        [] => problem.start_theories.iter().flatten().unique().collect(),
        clauses => clauses.iter().unique().collect(),
    }
}

/// A literal, or the items of one that is a list.
pub fn goals(literal: TermRef<'_>) -> Vec<TermRef<'_>> {
    literal.items().unwrap_or_else(|| vec![literal])
}

/// The goal that runs `literals` against the background, as the prover does.
pub fn background_goal(heap: &mut Heap, literals: &[Cell]) -> Cell {
    let goals = literals.iter().flat_map(|&literal| heap.items(literal).unwrap_or_else(|| vec![literal])).collect_vec();
    goals.into_iter().rfold(Cell::of(Token::atom(symbol::TRUE)), |rest, goal| {
        let declared = heap.new_structure(symbol::PROLOG_PREDICATE, &[goal]);
        let called = heap.new_structure(symbol::CALL, &[goal]);
        let rest = heap.new_structure(symbol::COMMA, &[called, rest]);
        heap.new_structure(symbol::COMMA, &[declared, rest])
    })
}

/// The variable and the type of each item in some lists of `Variable:Type`.
pub fn slots(heap: &mut Heap, lists: &[Cell]) -> Vec<[Cell; 2]> {
    let items = lists.iter().flat_map(|&list| heap.items(list).unwrap_or_default()).collect_vec();
    items.into_iter().filter_map(|item| heap.split(item, Functor::COLON)).collect()
}

/// The variable of a `Variable:Type` term.
fn variable_of(typed: TermRef<'_>) -> Option<Var> {
    typed.split(Functor::COLON)?.0.root().as_var()
}

/// For each `Variable:Type` term, the first argument of `literal` that holds the variable.
pub fn arguments_of<'a>(typed: impl IntoIterator<Item = TermRef<'a>>, literal: TermRef<'_>) -> Vec<Option<u16>> {
    let argument = |var| literal.arguments().position(|argument| argument.variables().contains(&var));
    typed.into_iter().map(|typed| Some(argument(variable_of(typed)?)? as u16)).collect()
}

impl Language {
    pub fn new(setup: &Setup, engine: &mut Engine<'_>) -> Result<Self, Interrupted> {
        let starts = start_clauses(&setup.problem).into_iter().chain(setup.start.iter().flatten());
        let mut language = Self {
            modes: Vec::new(),
            shapes: Vec::new(),
            shapes_by_type: FxHashMap::default(),
            targets: starts.filter_map(|start| start.clause.head().functor()).unique().collect(),
            widest: 1,
            is_directed: false,
        };
        for literal in &setup.problem.literals {
            let inputs = literal.inputs().len();
            let declaration = Template::from(literal.declaration().as_ref());
            let slots = inputs + literal.outputs().len();
            let kind = match inputs {
                _ if language.calls_target(literal.literal()) => Kind::Recursive,
                0 => probe(&declaration, engine, setup.settings.max_inferences)?,
                _ => Kind::Directed,
            };
            language.widest = language.widest.max(if inputs == 0 { slots } else { inputs } as u32);
            language.is_directed |= inputs > 0;
            let input_arguments = arguments_of(literal.inputs(), literal.literal());
            language.modes.push(Mode { declaration, inputs, slots, input_arguments, kind });
        }
        Ok(language)
    }

    pub fn is_recursive(&self) -> bool {
        self.modes.iter().any(|mode| mode.kind == Kind::Recursive)
    }

    pub fn calls_target(&self, literal: TermRef<'_>) -> bool {
        goals(literal).iter().any(|goal| goal.functor().is_some_and(|functor| self.targets.contains(&functor)))
    }

    /// The refinable variables that stand only in the head's outputs. An argument is an output if every
    /// `backliteral` and `head_mode` for the head's predicate has inputs, and says so.
    pub fn owed(start: &TypedClause, problem: &Problem) -> Variables {
        let head = start.clause.head();
        let own = problem
            .literals
            .iter()
            .chain(&problem.head_modes)
            .filter(|it| it.literal().functor() == head.functor())
            .collect_vec();
        let gives = |mode: &problem::Mode, position: usize| {
            let outputs = mode.outputs().into_iter().filter_map(variable_of).collect_vec();
            let argument = mode.literal().arguments().nth(position);
            !mode.inputs().is_empty() && argument.is_some_and(|it| it.variables().any(|var| outputs.contains(&var)))
        };
        let is_input = |position: usize| own.is_empty() || !own.iter().all(|mode| gives(mode, position));
        let inputs = head.arguments().enumerate().filter(|&(position, _)| is_input(position)).map(|(_, it)| it);
        let known = inputs.chain(start.clause.body()).flat_map(TermRef::variables).collect_vec();
        let is_owed = |typed| variable_of(typed).is_some_and(|var| !known.contains(&var));
        start.refinable().positions(is_owed).map(|index| index as u8).collect()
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
        let goal = engine.heap.new_structure(setup.problem.term_predicate, &[of_type, term, parts]);
        let first = self.shapes.len() as u32;
        let outcome = engine.for_each_solution(goal, setup.settings.max_inferences, |heap| {
            let is_bound = heap.resolve(term).as_reference().is_none();
            if is_bound && heap.items(parts).is_some() {
                self.shapes.push(heap.detach(goal));
            }
        });
        engine.rewind(before);
        // A faulty declaration was reported when the problem was read.
        if outcome == Err(Halt::Interrupted) {
            return Err(Interrupted);
        }
        Ok(self.shapes_by_type.entry(key).or_insert(first..self.shapes.len() as u32).clone())
    }
}

/// Calls a literal that has no inputs with nothing bound.
fn probe(declaration: &Template, engine: &mut Engine<'_>, budget: u64) -> Result<Kind, Interrupted> {
    let before = engine.state();
    let declaration = engine.heap.instantiate(declaration);
    let literal = engine.heap.argument(declaration, 0);
    let goal = background_goal(&mut engine.heap, &[literal]);
    let mut query = engine.query(goal, budget);
    let kind = match engine.next_solution(&mut query) {
        Ok(true) if engine.heap.is_ground(literal) => match engine.next_solution(&mut query) {
            Ok(false) => Ok(Kind::Constant),
            Err(Halt::Interrupted) => Err(Interrupted),
            _ => Ok(Kind::Relation),
        },
        Err(Halt::Interrupted) => Err(Interrupted),
        _ => Ok(Kind::Fragile),
    };
    engine.rewind(before);
    kind
}
