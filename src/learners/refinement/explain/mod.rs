//! What this learner adds to the explanations: the clause that `covers_alone` chose, and how a
//! clause was split.

mod splitting;

use super::focus::{CoversAlone, Focus};
use super::learner::TheoryRefinement;
use super::settings::{RefinementSettings, set};
use crate::explain::phrases::suggest;
use crate::explain::{
    Asked, ChosenClause, Context, Explainer, Heuristic, Link, Report, Sum, score, why,
};
use crate::logic::TypedClause;
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Tone, text};
use crate::search::{NodeId, Score, Verdict};
use crate::settings::{Assignment, Group, LiftKind, Settings};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if context.settings.lift.kind == LiftKind::Split {
            splitting::compression(context, node, report);
        }
        Ok(())
    }

    fn waiting_sum(&self, context: &Context<'_>, node: NodeId, _: Score) -> Option<Sum> {
        let next = context
            .search
            .expansions::<TheoryRefinement>(node)
            .last()?
            .next_child?;
        score::of_complete(context, next.size, next.false_positives)
    }

    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        let is_open = context.tree.judgement(node).verdict() == Verdict::Open;
        let is_decided = context.tree.refined_at(node).is_some()
            || context.settings.lift.kind == LiftKind::Replace;
        if !is_open || !is_decided || context.tree.theory(node).len() < 2 {
            return Ok(None);
        }
        let mut report = why::usual_verdict(context, node)?;
        if let Some(chosen) = self.chosen_clause(context, node)? {
            report.gap().append(chosen.report);
        }
        Ok(Some(report))
    }

    fn why(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if context.settings.lift.kind == LiftKind::Split {
            splitting::why(context, node, report)
        } else {
            Ok(())
        }
    }

    fn chosen_clause(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<ChosenClause>, Interrupted> {
        let Some(focus) = focus(context, node)? else {
            return Ok(None);
        };
        let position = focus.position as usize;
        let example = ExampleId::Negative(focus.example);
        let proof = Link::proof(
            &[context.tree.theory(node)[position]],
            Asked::Example(example),
        );
        let mut report = Report::default();
        let opening = format!(
            "Only clause {} of {node} is refined, since by itself it covers the negative ",
            position + 1
        );
        report
            .paragraph(text![opening, context.example(example), "."])
            .link(proof.clone());
        suggest(
            &mut report,
            set::covers_alone(false),
            "refines the other clauses too.",
        );
        let note = text![
            Tone::Quiet.of("is the one to refine: alone it covers "),
            context.example(example)
        ];
        let goal = example.text(context.problem);
        let summary = format!(
            "Only clause {} is refined, since it covers {goal} alone.",
            position + 1
        );
        Ok(Some(ChosenClause {
            position,
            note,
            summary,
            proof,
            report,
        }))
    }

    fn heuristic(&self, settings: &Settings) -> Option<Heuristic> {
        RefinementSettings::of(settings).covers_alone.then(|| Heuristic {
            off: set::covers_alone(false),
            summary: "Where a clause covers a negative example by itself, the other clauses are \
                 not refined.",
        })
    }

    fn obstacles(&self, _: &Settings, _: &[TypedClause]) -> Vec<Assignment> {
        vec![set::covers_alone(false), set::compression(false)]
    }
}

/// What the node's expansion chose or, if it has had none, what its first will choose.
fn focus(context: &mut Context<'_>, node: NodeId) -> Result<Option<Focus>, Interrupted> {
    match context.search.expansions::<TheoryRefinement>(node).next() {
        Some(expansion) => Ok(expansion.focus),
        None => CoversAlone::default().focus(
            context.tree.theory(node),
            &mut context.cache,
            context.interrupt,
        ),
    }
}
