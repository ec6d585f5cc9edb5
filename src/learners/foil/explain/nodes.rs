//! What the explanations read of a node: its evidence, its children, and its step in words.

use crate::explain::Context;
use crate::learners::foil::evidence::Evidence;
use crate::learners::foil::expansion::Proposals;
use crate::learners::foil::learner::Foil;
use crate::learners::foil::measures::Tally;
use crate::learners::foil::proposal::{CoveringStep, Proposal};
use crate::logic::VariableNames;
use crate::operators::{Change, ClauseId};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone};
use crate::search::{NodeId, Remainder};

/// `None` for a node that FOIL did not make.
pub fn evidence<'a>(context: &Context<'a>, node: NodeId) -> Option<&'a Evidence> {
    context.search.evidence::<Foil>(node)
}

pub fn kind_of(context: &Context<'_>, node: NodeId) -> Option<CoveringStep> {
    evidence(context, node).map(Evidence::kind)
}

/// The tuples of the node's last clause, if FOIL has expanded the node.
pub fn tally_of(context: &Context<'_>, node: NodeId) -> Option<Tally> {
    context.search.expansions::<Foil>(node).next().copied()
}

/// The node's children as the search made them or, if it has not, as it would.
pub fn proposals_of(context: &mut Context<'_>, node: NodeId) -> Result<Proposals, Interrupted> {
    match recorded_proposals(context, node) {
        Some(expansion) => Ok(expansion),
        None => Proposals::of(
            context.tree.theory(node),
            &mut context.cache,
            context.interrupt,
        ),
    }
}

/// The node's children, read from the tree and the evidence. `None` if FOIL has not expanded it.
pub fn recorded_proposals(context: &Context<'_>, node: NodeId) -> Option<Proposals> {
    let tree = context.tree;
    let batch = tree.expansions(node).next()?;
    let proposal = |child| {
        let evidence = evidence(context, child)?;
        Some(Proposal {
            theory: tree.theory(child).to_vec(),
            step: tree.step(child),
            kind: evidence.kind(),
            effect: evidence.effect(),
            outcome: evidence.cut().map_or(Ok(tree.judgement(child)), Err),
        })
    };
    Some(Proposals {
        before: tally_of(context, node)?,
        proposals: batch.children().map(proposal).collect::<Option<_>>()?,
        is_cut_short: batch.remainder == Remainder::Abandoned,
    })
}

/// The names that the screen gives to the variables of the node's last clause.
pub fn names_of(context: &mut Context<'_>, node: NodeId) -> VariableNames {
    context
        .shown(node)
        .clauses
        .last()
        .map(|clause| clause.names.clone())
        .unwrap_or_default()
}

/// The step that made a node, such as `add female(A)`, or the clause that it begins.
pub fn step_of(context: &mut Context<'_>, node: NodeId) -> Text {
    let tree = context.tree;
    match context
        .tree
        .parent_below_root(node)
        .filter(|&parent| tree.theory(parent).len() == tree.theory(node).len())
    {
        Some(parent) => {
            let names = names_of(context, parent);
            step_text(context, tree.theory(parent), &names, tree.theory(node))
        }
        None => context.shown(node).summary(),
    }
}

/// The step from `parent` to `child`. The variables of the parent's last clause have `names`.
pub fn step_text(
    context: &Context<'_>,
    parent: &[ClauseId],
    names: &VariableNames,
    child: &[ClauseId],
) -> Text {
    let Some((&new, finished)) = child.split_last() else {
        return Text::default();
    };
    let new = context.setup.clauses.clause(new);
    Tone::Code.of(match parent.get(finished.len()) {
        Some(&old) => {
            let old = context.setup.clauses.clause(old);
            let change = Change::between(&old, &new);
            change.describe(context.printer, names, &change.names(names))
        }
        None => format!("begin {}", context.printer.term(new.head())),
    })
}
