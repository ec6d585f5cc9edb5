//! One sound problem in all three formats, for tests to spoil. Each function replaces `old` with
//! `new` in the declarations, or adds `new` to them if `old` is empty.

use itertools::Itertools;
use serde_json::Value;

use super::Folder;

pub const ROADS: &str = "road(quay,mill). road(mill,park). road(park,zoo). road(zoo,hill).
road(dock,yard). road(yard,farm).
";
pub const THEORY: &str = "skips(A,B) :- road(A,C), road(C,B).";

const POSITIVES: [&str; 4] = ["quay,park", "mill,zoo", "park,hill", "dock,farm"];
const NEGATIVES: [&str; 6] = [
    "quay,mill",
    "quay,zoo",
    "dock,park",
    "park,quay",
    "mill,farm",
    "zoo,zoo",
];

const NATIVE: &str = "start_clause([skips(X,Y)] / [X:stop, Y:stop]).
backliteral(road(X,Y), [X:stop], [Y:stop]).
prolog_predicate(road(_,_)).
";
pub const MODES: &str = ":- modeh(1, skips(+stop,-stop)).
:- modeb(*, road(+stop,-stop)).
:- determination(skips/2, road/2).
";
const BIAS: &str = "head_pred(skips,2).
type(skips,(stop,stop)).
direction(skips,(in,out)).
body_pred(road,2).
type(road,(stop,stop)).
direction(road,(in,out)).
";

fn changed(declarations: &str, old: &str, new: &str) -> String {
    assert!(declarations.contains(old), "{old}");
    match old {
        "" => format!("{declarations}{new}\n"),
        _ => declarations.replacen(old, new, 1),
    }
}

/// A line for each example, in which it takes the place of the `_` in `pattern`.
fn lines(examples: &[&str], pattern: &str) -> String {
    let line = |it| pattern.replace('_', &format!("skips({it})"));
    examples.iter().map(line).join("\n") + "\n"
}

/// The declarations with the background and native examples, as `p/p.pl`.
pub fn one_file(declarations: &str) -> Folder {
    let examples = lines(&POSITIVES, "ex(_).") + &lines(&NEGATIVES, "nex(_).");
    Folder::with(&[("p/p.pl", &format!("{declarations}{ROADS}{examples}"))])
}

/// As `p/p.pl`.
pub fn native(old: &str, new: &str) -> Folder {
    one_file(&changed(NATIVE, old, new))
}

/// As `p/p.b`.
pub fn aleph(old: &str, new: &str) -> Folder {
    Folder::with(&[
        ("p/p.b", &(changed(MODES, old, new) + ROADS)),
        ("p/p.f", &lines(&POSITIVES, "_.")),
        ("p/p.n", &lines(&NEGATIVES, "_.")),
    ])
}

/// As `p`.
pub fn popper(old: &str, new: &str) -> Folder {
    let examples = lines(&POSITIVES, "pos(_).") + &lines(&NEGATIVES, "neg(_).");
    Folder::with(&[
        ("p/bias.pl", &changed(BIAS, old, new)),
        ("p/bk.pl", ROADS),
        ("p/exs.pl", &examples),
    ])
}

/// Whether a message has each of the words.
pub fn says(message: &Value, words: &str) -> bool {
    let message = message.as_str().unwrap_or_default();
    words.split(' ').all(|word| message.contains(word))
}
