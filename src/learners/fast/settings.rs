//! The lift and the preset of `fast`, and what it needs of the settings and of a problem.

use super::tuning::work;
use super::variables::MAX_VARIABLES;
use crate::problem::Dialect;
use crate::search::Setup;
use crate::settings::{Lift, LiftKind, Preset, Scoring, Settings, Steps, Strategy};
use crate::syntax::Diagnostic;

/// Clauses are found in one stage, and put together in another.
pub const STAGED: Lift = Lift {
    score_label: Some("priority"),
    ..Lift::new("staged", LiftKind::Procedure)
};

pub const PRESETS: &[Preset] = &[Preset {
    name: "fast",
    settings: fast,
    dialects: &[Dialect::Aleph, Dialect::Popper],
}];

fn fast() -> Settings {
    Settings {
        lift: STAGED,
        score: Scoring::SIZE,
        drop_unsatisfiable: false,
        max_refined: work::MAX_REFINED,
        ..Settings::default()
    }
}

pub fn check_settings(settings: &Settings) -> Result<(), Diagnostic> {
    if settings.lift != STAGED {
        return Ok(());
    }
    let needs = [
        (
            settings.steps == Steps::HYPER,
            "steps=hyper",
            "builds clauses by HYPER's steps",
        ),
        (
            settings.search == Strategy::BestFirst,
            "search=best_first",
            "shares its time between its stages by score",
        ),
        (
            settings.score == Scoring::SIZE,
            "score=size",
            "takes small clauses first",
        ),
        (
            !settings.drop_duplicates,
            "drop_duplicates=false",
            "shows a clause as a draft and again as a theory",
        ),
    ];
    if let Some((_, setting, reason)) = needs.into_iter().find(|&(holds, ..)| !holds) {
        let message = format!("lift={STAGED} {reason}, so it needs {setting}");
        return Err(Diagnostic::error("combination", message)
            .with_help("the preset `fast` sets all that it needs"));
    }
    Ok(())
}

/// Refuses a problem that it can't work on, with the reason.
pub fn check_problem(setup: &Setup) -> Result<(), Diagnostic> {
    let starts = setup
        .problem
        .initial_clauses()
        .into_iter()
        .chain(setup.start.iter().flatten());
    match starts.map(|start| start.refinable().count()).max() {
        Some(count) if count > MAX_VARIABLES => {
            let message = format!(
                "a start clause has {count} variables, and lift=staged takes at most \
                 {MAX_VARIABLES}"
            );
            Err(Diagnostic::error("limit", message))
        }
        _ => Ok(()),
    }
}
