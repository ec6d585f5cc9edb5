//! Cards given their places, after Reingold and Tilford, "Tidier Drawings of Trees": subtrees are
//! laid out alone, and pushed together until their outlines touch.
//!
//! We depart from it in three ways. Cards differ in size. A parent lines up with its child on the
//! path that is picked out, so that the path is straight. And the tree grows down or to the right,
//! whichever fills the page better.

use std::collections::VecDeque;
use std::ops::Range;

use super::card::{self, Card, Detail};
use super::picture::Picture;
use crate::report::Text;

/// Lengths are in tenths of the font's size, which makes them points in a font of ten points.
pub const FONT_SIZE: f64 = 10.0;
pub const LINE_HEIGHT: f64 = 13.0;
pub const PADDING: f64 = 6.0;
const BETWEEN_SIBLINGS: f64 = 10.0;
const BETWEEN_LEVELS: f64 = 20.0;
const NARROWEST_CAPTION: usize = 64;

/// The font and the page that a format is drawn for.
pub struct Medium {
    pub detail: Detail,
    /// The width of a column of its font.
    pub column: f64,
    /// How many columns a line takes.
    pub columns: fn(&Text) -> usize,
    /// The width of the page over its height.
    pub aspect: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Down,
    Right,
}

/// A position measured from the top left corner, or a size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

/// The rectangle of a card.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub corner: Point,
    pub size: Point,
}

/// The line from a card's parent to it.
pub struct Edge<'a> {
    pub child: &'a Card,
    /// Two if it is straight, and four if it has two bends.
    pub points: Vec<Point>,
}

/// The cards of a picture, laid out.
pub struct Drawing {
    /// It stands in the top left corner.
    pub caption: Vec<Text>,
    pub cards: Vec<Card>,
    pub size: Point,
    layout: Layout,
}

impl Drawing {
    pub fn new(picture: &Picture, medium: &Medium) -> Self {
        let cards = card::cards(picture, medium.detail);
        let extent = |lines: &[Text]| Point {
            x: lines.iter().map(medium.columns).max().unwrap_or_default() as f64 * medium.column,
            y: lines.len() as f64 * LINE_HEIGHT,
        };
        let padded = |Point { x, y }| Point {
            x: x + 2.0 * PADDING,
            y: y + PADDING,
        };
        let sizes: Vec<_> = cards
            .iter()
            .map(|card| padded(extent(&card.lines)))
            .collect();
        let down = Layout::new(&cards, &sizes, Direction::Down);
        let right = Layout::new(&cards, &sizes, Direction::Right);
        let page_width = |layout: &Layout| layout.size.x.max(layout.size.y * medium.aspect);
        let mut layout = if page_width(&down) <= page_width(&right) {
            down
        } else {
            right
        };

        let caption = card::caption(
            picture,
            ((layout.size.x / medium.column) as usize).max(NARROWEST_CAPTION),
        );
        let heading = extent(&caption);
        let top = heading.y + LINE_HEIGHT;
        layout
            .frames
            .iter_mut()
            .for_each(|frame| frame.corner.y += top);
        Self {
            caption,
            cards,
            size: Point {
                x: layout.size.x.max(heading.x),
                y: layout.size.y + top,
            },
            layout,
        }
    }

    pub fn direction(&self) -> Direction {
        self.layout.direction
    }

    pub fn framed(&self) -> impl Iterator<Item = (&Card, Frame)> {
        self.cards.iter().zip(self.layout.frames.iter().copied())
    }

    /// The edges. Those of the path come last, so that they are drawn on top.
    pub fn edges<'a>(&'a self) -> Vec<Edge<'a>> {
        let direction = self.direction();
        let edge = |(child, to): (&'a Card, Frame)| {
            let from = self.layout.frames[child.parent?];
            let (start, across) = direction.split(from.corner);
            let (length, breadth) = direction.split(from.size);
            let start = start + length;
            let leaves = across + breadth / 2.0;
            let (end, across) = direction.split(to.corner);
            let (_, breadth) = direction.split(to.size);
            let bend = end - BETWEEN_LEVELS / 2.0;
            let arrives = across + breadth / 2.0;
            let points = match (leaves - arrives).abs() < 0.5 {
                true => vec![(start, leaves), (end, leaves)],
                false => vec![
                    (start, leaves),
                    (bend, leaves),
                    (bend, arrives),
                    (end, arrives),
                ],
            };
            Some(Edge {
                child,
                points: points
                    .into_iter()
                    .map(|(along, across)| direction.join(along, across))
                    .collect(),
            })
        };
        let mut edges: Vec<_> = self.framed().filter_map(edge).collect();
        edges.sort_by_key(|edge| edge.child.is_on_path);
        edges
    }
}

impl Direction {
    /// How far a point is along this direction, and across it.
    fn split(self, Point { x, y }: Point) -> (f64, f64) {
        if self == Self::Down { (y, x) } else { (x, y) }
    }

    fn join(self, along: f64, across: f64) -> Point {
        if self == Self::Down {
            Point {
                x: across,
                y: along,
            }
        } else {
            Point {
                x: along,
                y: across,
            }
        }
    }
}

struct Layout {
    direction: Direction,
    frames: Vec<Frame>,
    size: Point,
}

impl Layout {
    /// Every card comes after its parent, so no recursion is needed however deep the tree is.
    fn new(cards: &[Card], sizes: &[Point], direction: Direction) -> Self {
        let (lengths, breadths): (Vec<_>, Vec<_>) =
            sizes.iter().map(|&size| direction.split(size)).unzip();
        let mut levels = Vec::<usize>::new();
        let mut level_lengths = Vec::<f64>::new();
        for (card, &length) in cards.iter().zip(&lengths) {
            let level = card.parent.map_or(0, |parent| levels[parent] + 1);
            level_lengths.resize(level_lengths.len().max(level + 1), 0.0);
            level_lengths[level] = level_lengths[level].max(length);
            levels.push(level);
        }
        let advance = |start: &mut f64, length| {
            Some(std::mem::replace(start, *start + length + BETWEEN_LEVELS))
        };
        let level_starts: Vec<_> = level_lengths.iter().copied().scan(0.0, advance).collect();

        let sides = sides(cards, &breadths);
        let least = sides.iter().copied().reduce(f64::min).unwrap_or_default();
        let frame = |index: usize| Frame {
            corner: direction.join(level_starts[levels[index]], sides[index] - least),
            // Cards in a column are of one width.
            size: match direction {
                Direction::Down => sizes[index],
                Direction::Right => Point {
                    x: level_lengths[levels[index]],
                    ..sizes[index]
                },
            },
        };
        let frames: Vec<_> = (0..cards.len()).map(frame).collect();
        let size = frames
            .iter()
            .fold(Point::default(), |most, Frame { corner, size }| Point {
                x: most.x.max(corner.x + size.x),
                y: most.y.max(corner.y + size.y),
            });
        Self {
            direction,
            frames,
            size,
        }
    }
}

/// Where the first side of each card is, across the direction of growth.
fn sides(cards: &[Card], breadths: &[f64]) -> Vec<f64> {
    // An extra entry at the end has the cards with no parent as its children.
    let mut children = vec![Vec::new(); cards.len() + 1];
    cards
        .iter()
        .enumerate()
        .for_each(|(index, card)| children[card.parent.unwrap_or(cards.len())].push(index));

    // Each subtree has its own origin. Its shift is the offset of that from its parent's origin.
    let mut centres = vec![0.0; cards.len()];
    let mut shifts = vec![0.0; cards.len()];
    let mut outlines = vec![Outline::default(); cards.len()];
    for index in (0..cards.len()).rev().chain([cards.len()]) {
        let siblings = &children[index];
        let mut outline = Outline::default();
        for &child in siblings {
            shifts[child] = outline.append(std::mem::take(&mut outlines[child]));
        }
        let Some(breadth) = breadths.get(index) else {
            break;
        };
        let centre_of = |child: usize| centres[child] + shifts[child];
        let centre = match siblings.iter().find(|&&child| cards[child].is_on_path) {
            Some(&child) => centre_of(child),
            None if siblings.is_empty() => 0.0,
            None => f64::midpoint(
                centre_of(siblings[(siblings.len() - 1) / 2]),
                centre_of(siblings[siblings.len() / 2]),
            ),
        };
        outline
            .0
            .push_front(centre - breadth / 2.0..centre + breadth / 2.0);
        centres[index] = centre;
        outlines[index] = outline;
    }
    for (index, card) in cards.iter().enumerate() {
        shifts[index] += card.parent.map_or(0.0, |parent| shifts[parent]);
    }
    (0..cards.len())
        .map(|index| shifts[index] + centres[index] - breadths[index] / 2.0)
        .collect()
}

/// The span that some subtrees take up at each of their levels.
#[derive(Clone, Default)]
struct Outline(VecDeque<Range<f64>>);

impl Outline {
    /// Puts `next` beside this, as close as it will go, and returns how far it had to move.
    fn append(&mut self, next: Self) -> f64 {
        let needed = self
            .0
            .iter()
            .zip(&next.0)
            .map(|(ours, theirs)| ours.end + BETWEEN_SIBLINGS - theirs.start);
        let Some(shift) = needed.reduce(f64::max) else {
            *self = next;
            return 0.0;
        };
        for (level, Range { start, end }) in next.0.into_iter().enumerate() {
            match self.0.get_mut(level) {
                Some(ours) => ours.end = end + shift,
                None => self.0.push_back(start + shift..end + shift),
            }
        }
        shift
    }
}
