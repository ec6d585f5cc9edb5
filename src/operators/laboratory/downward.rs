//! The smallest steps that make a clause more specific.

use itertools::Itertools;

use super::context::{Context, NewLiteral, Outcome, Sink};
use super::language::Language;
use super::rule::Rule;
use crate::logic::orderings::{Literal, Predicate, literals};
use crate::logic::{Clause, Functor, Term, Token, Var};

/// ρ1: two variables become one, or a variable becomes a constant or a function of new variables.
pub fn substitutions(
    clause: &Clause,
    language: &Language,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    let literals = literals(clause);
    let count = clause.variable_count() as u32;
    let mut bind = |var: u32, term: Term, rule, context: &mut Context<'_>| {
        let term = term.as_ref();
        let occurrences = clause
            .tokens()
            .iter()
            .filter(|&&it| it == Token::var(Var(var)))
            .count();
        context.spend(occurrences * term.tokens().len() / 2)?;
        let instance = |literal: &Literal<'_>| NewLiteral {
            atom: literal
                .atom
                .substitute(|it| (it == Var(var)).then_some(term)),
            is_head: literal.is_head,
        };
        let instances = literals.iter().map(instance).collect_vec();
        sink(
            context.clause(instances.iter().map(NewLiteral::as_ref))?,
            rule,
            context,
        )
    };
    for (kept, bound) in
        (0..count).flat_map(|kept| (kept + 1..count).map(move |bound| (kept, bound)))
    {
        bind(bound, Token::var(Var(kept)).into(), Rule::Unify, context)?;
    }
    for (var, &function) in (0..count).cartesian_product(&language.functions) {
        let rule = if function.arity() == 0 {
            Rule::Constant
        } else {
            Rule::Function
        };
        bind(var, Term::most_general(function, count), rule, context)?;
    }
    Ok(())
}

/// Adds a most general literal, as a head or to the body, for each predicate that `admits` accepts.
pub fn additions(
    clause: &Clause,
    language: &Language,
    admits: impl Fn(Predicate) -> bool,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    let literals = literals(clause);
    let predicates = [false, true]
        .into_iter()
        .cartesian_product(&language.predicates);
    for (is_head, &functor) in predicates {
        let atom = Term::most_general(Functor::token(functor), clause.variable_count() as u32);
        let literal = Literal {
            atom: atom.as_ref(),
            is_head,
        };
        if admits(literal.predicate()) && !literals.contains(&literal) {
            sink(
                context.clause(literals.iter().copied().chain([literal]))?,
                Rule::AddLiteral,
                context,
            )?;
        }
    }
    Ok(())
}
