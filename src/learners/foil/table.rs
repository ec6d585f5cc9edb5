//! A clause's table of tuples: for each example that it covers, every way to bind its variables.

use itertools::Itertools;

use super::measures::{Effect, Tally};
use super::relations::{Mode, Obstacle, Relations, Stall};
use super::values::Value;
use crate::learners::foil::steps::is_negated;
use crate::logic::{Clause, Substitution, TermRef, Var};
use crate::problem::ExampleId;

const ROWS_BETWEEN_CHECKS: usize = 4096;
/// A table of more columns than this may hold fewer than `max_tuples` rows, in proportion.
const USUAL_COLUMNS: usize = 32;

#[derive(Clone, Default)]
pub struct Table {
    pub columns: Vec<Var>,
    /// For each body literal, whether it was determinate when it was joined.
    pub determinate: Vec<bool>,
    /// The example that each row extends. The rows of one example stand together.
    examples: Vec<ExampleId>,
    values: Vec<Value>,
}

impl Table {
    pub fn of(clause: &Clause, examples: &[ExampleId], relations: &mut Relations<'_>) -> Result<Self, Stall> {
        let head = Self::of_head(clause.head(), examples, relations);
        clause.body().try_fold(head, |table, literal| table.join(literal, relations))
    }

    pub fn of_head(head: TermRef<'_>, examples: &[ExampleId], relations: &mut Relations<'_>) -> Self {
        let mut table = Self { columns: head.variables().unique().collect(), ..Self::default() };
        for &example in examples {
            let mut matched = Substitution::default();
            if matched.extend(head, example.of(relations.problem).goal.as_ref()) {
                let terms = table.columns.iter().filter_map(|&var| matched.get(var));
                table.values.extend(terms.map(|term| relations.values.intern(term)));
                table.examples.push(example);
            }
        }
        table
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = (ExampleId, &[Value])> + Clone {
        let width = self.columns.len();
        self.examples.iter().enumerate().map(move |(row, &example)| (example, &self.values[row * width..][..width]))
    }

    /// The examples that have a tuple, in order.
    pub fn covered(&self) -> impl Iterator<Item = ExampleId> {
        self.examples.iter().copied().dedup()
    }

    pub fn column(&self, var: Var) -> Option<usize> {
        self.columns.iter().position(|&column| column == var)
    }

    pub fn tally(&self) -> Tally {
        self.effect_of_test(|_| true).after
    }

    /// The variables that a literal would add.
    pub fn new_columns(&self, literal: TermRef<'_>) -> Vec<Var> {
        literal.variables().filter(|&var| self.column(var).is_none() && !is_negated(literal)).unique().collect()
    }

    pub fn join(&self, literal: TermRef<'_>, relations: &mut Relations<'_>) -> Result<Self, Stall> {
        let new = self.new_columns(literal);
        let mut joined = Self { columns: [self.columns.as_slice(), &new].concat(), ..Self::default() };
        let effect = self.scan(literal, relations, |example, row, count, outputs| {
            for answer in 0..count {
                joined.examples.push(example);
                joined.values.extend(row.iter().chain(&outputs[answer * new.len()..][..new.len()]));
            }
        })?;
        joined.determinate = self.determinate.iter().copied().chain([effect.is_determinate]).collect();
        Ok(joined)
    }

    /// What a join would come to, without its table.
    pub fn effect_of_join(&self, literal: TermRef<'_>, relations: &mut Relations<'_>) -> Result<Effect, Stall> {
        self.scan(literal, relations, |_, _, _, _| ())
    }

    pub fn effect_of_test(&self, passes: impl Fn(&[Value]) -> bool) -> Effect {
        let mut effect = Effect::default();
        self.rows().for_each(|(example, row)| effect.count(example, passes(row).into()));
        effect
    }

    /// Shows `each` every row, with the number of its answers and their outputs.
    fn scan(
        &self,
        literal: TermRef<'_>,
        relations: &mut Relations<'_>,
        mut each: impl FnMut(ExampleId, &[Value], usize, &[Value]),
    ) -> Result<Effect, Stall> {
        let input_columns = literal.variables().unique().filter_map(|var| self.column(var)).collect_vec();
        let new = self.new_columns(literal).len();
        let most = relations.allowance.tuples as usize * USUAL_COLUMNS / USUAL_COLUMNS.max(self.columns.len() + new);
        relations.with(Mode::new(literal, |var| self.column(var).is_some()), |relations, relation| {
            let mut effect = Effect { is_determinate: new > 0, ..Effect::default() };
            let mut inputs = Vec::new();
            for (index, (example, row)) in self.rows().enumerate() {
                if index.is_multiple_of(ROWS_BETWEEN_CHECKS) {
                    relations.interrupt.check()?;
                }
                inputs.clear();
                inputs.extend(input_columns.iter().map(|&column| row[column]));
                let (count, outputs) = relations.answers(relation, &inputs)?;
                effect.count(example, count as u64);
                if effect.after.tuples() > most as u64 {
                    return Err(Stall::Obstacle(literal.to_term(), Obstacle::Tuples(most as u32)));
                }
                each(example, row, count, outputs);
            }
            Ok(effect)
        })
    }

    /// Whether some earlier column has the same value in every row.
    pub fn is_copy(&self, column: usize) -> bool {
        (0..column).any(|earlier| self.rows().all(|(_, row)| row[earlier] == row[column]))
    }
}
