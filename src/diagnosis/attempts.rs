//! The theories that come nearest to a solution of the problem as it is.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use serde::Serialize;

use super::repair::{EXAMPLE_COST, is_recursive, size};
use super::trial::theory_of;
use crate::coverage::Cover;
use crate::explain::{Context, Link, Report, cover_summary};
use crate::logic::{Clause, FxIndexMap};
use crate::problem::ExampleId;
use crate::prolog::{Answer, Interrupt};
use crate::report::{Text, Tone, text};
use crate::search::Search;
use crate::search::requirements::Assessment;

/// Clauses are taken from among so many of a tree's first nodes: from so many of those that are
/// rated best, with at most so many for one rating.
const NODES_SCANNED: usize = 50_000;
const NODES_TAKEN: usize = 80;
const NODES_ALIKE: usize = 3;
/// The most examples that are named in one sentence, and the columns that they may take together.
const MOST_NAMED: usize = 5;
const COLUMNS: usize = 300;

/// A theory that the problem's declarations allow, with its answers.
#[derive(Clone)]
pub struct Attempt {
    pub theory: Vec<Clause>,
    pub cover: Cover,
    /// The examples that it gets wrong. One that is written twice counts once.
    pub mistakes: Vec<ExampleId>,
}

impl Attempt {
    /// What the theory and its exceptions take to write down.
    pub fn cost(&self) -> u32 {
        size(&self.theory) + EXAMPLE_COST * self.mistakes.len() as u32
    }

    /// Whether it is right so often that its mistakes may be the examples' fault: on most of each
    /// kind, and on four in five of all, or all but one.
    pub fn is_nearly_right(&self) -> bool {
        let Cover {
            positives,
            negatives,
            ..
        } = &self.cover;
        let missed = self.mistakes.iter().filter(|it| it.is_positive()).count();
        let covered = self.mistakes.len() - missed;
        let allowed = ((positives.len() + negatives.len()) / 5).max(1);
        (1..=allowed).contains(&(missed + covered))
            && 2 * missed < positives.len()
            && (covered == 0 || 2 * covered < negatives.len())
    }
}

/// The examples that one clause covers by itself.
struct Covered {
    positives: FixedBitSet,
    negatives: FixedBitSet,
    size: u32,
}

pub struct Attempts<'a> {
    context: &'a Context<'a>,
    all: Vec<Attempt>,
    /// The clauses that theories are put together from.
    pool: FxIndexMap<Clause, Covered>,
}

impl<'a> Attempts<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            all: Vec::new(),
            pool: FxIndexMap::default(),
        }
    }

    /// The one with the fewest mistakes, and of those the smallest.
    pub fn best(&self) -> Option<&Attempt> {
        self.all
            .iter()
            .min_by_key(|it| (it.mistakes.len(), size(&it.theory)))
    }

    /// The one that explains the examples most cheaply, if some of them are taken to be wrong.
    pub fn cheapest(&self) -> Option<&Attempt> {
        self.all
            .iter()
            .min_by_key(|it| (it.cost(), it.mistakes.len()))
    }

    /// The other examples, just as few, whose setting aside would explain the rest nearly as well.
    pub fn rival_of(&self, mistakes: &[ExampleId]) -> Option<Vec<ExampleId>> {
        let to_beat = self.cheapest()?.cost() + EXAMPLE_COST;
        let near = self
            .all
            .iter()
            .filter(|it| it.is_nearly_right() && it.cost() < to_beat);
        let others = near
            .sorted_by_key(|it| it.cost())
            .map(|it| it.mistakes.clone());
        others
            .into_iter()
            .find(|it| it.len() == mistakes.len() && it != mistakes)
    }

    /// The most positive examples, of those that an attempt misses, that one more clause would
    /// cover with no negative one. Several that have a clause in common are no noise.
    pub fn most_left_to_a_clause(&self, attempt: &Attempt) -> usize {
        let missed = attempt
            .cover
            .positives
            .iter()
            .positions(|&it| it != Answer::Yes);
        let missed: FixedBitSet = missed.collect();
        let consistent = self.pool.values().filter(|it| it.negatives.is_clear());
        consistent
            .map(|it| it.positives.intersection_count(&missed))
            .max()
            .unwrap_or(0)
    }

    /// Proves a theory on the examples and keeps it. Returns those that it gets wrong.
    pub fn add(&mut self, theory: Vec<Clause>, interrupt: &Interrupt) -> Vec<ExampleId> {
        if let Some(known) = self.all.iter().find(|it| it.theory == theory) {
            return known.mistakes.clone();
        }
        if theory.is_empty() || !theory.iter().all(|clause| self.is_allowed(clause)) {
            return Vec::new();
        }
        let Some(cover) = self.cover(&theory, interrupt) else {
            return Vec::new();
        };
        let wrong = cover.mistakes().map(|(example, _)| example);
        let mistakes = wrong
            .unique_by(|it| it.content(self.context.problem))
            .collect_vec();
        self.all.push(Attempt {
            theory,
            cover,
            mistakes: mistakes.clone(),
        });
        mistakes
    }

    /// A search also keeps clauses that are past its limits, on the way to others.
    fn is_allowed(&self, clause: &Clause) -> bool {
        self.context.setup.requirements.assess(clause) == Assessment::Meets
    }

    fn cover(&self, theory: &[Clause], interrupt: &Interrupt) -> Option<Cover> {
        Cover::of_theory(
            theory,
            self.context.problem,
            self.context.settings,
            interrupt,
        )
        .ok()
    }

    /// Takes the best theory of a search, and the best that its clauses can be put together to. A
    /// learner that looks for an exact solution keeps no theory with a few mistakes of each kind.
    pub fn look_through(&mut self, search: &Search, interrupt: &Interrupt) {
        let tree = search.tree();
        if let Some(best) = search.best() {
            self.add(theory_of(best, search), interrupt);
        }
        let rated = tree.nodes().take(NODES_SCANNED).filter_map(|node| {
            let rating = tree.judgement(node).rating()?;
            Some(((rating.positives, rating.negatives), node))
        });
        let promising =
            rated
                .into_group_map()
                .into_iter()
                .sorted_by_key(|((positives, negatives), _)| {
                    (
                        Reverse(i64::from(*positives) - 2 * i64::from(*negatives)),
                        *negatives,
                    )
                });
        let nodes = promising.flat_map(|(_, nodes)| nodes.into_iter().take(NODES_ALIKE));
        for clause in nodes
            .take(NODES_TAKEN)
            .flat_map(|node| theory_of(node, search))
        {
            self.add_to_pool(clause, interrupt);
        }
        // Which is better, to miss a positive example or to cover a negative one, is not known.
        for weight in [1, 2, 16] {
            self.add(self.greedy_cover(weight), interrupt);
        }
    }

    fn add_to_pool(&mut self, clause: Clause, interrupt: &Interrupt) {
        let theory = [clause];
        let [clause] = &theory;
        if is_recursive(&theory) || self.pool.contains_key(clause) || !self.is_allowed(clause) {
            return;
        }
        let Some(cover) = self.cover(&theory, interrupt) else {
            return;
        };
        let covered = |is_positive| {
            let examples = cover
                .iter()
                .filter(|(it, _)| it.is_positive() == is_positive);
            examples
                .positions(|(it, answer)| it.is_covered_by(answer))
                .collect()
        };
        let covered = Covered {
            positives: covered(true),
            negatives: covered(false),
            size: size(&theory),
        };
        let [clause] = theory;
        self.pool.insert(clause, covered);
    }

    /// Adds the clause that saves the most mistakes for its size, for as long as one saves any. A
    /// negative example counts `weight` times.
    fn greedy_cover(&self, weight: i64) -> Vec<Clause> {
        let mut positives = FixedBitSet::new();
        let mut negatives = FixedBitSet::new();
        let mut theory = Vec::new();
        while theory.len() < self.context.settings.max_clauses.into() {
            let gain = |it: &Covered| {
                let gained = it.positives.difference_count(&positives) as i64;
                gained - weight * it.negatives.difference_count(&negatives) as i64
            };
            let useful = self.pool.iter().filter(|(_, it)| gain(it) > 0);
            let saving = |it: &Covered| i64::from(EXAMPLE_COST) * gain(it) - i64::from(it.size);
            let Some((clause, covered)) = useful.min_by_key(|(_, it)| Reverse(saving(it))) else {
                break;
            };
            positives.union_with(&covered.positives);
            negatives.union_with(&covered.negatives);
            theory.push(clause.clone());
        }
        theory
    }
}

/// The best theory so far, as it is reported.
#[derive(Serialize)]
pub struct Best {
    theory: Vec<String>,
    /// How many examples of each kind it covers.
    positives: u32,
    negatives: u32,
    /// The examples that it gets wrong.
    errors: Vec<String>,
    #[serde(skip)]
    summary: Text,
    #[serde(skip)]
    link: Link,
}

impl Best {
    pub fn new(attempt: &Attempt, context: &Context<'_>) -> Self {
        let Attempt {
            theory,
            cover,
            mistakes,
        } = attempt;
        let theory = theory
            .iter()
            .map(|it| context.printer.clause(it))
            .collect_vec();
        let wrong = match mistakes.as_slice() {
            [] => Text::default(),
            mistakes => text![". It is wrong on ", listed(mistakes, context)],
        };
        Self {
            positives: cover.positives_covered(),
            negatives: cover.negatives_covered(),
            errors: mistakes.iter().map(|it| it.text(context.problem)).collect(),
            summary: text![cover_summary(cover), wrong, "."],
            link: Link::Explore {
                theory: theory.join("\n"),
                assignments: Vec::new(),
            },
            theory,
        }
    }

    /// `above` is a theory that the report has shown already.
    pub fn describe(&self, above: Option<&[String]>, report: &mut Report) {
        report.heading("The best theory so far");
        let start = match above == Some(&self.theory) {
            true => "It is the first above. As the problem stands, it ",
            false => {
                self.theory
                    .iter()
                    .for_each(|it| _ = report.inset(Tone::Code.of(it)));
                "It "
            }
        };
        report
            .paragraph(text![start, &self.summary])
            .link(self.link.clone());
    }
}

/// Such as `p(a), p(b) and 3 more`.
pub fn listed(examples: &[ExampleId], context: &Context<'_>) -> Text {
    let longest = COLUMNS / examples.len().clamp(1, MOST_NAMED);
    let mut items = examples
        .iter()
        .take(MOST_NAMED)
        .map(|&it| context.example(it).clipped(longest))
        .collect_vec();
    if examples.len() > MOST_NAMED {
        items.push(format!("{} more", examples.len() - MOST_NAMED).into());
    }
    Text::listing(items)
}
