//! A draft is a clause that is being refined. It lives on the heap, so that a step can unify the
//! types of its variables as HYPER does.

use itertools::Itertools;

use super::flow::{Action, DraftStep, Flow};
use super::language::{LanguageBias, arguments_of, unbound_outputs};
use crate::logic::{Functor, TypedClause, symbol};
use crate::prolog::{Cell, Heap, Scope};
use crate::search::Setup;

pub struct Draft {
    pub flow: Flow,
    /// The head, and then the body.
    literals: Vec<Cell>,
    /// The term and the type of each of the flow's variables.
    pub variables: Vec<[Cell; 2]>,
}

impl Draft {
    pub fn start(
        start: &TypedClause,
        language: &LanguageBias,
        setup: &Setup,
        heap: &mut Heap,
    ) -> Self {
        let mut scope = Scope::default();
        let literals = start
            .clause
            .literals()
            .map(|literal| heap.load(literal, &mut scope))
            .collect_vec();
        let typed = start
            .refinable()
            .map(|typed| heap.load(typed, &mut scope))
            .collect_vec();
        let variables = typed
            .into_iter()
            .filter_map(|typed| heap.split(typed, Functor::COLON))
            .collect_vec();
        let length = literals.len() as u32;
        let literals_left = u32::from(setup.settings.max_clause_length)
            .saturating_sub(length)
            .min(u8::MAX.into());
        let is_recursive = start
            .clause
            .body()
            .any(|literal| language.calls_target(literal));
        let flow = Flow::start(
            &arguments_of(start.refinable(), start.clause.head()),
            unbound_outputs(start, &setup.problem),
            length,
            literals_left,
            is_recursive,
        );
        Self {
            flow,
            literals,
            variables,
        }
    }

    /// The draft after a step, unless the declarations rule it out. The caller undoes what it
    /// binds.
    pub fn after(
        &self,
        step: &DraftStep,
        language: &LanguageBias,
        heap: &mut Heap,
    ) -> Option<Self> {
        let mut child = Self {
            flow: Flow::default(),
            literals: self.literals.clone(),
            variables: self.variables.clone(),
        };
        child.flow.copy_from(&self.flow);
        child.flow.ledger.clone_from(&self.flow.ledger);
        child.apply(step, language, heap).then_some(child)
    }

    /// Takes a step in place. Returns whether the types allow it.
    pub fn apply(&mut self, step: &DraftStep, language: &LanguageBias, heap: &mut Heap) -> bool {
        let Some((literal, places)) = self.declared(step.action, language, heap) else {
            return false;
        };
        self.literals.extend(literal);
        self.flow.apply(step.action, &step.arguments, language);
        places
            .into_iter()
            .zip(&step.arguments)
            .all(
                |(place, &argument)| match self.variables.get(usize::from(argument)) {
                    Some(&variable) => unify_both(heap, place, variable),
                    None => {
                        self.variables.push(place);
                        true
                    }
                },
            )
    }

    /// The literal that an action adds, if any, and the term and type of each place to fill.
    pub fn declared(
        &self,
        action: Action,
        language: &LanguageBias,
        heap: &mut Heap,
    ) -> Option<(Option<Cell>, Vec<[Cell; 2]>)> {
        match action {
            Action::Unify(variable) => Some((None, vec![self.variables[usize::from(variable)]])),
            Action::Open { variable, shape } => {
                let declaration = heap.instantiate(&language.shapes[shape as usize].template);
                let [of_type, term, parts] = heap.arguments(declaration);
                unify_both(heap, [term, of_type], self.variables[usize::from(variable)])
                    .then(|| (None, typed_places(parts, heap)))
            }
            Action::Add { mode } => {
                let declaration = heap.instantiate(&language.modes[mode as usize].template);
                let [literal, places] = heap.arguments(declaration);
                Some((Some(literal), typed_places(places, heap)))
            }
        }
    }

    pub fn have_one_type(&self, variables: [u8; 2], heap: &mut Heap) -> bool {
        let [[_, left], [_, right]] = variables.map(|it| self.variables[usize::from(it)]);
        let before = heap.mark();
        let unified = heap.unify(left, right);
        heap.undo(before);
        unified
    }

    pub fn clause(&self, heap: &mut Heap) -> TypedClause {
        let refinable = self
            .flow
            .refinable()
            .iter()
            .map(|variable| self.variables[usize::from(variable)]);
        let refinable = refinable
            .map(|typed| heap.new_structure(symbol::COLON, &typed))
            .collect_vec();
        heap.extract_clause(self.literals.iter().copied(), refinable)
    }
}

/// The variable and the type of each item in a list of `Variable:Type`.
fn typed_places(list: Cell, heap: &mut Heap) -> Vec<[Cell; 2]> {
    let items = heap.items(list).unwrap_or_default();
    items
        .into_iter()
        .filter_map(|item| heap.split(item, Functor::COLON))
        .collect()
}

/// Unifies two terms, and their types.
fn unify_both(heap: &mut Heap, left: [Cell; 2], right: [Cell; 2]) -> bool {
    heap.unify(left[0], right[0]) && heap.unify(left[1], right[1])
}
