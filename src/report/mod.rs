//! Text with structure: paragraphs and tables, whose lines may be links. The screen, the command
//! line and the exports all print it.

mod column;
mod layout;
mod text;
mod words;

use std::convert::Infallible;
use std::fmt;

pub use column::Column;
pub use layout::Row;
pub(crate) use text::text;
pub use text::{Text, Tone};
pub use words::{counted, ordinal};

use crate::syntax::{Diagnostic, Severity};

/// A title and a sequence of blocks. `L` is the type of a link, and by default a report has none.
#[derive(Clone, Debug)]
pub struct Report<L = Infallible> {
    pub title: String,
    /// The link to put the cursor on at first, counting from 0.
    pub first_link: usize,
    blocks: Vec<Block<L>>,
}

/// Lines whose cells stand in columns. A paragraph is a block of one cell.
#[derive(Clone, Debug)]
pub struct Block<L> {
    /// The last serves any further columns.
    columns: Vec<Column>,
    pub lines: Vec<Line<L>>,
}

/// One row of a table, before any of its cells is wrapped.
#[derive(Clone, Debug)]
pub struct Line<L> {
    pub cells: Vec<Text>,
    pub link: Option<L>,
}

impl<L> Default for Report<L> {
    fn default() -> Self {
        Self {
            title: String::new(),
            first_link: 0,
            blocks: Vec::new(),
        }
    }
}

impl<L: Clone> Report<L> {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            ..Self::default()
        }
    }

    pub fn of_diagnostics(title: &str, diagnostics: &[Diagnostic]) -> Self {
        const MOST_SHOWN: usize = 100;
        let mut report = Self::new(title);
        for diagnostic in diagnostics.iter().take(MOST_SHOWN) {
            let tone = if diagnostic.severity == Severity::Error {
                Tone::Bad
            } else {
                Tone::Unsure
            };
            report.gap();
            for (index, line) in diagnostic.to_string().lines().enumerate() {
                report.paragraph(if index == 0 { tone } else { Tone::Plain }.of(line));
            }
        }
        if let Some(more @ 1..) = diagnostics.len().checked_sub(MOST_SHOWN) {
            report.gap().paragraph(format!("and {more} more"));
        }
        report
    }

    /// Starts a table. `columns` has a letter for each [`Column`]: `l` for left, `r` for right, `w`
    /// for wrapping and `o` for overflowing. The last letter serves any further columns.
    pub fn table(&mut self, columns: &str) -> &mut Self {
        let columns = columns.chars().map(Column::of_letter).collect();
        self.blocks.push(Block {
            columns,
            lines: Vec::new(),
        });
        self
    }

    /// Adds a line to the latest table.
    pub fn row(&mut self, cells: impl IntoIterator<Item = Text>) -> &mut Self {
        if let Some(block) = self.blocks.last_mut() {
            block.lines.push(Line {
                cells: cells.into_iter().collect(),
                link: None,
            });
        }
        self
    }

    /// Adds the headings of the columns to the latest table.
    pub fn header<T: fmt::Display>(&mut self, names: impl IntoIterator<Item = T>) -> &mut Self {
        self.row(names.into_iter().map(|name| Tone::Quiet.of(name)))
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) -> &mut Self {
        self.table("w").row([text.into()])
    }

    /// A paragraph that is set in from the margin.
    pub fn inset(&mut self, text: impl Into<Text>) -> &mut Self {
        self.table("lw").row([" ".into(), text.into()])
    }

    pub fn heading(&mut self, text: impl fmt::Display) -> &mut Self {
        self.gap().paragraph(Tone::Heading.of(text))
    }

    /// Adds an empty line, but not at the top of the report or after another empty line.
    pub fn gap(&mut self) -> &mut Self {
        let has_text = |block: &Block<L>| {
            block
                .lines
                .iter()
                .flat_map(|line| &line.cells)
                .any(|cell| !cell.is_empty())
        };
        if self.blocks.last().is_some_and(has_text) {
            self.paragraph("")
        } else {
            self
        }
    }

    /// Makes the latest line a link.
    pub fn link(&mut self, link: impl Into<Option<L>>) -> &mut Self {
        if let Some(line) = self
            .blocks
            .last_mut()
            .and_then(|block| block.lines.last_mut())
        {
            line.link = link.into();
        }
        self
    }

    pub fn append(&mut self, more: Self) -> &mut Self {
        self.blocks.extend(more.blocks);
        self
    }

    pub fn blocks(&self) -> &[Block<L>] {
        &self.blocks
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn links(&self) -> impl Iterator<Item = &L> {
        self.blocks
            .iter()
            .flat_map(|block| &block.lines)
            .filter_map(|line| line.link.as_ref())
    }

    /// Only the lines that hold every word of `words`.
    pub fn filtered(&self, words: &str) -> Self {
        let matches = |line: &&Line<L>| {
            words
                .split_whitespace()
                .all(|word| line.cells.iter().any(|cell| cell.as_str().contains(word)))
        };
        let filter = |block: &Block<L>| Block {
            lines: block.lines.iter().filter(matches).cloned().collect(),
            columns: block.columns.clone(),
        };
        Self {
            blocks: self.blocks.iter().map(filter).collect(),
            ..Self::new(&self.title)
        }
    }
}

/// As plain text, for the command line.
impl<L: Clone> fmt::Display for Report<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 100;
        self.layout(f.width().unwrap_or(WIDTH))
            .iter()
            .try_for_each(|row| writeln!(f, "{}", row.text.as_str().trim_end()))
    }
}
