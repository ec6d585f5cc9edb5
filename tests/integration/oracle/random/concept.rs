//! Relations to be learnt. Examples that follow a real rule keep theories complete, and so searches
//! alive.

use fastrand::Rng;
use itertools::{Itertools, iproduct};

use Datum::{Int, Item, List, Nat};

/// Atoms and a number, since ties in the queue go by the standard order of terms.
pub const ITEMS: [&str; 4] = ["a", "b", "7", "'C d'"];

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Item,
    List,
    /// Peano numerals.
    Nat,
    Int,
}

/// An argument of an example. Items are indices into [`ITEMS`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Datum {
    Item(usize),
    List(Vec<usize>),
    Nat(usize),
    Int(i8),
}

impl Datum {
    pub fn draw(sort: Sort, rng: &mut Rng) -> Self {
        match sort {
            Sort::Item => Item(rng.usize(..ITEMS.len())),
            Sort::List => List((0..rng.u8(..4)).map(|_| rng.usize(..ITEMS.len())).collect()),
            Sort::Nat => Nat(rng.usize(..5)),
            Sort::Int => Int(rng.i8(-2..6)),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Item(item) => ITEMS[*item].to_owned(),
            List(items) => format!("[{}]", items.iter().map(|&item| ITEMS[item]).join(",")),
            Nat(n) => format!("{}z{}", "s(".repeat(*n), ")".repeat(*n)),
            Int(n) => n.to_string(),
        }
    }
}

/// Facts about the items: a directed graph, which may have cycles, with some of its nodes marked.
pub struct World {
    edges: Vec<(usize, usize)>,
    marked: Vec<usize>,
}

impl World {
    pub fn draw(rng: &mut Rng) -> Self {
        // The reference can't run with no positive example, or with a predicate that has no facts,
        // so some are fixed.
        let edges = iproduct!(0..ITEMS.len(), 0..ITEMS.len()).filter(|edge| match edge {
            (0, 1) | (1, 2) => true,
            (1, 0) => false,
            _ => rng.u8(..5) == 0,
        });
        Self {
            edges: edges.collect(),
            marked: (0..ITEMS.len())
                .filter(|&item| item == 1 || rng.bool())
                .collect(),
        }
    }

    pub fn facts(&self) -> impl Iterator<Item = String> {
        let edges = self
            .edges
            .iter()
            .map(|&(from, to)| format!("edge({}, {}).", ITEMS[from], ITEMS[to]));
        edges.chain(
            self.marked
                .iter()
                .map(|&item| format!("marked({}).", ITEMS[item])),
        )
    }

    fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.edges
            .iter()
            .filter(move |(from, _)| *from == node)
            .map(|&(_, to)| to)
    }

    fn joins(&self, from: usize, to: usize, steps: usize) -> bool {
        if steps == 0 {
            from == to
        } else {
            self.successors(from)
                .any(|next| self.joins(next, to, steps - 1))
        }
    }
}

#[derive(Clone, Copy)]
pub struct Concept {
    pub name: &'static str,
    pub sorts: &'static [Sort],
    pub holds: fn(&World, &[Datum]) -> bool,
}

macro_rules! concepts {
    ($world:ident; $($name:ident($($sort:ident($argument:ident)),+) if $holds:expr;)+) => {
        &[$(Concept {
            name: stringify!($name),
            sorts: &[$(Sort::$sort),+],
            holds: |#[allow(unused_variables)] $world, data| matches!(data, [$($sort($argument)),+] if $holds),
        }),+]
    };
}

/// Some are named like library predicates, which a theory's clauses must not be mixed up with.
pub const CONCEPTS: &[Concept] = concepts! { world;
    member(Item(x), List(list)) if list.contains(x);
    last(List(list), Item(x)) if list.last() == Some(x);
    append(List(front), List(back), List(whole)) if [&front[..], back].concat() == *whole;
    prefix(List(front), List(whole)) if whole.starts_with(front);
    length(List(list), Nat(n)) if list.len() == *n;
    paired(List(list)) if list.len() % 2 == 0;
    all_marked(List(list)) if list.iter().all(|x| world.marked.contains(x));
    odd(Nat(n)) if n % 2 == 1;
    below(Nat(m), Nat(n)) if m < n;
    plus(Nat(l), Nat(m), Nat(n)) if l + m == *n;
    two_steps(Item(x), Item(y)) if world.joins(*x, *y, 2);
    reaches(Item(x), Item(y)) if (1..=ITEMS.len()).any(|steps| world.joins(*x, *y, steps));
    one_way(Item(x), Item(y)) if world.joins(*x, *y, 1) && !world.joins(*y, *x, 1);
    near_mark(Item(x)) if world.successors(*x).any(|next| world.marked.contains(&next));
    two_more(Int(m), Int(n)) if m + 2 == *n;
    inside(Int(l), Int(m), Int(n)) if l < m && m < n;
};
