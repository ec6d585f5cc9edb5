//! Text in aligned columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

const GAP: &str = "  ";
/// A longer cell pushes its own row aside, rather than widening every other.
const WIDEST_COLUMN: usize = 60;

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

pub struct Table<const COLUMNS: usize> {
    aligns: [Align; COLUMNS],
    /// The headings come first.
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(columns: [(&str, Align); COLUMNS], rows: impl IntoIterator<Item = [String; COLUMNS]>) -> Self {
        let headings = columns.map(|(heading, _)| heading.to_owned());
        Self { aligns: columns.map(|(_, align)| align), rows: [headings].into_iter().chain(rows).collect() }
    }

    fn width(&self, column: usize) -> usize {
        self.rows.iter().map(|row| row[column].width()).filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| self.width(column));
        for row in &self.rows {
            let mut line = String::new();
            for ((cell, width), align) in row.iter().zip(widths).zip(self.aligns) {
                // The formatter's own padding counts characters, and some are two columns wide.
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                line.extend(match align {
                    Align::Left => [cell, &padding, GAP],
                    Align::Right => [&padding, cell, GAP],
                });
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_line_up_whatever_the_width_of_a_character() {
        let rows = [["家族", "7"], ["kin", "120"]].map(|row| row.map(String::from));
        let table = Table::new([("name", Align::Left), ("n", Align::Right)], rows);
        assert_eq!(table.to_string(), "name    n\n家族    7\nkin   120\n");
    }
}
