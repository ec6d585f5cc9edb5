//! How tones look, and what stands in for the glyphs that a plain terminal lacks.

use std::env;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use strum::{Display, IntoStaticStr, VariantArray};

use crate::report::{Text, Tone};
use crate::settings::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Theme {
    /// The terminal's own sixteen colours, which suit its background whatever that is.
    Auto,
    Dark,
    Light,
    Mono,
}

impl Word for Theme {}

/// The user's preferences, which every screen shares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    pub theme: Theme,
    pub is_ascii: bool,
    pub uses_mouse: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            theme: Theme::Auto,
            is_ascii: false,
            uses_mouse: true,
        }
    }
}

/// Pairs of characters: a glyph that the screens use, and then the ASCII that replaces it.
const ASCII: &str = "─-│|├+└`═=║|╔+╗+╚+╝+╭+╮+╰+╯+┬+┴+┼+┌+┐+┘+┤+\
    ▸>▾v○o●@★*✗x✓v∅-⊘/·.›>…~≠#−-◐%◆m█#░.▁_▂_▃-▄-▅=▆=▇#\
    ↑^↓v→>←<⪰>≥>≤<□#θt≻>≺<∼~";

impl Look {
    /// Follows `NO_COLOR`, and the locale.
    pub fn from_environment() -> Self {
        let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(variable);
        Self {
            theme: if variable("NO_COLOR").is_some() {
                Theme::Mono
            } else {
                Theme::Auto
            },
            is_ascii: locale.is_some_and(|locale| !locale.to_lowercase().contains("utf")),
            ..Self::default()
        }
    }

    pub fn style(self, tone: Tone) -> Style {
        let colour = |auto, dark, light| match self.theme {
            Theme::Auto => Style::new().fg(auto),
            Theme::Dark => Style::new().fg(Color::Indexed(dark)),
            Theme::Light => Style::new().fg(Color::Indexed(light)),
            Theme::Mono => Style::new(),
        };
        match tone {
            Tone::Plain => Style::new(),
            Tone::Heading => Style::new().bold(),
            Tone::Quiet if matches!(self.theme, Theme::Auto | Theme::Mono) => Style::new().dim(),
            Tone::Quiet => colour(Color::Reset, 246, 242),
            Tone::Code => colour(Color::Cyan, 117, 25),
            Tone::Changed => colour(Color::Magenta, 213, 126).bold().underlined(),
            Tone::Good => colour(Color::Green, 114, 28),
            Tone::Bad => colour(Color::Red, 210, 160),
            Tone::Unsure => colour(Color::Yellow, 221, 130),
        }
    }

    /// The style that is laid over the row that the cursor is on.
    pub fn cursor(self) -> Style {
        match self.theme {
            Theme::Dark => Style::new().bg(Color::Indexed(238)),
            Theme::Light => Style::new().bg(Color::Indexed(253)),
            Theme::Auto | Theme::Mono => Style::new().fg(Color::Reset).not_dim().reversed(),
        }
    }

    pub fn line(self, text: &Text) -> Line<'_> {
        text.parts()
            .map(|(part, tone)| Span::styled(part, self.style(tone)))
            .collect()
    }

    /// Replaces our glyphs in a drawn frame, if plain ASCII is wanted. Other letters, such as those
    /// in the user's problem, are left alone.
    pub fn finish(self, buffer: &mut Buffer) {
        if !self.is_ascii {
            return;
        }
        for cell in buffer
            .content
            .iter_mut()
            .filter(|cell| !cell.symbol().is_ascii())
        {
            if let Some(plain) = ASCII
                .split_once(cell.symbol())
                .and_then(|(_, after)| after.chars().next())
            {
                cell.set_char(plain);
            }
        }
    }
}
