//! The values that a draft's variables take on the examples, a row for each way of proving its body.
//!
//! A recursive call is taken to succeed, with unknown outputs. So the table of a recursive draft tells
//! the most that it could cover, whatever the rest of the theory turns out to be.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::draft::Draft;
use super::facts::{FREE, Facts, UNKNOWN, Value, relation};
use super::flow::{Action, Move};
use super::language::{Kind, Language, background_goal};
use crate::logic::symbol;
use crate::problem::ExampleId;
use crate::prolog::{Engine, Interrupted};
use crate::search::Setup;

/// Past this many rows for one example, one row of unknowns stands for the rest.
const MAX_ROWS: usize = 96;
/// So many rows for one example are no cause for a draft to wait.
const FEW_ROWS: usize = 12;
/// Set in a row's first cell if the row may not stand for a proof.
const DOUBTFUL: Value = 1 << 31;

/// A row is an example, numbered with the positive ones first, and then a value for each variable.
#[derive(Clone, Default, Hash)]
pub struct Table {
    width: usize,
    cells: Vec<Value>,
}

/// The examples that have a row.
pub struct Coverage {
    pub positives: FixedBitSet,
    pub negatives: u32,
    /// Some negative example has a row that is certain.
    pub is_inconsistent: bool,
    pub has_doubts: bool,
}

/// What a table is worked out with.
pub struct Sources<'a, 'p> {
    pub setup: &'a Setup,
    pub language: &'a Language,
    pub facts: &'a mut Facts,
    pub engine: &'a mut Engine<'p>,
}

impl Table {
    /// For a start clause. Its body is run as far as its first recursive call, which is at `runnable`.
    pub fn start(draft: &Draft, runnable: usize, sources: Sources<'_, '_>) -> Result<Self, Interrupted> {
        let Sources { setup, facts, engine, .. } = sources;
        let variables = draft.variables.iter().map(|&[variable, _]| variable).collect_vec();
        let mut table = Self { width: 1 + variables.len(), cells: Vec::new() };
        let free = vec![FREE; variables.len()];
        for (index, example) in (0..).zip(ExampleId::all(&setup.problem)) {
            let before = engine.state();
            let whole = engine.heap.instantiate(&example.of(&setup.problem).template);
            let is_plain = engine.heap.items(whole).is_none() && draft.body().is_empty();
            let is_ground = engine.heap.is_ground(whole);
            for goal in engine.heap.items(whole).unwrap_or_else(|| vec![whole]) {
                let before = engine.state();
                let matched = engine.heap.new_structure(symbol::EQUALS, &[goal, draft.head()]);
                let body = background_goal(&mut engine.heap, &draft.body()[..runnable]);
                let goal = engine.heap.new_structure(symbol::COMMA, &[matched, body]);
                let (mut rows, fault) = facts.solve(goal, &variables, &free, engine, setup.settings.max_inferences)?;
                rows.extend(fault.map(|_| vec![UNKNOWN; variables.len()]));
                for row in rows {
                    table.cells.push(if is_plain && is_ground { index } else { index | DOUBTFUL });
                    table.cells.extend(row);
                }
                engine.rewind(before);
            }
            engine.rewind(before);
        }
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.cells.len() / self.width
    }

    fn rows(&self) -> impl Iterator<Item = &[Value]> + Clone {
        self.cells.chunks_exact(self.width)
    }

    /// The value of a variable in each row.
    pub fn column(&self, variable: u8) -> impl Iterator<Item = Value> + Clone {
        self.rows().map(move |row| row[1 + usize::from(variable)])
    }

    /// Whether `variables` have known values in every row.
    pub fn is_decided(&self, variables: &[u8]) -> bool {
        variables.iter().all(|&variable| self.column(variable).all(|value| value != UNKNOWN))
    }

    /// How many times the rows for one example have doubled since `parent`, past the first few.
    pub fn crowding(&self, parent: &Self) -> u8 {
        let doublings = |table: &Self| {
            let examples = table.rows().map(|row| row[0] & !DOUBTFUL).dedup().count();
            (table.len() / (FEW_ROWS * examples).max(1)).checked_ilog2().map_or(0, |it| it as u8 + 1)
        };
        if self.len() <= parent.len() { 0 } else { 2 * doublings(self).saturating_sub(doublings(parent)) }
    }

    /// Makes `into` the table after a move. Returns whether the move ruled out any row.
    pub fn after(&self, step: &Move, into: &mut Self, sources: Sources<'_, '_>) -> Result<bool, Interrupted> {
        let Sources { setup, language, facts, engine } = sources;
        let columns = step.arguments.iter().map(|&argument| 1 + usize::from(argument));
        into.width = columns.clone().map(|column| column + 1).fold(self.width, usize::max);
        into.cells.clear();
        let is_recursive =
            matches!(step.action, Action::Add { mode } if language.modes[mode as usize].kind == Kind::Recursive);
        let inputs = match step.action {
            Action::Add { mode } if language.modes[mode as usize].inputs > 0 => language.modes[mode as usize].inputs,
            Action::Add { .. } => step.arguments.len(),
            _ => 0,
        };
        let mut key = Vec::with_capacity(2 + step.arguments.len());
        let mut is_selective = false;
        for rows in &self.rows().chunk_by(|row| row[0] & !DOUBTFUL) {
            let example = rows.0;
            let start = into.cells.len();
            for row in rows.1 {
                let before = into.cells.len();
                if before - start >= MAX_ROWS * into.width {
                    into.push_unknown(&[example]);
                    break;
                }
                let value = |column: usize| row.get(column).copied().unwrap_or(FREE);
                key.clear();
                key.push(relation(step.action));
                match step.action {
                    Action::Unify(variable) => {
                        into.push_joined(row, columns.clone(), &[value(1 + usize::from(variable))]);
                        continue;
                    }
                    // A term is taken apart, and its parts compared here, so that fewer calls differ.
                    Action::Open { variable, .. } => {
                        key.push(value(1 + usize::from(variable)));
                        key.extend(columns.clone().map(|_| FREE));
                    }
                    Action::Add { .. } => {
                        key.extend(columns.clone().map(value));
                        key[1 + inputs..].iter_mut().filter(|it| **it == UNKNOWN).for_each(|it| *it = FREE);
                    }
                }
                if is_recursive || key.contains(&UNKNOWN) {
                    into.push_unknown(row);
                    continue;
                }
                let answers = facts.call(&key, language, engine, setup.settings.max_inferences)?;
                answers.iter().for_each(|solution| into.push_joined(row, columns.clone(), solution));
                if answers.is_maybe && example as usize >= setup.problem.positives.len() {
                    into.push_unknown(row);
                }
                is_selective |= into.cells.len() == before;
            }
        }
        Ok(is_selective)
    }

    /// Adds `row` with `values` in `columns`, unless they clash with what it holds.
    #[inline]
    fn push_joined(&mut self, row: &[Value], columns: impl Iterator<Item = usize>, values: &[Value]) {
        let start = self.cells.len();
        self.cells.extend_from_slice(row);
        self.cells.resize(start + self.width, FREE);
        for (column, &value) in columns.zip(values) {
            let held = self.cells[start + column];
            if held == UNKNOWN || value == UNKNOWN {
                self.cells[start] |= DOUBTFUL;
            }
            if held == FREE || held == UNKNOWN {
                self.cells[start + column] = value;
            } else if held != value && value != UNKNOWN {
                return self.cells.truncate(start);
            }
        }
    }

    fn push_unknown(&mut self, row: &[Value]) {
        let start = self.cells.len();
        self.cells.extend_from_slice(row);
        self.cells.resize(start + self.width, UNKNOWN);
        self.cells[start] |= DOUBTFUL;
    }

    pub fn coverage(&self, positives: usize) -> Coverage {
        let mut coverage = Coverage {
            positives: FixedBitSet::with_capacity(positives),
            negatives: 0,
            is_inconsistent: false,
            has_doubts: false,
        };
        let mut latest = usize::MAX;
        for row in self.rows() {
            let example = (row[0] & !DOUBTFUL) as usize;
            let is_doubtful = row[0] & DOUBTFUL != 0;
            coverage.has_doubts |= is_doubtful;
            if example < positives {
                coverage.positives.insert(example);
            } else {
                coverage.negatives += u32::from(example != latest);
                coverage.is_inconsistent |= !is_doubtful;
            }
            latest = example;
        }
        coverage
    }
}
