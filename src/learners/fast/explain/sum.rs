//! A node's priority and its size, opened into their parts.

use itertools::Itertools;

use super::drafted_clause;
use crate::explain::{Context, Sum};
use crate::learners::fast::derivation::derive;
use crate::learners::fast::evidence::{DraftEvidence, Evidence, Origin, PartialEvidence};
use crate::learners::fast::learner::Staged;
use crate::learners::fast::priority::first_priority;
use crate::learners::fast::size::Part;
use crate::learners::fast::starts::Starts;
use crate::learners::fast::tuning::{delay, weight};
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Score};
use crate::settings::Scoring;

pub fn of(score: Score, evidence: Option<&Evidence>) -> Sum {
    let working = match evidence {
        Some(Evidence::Draft(draft)) => of_draft(draft),
        Some(Evidence::Partial(partial)) if partial.origin == Origin::Seed => {
            after_draft(score, "the first draft")
        }
        Some(Evidence::Partial(partial)) => of_partial(partial, score),
        Some(Evidence::Given) => ", the size of a new clause's head".into(),
        Some(Evidence::Solution { .. }) => ", its size".into(),
        Some(Evidence::Dropped(_)) | None => Text::default(),
    };
    with_working(score, working)
}

fn with_working(score: Score, working: Text) -> Sum {
    Sum {
        scoring: Scoring::SIZE,
        total: Some(score),
        summands: Vec::new(),
        working: Some(working),
    }
}

/// The priority with which a node waits for its further children.
pub fn of_waiting(score: Score, node: NodeId, context: &Context<'_>) -> Option<Sum> {
    let next = context.search.expansions::<Staged>(node).last()?.next_child;
    let next = next.map(u32::from);
    let total = score.value() as u32;
    let working = match (context.search.evidence::<Staged>(node)?, next) {
        (Evidence::Draft(draft), Some(next)) => {
            let estimate = draft.size + u32::from(draft.cost_to_finish);
            let own = first_priority(node, context.tree).saturating_sub(estimate);
            addition(&[
                (next, "for its next child's size and finishing"),
                (own, "for its own delays"),
                (
                    total.checked_sub(next + own)?,
                    "since finished clauses cover its positives",
                ),
            ])
        }
        (_, Some(next)) => addition(&[
            (next, "for the next clause to try"),
            (total.checked_sub(next)?, "for its rank and its proofs"),
        ]),
        (_, None) => after_draft(score, "the next draft"),
    };
    Some(with_working(score, working))
}

fn after_draft(score: Score, draft: &str) -> Text {
    let before = (score.value() as u32).saturating_sub(delay::AFTER_DRAFT);
    addition(&[
        (before, &format!("for {draft}")),
        (delay::AFTER_DRAFT, "to come after it"),
    ])
}

/// Such as ` = 10 in size + 4 to finish + 2 for few positives`.
pub fn of_draft(draft: &DraftEvidence) -> Text {
    let delays = draft.delays;
    addition(&[
        (draft.size, "in size"),
        (draft.cost_to_finish.into(), "to finish"),
        (delays.rarity.into(), "for few positives"),
        (delays.generality.into(), "for many negatives"),
        (
            delays.inherited.never_fails.into(),
            "for a test that never fails",
        ),
        (
            delays.inherited.many_rows.into(),
            "for many proofs of each example",
        ),
        (
            delays.inherited.consistent.into(),
            "for being consistent already",
        ),
    ])
}

fn of_partial(partial: &PartialEvidence, score: Score) -> Text {
    let due = partial.first_clause + partial.delays.total();
    addition(&[
        (partial.first_clause, "for the first clause to try"),
        (partial.delays.rank, "for its rank among theories"),
        (partial.delays.long_proofs, "for long proofs"),
        (
            (score.value() as u32).saturating_sub(due),
            "to catch up with the search",
        ),
    ])
}

/// Such as `size 10 = 8 for literals + 2 for terms`, for a draft or a solution. A node keeps only
/// the total, so the steps to each clause are taken again.
pub fn size(context: &Context<'_>, node: NodeId) -> Result<Option<Text>, Interrupted> {
    let Context {
        setup, interrupt, ..
    } = *context;
    let (clauses, total, is_finished) = match context.search.evidence::<Staged>(node) {
        Some(Evidence::Draft(draft)) => (
            Vec::from_iter(drafted_clause(node, context.tree)),
            draft.size,
            false,
        ),
        Some(Evidence::Solution { .. }) => (
            context.tree.theory(node).to_vec(),
            first_priority(node, context.tree),
            true,
        ),
        _ => return Ok(None),
    };
    let starts = Starts::of(setup, interrupt)?;
    let mut ways = Vec::new();
    for id in clauses {
        let typed = setup.clauses.get(id);
        if starts.kept.contains(&id) && is_finished {
            let literals = typed.clause.literals().count() as u32;
            ways.push(vec![vec![(Part::Literals, weight::LITERAL * literals)]]);
            continue;
        }
        let derivations = derive(&typed.clause, &starts.clauses(setup), setup, interrupt)?;
        let exact = derivations
            .into_iter()
            .filter(|it| it.drafts.last() == Some(&typed));
        ways.push(exact.map(|it| it.parts(is_finished)).collect());
    }
    // A clause may have several derivations, of which the search took one.
    const MOST_TRIED: usize = 1_000;
    let mut choices = ways
        .into_iter()
        .multi_cartesian_product()
        .take(MOST_TRIED)
        .map(|it| it.concat());
    let parts = choices.find(|parts| parts.iter().map(|(_, amount)| amount).sum::<u32>() == total);
    Ok(parts.map(|parts| {
        let sums = parts
            .into_iter()
            .into_grouping_map()
            .sum()
            .into_iter()
            .sorted();
        let terms = sums
            .map(|(part, amount)| (amount, part.phrase()))
            .collect_vec();
        Tone::Heading
            .of(format!("size {total}"))
            .and(addition(&terms))
    }))
}

fn addition(terms: &[(u32, &str)]) -> Text {
    let terms = terms.iter().filter(|&&(amount, _)| amount > 0);
    let terms = terms.map(|&(amount, cause)| text![amount.to_string(), " ", Tone::Quiet.of(cause)]);
    text![" = ", Text::join(terms, " + ")]
}
