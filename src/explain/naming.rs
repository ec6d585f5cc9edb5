//! Theories as the screen shows them: variables keep their names from parent to child, and what a
//! step made is picked out.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::logic::{Clause, Printer, VariableNames};
use crate::operators::Change;
use crate::report::{Text, Tone};
use crate::search::{NodeId, Search};

/// The cache is cleared when it has more nodes than this, which is more than any screen shows.
const MOST_REMEMBERED: usize = 4096;

/// Names start afresh after this many steps, so that a row costs little even thousands of levels
/// down.
const LONGEST_INHERITANCE: u32 = 48;

/// A cache of the nodes that have been shown, since a node's names depend on its parent's.
#[derive(Default)]
pub struct Naming(FxHashMap<NodeId, Arc<Shown>>);

/// A node's theory, ready to print.
#[derive(Default)]
pub struct Shown {
    pub clauses: Vec<Arc<ShownClause>>,
    /// Where the clauses that the step made are.
    pub new: Range<usize>,
    /// Such as `B = [C|D] in clause 2`. Empty for a start theory.
    pub step: String,
    /// The new clauses, with what is new in them picked out.
    changed: Vec<Text>,
}

/// A clause with the names of its variables.
pub struct ShownClause {
    pub clause: Clause,
    pub names: VariableNames,
    text: Text,
}

impl Shown {
    pub fn clause(&self, position: usize) -> &Text {
        let changed = position
            .checked_sub(self.new.start)
            .and_then(|index| self.changed.get(index));
        changed.unwrap_or(&self.clauses[position].text)
    }

    /// Every clause, on one line.
    pub fn whole(&self) -> Text {
        match self.clauses.len() {
            0 => Tone::Quiet.of("the empty theory"),
            count => Text::join(
                (0..count).map(|position| self.clause(position).clone()),
                "  ",
            ),
        }
    }

    /// What sets a node apart from its parent, on one line.
    pub fn summary(&self) -> Text {
        if self.step.is_empty() || self.new.len() == self.clauses.len() {
            return self.whole();
        }
        let numbered = |position| {
            Tone::Quiet
                .of(format!("{}: ", position + 1))
                .and(self.clause(position))
        };
        match self.new.is_empty() {
            true => Tone::Changed.of(&self.step),
            false => Text::join(self.new.clone().map(numbered), "  "),
        }
    }
}

impl Naming {
    /// A node as it is shown. The tree must not have been rolled back since the last call.
    pub fn shown(&mut self, search: &Search, node: NodeId) -> Arc<Shown> {
        if self.0.len() > MOST_REMEMBERED {
            self.0.clear();
        }
        let tree = search.tree();
        let generations = tree.depth(node).saturating_sub(1) % LONGEST_INHERITANCE + 1;
        let line = tree.lineage(node).take(generations as usize);
        for below in line
            .take_while(|above| !self.0.contains_key(above))
            .collect_vec()
            .into_iter()
            .rev()
        {
            let shown = match tree.parent_below_root(below) {
                None => plain(search, below),
                Some(parent) if tree.depth(parent).is_multiple_of(LONGEST_INHERITANCE) => {
                    show(search, below, &plain(search, parent))
                }
                Some(parent) => show(search, below, &self.0[&parent]),
            };
            self.0.insert(below, Arc::new(shown));
        }
        self.0.get(&node).cloned().unwrap_or_default()
    }
}

/// A theory with its variables named in order of appearance, and nothing picked out.
fn plain(search: &Search, node: NodeId) -> Shown {
    let theory = search.tree().theory(node);
    let setup = search.setup();
    let name = |clause| ShownClause::new(clause, VariableNames::default(), setup.problem.printer());
    Shown {
        clauses: setup.clauses_of(theory).into_iter().map(name).collect(),
        new: 0..theory.len(),
        ..Shown::default()
    }
}

/// A theory with the variable names of its parent, and the step's changes picked out.
fn show(search: &Search, node: NodeId, parent: &Shown) -> Shown {
    let tree = search.tree();
    let setup = search.setup();
    let new = tree.new_clauses(node);
    let printer = setup.problem.printer();
    let made = setup.clauses_of(&tree.theory(node)[new.clone()]);
    let replaced = parent.clauses.get(new.start);
    let mut shown = Shown {
        clauses: parent.clauses.iter().take(new.start).cloned().collect(),
        new,
        ..Shown::default()
    };
    let mut steps = Vec::new();
    for clause in made {
        let change = replaced.map(|old| (old, Change::between(&old.clause, &clause)));
        let names = change
            .as_ref()
            .map_or_else(VariableNames::default, |(old, change)| {
                change.names(&old.names)
            });
        let printed = printer.with_names(&names).clause_with_extents(&clause);
        let mut text = Text::from(printed.text.as_str());
        match change {
            Some((old, change)) => {
                steps.push(change.describe(printer, &old.names, &names));
                let tokens = change.new_tokens().into_iter();
                let extents = tokens.map(|token| printed.extents[token].clone());
                text = text.retoned(extents, Tone::Changed);
            }
            None => text = Tone::Changed.of(text),
        }
        shown.changed.push(text);
        shown.clauses.push(ShownClause::new(clause, names, printer));
    }
    shown
        .clauses
        .extend(parent.clauses.iter().skip(shown.new.start + 1).cloned());
    let number = shown.new.start + 1;
    shown.step = match (replaced, steps.as_slice()) {
        (None, _) => format!("add clause {number}"),
        (_, []) => format!("delete clause {number}"),
        (_, [step]) if parent.clauses.len() == 1 => step.clone(),
        (_, [step]) => format!("{step} in clause {number}"),
        (_, _) => format!("split clause {number}: {}", steps.join("; ")),
    };
    shown
}

impl ShownClause {
    fn new(clause: Clause, names: VariableNames, printer: Printer<'_>) -> Arc<Self> {
        Arc::new(Self {
            text: printer.with_names(&names).clause(&clause).into(),
            clause,
            names,
        })
    }
}
