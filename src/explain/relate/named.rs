//! Clauses with the labels and the variable names under which a report shows them.

use crate::logic::{Clause, Printer, VariableNames};
use crate::report::{Text, Tone};

/// A clause that is only mentioned is cut to this many columns.
const LONGEST_CLAUSE: usize = 2000;

/// A clause with its label and the names of its variables.
#[derive(Clone, Debug)]
pub struct Named {
    /// Such as `C` or `#4`.
    pub label: String,
    pub clause: Clause,
    pub names: VariableNames,
}

impl Named {
    pub fn text(&self, printer: Printer<'_>) -> Text {
        code(printer.with_names(&self.names), &self.clause)
    }
}

/// A clause as code, cut short if it is very long.
pub fn code(printer: Printer<'_>, clause: &Clause) -> Text {
    Tone::Code
        .of(printer.clause(clause))
        .clipped(LONGEST_CLAUSE)
}
