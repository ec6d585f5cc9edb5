//! Refuting "C implies D" by a counter-model: the least Herbrand model of the definite clause C and
//! the body of D, whose variables count as constants.

use std::slice;

use rustc_hash::FxHashSet;

use super::decision::{Budget, Spent};
use super::literal::{Literal, literals};
use crate::logic::{Clause, FxIndexSet, Substitution, Term, TermRef};

/// Whether no head of `specific` is true in that model. The answer is also false if `general` is
/// not definite, or has a variable only in its head, since its facts would not be ground.
pub fn refutes(
    general: &Clause,
    specific: &[Literal<'_>],
    budget: &mut Budget,
) -> Result<bool, Spent> {
    let (heads, body) = sides(&literals(general));
    let bound: FxHashSet<_> = body.iter().flat_map(|atom| atom.variables()).collect();
    let [head] = heads[..] else { return Ok(false) };
    if !head.variables().all(|var| bound.contains(&var)) {
        return Ok(false);
    }
    let (goals, given) = sides(specific);
    let mut facts: FxIndexSet<_> = given.into_iter().map(TermRef::to_term).collect();
    loop {
        let mut new = consequences(head, &body, &facts, budget)?;
        new.retain(|fact| facts.insert(fact.clone()));
        if new.is_empty() || new.iter().any(|fact| goals.contains(&fact.as_ref())) {
            return Ok(new.is_empty());
        }
    }
}

/// The heads and the body.
fn sides<'a>(literals: &[Literal<'a>]) -> (Vec<TermRef<'a>>, Vec<TermRef<'a>>) {
    let side = |is_head| {
        literals
            .iter()
            .filter(|it| it.is_head == is_head)
            .map(|it| it.atom)
            .collect()
    };
    (side(true), side(false))
}

/// The instance of `head` for each way to match `body` with `facts`.
fn consequences(
    head: TermRef<'_>,
    body: &[TermRef<'_>],
    facts: &FxIndexSet<Term>,
    budget: &mut Budget,
) -> Result<Vec<Term>, Spent> {
    let variables = body
        .iter()
        .flat_map(|atom| atom.variables())
        .max()
        .map_or(0, |last| last.index() + 1);
    let mut found = Vec::new();
    let mut pending = vec![(0, Substitution::default())];
    while let Some((matched, substitution)) = pending.pop() {
        let Some(&goal) = body.get(matched) else {
            let images = head.tokens().iter().map(|token| {
                match token.as_var().and_then(|var| substitution.get(var)) {
                    Some(term) => term.tokens(),
                    None => slice::from_ref(token),
                }
            });
            budget.spend(images.clone().map(<[_]>::len).sum())?;
            found.push(images.flatten().copied().collect());
            continue;
        };
        for fact in facts {
            budget.spend(variables + fact.as_ref().tokens().len())?;
            let mut extended = substitution.clone();
            pending.extend(
                extended
                    .extend(goal, fact.as_ref())
                    .then_some((matched + 1, extended)),
            );
        }
    }
    Ok(found)
}
