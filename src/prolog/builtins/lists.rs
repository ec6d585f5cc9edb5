//! Measuring and sorting lists.

use std::cmp::Ordering;

use itertools::Itertools;

use super::{Exception, Outcome, bound, items, natural};
use crate::prolog::{Cell, Heap};

/// Nothing can interrupt a sort, and each comparison costs as much as its terms are large.
const MAX_SORTING_WORK: usize = 1 << 26;

/// `'$skip_list'(Length, List, Tail)`.
pub fn skip_list(heap: &mut Heap, goal: Cell) -> Outcome {
    let [length, list, tail] = heap.arguments(goal);
    let (count, rest) = heap.skip_list(list);
    Ok(heap.unify(length, Cell::integer(count as i64)) && heap.unify(tail, rest))
}

/// `sort(Key, Order, List, Sorted)`. It is stable.
pub fn sort(heap: &mut Heap, goal: Cell) -> Outcome {
    let [key, order, list, sorted] = heap.arguments(goal);
    let (descending, distinct) = match bound(order)?.as_functor().map(|atom| atom.name.as_str()) {
        Some("@<") => (false, true),
        Some("@=<") => (false, false),
        Some("@>") => (true, true),
        Some("@>=") => (true, false),
        _ => return Err(Exception::Domain("order", order)),
    };
    let key = natural(key)?;
    let mut keyed: Vec<(Cell, Cell)> = items(heap, list)?
        .into_iter()
        .map(|item| keyed(heap, item, key))
        .try_collect()?;
    let mut compare = |left, right| {
        heap.work += 1;
        if heap.work > MAX_SORTING_WORK {
            Ordering::Equal
        } else {
            heap.compare(left, right)
        }
    };
    merge_sort(&mut keyed, |&(left, _), &(right, _)| {
        let order = compare(left, right);
        if descending {
            order.is_ge()
        } else {
            order.is_le()
        }
    });
    if distinct {
        keyed.dedup_by(|later, earlier| compare(later.0, earlier.0).is_eq());
    }
    if heap.work > MAX_SORTING_WORK {
        return Err(Exception::Resource("sorting"));
    }
    let result = heap.new_list(keyed.into_iter().map(|(_, item)| item));
    Ok(heap.unify(sorted, result))
}

/// The item's argument number `key`, or for 0 the item itself; and the item.
fn keyed(heap: &Heap, item: Cell, key: usize) -> Result<(Cell, Cell), Exception> {
    let Some(index) = key.checked_sub(1) else {
        return Ok((item, item));
    };
    let argument = heap
        .argument_cells(item)
        .get(index)
        .ok_or(Exception::wrong_type("compound", item))?;
    Ok((*argument, item))
}

/// The standard library's sort may panic on an order that is not total, as that of cyclic terms is.
fn merge_sort<T: Copy>(items: &mut Vec<T>, mut in_order: impl FnMut(&T, &T) -> bool) {
    let mut merged = Vec::with_capacity(items.len());
    let mut width = 1;
    while width < items.len() {
        for pair in items.chunks(2 * width) {
            let (left, right) = pair.split_at(width.min(pair.len()));
            merged.extend(
                left.iter()
                    .copied()
                    .merge_by(right.iter().copied(), &mut in_order),
            );
        }
        std::mem::swap(items, &mut merged);
        merged.clear();
        width *= 2;
    }
}
