//! A report on the screen, with a cursor that goes from link to link.

use ratatui::Frame;
use ratatui::layout::{Position, Rect};

use super::chrome;
use super::theme::Look;
use crate::explain::{Link, Report};
use crate::report::{Row, Text, Tone, text};

/// The columns on the left that hold the cursor.
const MARGIN: u16 = 2;

/// Scrolls and filters a report. A link is a line of it that can be opened.
#[derive(Default)]
pub struct Reader {
    report: Report,
    /// The words that a line must hold to be shown.
    filter: String,
    /// The links of the rows that pass the filter.
    links: Vec<Link>,
    /// The rows that pass the filter, laid out for `area`.
    rows: Vec<Row>,
    area: Rect,
    /// An index into `links`.
    cursor: usize,
    /// The index of the first row in sight.
    top: usize,
    /// Whether the next frame scrolls to the cursor.
    seeks_cursor: bool,
    /// Texts that the next frame scrolls to. The one furthest down wins.
    sought: Vec<String>,
}

impl Reader {
    pub fn of(report: Report) -> Self {
        let mut reader = Self::default();
        reader.show(report);
        reader
    }

    /// Shows another report, from its start.
    pub fn show(&mut self, report: Report) {
        self.cursor = if self.filter.is_empty() {
            report.first_link
        } else {
            0
        };
        self.top = 0;
        self.refresh(report);
    }

    /// Shows a newer state of the same report.
    pub fn refresh(&mut self, report: Report) {
        self.report = report;
        self.lay_out();
    }

    pub fn title(&self) -> &str {
        &self.report.title
    }

    pub fn set_filter(&mut self, words: &str) {
        self.filter = words.trim().into();
        self.cursor = 0;
        self.top = 0;
        self.lay_out();
    }

    pub fn is_filtered(&self) -> bool {
        !self.filter.is_empty()
    }

    fn lay_out(&mut self) {
        let filtered = self
            .is_filtered()
            .then(|| self.report.filtered(&self.filter));
        let report = filtered.as_ref().unwrap_or(&self.report);
        self.rows = report.layout(self.area.width.saturating_sub(MARGIN + 1).into());
        self.links = report.links().cloned().collect();
        self.cursor = self.cursor.min(self.links.len().saturating_sub(1));
    }

    /// The link under the cursor.
    pub fn link(&self) -> Option<&Link> {
        self.links.get(self.cursor)
    }

    pub fn plain_text(&self) -> String {
        self.report.to_string()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// How many lines it takes in a pane of this width.
    pub fn lines_at(&mut self, width: u16) -> u16 {
        self.fit(Rect { width, ..self.area });
        self.rows.len().try_into().unwrap_or(u16::MAX)
    }

    pub fn seek(&mut self, texts: Vec<String>) {
        self.sought = texts;
    }

    /// The row on which `text` ends, whatever the white space.
    fn row_of(&self, text: &str) -> Option<usize> {
        let sought = text.replace(' ', "");
        let mut read = String::new();
        self.rows.iter().position(|row| {
            let start = read.floor_char_boundary(read.len().saturating_sub(sought.len()));
            read = read[start..].to_owned() + &row.text.as_str().replace(' ', "");
            read.contains(&sought)
        })
    }

    pub fn seek_cursor(&mut self) {
        self.seeks_cursor = true;
    }

    fn visible(&self) -> &[Row] {
        let rest = self.rows.get(self.top..).unwrap_or_default();
        &rest[..rest.len().min(self.height())]
    }

    fn shows(&self, link: usize) -> bool {
        self.visible().iter().any(|row| row.link == Some(link))
    }

    /// Goes to the next link in sight, or else scrolls by a line.
    pub fn advance(&mut self, lines: isize) {
        let next = self.cursor.checked_add_signed(lines);
        if !next.is_some_and(|next| self.shows(next)) {
            self.top = self.top.saturating_add_signed(lines).min(self.last_top());
        }
        self.cursor = next.filter(|&next| self.shows(next)).unwrap_or(self.cursor);
    }

    /// Scrolls, and keeps the cursor on a link in sight, if there is one.
    pub fn scroll(&mut self, lines: isize) {
        let before = self.top;
        self.top = self.top.saturating_add_signed(lines).min(self.last_top());
        let mut in_sight = self.visible().iter().filter_map(|row| row.link);
        let is_at_end = before.abs_diff(self.top) < lines.unsigned_abs();
        if is_at_end || !self.shows(self.cursor) {
            let link = if (lines > 0) == is_at_end {
                in_sight.next_back()
            } else {
                in_sight.next()
            };
            self.cursor = link.unwrap_or(self.cursor);
        }
    }

    /// The value of `top` when the report is scrolled to its end.
    fn last_top(&self) -> usize {
        self.rows.len().saturating_sub(self.height())
    }

    pub fn contains(&self, position: Position) -> bool {
        self.area.contains(position)
    }

    /// Moves the cursor to the link at `position`, and returns whether there is one.
    pub fn point_at(&mut self, position: Position) -> bool {
        let link = self
            .visible()
            .get(usize::from(position.y.saturating_sub(self.area.y)))
            .and_then(|row| row.link);
        self.cursor = link.unwrap_or(self.cursor);
        link.is_some()
    }

    /// Fits the report to `area`. Returns a note of the filter, and of how many rows are out of
    /// sight.
    pub fn fit(&mut self, area: Rect) -> Text {
        if std::mem::replace(&mut self.area, area).width != area.width {
            self.lay_out();
        }
        if std::mem::take(&mut self.seeks_cursor) && !self.shows(self.cursor) {
            let row = self
                .rows
                .iter()
                .position(|row| row.link == Some(self.cursor));
            self.top = row.map_or(self.top, |row| row.saturating_sub(self.height() / 2));
        }
        if let Some(row) = std::mem::take(&mut self.sought)
            .iter()
            .filter_map(|text| self.row_of(text))
            .max()
        {
            self.top = (row + 2).saturating_sub(self.height()).min(row);
        }
        self.top = self.top.min(self.last_top());
        let filter = self
            .is_filtered()
            .then(|| Tone::Unsure.of(format!("/{}", self.filter)));
        let hidden = [("↑", self.top), ("↓", self.last_top() - self.top)];
        let hidden = hidden
            .into_iter()
            .filter(|&(_, rows)| rows > 0)
            .map(|(arrow, rows)| format!("{arrow}{rows}"));
        Text::join(
            filter
                .into_iter()
                .chain(hidden.map(|hidden| Tone::Quiet.of(hidden))),
            " ",
        )
    }

    /// Draws it under a titled rule.
    pub fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        title: &Text,
        is_focused: bool,
        look: Look,
    ) {
        let note = self.fit(Rect {
            y: area.y.saturating_add(1),
            height: area.height.saturating_sub(1),
            ..area
        });
        let body = chrome::titled(frame, area, title, &note, look);
        let mut previous = None;
        for (row, area) in self.visible().iter().zip(body.rows()) {
            let is_cursor = is_focused && row.link == Some(self.cursor);
            let opens_link =
                row.link.is_some() && std::mem::replace(&mut previous, row.link) != row.link;
            let margin = match (opens_link, is_cursor) {
                (true, true) => "› ".into(),
                (true, false) if is_focused => Tone::Quiet.of("· "),
                _ => "  ".into(),
            };
            chrome::line(frame, area, &text![margin, &row.text], look);
            if is_cursor {
                frame.buffer_mut().set_style(area, look.cursor());
            }
        }
    }
}
