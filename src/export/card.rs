//! The boxes of a drawing, as lines of text in a fixed-width font.

use std::fmt;

use super::picture::{Node, Picture, State};
use crate::explain::Shown;
use crate::report::{Text, Tone, counted, text};
use crate::search::NodeId;

/// Longer lines are wrapped.
const COLUMNS: usize = 52;
const INDENT: &str = "    ";
/// A clause is abridged to about this many lines, and a theory to this many clauses.
const MOST_LINES: usize = 4;
const MOST_CLAUSES: usize = 8;

/// One box of a drawing: a node, or a note of how many nodes were left out.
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
    /// The step, the theory, the figures and what became of the node.
    Full,
    /// Only the clauses that changed and one more line, to be legible on a slide.
    Brief,
}

/// A card for each node of the picture, in order, and then a note for each node that has only some
/// of its children shown. A node with none shown says so on its own card, which takes less space.
pub fn cards(picture: &Picture, detail: Detail) -> Vec<Card> {
    let mut cards = Vec::new();
    let mut notes = Vec::new();
    for (index, node) in picture.nodes.iter().enumerate() {
        let has_children = picture
            .nodes
            .get(index + 1)
            .is_some_and(|next| next.parent == Some(index));
        let below = (node.cut_below > 0 && !has_children)
            .then(|| Tone::Quiet.of(format!("{} below", node.cut_below)));
        let lines = match detail {
            Detail::Full => full(picture, node, below),
            Detail::Brief => brief(picture, node, below),
        };
        let &Node {
            id,
            parent,
            state,
            is_on_path,
            ..
        } = node;
        cards.push(Card {
            name: Name::Node(id),
            parent,
            state: Some(state),
            is_on_path,
            lines,
        });
        notes.extend(note(id, Some(index), node.cut_below).filter(|_| has_children));
    }
    cards
        .into_iter()
        .chain(notes)
        .chain(note(NodeId::ROOT, None, picture.cut_elsewhere))
        .collect()
}

fn note(below: NodeId, parent: Option<usize>, count: u32) -> Option<Card> {
    let lines = vec![Tone::Quiet.of(format!("{count} more"))];
    (count > 0).then_some(Card {
        name: Name::CutBelow(below),
        parent,
        state: None,
        is_on_path: false,
        lines,
    })
}

/// What stands above a drawing, wrapped to a number of columns.
pub fn caption(picture: &Picture, columns: usize) -> Vec<Text> {
    let cut = picture.cut.iter().map(|cut| Tone::Unsure.of(cut));
    let lines = [
        Tone::Heading.of(&picture.title),
        Tone::Quiet.of(&picture.subtitle),
    ]
    .into_iter()
    .chain(cut);
    lines.flat_map(|line| line.wrapped(columns)).collect()
}

fn full(picture: &Picture, node: &Node, below: Option<Text>) -> Vec<Text> {
    let step = if node.shown.step.is_empty() {
        "start"
    } else {
        &node.shown.step
    };
    let mut lines =
        vec![text![Tone::Heading.of(node.id), " ", Tone::Quiet.of(step)].clipped(COLUMNS)];
    lines.extend(theory(&node.shown));
    lines.extend(
        picture
            .figures(node)
            .or_else(|| node.reason.as_ref().map(|reason| reason.clipped(COLUMNS))),
    );
    lines.push(Text::join([node.outcome()].into_iter().chain(below), "  "));
    lines
}

fn brief(picture: &Picture, node: &Node, below: Option<Text>) -> Vec<Text> {
    let is_whole = node.parent.is_none() || node.state == State::Solution;
    let mut lines = if is_whole {
        theory(&node.shown)
    } else {
        wrapped(&node.shown.summary())
    };
    // That a node was refined shows in what is below it.
    let outcome = (node.state != State::Refined).then(|| node.outcome());
    let facts = [
        Some(Tone::Heading.of(node.id)),
        picture.figures(node),
        outcome,
        below,
        node.reason.clone(),
    ];
    lines.push(Text::join(facts.into_iter().flatten(), "  ").clipped(COLUMNS));
    lines
}

/// The lines of a theory. A long one is cut to the clauses up to those that the step changed.
fn theory(shown: &Shown) -> Vec<Text> {
    let count = shown.clauses.len();
    if count == 0 {
        return vec![shown.whole()];
    }
    let end = shown.new.end.clamp(MOST_CLAUSES.min(count), count);
    let start = end.saturating_sub(MOST_CLAUSES);
    let others =
        |count| (count > 0).then(|| Tone::Quiet.of(format!("({})", counted(count, "more clause"))));
    let clauses = (start..end).flat_map(|position| wrapped(shown.clause(position)));
    others(start)
        .into_iter()
        .chain(clauses)
        .chain(others(count - end))
        .collect()
}

fn wrapped(clause: &Text) -> Vec<Text> {
    if clause.width() <= COLUMNS {
        return vec![clause.clone()];
    }
    let columns = COLUMNS - INDENT.len();
    let lines = clause
        .abridged(MOST_LINES * columns)
        .wrapped(columns)
        .into_iter()
        .enumerate();
    lines
        .map(|(index, line)| {
            if index == 0 {
                line
            } else {
                text![INDENT, line]
            }
        })
        .collect()
}
