//! A node's score, opened into its parts.

use crate::explain::Sum;
use crate::learners::fast::evidence::{DraftEvidence, Evidence, Origin, PartialEvidence};
use crate::report::{Text, Tone, text};
use crate::search::Score;
use crate::settings::Scoring;

pub fn of(score: Score, evidence: Option<&Evidence>) -> Sum {
    let working = match evidence {
        Some(Evidence::Draft(draft)) => of_draft(draft),
        Some(Evidence::Partial(partial)) if partial.origin == Origin::Seed => {
            ", its priority: just after the first draft".into()
        }
        Some(Evidence::Partial(partial)) => of_partial(partial, score),
        Some(Evidence::Given) => ", its priority: that of a new clause's head".into(),
        Some(Evidence::Solution { .. }) => ", for its literals, terms and equalities".into(),
        Some(Evidence::Dropped(_)) | None => Text::default(),
    };
    Sum {
        scoring: Scoring::SIZE,
        total: Some(score),
        summands: Vec::new(),
        working: Some(working),
    }
}

/// Such as ` = 10 so far + 4 to finish + 2 for few positives`.
pub fn of_draft(draft: &DraftEvidence) -> Text {
    let delays = draft.delays;
    addition(&[
        (draft.size, "so far"),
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

fn addition(terms: &[(u32, &str)]) -> Text {
    let terms = terms.iter().filter(|&&(amount, _)| amount > 0);
    let terms = terms.map(|&(amount, cause)| text![amount.to_string(), " ", Tone::Quiet.of(cause)]);
    text![" = ", Text::join(terms, " + ")]
}
