//! A score written out as the sum of its terms.

use crate::report::{Text, Tone, text};
use crate::search::Score;
use crate::settings::{Scoring, Settings};

/// One term of a score: a count times a weight.
pub struct Summand {
    pub name: &'static str,
    pub weight: i32,
    pub count: u32,
}

/// A node's score, with the terms that add up to it.
pub struct Sum {
    pub scoring: Scoring,
    /// `None` for a theory that this score does not apply to.
    pub total: Option<Score>,
    pub summands: Vec<Summand>,
    /// Text to show after the total in the place of the summands, such as `, since …` or ` = …`.
    pub working: Option<Text>,
}

impl Sum {
    pub fn total_text(&self) -> String {
        self.total
            .map_or_else(|| "none".into(), |total| total.to_string())
    }

    /// Such as `cost 54 = 4 variables + 10·2 literals + 10·3 negatives`.
    pub fn text(&self, settings: &Settings) -> Text {
        let total = Tone::Heading.of(format!(
            "{} {}",
            settings.label(self.scoring),
            self.total_text()
        ));
        if let Some(working) = &self.working {
            return total.and(working);
        }
        self.summands
            .iter()
            .enumerate()
            .fold(total.and(" ="), |text, (index, summand)| {
                let sign = match summand.weight {
                    ..0 => " − ",
                    _ if index == 0 => " ",
                    _ => " + ",
                };
                text![
                    text,
                    sign,
                    summand.product(),
                    " ",
                    Tone::Quiet.of(summand.noun())
                ]
            })
    }
}

impl Summand {
    fn noun(&self) -> String {
        let (noun, rest) = self
            .name
            .split_at(self.name.find(' ').unwrap_or(self.name.len()));
        if self.count == 1 {
            noun.trim_end_matches('s').to_owned() + rest
        } else {
            self.name.into()
        }
    }

    pub fn product(&self) -> String {
        match self.weight.abs() {
            1 => self.count.to_string(),
            weight => format!("{weight}·{}", self.count),
        }
    }
}
