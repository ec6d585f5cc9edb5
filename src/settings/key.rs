//! A setting by its name, and `KEY=VALUE`, which is checked once so that applying it can't fail.

use std::fmt;
use std::sync::Arc;

use serde::{Serialize, Serializer};

use super::parts::{Lift, Scoring, Steps};
use super::table::Settings;
use super::value::{Value, one_of};

/// A setting with a value for it.
#[derive(Clone)]
pub struct Assignment {
    key: &'static str,
    value: String,
    get: Arc<dyn Fn(&Settings) -> String + Send + Sync>,
    set: Arc<dyn Fn(&mut Settings) + Send + Sync>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingError {
    #[error("a setting is written KEY=VALUE, and `{0}` has no `=`")]
    NoValue(String),
    #[error("there is no setting `{key}`; the nearest is `{nearest}`")]
    UnknownKey { key: String, nearest: &'static str },
    #[error("`{key}` can't be `{value}`; it takes {expected}")]
    BadValue {
        key: &'static str,
        value: String,
        expected: String,
    },
}

impl Assignment {
    /// `get` and `set` reach the setting's field.
    pub fn new<T: Value + Clone + Send + Sync + 'static>(
        key: &'static str,
        value: T,
        get: fn(&Settings) -> T,
        set: fn(&mut Settings, T),
    ) -> Self {
        Self {
            key,
            value: value.text(),
            get: Arc::new(move |settings| get(settings).text()),
            set: Arc::new(move |settings| set(settings, value.clone())),
        }
    }

    pub fn steps(steps: Steps) -> Self {
        Self::part(
            "steps",
            steps.name,
            |settings| settings.steps.name,
            move |settings| settings.steps = steps,
        )
    }

    pub fn lift(lift: Lift) -> Self {
        Self::part(
            "lift",
            lift.name,
            |settings| settings.lift.name,
            move |settings| settings.lift = lift,
        )
    }

    pub fn score(score: Scoring) -> Self {
        Self::part(
            "score",
            score.name,
            |settings| settings.score.name,
            move |settings| settings.score = score,
        )
    }

    fn part(
        key: &'static str,
        name: &str,
        get: fn(&Settings) -> &'static str,
        set: impl Fn(&mut Settings) + Send + Sync + 'static,
    ) -> Self {
        Self {
            key,
            value: name.into(),
            get: Arc::new(move |settings| get(settings).into()),
            set: Arc::new(set),
        }
    }

    pub fn key(&self) -> &'static str {
        self.key
    }

    pub fn value(&self) -> &str {
        &self.value
    }

    pub fn changes(&self, settings: &Settings) -> bool {
        let mut changed = settings.clone();
        self.apply(&mut changed);
        (self.get)(&changed) != (self.get)(settings)
    }

    pub fn apply(&self, settings: &mut Settings) {
        (self.set)(settings);
    }
}

impl Settings {
    /// A copy with the assignments applied in order.
    pub fn with<'a>(&self, assignments: impl IntoIterator<Item = &'a Assignment>) -> Self {
        let mut settings = self.clone();
        assignments
            .into_iter()
            .for_each(|assignment| assignment.apply(&mut settings));
        settings
    }
}

impl PartialEq for Assignment {
    fn eq(&self, other: &Self) -> bool {
        (self.key, &self.value) == (other.key, &other.value)
    }
}

impl Eq for Assignment {}

impl fmt::Display for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.key, self.value)
    }
}

impl fmt::Debug for Assignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Assignment {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Reads a value for one setting. The error says what was expected.
type Parser = dyn Fn(&str) -> Result<Assignment, String> + Send + Sync;

/// A setting, for code that treats them all alike.
pub struct Key {
    pub name: &'static str,
    pub help: &'static str,
    /// Every value, where there are few.
    pub options: Vec<String>,
    get: Arc<dyn Fn(&Settings) -> String + Send + Sync>,
    parse: Box<Parser>,
}

impl Key {
    /// The setting that `assign` makes assignments to, of which `sample` is one.
    pub fn new<T: Value + 'static>(
        help: &'static str,
        sample: Assignment,
        assign: fn(T) -> Assignment,
    ) -> Self {
        Self {
            name: sample.key,
            help,
            options: T::options().into_iter().map(String::from).collect(),
            get: sample.get,
            parse: Box::new(move |text| T::parse(text).map(assign)),
        }
    }

    /// A setting whose values are just those of `choices`, of which there is at least one.
    pub fn among(help: &'static str, choices: Vec<Assignment>) -> Self {
        Self {
            name: choices[0].key,
            help,
            options: choices.iter().map(|choice| choice.value.clone()).collect(),
            get: Arc::clone(&choices[0].get),
            parse: Box::new(move |text| {
                let expected =
                    || one_of(&choices.iter().map(Assignment::value).collect::<Vec<_>>());
                choices
                    .iter()
                    .find(|choice| choice.value == text)
                    .cloned()
                    .ok_or_else(expected)
            }),
        }
    }

    /// Its value in `settings`, as text.
    pub fn get(&self, settings: &Settings) -> String {
        (self.get)(settings)
    }

    /// The assignment keeps the value as it was written.
    pub fn parse(&self, value: &str) -> Result<Assignment, SettingError> {
        match (self.parse)(value) {
            Ok(assignment) => Ok(Assignment {
                value: value.into(),
                ..assignment
            }),
            Err(expected) => Err(SettingError::BadValue {
                key: self.name,
                value: value.into(),
                expected,
            }),
        }
    }
}
