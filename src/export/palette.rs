//! The colours of a drawing. They are for white paper, and each has words or a pattern beside it.

use std::fmt;

use super::card::Card;
use super::picture::State;
use crate::report::Tone;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    pub name: &'static str,
    pub rgb: u32,
}

/// As `#1f2430`.
impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.rgb)
    }
}

macro_rules! colours {
    ($($constant:ident = $name:literal $rgb:literal,)*) => {
        $(pub const $constant: Colour = Colour { name: $name, rgb: $rgb };)*
        pub const ALL: &[Colour] = &[$($constant,)*];
    };
}

colours! {
    PAPER = "Paper" 0xffffff,
    INK = "Ink" 0x1f2430,
    QUIET = "Quiet" 0x636b7a,
    LINE = "Line" 0xa9b1bf,
    CHANGED = "Changed" 0xb0177e,
    BLUE = "Blue" 0x1d5fb8,
    GREEN = "Green" 0x17753a,
    RED = "Red" 0xbb2d2d,
    AMBER = "Amber" 0x8f5c00,
    PALE_GREY = "PaleGrey" 0xf5f6f8,
    PALE_BLUE = "PaleBlue" 0xf1f6fe,
    PALE_GREEN = "PaleGreen" 0xe6f6ea,
    PALE_RED = "PaleRed" 0xfef5f4,
    PALE_AMBER = "PaleAmber" 0xfff8e6,
}

pub fn of_tone(tone: Tone) -> Colour {
    match tone {
        Tone::Plain | Tone::Heading => INK,
        Tone::Quiet => QUIET,
        Tone::Code => BLUE,
        Tone::Changed => CHANGED,
        Tone::Good => GREEN,
        Tone::Bad => RED,
        Tone::Unsure => AMBER,
    }
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub is_dashed: bool,
}

impl Stroke {
    fn new(colour: Colour, card: &Card, is_dashed: bool) -> Self {
        Self {
            colour,
            width: if card.is_on_path { 1.5 } else { 0.7 },
            is_dashed,
        }
    }
}

/// The border and the fill of a card. A note has neither.
pub fn of_card(card: &Card) -> Option<(Stroke, Colour)> {
    let (border, fill, is_dashed) = match card.state? {
        State::Solution => (GREEN, PALE_GREEN, false),
        State::Refined => (if card.is_on_path { INK } else { LINE }, PAPER, false),
        State::Waiting => (BLUE, PALE_BLUE, false),
        State::Discarded => (RED, PALE_RED, true),
        State::Dropped => (LINE, PALE_GREY, true),
        State::Pruned => (AMBER, PALE_AMBER, true),
    };
    Some((Stroke::new(border, card, is_dashed), fill))
}

/// The line that leads to a card.
pub fn of_edge(child: &Card) -> Stroke {
    Stroke::new(
        if child.is_on_path { INK } else { LINE },
        child,
        child.state.is_none(),
    )
}
