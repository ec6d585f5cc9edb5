//! The table of a clause: a row for each way to prove its body on an example, and a column for each
//! variable. Adding a literal to the clause joins the table with that literal's relation.

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::calls::{Answers, Calls, Ending, RelationId};
use super::values::Value;
use crate::problem::ExampleId;
use crate::prolog::{Answer, Engine, Interrupted};

/// What it costs to look a row up, as a number of inferences.
const WORK_PER_ROW: usize = 2;

/// The rows of one example stand together.
#[derive(Clone, Default, Hash)]
pub struct Table {
    width: usize,
    labels: Vec<Label>,
    /// The rows, one after another.
    values: Vec<Value>,
}

/// A row's example, and whether the row is *doubtful*: it rests on an unknown value or a call that
/// was not run to its end, so there may be no such proof. It takes one word, as a value does.
#[derive(Clone, Copy, Hash)]
struct Label(u32);

impl Label {
    const DOUBTFUL: u32 = 1 << 31;
    const NEGATIVE: u32 = 1 << 30;

    fn of(example: ExampleId) -> Self {
        match example {
            ExampleId::Positive(index) => Self(index),
            ExampleId::Negative(index) => Self(index | Self::NEGATIVE),
        }
    }

    #[inline]
    fn example(self) -> ExampleId {
        let index = self.0 & (Self::NEGATIVE - 1);
        if self.0 & Self::NEGATIVE == 0 {
            ExampleId::Positive(index)
        } else {
            ExampleId::Negative(index)
        }
    }

    #[inline]
    fn doubted_if(self, is_doubtful: bool) -> Self {
        if is_doubtful {
            Self(self.0 | Self::DOUBTFUL)
        } else {
            self
        }
    }
}

/// The examples that have a row.
pub struct TableCover {
    pub positives: FixedBitSet,
    pub negatives: u32,
    /// Some negative example has a row that is not doubtful.
    pub is_inconsistent: bool,
    /// Some row is doubtful, so the clause may cover less than this.
    pub has_doubts: bool,
}

/// What a table is joined with.
#[derive(Clone, Copy)]
pub enum Operand {
    Relation(RelationId),
    /// The row's own value in this column, as the one answer for the one place.
    Column(usize),
    /// A relation that can't be asked. Every row passes, as a doubtful one.
    Unknown,
}

pub struct Join {
    pub operand: Operand,
    /// The column of each place. Those past the table's last are new.
    pub columns: Vec<usize>,
    /// The first so many places are bound in the call, where the row has a value for them. The rest
    /// are left free and compared with the answers, so that fewer calls differ.
    pub bound: usize,
    /// No call is made with an unknown value in the first so many places.
    pub inputs: usize,
    /// Once an example has this many rows, one row of unknown values stands for the rest.
    pub max_rows: usize,
}

impl Table {
    pub fn new(width: usize) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    pub fn push(
        &mut self,
        example: ExampleId,
        is_doubtful: bool,
        values: impl IntoIterator<Item = Value>,
    ) {
        self.labels.push(Label::of(example).doubted_if(is_doubtful));
        self.values.extend(values);
        debug_assert_eq!(self.values.len(), self.len() * self.width);
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    fn row(&self, index: usize) -> &[Value] {
        &self.values[index * self.width..][..self.width]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = (ExampleId, &[Value])> + Clone {
        self.labels
            .iter()
            .enumerate()
            .map(|(index, label)| (label.example(), self.row(index)))
    }

    pub fn column(&self, column: impl Into<usize>) -> impl Iterator<Item = Value> + Clone {
        let column = column.into();
        self.values
            .chunks_exact(self.width)
            .map(move |row| row[column])
    }

    /// Whether `columns` have known values in every row.
    pub fn is_decided(&self, columns: &[impl Into<usize> + Copy]) -> bool {
        columns
            .iter()
            .all(|&column| self.column(column).all(|value| value != Value::UNKNOWN))
    }

    /// The examples that have a row, in order.
    pub fn covered(&self) -> impl Iterator<Item = ExampleId> {
        self.labels.iter().map(|label| label.example()).dedup()
    }

    /// `positives` is the number of positive examples in the problem.
    pub fn coverage(&self, positives: usize) -> TableCover {
        let positives = FixedBitSet::with_capacity(positives);
        let mut cover = TableCover {
            positives,
            negatives: 0,
            is_inconsistent: false,
            has_doubts: false,
        };
        let mut latest_negative = None;
        for label in &self.labels {
            let is_doubtful = label.0 & Label::DOUBTFUL != 0;
            cover.has_doubts |= is_doubtful;
            match label.example() {
                ExampleId::Positive(index) => cover.positives.insert(index as usize),
                ExampleId::Negative(index) => {
                    cover.negatives += u32::from(latest_negative.replace(index) != Some(index));
                    cover.is_inconsistent |= !is_doubtful;
                }
            }
        }
        cover
    }

    /// Makes `into` the table in which each row is extended by each answer that agrees with it.
    /// Returns whether that left some row with no extension.
    ///
    /// `each` sees every row's example, call and answers first, and may stop the join. With no
    /// `into` that is all that happens, which counts a join without the memory for it.
    #[inline]
    pub fn join<E: From<Interrupted>>(
        &self,
        join: &Join,
        mut into: Option<&mut Self>,
        calls: &mut Calls,
        engine: &mut Engine<'_>,
        mut each: impl FnMut(ExampleId, &[Value], Answers<'_>) -> Result<(), E>,
    ) -> Result<bool, E> {
        if let Some(into) = &mut into {
            into.width = join
                .columns
                .iter()
                .map(|column| column + 1)
                .fold(self.width, usize::max);
            into.labels.clear();
            into.values.clear();
        }
        engine.charge(WORK_PER_ROW * self.len());
        let mut call = vec![Value::FREE; join.columns.len()];
        let mut is_selective = false;
        // The example in hand, where its rows start in `into`, and whether it has too many.
        let mut latest = None;
        let mut first_row = 0;
        let mut is_full = false;
        for (index, &label) in self.labels.iter().enumerate() {
            let example = label.example();
            if let Some(into) = &mut into {
                if latest.replace(example) != Some(example) {
                    first_row = into.len();
                    is_full = false;
                } else if is_full {
                    continue;
                } else if into.len() - first_row >= join.max_rows {
                    into.push_unknown(label, &[]);
                    is_full = true;
                    continue;
                }
            }
            let row = self.row(index);
            let can_call = join.bind(row, &mut call);
            let answers = match join.operand {
                Operand::Relation(relation) if can_call => {
                    calls.answers(relation, &call, engine)?
                }
                Operand::Column(column) => Answers {
                    values: &row[column..=column],
                    count: 1,
                    ending: Ending::Complete,
                    budget: 0,
                },
                _ => Answers {
                    values: &[],
                    count: 0,
                    ending: Ending::CutOff,
                    budget: 0,
                },
            };
            each(example, &call, answers)?;
            let Some(into) = &mut into else { continue };
            let before = into.len();
            for answer in answers.iter() {
                into.push_joined(label, row, &join.columns, &call, answer);
            }
            let may_have_more = match answers.ending {
                Ending::Complete => false,
                Ending::Fault(_) => example.is_covered_by(Answer::Maybe),
                Ending::CutOff | Ending::Unbound | Ending::Endless => true,
            };
            if may_have_more {
                into.push_unknown(label, row);
            }
            is_selective |= into.len() == before;
        }
        engine.charge(into.map_or(0, |into| into.len()));
        Ok(is_selective)
    }

    /// Adds `row` with `answer` in the columns of the call's free places, unless the two clash.
    #[inline]
    fn push_joined(
        &mut self,
        label: Label,
        row: &[Value],
        columns: &[usize],
        call: &[Value],
        answer: &[Value],
    ) {
        let start = self.values.len();
        self.values.extend_from_slice(row);
        self.values.resize(start + self.width, Value::FREE);
        let mut is_doubtful = false;
        let free = columns
            .iter()
            .zip(call)
            .filter(|&(_, &value)| value == Value::FREE);
        for ((column, _), &value) in free.zip(answer) {
            let held = &mut self.values[start + column];
            is_doubtful |= *held == Value::UNKNOWN || value == Value::UNKNOWN;
            if *held == Value::FREE || *held == Value::UNKNOWN {
                *held = value;
            } else if *held != value && value != Value::UNKNOWN {
                return self.values.truncate(start);
            }
        }
        self.labels.push(label.doubted_if(is_doubtful));
    }

    /// Adds a doubtful row that starts with `known`.
    fn push_unknown(&mut self, label: Label, known: &[Value]) {
        self.labels.push(label.doubted_if(true));
        self.values.extend_from_slice(known);
        self.values.resize(self.len() * self.width, Value::UNKNOWN);
    }
}

impl Join {
    /// Makes `call` the one for `row`. Returns whether all its inputs are known.
    #[inline]
    fn bind(&self, row: &[Value], call: &mut [Value]) -> bool {
        let mut are_inputs_known = true;
        for (place, value) in call[..self.bound].iter_mut().enumerate() {
            *value = row.get(self.columns[place]).copied().unwrap_or(Value::FREE);
            if *value == Value::UNKNOWN {
                *value = Value::FREE;
                are_inputs_known &= place >= self.inputs;
            }
        }
        are_inputs_known
    }
}
