//! The value of `require`: a conjunction of properties from Fabien Torre and Céline Rouveirol,
//! *Private Properties and Natural Relations in Inductive Logic Programming*.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use strum::{Display, IntoStaticStr, VariantArray};

use super::{Value, Word};

/// What a property is about: the function of the paper's Table 2.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray, Serialize,
)]
#[strum(serialize_all = "snake_case")]
#[serde(into = "&str")]
pub enum Measure {
    Cover,
    RangeRestricted,
    Connected,
    Reduced,
    Length,
    Vars,
    Depth,
    Level,
}

impl Word for Measure {}

impl Measure {
    /// Whether its property is a bound on a number. The others hold or don't.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Length | Self::Vars | Self::Depth | Self::Level)
    }
}

/// One property, or its dual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Requirement {
    pub measure: Measure,
    /// The greatest value that has the property. It is 0 where the measure is no number.
    pub bound: u32,
    pub is_dual: bool,
}

/// The ways in which a dual may be written, before a property that may be in brackets.
const NEGATIONS: [&str; 6] = ["not", "dual", "\\+", "~", "!", "-"];

impl Requirement {
    fn parse(mut text: &str) -> Option<Self> {
        let mut is_dual = false;
        while let Some(rest) = NEGATIONS
            .iter()
            .find_map(|negation| text.strip_prefix(negation))
        {
            let rest = rest.trim_start_matches(['_', ' ']);
            text = in_brackets(rest).unwrap_or(rest);
            is_dual = !is_dual;
        }
        let (name, argument) = text.split_at(text.find('(').unwrap_or(text.len()));
        let measure = Measure::parse(name.trim()).ok()?;
        let bound = match measure.is_number() {
            true => in_brackets(argument)?
                .parse()
                .ok()
                .filter(|&bound| bound < u32::MAX)?,
            false => argument.is_empty().then_some(0)?,
        };
        Some(Self {
            measure,
            bound,
            is_dual,
        })
    }
}

fn in_brackets(text: &str) -> Option<&str> {
    Some(text.strip_prefix('(')?.strip_suffix(')')?.trim())
}

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            measure,
            bound,
            is_dual,
        } = *self;
        let property = if measure.is_number() {
            format!("{measure}({bound})")
        } else {
            measure.to_string()
        };
        if is_dual {
            write!(f, "not({property})")
        } else {
            f.write_str(&property)
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Required(Vec<Requirement>);

impl Required {
    pub fn iter(&self) -> impl Iterator<Item = Requirement> + Clone {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Value for Required {
    fn parse(text: &str) -> Result<Self, String> {
        let items = text
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty() && *item != "none");
        let requirements: Vec<_> = items
            .map(|item| Requirement::parse(item).ok_or(item))
            .try_collect()
            .map_err(expected)?;
        Ok(Self(requirements.into_iter().unique().collect()))
    }

    fn text(&self) -> String {
        if self.is_empty() {
            "none".into()
        } else {
            self.iter().join(",")
        }
    }
}

fn expected(item: &str) -> String {
    let form =
        |measure: Measure| format!("{measure}{}", if measure.is_number() { "(N)" } else { "" });
    format!(
        "properties separated by commas, and `{item}` is not one: they are {}, and not(P) for the \
         dual of P",
        Measure::VARIANTS.iter().copied().map(form).join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn requirements_are_read_in_any_spelling_and_written_in_one() {
        for (text, written) in [
            ("", Some("none")),
            (
                "length(3), connected,length(3)",
                Some("length(3),connected"),
            ),
            (
                "not(vars( 2 )),not_reduced,\\+cover",
                Some("not(vars(2)),not(reduced),not(cover)"),
            ),
            ("dual(not depth(0))", Some("depth(0)")),
            ("length", None),
            ("level(-1)", None),
            ("connected(1)", None),
            ("not(", None),
            ("safe", None),
        ] {
            let required = Required::parse(text).ok();
            assert_eq!(
                required.as_ref().map(Value::text).as_deref(),
                written,
                "{text}"
            );
            assert_eq!(
                written.and_then(|written| Required::parse(written).ok()),
                required
            );
        }
    }
}
