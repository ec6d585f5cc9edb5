//! A score opened into its terms.

use super::context::Context;
use super::parts;
use crate::coverage::Cover;
use crate::prolog::Interrupted;
use crate::report::{Text, Tone, text};
use crate::search::{NodeId, Score, Size};
use crate::settings::Scoring;

/// One term of a score: so many of something, at a weight.
pub struct Summand {
    pub name: &'static str,
    pub weight: i32,
    pub count: u32,
}

pub struct Sum {
    pub scoring: Scoring,
    /// `None` for a theory that this score does not apply to.
    pub total: Option<Score>,
    pub summands: Vec<Summand>,
    /// What follows the total where the summands don't tell the story, such as `, since …` or ` = …`.
    pub working: Option<Text>,
}

impl Sum {
    pub fn total_text(&self) -> String {
        self.total.map_or_else(|| "none".into(), |total| total.to_string())
    }

    /// Such as `cost 54 = 4 variables + 10·2 literals + 10·3 negatives`.
    pub fn text(&self) -> Text {
        let total = Tone::Heading.of(format!("{} {}", self.scoring, self.total_text()));
        if let Some(working) = &self.working {
            return total.and(working);
        }
        self.summands.iter().enumerate().fold(total.and(" ="), |text, (index, summand)| {
            let sign = match summand.weight {
                ..0 => " − ",
                _ if index == 0 => " ",
                _ => " + ",
            };
            text![text, sign, summand.product(), " ", Tone::Quiet.of(summand.noun())]
        })
    }
}

impl Summand {
    fn noun(&self) -> String {
        let (noun, rest) = self.name.split_at(self.name.find(' ').unwrap_or(self.name.len()));
        if self.count == 1 { noun.trim_end_matches('s').to_owned() + rest } else { self.name.into() }
    }

    pub fn product(&self) -> String {
        match self.weight.abs() {
            1 => self.count.to_string(),
            weight => format!("{weight}·{}", self.count),
        }
    }
}

/// Every score of a node, the one that steers the search first.
pub fn sums(context: &mut Context<'_>, node: NodeId, cover: &Cover) -> Result<Vec<Sum>, Interrupted> {
    let size: Size = context.tree.theory(node).iter().map(|&clause| context.cache.compiled(clause).size).sum();
    let positives = cover.positives_covered();
    let negatives = cover.negatives_covered();
    let summand = |name, weight, count| Summand { name, weight, count };
    let merit = Sum {
        scoring: Scoring::Merit,
        total: Some(Score::merit(size, positives, negatives)),
        summands: vec![
            summand("positives", 1, positives),
            summand("negatives", -1, negatives),
            summand("literals", -1, size.literals),
        ],
        working: None,
    };
    let mut sums = vec![cost(context, size, cover), merit];
    sums.extend(parts::first(|part| part.sum(context, node))?);
    sums.sort_by_key(|sum| sum.scoring != context.settings.score);
    Ok(sums)
}

fn cost(context: &Context<'_>, size: Size, cover: &Cover) -> Sum {
    let settings = context.settings;
    let missed = (cover.positives.len() as u32 - cover.positives_covered(), "positives missed", "misses", "positive");
    let covered = (cover.negatives_covered(), "negatives", "covers", "negative");
    let ((mistakes, name, verb, kind), (fatal, _, fatal_verb, fatal_kind)) =
        if settings.steps.is_upward() { (missed, covered) } else { (covered, missed) };
    let summand = |name, weight: u16, count| Summand { name, weight: weight.into(), count };
    Sum {
        scoring: Scoring::Cost,
        total: (fatal == 0).then(|| Score::cost(size, mistakes, settings)),
        summands: vec![
            summand("variables", settings.variable_weight, size.variables),
            summand("literals", settings.literal_weight, size.literals),
            summand(name, settings.negative_weight, mistakes),
        ],
        working: match (fatal, mistakes) {
            (1.., _) => Some(format!(", since it {fatal_verb} a {fatal_kind} example").into()),
            (0, 0) => Some(format!(", since it {verb} no {kind} example").into()),
            _ => None,
        },
    }
}
