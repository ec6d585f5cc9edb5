//! Roots: the clauses of which a given clause is a power.
//!
//! A power has an instance of the root's head, and an instance of its whole body. So a root is a
//! generalisation of the head and one of part of the body, with some of their variables identified.
//! Identifying only makes the powers more specific, so it stops once none subsumes the clause.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::context::{Context, NewLiteral, Outcome};
use super::equivalents::Generalisation;
use super::listing::ClauseList;
use crate::logic::orderings::{self, Generality, Literal, literals};
use crate::logic::{Clause, Substitution, Token, Var};
use crate::prolog::{Interrupt, Interrupted};

/// The highest exponent that is tried for a root with several recursive literals, whose powers
/// multiply.
const HIGHEST_BRANCHING_POWER: usize = 4;

/// The reduced roots of a clause with one head.
pub fn roots(clause: &Clause, interrupt: &Interrupt) -> Result<ClauseList, Interrupted> {
    ClauseList::gather(interrupt, |context, list| {
        each(&context.reduce(clause)?, context, list)
    })
}

/// Visits the roots of `power`, the shorter ones first.
pub fn each(
    power: &Clause,
    context: &mut Context<'_>,
    visit: &mut dyn FnMut(Clause, &mut Context<'_>) -> Outcome,
) -> Outcome {
    let (heads, body): (Vec<_>, Vec<_>) = literals(power)
        .into_iter()
        .partition(|literal| literal.is_head);
    let [head] = heads[..] else { return Ok(()) };
    let is_recursive = |literal: &&Literal<'_>| literal.atom.root() == head.atom.root();
    if !body.iter().any(|literal| is_recursive(&literal)) {
        return Ok(());
    }
    let arguments = power.literals().flat_map(|literal| literal.arguments());
    let nesting = arguments
        .map(|term| {
            term.tokens()
                .iter()
                .filter(|token| token.arity() > 0)
                .count()
        })
        .max();
    let heads = Generalisation::new(0, false).extensions(head, context)?;
    for part in body.iter().copied().powerset() {
        context.spend(part.len())?;
        // Each resolution adds a literal or a level of nesting, unless it only permutes arguments.
        let exponent = (body.len() - part.len() + 1)
            .max(nesting.unwrap_or(0))
            .max(2);
        let highest = match part.iter().filter(is_recursive).count() {
            0 => continue,
            1 => exponent.min(context.budget.depth),
            _ => exponent.min(HIGHEST_BRANCHING_POWER),
        };
        // No head has as many variables as tokens, so those of the body are numbered after that.
        let first = head.atom.tokens().len() as u32;
        let mut bodies = vec![Generalisation::new(first, false)];
        for &literal in &part {
            bodies = bodies
                .iter()
                .map(|body| body.extensions(literal, context))
                .flatten_ok()
                .try_collect()?;
        }
        for (head, body) in heads.iter().cartesian_product(&bodies) {
            Candidate {
                power,
                head,
                body,
                first,
                highest,
            }
            .identify_variables(context, visit)?;
        }
    }
    Ok(())
}

/// A head and a body that have no variable in common yet.
struct Candidate<'a> {
    power: &'a Clause,
    head: &'a Generalisation<'a>,
    body: &'a Generalisation<'a>,
    /// The number of the body's first variable.
    first: u32,
    /// The highest exponent to try.
    highest: usize,
}

/// How the powers of a clause stand to the one that is sought.
#[derive(PartialEq, Eq)]
enum Fit {
    /// Some power is equivalent to it.
    Exact,
    /// Some power strictly subsumes it, so identifying more variables may give a root.
    TooGeneral,
    /// No power subsumes it.
    Hopeless,
}

impl Candidate<'_> {
    /// Tries the ways to identify variables of the body with distinct variables of the head.
    fn identify_variables(
        &self,
        context: &mut Context<'_>,
        visit: &mut dyn FnMut(Clause, &mut Context<'_>) -> Outcome,
    ) -> Outcome {
        let mut pending: Vec<Vec<(u32, u32)>> = vec![Vec::new()];
        while let Some(links) = pending.pop() {
            let clause = self.clause(&links, context)?;
            let fit = self.fit(&clause, context)?;
            if fit == Fit::Exact && !context.holds(Generality::Theta, self.power, &clause)? {
                visit(context.reduce(&clause)?, context)?;
            }
            if fit != Fit::Hopeless {
                let of_body = links.last().map_or(self.first, |last| last.0 + 1)
                    ..self.first + self.body.terms.len() as u32;
                let of_head = (0..self.head.terms.len() as u32)
                    .filter(|&var| links.iter().all(|link| link.1 != var));
                for link in of_body.cartesian_product(of_head) {
                    context.budget.spend(links.len() + 4)?;
                    pending.push([&links[..], &[link]].concat());
                }
            }
        }
        Ok(())
    }

    /// Joins the head and the body. Each link is a variable of the body, and the variable of the
    /// head that replaces it.
    fn clause(&self, links: &[(u32, u32)], context: &mut Context<'_>) -> Outcome<Clause> {
        let linked = |&token: &Token| {
            let link = links
                .iter()
                .find(|link| token.as_var() == Some(Var(link.0)));
            link.map_or(token, |link| Token::var(Var(link.1)))
        };
        let rename = |it: &NewLiteral| NewLiteral {
            atom: it.atom.as_ref().tokens().iter().map(linked).collect(),
            ..*it
        };
        let body = self.body.literals.iter().map(rename).collect_vec();
        context.clause(
            self.head
                .literals
                .iter()
                .chain(&body)
                .map(NewLiteral::as_ref),
        )
    }

    fn fit(&self, root: &Clause, context: &mut Context<'_>) -> Outcome<Fit> {
        let mut level = vec![root.clone()];
        let mut seen = FxHashSet::default();
        let mut fit = Fit::Hopeless;
        for _ in 1..self.highest {
            for lower in std::mem::take(&mut level) {
                for step in orderings::resolvents(
                    &lower,
                    root,
                    |literal| !literal.is_head,
                    &mut context.budget,
                )? {
                    let ours = step.resolvent;
                    if !Substitution::default().extend(ours.head(), self.power.head())
                        || !seen.insert(ours.clone())
                    {
                        continue;
                    }
                    if context.holds(Generality::Theta, &ours, self.power)? {
                        if context.holds(Generality::Theta, self.power, &ours)? {
                            return Ok(Fit::Exact);
                        }
                        fit = Fit::TooGeneral;
                    }
                    level.push(ours);
                }
            }
        }
        Ok(fit)
    }
}
