//! Results go to standard output, as text or as JSON. Everything else goes to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use serde::Serialize;

use crate::logic::Printer;
use crate::prolog::Fault;
use crate::report::{Report, Text};
use crate::search::Search;
use crate::syntax::{Diagnostic, Diagnostics};

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Format {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Format {
    pub fn is_json(self) -> bool {
        self.json
    }

    /// Prints a report as text or as JSON. Both come from one value, so they can't disagree.
    pub fn print(self, report: &(impl Display + Serialize)) -> Result<(), Diagnostic> {
        print_with(|out| {
            if self.json {
                serde_json::to_writer(&mut *out, report)?;
                writeln!(out)
            } else {
                write!(out, "{report}")
            }
        })
    }
}

/// Writes to standard output. A closed pipe, as when `head` has read enough, is not an error.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Diagnostic> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Diagnostic::error(
            "unwritable",
            format!("can't write the output: {error}"),
        )),
        _ => Ok(()),
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: impl Display) {
    _ = writeln!(io::stderr().lock(), "{message}");
}

pub fn warn(warnings: &[Diagnostic]) {
    if !warnings.is_empty() {
        tell(format_args!("{}\n", Diagnostics(warnings.to_vec())));
    }
}

/// Warns of the faults of a search that has not been run by [`progress::run`](super::progress::run).
pub fn warn_of_search_faults(search: &Search) {
    warn_of_faults(search.faults(), search.setup().problem.printer());
}

/// Warns once of each kind of fault that the background met.
pub fn warn_of_faults(faults: impl IntoIterator<Item = Fault>, printer: Printer<'_>) {
    let mut kinds = Vec::new();
    faults
        .into_iter()
        .for_each(|fault| fault.add_to(&mut kinds));
    for fault in kinds {
        tell(format_args!("{}\n", fault.warning(printer)));
    }
}

/// A table under its headings. `columns` is as for [`Report::table`].
pub fn table<const N: usize>(
    columns: &str,
    headings: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> Report {
    let mut report = Report::new("");
    report.table(columns).header(headings);
    for row in rows {
        report.row(row.map(Text::from));
    }
    report
}

pub fn on_one_line(theory: &[String]) -> String {
    if theory.is_empty() {
        "(no clauses)".into()
    } else {
        theory.join("  ")
    }
}
