//! Sets of a draft's variables, which are numbered in the order in which the steps made them.

use std::iter;
use std::ops::{BitAnd, BitOr, BitOrAssign, Range, Sub, SubAssign};

/// The most variables that a draft can have, counting those that steps have replaced. A set has one
/// bit for each.
pub const MAX_VARIABLES: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variables(u64);

impl Variables {
    pub fn one(variable: u8) -> Self {
        Self(1 << variable)
    }

    pub fn range(range: Range<u8>) -> Self {
        range.collect()
    }

    /// Those that come after `variable`.
    pub fn after(self, variable: u8) -> Self {
        Self(self.0 & (u64::MAX << variable << 1))
    }

    pub fn contains(self, variable: u8) -> bool {
        self.intersects(Self::one(variable))
    }

    /// Whether the two sets have a variable in common.
    pub fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn len(self) -> u32 {
        self.0.count_ones()
    }

    pub fn iter(mut self) -> impl Iterator<Item = u8> + Clone {
        iter::from_fn(move || {
            let first = (!self.is_empty()).then_some(self.0.trailing_zeros() as u8)?;
            self.0 &= self.0 - 1;
            Some(first)
        })
    }
}

impl FromIterator<u8> for Variables {
    fn from_iter<I: IntoIterator<Item = u8>>(variables: I) -> Self {
        variables
            .into_iter()
            .map(Self::one)
            .fold(Self::default(), BitOr::bitor)
    }
}

impl BitOr for Variables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Variables {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Variables {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOrAssign for Variables {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl SubAssign for Variables {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}
