//! The numbers that steer a search.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;

use serde::{Serialize, Serializer};

use crate::logic::TypedClause;
use crate::settings::Settings;

/// A number by which theories are compared. It is packed so that it costs a node no padding.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(4))]
pub struct Score(f64);

impl Score {
    /// Whether a higher or a lower score is the better one is up to the setting `score`. By default
    /// lower is.
    pub fn new(value: f64) -> Self {
        // Adding zero turns −0 into 0.
        Self(value + 0.0)
    }

    /// The number itself.
    pub fn value(self) -> f64 {
        self.0
    }

    fn as_whole(self) -> Option<i64> {
        (self.value().fract() == 0.0).then_some(self.value() as i64)
    }

    /// Badea's f = pos − neg − |T|.
    pub(crate) fn merit(size: Size, positives: u32, negatives: u32) -> Self {
        Self::new(f64::from(positives) - f64::from(negatives) - f64::from(size.literals))
    }

    /// The cost of Bratko's textbook. `mistakes` counts the negative examples covered or, on the
    /// way up, the positive ones missed. A theory that makes none is free.
    pub(crate) fn cost(size: Size, mistakes: u32, weights: Weights) -> Self {
        let terms = [
            (weights.variable, size.variables),
            (weights.literal, size.literals),
            (weights.mistake, mistakes),
        ];
        let sum = terms
            .into_iter()
            .map(|(weight, count)| f64::from(weight) * f64::from(count))
            .sum();
        Self::new(if mistakes == 0 { 0.0 } else { sum })
    }
}

impl Ord for Score {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value().total_cmp(&other.value())
    }
}

impl PartialOrd for Score {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Score {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Score {}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            &self
                .as_whole()
                .map_or_else(|| format!("{:.3}", self.value()), |whole| whole.to_string()),
        )
    }
}

impl Serialize for Score {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.as_whole() {
            Some(whole) => serializer.serialize_i64(whole),
            None => serializer.serialize_f64(self.value()),
        }
    }
}

/// What each part of a theory adds to its cost.
#[derive(Clone, Copy)]
pub struct Weights {
    variable: u16,
    literal: u16,
    mistake: u16,
}

impl From<&Settings> for Weights {
    fn from(settings: &Settings) -> Self {
        Self {
            variable: settings.variable_weight,
            literal: settings.literal_weight,
            mistake: settings.negative_weight,
        }
    }
}

/// The size of a clause or a theory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// Its literals, heads included.
    pub literals: u32,
    /// The variables that a step may still refine.
    pub variables: u32,
}

impl From<&TypedClause> for Size {
    fn from(typed: &TypedClause) -> Self {
        Self {
            literals: typed.clause.literals().count() as u32,
            variables: typed.refinable().count() as u32,
        }
    }
}

impl Sum for Size {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        sizes.fold(Self::default(), |a, b| Self {
            literals: a.literals + b.literals,
            variables: a.variables + b.variables,
        })
    }
}
