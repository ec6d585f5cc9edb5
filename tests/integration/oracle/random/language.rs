//! What a random problem may declare: background literals and ways to open a variable.
//!
//! A theory can hand a background predicate anything, unbound and cyclic terms included. Each one
//! here ends on those and raises no error, since an error stops the reference.

use super::concept::Sort::{self, Int, Item, List, Nat};

pub const BACKGROUND: &str = r"
colour(Item, Colour) :- ( marked(Item) -> Colour = red ; Colour = blue ).
precedes(X, Y) :- atomic(X), atomic(Y), X @< Y.
tail([_|Tail], Tail).
snoc(List, _, _) :- \+ is_list(List), !, fail.
snoc(List, Item, Longer) :- append(List, [Item], Longer).
within(List, Item) :- is_list(List), member(Item, List).
neighbours(Item, Items) :- findall(Next, edge(Item, Next), Items).
zero(z).
halve(N, Half) :- ( N = z ; N = s(z) ), Half = z.
halve(s(s(z)), s(z)).
next(M, N) :- integer(M), N is M + 1.
less(M, N) :- integer(M), integer(N), M < N.
digit(N) :- ( var(N) -> between(0, 3, N) ; integer(N), N >= 0 ).
";

pub const BACKGROUND_GOALS: &[&str] = &[
    "edge(_, _)",
    "marked(_)",
    "colour(_, _)",
    "precedes(_, _)",
    "tail(_, _)",
    "snoc(_, _, _)",
    "within(_, _)",
    "neighbours(_, _)",
    "zero(_)",
    "halve(_, _)",
    "next(_, _)",
    "less(_, _)",
    "digit(_)",
    "_ = _",
    r"_ \== _",
    r"\+ _",
    "not(_)",
];

/// A literal whose variables are `A`, `B`, … with the inputs first.
pub struct Literal {
    pub goal: &'static str,
    pub inputs: &'static [Sort],
    pub outputs: &'static [Sort],
    /// The body of the rule that declares it.
    pub condition: Option<&'static str>,
}

const fn literal(goal: &'static str, inputs: &'static [Sort], outputs: &'static [Sort]) -> Literal {
    Literal {
        goal,
        inputs,
        outputs,
        condition: None,
    }
}

pub const LITERALS: &[Literal] = &[
    literal("edge(A, B)", &[Item], &[Item]),
    literal("edge(A, B)", &[Item, Item], &[]),
    literal("marked(A)", &[Item], &[]),
    literal("not marked(A)", &[Item], &[]),
    literal("[edge(A, B), marked(B)]", &[Item], &[Item]),
    literal("precedes(A, B)", &[Item, Item], &[]),
    literal(r"A \== B", &[Item, Item], &[]),
    Literal {
        condition: Some("member(Colour, [red, blue])"),
        ..literal("colour(A, Colour)", &[Item], &[])
    },
    Literal {
        condition: Some("Goal = edge(A, B) ; Goal = (A = B)"),
        ..literal(r"\+ Goal", &[Item, Item], &[])
    },
    literal("tail(A, B)", &[List], &[List]),
    literal("snoc(A, B, C)", &[List, Item], &[List]),
    literal("within(A, B)", &[List], &[Item]),
    literal("neighbours(A, B)", &[Item], &[List]),
    literal("A = [B|C]", &[List], &[Item, List]),
    literal("zero(A)", &[Nat], &[]),
    literal("halve(A, B)", &[Nat], &[Nat]),
    literal("A = s(B)", &[Nat, Nat], &[]),
    literal("next(A, B)", &[Int], &[Int]),
    literal("less(A, B)", &[Int, Int], &[]),
    literal(r"[digit(A), \+ less(A, B)]", &[Int, Int], &[]),
    literal("digit(A)", &[], &[Int]),
];

/// Lists have a parameter, which some of the [`terms`] bind.
pub fn type_name(sort: Sort) -> &'static str {
    match sort {
        Item => "item",
        List => "list(_)",
        Nat => "nat",
        Int => "int",
    }
}

/// The choices of `term/3` declarations for a sort.
pub fn terms(sort: Sort) -> &'static [&'static str] {
    match sort {
        Item => &["", "", "term(item, Item, []) :- marked(Item)."],
        List => &[
            "term(list(_), [X|L], [X:item, L:list(_)]). term(list(_), [], []).",
            "term(list(_), [], []). term(list(Kind), [X|L], [X:item, L:list(Kind)]).",
            "term(list(Kind), [X|L], [X:item, L:list(tail)]) :- var(Kind). term(list(_), [], []).",
        ],
        Nat => &[
            "term(nat, s(N), [N:nat]). term(nat, z, []).",
            "term(nat, z, []). term(nat, s(N), [N:nat]).",
        ],
        Int => &["", "term(int, N, []) :- between(-1, 1, N)."],
    }
}
