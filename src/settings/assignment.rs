//! `KEY=VALUE`, checked once so that applying it can't fail.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{KEYS, Key, Preset, Settings};
use crate::syntax::most_alike;

#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Assignment {
    key: &'static Key,
    value: String,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingError {
    #[error("a setting is written KEY=VALUE, and `{0}` has no `=`")]
    NoValue(String),
    #[error("there is no setting `{key}`; the nearest is `{nearest}`")]
    UnknownKey { key: String, nearest: &'static str },
    #[error("`{key}` can't be `{value}`; it takes {expected}")]
    BadValue { key: &'static str, value: String, expected: String },
}

/// What the user asked for, over and above the problem.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Choices {
    pub preset: Option<Preset>,
    pub assignments: Vec<Assignment>,
}

impl Choices {
    /// Replaces any earlier assignment to the same key.
    pub fn assign(&mut self, assignment: Assignment) {
        self.assignments.retain(|earlier| earlier.key() != assignment.key());
        self.assignments.push(assignment);
    }
}

impl Assignment {
    pub fn new(key: &str, value: &str) -> Result<Self, SettingError> {
        let Some(known) = KEYS.iter().find(|known| known.name == key) else {
            let nearest = most_alike(key, KEYS, |known| known.name).map_or("", |known| known.name);
            return Err(SettingError::UnknownKey { key: key.into(), nearest });
        };
        (known.set)(&mut Settings::default(), value).map_err(|expected| SettingError::BadValue {
            key: known.name,
            value: value.into(),
            expected,
        })?;
        Ok(Self { key: known, value: value.into() })
    }

    pub fn key(&self) -> &'static str {
        self.key.name
    }

    pub fn changes(&self, settings: &Settings) -> bool {
        let mut changed = settings.clone();
        self.apply(&mut changed);
        changed != *settings
    }

    pub fn apply(&self, settings: &mut Settings) {
        (self.key.set)(settings, &self.value).expect("the value was checked");
    }
}

impl Key {
    /// The assignment that gives this setting the value that it has in `settings`.
    pub fn assignment(&'static self, settings: &Settings) -> Assignment {
        Assignment { key: self, value: (self.get)(settings) }
    }
}

impl FromStr for Assignment {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        let (key, value) = text.split_once('=').ok_or_else(|| SettingError::NoValue(text.into()))?;
        Self::new(key.trim(), value.trim())
    }
}

impl TryFrom<String> for Assignment {
    type Error = SettingError;

    fn try_from(text: String) -> Result<Self, SettingError> {
        text.parse()
    }
}

impl From<Assignment> for String {
    fn from(assignment: Assignment) -> Self {
        assignment.to_string()
    }
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        (self.key(), &self.value) == (other.key(), &other.value)
    }
}

impl Eq for Assignment {}

impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key(), self.value)
    }
}

impl fmt::Debug for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
