//! The projector view: the selected node between its parent and its children, top down as on a
//! blackboard.

use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::{Constraint, Flex, Layout, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Padding, Paragraph};

use super::tree::TreeView;
use crate::explain::verdict_phrase;
use crate::explorer::Explorer;
use crate::report::{Text, Tone, counted, text};
use crate::search::{NodeId, Search, Verdict};
use crate::tui::chrome;
use crate::tui::theme::Look;

/// The least width of a child's box, which decides how many children are shown.
const NARROWEST_CHILD: u16 = 24;
/// The columns that a box's border and padding take.
const FRAME: u16 = 4;

#[derive(Default)]
pub struct Projector {
    /// Where each node was last drawn, for the mouse.
    boxes: Vec<(Rect, NodeId)>,
    /// Whether scores and verdicts are shown. They could give away the answer to a question.
    shows_notes: bool,
}

/// A node, ready to be put in a box.
struct Card {
    node: NodeId,
    title: Text,
    lines: Vec<Text>,
    note: Text,
}

impl Card {
    fn new(node: NodeId, clauses: Vec<Text>, search: &Search) -> Self {
        let judgement = search.tree().judgement(node);
        let note = match judgement.score() {
            _ if search.tree().is_pruned(node) => Tone::Unsure.of("pruned"),
            Some(score)
                if judgement.verdict() == Verdict::Open
                    && search.setup().problem.has_examples() =>
            {
                let next = if search.next() == Some(node) {
                    " · next"
                } else {
                    ""
                };
                text![
                    format!("{} {score}", search.setup().settings.score_label()),
                    Tone::Code.of(next)
                ]
            }
            _ if judgement.verdict() == Verdict::Open => Text::default(),
            _ => verdict_phrase(judgement.verdict()),
        };
        Self {
            node,
            title: node.to_string().into(),
            lines: clauses,
            note,
        }
    }

    /// The width of its box if no line is wrapped.
    fn natural_width(&self) -> u16 {
        let widest = self
            .lines
            .iter()
            .chain([&self.title, &self.note])
            .map(Text::width)
            .max()
            .unwrap_or_default();
        u16::try_from(widest)
            .unwrap_or(u16::MAX)
            .saturating_add(FRAME)
    }

    fn wrapped(&self, width: u16) -> Vec<Text> {
        self.lines
            .iter()
            .flat_map(|line| line.wrapped(width.saturating_sub(FRAME).into()))
            .collect()
    }

    fn height(&self, width: u16) -> u16 {
        u16::try_from(self.wrapped(width).len())
            .unwrap_or(u16::MAX)
            .saturating_add(2)
    }
}

impl Projector {
    pub fn node_at(&self, position: Position) -> Option<NodeId> {
        self.boxes
            .iter()
            .find(|(area, _)| area.contains(position))
            .map(|&(_, node)| node)
    }

    pub fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        explorer: &Explorer,
        view: &mut TreeView,
        look: Look,
    ) {
        self.boxes.clear();
        self.shows_notes = view.question.is_none();
        let search = explorer.search();
        let naming = view.naming(explorer);
        let tree = search.tree();
        let Some(node) = explorer.selected() else {
            return;
        };
        let step = naming.shown(&search, node).step.clone();
        let mut whole_theory = |node| {
            let shown = naming.shown(&search, node);
            let clauses = (0..shown.clauses.len())
                .map(|position| shown.clause(position).clone())
                .collect_vec();
            Card::new(
                node,
                if clauses.is_empty() {
                    vec![shown.whole()]
                } else {
                    clauses
                },
                &search,
            )
        };
        let parent = tree.parent_below_root(node).map(&mut whole_theory);
        let selected = whole_theory(node);
        let (children, rest) =
            choose_children(&search, node, (area.width / NARROWEST_CHILD).max(1).into());
        let children = children
            .into_iter()
            .map(|child| Card::new(child, vec![naming.shown(&search, child).summary()], &search));
        let children = children.collect_vec();

        let share = area.width / children.len().max(1) as u16;
        let child_width = children
            .iter()
            .map(Card::natural_width)
            .max()
            .unwrap_or_default()
            .min(share.saturating_sub(1));
        let width = |card: &Card| card.natural_width().min(area.width);
        let stem = if area.height >= 32 { 3 } else { 1 };
        let heights = [
            Constraint::Max(
                parent
                    .as_ref()
                    .map_or(0, |parent| parent.height(width(parent))),
            ),
            Constraint::Length(if parent.is_some() { stem } else { 0 }),
            Constraint::Length(selected.height(width(&selected)).min(area.height / 2)),
            Constraint::Length(if children.is_empty() { 0 } else { stem + 1 }),
            Constraint::Max(
                children
                    .iter()
                    .map(|child| child.height(child_width))
                    .max()
                    .unwrap_or_default(),
            ),
            Constraint::Length(2),
        ];
        let [above, upper_stem, middle, fork, below, footer] =
            Layout::vertical(heights).flex(Flex::Center).areas(area);

        let centred = |row: Rect, width| row.centered_horizontally(Constraint::Length(width));
        let axis = area.x + area.width / 2;
        if let Some(parent) = &parent {
            self.draw_card(
                frame,
                centred(above, width(parent)),
                parent,
                BorderType::Rounded,
                look,
            );
            upper_stem
                .rows()
                .for_each(|row| put(frame, axis, row.y, "│"));
            let label = Rect {
                x: axis + 2,
                y: upper_stem.y + upper_stem.height / 2,
                ..upper_stem
            }
            .intersection(upper_stem);
            chrome::line(frame, label, &Tone::Code.of(step), look);
        }
        self.draw_card(
            frame,
            centred(middle, width(&selected)),
            &selected,
            BorderType::Double,
            look,
        );
        let places = Layout::horizontal(children.iter().map(|_| child_width))
            .flex(Flex::SpaceAround)
            .split(below);
        draw_fork(
            frame,
            fork,
            axis,
            &places
                .iter()
                .map(|place| place.x + place.width / 2)
                .collect_vec(),
        );
        for (child, &place) in children.iter().zip(places.iter()) {
            self.draw_card(frame, place, child, BorderType::Rounded, look);
        }
        let [_, footer] = Layout::vertical([1, 1]).areas(footer);
        frame.render_widget(look.line(&rest).centered(), footer);
    }

    fn draw_card(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        card: &Card,
        border: BorderType,
        look: Look,
    ) {
        let pad = |text: &Text| {
            if text.is_empty() {
                Text::default()
            } else {
                text![" ", text.emphasised(), " "]
            }
        };
        let title = pad(&card.title);
        let note = if self.shows_notes {
            pad(&card.note)
        } else {
            Text::default()
        };
        let lines = card
            .wrapped(area.width)
            .iter()
            .map(Text::emphasised)
            .collect_vec();
        let block = Block::bordered()
            .border_type(border)
            .padding(Padding::horizontal(1));
        let block = block
            .title(look.line(&title))
            .title_bottom(look.line(&note).right_aligned());
        frame.render_widget(
            Paragraph::new(lines.iter().map(|line| look.line(line)).collect_vec()).block(block),
            area,
        );
        frame.buffer_mut().set_style(area, Style::new().bold());
        self.boxes.push((area, card.node));
    }
}

/// Chooses up to `most` children, the best of the kept ones first. Returns a note on the others
/// too.
fn choose_children(search: &Search, parent: NodeId, most: usize) -> (Vec<NodeId>, Text) {
    let tree = search.tree();
    let (kept, discarded): (Vec<_>, Vec<_>) = tree
        .children(parent)
        .partition(|&child| tree.judgement(child).verdict().is_kept());
    let scoring = search.setup().settings.score;
    let badness = |&child: &NodeId| {
        scoring.badness(tree.judgement(child).score().unwrap_or_default().value())
    };
    let best = kept.iter().copied().k_smallest_by(most, |a, b| {
        badness(a).total_cmp(&badness(b)).then(a.cmp(b))
    });
    let shown = best
        .chain(discarded.iter().copied())
        .take(most)
        .sorted()
        .collect_vec();
    let rest = match (
        kept.len() + discarded.len() - shown.len(),
        tree.refined_at(parent),
    ) {
        (0, None) => text![Tone::Code.of("e"), " makes its children"],
        (0, Some(_)) if shown.is_empty() => "It has no children".into(),
        (0, Some(_)) => Text::default(),
        (more, _) => format!(
            "and {} ({} kept)",
            counted(more, "more child"),
            kept.len().saturating_sub(most)
        )
        .into(),
    };
    (shown, rest)
}

/// Draws one character, if the place is on the screen.
fn put(frame: &mut Frame<'_>, x: u16, y: u16, symbol: &str) {
    if let Some(cell) = frame.buffer_mut().cell_mut((x, y)) {
        cell.set_symbol(symbol);
    }
}

/// Draws a stem down from the column `axis`, and a bar from which a line hangs for each child.
fn draw_fork(frame: &mut Frame<'_>, area: Rect, axis: u16, children: &[u16]) {
    if area.is_empty() {
        return;
    }
    let Some(&first) = children.first() else {
        return;
    };
    let last = children[children.len() - 1];
    let left = first.min(axis);
    let right = last.max(axis);
    let bar = area.y + area.height / 2;
    (area.y..bar).for_each(|y| put(frame, axis, y, "│"));
    for x in left..=right {
        let symbol = match (x == axis, children.contains(&x), x == left, x == right) {
            (true, true, true, true) => "│",
            (true, true, ..) => "┼",
            (true, false, true, _) => "╰",
            (true, false, _, true) => "╯",
            (true, false, ..) => "┴",
            (false, true, true, _) => "╭",
            (false, true, _, true) => "╮",
            (false, true, ..) => "┬",
            (false, false, ..) => "─",
        };
        put(frame, x, bar, symbol);
    }
    children
        .iter()
        .cartesian_product(bar + 1..area.bottom())
        .for_each(|(&x, y)| put(frame, x, y, "│"));
}
