//! Lists of clauses related to a given one: its equivalents, powers and roots, and its covers in a
//! set.

use itertools::Itertools;

use super::named::{Named, code};
use crate::explain::context::{Link, Report};
use crate::logic::orderings::{Diagram, Generality};
use crate::logic::{Clause, Printer};
use crate::operators::laboratory::ClauseList;
use crate::report::{Text, Tone, counted};

/// A list of clauses under a heading. Each leads where `link` says.
pub fn listing(
    title: &str,
    listing: &ClauseList,
    printer: Printer<'_>,
    link: impl Fn(&Clause) -> Option<Link>,
    report: &mut Report,
) {
    report.heading(title);
    for clause in &listing.clauses {
        report.inset(code(printer, clause)).link(link(clause));
    }
    if listing.is_cut_short {
        report.inset(Tone::Unsure.of("The search stopped at its bound, so there may be more."));
    } else if listing.clauses.is_empty() {
        report.inset(Tone::Quiet.of("none"));
    }
}

/// The Hasse diagram of a set of clauses, as a table.
pub fn covers(
    set: &[Named],
    ordering: Generality,
    diagram: &Diagram,
    printer: Printer<'_>,
    report: &mut Report,
) {
    report
        .heading(format!(
            "Covers by {ordering}, among {}",
            counted(set.len(), "clause")
        ))
        .table("lwwww");
    report.header(["", "clause", "covers", "covered by", "equivalent to"]);
    let labels = |positions: &mut dyn Iterator<Item = usize>| {
        Text::from(positions.map(|at| &set[at].label).join(" "))
    };
    for (position, named) in set.iter().enumerate() {
        report.row([
            Tone::Heading.of(&named.label),
            named.text(printer),
            labels(&mut diagram.downward_covers(position)),
            labels(&mut diagram.upward_covers(position)),
            labels(&mut diagram.equivalents(position)),
        ]);
    }
    if diagram.unknown > 0 {
        let note = format!(
            "Unknown within the budget, and taken as no: {}.",
            counted(diagram.unknown, "comparison")
        );
        report.gap().paragraph(Tone::Unsure.of(note));
    }
}
