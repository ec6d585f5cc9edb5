//! Recursion that can't loop: some argument must descend in every recursive call.
//!
//! Quinlan looks for a relation that orders the constants. Here the order is read off the tuples.
//! Each recursive call is an edge from the value of an argument in the head to its value in the
//! call, and the argument descends if those edges close no cycle.

use itertools::Itertools;
use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::{Relations, TableError};
use super::training_set::TrainingSet;
use crate::coverage::Value;
use crate::logic::{Clause, TermRef, Token};
use crate::problem::ExampleId;

/// A predicate, and the value of one of its arguments.
type Call = (Token, Value);
type Edges = FxHashSet<(Call, Call)>;

/// The position and the edges of each argument that is bound in every recursive call so far. `None`
/// before the first call.
#[derive(Clone, Default)]
pub struct Descent(Option<Vec<(usize, Edges)>>);

impl Descent {
    /// Adds the clause's recursive calls. It takes every example, since Prolog also tries the
    /// clause on those that earlier clauses cover.
    pub fn add(
        &mut self,
        clause: &Clause,
        relations: &mut Relations<'_>,
    ) -> Result<(), TableError> {
        let body = clause.body().collect_vec();
        let Some(last) = body
            .iter()
            .rposition(|&literal| relations.is_recursive(literal))
        else {
            return Ok(());
        };
        let mut table = TrainingSet::of_head(
            clause.head(),
            &ExampleId::all(relations.problem).collect_vec(),
            relations,
        );
        for (position, &literal) in body[..=last].iter().enumerate() {
            if relations.is_recursive(literal) {
                self.add_call(clause.head(), literal, &table, relations);
            }
            if position < last {
                table = table.join(literal, relations)?;
            }
        }
        Ok(())
    }

    fn add_call(
        &mut self,
        head: TermRef<'_>,
        call: TermRef<'_>,
        table: &TrainingSet,
        relations: &mut Relations<'_>,
    ) {
        let unconstrained = || {
            (0..head.arguments().len())
                .map(|place| (place, Edges::default()))
                .collect()
        };
        self.0
            .get_or_insert_with(unconstrained)
            .retain_mut(|(place, edges)| {
                let Some((from, to)) = head.arguments().zip(call.arguments()).nth(*place) else {
                    return false;
                };
                if to.variables().any(|var| table.column(var).is_none()) {
                    return false;
                }
                for (_, row) in table.rows() {
                    let value_of = |var| table.column(var).map(|column| row[column]);
                    let mut value = |argument: TermRef<'_>| {
                        argument
                            .root()
                            .as_var()
                            .and_then(value_of)
                            .unwrap_or_else(|| {
                                let instance = relations.calls.values.instance(argument, value_of);
                                relations.calls.values.intern(instance.as_ref())
                            })
                    };
                    edges.insert(((head.root(), value(from)), (call.root(), value(to))));
                }
                true
            });
    }

    /// Whether some argument descends in every call, so that the recursion ends.
    pub fn is_well_founded(&self) -> bool {
        self.0
            .as_ref()
            .is_none_or(|places| places.iter().any(|(_, edges)| is_acyclic(edges)))
    }
}

fn is_acyclic(edges: &Edges) -> bool {
    let mut numbers = FxHashMap::default();
    let mut number = |call: Call| {
        let next = numbers.len() as u32;
        *numbers.entry(call).or_insert(next)
    };
    toposort(
        &DiGraph::<(), ()>::from_edges(edges.iter().map(|&(from, to)| (number(from), number(to)))),
        None,
    )
    .is_ok()
}
