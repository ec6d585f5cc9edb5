//! Conditions on nodes, for finding one and for running until one appears.

use std::cmp::Ordering;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::explain::{Learners, Naming};
use crate::logic::{Var, VariableNames, is_name_char};
use crate::operators::ClauseId;
use crate::search::{NodeId, Search, Standing, Verdict};
use crate::settings::{Scoring, Value, Word};

/// A condition on a node. Its words must all hold: verdicts and states, comparisons such as
/// `cost<50`, and Prolog text.
#[derive(Clone, Debug)]
pub struct Query {
    pub text: String,
    tests: Vec<Test>,
    /// Pieces of clauses without white space, each in two spellings: as typed, and with variables
    /// named in order of appearance.
    fragments: Vec<[String; 2]>,
}

/// A word of a query that is not Prolog text.
#[derive(Clone, Debug)]
enum Test {
    Node(NodeId),
    Verdict(Verdict),
    State(State),
    Compare {
        measure: Measure,
        accepts: &'static [Ordering],
        bound: f64,
    },
}

type State = fn(Standing) -> bool;
type Measure = fn(&Search, NodeId) -> Option<f64>;

const STATES: &[(&str, State)] = &[
    ("waiting", |standing| standing == Standing::Waiting),
    ("refined", |standing| standing == Standing::Refined),
    ("pruned", |standing| matches!(standing, Standing::Pruned(_))),
    ("dropped", |standing| standing == Standing::Discarded),
];

/// A node's score. It goes by `score`, and by the name of any score that the Theory pane shows.
const SCORE: Measure = |search, node| Some(search.tree().judgement(node).score()?.value());

/// What else a comparison can be about.
const MEASURES: &[(&str, Measure)] = &[
    ("depth", |search, node| {
        Some(search.tree().depth(node).into())
    }),
    ("clauses", |search, node| {
        Some(search.tree().theory(node).len() as f64)
    }),
    ("pos", |search, node| {
        Some(search.tree().judgement(node).rating()?.positives.into())
    }),
    ("neg", |search, node| {
        Some(search.tree().judgement(node).rating()?.negatives.into())
    }),
    ("generated", |search, _| {
        Some(search.counts().generated as f64)
    }),
    ("refined", |search, _| Some(search.counts().refined as f64)),
    ("waiting", |search, _| Some(search.counts().waiting as f64)),
];

/// Each sign, with the outcomes that satisfy it. `<=` comes before `<`, so that it is tried first.
const RELATIONS: &[(&str, &[Ordering])] = &[
    ("<=", &[Ordering::Less, Ordering::Equal]),
    ("=<", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
    ("=", &[Ordering::Equal]),
];

impl Test {
    fn parse(word: &str, measures: &[(&str, Measure)]) -> Option<Self> {
        let verdict = |word| Verdict::parse(word).ok().map(Self::Verdict);
        let node = || Some(Self::Node(NodeId(word.strip_prefix('#')?.parse().ok()?)));
        let state = || {
            STATES
                .iter()
                .find(|(name, _)| *name == word)
                .map(|&(_, state)| Self::State(state))
        };
        let comparison = || {
            let ((name, bound), accepts) = RELATIONS
                .iter()
                .find_map(|&(sign, accepts)| Some((word.split_once(sign)?, accepts)))?;
            let &(_, measure) = measures.iter().find(|&&(known, _)| known == name)?;
            Some(Self::Compare {
                measure,
                accepts,
                bound: bound.parse().ok()?,
            })
        };
        let word = if word == "repeated" {
            Verdict::RepeatedLiteral.name()
        } else {
            word
        };
        verdict(word)
            .or_else(node)
            .or_else(state)
            .or_else(comparison)
    }

    fn holds(&self, search: &Search, node: NodeId) -> bool {
        match *self {
            Self::Node(wanted) => node == wanted,
            Self::Verdict(verdict) => search.tree().judgement(node).verdict() == verdict,
            Self::State(state) => state(search.standing(node)),
            Self::Compare {
                measure,
                accepts,
                bound,
            } => measure(search, node)
                .is_some_and(|value| accepts.contains(&value.total_cmp(&bound))),
        }
    }
}

impl Query {
    /// Fails on a comparison of something that is not among the measures.
    pub fn new(text: &str, search: &Search, learners: &dyn Learners) -> Result<Self, String> {
        let added = learners.scores().iter().map(|score| score.scoring);
        let scorings = [Scoring::COST, Scoring::MERIT]
            .into_iter()
            .chain(added)
            .chain([search.setup().settings.score]);
        let names = scorings
            .map(|scoring| scoring.name)
            .chain([search.setup().settings.score_label(), "score"])
            .unique();
        let scores = names.map(|name| (name, SCORE));
        let measures = scores.chain(MEASURES.iter().copied()).collect_vec();
        let mut tests = Vec::new();
        let mut prolog = String::new();
        let words = text.split_whitespace().collect_vec();
        let mut rest = words.as_slice();
        while let [word, ..] = rest {
            // A comparison may be written with spaces.
            let test = (1..=rest.len().min(3))
                .rev()
                .find_map(|n| Some((Test::parse(&rest[..n].concat(), &measures)?, n)));
            rest = &rest[test.as_ref().map_or(1, |&(_, length)| length)..];
            match test {
                Some((test, _)) => tests.push(test),
                None if is_comparison(word) => {
                    let names = measures.iter().map(|(name, _)| name);
                    return Err(format!("`{word}` compares none of {}", names.format(", ")));
                }
                None => prolog.extend([*word, if word.ends_with('.') { " " } else { "" }]),
            }
        }
        let spellings = |fragment: &str| [fragment.into(), renamed(fragment)];
        Ok(Self {
            text: text.into(),
            tests,
            fragments: prolog.split_whitespace().map(spellings).collect(),
        })
    }

    pub fn matcher(&self) -> Matcher<'_> {
        let shapes = self
            .fragments
            .iter()
            .flatten()
            .map(|fragment| shape(fragment))
            .collect();
        Matcher {
            query: self,
            shapes,
            fits: FxHashMap::default(),
            naming: Naming::default(),
        }
    }
}

/// A query, with caches for the clauses of one search.
pub struct Matcher<'a> {
    query: &'a Query,
    /// The [`shape`] of each spelling of each fragment.
    shapes: Vec<String>,
    /// Whether a clause could hold a fragment, if its variables had the right names.
    fits: FxHashMap<ClauseId, bool>,
    naming: Naming,
}

impl Matcher<'_> {
    /// Each fragment must be in the theory, with the variables named as on the screen or in order
    /// of appearance, and one must be in a clause that the node's step made.
    pub fn matches(&mut self, search: &Search, node: NodeId) -> bool {
        let Query {
            tests, fragments, ..
        } = self.query;
        if !tests.iter().all(|test| test.holds(search, node)) {
            return false;
        }
        if fragments.is_empty() {
            return true;
        }
        let theory = search.tree().theory(node);
        let new = search.tree().new_clauses(node);
        let could_fit = |&id: &ClauseId| {
            *self.fits.entry(id).or_insert_with(|| {
                let clause = shape(&search.setup().text(&[id]).concat());
                self.shapes.iter().any(|fragment| clause.contains(fragment))
            })
        };
        if !theory[new.clone()].iter().any(could_fit) {
            return false;
        }
        let shown = self.naming.shown(search, node);
        let plain = search.setup().text(theory);
        let holds = |position: usize, spellings: &[String; 2]| {
            [shown.clause(position).as_str(), &plain[position]]
                .iter()
                .any(|text| {
                    spellings
                        .iter()
                        .any(|fragment| text.replace(' ', "").contains(fragment))
                })
        };
        fragments
            .iter()
            .all(|fragment| (0..theory.len()).any(|position| holds(position, fragment)))
            && new
                .cartesian_product(fragments)
                .any(|(position, fragment)| holds(position, fragment))
    }
}

/// The text without the characters that the names of variables are made of.
fn shape(text: &str) -> String {
    text.replace(
        |c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || c == ' ',
        "",
    )
}

/// Whether the word has the form of a comparison, whatever it compares.
fn is_comparison(word: &str) -> bool {
    let mut splits = RELATIONS
        .iter()
        .filter_map(|(sign, _)| word.split_once(sign));
    splits.any(|(name, bound)| {
        name.bytes().all(|letter| letter.is_ascii_lowercase()) && bound.parse::<f64>().is_ok()
    })
}

/// The fragment with its variables named `A`, `B`, … in order of appearance.
fn renamed(fragment: &str) -> String {
    let mut variables = Vec::new();
    let mut rename = |word: String| {
        if !word.starts_with(|c: char| c.is_uppercase() || c == '_') {
            return word;
        }
        let known = variables
            .iter()
            .position(|known| *known == word && word != "_");
        variables.extend(known.is_none().then_some(word));
        VariableNames::default()
            .get(Var(known.unwrap_or(variables.len() - 1) as u32))
            .into_owned()
    };
    fragment
        .chars()
        .chunk_by(|&c| is_name_char(c))
        .into_iter()
        .map(|(_, word)| rename(word.collect()))
        .collect()
}
