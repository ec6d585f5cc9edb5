//! HYPER's steps, from Ivan Bratko, *Refining Complete Hypotheses in ILP*: unify two variables,
//! turn a variable into a term, add a literal.
//!
//! Types are terms, and a step may bind them, so each step is a real unification on the heap.

use std::sync::Arc;

use super::operator::{Operator, Refinements, StepRule};
use crate::logic::{Functor, Symbol, TypedClause};
use crate::problem::Problem;
use crate::prolog::{Cell, Engine, Halt, Heap, Interrupt, Interrupted, Scope, Template};
use crate::settings::Settings;

pub struct Hyper {
    problem: Arc<Problem>,
    literals: Vec<Template>,
    max_clause_length: usize,
    max_inferences: u64,
    term_predicate: Symbol,
    unify: StepRule,
    term: StepRule,
    literal: StepRule,
}

/// A clause on the heap.
struct LiveClause {
    literals: Vec<Cell>,
    /// `Variable:Type` terms.
    refinable: Vec<Cell>,
}

impl LiveClause {
    fn load(clause: &TypedClause, heap: &mut Heap) -> Self {
        let mut scope = Scope::default();
        Self {
            literals: clause
                .clause
                .literals()
                .map(|literal| heap.load(literal, &mut scope))
                .collect(),
            refinable: clause
                .refinable()
                .map(|typed| heap.load(typed, &mut scope))
                .collect(),
        }
    }

    /// The clause as it is now bound, without the refinable variable at `spent`.
    fn child(
        &self,
        heap: &Heap,
        literal: Option<Cell>,
        spent: Option<usize>,
        new: &[Cell],
    ) -> TypedClause {
        let kept = self
            .refinable
            .iter()
            .enumerate()
            .filter(|&(index, _)| Some(index) != spent)
            .map(|(_, cell)| cell);
        heap.extract_clause(
            self.literals.iter().copied().chain(literal),
            kept.chain(new).copied(),
        )
    }
}

impl Hyper {
    pub fn new(problem: &Arc<Problem>, settings: &Settings) -> Self {
        Self {
            problem: Arc::clone(problem),
            literals: problem
                .literals
                .iter()
                .map(|literal| literal.declaration().as_ref().into())
                .collect(),
            max_clause_length: settings.max_clause_length.into(),
            max_inferences: settings.max_inferences,
            term_predicate: problem.term_predicate,
            unify: StepRule::new("unify"),
            term: StepRule::new("term"),
            literal: StepRule::new("literal"),
        }
    }

    fn unify_variables(&self, clause: &LiveClause, heap: &mut Heap, into: &mut Refinements) {
        let before = heap.mark();
        for (index, &earlier) in clause.refinable.iter().enumerate() {
            for &later in &clause.refinable[index + 1..] {
                if into.is_full() {
                    return;
                }
                if heap.unify(earlier, later) {
                    into.offer(clause.child(heap, None, Some(index), &[]), self.unify);
                }
                heap.undo(before);
            }
        }
    }

    fn bind_terms(
        &self,
        clause: &LiveClause,
        engine: &mut Engine,
        into: &mut Refinements,
    ) -> Result<(), Interrupted> {
        for (index, &typed) in clause.refinable.iter().enumerate() {
            let Some([variable, of_type]) = engine.heap.split(typed, Functor::COLON) else {
                continue;
            };
            let new = engine.heap.new_variable();
            let goal = engine
                .heap
                .new_structure(self.term_predicate, &[of_type, variable, new]);
            let outcome = engine.for_each_solution(goal, self.max_inferences, |heap| {
                if let Some(new) = heap.items(new).filter(|_| !into.is_full()) {
                    into.offer(clause.child(heap, None, Some(index), &new), self.term);
                }
            });
            // A faulty declaration was reported when the problem was read.
            if outcome == Err(Halt::Interrupted) {
                return Err(Interrupted);
            }
        }
        Ok(())
    }

    /// Takes the inputs from the refinable variables in every way, the first varying slowest.
    fn add_literal(
        &self,
        clause: &LiveClause,
        declaration: &Template,
        heap: &mut Heap,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let declaration = heap.instantiate(declaration);
        let [literal, inputs, outputs] = heap.arguments(declaration);
        let Some((inputs, outputs)) = heap.items(inputs).zip(heap.items(outputs)) else {
            return Ok(());
        };
        // For each input taken so far and the one being tried: its next candidate, and the heap
        // before it.
        let mut choices = vec![(0, heap.mark())];
        let mut attempts = 0u32;
        while let Some((candidate, before)) = choices.pop() {
            heap.undo(before);
            attempts = attempts.wrapping_add(1);
            if attempts.is_multiple_of(4096) {
                interrupt.check()?;
            }
            match (inputs.get(choices.len()), clause.refinable.get(candidate)) {
                _ if into.is_full() => {}
                (None, _) => into.offer(
                    clause.child(heap, Some(literal), None, &outputs),
                    self.literal,
                ),
                (Some(_), None) => {}
                (Some(&input), Some(&variable)) => {
                    choices.push((candidate + 1, before));
                    if heap.unify(input, variable) {
                        choices.push((0, heap.mark()));
                    }
                }
            }
        }
        Ok(())
    }
}

impl Operator for Hyper {
    fn refine(
        &self,
        clause: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let mut engine = Engine::new(&self.problem.background, interrupt);
        let clause = LiveClause::load(clause, &mut engine.heap);
        self.unify_variables(&clause, &mut engine.heap, into);
        self.bind_terms(&clause, &mut engine, into)?;
        if clause.literals.len() < self.max_clause_length {
            for declaration in &self.literals {
                self.add_literal(&clause, declaration, &mut engine.heap, into, interrupt)?;
            }
        }
        Ok(())
    }
}
