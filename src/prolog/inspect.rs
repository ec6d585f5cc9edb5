//! Questions about terms on the heap. Each terminates even on a cyclic term.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::heap::Heap;

impl Heap {
    /// The standard order of terms.
    pub fn compare(&mut self, left: Cell, right: Cell) -> Ordering {
        let mut order = Ordering::Equal;
        self.walk_together(left, right, |heap, left, right| {
            heap.has_ordered_variables |= left.as_reference().and(right.as_reference()).is_some();
            order = heap.root(left).standard_order(heap.root(right));
            false
        });
        order
    }

    /// The number of items that `list` starts with, and what follows them: `[]` for a proper list,
    /// a variable for a partial one. For a cyclic list it is one of the list's own cells.
    pub fn skip_list(&mut self, list: Cell) -> (usize, Cell) {
        let mut length = 0usize;
        let mut rest = self.resolve(list);
        // Brent's method: a cycle leads back to the cell noted at the last power of two.
        let mut noted = rest;
        while let Some(cons) = rest
            .as_structure()
            .filter(|&address| self.at(address) == Cell::CONS)
        {
            length += 1;
            rest = self.resolve(self.at(cons + 2));
            if rest == noted {
                break;
            }
            if length & (length - 1) == 0 {
                noted = rest;
            }
        }
        self.work += length;
        (length, rest)
    }

    /// The resolved items, if `list` is a proper list.
    pub fn items(&mut self, list: Cell) -> Option<Vec<Cell>> {
        let (length, end) = self.skip_list(list);
        let mut rest = self.resolve(list);
        let next_item = |_| {
            let [item, tail] = self.arguments(rest);
            rest = tail;
            item
        };
        (end == Cell::NIL).then(|| (0..length).map(next_item).collect())
    }

    pub fn is_ground(&mut self, term: Cell) -> bool {
        const SMALL: usize = 128;
        let mut left = SMALL;
        let is_ground = self.is_ground_within(term, &mut left);
        self.work += SMALL - left;
        is_ground.unwrap_or_else(|| {
            self.visit_variables(term, |_| ControlFlow::Break(()))
                .is_continue()
        })
    }

    /// Whether a small term is ground, with no guard against cycles. `None` if it has more
    /// structures than `left` allows.
    pub(super) fn is_ground_within(&self, mut term: Cell, left: &mut usize) -> Option<bool> {
        loop {
            term = self.resolve(term);
            let Some((&last, others)) = self.argument_cells(term).split_last() else {
                return Some(term.as_reference().is_none());
            };
            *left = left.checked_sub(1 + others.len() / 2)?;
            for &argument in others {
                if !self.is_ground_within(argument, left)? {
                    return Some(false);
                }
            }
            term = last;
        }
    }

    pub(super) fn is_acyclic(&mut self, term: Cell) -> bool {
        // For each structure entered, whether it has been left again.
        let mut is_left = FxHashMap::default();
        let mut pending = vec![(self.resolve(term), false)];
        while let Some((cell, leaves)) = pending.pop() {
            self.work += 4;
            match is_left.insert(cell, true) {
                _ if leaves || cell.as_structure().is_none() => {}
                Some(true) => {}
                Some(false) => return false,
                None => {
                    is_left.insert(cell, false);
                    pending.push((cell, true));
                    pending.extend(
                        self.argument_cells(cell)
                            .iter()
                            .map(|&argument| (self.resolve(argument), false)),
                    );
                }
            }
        }
        true
    }

    /// Whether `variable` is among the first few arguments of `term`, at most `depth` levels down.
    pub(super) fn occurs_near(&self, variable: Cell, term: Cell, depth: u8) -> bool {
        let mut arguments = self
            .argument_cells(term)
            .iter()
            .take(4)
            .map(|&argument| self.resolve(argument));
        arguments.any(|argument| {
            argument == variable || (depth > 1 && self.occurs_near(variable, argument, depth - 1))
        })
    }

    /// The distinct variables, left to right.
    pub fn variables(&mut self, term: Cell) -> Vec<Cell> {
        let mut variables = Vec::new();
        let _ = self.visit_variables(term, |variable| {
            variables.push(variable);
            ControlFlow::Continue(())
        });
        variables
    }

    fn visit_variables(
        &mut self,
        term: Cell,
        mut visit: impl FnMut(Cell) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut next = Some(term);
        let mut pending = Vec::new();
        let mut flow = ControlFlow::Continue(());
        while flow.is_continue()
            && let Some(cell) = next.take().or_else(|| pending.pop())
        {
            self.work += 1;
            let cell = self.resolve(cell);
            // What has been visited is made to look like `[]`, which has nothing in it.
            if let Some(address) = cell.as_reference() {
                flow = visit(cell);
                self.overwrite(address, Cell::NIL);
            } else if let Some(address) = cell.as_structure()
                && let [first, rest @ ..] = self.argument_cells(cell)
            {
                next = Some(*first);
                pending.extend(rest.iter().rev());
                self.overwrite(address, Cell::NIL);
            }
        }
        self.restore_overwritten();
        flow
    }
}
