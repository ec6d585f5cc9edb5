//! The steps of Liviu Badea, *A Refinement Operator for Theories*, 3.1: add a head, add a literal
//! over new variables, or add `X = Y`. A step only ever appends a literal.
//!
//! It departs from the paper in three ways. Types hold. A `term/3` rule counts as a literal
//! `X = f(…)`. The empty clause takes its head first, which loses no Horn clause.

use std::sync::Arc;

use itertools::Itertools;

use super::operator::{Operator, Refinements, StepRule};
use crate::logic::{Clause, Functor, Substitution, Term, TermRef, Token, TypedClause, Var, symbol};
use crate::problem::{Mode, Problem};
use crate::prolog::{Cell, Engine, Halt, Heap, Interrupt, Interrupted, Scope};
use crate::settings::Settings;

/// Badea's refinement operator, which writes a binding as an equality in the body.
pub struct Equalities {
    problem: Arc<Problem>,
    /// Each literal of the language, as a clause of one literal. Modes play no part.
    literals: Vec<TypedClause>,
    max_clause_length: usize,
    max_inferences: u64,
    head: StepRule,
    literal: StepRule,
    equality: StepRule,
    term: StepRule,
}

/// A clause on the heap, as it is written.
struct LiveClause {
    literals: Vec<Cell>,
    /// One variable for each set that the equalities make equal: the first to appear.
    variables: Vec<Variable>,
}

/// A refinable variable of a [`LiveClause`].
#[derive(Clone, Copy)]
struct Variable {
    /// `Variable:Type`.
    typed: Cell,
    cell: Cell,
    of_type: Cell,
    /// What it is in a second copy of the clause, whose equalities are solved.
    value: Cell,
}

/// □, which is written `false`.
pub fn empty_clause() -> TypedClause {
    TypedClause::new([Term::from(Token::atom(symbol::FALSE)).as_ref()], [])
}

pub fn is_empty_clause(clause: &Clause) -> bool {
    clause.tokens() == [Token::atom(symbol::FALSE)]
}

/// The two sides of `X = Y` or `X = f(…)`.
pub fn as_equality(literal: TermRef<'_>) -> Option<(Var, TermRef<'_>)> {
    let (left, right) = literal.split(Functor::EQUALS)?;
    Some((left.root().as_var()?, right))
}

/// The index in the problem's literals of the first that `literal` is an instance of.
pub fn declaration_of(literal: TermRef<'_>, problem: &Problem) -> Option<usize> {
    problem.literals.iter().position(|declared| {
        declared.literal().root() == literal.root()
            && Substitution::default().extend(declared.literal(), literal)
    })
}

/// Unifies the two sides of every equality in the body. Returns whether they all hold together.
fn solve(clause: &Clause, heap: &mut Heap, scope: &mut Scope) -> bool {
    clause
        .body()
        .filter_map(|literal| literal.split(Functor::EQUALS))
        .all(|(left, right)| {
            let left = heap.load(left, scope);
            let right = heap.load(right, scope);
            heap.unify(left, right)
        })
}

/// The head and `body`, with the equalities of `clause` applied and left out. `None` if they
/// contradict each other.
fn solved<'a>(clause: &'a Clause, body: impl Iterator<Item = TermRef<'a>>) -> Option<Clause> {
    let mut heap = Heap::default();
    let mut scope = Scope::default();
    let literals = [clause.head()]
        .into_iter()
        .chain(body.filter(|literal| literal.functor() != Some(Functor::EQUALS)));
    let literals = literals
        .map(|literal| heap.load(literal, &mut scope))
        .collect_vec();
    solve(clause, &mut heap, &mut scope).then(|| heap.extract_clause(literals, []).clause)
}

/// The literal as a clause in which inputs and outputs alike are refinable, in order of appearance.
fn without_modes(declaration: &Mode) -> TypedClause {
    let variables = [declaration.inputs(), declaration.outputs()].concat();
    let place = |typed: &TermRef<'_>| {
        declaration
            .literal()
            .variables()
            .position(|var| typed.variables().next() == Some(var))
    };
    TypedClause::new(
        [declaration.literal()],
        variables.into_iter().unique().sorted_by_key(place),
    )
}

impl LiveClause {
    fn load(typed: &TypedClause, heap: &mut Heap) -> Self {
        let mut written = Scope::default();
        let mut solved = Scope::default();
        let literals = typed
            .clause
            .literals()
            .map(|literal| heap.load(literal, &mut written))
            .collect();
        solve(&typed.clause, heap, &mut solved);
        let count = typed.clause.variable_count();
        let refinable = typed.refinable().filter_map(|pair| {
            let (variable, _) = pair.split(Functor::COLON)?;
            Some((
                variable.root().as_var().filter(|var| var.index() < count)?,
                variable,
                pair,
            ))
        });
        let mut variables = Vec::<Variable>::new();
        for (_, variable, pair) in refinable.sorted_by_key(|&(var, ..)| var) {
            let typed = heap.load(pair, &mut written);
            let value = heap.load(variable, &mut solved);
            let value = heap.resolve(value);
            let [cell, of_type] = heap.arguments(typed);
            if variables.iter().all(|earlier| earlier.value != value) {
                variables.push(Variable {
                    typed,
                    cell,
                    of_type,
                    value,
                });
            }
        }
        Self {
            literals,
            variables,
        }
    }

    /// The clause with `literal` appended. The variable at index `merged` stops being refinable,
    /// and those of `new` start.
    fn child(
        &self,
        heap: &Heap,
        literal: Cell,
        merged: Option<usize>,
        new: &[Cell],
    ) -> TypedClause {
        let kept = self
            .variables
            .iter()
            .enumerate()
            .filter(|&(index, _)| Some(index) != merged);
        let refinable = kept
            .map(|(_, variable)| variable.typed)
            .chain(new.iter().copied());
        heap.extract_clause(self.literals.iter().copied().chain([literal]), refinable)
    }
}

impl Variable {
    /// No equality binds it to a constant or a compound term.
    fn is_free(self) -> bool {
        self.value.as_reference().is_some()
    }

    /// Whether `self = other` may be added. One of the two must be free, since two compound terms
    /// are made equal through their arguments, and it must not occur in the other.
    fn can_equal(self, other: Self, heap: &mut Heap) -> bool {
        let mut is_outside = |free: Self, term: Self| {
            free.is_free() && !heap.variables(term.value).contains(&free.value)
        };
        is_outside(self, other) || is_outside(other, self)
    }
}

impl Equalities {
    pub fn new(problem: &Arc<Problem>, settings: &Settings) -> Self {
        Self {
            problem: Arc::clone(problem),
            literals: problem
                .literals
                .iter()
                .map(without_modes)
                .unique()
                .collect(),
            max_clause_length: settings.max_clause_length.into(),
            max_inferences: settings.max_inferences,
            head: StepRule::new("head"),
            literal: StepRule::new("literal"),
            equality: StepRule::new("equality"),
            term: StepRule::new("term"),
        }
    }

    fn add_heads(&self, into: &mut Refinements) {
        self.problem
            .declared_starts()
            .filter(|start| !is_empty_clause(&start.clause))
            .unique()
            .for_each(|start| into.offer(start.clone(), self.head));
    }

    fn add_literals(&self, clause: &LiveClause, heap: &mut Heap, into: &mut Refinements) {
        for declared in &self.literals {
            let mut scope = Scope::default();
            let literal = heap.load(declared.clause.head(), &mut scope);
            let new = declared
                .refinable()
                .map(|typed| heap.load(typed, &mut scope))
                .collect_vec();
            into.offer(clause.child(heap, literal, None, &new), self.literal);
        }
    }

    fn add_equalities(&self, clause: &LiveClause, heap: &mut Heap, into: &mut Refinements) {
        let before = heap.mark();
        for (index, &earlier) in clause.variables.iter().enumerate() {
            for (merged, &later) in clause.variables.iter().enumerate().skip(index + 1) {
                if into.is_full() {
                    return;
                }
                if heap.unify(earlier.of_type, later.of_type) && earlier.can_equal(later, heap) {
                    let literal = heap.new_structure(symbol::EQUALS, &[earlier.cell, later.cell]);
                    into.offer(
                        clause.child(heap, literal, Some(merged), &[]),
                        self.equality,
                    );
                }
                heap.undo(before);
            }
        }
    }

    fn add_terms(
        &self,
        clause: &LiveClause,
        engine: &mut Engine,
        into: &mut Refinements,
    ) -> Result<(), Interrupted> {
        for variable in clause
            .variables
            .iter()
            .filter(|variable| variable.is_free())
        {
            let term = engine.heap.new_variable();
            let new = engine.heap.new_variable();
            let literal = engine
                .heap
                .new_structure(symbol::EQUALS, &[variable.cell, term]);
            let goal = engine
                .heap
                .new_structure(self.problem.term_predicate, &[variable.of_type, term, new]);
            let outcome = engine.for_each_solution(goal, self.max_inferences, |heap| {
                let is_term = heap.resolve(term).as_reference().is_none();
                if let Some(new) = heap.items(new).filter(|_| is_term && !into.is_full()) {
                    into.offer(clause.child(heap, literal, None, &new), self.term);
                }
            });
            // A faulty declaration was reported when the problem was read.
            if outcome == Err(Halt::Interrupted) {
                return Err(Interrupted);
            }
        }
        Ok(())
    }
}

impl Operator for Equalities {
    fn refine(
        &self,
        typed: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        if is_empty_clause(&typed.clause) {
            self.add_heads(into);
            return Ok(());
        }
        let mut engine = Engine::new(&self.problem.background, interrupt);
        let clause = LiveClause::load(typed, &mut engine.heap);
        // Equalities of two variables run out by themselves, so the bound on length leaves them
        // out.
        let joins_variables = |literal| {
            as_equality(literal).is_some_and(|(_, right)| right.root().as_var().is_some())
        };
        let may_grow = typed
            .clause
            .literals()
            .filter(|&it| !joins_variables(it))
            .count()
            < self.max_clause_length;
        if may_grow {
            self.add_literals(&clause, &mut engine.heap, into);
        }
        self.add_equalities(&clause, &mut engine.heap, into);
        if may_grow {
            self.add_terms(&clause, &mut engine, into)
        } else {
            Ok(())
        }
    }

    fn executable(&self, clause: &Clause) -> Option<Clause> {
        if is_empty_clause(clause) {
            // The empty clause entails everything, so it runs as a fact that is a bare variable.
            return Some(Clause::from_tokens([Token::var(Var(0))].into()));
        }
        let has_equality = clause
            .body()
            .any(|literal| literal.functor() == Some(Functor::EQUALS));
        let never = || Clause::new(clause.head(), [empty_clause().clause.head()]);
        has_equality.then(|| solved(clause, clause.body()).unwrap_or_else(never))
    }

    /// Solves the equalities and sorts the body by declaration. Literals of one declaration keep
    /// their order.
    fn canonical(&self, clause: &Clause) -> Option<Clause> {
        solved(
            clause,
            clause
                .body()
                .sorted_by_cached_key(|&literal| declaration_of(literal, &self.problem)),
        )
    }
}
