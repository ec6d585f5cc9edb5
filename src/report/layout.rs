//! Fitting a report to a width.

use itertools::Itertools;

use super::{Block, Report, Text};

const GUTTER: &str = "  ";
/// A column that wraps is not squeezed below this, even if the row then has to be clipped.
const NARROWEST: usize = 12;

/// A line of the screen.
#[derive(Clone, Debug)]
pub struct Row {
    pub text: Text,
    /// Which of the report's links it belongs to.
    pub link: Option<usize>,
}

impl<L> Report<L> {
    pub fn layout(&self, width: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut links = 0..;
        for block in &self.blocks {
            let widths = block.widths(width);
            for line in &block.lines {
                let link = line.link.as_ref().and_then(|_| links.next());
                let cells = line.cells.iter().zip(&widths).map(|(cell, &width)| cell.wrapped(width)).collect_vec();
                for level in 0..cells.iter().map(Vec::len).max().unwrap_or(1) {
                    let parts = cells.iter().enumerate().map(|(column, cell)| {
                        let part = cell.get(level).cloned().unwrap_or_default();
                        match block.kind(column) {
                            b'r' => part.right_aligned(widths[column]),
                            _ if column + 1 == cells.len() => part,
                            _ => part.padded(widths[column]),
                        }
                    });
                    let shown = parts.zip(&widths).filter(|&(_, &width)| width > 0).map(|(part, _)| part);
                    rows.push(Row { text: Text::join(shown, GUTTER), link });
                }
            }
        }
        rows
    }
}

impl<L> Block<L> {
    pub fn kind(&self, column: usize) -> u8 {
        let kinds = self.columns.as_bytes();
        kinds.get(column).or(kinds.last()).copied().unwrap_or(b'l')
    }

    /// The columns that wrap share the room that the others leave, the narrowest taking first.
    fn widths(&self, total: usize) -> Vec<usize> {
        let mut widths = vec![0; self.lines.iter().map(|line| line.cells.len()).max().unwrap_or(0)];
        for line in &self.lines {
            widths.iter_mut().zip(&line.cells).for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        let shown = (0..widths.len()).filter(|&column| widths[column] > 0).collect_vec();
        let (mut wrapping, fixed): (Vec<usize>, Vec<usize>) =
            shown.iter().partition(|&&column| self.kind(column) == b'w');
        let taken = fixed.iter().map(|&column| widths[column]).sum::<usize>();
        let mut room = total.saturating_sub(taken + GUTTER.len() * shown.len().saturating_sub(1));
        wrapping.sort_by_key(|&column| widths[column]);
        for (&column, left) in wrapping.iter().zip((1..=wrapping.len()).rev()) {
            widths[column] = widths[column].min((room / left).max(NARROWEST));
            room = room.saturating_sub(widths[column]);
        }
        widths
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_wrap_and_stay_aligned_with_wide_characters() {
        let mut report: Report = Report::new("");
        report.table("rwl");
        report.row(["1", "父(A,B) :- 親(A,B), 男(A).", "new"].map(Text::from));
        report.row(["10", "p.", "old"].map(Text::from));
        assert_eq!(
            format!("{report:30}"),
            " 1  父(A,B) :- 親(A,B),    new\n    男(A).\n10  p.                     old\n"
        );
    }
}
