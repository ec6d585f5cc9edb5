//! Clauses that are written with equalities, and run with them solved.

use crate::explain::context::{Context, Explainer, Report};
use crate::explain::phrases::{headline, suggest};
use crate::operators::equalities::is_empty_clause;
use crate::prolog::Interrupted;
use crate::report::{Tone, text};
use crate::search::{NodeId, Verdict};
use crate::settings::{Steps, set};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if context.settings.steps != Steps::EQUALITIES {
            return Ok(());
        }
        if context
            .shown(node)
            .clauses
            .iter()
            .any(|shown| is_empty_clause(&shown.clause))
        {
            report.gap().paragraph(text![
                Tone::Code.of("false"),
                " is the empty clause □, which covers everything."
            ]);
        }
        if let Some(solved) = context.setup.solved_text(context.tree.theory(node)) {
            report.heading("With its equalities solved").table("rw");
            solved.into_iter().zip(1..).for_each(|(clause, number)| {
                _ = report.row([Tone::Quiet.of(number), clause.into()])
            });
        }
        Ok(())
    }

    /// Explains a repeated literal, which shows only once the equalities are solved.
    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        let is_repeated = context.tree.judgement(node).verdict() == Verdict::RepeatedLiteral;
        if context.settings.steps != Steps::EQUALITIES || !is_repeated {
            return Ok(None);
        }
        let shown = context.shown(node);
        Ok(shown.new.clone().find_map(|position| {
            let solved = context
                .setup
                .operator
                .executable(&shown.clauses[position].clause)?;
            let literal = Tone::Code.of(context
                .printer
                .term(solved.literals().nth(solved.repeated_literals()?.1)?));
            let evidence = text![
                format!(": with its equalities solved, clause {} has ", position + 1),
                literal,
                " twice."
            ];
            let mut report = Report::default();
            report.paragraph(
                headline(node, Tone::Bad, "dropped for a repeated literal").and(evidence),
            );
            report.inset(context.printer.clause(&solved));
            suggest(
                &mut report,
                set::drop_repeated(false),
                "keeps such clauses.",
            );
            Some(report)
        }))
    }
}
