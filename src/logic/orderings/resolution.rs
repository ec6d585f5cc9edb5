//! Resolving a clause with itself: its powers, from Stephen Muggleton, *Inverting Logical
//! Implication*, as Nienhuys-Cheng, van der Laag and van der Torre define them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::decision::{Budget, Spent};
use super::literal::{Literal, clause_of, literals};
use crate::logic::{Clause, Term, TermRef, Token, Var};

/// One step of self-resolution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    /// The literal of the previous clause that was resolved away.
    pub position: usize,
    pub resolvent: Clause,
}

/// Resolves each `selected` literal of `centre` with each complementary literal of a renamed copy
/// of `side`. The other literals of the copy take the place of the one resolved away.
pub fn resolvents(
    centre: &Clause,
    side: &Clause,
    selected: impl Fn(Literal<'_>) -> bool,
    budget: &mut Budget,
) -> Result<Vec<Resolution>, Spent> {
    let side = apart(side, centre);
    let ours = literals(centre);
    let theirs = literals(&side);
    let mut found = Vec::new();
    // The body comes first, since unfolding a goal is the step that a reader expects.
    let order = ours
        .iter()
        .enumerate()
        .filter(|(_, it)| selected(**it))
        .sorted_by_key(|(_, it)| it.is_head);
    for (position, literal) in order {
        budget.spend(theirs.len())?;
        for (index, other) in theirs
            .iter()
            .enumerate()
            .filter(|(_, other)| other.is_head != literal.is_head)
        {
            let Some(unifier) = Unifier::of(literal.atom, other.atom, budget)? else {
                continue;
            };
            let rest = [
                &ours[..position],
                &theirs[..index],
                &theirs[index + 1..],
                &ours[position + 1..],
            ];
            found.push(Resolution {
                position,
                resolvent: unifier.clause(&rest.concat(), budget)?,
            });
        }
    }
    Ok(found)
}

/// Standardises apart: `clause` with its variables numbered after those of `other`.
pub fn apart(clause: &Clause, other: &Clause) -> Clause {
    let offset = other.variable_count() as u32;
    let shift = |&token: &Token| {
        token
            .as_var()
            .map_or(token, |var| Token::var(Var(var.0 + offset)))
    };
    Clause::from_tokens(clause.tokens().iter().map(shift).collect())
}

/// A most general unifier, with the occurs check. A binding may hold variables that are bound too.
#[derive(Default)]
pub struct Unifier<'a>(FxHashMap<Var, TermRef<'a>>);

impl<'a> Unifier<'a> {
    pub fn of(
        left: TermRef<'a>,
        right: TermRef<'a>,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Spent> {
        let mut unifier = Self::default();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let left = unifier.walk(left);
            let right = unifier.walk(right);
            budget.spend(left.tokens().len().min(right.tokens().len()))?;
            let (var, term) = match (left.root().as_var(), right.root().as_var()) {
                _ if left == right => continue,
                (_, Some(var)) => (var, left),
                (Some(var), _) => (var, right),
                _ if left.root() == right.root() => {
                    pending.extend(left.arguments().zip(right.arguments()));
                    continue;
                }
                _ => return Ok(None),
            };
            if unifier
                .apply(term, budget)?
                .as_ref()
                .variables()
                .contains(&var)
            {
                return Ok(None);
            }
            unifier.0.insert(var, term);
        }
        Ok(Some(unifier))
    }

    /// Follows bindings until the term is no bound variable.
    fn walk(&self, mut term: TermRef<'a>) -> TermRef<'a> {
        while let Some(&bound) = term.root().as_var().and_then(|var| self.0.get(&var)) {
            term = bound;
        }
        term
    }

    fn apply(&self, term: TermRef<'a>, budget: &mut Budget) -> Result<Term, Spent> {
        let mut tokens = Vec::new();
        let mut pending = vec![term.tokens().iter()];
        while let Some(rest) = pending.last_mut() {
            budget.spend(1)?;
            let Some(&token) = rest.next() else {
                pending.pop();
                continue;
            };
            match token.as_var().and_then(|var| self.0.get(&var)) {
                Some(bound) => pending.push(bound.tokens().iter()),
                None => tokens.push(token),
            }
        }
        Ok(tokens.into_iter().collect())
    }

    /// The set of the instances of `literals`.
    pub fn clause(&self, literals: &[Literal<'a>], budget: &mut Budget) -> Result<Clause, Spent> {
        let atoms: Vec<Term> = literals
            .iter()
            .map(|literal| self.apply(literal.atom, budget))
            .try_collect()?;
        let instances = literals.iter().zip(&atoms).map(|(&literal, atom)| Literal {
            atom: atom.as_ref(),
            ..literal
        });
        Ok(clause_of(instances.unique()))
    }
}
