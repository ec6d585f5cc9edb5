//! FOIL: a node's tuples and gain, the candidates that it beat or lost to, and the tests that cut it.

mod ranking;
mod trail;
mod tuples;
mod verdict;
mod why_not;

use crate::explain::{Context, Explainer, Report, Route, Sum};
use crate::learners::foil::settings::{COVERING, FoilSettings, GAIN, set};
use crate::learners::foil::{Allowance, Effect, Move, Proposal, Round, Stall, Tally};
use crate::logic::{TypedClause, VariableNames};
use crate::operators::{Change, ClauseId};
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Score};
use crate::settings::{Assignment, Group, Scoring, Settings, Steps};

/// Where gain does not steer the search, it is shown only if it costs no more than this.
const ASIDE: Allowance = Allowance { tuples: 10_000, inferences: 10_000 };

pub struct Explanations;

impl Explainer for Explanations {
    fn theory(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Result<(), Interrupted> {
        tuples::preview(context, node, report)?;
        ranking::preview(context, node, report);
        Ok(())
    }

    fn verdict(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Report>, Interrupted> {
        verdict::report(context, node)
    }

    fn why(&self, context: &mut Context<'_>, node: NodeId, report: &mut Report) -> Result<(), Interrupted> {
        ranking::contest(context, node, report)
    }

    fn route(&self, context: &mut Context<'_>, target: &[TypedClause]) -> Result<Option<Route>, Interrupted> {
        why_not::route(context, target).map(Some)
    }

    fn obstacles(&self, settings: &Settings, _: &[TypedClause]) -> Vec<Assignment> {
        let max_tuples = FoilSettings::of(settings).max_tuples.max(FoilSettings::default().max_tuples);
        vec![set::encoding_length(false), set::pruning_bound(false), set::max_tuples(max_tuples)]
    }

    fn alternatives(&self) -> Vec<Assignment> {
        vec![Assignment::score(Scoring::MERIT), Assignment::steps(Steps::HYPER)]
    }

    fn dead_end(&self, context: &mut Context<'_>) -> Result<Option<Report>, Interrupted> {
        verdict::dead_end(context)
    }
}

pub fn gain(context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
    let sum = |total, working| Sum { scoring: GAIN, total, summands: Vec::new(), working: Some(working) };
    let nothing = |reason: &str| Some(sum(Some(Score::default()), format!(", since {reason}").into()));
    let kind = is_covering(context).then(|| kind_of(context, node));
    Ok(match kind {
        Some(Move::Begin) => nothing("the clause is just begun"),
        Some(Move::Trim) => nothing("the step only removes literals"),
        _ => match step_effect(context, node) {
            Ok(Some((_, Effect { kept: 0, .. }))) => nothing("the step keeps no positive tuple"),
            Ok(Some((before, effect))) => Some(sum(Some(Score::new(effect.gain(before))), working(before, effect))),
            Ok(None) | Err(Stall::Obstacle(..)) => None,
            Err(Stall::Interrupted) => return Err(Interrupted),
        },
    })
}

fn is_covering(context: &Context<'_>) -> bool {
    context.settings.lift == COVERING
}

fn parent_of(context: &Context<'_>, node: NodeId) -> Option<NodeId> {
    context.tree.lineage(node).nth(1)
}

fn kind_of(context: &Context<'_>, node: NodeId) -> Move {
    Move::of(context.tree.step(node))
}

/// The parent clause's table, and what the node's step did to it. Outside the covering loop no clause is
/// finished, so the table is that of the changed clause alone.
fn step_effect(context: &Context<'_>, node: NodeId) -> Result<Option<(Tally, Effect)>, Stall> {
    let Some(parent) = parent_of(context, node) else { return Ok(None) };
    let old = context.tree.theory(parent);
    let new = context.tree.theory(node);
    let position = context.tree.step(node).position as usize;
    let is_ground = |example: ExampleId| example.of(context.problem).goal.as_ref().variables().next().is_none();
    if old.len() != new.len() || position >= old.len() || !ExampleId::all(context.problem).all(is_ground) {
        return Ok(None);
    }
    let (finished, allowance) = if is_covering(context) { (position, context.settings.into()) } else { (0, ASIDE) };
    let mut round = Round::after(&old[..finished], context.setup, allowance, context.interrupt)?;
    let [old, new] = [old, new].map(|theory| Round::runnable(theory[position], context.setup));
    let table = round.table(&old)?;
    let before = table.tally();
    Ok(round.effect(&table, &old, &new)?.filter(|_| before.positive > 0).map(|effect| (before, effect)))
}

/// Such as ` = 2 kept · (1 − 0.585)  2/4 → 2/3 positive`.
fn working(before: Tally, Effect { after, kept, .. }: Effect) -> Text {
    let from = Score::new(before.information());
    let to = Score::new(after.information());
    let share = |tally: Tally| format!("{}/{}", tally.positive, tally.tuples());
    let shares = format!(" {} → {} positive", share(before), share(after));
    text![format!(" = {kept} "), Tone::Quiet.of("kept"), format!(" · ({from} − {to}) "), Tone::Quiet.of(shares)]
}

/// What a proposal does to the last clause of `parent`, whose variables have `names`.
fn step_text(context: &Context<'_>, parent: &[ClauseId], names: &VariableNames, child: &Proposal) -> Text {
    let Some(new) = child.theory.last().map(|&clause| context.setup.clauses.clause(clause)) else {
        return Text::default();
    };
    Tone::Code.of(match parent.get(child.step.position as usize) {
        Some(&old) => {
            let old = context.setup.clauses.clause(old);
            let change = Change::between(&old, &new);
            change.describe(context.printer, names, &change.names(names))
        }
        None => format!("begin {}", context.printer.term(new.head())),
    })
}

/// Those of the last clause of a node.
fn names_of(context: &mut Context<'_>, node: NodeId) -> VariableNames {
    context.shown(node).clauses.last().map(|clause| clause.names.clone()).unwrap_or_default()
}
