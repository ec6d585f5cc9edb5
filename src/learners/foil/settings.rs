//! FOIL's lift, score, settings and preset.

use super::steps::STEPS;
use crate::settings::{Group, Lift, LiftKind, Preset, Scoring, Settings, Strategy, settings};

/// The last clause is refined until it is consistent, and then another is begun. The loop applies
/// the limits itself, since an idle determinate literal counts towards none.
pub const COVERING: Lift = Lift {
    applies_limits: true,
    ..Lift::new("covering", LiftKind::Procedure)
};

pub const GAIN: Scoring = Scoring {
    name: "gain",
    is_maximised: true,
};

settings! {
    pub struct FoilSettings {
        /// FOIL skips the literals that its bound shows can't win.
        pruning_bound: bool = true,
        /// FOIL stops a clause that takes more bits than the examples that it covers.
        encoding_length: bool = true,
        /// FOIL adds determinate literals when no literal gains enough.
        determinate: bool = true,
        /// The most tuples in one of FOIL's tables.
        max_tuples: u32 = 1_000_000,
    }
}

impl Group for FoilSettings {}

pub const PRESETS: &[Preset] = &[Preset {
    name: "foil",
    settings: foil,
    dialects: &[],
}];

fn foil() -> Settings {
    Settings {
        steps: STEPS,
        lift: COVERING,
        score: GAIN,
        search: Strategy::Greedy,
        drop_unsatisfiable: false,
        // FOIL has stops of its own, and admits no recursion that loops.
        max_clauses: 100,
        max_clause_length: 8,
        max_proof_length: 1000,
        ..Settings::default()
    }
}
