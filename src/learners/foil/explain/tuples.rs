//! The table of a node's last clause, and the positive examples that are still to cover.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::nodes::names_of;
use crate::explain::phrases::{and_more, sign};
use crate::explain::{Asked, Context, Link, Report, Topic, View};
use crate::learners::foil::relations::TableError;
use crate::learners::foil::round::Round;
use crate::learners::foil::training_set::TrainingSet;
use crate::logic::VariableNames;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, counted, text};
use crate::search::{NodeId, Score};

static PAGE: View = View {
    name: "tuples",
    report: page,
};

const LONGEST_VALUE: usize = 40;

/// How much of each list is shown.
#[derive(Clone, Copy, PartialEq)]
struct Extent {
    tuples: usize,
    examples: usize,
}

const PREVIEW: Extent = Extent {
    tuples: 8,
    examples: 4,
};
const WHOLE: Extent = Extent {
    tuples: 2000,
    examples: 2000,
};

pub fn preview(
    context: &mut Context<'_>,
    node: NodeId,
    report: &mut Report,
) -> Result<(), Interrupted> {
    show(context, node, PREVIEW, report)
}

fn page(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Tuples of {node}"));
    report.paragraph(context.shown(node).summary());
    show(context, node, WHOLE, &mut report)?;
    Ok(report)
}

fn show(
    context: &mut Context<'_>,
    node: NodeId,
    extent: Extent,
    report: &mut Report,
) -> Result<(), Interrupted> {
    let Some((&last, finished)) = context.tree.theory(node).split_last() else {
        return Ok(());
    };
    let setup = context.setup;
    let clause = context.setup.runnable(last);
    let tabled = Round::after(finished, setup, context.settings.into(), context.interrupt)
        .and_then(|mut round| Ok((round.table(&clause)?, round)));
    match tabled {
        Ok((table, round)) => {
            let is_as_written = clause == setup.clauses.clause(last);
            let names = if is_as_written {
                names_of(context, node)
            } else {
                VariableNames::default()
            };
            let view = TableView {
                context,
                node,
                round: &round,
                table: &table,
                extent,
            };
            view.tuples(&names, report);
            view.uncovered(report);
        }
        Err(TableError::Obstacle(goal, obstacle)) => {
            let reason = obstacle
                .fault(&goal, context.printer)
                .describe(context.printer);
            report
                .gap()
                .paragraph(text![Tone::Bad.of("It has no table: "), reason, "."]);
        }
        Err(TableError::Interrupted) => return Err(Interrupted),
    }
    Ok(())
}

/// A node's table, and how much of it to show.
struct TableView<'a> {
    context: &'a Context<'a>,
    node: NodeId,
    round: &'a Round<'a>,
    table: &'a TrainingSet,
    extent: Extent,
}

impl TableView<'_> {
    fn tuples(&self, names: &VariableNames, report: &mut Report) {
        let tally = self.table.tally();
        let counts = format!(" {} positive, {} negative", tally.positive, tally.negative);
        let information = match tally.positive {
            0 => String::new(),
            positive => {
                format!(
                    "; information −log2({positive}/{}) = {}",
                    tally.total(),
                    Score::new(tally.information())
                )
            }
        };
        report.gap().paragraph(text![
            Tone::Heading.of("Tuples"),
            counts,
            Tone::Quiet.of(information)
        ]);
        if tally.total() == 0 {
            return;
        }
        // Both signs get their share of the rows that fit.
        let most = self.extent.tuples;
        let positives =
            (tally.positive as usize).min(most - (tally.negative as usize).min(most / 2));
        let rows = self
            .table
            .rows()
            .take(positives)
            .chain(self.table.rows().skip(tally.positive as usize))
            .take(most);
        let columns = self.table.columns.iter().map(|&var| names.get(var));
        report
            .table("l")
            .header(["".into()].into_iter().chain(columns));
        for (example, values) in rows {
            let tone = if example.is_positive() {
                Tone::Good
            } else {
                Tone::Bad
            };
            let cell = |&value| {
                Text::from(self.context.printer.term(self.round.term(value))).clipped(LONGEST_VALUE)
            };
            report.row(
                [tone.of(sign(example))]
                    .into_iter()
                    .chain(values.iter().map(cell)),
            );
        }
        self.rest(tally.total() as usize, most, report);
    }

    fn uncovered(&self, report: &mut Report) {
        let covered: FxHashSet<_> = self.table.covered().collect();
        let (covered, missed): (Vec<_>, Vec<_>) = self
            .round
            .uncovered()
            .iter()
            .partition(|it| covered.contains(it));
        // Only a finished clause takes its examples away.
        let is_finished = self.table.tally().is_finished();
        let left = missed
            .iter()
            .chain(covered.iter().filter(|_| !is_finished))
            .copied()
            .collect_vec();
        let counts = format!(
            " {} of {}",
            left.len(),
            counted(self.context.problem.positives.len(), "positive")
        );
        report
            .gap()
            .paragraph(text![Tone::Heading.of("Still to cover"), counts])
            .table("lwl");
        for (index, &example) in left.iter().enumerate().take(self.extent.examples) {
            let note = if index < missed.len() && !is_finished {
                "left to a later clause"
            } else {
                ""
            };
            let proof = Topic::Proof(
                self.context.tree.theory(self.node).to_vec(),
                Asked::Example(example),
            );
            report
                .row([
                    Text::default(),
                    self.context.example(example),
                    Tone::Quiet.of(note),
                ])
                .link(Link::Open(proof));
        }
        self.rest(left.len(), self.extent.examples, report);
    }

    /// Says how many rows were left out, with a link to the page that has them.
    fn rest(&self, all: usize, shown: usize, report: &mut Report) {
        and_more(all, shown, report);
        if all > shown {
            report
                .link((self.extent != WHOLE).then_some(Link::Open(Topic::View(&PAGE, self.node))));
        }
    }
}
