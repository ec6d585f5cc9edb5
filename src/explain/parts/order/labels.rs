//! What occurrences are called on the screen: `a.1`, `(B=[C|D]).2`.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::explain::context::Context;
use crate::logic::{TermRef, VariableNames, is_name_char};
use crate::report::{Text, Tone};
use crate::search::NodeId;
use crate::search::order::{Chain, Constraint, Kind, Occurrence, Slot, Vertex};

/// Labels for the vertices of the constraint graph. A vertex is named as in the chain that is shown
/// or, if it is not there, as in the chain of the node that added the constraint.
pub struct Labels {
    pub chain: Rc<Chain>,
    others: FxHashMap<NodeId, Rc<Chain>>,
}

impl Labels {
    pub fn new(context: &Context<'_>, node: NodeId) -> Self {
        Self {
            chain: chain_of(context, node),
            others: FxHashMap::default(),
        }
    }

    /// Such as `a.1 < b.1 < c.2`.
    pub fn whole_chain(&self, context: &mut Context<'_>) -> Text {
        Text::join(
            self.chain
                .occurrences
                .iter()
                .map(|it| Tone::Code.of(occurrence(context, it))),
            " < ",
        )
    }

    /// The labels of a constraint's earlier and later end.
    pub fn ends(&mut self, context: &mut Context<'_>, constraint: Constraint) -> [Text; 2] {
        let theirs = self
            .others
            .entry(constraint.by)
            .or_insert_with(|| chain_of(context, constraint.by));
        [constraint.earlier, constraint.later].map(|end| {
            let label = vertex(context, &self.chain, end).or_else(|| vertex(context, theirs, end));
            Tone::Code.of(label.unwrap_or_default())
        })
    }

    pub fn constraint(&mut self, context: &mut Context<'_>, constraint: Constraint) -> Text {
        Text::join(self.ends(context, constraint), " < ")
    }
}

fn chain_of(context: &Context<'_>, node: NodeId) -> Rc<Chain> {
    Rc::new(
        context
            .search
            .orders()
            .chain(node, context.tree, context.setup),
    )
}

fn vertex(context: &mut Context<'_>, chain: &Chain, vertex: Vertex) -> Option<String> {
    if let Some(found) = chain.occurrences.iter().find(|it| it.vertex() == vertex) {
        return Some(occurrence(context, found));
    }
    let (holder, slot) = chain
        .variables()
        .find(|&(holder, slot)| holder.variable(slot) == vertex)?;
    Some(format!(
        "{}.{}",
        variable(context, holder, slot),
        vertex.clause + 1
    ))
}

/// The name that a variable had in the first node to have it.
pub fn variable(context: &mut Context<'_>, holder: &Occurrence, slot: Slot) -> String {
    let (node, clause, var) = holder.derivation.variables[slot].first_seen;
    let positions = context
        .tree
        .theory(node)
        .iter()
        .positions(|&id| id == clause);
    let position = positions
        .min_by_key(|&position| position.abs_diff(holder.clause as usize))
        .unwrap_or_default();
    context.shown(node).clauses[position]
        .names
        .get(var)
        .into_owned()
}

/// The label of an occurrence: its step, and the number of its clause.
pub fn occurrence(context: &mut Context<'_>, occurrence: &Occurrence) -> String {
    let step = &occurrence.step;
    let clause = &occurrence.derivation.clause;
    let names = step
        .slots
        .iter()
        .map(|&slot| variable(context, occurrence, slot))
        .collect_vec();
    let all_names: VariableNames = names.iter().cloned().collect();
    let pattern = || {
        context
            .printer
            .with_names(&all_names)
            .term(TermRef::first_of(&step.pattern))
    };
    let label = match step.kind {
        Kind::Other => format!("({})", context.printer.clause(clause).trim_end_matches('.')),
        Kind::Equality => format!("({}={})", names[0], names[1]),
        Kind::Term => format!("({}={})", names[0], pattern()),
        Kind::Literal => predicate_alone(occurrence).map_or_else(pattern, str::to_owned),
    };
    format!("{label}.{}", occurrence.clause + 1)
}

/// The predicate's name, if that is enough to label a literal: its arguments are all new variables,
/// or the same as the head's.
fn predicate_alone(occurrence: &Occurrence) -> Option<&'static str> {
    let step = &occurrence.step;
    let clause = &occurrence.derivation.clause;
    let literal = clause.body().last()?;
    let is_over_new = step.old == 0 && step.slots.len() + 1 == step.pattern.len();
    let name = literal.functor()?.name.as_str();
    let is_plain = step.copy == 0 && name.chars().all(is_name_char);
    (is_plain && (is_over_new || literal.arguments().eq(clause.head().arguments()))).then_some(name)
}
