//! Every score of a node, each as a sum.

use super::context::Context;
use super::sum::{Sum, Summand};
use crate::coverage::Cover;
use crate::prolog::Interrupted;
use crate::search::{NodeId, Score, Size};
use crate::settings::Scoring;

/// Every score of a node, the one that steers the search first.
pub fn sums(context: &mut Context<'_>, node: NodeId, cover: &Cover) -> Result<Vec<Sum>, Interrupted> {
    let size = context.cache.size(context.tree.theory(node));
    let positives = cover.positives_covered();
    let negatives = cover.negatives_covered();
    let summand = |name, weight, count| Summand { name, weight, count };
    let merit = Sum {
        scoring: Scoring::MERIT,
        total: Some(Score::merit(size, positives, negatives)),
        summands: vec![
            summand("positives", 1, positives),
            summand("negatives", -1, negatives),
            summand("literals", -1, size.literals),
        ],
        working: None,
    };
    let mut sums = vec![cost(context, size, cover), merit];
    for score in context.learners.scores() {
        sums.extend((score.sum)(context, node)?);
    }
    sums.extend(context.explainer.sum(context, node)?);
    sums.sort_by_key(|sum| sum.scoring != context.settings.score);
    Ok(sums)
}

fn cost(context: &Context<'_>, size: Size, cover: &Cover) -> Sum {
    let settings = context.settings;
    let missed = (cover.positives.len() as u32 - cover.positives_covered(), "positives missed", "misses", "positive");
    let covered = (cover.negatives_covered(), "negatives", "covers", "negative");
    let ((mistakes, name, verb, kind), (fatal, _, fatal_verb, fatal_kind)) =
        if settings.steps.is_upward { (missed, covered) } else { (covered, missed) };
    let summand = |name, weight: u16, count| Summand { name, weight: weight.into(), count };
    Sum {
        scoring: Scoring::COST,
        total: (fatal == 0).then(|| Score::cost(size, mistakes, settings.into())),
        summands: vec![
            summand("variables", settings.variable_weight, size.variables),
            summand("literals", settings.literal_weight, size.literals),
            summand(name, settings.negative_weight, mistakes),
        ],
        working: match (fatal, mistakes) {
            (1.., _) => Some(format!(", since it {fatal_verb} a {fatal_kind} example").into()),
            (0, 0) => Some(format!(", since it {verb} no {kind} example").into()),
            _ => None,
        },
    }
}
