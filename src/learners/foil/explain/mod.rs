//! FOIL's explanations: a node's tuples and gain, the candidates that it beat or lost to, the test
//! that cut it, and the route to a theory.
//!
//! What the search decided is read from the evidence that it kept. Tuples are joined again only for
//! what no evidence holds: a table's rows, and steps that the search has not counted or has
//! dropped as duplicates.

pub mod gain;
mod nodes;
mod ranking;
mod route;
mod target;
mod tuples;
mod verdict;

use super::settings::{FoilSettings, set};
use crate::explain::{Context, Explainer, Report, Route};
use crate::logic::TypedClause;
use crate::prolog::Interrupted;
use crate::search::NodeId;
use crate::settings::{Assignment, Group, Scoring, Settings, Steps};

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        tuples::preview(context, node, report)?;
        ranking::preview(context, node, report);
        Ok(())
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
        ranking::among_siblings(context, node, report);
        Ok(())
    }

    fn route(
        &self,
        context: &mut Context<'_>,
        target: &[TypedClause],
    ) -> Result<Option<Route>, Interrupted> {
        route::find(context, target).map(Some)
    }

    fn obstacles(&self, settings: &Settings, _: &[TypedClause]) -> Vec<Assignment> {
        let max_tuples = FoilSettings::of(settings)
            .max_tuples
            .max(FoilSettings::default().max_tuples);
        vec![
            set::encoding_length(false),
            set::pruning_bound(false),
            set::max_tuples(max_tuples),
        ]
    }

    fn alternatives(&self) -> Vec<Assignment> {
        vec![
            Assignment::score(Scoring::MERIT),
            Assignment::steps(Steps::HYPER),
        ]
    }

    fn dead_end(&self, context: &mut Context<'_>) -> Result<Option<Report>, Interrupted> {
        verdict::dead_end(context)
    }
}
