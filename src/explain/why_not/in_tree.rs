//! Finding the node that has a typed theory, up to renaming and order.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::explain::context::Context;
use crate::logic::orderings::canonical;
use crate::logic::{Clause, TypedClause};
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::search::NodeId;

/// A node that has the theory, or that has made its one clause as part of a larger theory.
#[derive(Clone, Copy)]
pub struct InTree {
    pub node: NodeId,
    /// Where the clause is, if it is not the node's whole theory.
    pub position: Option<usize>,
}

/// A node that has the theory as it is written comes before one that has it once the equalities are
/// applied.
pub fn find(context: &Context<'_>, target: &[TypedClause]) -> Result<Option<InTree>, Interrupted> {
    let setup = context.setup;
    let target = setup.intern(target);
    let as_written = find_as(context, &target, |id| setup.clauses.clause(id))?;
    if as_written.is_some_and(|it| it.position.is_none()) {
        return Ok(as_written);
    }
    let applied = |id| setup.with_equalities_applied(&[id]).swap_remove(0);
    let found = as_written
        .into_iter()
        .chain(find_as(context, &target, applied)?);
    Ok(found.min_by_key(|it| it.position.is_some()))
}

/// Compares the clauses in the given `form`. Of several nodes, a solution that the search has
/// returned comes first, then any node that it has kept, and then the oldest.
fn find_as(
    context: &Context<'_>,
    target: &[ClauseId],
    form: impl Fn(ClauseId) -> Clause,
) -> Result<Option<InTree>, Interrupted> {
    let tree = context.tree;
    let wanted = target.iter().map(|&id| canonical(&form(id))).collect_vec();
    let index_of = |clause: &Clause| wanted.iter().position(|it| it == clause);
    let sorted = wanted.iter().map(index_of).sorted().collect_vec();
    // For each clause of the tree, which of the wanted ones it is.
    let mut indices = FxHashMap::default();
    let mut identify = |id: ClauseId| {
        *indices.entry(id).or_insert_with(|| {
            let clause = form(id);
            let has_its_size = |it: &Clause| it.tokens().len() == clause.tokens().len();
            wanted
                .iter()
                .any(has_its_size)
                .then(|| index_of(&canonical(&clause)))?
        })
    };
    let mut matches = Vec::new();
    for node in tree.nodes() {
        context.interrupt.check()?;
        let theory = tree.theory(node);
        if theory.len() == wanted.len() && theory.iter().all(|&id| identify(id).is_some()) {
            let is_same = theory
                .iter()
                .map(|&id| identify(id))
                .sorted()
                .eq(sorted.iter().copied());
            matches.extend(is_same.then_some(InTree {
                node,
                position: None,
            }));
        } else if wanted.len() == 1 && theory.len() > 1 {
            let position = tree
                .new_clauses(node)
                .find(|&at| identify(theory[at]).is_some());
            matches.extend(position.map(|_| InTree { node, position }));
        }
    }
    Ok(matches
        .into_iter()
        .min_by_key(|&InTree { node, position }| {
            let is_returned = context.search.solutions().contains(&node);
            (
                position.is_some(),
                !is_returned,
                !tree.judgement(node).verdict().is_kept(),
            )
        }))
}
