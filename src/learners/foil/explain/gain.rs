//! The gain of a node's step, written out as a sum.

use super::nodes::{evidence, kind_of, tally_of};
use crate::explain::{Context, Sum};
use crate::learners::foil::evidence::Evidence;
use crate::learners::foil::measures::{Effect, Tally};
use crate::learners::foil::proposal::CoveringStep;
use crate::learners::foil::relations::{TableError, TableLimits};
use crate::learners::foil::round::Round;
use crate::learners::foil::settings::{COVERING, GAIN};
use crate::problem::ExampleId;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Score};

/// The nodes of other learners show a gain too, if it costs no more than this to count.
const OTHER_LEARNERS_LIMITS: TableLimits = TableLimits {
    tuples: 10_000,
    inferences: 10_000,
};

/// `None` if gain is not defined for the node's step, or its tuples can't be counted.
pub fn sum(context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
    let sum = |total, working| Sum {
        scoring: GAIN,
        total: Some(total),
        summands: Vec::new(),
        working: Some(working),
    };
    let zero = |reason: &str| Some(sum(Score::default(), format!(", since {reason}").into()));
    match kind_of(context, node) {
        Some(CoveringStep::Begin) => return Ok(zero("the clause is just begun")),
        Some(CoveringStep::RemoveIrrelevant) => return Ok(zero("the step only removes literals")),
        _ => {}
    }
    let Some(parent) = context.tree.parent_below_root(node) else {
        return Ok(None);
    };
    let recorded =
        tally_of(context, parent).zip(evidence(context, node).and_then(Evidence::effect));
    let figures = if recorded.is_some() {
        Ok(recorded)
    } else {
        count(context, parent, node)
    };
    match figures {
        Ok(Some((_, Effect { kept: 0, .. }))) => Ok(zero("the step keeps no positive tuple")),
        Ok(Some((before, effect))) => Ok(Some(sum(
            Score::new(effect.gain(before)),
            working(before, effect),
        ))),
        Ok(None) | Err(TableError::Obstacle(..)) => Ok(None),
        Err(TableError::Interrupted) => Err(Interrupted),
    }
}

/// The tuples before a step that the search did not count, and its effect on them. Outside the
/// covering loop no clause is finished, so the changed clause is taken alone, on every example.
fn count(
    context: &Context<'_>,
    parent: NodeId,
    node: NodeId,
) -> Result<Option<(Tally, Effect)>, TableError> {
    let old = context.tree.theory(parent);
    let new = context.tree.theory(node);
    let position = context.tree.step(node).position as usize;
    let is_ground = |example: ExampleId| example.of(context.problem).goal.as_ref().is_ground();
    if old.len() != new.len()
        || position >= old.len()
        || !ExampleId::all(context.problem).all(is_ground)
    {
        return Ok(None);
    }
    let mut round = match context.settings.lift == COVERING {
        true => Round::after(
            &old[..position],
            context.setup,
            context.settings.into(),
            context.interrupt,
        )?,
        false => Round::after(&[], context.setup, OTHER_LEARNERS_LIMITS, context.interrupt)?,
    };
    let old = context.setup.runnable(old[position]);
    let new = context.setup.runnable(new[position]);
    let table = round.table(&old)?;
    let before = table.tally();
    let counts = round.count_step(&table, &old, &new)?;
    Ok(counts
        .filter(|_| before.positive > 0)
        .map(|counts| (before, counts.effect())))
}

/// Such as ` = 2 kept · (1 − 0.585)  2/4 → 2/3 positive`.
fn working(before: Tally, Effect { after, kept }: Effect) -> Text {
    let from = Score::new(before.information());
    let to = Score::new(after.information());
    let share = |tally: Tally| format!("{}/{}", tally.positive, tally.total());
    let shares = format!(" {} → {} positive", share(before), share(after));
    text![
        format!(" = {kept} "),
        Tone::Quiet.of("kept"),
        format!(" · ({from} − {to}) "),
        Tone::Quiet.of(shares)
    ]
}
