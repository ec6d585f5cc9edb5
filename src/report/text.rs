//! A run of text whose parts say what they are, and leave how they look to whoever shows them.

use std::fmt;
use std::ops::Range;

use itertools::Itertools;
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::syntax::printable;

/// What a piece of text means. A theme turns it into a colour or a style.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Heading,
    /// Of less interest than what is around it.
    Quiet,
    /// Prolog, a setting or a key.
    Code,
    /// What a step made.
    Changed,
    Good,
    Bad,
    Unsure,
}

impl Tone {
    /// `text` in this tone, on one line and without control characters.
    pub fn of(self, text: impl fmt::Display) -> Text {
        let mut toned = Text::default();
        toned.push(&printable(&text.to_string()).replace('\n', " "), self);
        toned
    }
}

/// One line, free of control characters.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    plain: String,
    /// The byte at which each part ends, and its tone.
    parts: Vec<(usize, Tone)>,
}

/// Joins anything that converts to [`Text`].
macro_rules! text {
    ($($part:expr),* $(,)?) => { $crate::report::Text::default()$(.and($part))* };
}
pub(crate) use text;

impl Text {
    fn push(&mut self, text: &str, tone: Tone) {
        self.plain += text;
        self.parts.pop_if(|(_, last)| *last == tone);
        self.parts.push((self.plain.len(), tone));
    }

    /// Appends `more`.
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        more.into()
            .parts()
            .for_each(|(text, tone)| self.push(text, tone));
        self
    }

    pub fn join(texts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        texts
            .into_iter()
            .reduce(|joined, text| joined.and(separator).and(text))
            .unwrap_or_default()
    }

    /// Such as `a, b and c`.
    pub fn listing(mut items: Vec<Self>) -> Self {
        let last = items.pop().unwrap_or_default();
        match items.is_empty() {
            true => last,
            false => Self::join(items, ", ").and(" and ").and(last),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.plain
    }

    pub fn is_empty(&self) -> bool {
        self.plain.is_empty()
    }

    /// Its width in columns of a terminal.
    pub fn width(&self) -> usize {
        self.plain.width()
    }

    pub fn parts(&self) -> impl Iterator<Item = (&str, Tone)> {
        self.ranges()
            .map(|(range, tone)| (&self.plain[range], tone))
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<usize>, Tone)> {
        self.parts.iter().scan(0, |start, &(end, tone)| {
            Some((std::mem::replace(start, end)..end, tone))
        })
    }

    pub fn slice(&self, bytes: Range<usize>) -> Self {
        let mut slice = Self::default();
        let mut start = bytes.start;
        let first = self.parts.partition_point(|&(end, _)| end <= start);
        for &(end, tone) in &self.parts[first..] {
            if start >= bytes.end {
                break;
            }
            let end = end.min(bytes.end);
            if start < end {
                slice.push(&self.plain[start..end], tone);
            }
            start = end;
        }
        slice
    }

    /// A copy in which these ranges of bytes have `tone`. They may overlap, and come in any order.
    pub fn retoned(&self, ranges: impl IntoIterator<Item = Range<usize>>, tone: Tone) -> Self {
        let mut copy = Self::default();
        for range in ranges.into_iter().sorted_by_key(|range| range.start) {
            let copied = copy.plain.len();
            let start = range.start.max(copied);
            if start < range.end {
                copy = copy.and(self.slice(copied..start));
                copy.push(&self.plain[start..range.end], tone);
            }
        }
        let rest = self.slice(copy.plain.len()..self.plain.len());
        copy.and(rest)
    }

    /// A copy in which plain text is quiet.
    pub fn dimmed(&self) -> Self {
        self.with_tone(Tone::Plain, Tone::Quiet)
    }

    /// A copy in which quiet text is plain.
    pub fn emphasised(&self) -> Self {
        self.with_tone(Tone::Quiet, Tone::Plain)
    }

    fn with_tone(&self, old: Tone, new: Tone) -> Self {
        let replace = |&(end, tone)| (end, if tone == old { new } else { tone });
        Self {
            plain: self.plain.clone(),
            parts: self.parts.iter().map(replace).collect(),
        }
    }

    /// At least one line, each at most `width` columns wide.
    pub fn wrapped(&self, width: usize) -> Vec<Self> {
        if self.width() <= width {
            return vec![self.clone()];
        }
        let options = textwrap::Options::new(width.max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let mut end = 0;
        let lines = textwrap::wrap(&self.plain, options)
            .into_iter()
            .map(|line| {
                let start = end + self.plain[end..].find(&*line).unwrap_or_default();
                end = start + line.len();
                self.slice(start..end)
            });
        lines.collect()
    }

    /// At most `width` columns, with an ellipsis if some are missing.
    pub fn clipped(&self, width: usize) -> Self {
        if self.width() <= width {
            return self.clone();
        }
        let mut used = 0;
        let mut graphemes = self.plain.grapheme_indices(true);
        let end = graphemes.find(|(_, grapheme)| {
            used += grapheme.width();
            used >= width
        });
        self.slice(0..end.map_or(0, |(end, _)| end))
            .and(Tone::Quiet.of(if width > 0 { "…" } else { "" }))
    }

    /// Like [`Self::clipped`], but cuts from the middle where cutting the end would hide a
    /// [`Tone::Changed`] part.
    pub fn abridged(&self, width: usize) -> Self {
        let changes = self.ranges().filter(|&(_, tone)| tone == Tone::Changed);
        let end = changes.last().map_or(0, |(range, _)| range.end);
        if self.width() <= width || self.plain[..end].width() < width {
            return self.clipped(width);
        }
        let start = self.clipped(width / 3);
        let end = if self.plain[end..].width() <= 3 {
            self.plain.len()
        } else {
            end
        };
        let mut used = start.width() + usize::from(end < self.plain.len());
        let graphemes =
            self.plain[..end]
                .grapheme_indices(true)
                .rev()
                .take_while(|(_, grapheme)| {
                    used += grapheme.width();
                    used <= width
                });
        let kept = graphemes.last().map_or(end, |(kept, _)| kept);
        start.and(self.slice(kept..self.plain.len())).clipped(width)
    }

    /// With spaces after it, up to `width` columns.
    pub fn padded(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        self.and(" ".repeat(missing))
    }

    pub fn right_aligned(self, width: usize) -> Self {
        Self::from(" ".repeat(width.saturating_sub(self.width()))).and(self)
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Tone::Plain.of(text)
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Tone::Plain.of(text)
    }
}

impl From<&Text> for Text {
    fn from(text: &Text) -> Self {
        text.clone()
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.plain)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_are_retoned_in_any_order_and_may_overlap() {
        let text = text!["abc", Tone::Code.of("def")];
        for (ranges, expected) in [
            (vec![], "abc def"),
            (vec![4..5, 0..1], "[a] bc d [e] f"),
            (vec![1..5, 2..3], "a [bcde] f"),
            (vec![0..2, 1..4, 4..6], "[abcdef]"),
        ] {
            let retoned = text.retoned(ranges, Tone::Changed);
            let mut parts = retoned.parts().map(|(part, tone)| match tone {
                Tone::Changed => format!("[{part}]"),
                _ => part.into(),
            });
            assert_eq!(parts.join(" "), expected);
        }
    }
}
