//! The table of a draft, and how each step changes it. The tables are approximate: where a value
//! can't be told or there are too many, an unknown one stands in.
//!
//! A recursive call is taken to succeed, with unknown outputs. So the table of a recursive draft
//! tells the most that it could cover, whatever the rest of the theory turns out to be.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::flow::{Action, DraftStep};
use super::language::{Kind, LanguageBias, background_goal, places_of};
use super::tuning::calls::{MAX_REMEMBERED_BYTES, MAX_ROWS, MAX_SOLUTIONS};
use crate::coverage::{Calls, Ending, Join, Operand, Policy, Relation, RelationId, Table, Value};
use crate::logic::{TypedClause, symbol};
use crate::operators::ClauseId;
use crate::problem::ExampleId;
use crate::prolog::{Engine, Fault, Interrupted};
use crate::search::Setup;

/// The steps from a start clause down to a draft, each with the table after it.
type Path = Vec<(DraftStep, Arc<Table>)>;

/// Caches, which save time and never change the search.
#[derive(Default)]
pub struct Tables {
    pub facts: Facts,
    pub starts: FxHashMap<ClauseId, Arc<Table>>,
    /// The start clause and the path of the latest draft refined. The next is often a sibling.
    latest: Option<(ClauseId, Path)>,
}

/// What the background has answered so far.
#[derive(Default)]
pub struct Facts {
    calls: Calls,
    /// The relations of the modes and of the shapes that have been used, by their indices.
    modes: FxHashMap<u32, RelationId>,
    shapes: FxHashMap<u32, RelationId>,
    /// The faults that calls have met in this expansion.
    faults: FixedBitSet,
    /// The largest budget that a call has needed in this expansion.
    longest: u32,
}

impl Tables {
    /// Makes ready for an expansion, and empties the caches if they have grown too large.
    pub fn prepare(&mut self) {
        if self.facts.calls.bytes() + self.facts.calls.values.bytes() > MAX_REMEMBERED_BYTES {
            *self = Self::default();
        }
        self.facts.faults.clear();
        self.facts.longest = 0;
    }

    /// As much of the latest path as `steps` from `start` have in common with it.
    pub fn take_shared_path(&mut self, start: ClauseId, steps: &[&DraftStep]) -> Path {
        let Some((_, mut path)) = self.latest.take().filter(|&(latest, _)| latest == start) else {
            return Path::new();
        };
        let shared = path
            .iter()
            .zip(steps)
            .take_while(|&((ours, _), &theirs)| ours == theirs)
            .count();
        path.truncate(shared);
        path
    }

    pub fn keep_path(&mut self, start: ClauseId, path: Path) {
        self.latest = Some((start, path));
    }
}

impl Facts {
    /// One of each kind of fault that calls have met in this expansion.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        self.faults
            .ones()
            .map(|index| self.calls.fault(index as u32).clone())
    }

    /// The most inferences that a call has been given in this expansion.
    pub fn longest_call(&self) -> u64 {
        self.longest.into()
    }
}

/// Works out the tables of drafts. A draft's variable has the column of its own number.
pub struct Joiner<'a, 'p> {
    pub setup: &'a Setup,
    pub language: &'a LanguageBias,
    pub facts: &'a mut Facts,
    pub engine: &'a mut Engine<'p>,
}

impl Joiner<'_, '_> {
    /// The table of a start clause. Its body is run as far as its first recursive call.
    pub fn start(self, start: &TypedClause) -> Result<Table, Interrupted> {
        let Self {
            setup,
            language,
            facts,
            engine,
        } = self;
        let inferences = setup.settings.max_inferences;
        let policy = Policy::Approximate {
            recall: MAX_SOLUTIONS,
            first_budget: inferences,
            growth: 1,
            inferences,
        };
        let body = background_goal(
            start
                .clause
                .body()
                .take_while(|&literal| !language.calls_target(literal)),
        );
        let clause = Relation::new(
            start.clause.head(),
            body.as_ref(),
            &places_of(start.refinable()),
            policy,
        );
        let [head, body, places] = clause.instantiate(&mut engine.heap);
        let variables = engine.heap.items(places).unwrap_or_default();
        let has_body = start.clause.body().next().is_some();
        let mut table = Table::new(variables.len());
        for example in ExampleId::all(&setup.problem) {
            let before = engine.state();
            let whole = engine
                .heap
                .instantiate(&example.of(&setup.problem).template);
            let goals = engine.heap.items(whole);
            // A row is sure to be a proof only where a bare head has matched one ground goal.
            let is_doubtful = !engine.heap.is_ground(whole) || goals.is_some() || has_body;
            for goal in goals.unwrap_or_else(|| vec![whole]) {
                let before = engine.state();
                let matched = engine.heap.new_structure(symbol::EQUALS, &[goal, head]);
                let goal = engine.heap.new_structure(symbol::COMMA, &[matched, body]);
                let solved = policy.solve(goal, &variables, &mut facts.calls.values, engine)?;
                let rest = (solved.ending != Ok(Ending::Complete))
                    .then(|| vec![Value::UNKNOWN; variables.len()]);
                solved
                    .answers
                    .into_iter()
                    .chain(rest)
                    .for_each(|row| table.push(example, is_doubtful, row));
                engine.rewind(before);
            }
            engine.rewind(before);
        }
        Ok(table)
    }

    /// Makes `into` the table after a step. Returns whether the step ruled out any row of `table`.
    pub fn after(
        self,
        table: &Table,
        step: &DraftStep,
        into: &mut Table,
    ) -> Result<bool, Interrupted> {
        let Facts {
            calls,
            modes,
            shapes,
            faults,
            longest,
        } = self.facts;
        let mut columns = step
            .arguments
            .iter()
            .map(|&argument| usize::from(argument))
            .collect_vec();
        let mut operand = |ids: &mut FxHashMap<_, _>, index, relation: &Relation| {
            Operand::Relation(
                *ids.entry(index)
                    .or_insert_with(|| calls.add(relation.clone())),
            )
        };
        let max_rows = MAX_ROWS;
        let join = match step.action {
            Action::Unify(variable) => Join {
                operand: Operand::Column(variable.into()),
                columns,
                bound: 0,
                inputs: 0,
                max_rows,
            },
            // The call only takes the value apart. The join compares its parts with the row.
            Action::Open { variable, shape } => {
                columns.insert(0, variable.into());
                let operand = operand(
                    shapes,
                    shape,
                    &self.language.shapes[shape as usize].relation,
                );
                Join {
                    operand,
                    columns,
                    bound: 1,
                    inputs: 1,
                    max_rows,
                }
            }
            Action::Add { mode: index } => {
                let mode = &self.language.modes[index as usize];
                let operand = match mode.kind {
                    Kind::Recursive => Operand::Unknown,
                    _ => operand(modes, index, &mode.relation),
                };
                let inputs = mode.possible_inputs();
                Join {
                    operand,
                    bound: columns.len(),
                    columns,
                    inputs,
                    max_rows,
                }
            }
        };
        table.join(&join, Some(into), calls, self.engine, |_, _, answers| {
            match answers.ending {
                Ending::Fault(index) => faults.grow_and_insert(index as usize),
                _ => *longest = answers.budget.max(*longest),
            }
            Ok(())
        })
    }
}
