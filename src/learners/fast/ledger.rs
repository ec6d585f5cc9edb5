//! What the lift knows of the tree's nodes, beyond what the tree holds. It is written one expansion at
//! a time, and unwritten likewise when the tree has been rolled back.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::flow::DraftStep;
use crate::operators::ClauseId;
use crate::prolog::Rule;
use crate::search::{NodeId, Remainder, Search, Setup, Theory, Tree};

#[derive(Default)]
pub struct Ledger {
    /// One for each node but the root.
    entries: Vec<Entry>,
    /// One for each of the tree's batches.
    notes: Vec<Note>,
    pub pool: Pool,
    pub partials: Vec<Partial>,
    /// For each of [`Partial::merits`], how many partial theories there are of each size and merit.
    censuses: [BTreeMap<(u32, u32), u32>; 2],
    /// The clauses of each partial theory and each solution, sorted.
    made: FxHashSet<Theory>,
    pub solutions: Vec<Solved>,
    pub clock: Clock,
}

#[derive(Clone, Copy, Default)]
pub struct Clock {
    /// The latest turn that has come.
    pub turn: u32,
    pub work: u64,
    /// The most inferences that a call in a table has needed.
    pub longest_call: u64,
}

pub struct Entry {
    pub role: Role,
    /// How many of a draft's moves have been made.
    pub made: u32,
    /// What a draft, and each draft below it, waits for steps that may well be idle.
    pub delay: u8,
}

pub enum Role {
    /// A theory that is kept as it is, and gets new drafts beside it.
    Given,
    /// A draft that no move has made: the theory's clause at `position`.
    Start {
        position: u32,
    },
    Draft(DraftStep),
    /// By its place among the partial theories.
    Theory(u32),
    /// It has no children.
    Leaf,
}

/// The ledger before an expansion.
struct Note {
    parent: NodeId,
    made: u32,
    tried: Option<Box<Tried>>,
    entries: u32,
    pool: u32,
    partials: u32,
    solutions: u32,
    clock: Clock,
}

/// The finished clauses.
#[derive(Default)]
pub struct Pool {
    pub clauses: Vec<Pooled>,
    /// The clauses whose turn is each number.
    pub by_turn: Vec<Vec<u32>>,
    /// The clauses that don't recurse, less those that an earlier one makes needless.
    pub bases: Vec<u32>,
}

pub struct Pooled {
    pub node: NodeId,
    pub clause: ClauseId,
    /// With its loose ends.
    pub size: u32,
    pub turn: u32,
    pub is_recursive: bool,
    /// The positive examples that it covers or, if it recurses, might.
    pub positives: FixedBitSet,
    pub rule: OnceCell<Box<Rule>>,
}

/// A consistent theory that misses some positive examples.
pub struct Partial {
    pub node: NodeId,
    pub theory: Theory,
    /// The clauses that don't recurse come first, and are this many.
    pub bases: usize,
    /// One of those was taken on trust.
    pub has_trusted_base: bool,
    /// The turns that it waits because its proofs are long.
    pub slowness: u32,
    pub size: u32,
    pub covered: FixedBitSet,
    /// The length of the shortest positive example that it misses.
    pub shortest_missed: u32,
    /// What its recursive clauses might cover.
    pub hoped: FixedBitSet,
    pub tried: Tried,
}

pub struct Solved {
    pub node: NodeId,
    pub theory: Theory,
    pub size: u32,
    /// The work after which it waits no longer.
    pub deadline: u64,
}

/// For each turn, how many of the pool's clauses a theory has tried.
#[derive(Clone, Default)]
pub struct Tried {
    /// In each kind of trial.
    pub counts: [Vec<u32>; 3],
    /// How many of the pool's bases the latest set cover chose from.
    pub bases: usize,
}

impl Entry {
    pub fn new(role: Role) -> Self {
        Self { role, made: 0, delay: 0 }
    }
}

impl Pooled {
    pub fn rule(&self, setup: &Setup) -> &Rule {
        self.rule.get_or_init(|| Box::new(Rule::from(&setup.clauses.clause(self.clause))))
    }
}

impl Pool {
    /// A base that covers all of `positives`, and is no larger than `size`.
    pub fn better_than(&self, positives: &FixedBitSet, size: u32) -> Option<&Pooled> {
        let mut bases = self.bases.iter().map(|&index| &self.clauses[index as usize]);
        bases.find(|base| base.size <= size && positives.is_subset(&base.positives))
    }

    /// Whether each of `positives` is covered by some base.
    pub fn covers(&self, positives: &FixedBitSet) -> bool {
        let mut left = positives.clone();
        self.bases.iter().for_each(|&base| left.difference_with(&self.clauses[base as usize].positives));
        left.is_clear()
    }

    pub fn add(&mut self, clause: Pooled) {
        let index = self.clauses.len() as u32;
        let turn = clause.turn as usize;
        if !clause.is_recursive
            && !clause.positives.is_clear()
            && self.better_than(&clause.positives, clause.size).is_none()
        {
            self.bases.push(index);
        }
        self.by_turn.resize(self.by_turn.len().max(turn + 1), Vec::new());
        self.by_turn[turn].push(index);
        self.clauses.push(clause);
    }

    fn truncate(&mut self, length: u32) {
        for clause in self.clauses.drain(length as usize..) {
            self.by_turn[clause.turn as usize].pop();
        }
        self.bases.truncate(self.bases.partition_point(|&index| index < length));
    }
}

impl Partial {
    /// How many of its clauses recurse.
    pub fn steps(&self) -> usize {
        self.theory.len() - self.bases
    }

    /// A theory that is on its way covers many examples, or else the shortest ones. Chance favours the first.
    fn merits(&self) -> [u32; 2] {
        [self.covered.count_ones(..) as u32, self.shortest_missed]
    }
}

/// The score with which a node waits.
pub fn turn_of(node: NodeId, tree: &Tree) -> u32 {
    let score = match tree.expansions(node).last().map(|batch| batch.remainder) {
        Some(Remainder::Pending(score)) => Some(score),
        _ => tree.judgement(node).score(),
    };
    score.map_or(0, |score| score.value() as u32)
}

fn sorted(theory: &[ClauseId]) -> Theory {
    let mut sorted = theory.to_vec();
    sorted.sort_unstable();
    sorted
}

impl Ledger {
    pub fn entry(&self, node: NodeId) -> &Entry {
        &self.entries[node.0 as usize - 1]
    }

    pub fn entry_mut(&mut self, node: NodeId) -> &mut Entry {
        &mut self.entries[node.0 as usize - 1]
    }

    /// The node that the next entry is for.
    pub fn next_node(&self) -> NodeId {
        NodeId(self.entries.len() as u32 + 1)
    }

    pub fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
    }

    pub fn add_partial(&mut self, partial: Partial) -> Role {
        self.made.insert(sorted(&partial.theory));
        for (census, merit) in self.censuses.iter_mut().zip(partial.merits()) {
            *census.entry((partial.size, merit)).or_default() += 1;
        }
        self.partials.push(partial);
        Role::Theory(self.partials.len() as u32 - 1)
    }

    pub fn add_solution(&mut self, solved: Solved) {
        self.made.insert(sorted(&solved.theory));
        self.solutions.push(solved);
    }

    pub fn has_made(&self, theory: &[ClauseId]) -> bool {
        self.made.contains(&sorted(theory))
    }

    /// How many partial theories, itself among them, are no larger than this one and no worse, by the
    /// merit that favours it.
    pub fn rank(&self, partial: &Partial) -> u32 {
        let ranks = self.censuses.iter().zip(partial.merits()).map(|(census, merit)| {
            let no_larger = census.range(..(partial.size + 1, 0));
            no_larger.filter(|&(&(_, theirs), _)| theirs >= merit).map(|(_, count)| count).sum()
        });
        ranks.min().unwrap_or(1)
    }

    /// Opens the record of an expansion.
    pub fn begin(&mut self, parent: NodeId) {
        let entry = (parent != NodeId::ROOT).then(|| self.entry(parent));
        let tried = match entry.map(|entry| &entry.role) {
            Some(&Role::Theory(index)) => Some(Box::new(self.partials[index as usize].tried.clone())),
            _ => None,
        };
        self.notes.push(Note {
            parent,
            made: entry.map_or(0, |entry| entry.made),
            tried,
            entries: self.entries.len() as u32,
            pool: self.pool.clauses.len() as u32,
            partials: self.partials.len() as u32,
            solutions: self.solutions.len() as u32,
            clock: self.clock,
        });
    }

    /// A node that is expanded by hand, before its turn, does not move the clock on.
    pub fn note_turn(&mut self, search: &Search, parent: NodeId) {
        if search.next() == Some(parent) {
            self.clock.turn = self.clock.turn.max(turn_of(parent, search.tree()));
        }
    }

    /// Forgets the expansions that the tree no longer has, or never got. Every batch is preceded by a call
    /// to this, so none can have been replaced unseen.
    pub fn follow(&mut self, tree: &Tree) {
        while self.notes.len() > tree.batches().len() {
            self.unwrite();
        }
        // A forest is given its start theories, and every clause of theirs is a draft.
        for batch in &tree.batches()[self.notes.len()..] {
            self.begin(batch.parent);
            let role = |node| if tree.theory(node).is_empty() { Role::Given } else { Role::Start { position: 0 } };
            self.entries.extend(batch.children().map(|node| Entry::new(role(node))));
        }
    }

    fn unwrite(&mut self) {
        let Some(note) = self.notes.pop() else { return };
        self.entries.truncate(note.entries as usize);
        self.pool.truncate(note.pool);
        for partial in self.partials.split_off(note.partials as usize) {
            self.made.remove(&sorted(&partial.theory));
            for (census, merit) in self.censuses.iter_mut().zip(partial.merits()) {
                census.entry((partial.size, merit)).and_modify(|count| *count -= 1);
            }
        }
        for Solved { theory, .. } in self.solutions.split_off(note.solutions as usize) {
            self.made.remove(&sorted(&theory));
        }
        self.clock = note.clock;
        if note.parent != NodeId::ROOT {
            self.entry_mut(note.parent).made = note.made;
            if let (&Role::Theory(index), Some(tried)) = (&self.entry(note.parent).role, note.tried) {
                self.partials[index as usize].tried = *tried;
            }
        }
    }
}
