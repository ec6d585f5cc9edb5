//! The limits that can keep a solution out of reach.

use strum::VariantArray;

use crate::settings::{Assignment, Settings, set};

#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Limit {
    Clauses,
    Length,
    Variables,
    Depth,
    Fuel,
    Inferences,
}

impl Limit {
    /// `None` if there is no such limit.
    pub fn get(self, settings: &Settings) -> Option<u64> {
        match self {
            Self::Clauses => Some(settings.max_clauses.into()),
            Self::Length => Some(settings.max_clause_length.into()),
            Self::Variables => settings.max_vars.map(u64::from),
            Self::Depth => settings.max_variable_depth.map(u64::from),
            Self::Fuel => Some(settings.max_proof_length.into()),
            Self::Inferences => Some(settings.max_inferences),
        }
    }

    pub fn at(self, value: u64) -> Assignment {
        let short = value.try_into().unwrap_or(u16::MAX);
        let long = value.try_into().unwrap_or(u32::MAX);
        match self {
            Self::Clauses => set::max_clauses(short),
            Self::Length => set::max_clause_length(short),
            Self::Variables => set::max_vars(Some(long)),
            Self::Depth => set::max_variable_depth(Some(long)),
            Self::Fuel => set::max_proof_length(long),
            Self::Inferences => set::max_inferences(value),
        }
    }

    /// A value that leaves ample room. Small theories are found first, so the room costs little,
    /// and the theory then tells how much of it is needed.
    pub fn ample(self, settings: &Settings) -> Option<u64> {
        let value = self.get(settings)?;
        Some(match self {
            Self::Clauses => value + 8,
            Self::Length | Self::Variables | Self::Depth => value + 4,
            Self::Fuel => (2 * value).max(24),
            Self::Inferences => value
                .saturating_mul(4)
                .max(Settings::default().max_inferences),
        })
    }
}
