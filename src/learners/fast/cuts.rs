//! The tests that drop a draft although it covers some positive example. Each gives its witness.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::draft::Draft;
use super::drafting::Parent;
use super::evidence::{Cut, Loop, Redundancy};
use super::expander::Expander;
use super::flow::{Action, DraftStep};
use super::tuning::drafting;
use super::variables::Variables;
use crate::coverage::{Table, Value};
use crate::logic::{Clause, TypedClause, Var};
use crate::prolog::{Answer, Interrupted, Rule};
use crate::search::NodeId;

/// A step on a draft, and what it leads to.
pub struct Child<'a> {
    pub step: &'a DraftStep,
    pub draft: &'a Draft,
    pub typed: &'a TypedClause,
    pub table: &'a Table,
    /// The step adds a recursive call.
    pub recurses: bool,
    /// The step adds a test that never fails on the examples.
    pub never_fails: bool,
}

impl Child<'_> {
    /// What a variable of the draft is in the clause, or `None` if it has become a term.
    fn var(&self, variable: u8) -> Option<Var> {
        let place = self
            .draft
            .flow
            .refinable()
            .iter()
            .position(|other| other == variable)?;
        self.typed.refinable().nth(place)?.typed_variable()
    }
}

impl Expander<'_> {
    /// Whether the child is redundant or endless.
    pub fn find_cut(
        &mut self,
        parent: &mut Parent,
        child: &Child<'_>,
    ) -> Result<Option<Cut>, Interrupted> {
        // A literal that does nothing on the examples may be just what a required property calls
        // for.
        if self.setup.settings.require.is_empty()
            && let Some(redundancy) = self.redundancy(parent, child)
        {
            return Ok(Some(Cut::Redundant(redundancy)));
        }
        let endless = match child.recurses {
            true if self.calls_itself(child.step, &child.typed.clause) => Some(Loop::SameInputs),
            true if !parent.draft.flow.is_recursive() => {
                self.looping_example(&child.typed.clause)?
            }
            _ => None,
        };
        Ok(endless.map(Cut::Endless))
    }

    /// Whether a finished clause of at most `size` covers all of `positives`. Where clauses may
    /// recurse, what one covers alone does not tell its worth.
    pub fn dominated(&self, positives: &FixedBitSet, size: u32) -> Option<Cut> {
        if self.language.is_recursive() || positives.is_clear() {
            return None;
        }
        let node = self.index.pool.dominator(positives, size)?.node;
        (!self.is_pruned(node)).then_some(Cut::Dominated(node))
    }

    fn redundancy(&mut self, parent: &mut Parent, child: &Child<'_>) -> Option<Redundancy> {
        let Action::Add { mode } = child.step.action else {
            return None;
        };
        // In a recursion the test may yet fail, on a call that is no example.
        if child.never_fails && !self.language.is_recursive() {
            return Some(Redundancy::NeverFails);
        }
        self.repeated_value(&parent.draft, child).or_else(|| {
            self.mirrored_sibling(parent, child, mode)
                .map(Redundancy::Mirrors)
        })
    }

    /// Whether a new output of the latest literal is always the value of an older variable.
    fn repeated_value(&mut self, parent: &Draft, child: &Child<'_>) -> Option<Redundancy> {
        let table = child.table;
        let is_repeated_call = child.draft.flow.repeats_call();
        Variables::range(parent.flow.variable_count()..child.draft.flow.variable_count())
            .iter()
            .find_map(|new| {
                if table.column(new).all(|value| value == Value::UNKNOWN) {
                    return is_repeated_call.then_some(Redundancy::RepeatedCall);
                }
                let mut known = parent
                    .flow
                    .live()
                    .iter()
                    .filter(|&old| parent.flow.is_known(old));
                let older = known.find(|&old| {
                    let mut pairs = table.column(new).zip(table.column(old));
                    pairs.all(|(ours, theirs)| ours == theirs && ours != Value::UNKNOWN)
                        && child.draft.have_one_type([new, old], &mut self.engine.heap)
                })?;
                let may_be_chance = !is_repeated_call
                    && self.language.is_recursive()
                    && table
                        .column(new)
                        .unique()
                        .nth(drafting::MIN_AGREEING_VALUES - 1)
                        .is_none();
                (!may_be_chance).then(|| Redundancy::RepeatedValue {
                    new: child.var(new),
                    older: child.var(older),
                })
            })
    }

    /// An earlier child that has the same literal with its arguments in another order, and the same
    /// table. If there is none, this child is noted for the later ones.
    fn mirrored_sibling(
        &self,
        parent: &mut Parent,
        child: &Child<'_>,
        mode: u32,
    ) -> Option<NodeId> {
        let arguments = &child.step.arguments;
        let may_be_chance =
            self.language.is_recursive() && child.table.len() < drafting::MIN_AGREEING_ROWS;
        if child.recurses
            || arguments.len() <= 1
            || may_be_chance
            || !child.table.is_decided(arguments)
        {
            return None;
        }
        let unordered: Variables = arguments.iter().copied().collect();
        let node = self.next_node();
        let first = *parent
            .children
            .entry(FxBuildHasher.hash_one((mode, unordered, child.table)))
            .or_insert(node);
        (first != node).then_some(first)
    }

    /// Whether the latest literal has the head's predicate and the head's inputs.
    fn calls_itself(&self, step: &DraftStep, clause: &Clause) -> bool {
        let Action::Add { mode } = step.action else {
            return false;
        };
        let Some(call) = clause.body().last() else {
            return false;
        };
        let head = clause.head();
        let inputs = &self.language.modes[mode as usize].input_arguments;
        let is_same = |argument: u16| {
            call.arguments().nth(argument.into()) == head.arguments().nth(argument.into())
        };
        call.functor() == head.functor()
            && !inputs.is_empty()
            && inputs.iter().all(|argument| argument.is_some_and(is_same))
    }

    /// A negative example on which the clause, alone, does not answer no. With no base case its
    /// recursive call fails or runs on, so the answer is maybe. It can be yes only where the
    /// background defines the target too.
    fn looping_example(&mut self, clause: &Clause) -> Result<Option<Loop>, Interrupted> {
        let rule = Rule::from(clause);
        let mut prover = self.trial_prover();
        let mut found = None;
        for (example, negative) in (0..)
            .zip(&self.setup.problem.negatives)
            .take(drafting::LOOP_EXAMPLES)
        {
            let answer = prover.prove(&[&rule], &negative.template)?;
            if answer != Answer::No {
                found = Some(Loop::OnNegative { example, answer });
                break;
            }
        }
        self.progress.work += prover.steps();
        Ok(found)
    }
}
