//! What a user chooses: a preset, and single settings over it.

use std::fmt;

use serde::{Serialize, Serializer};

use super::key::Assignment;
use super::table::Settings;
use crate::problem::Dialect;

/// A named set of settings, such as those under which a paper runs its learner.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    pub settings: fn() -> Settings,
    /// A problem that is written in one of these opens under it, unless another preset is named.
    pub dialects: &'static [Dialect],
}

impl PartialEq for Preset {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Preset {}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name)
    }
}

impl Serialize for Preset {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

/// What the user asked for, over and above the problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    pub preset: Option<Preset>,
    pub assignments: Vec<Assignment>,
}

impl Choices {
    /// Replaces any earlier assignment to the same key.
    pub fn assign(&mut self, assignment: Assignment) {
        self.assignments
            .retain(|earlier| earlier.key() != assignment.key());
        self.assignments.push(assignment);
    }
}

impl Extend<Assignment> for Choices {
    fn extend<I: IntoIterator<Item = Assignment>>(&mut self, assignments: I) {
        for assignment in assignments {
            self.assign(assignment);
        }
    }
}
