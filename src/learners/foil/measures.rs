//! Information, gain and encoding length.

use rustc_hash::FxHashSet;

use crate::logic::{Clause, TermRef, Var};
use crate::problem::ExampleId;

/// Gains are rounded to this many parts of a bit, so that two which are equal on paper tie.
const PRECISION: f64 = 1e10;

/// How many tuples, or how many examples, there are of each sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub positive: u32,
    pub negative: u32,
}

impl Tally {
    pub fn total(self) -> u64 {
        u64::from(self.positive) + u64::from(self.negative)
    }

    /// The bits that it takes to say that a tuple is positive.
    pub fn information(self) -> f64 {
        (self.total() as f64 / f64::from(self.positive)).log2()
    }

    /// Whether its clause covers a positive example and no negative one.
    pub fn is_finished(self) -> bool {
        self.positive > 0 && self.negative == 0
    }

    /// The most that a step can gain if it keeps `kept` of the positive tuples.
    pub fn bound(self, kept: u32) -> f64 {
        weighted(kept, self.information())
    }
}

/// What a step does to a table, as far as its gain depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    pub after: Tally,
    /// The positive tuples from before the step that some tuple after it extends.
    pub kept: u32,
}

impl Effect {
    /// The information that the step saves on each positive tuple, times those that it keeps.
    pub fn gain(self, before: Tally) -> f64 {
        weighted(self.kept, before.information() - self.after.information())
    }
}

/// All that is counted while a step is applied to a table, row by row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The tuples after the step.
    pub tuples: Tally,
    /// The examples that those tuples extend.
    pub examples: Tally,
    /// The step binds new variables, in one way for each positive tuple and at most one for each
    /// negative.
    pub is_determinate: bool,
    kept: u32,
    /// An example's rows are next to each other, so this is enough to count each example once.
    latest: Option<ExampleId>,
}

impl Counts {
    /// The counts before the first row. Only a step that binds a variable can be determinate.
    pub fn new(binds_variables: bool) -> Self {
        Self {
            is_determinate: binds_variables,
            ..Self::default()
        }
    }

    /// The counts of a step that extends no positive tuple in more than one way, from those of the
    /// table `after` it.
    pub fn one_to_one(before: Tally, after: Self) -> Self {
        Self {
            kept: after.tuples.positive.min(before.positive),
            ..after
        }
    }

    /// Counts a tuple of `example` that the step turns into `extensions` tuples.
    pub fn add(&mut self, example: ExampleId, extensions: u32) {
        self.is_determinate &= extensions == 1 || (extensions == 0 && !example.is_positive());
        if extensions == 0 {
            return;
        }
        let is_another = u32::from(self.latest.replace(example) != Some(example));
        if example.is_positive() {
            self.kept += 1;
            self.tuples.positive += extensions;
            self.examples.positive += is_another;
        } else {
            self.tuples.negative += extensions;
            self.examples.negative += is_another;
        }
    }

    pub fn effect(self) -> Effect {
        Effect {
            after: self.tuples,
            kept: self.kept,
        }
    }
}

fn weighted(tuples: u32, bits: f64) -> f64 {
    if tuples == 0 {
        0.0
    } else {
        (f64::from(tuples) * bits * PRECISION).round() / PRECISION
    }
}

/// The bits that it takes to pick `covered` out of `examples` by listing them.
pub fn example_bits(examples: usize, covered: usize) -> f64 {
    let choices = (0..covered.min(examples - covered))
        .map(|taken| (examples - taken) as f64 / (taken + 1) as f64);
    (examples as f64).log2() + choices.map(f64::log2).sum::<f64>()
}

/// The bits that it takes to write a body in any order: for each literal one of the `declarations`,
/// and for each of its places an old variable or a new one. A negated literal has a declaration of
/// its own, so no bit goes to a sign.
pub fn body_bits(clause: &Clause, declarations: usize) -> f64 {
    let mut old: FxHashSet<Var> = clause.head().variables().collect();
    let literal_bits = |(position, literal): (u32, TermRef<'_>)| {
        let places = literal.variables().count() as f64 * (old.len() as f64 + 1.0).log2();
        old.extend(literal.variables());
        (declarations.max(1) as f64).log2() + places - f64::from(position).log2()
    };
    (1..).zip(clause.body()).map(literal_bits).sum()
}
