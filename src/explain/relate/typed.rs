//! Two clauses that the user has typed in the explorer.

use itertools::Itertools;

use super::named::Named;
use super::relation::Relation;
use crate::explain::context::Report;
use crate::logic::VariableNames;
use crate::logic::orderings::Budget;
use crate::problem::Problem;
use crate::report::Tone;
use crate::syntax::{Diagnostic, Diagnostics};

pub fn typed(problem: &Problem, text: &str) -> Result<Report, Diagnostics> {
    let Some([first, second]) = problem
        .theory(text)?
        .into_iter()
        .map(|typed| typed.clause)
        .collect_array()
    else {
        return Err(Diagnostic::error(
            "usage",
            "two clauses are needed, with a full stop between them",
        )
        .into());
    };
    // The second clause gets other variable names than the first, so that a substitution can be
    // read.
    let name = |index: usize| {
        format!(
            "{}{}",
            ["X", "Y", "Z"][index % 3],
            if index < 3 {
                String::new()
            } else {
                (index / 3).to_string()
            }
        )
    };
    let clauses = [
        Named {
            label: "C".into(),
            clause: first,
            names: VariableNames::default(),
        },
        Named {
            label: "D".into(),
            names: (0..second.variable_count()).map(name).collect(),
            clause: second,
        },
    ];
    let mut report = Report::new("C against D");
    report.table("lw");
    clauses.iter().for_each(|clause| {
        _ = report.row([
            Tone::Heading.of(&clause.label),
            clause.text(problem.printer()),
        ])
    });
    Relation::of(clauses, Budget::default()).report(problem.printer(), &mut report);
    Ok(report)
}
