//! Every clause of one size that a problem's declarations allow: what its steps build from its
//! start clauses, when no lift, order or natural relation holds them back.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::measure::{is_dropped, size_of};
use crate::logic::{Clause, TypedClause, orderings};
use crate::operators::properties::as_run;
use crate::operators::{Operator, Refinements};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::Setup;

/// How many clauses may be made for each one that is wanted, since most are of larger sizes.
const MADE_PER_CLAUSE: usize = 20;

/// Builds the declared clauses breadth first, one size at a time.
pub struct Declared {
    setup: Arc<Setup>,
    builder: Arc<dyn Operator>,
    /// By size, the clauses whose children are still to be made.
    pending: BTreeMap<u32, VecDeque<TypedClause>>,
    /// The clauses of the current size whose children have been made.
    done: Vec<TypedClause>,
    seen: FxHashSet<Clause>,
}

impl Declared {
    pub fn new(setup: &Arc<Setup>, builder: &Arc<dyn Operator>, starts: Vec<TypedClause>) -> Self {
        let setup = Arc::clone(setup);
        let builder = Arc::clone(builder);
        let mut declared = Self {
            setup,
            builder,
            pending: BTreeMap::new(),
            done: Vec::new(),
            seen: FxHashSet::default(),
        };
        starts
            .into_iter()
            .for_each(|start| declared.enqueue(start, 0));
        declared
    }

    /// Up to about `most` clauses of `size` symbols, and whether those are all. Sizes must be asked
    /// for in rising order.
    pub fn clauses(
        &mut self,
        size: u32,
        most: usize,
        interrupt: &Interrupt,
    ) -> Result<(Vec<TypedClause>, bool), Interrupted> {
        let mut is_complete = true;
        while let Some(parent) = self
            .pending
            .get(&size)
            .and_then(VecDeque::front)
            .filter(|_| is_complete)
        {
            interrupt.check()?;
            let mut children = Refinements::up_to(most);
            self.builder.refine(parent, &mut children, interrupt)?;
            self.done
                .extend(self.pending.get_mut(&size).and_then(VecDeque::pop_front));
            children
                .list
                .into_iter()
                .for_each(|child| self.enqueue(child.clause, size));
            is_complete = !children.is_cut_short
                && self.done.len() < most
                && self.seen.len() < most * MADE_PER_CLAUSE;
        }
        let mut clauses = std::mem::take(&mut self.done);
        if let Some(limits) = self.setup.requirements.limits() {
            clauses.retain(|typed| limits.allow(&as_run(&*self.builder, &typed.clause)));
        }
        Ok((clauses, is_complete))
    }

    /// Queues a new clause under its size, or under `least` if that is larger.
    fn enqueue(&mut self, typed: TypedClause, least: u32) {
        let clause = as_run(&*self.builder, &typed.clause);
        if !is_dropped(&clause, &self.setup.settings)
            && self.seen.insert(orderings::canonical(&clause))
        {
            self.pending
                .entry(size_of(&clause).max(least))
                .or_default()
                .push_back(typed);
        }
    }
}
