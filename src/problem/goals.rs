//! What a body calls, as far as its text shows.

use super::listing::{Listing, Statement};
use crate::logic::{Functor, FxIndexSet, TermRef};

/// A goal, and the predicate that it comes to once `call/N` or the like has added its arguments.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub goal: TermRef<'a>,
    pub predicate: Functor,
}

/// Every call in `body`, left to right, those inside control constructs and meta-calls too.
pub fn calls(body: TermRef<'_>) -> Vec<Call<'_>> {
    calls_or_unknown(body).into_iter().flatten().collect()
}

/// Whether `body` calls a goal that is known only when it runs.
pub fn calls_unknown_goal(body: TermRef<'_>) -> bool {
    calls_or_unknown(body).iter().any(Option::is_none)
}

fn calls_or_unknown(body: TermRef<'_>) -> Vec<Option<Call<'_>>> {
    let mut calls = Vec::new();
    let mut pending = vec![(body, 0)];
    while let Some((goal, added)) = pending.pop() {
        let Some(Functor { name, arity }) = goal.functor() else {
            calls.push(None);
            continue;
        };
        let predicate = Functor::new(name, arity.saturating_add(added));
        let name = name.as_str();
        // A closure is completed by its caller, so its text does not show which goal it passes on.
        let is_whole = added == 0 || matches!(name, ">>" | ":");
        let (inner, passed) = goal_arguments(name, if is_whole { arity } else { predicate.arity });
        if may_call(name, predicate.arity) || !(is_whole || inner.is_empty()) {
            calls.push(None);
        } else {
            let passed = if name == ":" { added } else { passed };
            let argument = |&index: &usize| Some((goal.arguments().nth(index)?, passed));
            pending.extend(inner.iter().filter_map(argument));
        }
        // These only mark a goal, or spell out a grammar's body.
        if !matches!(
            (name, added),
            ("^" | ":", _) | ("," | ";" | "[|]" | "[]", 1..)
        ) {
            calls.push(Some(Call { goal, predicate }));
        }
    }
    calls
}

/// The rarer predicates of the library that take a goal. A user's own `distinct/2` may well take
/// none, so their arguments are not read as goals.
fn may_call(name: &str, arity: u16) -> bool {
    matches!(
        (name, arity),
        ("assertion" | "distinct", 1)
            | ("apply" | "call_cleanup" | "distinct", 2)
            | ("convlist" | "map_list_to_pairs" | "setup_call_cleanup", 3)
            | ("partition", 5)
    )
}

/// The arguments that a predicate calls, last first, and how many arguments it adds to each.
fn goal_arguments(name: &str, arity: u16) -> (&'static [usize], u16) {
    match (name, arity) {
        ("," | ";" | "|" | "->" | "*->" | "forall" | "foreach", 2) => (&[1, 0], 0),
        ("\\+" | "not" | "once" | "ignore" | "time", 1)
        | ("call_nth", 2)
        | ("call_with_depth_limit", 3) => (&[0], 0),
        ("findall" | "bagof" | "setof" | "aggregate" | "aggregate_all", 3)
        | ("findall", 4)
        | ("limit" | "^" | ":" | ">>", 2) => (&[1], 0),
        ("aggregate" | "aggregate_all", 4) => (&[2], 0),
        ("catch", 3) => (&[2, 0], 0),
        ("call" | "maplist" | "foldl", 1..) => (&[0], arity - 1),
        ("include" | "exclude", 3) | ("partition", 4) => (&[0], 1),
        ("phrase", 2 | 3) => (&[0], 2),
        ("predsort", 3) => (&[0], 3),
        _ => (&[], 0),
    }
}

/// The predicates that `roots` may come to call, themselves included, nearest first.
pub fn reached(listing: &Listing, roots: impl IntoIterator<Item = Functor>) -> FxIndexSet<Functor> {
    let mut reached = FxIndexSet::from_iter(roots);
    let mut next = 0;
    while let Some(&caller) = reached.get_index(next) {
        let called = listing
            .clauses(caller)
            .filter_map(Statement::body)
            .flat_map(calls);
        reached.extend(called.map(|call| call.predicate));
        next += 1;
    }
    reached
}
