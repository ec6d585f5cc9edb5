//! The boxes of a drawing, as lines of text in a fixed-width font.

use std::fmt;

use super::picture::{Node, Picture, State};
use crate::explain::report::text;
use crate::explain::{Shown, Text, Tone, counted};
use crate::search::NodeId;

/// Longer lines are wrapped.
const COLUMNS: usize = 52;
const INDENT: &str = "    ";
/// A clause is abridged to about this many lines, and a theory to this many clauses.
const MOST_LINES: usize = 4;
const MOST_CLAUSES: usize = 8;

pub struct Card {
    pub name: Name,
    /// Where its parent is among the cards.
    pub parent: Option<usize>,
    /// None for a note that stands for nodes that were cut.
    pub state: Option<State>,
    pub is_on_path: bool,
    pub lines: Vec<Text>,
}

/// An identifier that all three drawn formats accept, such as `n14`.
#[derive(Clone, Copy)]
pub enum Name {
    Node(NodeId),
    CutBelow(NodeId),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Node(node) => write!(f, "n{}", node.0),
            Self::CutBelow(node) => write!(f, "cut{}", node.0),
        }
    }
}

/// How much a card says.
#[derive(Clone, Copy)]
pub enum Detail {
    /// The step, the theory, the figures and the fate.
    Full,
    /// The clauses that changed and one line more, to be read from the back of a room.
    Brief,
}

/// The picture's nodes in their order, then a note for each place where it was cut.
pub fn cards(picture: &Picture, detail: Detail) -> Vec<Card> {
    let card = |node: &Node| Card {
        name: Name::Node(node.id),
        parent: node.parent,
        state: Some(node.state),
        is_on_path: node.is_on_path,
        lines: match detail {
            Detail::Full => full(picture, node),
            Detail::Brief => brief(picture, node),
        },
    };
    let note = |(parent, id, count): (Option<usize>, NodeId, u32)| Card {
        name: Name::CutBelow(id),
        parent,
        state: None,
        is_on_path: false,
        lines: vec![Tone::Quiet.of(format!("{count} more"))],
    };
    let cuts = picture.nodes.iter().enumerate().map(|(index, node)| (Some(index), node.id, node.cut_below));
    let cuts = cuts.chain([(None, NodeId::ROOT, picture.cut_elsewhere)]).filter(|&(.., count)| count > 0);
    picture.nodes.iter().map(card).chain(cuts.map(note)).collect()
}

/// What stands above a drawing, wrapped to a number of columns.
pub fn caption(picture: &Picture, columns: usize) -> Vec<Text> {
    let cut = picture.cut.iter().map(|cut| Tone::Unsure.of(cut));
    let lines = [Tone::Heading.of(&picture.title), Tone::Quiet.of(&picture.subtitle)].into_iter().chain(cut);
    lines.flat_map(|line| line.wrapped(columns)).collect()
}

fn full(picture: &Picture, node: &Node) -> Vec<Text> {
    let step = if node.shown.step.is_empty() { "start" } else { &node.shown.step };
    let mut lines = vec![text![Tone::Heading.of(node.id), " ", Tone::Quiet.of(step)].clipped(COLUMNS)];
    lines.extend(theory(&node.shown));
    lines.extend(picture.figures(node).or_else(|| node.reason.as_ref().map(|reason| reason.clipped(COLUMNS))));
    lines.push(node.fate());
    lines
}

fn brief(picture: &Picture, node: &Node) -> Vec<Text> {
    let is_whole = node.parent.is_none() || node.state == State::Solution;
    let mut lines = if is_whole { theory(&node.shown) } else { wrapped(&node.shown.summary()) };
    // That a node was refined shows in the lines that leave it.
    let fate = (node.state != State::Refined).then(|| node.fate());
    let facts = [Some(Tone::Heading.of(node.id)), picture.figures(node), fate, node.reason.clone()];
    lines.push(Text::join(facts.into_iter().flatten(), "  ").clipped(COLUMNS));
    lines
}

/// Of a long theory, the clauses that are shown end with what the step changed.
fn theory(shown: &Shown) -> Vec<Text> {
    let count = shown.clauses.len();
    if count == 0 {
        return vec![shown.whole()];
    }
    let end = shown.new.end.clamp(MOST_CLAUSES.min(count), count);
    let start = end.saturating_sub(MOST_CLAUSES);
    let others = |count| (count > 0).then(|| Tone::Quiet.of(format!("({})", counted(count, "more clause"))));
    let clauses = (start..end).flat_map(|position| wrapped(shown.clause(position)));
    others(start).into_iter().chain(clauses).chain(others(count - end)).collect()
}

fn wrapped(clause: &Text) -> Vec<Text> {
    if clause.width() <= COLUMNS {
        return vec![clause.clone()];
    }
    let columns = COLUMNS - INDENT.len();
    let lines = clause.abridged(MOST_LINES * columns).wrapped(columns).into_iter().enumerate();
    lines.map(|(index, line)| if index == 0 { line } else { text![INDENT, line] }).collect()
}
