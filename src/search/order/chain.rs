//! A node's occurrences, in the order in which its path added them.

use std::sync::Arc;

use super::derivation::{Derivation, NamedStep, Slot};
use super::graph::{Constraint, Vertex};
use super::names::Names;
use crate::operators::ClauseId;
use crate::search::node::{NodeId, Step};
use crate::search::setup::Setup;
use crate::search::verdict::Objection;
use crate::settings::Order;

/// The occurrences of a node, in the order of its path.
#[derive(Clone, Debug)]
pub struct Chain {
    pub occurrences: Vec<Occurrence>,
    /// One for each clause of the theory.
    pub clauses: Vec<Arc<Derivation>>,
}

/// A step on one clause of a theory, which the paper writes `L.id(C)`.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The node that added it.
    pub node: NodeId,
    /// The position of its clause at the end of the chain. When a clause is split, its occurrences
    /// stay with the first of the new clauses.
    pub clause: u32,
    pub step: Arc<NamedStep>,
    /// The clause just after the step.
    pub derivation: Arc<Derivation>,
}

impl Occurrence {
    pub fn vertex(&self) -> Vertex {
        Vertex {
            name: self.step.name,
            clause: self.clause,
        }
    }

    pub fn variable(&self, slot: Slot) -> Vertex {
        Vertex {
            name: self.derivation.variables[slot].name,
            clause: self.clause,
        }
    }

    /// Its place in the order `static`.
    pub fn rank(&self, setup: &Setup) -> impl Ord + use<'_> {
        (self.clause, self.derivation.rank(&self.step, setup))
    }
}

impl Chain {
    pub(super) fn start(node: NodeId, theory: &[ClauseId], names: &Names, setup: &Setup) -> Self {
        let clauses = theory
            .iter()
            .map(|&id| Arc::new(Derivation::start(node, id, names, setup)))
            .collect();
        Self {
            occurrences: Vec::new(),
            clauses,
        }
    }

    /// The chain of the child `node`, which `step` makes and which has `theory`.
    pub(super) fn extended(
        &self,
        node: NodeId,
        theory: &[ClauseId],
        step: Step,
        names: &Names,
        setup: &Setup,
    ) -> Self {
        let mut chain = self.clone();
        let new = step.new_clauses(self.clauses.len(), theory.len());
        let old = self.clauses.get(new.start);
        let derive = |&id: &ClauseId| match old {
            Some(old) => Arc::new(old.after(node, id, names, setup)),
            None => Arc::new(Derivation::from_scratch(node, id, names, setup)),
        };
        let made: Vec<_> = theory[new.clone()].iter().map(derive).collect();
        chain
            .occurrences
            .retain(|earlier| earlier.clause != step.position || !made.is_empty());
        for moved in chain
            .occurrences
            .iter_mut()
            .filter(|earlier| earlier.clause > step.position)
        {
            moved.clause = moved.clause + made.len() as u32 - 1;
        }
        chain
            .occurrences
            .extend(
                made.iter()
                    .zip(new.start as u32..)
                    .filter_map(|(derivation, clause)| {
                        let step = Arc::clone(derivation.steps.last()?);
                        Some(Occurrence {
                            node,
                            clause,
                            step,
                            derivation: Arc::clone(derivation),
                        })
                    }),
            );
        chain
            .clauses
            .splice(new.start..new.start + usize::from(old.is_some()), made);
        chain
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + Clone {
        self.occurrences.iter().map(Occurrence::vertex)
    }

    /// The variables that its steps take or bring, each with such a step.
    pub fn variables(&self) -> impl Iterator<Item = (&Occurrence, Slot)> {
        self.occurrences
            .iter()
            .flat_map(|holder| holder.step.slots.iter().map(move |&slot| (holder, slot)))
    }

    /// Why the last step is out of order, by the rules that need no store, if it is.
    pub(super) fn objection(&self, setup: &Setup) -> Option<Objection> {
        let (last, before) = self.occurrences.split_last()?;
        match setup.settings.order {
            Order::None => None,
            _ if last.step.is_merge => Some(Objection::Merge),
            Order::Static
                if before
                    .last()
                    .is_some_and(|previous| last.rank(setup) <= previous.rank(setup)) =>
            {
                Some(Objection::Static)
            }
            _ => last
                .derivation
                .same_term()
                .map(|pair| Objection::SameTerm(pair.map(|slot| slot as u32))),
        }
    }

    /// The constraints that the last step adds to the store. One after the previous occurrence is
    /// enough, since the order is transitive.
    pub(super) fn constraints(&self, order: Order) -> Vec<Constraint> {
        if !matches!(order, Order::Printed | Order::Anchored) {
            return Vec::new();
        }
        let Some((last, before)) = self.occurrences.split_last() else {
            return Vec::new();
        };
        let occurrences = before
            .last()
            .map(|previous| [previous.vertex(), last.vertex()]);
        let variables = last
            .step
            .ordered
            .iter()
            .map(|pair| pair.map(|slot| last.variable(slot)));
        let constraint = |[earlier, later]: [Vertex; 2]| Constraint {
            earlier,
            later,
            by: last.node,
        };
        occurrences
            .into_iter()
            .chain(variables)
            .map(constraint)
            .collect()
    }
}
