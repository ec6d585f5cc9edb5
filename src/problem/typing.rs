//! The types of a clause's variables, found by matching it against the declarations that could have
//! built it.

use itertools::Itertools;

use super::Problem;
use crate::logic::{Clause, Functor, Substitution, TermRef, Token, TypedClause, Var, symbol};
use crate::prolog::{Cell, Heap, Scope};

/// A declared literal or term, with the `Variable:Type` terms that go with it.
struct Signature<'a> {
    pattern: TermRef<'a>,
    variables: Vec<TermRef<'a>>,
}

/// A subterm of the clause, and the type that its position asks of it.
type Constraint<'c> = (TermRef<'c>, Cell);

/// Makes every variable refinable, in order of appearance. Where declarations disagree about its
/// type, the first decides. Where none gives a type, the type is a variable, and so fits any other.
pub fn infer(problem: &Problem, clause: &Clause) -> TypedClause {
    let starts = start_signatures(problem);
    let literals = literal_signatures(problem);
    let terms = term_signatures(problem);
    let any = Token::atom(symbol::ANY);
    let declared = starts
        .iter()
        .chain(&literals)
        .chain(terms.iter().map(|(_, signature)| signature));
    let is_untyped = declared
        .flat_map(Signature::typed)
        .all(|(_, of_type)| of_type.root() == any);

    let mut heap = Heap::default();
    let unknown = |_| {
        if is_untyped {
            Cell::of(any)
        } else {
            heap.new_variable()
        }
    };
    let types = (0..clause.variable_count()).map(unknown).collect();
    let mut inference = Inference { heap, types, terms };
    inference.type_literal(clause.head(), starts.iter().chain(&literals));
    for literal in clause.body() {
        inference.type_literal(literal, literals.iter().chain(&starts));
    }
    for (left, right) in clause
        .body()
        .filter_map(|literal| literal.split(Functor::EQUALS))
    {
        if let Some(var) = left.root().as_var() {
            inference.satisfy(vec![(right, inference.types[var.index()])]);
        }
    }
    inference.finish(clause)
}

fn start_signatures(problem: &Problem) -> Vec<Signature<'_>> {
    let starts = problem.declared_starts();
    let literals =
        starts.flat_map(|start| start.clause.literals().map(move |literal| (start, literal)));
    literals
        .map(|(start, pattern)| Signature {
            pattern,
            variables: start.refinable().collect(),
        })
        .collect()
}

fn literal_signatures(problem: &Problem) -> Vec<Signature<'_>> {
    let literals = problem.literals.iter();
    literals
        .map(|it| Signature {
            pattern: it.literal(),
            variables: [it.inputs(), it.outputs()].concat(),
        })
        .collect()
}

/// The signature of each term rule, after the type that it refines. A rule that yields a bare
/// variable would match for ever, and is left out.
fn term_signatures(problem: &Problem) -> Vec<(TermRef<'_>, Signature<'_>)> {
    let rules = problem
        .term_rules
        .iter()
        .filter(|rule| rule.term().root().as_var().is_none());
    rules
        .map(|rule| {
            (
                rule.of_type(),
                Signature {
                    pattern: rule.term(),
                    variables: rule.variables(),
                },
            )
        })
        .collect()
}

impl<'a> Signature<'a> {
    fn typed(&self) -> impl Iterator<Item = (Var, TermRef<'a>)> {
        let pairs = self
            .variables
            .iter()
            .filter_map(|typed| typed.split(Functor::COLON));
        pairs
            .filter_map(|(variable, of_type)| Some((variable.root().as_var()?, of_type)))
            .unique_by(|&(var, _)| var)
    }

    /// The types that the parts of `term` must have, if `term` is an instance of the pattern.
    fn constraints<'c>(
        &self,
        term: TermRef<'c>,
        heap: &mut Heap,
        scope: &mut Scope,
    ) -> Option<Vec<Constraint<'c>>> {
        let mut substitution = Substitution::default();
        substitution.extend(self.pattern, term).then(|| {
            self.typed()
                .filter_map(|(var, of_type)| {
                    Some((substitution.get(var)?, heap.load(of_type, scope)))
                })
                .collect()
        })
    }
}

/// Infers types by unification, since a type is a term and may have variables.
struct Inference<'a> {
    heap: Heap,
    /// The type of each of the clause's variables.
    types: Vec<Cell>,
    terms: Vec<(TermRef<'a>, Signature<'a>)>,
}

impl<'a> Inference<'a> {
    /// Follows the first signature that agrees with all that is known, or else the first that
    /// matches.
    fn type_literal(
        &mut self,
        literal: TermRef<'_>,
        signatures: impl Iterator<Item = &'a Signature<'a>>,
    ) {
        let heap = &mut self.heap;
        let candidates = signatures
            .filter_map(|it| it.constraints(literal, heap, &mut Scope::default()))
            .collect_vec();
        for constraints in &candidates {
            let before = self.heap.mark();
            if self.satisfy(constraints.clone()) {
                return;
            }
            self.heap.undo(before);
        }
        self.satisfy(candidates.into_iter().next().unwrap_or_default());
    }

    /// Satisfies every constraint that it can, left to right, and says whether that was all of
    /// them.
    fn satisfy(&mut self, mut pending: Vec<Constraint<'_>>) -> bool {
        pending.reverse();
        let mut satisfied_all = true;
        while let Some((term, of_type)) = pending.pop() {
            if let Some(var) = term.root().as_var() {
                satisfied_all &= try_unify(&mut self.heap, self.types[var.index()], of_type);
            } else if !term.is_ground() {
                let parts = self.take_apart(term, of_type);
                satisfied_all &= parts.is_some();
                pending.extend(parts.into_iter().flatten().rev());
            }
        }
        satisfied_all
    }

    /// The constraints of the first term rule that builds `term` for `of_type`.
    fn take_apart<'c>(&mut self, term: TermRef<'c>, of_type: Cell) -> Option<Vec<Constraint<'c>>> {
        self.terms.iter().find_map(|(refined, signature)| {
            let mut scope = Scope::default();
            let constraints = signature.constraints(term, &mut self.heap, &mut scope)?;
            let refined = self.heap.load(*refined, &mut scope);
            try_unify(&mut self.heap, refined, of_type).then_some(constraints)
        })
    }

    fn finish(mut self, clause: &Clause) -> TypedClause {
        let typed = self.types.iter().map(|&of_type| {
            let variable = self.heap.new_variable();
            self.heap.new_structure(symbol::COLON, &[variable, of_type])
        });
        let typed = typed.collect_vec();
        // With the clause's variables listed first, they keep their numbers and the types'
        // variables follow.
        let variables = typed
            .iter()
            .map(|&pair| self.heap.argument(pair, 0))
            .collect_vec();
        let list = self.heap.new_list(variables.into_iter().chain(typed));
        let list = self.heap.extract(list);
        TypedClause::new(
            clause.literals(),
            list.as_ref()
                .items()
                .into_iter()
                .flatten()
                .skip(self.types.len()),
        )
    }
}

/// Unifies, or else leaves both as they were.
fn try_unify(heap: &mut Heap, left: Cell, right: Cell) -> bool {
    let before = heap.mark();
    let unified = heap.unify(left, right);
    if !unified {
        heap.undo(before);
    }
    unified
}
