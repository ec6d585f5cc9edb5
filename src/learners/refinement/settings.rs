//! The lifts, settings and presets of the refinement learner.

use crate::problem::{Dialect, Problem};
use crate::search::clash;
use crate::settings::{
    Group, Lift, LiftKind, Order, Preset, Scoring, Settings, Starts, Steps, Strategy, settings,
};
use crate::syntax::Diagnostic;

const ALL: Lift = Lift::new("all", LiftKind::SplitOrDelete);
const MINIMAL: Lift = Lift::new("minimal", LiftKind::Split);
pub const LIFTS: [Lift; 3] = [Lift::ONE, ALL, MINIMAL];

settings! {
    pub struct RefinementSettings {
        /// Refine only the first clause that covers a negative example by itself, if one does.
        covers_alone: bool = false,
        /// Cut by Badea's bound on compression, and make the most compressive subsets first.
        compression: bool = false,
    }
}

impl Group for RefinementSettings {}

const MINI: Preset = Preset {
    name: "mini",
    settings: mini,
    dialects: &[Dialect::Untyped],
};

pub const PRESETS: &[Preset] = &[
    Preset {
        name: "textbook",
        settings: textbook,
        dialects: &[Dialect::Typed],
    },
    Preset {
        name: "paper",
        settings: paper,
        dialects: &[],
    },
    MINI,
    Preset {
        name: "badea",
        settings: badea,
        dialects: &[],
    },
    Preset {
        name: "ordered",
        settings: ordered,
        dialects: &[],
    },
];

/// HYPER as the textbook's program runs it.
fn textbook() -> Settings {
    Settings::default().with([&set::covers_alone(true)])
}

/// HYPER as its paper describes it.
fn paper() -> Settings {
    Settings {
        starts: Starts::Bags,
        drop_repeated: false,
        drop_unsatisfiable: false,
        ..textbook()
    }
}

/// MINIHYPER.
fn mini() -> Settings {
    Settings {
        search: Strategy::Deepening,
        max_clause_length: 3,
        ..unfiltered(Settings::default())
    }
}

/// Badea's search, which splits clauses.
fn badea() -> Settings {
    Settings {
        lift: MINIMAL,
        score: Scoring::MERIT,
        starts: Starts::Once,
        drop_unsatisfiable: false,
        ..Settings::default()
    }
}

/// Badea's search that makes each theory once.
fn ordered() -> Settings {
    Settings {
        steps: Steps::EQUALITIES,
        order: Order::Anchored,
        drop_unsatisfiable: false,
        ..Settings::default()
    }
}

fn unfiltered(settings: Settings) -> Settings {
    Settings {
        drop_repeated: false,
        drop_unsatisfiable: false,
        ..settings
    }
}

/// An operator of the clause laboratory shows all its children, unless the user asks for a filter.
pub fn for_laboratory(problem: &Problem, preset: Preset, chosen: &Settings) -> Option<Settings> {
    chosen.steps.is_of_laboratory().then(|| {
        let usual = if preset == MINI {
            mini()
        } else {
            unfiltered(Settings::default())
        };
        let max_clause_length = if problem.has_examples() {
            usual.max_clause_length
        } else {
            u16::MAX
        };
        Settings {
            max_clause_length,
            ..usual
        }
    })
}

pub fn check(settings: &Settings) -> Result<(), Diagnostic> {
    if RefinementSettings::of(settings).compression && settings.lift != MINIMAL {
        return Err(clash(
            format!("compression=true and lift={}", settings.lift),
            "compression bounds the subsets that a clause is split into",
            "set compression=false or lift=minimal",
        ));
    }
    Ok(())
}
