//! The smallest steps that make a clause more general.

use itertools::Itertools;

use super::context::{Context, NewLiteral, Outcome, Sink};
use super::rule::Rule;
use crate::logic::orderings::{Literal, literals};
use crate::logic::{Clause, TermRef, Token, Var};

/// Which literals may be repeated before a term is replaced, so that their copies come out
/// different.
#[derive(Clone, Copy)]
pub struct Copies {
    /// Heads may be repeated as well as body literals.
    pub of_heads: bool,
    /// How many more literals the clause may have.
    pub most: usize,
}

impl Copies {
    pub const NONE: Self = Self {
        of_heads: false,
        most: 0,
    };
}

/// Where a term stands in a clause.
struct Occurrences<'a> {
    term: TermRef<'a>,
    /// For each literal, the tokens at which the term starts.
    starts: Vec<Vec<usize>>,
}

/// A subset of the occurrences in one literal, with a bit for each. Occurrences beyond the last bit
/// are replaced only together with all the others. No budget lasts long enough for that to matter.
type Choice = u64;

impl<'a> Occurrences<'a> {
    fn of(term: TermRef<'a>, literals: &[Literal<'_>], context: &mut Context<'_>) -> Outcome<Self> {
        context.spend(
            literals
                .iter()
                .map(|literal| literal.atom.tokens().len())
                .sum(),
        )?;
        let starts = |literal: &Literal<'_>| {
            let tokens = literal.atom.tokens();
            // Nested terms start alike, and are told apart sooner by how they end.
            let is_term =
                |run: &[Token]| run.last() == term.tokens().last() && run == term.tokens();
            tokens
                .windows(term.tokens().len())
                .positions(is_term)
                .filter(|&start| start > 0)
                .collect()
        };
        Ok(Self {
            term,
            starts: literals.iter().map(starts).collect(),
        })
    }

    fn count(&self) -> usize {
        self.starts.iter().map(Vec::len).sum()
    }

    /// The choice of every occurrence in the literal at `index`.
    fn all_in(&self, index: usize) -> Choice {
        (1 << self.starts[index].len().min(62)) - 1
    }

    /// The literal at `index` with `var` in the place of the chosen occurrences.
    fn replace(
        &self,
        literals: &[Literal<'_>],
        index: usize,
        choice: Choice,
        var: Var,
    ) -> NewLiteral {
        let tokens = literals[index].atom.tokens();
        let is_all = choice == self.all_in(index);
        let mut result = Vec::new();
        let mut done = 0;
        for (bit, &start) in (0..).zip(&self.starts[index]) {
            if is_all || choice.checked_shr(bit).is_some_and(|rest| rest & 1 == 1) {
                result.extend(&tokens[done..start]);
                result.push(Token::var(var));
                done = start + self.term.tokens().len();
            }
        }
        let atom = result
            .into_iter()
            .chain(tokens[done..].iter().copied())
            .collect();
        NewLiteral {
            atom,
            is_head: literals[index].is_head,
        }
    }
}

/// δ1, and with copies δ3: the inverse of each substitution of ρ1. Shorter clauses come first.
pub fn inverse_substitutions(
    clause: &Clause,
    copies: Copies,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    let literals = literals(clause);
    let fresh = Var(clause.variable_count() as u32);
    let mut leaves = Vec::new();
    for term in subterms(&literals, is_flat, context)? {
        let found = Occurrences::of(term, &literals, context)?;
        if term.root().arity() == 0 {
            leaves.push(found);
        } else if owns_its_variables(term, found.count(), clause) {
            let freed = (0..literals.len())
                .map(|index| found.replace(&literals, index, found.all_in(index), fresh));
            sink(
                context.clause(freed.collect_vec().iter().map(NewLiteral::as_ref))?,
                Rule::FreeTerm,
                context,
            )?;
        }
    }
    let may_copy = |index: &usize| copies.of_heads || !literals[*index].is_head;
    for added in 0.. {
        // A literal with k occurrences has 2^k variants, so more copies than that would be equal.
        let spare = |found: &Occurrences<'_>| {
            (0..literals.len())
                .filter(may_copy)
                .fold(0u64, |sum, index| sum.saturating_add(found.all_in(index)))
        };
        leaves.retain(|found| spare(found) >= added as u64);
        if leaves.is_empty() || added > copies.most {
            context.has_omitted_clauses |= !leaves.is_empty() && copies.most > 0;
            break;
        }
        for found in &leaves {
            let copied = (0..literals.len())
                .filter(may_copy)
                .filter(|&index| found.all_in(index) > 0);
            for extra in copied.combinations_with_replacement(added) {
                replace_some(&literals, found, &extra, fresh, context, sink)?;
            }
        }
    }
    Ok(())
}

/// Ling's steps on terms: some occurrences of any term that is not a variable become a new
/// variable.
pub fn abstractions(clause: &Clause, context: &mut Context<'_>, sink: Sink<'_>) -> Outcome {
    let literals = literals(clause);
    let fresh = Var(clause.variable_count() as u32);
    for term in subterms(&literals, |tokens| tokens[0].as_var().is_none(), context)? {
        replace_some(
            &literals,
            &Occurrences::of(term, &literals, context)?,
            &[],
            fresh,
            context,
            sink,
        )?;
    }
    Ok(())
}

/// Removes one literal at a time, of those that `admits` accepts.
pub fn removals(
    clause: &Clause,
    admits: impl Fn(Literal<'_>) -> bool,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    let literals = literals(clause);
    for (index, &literal) in literals.iter().enumerate() {
        context.spend(clause.tokens().len())?;
        if admits(literal) {
            let rest = literals[..index].iter().chain(&literals[index + 1..]);
            sink(context.clause(rest.copied())?, Rule::RemoveLiteral, context)?;
        }
    }
    Ok(())
}

/// Whether the arguments of `term`, which stands `count` times in `clause`, are distinct variables
/// that stand nowhere else.
pub fn owns_its_variables(term: TermRef<'_>, count: usize, clause: &Clause) -> bool {
    let arguments = &term.tokens()[1..];
    let counts = clause.tokens().iter().counts();
    is_flat(term.tokens())
        && arguments.iter().all_unique()
        && arguments.iter().all(|var| counts[var] == count)
}

/// Replaces occurrences in every way that gives a new clause. `extra` names a literal for each
/// copy.
fn replace_some(
    literals: &[Literal<'_>],
    found: &Occurrences<'_>,
    extra: &[usize],
    fresh: Var,
    context: &mut Context<'_>,
    sink: Sink<'_>,
) -> Outcome {
    context.spend(literals.len())?;
    let root = found.term.root();
    let rule = match (root.as_var(), root.arity()) {
        (Some(_), _) => Rule::Split,
        (None, 0) => Rule::FreeConstant,
        (None, _) => Rule::FreeTerm,
    };
    let copies = extra.iter().copied().counts();
    let variants =
        |index| (0..found.all_in(index) + 1).combinations(1 + copies.get(&index).unwrap_or(&0));
    for choices in (0..literals.len()).map(variants).multi_cartesian_product() {
        let chosen = || {
            choices
                .iter()
                .enumerate()
                .flat_map(|(index, set)| set.iter().map(move |&it| (index, it)))
        };
        let is_renaming =
            rule == Rule::Split && chosen().all(|(index, choice)| choice == found.all_in(index));
        if !is_renaming && chosen().any(|(_, choice)| choice != 0) {
            let replaced = chosen()
                .map(|(index, choice)| found.replace(literals, index, choice, fresh))
                .collect_vec();
            sink(
                context.clause(replaced.iter().map(NewLiteral::as_ref))?,
                rule,
                context,
            )?;
        }
    }
    Ok(())
}

/// Whether the term that `tokens` starts with has only variables for arguments, if it has any.
fn is_flat(tokens: &[Token]) -> bool {
    tokens[1..=tokens[0].arity()]
        .iter()
        .all(|token| token.as_var().is_some())
}

/// The distinct subterms of the literals that `is_wanted` accepts. It is given the tokens from the
/// start of the subterm to the end of its literal.
fn subterms<'a>(
    literals: &[Literal<'a>],
    is_wanted: impl Fn(&[Token]) -> bool,
    context: &mut Context<'_>,
) -> Outcome<Vec<TermRef<'a>>> {
    let mut terms = Vec::new();
    for tokens in literals.iter().map(|literal| literal.atom.tokens()) {
        for rest in (1..tokens.len())
            .map(|start| &tokens[start..])
            .filter(|rest| is_wanted(rest))
        {
            let term = TermRef::first_of(rest);
            context.budget.spend(term.tokens().len())?;
            terms.push(term);
        }
    }
    Ok(terms.into_iter().unique().collect())
}
