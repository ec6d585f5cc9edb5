//! What the panes say of a node, read from its evidence: its stage, the parts of its priority, and
//! why it was kept or dropped.

mod route;
mod sum;
mod verdict;

use super::evidence::{Evidence, Origin};
use super::learner::Staged;
use crate::explain::{Context, Explainer, Link, Report, Route, Sum, Topic};
use crate::logic::TypedClause;
use crate::operators::ClauseId;
use crate::prolog::Interrupted;
use crate::search::{NodeId, Score, Search, Standing, Tree};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        if let Some(size) = sum::size(context, node)? {
            report.paragraph(size);
        }
        let sentence = match origin(node, context.search) {
            Origin::Draft if context.tree.theory(node).len() > 1 => {
                format!(
                    "Stage 1: clause {} is a draft, and is judged alone.",
                    context.tree.step(node).position + 1
                )
            }
            Origin::Draft => "Stage 1: a draft of one clause.".into(),
            Origin::Given => "Stage 1: its clauses are kept, and drafts begin beside them.".into(),
            Origin::Seed | Origin::Add | Origin::AddOnTrust | Origin::Combine => {
                "Stage 2: a theory of finished clauses.".into()
            }
        };
        report
            .paragraph(sentence)
            .link(Link::Open(Topic::Why(node)));
        Ok(())
    }

    fn sum(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
        let score = context.tree.judgement(node).score();
        Ok(score.map(|score| sum::of(score, context.search.evidence::<Staged>(node))))
    }

    fn waiting_sum(&self, context: &Context<'_>, node: NodeId, score: Score) -> Option<Sum> {
        sum::of_waiting(score, node, context)
    }

    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        verdict::report(context, node)
    }

    fn why(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        let search = context.search;
        let is_solution = matches!(
            search.evidence::<Staged>(node),
            Some(Evidence::Solution { .. })
        );
        if is_solution
            && search.standing(node) == Standing::Waiting
            && !search.solutions().contains(&node)
        {
            report.gap();
            report.paragraph(
                "It waits while the search looks for a smaller solution: the larger it is, the \
                 longer.",
            );
        }
        if !matches!(
            origin(node, search),
            Origin::Draft | Origin::Given | Origin::Seed
        ) {
            list_sources(context, node, report);
        }
        Ok(())
    }

    fn route(
        &self,
        context: &mut Context<'_>,
        target: &[TypedClause],
    ) -> Result<Option<Route>, Interrupted> {
        route::route(context, target).map(Some)
    }
}

/// A start theory that the learner did not make has no evidence, and counts as a draft.
fn origin(node: NodeId, search: &Search) -> Origin {
    search
        .evidence::<Staged>(node)
        .map_or(Origin::Draft, Evidence::origin)
}

/// The clause that a draft's node is about.
fn drafted_clause(node: NodeId, tree: &Tree) -> Option<ClauseId> {
    tree.theory(node)
        .get(tree.step(node).position as usize)
        .copied()
}

/// Says where each clause of a theory was drafted.
fn list_sources(context: &mut Context<'_>, node: NodeId, report: &mut Report) {
    let search = context.search;
    let tree = context.tree;
    let evidence = tree
        .lineage(node)
        .filter_map(|above| search.evidence::<Staged>(above));
    let sources: Vec<NodeId> = evidence.flat_map(Evidence::sources).copied().collect();
    let shown = context.shown(node);
    report.heading("Its clauses were drafted at").table("lw");
    for (position, &clause) in tree.theory(node).iter().enumerate() {
        let source = sources
            .iter()
            .copied()
            .find(|&source| drafted_clause(source, tree) == Some(clause));
        let place = source.map_or_else(|| "given".into(), |source| source.to_string());
        report
            .row([place.into(), shown.clause(position).clone()])
            .link(source.map(Link::Node));
    }
}
