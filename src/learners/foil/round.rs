//! One round of the covering loop, which grows one clause on the examples that are left.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::descent::Descent;
use super::measures::Counts;
use super::relations::{Relations, TableError, TableLimits};
use super::training_set::TrainingSet;
use crate::coverage::Value;
use crate::logic::{Clause, Substitution, TermRef};
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::Interrupt;
use crate::search::Setup;

/// The examples that the next clause is trained on, and the means to make its tables.
pub struct Round<'a> {
    /// The positive examples that no finished clause covers, then every negative one.
    pub examples: Vec<ExampleId>,
    /// A finished clause covers a negative example. Only one from a user's start theory can.
    pub is_inconsistent: bool,
    pub relations: Relations<'a>,
    finished: Vec<Clause>,
    /// The recursive calls of the finished clauses, worked out when they are first needed.
    descent: Option<Descent>,
}

impl<'a> Round<'a> {
    /// The round that follows the `finished` clauses.
    pub fn after(
        finished: &[ClauseId],
        setup: &'a Setup,
        limits: TableLimits,
        interrupt: &'a Interrupt,
    ) -> Result<Self, TableError> {
        let mut round = Self {
            examples: ExampleId::all(&setup.problem).collect(),
            is_inconsistent: false,
            relations: Relations::new(&setup.problem, limits, interrupt),
            finished: finished
                .iter()
                .map(|&clause| setup.runnable(clause))
                .collect(),
            descent: None,
        };
        for clause in &round.finished {
            let covered: FxHashSet<_> =
                TrainingSet::of(clause, &round.examples, &mut round.relations)?
                    .covered()
                    .collect();
            round.is_inconsistent |= covered.iter().any(|example| !example.is_positive());
            round
                .examples
                .retain(|example| !(example.is_positive() && covered.contains(example)));
        }
        Ok(round)
    }

    /// The positive examples still to cover.
    pub fn uncovered(&self) -> &[ExampleId] {
        &self.examples[..self
            .examples
            .partition_point(|example| example.is_positive())]
    }

    pub fn table(&mut self, clause: &Clause) -> Result<TrainingSet, TableError> {
        TrainingSet::of(clause, &self.examples, &mut self.relations)
    }

    pub fn term(&self, value: Value) -> TermRef<'_> {
        self.relations.calls.values.term(value)
    }

    /// Counts the step from `parent`, whose table is given, to `child`. `None` if gain is not
    /// defined for it, since it neither adds a literal nor binds variables.
    pub fn count_step(
        &mut self,
        table: &TrainingSet,
        parent: &Clause,
        child: &Clause,
    ) -> Result<Option<Counts>, TableError> {
        if let Some(added) = child.tokens().strip_prefix(parent.tokens()) {
            if let Ok(literal) = TermRef::sequence(added).exactly_one() {
                return table
                    .count_join(literal, None, &mut self.relations)
                    .map(Some);
            }
            let joined = self.table(child)?;
            let are_determinate = joined.determinate[table.determinate.len()..]
                .iter()
                .all(|&it| it);
            return Ok(are_determinate.then(|| Counts::one_to_one(table.tally(), joined.counts())));
        }
        let mut substitution = Substitution::default();
        let is_instance = parent.literals().count() == child.literals().count()
            && parent
                .literals()
                .zip(child.literals())
                .all(|(general, specific)| substitution.extend(general, specific));
        if !is_instance {
            return Ok(None);
        }
        // A step that only unifies variables keeps the tuples in which their columns agree.
        let images = substitution
            .iter()
            .map(|(var, image)| Some((image.root().as_var()?, table.column(var)?)));
        Ok(Some(match images.collect::<Option<Vec<_>>>() {
            Some(images) => {
                let classes = images.into_iter().into_group_map().into_values();
                let classes = classes.filter(|columns| columns.len() > 1).collect_vec();
                table.count_where(|row| {
                    classes
                        .iter()
                        .all(|it| it.iter().map(|&column| row[column]).all_equal())
                })
            }
            None => Counts::one_to_one(table.tally(), self.table(child)?.counts()),
        }))
    }

    /// Whether the theory that ends with `clause` calls a predicate that is being learned.
    pub fn is_recursive(&self, clause: &Clause) -> bool {
        self.finished
            .iter()
            .chain([clause])
            .flat_map(Clause::body)
            .any(|literal| self.relations.is_recursive(literal))
    }

    /// Whether `clause` makes recursive calls in which no argument is sure to descend.
    pub fn may_loop(&mut self, clause: &Clause) -> Result<bool, TableError> {
        if !clause
            .body()
            .any(|literal| self.relations.is_recursive(literal))
        {
            return Ok(false);
        }
        if self.descent.is_none() {
            let mut descent = Descent::default();
            self.finished
                .iter()
                .try_for_each(|finished| descent.add(finished, &mut self.relations))?;
            self.descent = Some(descent);
        }
        let mut descent = self.descent.clone().unwrap_or_default();
        descent.add(clause, &mut self.relations)?;
        Ok(!descent.is_well_founded())
    }
}
