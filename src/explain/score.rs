//! A score opened into its terms.

use super::context::Context;
use super::report::{Text, Tone, text};
use crate::refine::ClauseId;
use crate::search::{Cover, Score, Size};

/// One term of a score: so many of something, at a weight.
pub struct Summand {
    pub name: &'static str,
    pub weight: i32,
    pub count: u32,
}

pub struct Sum {
    pub name: &'static str,
    pub total: Score,
    pub summands: Vec<Summand>,
    /// Why the total is not what the terms add up to.
    pub exception: Option<&'static str>,
}

impl Sum {
    /// Such as `cost 54 = 4 variables + 10·2 literals + 10·3 negatives`.
    pub fn text(&self) -> Text {
        let total = Tone::Heading.of(format!("{} {}", self.name, self.total));
        if let Some(exception) = self.exception {
            return text![total, ", since ", exception];
        }
        self.summands.iter().enumerate().fold(total.and(" ="), |text, (index, summand)| {
            let sign = match summand.weight {
                ..0 => " − ",
                _ if index == 0 => " ",
                _ => " + ",
            };
            text![text, sign, summand.product(), " ", Tone::Quiet.of(summand.name)]
        })
    }
}

impl Summand {
    pub fn product(&self) -> String {
        match self.weight.abs() {
            1 => self.count.to_string(),
            weight => format!("{weight}·{}", self.count),
        }
    }
}

/// Every score of a theory, the one that steers the search first.
pub fn sums(context: &mut Context<'_>, theory: &[ClauseId], cover: &Cover) -> Vec<Sum> {
    let size: Size = theory.iter().map(|&clause| context.bench.prepared(clause).size).sum();
    let (settings, negatives) = (context.settings, cover.negatives_covered());
    let summand = |name, weight: u16, count| Summand { name, weight: weight.into(), count };
    vec![Sum {
        name: "cost",
        total: Score::cost(size, negatives, settings),
        summands: vec![
            summand("variables", settings.variable_weight, size.variables),
            summand("literals", settings.literal_weight, size.literals),
            summand("negatives", settings.negative_weight, negatives),
        ],
        exception: (negatives == 0).then_some("it covers no negative example"),
    }]
}
