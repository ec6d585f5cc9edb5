//! Finding a substitution that maps the literals of one clause to those of another.
//!
//! It is solved as a constraint problem. Each source literal has a table of the targets that it
//! matches, the tables are kept arc consistent on the variables that they share, and the search
//! branches on the literal with the fewest rows for the failures that it has caused.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::decision::{Budget, Decision, Spent};
use super::literal::{Literal, literals};
use crate::logic::{Clause, Substitution, Term, TermRef, Token, Var};

/// For each literal of the general clause, the position of its image in the specific one.
/// Positions count as [`literals`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mapping(pub Vec<usize>);

impl Mapping {
    pub fn substitution<'a>(&self, general: &Clause, specific: &'a Clause) -> Substitution<'a> {
        let mut substitution = Substitution::default();
        let targets = literals(specific);
        for (source, &image) in literals(general).iter().zip(&self.0) {
            substitution.extend(source.atom, targets[image].atom);
        }
        substitution
    }
}

/// How much of the specific clause the images must make up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MappingKind {
    /// Any part of it.
    Into,
    /// Every literal, though not each copy of it.
    Onto,
    /// Each copy of every literal, once.
    OneToOne,
}

/// Maps each literal to the one in the same position.
pub fn in_order(sources: &[Literal<'_>], targets: &[Literal<'_>]) -> Option<Mapping> {
    let mut substitution = Substitution::default();
    let fits =
        |(source, target): (&Literal<'_>, &Literal<'_>)| source.predicate() == target.predicate();
    let maps = sources.len() == targets.len()
        && sources
            .iter()
            .zip(targets)
            .all(|pair| fits(pair) && substitution.extend(pair.0.atom, pair.1.atom));
    maps.then(|| Mapping((0..sources.len()).collect()))
}

/// Looks for a substitution that maps every source literal to a target. The sources are the general
/// clause, and the targets the specific one.
pub fn find(
    sources: &[Literal<'_>],
    targets: &[Literal<'_>],
    kind: MappingKind,
    budget: &mut Budget,
) -> Decision<Mapping> {
    if kind == MappingKind::OneToOne && sources.len() != targets.len() {
        return Decision::No;
    }
    match in_order(sources, targets) {
        Some(mapping) => Decision::Yes(mapping),
        None => search(sources, targets, kind, budget).into(),
    }
}

fn search(
    sources: &[Literal<'_>],
    targets: &[Literal<'_>],
    kind: MappingKind,
    budget: &mut Budget,
) -> Result<Option<Mapping>, Spent> {
    budget.spend(sources.len() + targets.len())?;
    // Copies of a literal are one target, known by the position of the first.
    let mut positions = FxHashMap::default();
    let firsts = (0..)
        .zip(targets)
        .map(|(index, target)| *positions.entry(target).or_insert(index))
        .collect_vec();
    let distinct = firsts
        .iter()
        .copied()
        .enumerate()
        .filter(|(index, first)| index == first);
    let distinct = distinct
        .map(|(index, _)| (index, targets[index]))
        .collect_vec();

    let mut tables = Vec::with_capacity(sources.len());
    let mut values = FxHashMap::default();
    for &source in sources {
        let table = Table::new(source, &distinct, &mut values, budget)?;
        if table.live == 0 {
            return Ok(None);
        }
        tables.push(table);
    }
    let demands = match kind {
        MappingKind::Into => Vec::new(),
        MappingKind::Onto => distinct.iter().map(|&(index, _)| index).collect(),
        MappingKind::OneToOne => firsts.clone(),
    };
    let Some(mut images) = Solver::new(tables, values.len(), demands, budget).solve()? else {
        return Ok(None);
    };
    if kind == MappingKind::OneToOne {
        let mut copies = (0..firsts.len())
            .rev()
            .into_group_map_by(|&index| firsts[index]);
        images = images
            .iter()
            .filter_map(|first| copies.get_mut(first)?.pop())
            .collect();
    }
    Ok(Some(Mapping(images)))
}

/// The ways to map one source literal.
struct Table {
    variables: Vec<Var>,
    /// The first `live` rows are still possible. A row is dropped by swapping it behind them, so
    /// restoring `live` undoes the drops.
    rows: Vec<Row>,
    live: usize,
    /// For each row, the number of the term that each variable takes.
    values: Vec<usize>,
    /// How often propagation has emptied this table. The search branches early on those that fail
    /// often.
    failures: usize,
}

#[derive(Clone, Copy)]
struct Row {
    target: usize,
    /// Where it starts in [`Table::values`].
    start: usize,
}

impl Table {
    fn new<'a>(
        source: Literal<'_>,
        targets: &[(usize, Literal<'a>)],
        numbers: &mut FxHashMap<TermRef<'a>, usize>,
        budget: &mut Budget,
    ) -> Result<Self, Spent> {
        let variables = source.atom.variables().sorted().dedup().collect_vec();
        let mut rows = Vec::new();
        let mut values = Vec::new();
        budget.spend(targets.len() + source.atom.tokens().len())?;
        // Numbered by their columns, the variables need only a short substitution.
        let column = |var| Token::var(Var(variables.partition_point(|&other| other < var) as u32));
        let pattern: Term = source
            .atom
            .tokens()
            .iter()
            .map(|&token| token.as_var().map_or(token, column))
            .collect();
        for &(target, literal) in targets
            .iter()
            .filter(|(_, literal)| literal.predicate() == source.predicate())
        {
            budget.spend(literal.atom.tokens().len() + variables.len())?;
            let mut substitution = Substitution::default();
            if substitution.extend(pattern.as_ref(), literal.atom) {
                rows.push(Row {
                    target,
                    start: values.len(),
                });
                for (_, term) in substitution.iter() {
                    let next = numbers.len();
                    values.push(*numbers.entry(term).or_insert(next));
                }
            }
        }
        Ok(Self {
            variables,
            live: rows.len(),
            rows,
            values,
            failures: 0,
        })
    }

    fn live_rows(&self) -> &[Row] {
        &self.rows[..self.live]
    }

    fn first_target(&self) -> usize {
        self.live_rows()
            .iter()
            .map(|row| row.target)
            .min()
            .unwrap_or_default()
    }
}

/// A decision to map a literal to a target, and the length of the trail before it.
struct Choice {
    table: usize,
    target: usize,
    trail: usize,
}

/// A backtracking search that narrows each table to one row.
struct Solver<'b> {
    tables: Vec<Table>,
    /// For each variable, the tables that it stands in, and its column there.
    columns: Vec<Vec<(usize, usize)>>,
    /// Targets that must each be the image of a literal of their own.
    demands: Vec<usize>,
    /// Tables, with the number of live rows that they had.
    trail: Vec<(usize, usize)>,
    /// The variables whose tables may disagree.
    pending: VecDeque<usize>,
    is_pending: Vec<bool>,
    /// For each term, the latest tick of `clock` at which every table so far allowed it.
    support: Vec<u64>,
    clock: u64,
    budget: &'b mut Budget,
}

impl<'b> Solver<'b> {
    fn new(tables: Vec<Table>, terms: usize, demands: Vec<usize>, budget: &'b mut Budget) -> Self {
        let count = tables
            .iter()
            .filter_map(|table| table.variables.last())
            .max()
            .map_or(0, |last| last.index() + 1);
        let mut columns = vec![Vec::new(); count];
        for (index, table) in tables.iter().enumerate() {
            table
                .variables
                .iter()
                .enumerate()
                .for_each(|(column, var)| columns[var.index()].push((index, column)));
        }
        let pending = (0..count).collect();
        let is_pending = vec![true; count];
        let support = vec![0; terms];
        Self {
            tables,
            columns,
            demands,
            trail: Vec::new(),
            pending,
            is_pending,
            support,
            clock: 0,
            budget,
        }
    }

    fn solve(mut self) -> Result<Option<Vec<usize>>, Spent> {
        let mut choices: Vec<Choice> = Vec::new();
        loop {
            if self.propagate()? && self.can_meet_demands()? {
                let Some(table) = self.most_constrained()? else {
                    return Ok(Some(self.tables.iter().map(Table::first_target).collect()));
                };
                let target = self.tables[table].first_target();
                choices.push(Choice {
                    table,
                    target,
                    trail: self.trail.len(),
                });
                self.retain(table, |row, _| row.target == target);
            } else {
                let Some(Choice {
                    table,
                    target,
                    trail,
                }) = choices.pop()
                else {
                    return Ok(None);
                };
                self.trail
                    .drain(trail..)
                    .rev()
                    .for_each(|(table, live)| self.tables[table].live = live);
                self.pending
                    .drain(..)
                    .for_each(|var| self.is_pending[var] = false);
                self.retain(table, |row, _| row.target != target);
            }
        }
    }

    fn most_constrained(&mut self) -> Result<Option<usize>, Spent> {
        self.budget.spend(self.tables.len())?;
        let open = self
            .tables
            .iter()
            .enumerate()
            .filter(|(_, table)| table.live > 1);
        let best = open
            .min_by(|(_, a), (_, b)| (a.live * (b.failures + 1)).cmp(&(b.live * (a.failures + 1))));
        Ok(best.map(|(index, _)| index))
    }

    fn retain(&mut self, index: usize, keeps: impl Fn(Row, &[usize]) -> bool) {
        let table = &mut self.tables[index];
        let before = table.live;
        for row in (0..before).rev() {
            if !keeps(table.rows[row], &table.values) {
                table.live -= 1;
                table.rows.swap(row, table.live);
            }
        }
        if table.live < before {
            self.trail.push((index, before));
            for var in &table.variables {
                if !std::mem::replace(&mut self.is_pending[var.index()], true) {
                    self.pending.push_back(var.index());
                }
            }
        }
    }

    /// Drops rows until the tables agree on every variable, and says whether each has one left.
    fn propagate(&mut self) -> Result<bool, Spent> {
        while let Some(var) = self.pending.pop_front() {
            let is_consistent = self.columns[var].len() < 2 || self.revise(var)?;
            self.is_pending[var] = false;
            if !is_consistent {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps the rows that give `var` a term which all its tables allow.
    fn revise(&mut self, var: usize) -> Result<bool, Spent> {
        for (rank, &(index, column)) in self.columns[var].iter().enumerate() {
            let table = &mut self.tables[index];
            self.budget.spend(table.live)?;
            let mut is_supported = false;
            for row in &table.rows[..table.live] {
                let support = &mut self.support[table.values[row.start + column]];
                if rank == 0 || *support == self.clock {
                    *support = self.clock + 1;
                    is_supported = true;
                }
            }
            self.clock += 1;
            if !is_supported {
                table.failures += 1;
                return Ok(false);
            }
        }
        let support = std::mem::take(&mut self.support);
        let clock = self.clock;
        for rank in 0..self.columns[var].len() {
            let (index, column) = self.columns[var][rank];
            self.retain(index, |row, values| {
                support[values[row.start + column]] == clock
            });
        }
        self.support = support;
        Ok(true)
    }

    /// Whether the demands can be matched to distinct tables, by augmenting paths.
    fn can_meet_demands(&mut self) -> Result<bool, Spent> {
        let Some(&last) = self.demands.iter().max() else {
            return Ok(true);
        };
        let mut suppliers = vec![Vec::new(); last + 1];
        for (index, table) in self.tables.iter().enumerate() {
            self.budget.spend(table.live)?;
            table
                .live_rows()
                .iter()
                .for_each(|row| suppliers[row.target].push(index));
        }
        let mut demand_of = vec![None; self.tables.len()];
        let mut table_of = vec![None; self.demands.len()];
        for demand in 0..self.demands.len() {
            let mut reached_from = FxHashMap::default();
            let mut queue = VecDeque::from([demand]);
            let mut free = None;
            while let Some(asking) = queue.pop_front().filter(|_| free.is_none()) {
                let tables = &suppliers[self.demands[asking]];
                self.budget.spend(tables.len())?;
                for &table in tables {
                    if free.is_none() && !reached_from.contains_key(&table) {
                        reached_from.insert(table, asking);
                        match demand_of[table] {
                            Some(holder) => queue.push_back(holder),
                            None => free = Some(table),
                        }
                    }
                }
            }
            if free.is_none() {
                return Ok(false);
            }
            while let Some(table) = free {
                demand_of[table] = Some(reached_from[&table]);
                free = table_of[reached_from[&table]].replace(table);
            }
        }
        Ok(true)
    }
}
