//! The delays that are added to a node's priority, each for one sign that it leads nowhere.

use super::tuning::{delay, weight};
use crate::coverage::Table;
use crate::search::{NodeId, Remainder, Tree};

/// The delays of a draft, by their causes.
#[derive(Clone, Copy, Default)]
pub struct DraftDelays {
    /// It covers few positive examples.
    pub rarity: u16,
    /// It covers most negative examples.
    pub generality: u8,
    pub inherited: InheritedDelays,
}

/// The delays that a draft passes on to its refinements.
#[derive(Clone, Copy, Default)]
pub struct InheritedDelays {
    /// It has tests that never fail on the examples.
    pub never_fails: u8,
    /// Its table has many rows for each example.
    pub many_rows: u8,
    /// It is a consistent clause already, or refines one.
    pub consistent: u8,
}

/// The delays of a partial theory, by their causes. It tries a recursive clause of the pool so much
/// later than the clause's own priority. A base case or a clause on trust may wait longer still:
/// see `passes` in `theories.rs`.
#[derive(Clone, Copy, Default)]
pub struct TheoryDelays {
    /// Other theories are no larger and no worse.
    pub rank: u32,
    /// Its proofs are long.
    pub long_proofs: u32,
}

impl DraftDelays {
    pub fn total(self) -> u32 {
        let InheritedDelays {
            never_fails,
            many_rows,
            consistent,
        } = self.inherited;
        let inherited = never_fails
            .saturating_add(many_rows)
            .saturating_add(consistent);
        u32::from(self.rarity) + u32::from(self.generality) + u32::from(inherited)
    }
}

impl TheoryDelays {
    pub fn total(self) -> u32 {
        self.rank + self.long_proofs
    }
}

/// The priority with which a node waits: its score or, once it has some of its children, that of
/// the next child.
pub fn current_priority(node: NodeId, tree: &Tree) -> u32 {
    match tree.expansions(node).last().map(|batch| batch.remainder) {
        Some(Remainder::Pending(score)) => score.value() as u32,
        _ => first_priority(node, tree),
    }
}

/// The priority with which a node joined the queue.
pub fn first_priority(node: NodeId, tree: &Tree) -> u32 {
    tree.judgement(node)
        .score()
        .map_or(0, |score| score.value() as u32)
}

/// The delay of a draft of `size` that covers only some of `all` positive examples. A base case is
/// small and covers few or none, so a small draft is never delayed much.
pub fn rarity_delay(covered: u32, all: u32, size: u32) -> u16 {
    let most =
        size.saturating_sub(weight::LITERAL) / delay::SIZE_PER_RARITY + delay::BARE_HEAD_RARITY;
    let delay = match covered {
        _ if all == 0 => 0,
        0 => most + delay::NO_POSITIVE,
        1 if all >= delay::MANY_POSITIVES => most,
        _ => ((delay::RARITY_PER_HALVING * halvings(covered, all)) as u32).min(most),
    };
    delay.try_into().unwrap_or(u16::MAX)
}

/// The delay of a draft that covers most of `all` negative examples. It takes many of them to tell.
pub fn generality_delay(covered: u32, all: u32) -> u8 {
    let doublings = (all / delay::FEW_NEGATIVES).max(1).ilog2() as u8;
    let most = (delay::GENERALITY_PER_DOUBLING * doublings).min(delay::MAX_GENERALITY);
    most.saturating_sub((delay::GENERALITY_PER_HALVING * halvings(covered.max(1), all)) as u8)
}

/// How many times `whole` has to be halved to give `part`.
fn halvings(part: u32, whole: u32) -> f64 {
    (f64::from(whole) / f64::from(part)).log2()
}

/// The further delay of a draft whose table has many more rows for each example than its parent's.
pub fn row_delay(table: &Table, parent: &Table) -> u8 {
    let doublings = |table: &Table| {
        let few = (delay::FEW_ROWS * table.covered().count()).max(1);
        (table.len() / few)
            .checked_ilog2()
            .map_or(0, |it| it as u8 + 1)
    };
    if table.len() <= parent.len() {
        return 0;
    }
    delay::ROWS_PER_DOUBLING * doublings(table).saturating_sub(doublings(parent))
}

/// The delay of a partial theory, where `rank` theories are no larger and no worse, itself
/// included.
pub fn rank_delay(rank: u32) -> u32 {
    let doublings = u64::from(rank)
        .saturating_pow(delay::RANK_NUMERATOR)
        .max(1)
        .ilog2();
    delay::BEST_THEORY + doublings / delay::RANK_DENOMINATOR
}

/// The delay of a partial theory whose proofs took `steps` on so many examples: one for each
/// doubling past the usual.
pub fn long_proof_delay(steps: u64, examples: usize) -> u32 {
    (steps / (delay::USUAL_PROOF_STEPS * examples as u64))
        .max(1)
        .ilog2()
}
