//! FOIL's steps, from J. R. Quinlan, *Learning Logical Definitions from Relations*: add a literal
//! that has an old variable, or equate two old variables.
//!
//! It departs from the paper in two ways. Literals come from the problem's declarations, so an
//! input is always old and only an output may be new. An equality is applied to the clause, not
//! written in it.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::Excess;
use crate::logic::{Clause, Functor, Term, TermRef, TypedClause, Var};
use crate::operators::properties::StepKind;
use crate::operators::{Operator, OperatorDefinition, Refinements, StepRule};
use crate::problem::{Mode, Problem};
use crate::prolog::{Cell, Heap, Interrupt, Interrupted, Scope, Template};
use crate::settings::{Settings, Steps};

pub const STEPS: Steps = Steps::downward("foil");

pub fn definition() -> OperatorDefinition {
    OperatorDefinition {
        step_kinds: |_, _, _| vec![StepKind::Bind, StepKind::AddLiteral],
        is_for_one_clause: true,
        sample_problem: "daughter",
        ..OperatorDefinition::new(STEPS, |problem, settings, _| {
            Ok(Box::new(FoilOperator {
                declarations: problem.literals.iter().map(Declaration::from).collect(),
                limits: (!settings.lift.applies_limits)
                    .then(|| (Arc::clone(problem), settings.clone())),
                solves_equalities: problem.background.route(Functor::EQUALS.token()).is_none(),
                literal: StepRule::new("literal"),
                equality: StepRule::new("equality"),
            }))
        })
    }
}

struct FoilOperator {
    declarations: Vec<Declaration>,
    /// What a child is checked against, unless the lift applies the limits itself.
    limits: Option<(Arc<Problem>, Settings)>,
    /// Whether an `X = Y` that a user wrote is applied to the clause, since the background does not
    /// run it.
    solves_equalities: bool,
    literal: StepRule,
    equality: StepRule,
}

/// A mode declaration, ready to be filled in with variables.
struct Declaration {
    /// A list of the literal, its typed inputs and its typed outputs.
    template: Template,
    inputs: usize,
    is_negated: bool,
}

impl From<&Mode> for Declaration {
    fn from(declared: &Mode) -> Self {
        let distinct = |typed: Vec<_>| {
            typed
                .into_iter()
                .filter(|it: &TermRef<'_>| it.typed_variable().is_some())
                .unique_by(|&it| it.typed_variable())
                .collect_vec()
        };
        let places = distinct([declared.inputs(), declared.outputs()].concat());
        Self {
            template: Term::list([declared.literal()].into_iter().chain(places))
                .as_ref()
                .into(),
            inputs: distinct(declared.inputs()).len(),
            is_negated: is_negated(declared.literal()),
        }
    }
}

/// One clause on the heap, and the children that it has been given so far.
struct Parent<'a> {
    heap: Heap,
    literals: Vec<Cell>,
    /// The `Variable:Type` terms of the refinable variables that have values.
    old: Vec<Cell>,
    /// Two declarations of one predicate can give the same literal.
    seen: FxHashSet<Clause>,
    limits: Option<&'a (Arc<Problem>, Settings)>,
    into: &'a mut Refinements,
}

impl Parent<'_> {
    /// Offers the clause as it now stands on the heap, with `literal` added if there is one.
    fn offer(
        &mut self,
        literal: Option<Cell>,
        refinable: impl Iterator<Item = Cell>,
        rule: StepRule,
    ) {
        let child = self
            .heap
            .extract_clause(self.literals.iter().copied().chain(literal), refinable);
        let fits = self.limits.is_none_or(|(problem, settings)| {
            Excess::of(&child.clause, problem, settings).is_none()
        });
        if fits && self.seen.insert(child.clause.clone()) {
            self.into.offer(child, rule);
        }
    }

    /// Fills the places in every way, the first varying slowest, and old variables before a new
    /// one.
    fn add(
        &mut self,
        declaration: &Declaration,
        rule: StepRule,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let items = self.heap.instantiate(&declaration.template);
        let items = self.heap.items(items).unwrap_or_default();
        let Some((&literal, places)) = items.split_first() else {
            return Ok(());
        };
        let old = self.old.clone();
        // For each place filled so far and the one being tried: its next choice, and the heap
        // before it.
        let mut choices = vec![(0, self.heap.mark())];
        while let Some((choice, before)) = choices.pop().filter(|_| !self.into.is_full()) {
            self.heap.undo(before);
            let Some(&place) = places.get(choices.len()) else {
                let is_new = |&(_, &(next, _)): &(_, &(usize, _))| next > old.len();
                let new = places
                    .iter()
                    .copied()
                    .zip(&choices)
                    .filter(is_new)
                    .map(|(place, _)| place)
                    .collect_vec();
                if new.len() < places.len() {
                    let bound = new.into_iter().filter(|_| !declaration.is_negated);
                    self.offer(Some(literal), old.iter().copied().chain(bound), rule);
                }
                continue;
            };
            if choice == 0 {
                interrupt.check()?;
            }
            if choice < old.len() + usize::from(choices.len() >= declaration.inputs) {
                choices.push((choice + 1, before));
                if old
                    .get(choice)
                    .is_none_or(|&variable| self.heap.unify(place, variable))
                {
                    choices.push((0, self.heap.mark()));
                }
            }
        }
        Ok(())
    }

    /// Unifies each pair of old variables of one type.
    fn equate(&mut self, rule: StepRule, interrupt: &Interrupt) -> Result<(), Interrupted> {
        let old = self.old.clone();
        let before = self.heap.mark();
        for (index, &earlier) in old.iter().enumerate() {
            interrupt.check()?;
            for &later in &old[index + 1..] {
                if !self.into.is_full() && self.heap.unify(earlier, later) {
                    self.offer(
                        None,
                        old.iter().copied().filter(|&kept| kept != later),
                        rule,
                    );
                }
                self.heap.undo(before);
            }
        }
        Ok(())
    }
}

impl Operator for FoilOperator {
    fn refine(
        &self,
        typed: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted> {
        let mut heap = Heap::default();
        let mut scope = Scope::default();
        let bound = depths(&typed.clause);
        let old = typed.refinable().filter(|&it| {
            it.typed_variable()
                .is_some_and(|var| bound.contains_key(&var))
        });
        let literals = typed
            .clause
            .literals()
            .map(|literal| heap.load(literal, &mut scope))
            .collect();
        let old = old.map(|it| heap.load(it, &mut scope)).collect();
        let mut parent = Parent {
            heap,
            literals,
            old,
            seen: FxHashSet::default(),
            limits: self.limits.as_ref(),
            into,
        };
        if parent
            .limits
            .is_none_or(|(_, settings)| parent.literals.len() < settings.max_clause_length.into())
        {
            self.declarations
                .iter()
                .try_for_each(|declaration| parent.add(declaration, self.literal, interrupt))?;
        }
        parent.equate(self.equality, interrupt)
    }

    fn executable(&self, clause: &Clause) -> Option<Clause> {
        let is_variable = |side: TermRef<'_>| side.root().as_var().is_some();
        let equates = |literal: &TermRef<'_>| {
            self.solves_equalities
                && literal.functor() == Some(Functor::EQUALS)
                && literal.arguments().all(is_variable)
        };
        clause.body().find(equates)?;
        let mut heap = Heap::default();
        let mut scope = Scope::default();
        let mut literals = vec![heap.load(clause.head(), &mut scope)];
        for literal in clause.body() {
            let loaded = heap.load(literal, &mut scope);
            match heap
                .split(loaded, Functor::EQUALS)
                .filter(|_| equates(&literal))
            {
                Some([left, right]) => _ = heap.unify(left, right),
                None => literals.push(loaded),
            }
        }
        Some(heap.extract_clause(literals, []).clause)
    }

    fn canonical(&self, clause: &Clause) -> Option<Clause> {
        self.executable(clause)
    }
}

/// Whether the literal is a negation, which binds none of its variables.
pub fn is_negated(literal: TermRef<'_>) -> bool {
    literal
        .functor()
        .is_some_and(|functor| functor.arity == 1 && matches!(functor.name.as_str(), "\\+" | "not"))
}

/// The longest chain of literals by which a variable is bound from those of the head.
pub fn depth(clause: &Clause) -> usize {
    depths(clause).into_values().max().unwrap_or_default()
}

/// The depth of each variable that the clause binds.
fn depths(clause: &Clause) -> FxHashMap<Var, usize> {
    let mut depths: FxHashMap<_, _> = clause.head().variables().map(|var| (var, 0)).collect();
    for literal in clause.body().filter(|&literal| !is_negated(literal)) {
        let deepest = literal
            .variables()
            .filter_map(|var| depths.get(&var).copied())
            .max()
            .unwrap_or_default();
        literal
            .variables()
            .for_each(|var| _ = depths.entry(var).or_insert(deepest + 1));
    }
    depths
}
