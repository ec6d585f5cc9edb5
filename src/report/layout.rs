//! Fitting a report to a width.

use itertools::Itertools;

use super::{Block, Column, Report, Text};

const GUTTER: &str = "  ";
/// A column that wraps is not squeezed below this, even if the row then has to be clipped.
const NARROWEST: usize = 12;
/// A cell that is wider than this does not widen an overflowing column.
const WIDEST: usize = 60;

/// A line of the screen.
#[derive(Clone, Debug)]
pub struct Row {
    pub text: Text,
    /// Which of the report's links it belongs to.
    pub link: Option<usize>,
}

impl<L> Report<L> {
    /// The lines of the report on a screen `width` columns wide. Only wrapping columns give way, so
    /// a row may still be wider.
    pub fn layout(&self, width: usize) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut links = 0..;
        for block in &self.blocks {
            let widths = block.widths(width);
            for line in &block.lines {
                let link = line.link.as_ref().and_then(|_| links.next());
                let cells =
                    line.cells
                        .iter()
                        .enumerate()
                        .map(|(column, cell)| match block.kind(column) {
                            Column::Wrapping => cell.wrapped(widths[column]),
                            _ => vec![cell.clone()],
                        });
                let cells = cells.collect_vec();
                for level in 0..cells.iter().map(Vec::len).max().unwrap_or(1) {
                    let parts = cells.iter().enumerate().map(|(column, cell)| {
                        let part = cell.get(level).cloned().unwrap_or_default();
                        match block.kind(column) {
                            Column::Right => part.right_aligned(widths[column]),
                            _ if column + 1 == cells.len() => part,
                            _ => part.padded(widths[column]),
                        }
                    });
                    let shown = parts
                        .zip(&widths)
                        .filter(|&(_, &width)| width > 0)
                        .map(|(part, _)| part);
                    rows.push(Row {
                        text: Text::join(shown, GUTTER),
                        link,
                    });
                }
            }
        }
        rows
    }
}

impl<L> Block<L> {
    pub fn kind(&self, column: usize) -> Column {
        self.columns
            .get(column)
            .or(self.columns.last())
            .copied()
            .unwrap_or(Column::Left)
    }

    /// The wrapping columns share the width that the others leave. The narrowest is served first,
    /// so that what it does not need goes to the wider ones.
    fn widths(&self, total: usize) -> Vec<usize> {
        let mut widths = vec![
            0;
            self.lines
                .iter()
                .map(|line| line.cells.len())
                .max()
                .unwrap_or(0)
        ];
        for (column, cell) in self
            .lines
            .iter()
            .flat_map(|line| line.cells.iter().enumerate())
        {
            let width = match cell.width() {
                // An empty column is left out, so one whose cells all overflow needs some width.
                width if width > WIDEST && self.kind(column) == Column::Overflowing => 1,
                width => width,
            };
            widths[column] = widths[column].max(width);
        }
        let shown = (0..widths.len())
            .filter(|&column| widths[column] > 0)
            .collect_vec();
        let (mut wrapping, fixed): (Vec<usize>, Vec<usize>) = shown
            .iter()
            .partition(|&&column| self.kind(column) == Column::Wrapping);
        let taken = fixed.iter().map(|&column| widths[column]).sum::<usize>();
        let mut available =
            total.saturating_sub(taken + GUTTER.len() * shown.len().saturating_sub(1));
        wrapping.sort_by_key(|&column| widths[column]);
        for (&column, left) in wrapping.iter().zip((1..=wrapping.len()).rev()) {
            widths[column] = widths[column].min((available / left).max(NARROWEST));
            available = available.saturating_sub(widths[column]);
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

    #[test]
    fn a_very_wide_cell_overflows_and_leaves_the_other_rows_alone() {
        let wide = "x ".repeat(WIDEST) + "y";
        let mut report: Report = Report::new("");
        report.table("or").header(["name", "n"]);
        for cells in [["家族", "7"], [&wide, "1"], ["son", "120"]] {
            report.row(cells.map(Text::from));
        }
        assert_eq!(
            report.to_string(),
            format!("name    n\n家族    7\n{wide}    1\nson   120\n")
        );
    }
}
