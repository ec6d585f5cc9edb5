//! Implication between two clauses. By Lee's theorem, C implies D when D is a tautology or some
//! power of C θ-subsumes it.
//!
//! Powers are searched to the depth of the budget. A no is given only with a proof: by the test of
//! Georg Gottlob, *Subsumption and Implication*, by a finite model of C in which D is false, or
//! because no power is left that could subsume D.

use rustc_hash::FxHashSet;

use super::canonical::canonical;
use super::decision::{Budget, Decision, Spent};
use super::literal::{Literal, literals};
use super::matching::{self, MappingKind};
use super::resolution::{Resolution, resolvents};
use super::{Witness, model, subsumes};
use crate::logic::Clause;

pub fn decide(general: &Clause, specific: &Clause, budget: &mut Budget) -> Decision<Witness> {
    let direct = subsumes(general, specific, budget);
    if direct.is_yes() {
        return direct.map(Witness::Mapping);
    }
    let targets = literals(specific);
    let body: FxHashSet<_> = targets
        .iter()
        .filter(|it| !it.is_head)
        .map(|it| it.atom)
        .collect();
    if let Some(position) = targets
        .iter()
        .position(|it| it.is_head && body.contains(&it.atom))
    {
        return Decision::Yes(Witness::Tautology(position));
    }
    if [true, false]
        .into_iter()
        .any(|is_head| side_fails(general, &targets, is_head, budget))
    {
        return Decision::No;
    }
    // The model is often infinite, so it gets only a small share of the work.
    let share = budget.steps / 16;
    let mut for_model = Budget::of(share);
    if model::refutes(general, &targets, &mut for_model) == Ok(true) {
        return Decision::No;
    }
    budget.steps -= share - for_model.steps;
    if direct.is_no() {
        search(general, specific, budget).into()
    } else {
        Decision::Unknown
    }
}

/// Gottlob's test: whether the heads alone, or the body alone, of `clause` are known not to map
/// into `targets`. If so, the clause does not imply them.
fn side_fails(
    clause: &Clause,
    targets: &[Literal<'_>],
    is_head: bool,
    budget: &mut Budget,
) -> bool {
    let mut side = literals(clause);
    side.retain(|literal| literal.is_head == is_head);
    matching::find(&side, targets, MappingKind::Into, budget).is_no()
}

/// A power, and the one that it came from.
struct Node {
    parent: Option<usize>,
    step: Resolution,
}

/// Looks for a power of `general` that subsumes `specific`. It goes breadth first, so that a
/// shortest derivation is found.
fn search(
    general: &Clause,
    specific: &Clause,
    budget: &mut Budget,
) -> Result<Option<Witness>, Spent> {
    let targets = literals(specific);
    // For a Horn clause it is enough to unfold goals, which can only make the head more specific.
    let is_horn = literals(general)
        .iter()
        .filter(|literal| literal.is_head)
        .count()
        <= 1;
    let mut nodes = Vec::<Node>::new();
    let mut seen = FxHashSet::from_iter([canonical(general)]);
    let mut level = vec![None];
    for _ in 0..budget.depth {
        let mut next = Vec::new();
        for parent in level {
            let centre = parent.map_or(general, |index: usize| &nodes[index].step.resolvent);
            for step in resolvents(
                centre,
                general,
                |literal| !(is_horn && literal.is_head),
                budget,
            )? {
                if let Some(mapping) = subsumes(&step.resolvent, specific, budget).settled()? {
                    return Ok(Some(Witness::Derivation(
                        derivation(&nodes, parent, step),
                        mapping,
                    )));
                }
                budget.spend(step.resolvent.tokens().len().pow(2))?;
                // Whatever follows from a power passes Gottlob's test on the head, if that is its
                // only one.
                let is_hopeless = is_horn && side_fails(&step.resolvent, &targets, true, budget);
                if !is_hopeless && seen.insert(canonical(&step.resolvent)) {
                    next.push(Some(nodes.len()));
                    nodes.push(Node { parent, step });
                }
            }
        }
        if next.is_empty() {
            // With several heads, resolving against the first clause alone does not find every
            // consequence.
            let is_exhaustive =
                is_horn || resolvents(general, general, |_| true, budget)?.is_empty();
            return if is_exhaustive { Ok(None) } else { Err(Spent) };
        }
        level = next;
    }
    Err(Spent)
}

fn derivation(nodes: &[Node], parent: Option<usize>, last: Resolution) -> Vec<Resolution> {
    let earlier = std::iter::successors(parent, |&index| nodes[index].parent)
        .map(|index| nodes[index].step.clone());
    let mut steps: Vec<_> = std::iter::once(last).chain(earlier).collect();
    steps.reverse();
    steps
}
