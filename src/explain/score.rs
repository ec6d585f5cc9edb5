//! Every score of a node, each as a sum.

use super::context::{Context, Explainer, Silent};
use super::sum::{Sum, Summand};
use crate::coverage::Cover;
use crate::prolog::{Answer, Interrupted};
use crate::search::{NodeId, Remainder, Score, Size};
use crate::settings::Scoring;

/// Every score of a node, the one that steers the search first.
pub fn sums(
    context: &mut Context<'_>,
    node: NodeId,
    cover: &Cover,
) -> Result<Vec<Sum>, Interrupted> {
    let size = context.cache.size(context.tree.theory(node));
    let positives = cover.positives_covered();
    let negatives = cover.negatives_covered();
    let mut sums = vec![
        cost(context, size, cover),
        merit(size, positives, negatives),
    ];
    if context.settings.score == Scoring::SIZE {
        sums.push(literals(size));
    }
    for score in context.learners.scores() {
        sums.extend((score.sum)(context, node)?);
    }
    let is_usual = context.settings.lift.score_label.is_none();
    // The learner's own sum takes the place of a usual one that does not come to the node's score.
    if let Some(own) = context.explainer.sum(context, node)?
        && !sums
            .iter()
            .any(|sum| (sum.scoring, sum.total) == (own.scoring, own.total) && is_usual)
    {
        sums.retain(|sum| sum.scoring != own.scoring);
        sums.push(own);
    }
    if sums.iter().all(|sum| sum.scoring != context.settings.score) {
        sums.extend(Silent.sum(context, node)?);
    }
    sums.sort_by_key(|sum| sum.scoring != context.settings.score);
    Ok(sums)
}

/// The score with which a node waits for its further children, if it does.
pub fn waiting(context: &Context<'_>, node: NodeId) -> Option<Sum> {
    let Remainder::Pending(score) = context.tree.expansions(node).last()?.remainder else {
        return None;
    };
    let own = context.explainer.waiting_sum(context, node, score);
    own.or(Some(Sum {
        scoring: context.settings.score,
        total: Some(score),
        summands: Vec::new(),
        working: Some(", as its learner counts it".into()),
    }))
}

/// The sum that steers the search, for a complete theory of this size that covers so many negative
/// examples. `None` for a score that depends on more.
pub fn of_complete(context: &Context<'_>, size: Size, negatives: u32) -> Option<Sum> {
    let positives = context.problem.positives.len();
    let cover = Cover {
        positives: vec![Answer::Yes; positives],
        negatives: vec![Answer::Yes; negatives as usize],
        faults: Vec::new(),
    };
    match context.settings.score {
        Scoring::COST => Some(cost(context, size, &cover)),
        Scoring::MERIT => Some(merit(size, positives as u32, negatives)),
        Scoring::SIZE => Some(literals(size)),
        _ => None,
    }
}

fn summand(name: &'static str, weight: impl Into<i32>, count: u32) -> Summand {
    Summand {
        name,
        weight: weight.into(),
        count,
    }
}

fn merit(size: Size, positives: u32, negatives: u32) -> Sum {
    Sum {
        scoring: Scoring::MERIT,
        total: Some(Score::merit(size, positives, negatives)),
        summands: vec![
            summand("positives", 1, positives),
            summand("negatives", -1, negatives),
            summand("literals", -1, size.literals),
        ],
        working: None,
    }
}

fn literals(size: Size) -> Sum {
    Sum {
        scoring: Scoring::SIZE,
        total: Some(Score::new(size.literals.into())),
        summands: vec![summand("literals", 1, size.literals)],
        working: None,
    }
}

/// A theory's mistakes on the examples of one sign, and the words for them.
struct Mistakes {
    count: u32,
    name: &'static str,
    verb: &'static str,
    kind: &'static str,
}

fn cost(context: &Context<'_>, size: Size, cover: &Cover) -> Sum {
    let settings = context.settings;
    let missed = Mistakes {
        count: cover.positives.len() as u32 - cover.positives_covered(),
        name: "positives missed",
        verb: "misses",
        kind: "positive",
    };
    let covered = Mistakes {
        count: cover.negatives_covered(),
        name: "negatives",
        verb: "covers",
        kind: "negative",
    };
    // Steps can mend mistakes of one kind, which add to the cost. The other kind rules a theory
    // out.
    let mendable = if settings.steps.is_upward {
        &missed
    } else {
        &covered
    };
    let fatal = if settings.steps.is_upward {
        &covered
    } else {
        &missed
    };
    Sum {
        scoring: Scoring::COST,
        total: (fatal.count == 0).then(|| Score::cost(size, mendable.count, settings.into())),
        summands: vec![
            summand("variables", settings.variable_weight, size.variables),
            summand("literals", settings.literal_weight, size.literals),
            summand(mendable.name, settings.negative_weight, mendable.count),
        ],
        working: match (fatal.count, mendable.count) {
            (1.., _) => Some(format!(", since it {} a {} example", fatal.verb, fatal.kind).into()),
            (0, 0) => {
                Some(format!(", since it {} no {} example", mendable.verb, mendable.kind).into())
            }
            _ => None,
        },
    }
}
