//! The tree pane. It builds the rows around the selected one, and no others.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use crate::explain::question::Kind;
use crate::explain::{Naming, verdict_phrase};
use crate::explorer::{Explorer, Outline};
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Search, Standing, Verdict};
use crate::tui::chrome;
use crate::tui::theme::Look;

/// The sign before each node, and what the help says of it.
pub const GLYPHS: &[(&str, &str)] = &[
    ("●", "The next theory in the queue"),
    ("○", "A theory that waits in the queue"),
    (
        "▸ ▾ ·",
        "A refined theory: folded, unfolded, with no children",
    ),
    ("★", "A solution"),
    (
        "✗",
        "Incomplete: it misses a positive example. \
         On the way up: it covers a negative one",
    ),
    ("∅", "Dropped by a filter, and not counted as generated"),
    ("⊘", "Pruned by hand"),
    ("◆", "The marked node"),
];

/// The columns on the right: a score and two covers, or a verdict in their place.
const SCORE_WIDTH: usize = 6;
const COVER_WIDTH: usize = 6;
const BAR_WIDTH: usize = 5;
/// From this width, a row shows its covers as bars too.
const WIDE: usize = 104;
/// Below this width, a row shows nothing but its theory.
const NARROW: usize = 40;

#[derive(Default)]
pub struct TreeView {
    /// The names of variables, which stay the same from parent to child.
    naming: Naming,
    /// The version of the tree that `naming` holds names for.
    tree_version: u64,
    /// A question whose answer the rows must not give away.
    pub question: Option<Kind>,
    /// The node of each row in the last frame.
    rows: Vec<NodeId>,
    area: Rect,
    /// The size of the tree in the last frame, to tell when the selected node has just got
    /// children.
    size: u32,
}

impl TreeView {
    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    pub fn node_at(&self, position: Position) -> Option<NodeId> {
        self.area
            .contains(position)
            .then(|| {
                self.rows
                    .get(usize::from(position.y - self.area.y))
                    .copied()
            })
            .flatten()
    }

    /// The names in the rows, for others who show the same nodes.
    pub fn naming(&mut self, explorer: &Explorer) -> &mut Naming {
        if std::mem::replace(&mut self.tree_version, explorer.tree_version()) != self.tree_version {
            self.naming = Naming::default();
        }
        &mut self.naming
    }

    /// Makes it take no clicks, until it is drawn again.
    pub fn hide(&mut self) {
        self.area.width = 0;
    }

    pub fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        explorer: &Explorer,
        is_focused: bool,
        look: Look,
    ) {
        self.naming(explorer);
        let search = explorer.search();
        let outline = &explorer.outline;
        let columns = Columns::new(
            &search,
            if self.question == Some(Kind::Cover) {
                0
            } else {
                area.width.into()
            },
        );
        let selected = outline.selected(search.tree());
        let depth = selected
            .map(|node| format!(" · depth {}", search.tree().depth(node)))
            .unwrap_or_default();
        let hidden = if outline.hides_discarded {
            " · dropped nodes hidden"
        } else {
            ""
        };
        let title = text![
            Tone::Heading.of("Tree"),
            Tone::Quiet.of(depth),
            Tone::Unsure.of(hidden)
        ];
        self.area = chrome::titled(frame, area, &title, &columns.header(), look);
        let Some(selected) = selected else {
            return self.rows.clear();
        };
        self.choose_rows(selected, &search, outline);

        // Deep in the tree, the levels that all the rows share are left out.
        let most_levels = (usize::from(area.width) / 14).max(2) as u32;
        let first_level = (search.tree().depth(selected) + 1).saturating_sub(most_levels);
        for (&node, area) in self.rows.iter().zip(self.area.rows()) {
            let cursor = if node == selected { "›" } else { " " };
            let guides = guides(
                node,
                first_level..first_level + most_levels,
                &search,
                outline,
            );
            let mark = if outline.marked == Some(node) {
                "◆ "
            } else {
                ""
            };
            let theory = self.naming.shown(&search, node).summary();
            let is_out = matches!(
                search.standing(node),
                Standing::Discarded | Standing::Pruned(_)
            );
            let label = text![
                glyph(node, &search, outline, self.question),
                " ",
                Tone::Quiet.of(node),
                " ",
                Tone::Unsure.of(mark)
            ];
            let left = text![cursor, guides, label];
            let right = columns.of(node, &search);
            let theory = theory
                .abridged(usize::from(area.width).saturating_sub(left.width() + right.width() + 1));
            let left = left.and(if is_out { theory.dimmed() } else { theory });
            chrome::line(
                frame,
                area,
                &chrome::spread(&left, &right, area.width.into(), ' '),
                look,
            );
            if node == selected && is_focused {
                frame.buffer_mut().set_style(area, look.cursor());
            }
        }
    }

    /// Scrolls as little as it can, but brings the children of a node just expanded into sight.
    fn choose_rows(&mut self, selected: NodeId, search: &Search, outline: &Outline) {
        let tree = search.tree();
        let height = self.height();
        let above: Vec<_> = outline.above(selected, tree).take(height).collect();
        let below: Vec<_> = outline.below(selected, tree).take(height).collect();
        let was_at = |node| self.rows.iter().position(|&row| row == node);
        // `place` is the selected node's row. It starts where the node, or a neighbour, was in the
        // last frame.
        let place = was_at(selected).or_else(|| {
            above
                .first()
                .and_then(|&row| was_at(row))
                .map(|row| row + 1)
        });
        let place = place
            .or_else(|| below.first().and_then(|&row| was_at(row)))
            .unwrap_or(height / 2);
        let has_grown = tree
            .last_child(selected)
            .is_some_and(|child| child.0 > self.size);
        let children = if has_grown {
            below
                .iter()
                .take_while(|&&row| tree.parent(row) == Some(selected))
                .count()
        } else {
            0
        };
        // Then it moves to leave a margin at both edges, and last to leave no rows empty.
        let margin = (height / 5).min(2);
        let place = place
            .min(height.saturating_sub(1 + margin.max(children)))
            .max(margin.min(1 + usize::from(!has_grown)));
        let place = place
            .max(height.saturating_sub(1 + below.len()))
            .min(above.len());
        self.rows = above[..place]
            .iter()
            .rev()
            .chain([&selected])
            .chain(&below)
            .take(height)
            .copied()
            .collect();
        self.size = tree.size();
    }
}

/// The lines to the left of a node that join it to its ancestors, for these levels of the tree.
fn guides(node: NodeId, levels: std::ops::Range<u32>, search: &Search, outline: &Outline) -> Text {
    let tree = search.tree();
    let shown = tree
        .depth(node)
        .min(levels.end)
        .saturating_sub(levels.start) as usize;
    let guide = |above| match (above == node, outline.next_sibling(above, tree).is_some()) {
        (true, true) => "├ ",
        (true, false) => "└ ",
        (false, true) => "│ ",
        (false, false) => "  ",
    };
    let guides: Vec<_> = tree.lineage(node).take(shown).map(guide).collect();
    Tone::Quiet.of(guides.into_iter().rev().collect::<String>())
}

/// One of [`GLYPHS`]. The next node is not told apart while a question asks which it is.
fn glyph(node: NodeId, search: &Search, outline: &Outline, question: Option<Kind>) -> Text {
    let tree = search.tree();
    match (search.standing(node), tree.judgement(node).verdict()) {
        (Standing::Pruned(top), _) if top == node => Tone::Unsure.of("⊘"),
        (_, Verdict::Solution) => Tone::Good.of("★"),
        _ if tree.children(node).next().is_some() => if outline.is_unfolded(node) {
            "▾"
        } else {
            "▸"
        }
        .into(),
        (_, Verdict::Incomplete | Verdict::Inconsistent) => Tone::Bad.of("✗"),
        (_, verdict) if !verdict.is_kept() => Tone::Quiet.of("∅"),
        (Standing::Pruned(_), _) => Tone::Quiet.of("⊘"),
        (Standing::Waiting, _)
            if search.next().and(search.upcoming().next()) == Some(node)
                && question != Some(Kind::Next) =>
        {
            Tone::Code.of("●")
        }
        (Standing::Waiting, _) => Tone::Code.of("○"),
        _ => "·".into(),
    }
}

/// The columns on the right of the rows: as many as fit the width.
struct Columns {
    score: &'static str,
    positives: usize,
    negatives: usize,
    shows_numbers: bool,
    shows_verdicts: bool,
    bar_width: usize,
}

impl Columns {
    fn new(search: &Search, width: usize) -> Self {
        let problem = &search.setup().problem;
        let positives = problem.positives.len();
        let negatives = problem.negatives.len();
        Self {
            score: search.setup().settings.score_label(),
            positives,
            negatives,
            shows_numbers: width >= NARROW && positives + negatives > 0,
            shows_verdicts: width >= NARROW,
            bar_width: if width >= WIDE { BAR_WIDTH + 1 } else { 0 },
        }
    }

    fn header(&self) -> Text {
        let cover = |name| format!("{name:>COVER_WIDTH$}{:1$}", "", self.bar_width);
        Tone::Quiet.of(if self.shows_numbers {
            format!("{}{}{}", self.score, cover("pos"), cover("neg"))
        } else {
            String::new()
        })
    }

    fn of(&self, node: NodeId, search: &Search) -> Text {
        let judgement = search.tree().judgement(node);
        let cells = match judgement.rating() {
            _ if !self.shows_verdicts => return Text::default(),
            _ if search.tree().is_pruned(node) => Tone::Unsure.of("pruned"),
            None => match judgement.failed_test() {
                Some(test) => Tone::Quiet.of(test).clipped(SCORE_WIDTH + 2 * COVER_WIDTH),
                None => verdict_phrase(judgement.verdict()),
            },
            Some(_) if !self.shows_numbers => Text::default(),
            Some(rating) => {
                let has_more =
                    search.tree().refined_at(node).is_some() && search.tree().is_expandable(node);
                let tone = |is_right| if is_right { Tone::Good } else { Tone::Bad };
                text![
                    Tone::Unsure.of(if has_more { "more" } else { "" }),
                    format!(" {:>1$}", rating.score, SCORE_WIDTH - 1),
                    tone(rating.positives as usize == self.positives)
                        .of(self.cover(rating.positives, self.positives)),
                    tone(rating.negatives == 0).of(self.cover(rating.negatives, self.negatives)),
                ]
            }
        };
        cells.and(" ")
    }

    /// Such as `3/5` or `60%`, and perhaps a bar. A share is never rounded to all or to nothing.
    fn cover(&self, covered: u32, all: usize) -> String {
        let share = |parts: usize| match covered as usize {
            0 => 0,
            covered if covered == all => parts,
            covered => (covered * parts / all.max(1)).clamp(1, parts - 1),
        };
        let count = if all < 100 {
            format!("{covered}/{all}")
        } else {
            format!("{}%", share(100))
        };
        let bar = format!(
            " {}{}",
            "█".repeat(share(BAR_WIDTH)),
            "░".repeat(BAR_WIDTH - share(BAR_WIDTH))
        );
        format!("{count:>COVER_WIDTH$}{bar:.0$}", self.bar_width)
    }
}
