//! The lines around the content of every screen: headers, titled rules and the key bar.

use ratatui::Frame;
use ratatui::layout::Rect;

use super::theme::Look;
use crate::report::{Text, Tone, text};

/// Draws on the first line of `area`, if it has one.
pub fn line(frame: &mut Frame<'_>, area: Rect, text: &Text, look: Look) {
    frame.render_widget(
        look.line(&text.clipped(area.width.into())),
        Rect {
            height: area.height.min(1),
            ..area
        },
    );
}

/// One line with `left` and `right` at its two ends. If both don't fit, `left` is cut short.
pub fn spread(left: &Text, right: &Text, width: usize, filler: char) -> Text {
    let left = left.clipped(width.saturating_sub(right.width() + 1));
    let gap = width.saturating_sub(left.width() + right.width());
    text![left, Tone::Quiet.of(filler.to_string().repeat(gap)), right]
}

/// Draws a rule with a title along the top of `area`, and returns what is below it.
pub fn titled(frame: &mut Frame<'_>, area: Rect, title: &Text, note: &Text, look: Look) -> Rect {
    let note = if note.is_empty() {
        Text::default()
    } else {
        text![" ", note, " "]
    };
    let rule = spread(
        &text![Tone::Quiet.of("─"), " ", title, " "],
        &note,
        area.width.into(),
        '─',
    );
    line(frame, area, &rule, look);
    Rect {
        y: area.y.saturating_add(1),
        height: area.height.saturating_sub(1),
        ..area
    }
}

/// Draws as many hints as fit. The last, which is usually the key for help, is always among them.
pub fn key_bar(
    frame: &mut Frame<'_>,
    area: Rect,
    hints: impl IntoIterator<Item = Text>,
    look: Look,
) {
    let mut hints: Vec<Text> = hints.into_iter().collect();
    while hints.len() > 1
        && hints.iter().map(|hint| hint.width() + 2).sum::<usize>() > usize::from(area.width) + 1
    {
        hints.remove(hints.len() - 2);
    }
    line(frame, area, &text![" ", Text::join(hints, "  ")], look);
}
