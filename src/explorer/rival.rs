//! One side of a race, as a user writes it.

use std::fmt;

use itertools::Itertools;

use crate::learners::Catalogue;
use crate::settings::{Assignment, Choices, Preset, SettingError};

/// One side of a race: a preset, settings such as `steps=equalities`, or a preset and then
/// settings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rival(pub Choices);

impl Rival {
    /// Its own choices, over those that all sides share.
    pub fn over(&self, shared: &Choices) -> Choices {
        let mut choices = Choices {
            preset: self.0.preset.or(shared.preset),
            ..shared.clone()
        };
        choices.extend(self.0.assignments.iter().cloned());
        choices
    }

    /// Spaces or commas part the words. A comma may also be part of a value, as in
    /// `require=connected,reduced`.
    pub fn parse(text: &str, catalogue: &Catalogue) -> Result<Self, SettingError> {
        let pieces = text
            .split([' ', ','])
            .filter(|piece| !piece.is_empty())
            .map(str::to_owned);
        let mut words = pieces
            .coalesce(
                |word, piece| match word.contains('=') && !piece.contains('=') {
                    true => Ok(format!("{word},{piece}")),
                    false => Err((word, piece)),
                },
            )
            .peekable();
        let name = if words.peek().is_none() {
            Some(String::new())
        } else {
            words.next_if(|word| !word.contains('='))
        };
        let preset = name.map(|name| catalogue.preset(&name)).transpose()?;
        Ok(Self(Choices {
            preset,
            assignments: words.map(|word| catalogue.parse(&word)).try_collect()?,
        }))
    }
}

impl fmt::Display for Rival {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = self
            .0
            .preset
            .iter()
            .map(Preset::to_string)
            .chain(self.0.assignments.iter().map(Assignment::to_string));
        f.pad(&words.collect_vec().join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rival_is_a_preset_and_settings() {
        for (text, read) in [
            ("badea", Some("badea")),
            (
                " badea,steps=equalities  starts=empty",
                Some("badea steps=equalities starts=empty"),
            ),
            (
                "require=connected,reduced,order=static",
                Some("require=connected,reduced order=static"),
            ),
            ("", None),
            ("hyper", None),
            ("badea foil", None),
            ("order=static badea", None),
        ] {
            assert_eq!(
                Rival::parse(text, &Catalogue::default())
                    .ok()
                    .map(|rival| rival.to_string())
                    .as_deref(),
                read,
                "{text}"
            );
        }
    }
}
