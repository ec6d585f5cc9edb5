//! What Quinlan calls the local training set of a clause: its table of tuples, which has every way
//! to bind its variables for each example that it covers.

use std::ops::Deref;

use itertools::Itertools;

use super::measures::{Counts, Tally};
use super::relations::{CallPattern, Obstacle, Relations, TableError};
use super::steps::is_negated;
use crate::coverage::{Ending, Join, Operand, Table, Value};
use crate::logic::{Clause, Substitution, TermRef, Var};
use crate::problem::ExampleId;
use crate::prolog::Interrupted;

/// How many rows are joined between two looks at the interrupt.
const ROWS_BETWEEN_CHECKS: usize = 4096;
/// A table of more columns than this may hold fewer than `max_tuples` rows, in proportion.
const USUAL_COLUMNS: usize = 32;

#[derive(Clone)]
pub struct TrainingSet {
    table: Table,
    /// The variable of each column.
    pub columns: Vec<Var>,
    /// For each body literal, whether it was determinate when it was joined.
    pub determinate: Vec<bool>,
}

impl Deref for TrainingSet {
    type Target = Table;

    fn deref(&self) -> &Table {
        &self.table
    }
}

/// Why a join was stopped.
enum Stop {
    Interrupted,
    Incomplete { call: Vec<Value>, ending: Ending },
    TooManyTuples,
}

impl From<Interrupted> for Stop {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

impl TrainingSet {
    pub fn of(
        clause: &Clause,
        examples: &[ExampleId],
        relations: &mut Relations<'_>,
    ) -> Result<Self, TableError> {
        let head = Self::of_head(clause.head(), examples, relations);
        clause
            .body()
            .try_fold(head, |tuples, literal| tuples.join(literal, relations))
    }

    pub fn of_head(
        head: TermRef<'_>,
        examples: &[ExampleId],
        relations: &mut Relations<'_>,
    ) -> Self {
        let columns = head.variables().unique().collect_vec();
        let mut table = Table::new(columns.len());
        for &example in examples {
            let mut matched = Substitution::default();
            if matched.extend(head, example.of(relations.problem).goal.as_ref()) {
                let terms = columns.iter().filter_map(|&var| matched.get(var));
                table.push(
                    example,
                    false,
                    terms.map(|term| relations.calls.values.intern(term)),
                );
            }
        }
        Self {
            table,
            columns,
            determinate: Vec::new(),
        }
    }

    pub fn column(&self, var: Var) -> Option<usize> {
        self.columns.iter().position(|&column| column == var)
    }

    /// The variables that a literal would add.
    pub fn new_columns(&self, literal: TermRef<'_>) -> Vec<Var> {
        literal
            .variables()
            .filter(|&var| self.column(var).is_none() && !is_negated(literal))
            .unique()
            .collect()
    }

    /// Whether some earlier column has the same value in every row.
    pub fn is_copy(&self, column: usize) -> bool {
        (0..column).any(|earlier| self.rows().all(|(_, row)| row[earlier] == row[column]))
    }

    pub fn tally(&self) -> Tally {
        self.counts().tuples
    }

    pub fn counts(&self) -> Counts {
        self.count_where(|_| true)
    }

    /// Counts the tuples that pass a test.
    pub fn count_where(&self, passes: impl Fn(&[Value]) -> bool) -> Counts {
        let mut counts = Counts::default();
        self.rows()
            .for_each(|(example, row)| counts.add(example, passes(row).into()));
        counts
    }

    /// The training set of the clause with one more literal.
    pub fn join(
        &self,
        literal: TermRef<'_>,
        relations: &mut Relations<'_>,
    ) -> Result<Self, TableError> {
        let mut table = Table::default();
        let counts = self.count_join(literal, Some(&mut table), relations)?;
        Ok(Self {
            table,
            columns: [self.columns.as_slice(), &self.new_columns(literal)].concat(),
            determinate: [self.determinate.as_slice(), &[counts.is_determinate]].concat(),
        })
    }

    /// Counts the tuples of the clause with one more literal. They are stored only `into` a table.
    pub fn count_join(
        &self,
        literal: TermRef<'_>,
        into: Option<&mut Table>,
        relations: &mut Relations<'_>,
    ) -> Result<Counts, TableError> {
        let pattern = CallPattern::new(literal, |var| self.column(var).is_some());
        let width = self.columns.len() + self.new_columns(literal).len();
        let mut columns = literal
            .variables()
            .unique()
            .filter_map(|var| self.column(var))
            .collect_vec();
        let inputs = columns.len();
        columns.extend(self.columns.len()..width);
        let operand = Operand::Relation(relations.of(&pattern)?);
        let join = Join {
            operand,
            columns,
            bound: inputs,
            inputs,
            max_rows: usize::MAX,
        };

        let most = relations.limits.tuples as usize * USUAL_COLUMNS / USUAL_COLUMNS.max(width);
        let mut counts = Counts::new(width > self.columns.len());
        let mut rows = 0usize;
        let Relations {
            calls,
            engine,
            interrupt,
            ..
        } = relations;
        let joined = self
            .table
            .join(&join, into, calls, engine, |example, call, answers| {
                if rows.is_multiple_of(ROWS_BETWEEN_CHECKS) {
                    interrupt.check()?;
                }
                rows += 1;
                if !matches!(answers.ending, Ending::Complete) {
                    return Err(Stop::Incomplete {
                        call: call.to_vec(),
                        ending: answers.ending,
                    });
                }
                if counts.tuples.total() + answers.count as u64 > most as u64 {
                    return Err(Stop::TooManyTuples);
                }
                counts.add(example, answers.count as u32);
                Ok(())
            });
        joined.map(|_| counts).map_err(|stop| match stop {
            Stop::Interrupted => TableError::Interrupted,
            Stop::Incomplete { call, ending } => relations.error(&pattern, &call, ending),
            Stop::TooManyTuples => {
                TableError::Obstacle(literal.to_term(), Obstacle::Tuples(most as u32))
            }
        })
    }
}
