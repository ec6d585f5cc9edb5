//! Information, gain and encoding length.

use rustc_hash::FxHashSet;

use crate::logic::{Clause, TermRef, Var};
use crate::problem::ExampleId;

/// Gains are rounded to this many parts of a bit, so that two which are equal on paper tie.
const PRECISION: f64 = 1e10;

/// How many positive and negative tuples a table has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub positive: u64,
    pub negative: u64,
    /// The examples that those tuples extend.
    pub positive_examples: u32,
    pub negative_examples: u32,
}

impl Tally {
    pub fn tuples(self) -> u64 {
        self.positive + self.negative
    }

    /// The bits that it takes to say that a tuple is positive.
    pub fn information(self) -> f64 {
        (self.tuples() as f64 / self.positive as f64).log2()
    }

    /// Whether its clause covers a positive example and no negative one.
    pub fn is_finished(self) -> bool {
        self.positive > 0 && self.negative == 0
    }

    /// The most that a step can gain if it keeps `kept` of the positive tuples.
    pub fn bound(self, kept: u64) -> f64 {
        weighted(kept, self.information())
    }
}

/// What a step does to a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    pub after: Tally,
    /// The positive tuples from before the step that some tuple after it extends.
    pub kept: u64,
    /// It binds new variables, in one way for each positive tuple and at most one for each
    /// negative.
    pub is_determinate: bool,
    /// The example of the last tuple that was counted.
    pub(super) latest: Option<ExampleId>,
}

impl Effect {
    /// The effect of a step that extends no positive tuple in more than one way.
    pub(super) fn one_to_one(before: Tally, after: Tally) -> Self {
        Self { after, kept: after.positive.min(before.positive), ..Self::default() }
    }

    /// Counts a tuple of `example` that the step turns into `extensions` tuples.
    pub(super) fn count(&mut self, example: ExampleId, extensions: u64) {
        self.is_determinate &= extensions == 1 || (extensions == 0 && !example.is_positive());
        if extensions == 0 {
            return;
        }
        let is_another = u32::from(self.latest.replace(example) != Some(example));
        if example.is_positive() {
            self.kept += 1;
            self.after.positive += extensions;
            self.after.positive_examples += is_another;
        } else {
            self.after.negative += extensions;
            self.after.negative_examples += is_another;
        }
    }

    /// The information that the step saves on each positive tuple, times those that it keeps.
    pub fn gain(self, before: Tally) -> f64 {
        weighted(self.kept, before.information() - self.after.information())
    }
}

fn weighted(tuples: u64, bits: f64) -> f64 {
    if tuples == 0 { 0.0 } else { (tuples as f64 * bits * PRECISION).round() / PRECISION }
}

/// The bits that it takes to pick `covered` out of `examples` by listing them.
pub fn example_bits(examples: usize, covered: usize) -> f64 {
    let choices = (0..covered.min(examples - covered)).map(|taken| (examples - taken) as f64 / (taken + 1) as f64);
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
