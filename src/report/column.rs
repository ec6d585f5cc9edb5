//! How a column of a table treats its cells.

/// The kind of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Column {
    /// Aligned left, and as wide as its widest cell.
    Left,
    /// Aligned right, and as wide as its widest cell.
    Right,
    /// Aligned left. Its cells wrap when the table would be too wide.
    Wrapping,
    /// Aligned left. A very wide cell pushes the rest of its own row aside, rather than widening
    /// every other row.
    Overflowing,
}

impl Column {
    const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Wrapping, Self::Overflowing];

    /// What stands for it in the argument of [`Report::table`](super::Report::table).
    pub fn letter(self) -> char {
        match self {
            Self::Left => 'l',
            Self::Right => 'r',
            Self::Wrapping => 'w',
            Self::Overflowing => 'o',
        }
    }

    pub(super) fn of_letter(letter: char) -> Self {
        let column = Self::ALL
            .into_iter()
            .find(|column| column.letter() == letter);
        debug_assert!(column.is_some(), "`{letter}` is no kind of column");
        column.unwrap_or(Self::Left)
    }
}
