//! The history of one clause: the variables that it has had, and the steps that it took on them.
//!
//! A step of `steps=equalities` is the clause's last literal. A step of `steps=hyper` is found by
//! matching the parent against the child, and is named as the equality that would do the same.

use std::sync::Arc;

use itertools::Itertools;

use super::names::{Description, Kind, Name, Names};
use crate::logic::{Clause, Substitution, TermRef, Token, Var};
use crate::operators::ClauseId;
use crate::operators::equalities::{as_equality, declaration_of, is_empty_clause};
use crate::search::node::NodeId;
use crate::search::setup::Setup;
use crate::settings::{Order, Steps};

/// A variable, by its place among all that the clause has had, oldest first.
pub type Slot = usize;

/// One step on a clause, under a name that is the same on every path.
#[derive(Debug)]
pub struct NamedStep {
    pub kind: Kind,
    /// The literal or the term, whose variables are indices into `slots`.
    pub pattern: Box<[Token]>,
    /// The old variables that it takes, then the new ones. A term takes the variable that it binds.
    pub slots: Vec<Slot>,
    /// How many of `slots` are old variables.
    pub old: usize,
    /// How many times the clause took the same step before.
    pub copy: u32,
    pub name: Name,
    /// The variable that an equality does away with was not alone: an earlier step took it.
    pub is_merge: bool,
    /// The pairs of variables that rules (b1) and (b2) put in order.
    pub ordered: Vec<[Slot; 2]>,
}

/// A variable that the clause has, or had before an equality removed it.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    /// The first node and clause to have it, and its number there.
    pub first_seen: (NodeId, ClauseId, Var),
    /// The length of the longest run of steps that had to come before the variable could exist.
    generation: u32,
    /// The variable that stands for its cluster, the set of variables that equalities have joined.
    representative: Slot,
    /// The variables that an equality joins it to directly.
    neighbours: Vec<Slot>,
    /// The step that bound its cluster to a term.
    term: Option<usize>,
}

/// A clause, with the steps that made it and every variable that it has had.
#[derive(Clone, Debug)]
pub struct Derivation {
    id: ClauseId,
    pub clause: Clause,
    pub variables: Vec<Variable>,
    pub steps: Vec<Arc<NamedStep>>,
    /// The name of the clause that the steps began from.
    origin: Name,
    /// For each variable of the clause as it is now.
    slots: Vec<Slot>,
}

/// A step as the child shows it, and the slots of the child's variables that are not new.
struct ObservedStep<'a> {
    kind: Kind,
    operands: Vec<Slot>,
    pattern: Option<TermRef<'a>>,
    slots: Vec<Option<Slot>>,
}

impl Derivation {
    /// The derivation of a clause that has taken no step.
    pub fn start(node: NodeId, id: ClauseId, names: &Names, setup: &Setup) -> Self {
        let clause = setup.clauses.clause(id);
        let origin = names.of(Description::Clause(id));
        let slots = (0..clause.variable_count()).collect_vec();
        let mut start = Self {
            id,
            clause: clause.clone(),
            variables: Vec::new(),
            steps: Vec::new(),
            origin,
            slots,
        };
        for index in 0..clause.variable_count() as u32 {
            start.add_variable(
                names.of(Description::Variable {
                    source: origin,
                    index,
                }),
                (node, id, Var(index)),
                0,
            );
        }
        // Equalities that it was written with make clusters like any others.
        if setup.settings.steps == Steps::EQUALITIES {
            for literal in clause
                .body()
                .filter(|&literal| as_equality(literal).is_some())
            {
                start.apply(
                    start.read_literal(literal, clause.variable_count()),
                    node,
                    names,
                    setup.settings.order,
                );
            }
        }
        start
    }

    /// This derivation, extended by the step that made the clause `id` at `node`.
    pub fn after(&self, node: NodeId, id: ClauseId, names: &Names, setup: &Setup) -> Self {
        let clause = setup.clauses.clause(id);
        let observed = match setup.settings.steps {
            _ if is_empty_clause(&self.clause) => None,
            Steps::EQUALITIES => clause
                .body()
                .last()
                .map(|last| self.read_literal(last, clause.variable_count())),
            _ => self.read_difference(&clause),
        };
        let Some(observed) = observed else {
            return Self::from_scratch(node, id, names, setup);
        };
        let variables = self.variables.clone();
        let steps = self.steps.clone();
        let mut child = Self {
            id,
            clause: clause.clone(),
            variables,
            steps,
            origin: self.origin,
            slots: Vec::new(),
        };
        child.apply(observed, node, names, setup.settings.order);
        child
    }

    /// The derivation of a clause that one step made whole, so that its history starts again.
    pub fn from_scratch(node: NodeId, id: ClauseId, names: &Names, setup: &Setup) -> Self {
        let mut fresh = Self::start(node, id, names, setup);
        fresh.steps.push(Arc::new(NamedStep {
            kind: Kind::Other,
            pattern: Box::default(),
            slots: Vec::new(),
            old: 0,
            copy: 0,
            name: fresh.origin,
            is_merge: false,
            ordered: Vec::new(),
        }));
        fresh
    }

    fn read_literal<'a>(&self, literal: TermRef<'a>, variable_count: usize) -> ObservedStep<'a> {
        let slots = (0..variable_count)
            .map(|var| self.slots.get(var).copied())
            .collect_vec();
        let slot = |var: Var| {
            self.slots
                .get(var.index())
                .map(|&slot| self.representative(slot))
        };
        let equality = as_equality(literal).and_then(|(left, right)| Some((slot(left)?, right)));
        let (kind, operands, pattern) =
            match equality.map(|(left, right)| (left, right, right.root().as_var())) {
                Some((left, _, Some(right))) if slot(right).is_some() => (
                    Kind::Equality,
                    [left].into_iter().chain(slot(right)).sorted().collect(),
                    None,
                ),
                Some((left, term, _)) => (Kind::Term, vec![left], Some(term)),
                None => (Kind::Literal, Vec::new(), Some(literal)),
            };
        ObservedStep {
            kind,
            operands,
            pattern,
            slots,
        }
    }

    /// The step from this clause to `child`. It is `None` unless they differ by one literal at the
    /// end, one equality or one term.
    fn read_difference<'a>(&self, child: &'a Clause) -> Option<ObservedStep<'a>> {
        let mut substitution = Substitution::default();
        let mut literals = child.literals();
        let matches = |literal| {
            literals
                .next()
                .is_some_and(|image| substitution.extend(literal, image))
        };
        self.clause.literals().all(matches).then_some(())?;
        let mut slots = vec![None; child.variable_count()];
        let mut steps = literals
            .map(|literal| (Kind::Literal, Vec::new(), Some(literal)))
            .collect_vec();
        for (var, image) in substitution.iter() {
            let slot = self.representative(self.slots[var.index()]);
            match image
                .root()
                .as_var()
                .map(|image| slots[image.index()].replace(slot))
            {
                Some(None) => {}
                Some(Some(other)) => {
                    steps.push((Kind::Equality, vec![slot.min(other), slot.max(other)], None))
                }
                None => steps.push((Kind::Term, vec![slot], Some(image))),
            }
        }
        let (kind, operands, pattern) = steps.into_iter().exactly_one().ok()?;
        Some(ObservedStep {
            kind,
            operands,
            pattern,
            slots,
        })
    }

    /// Names a step and records it, with the variables that it brings and the clusters that it
    /// joins.
    fn apply(&mut self, observed: ObservedStep<'_>, node: NodeId, names: &Names, order: Order) {
        let ObservedStep {
            kind,
            operands: mut used,
            pattern,
            mut slots,
        } = observed;
        let variables = pattern.into_iter().flat_map(TermRef::variables).unique();
        let (old, new): (Vec<Var>, Vec<Var>) =
            variables.partition(|var| slots[var.index()].is_some());
        let first = used.len();
        used.extend(
            old.iter()
                .filter_map(|var| slots[var.index()])
                .map(|slot| self.representative(slot)),
        );
        let renumber = |token: &Token| {
            let place = token
                .as_var()
                .and_then(|var| old.iter().chain(&new).position(|&known| known == var));
            place.map_or(*token, |place| Token::var(Var((first + place) as u32)))
        };
        let pattern: Box<[Token]> = pattern
            .into_iter()
            .flat_map(TermRef::tokens)
            .map(renumber)
            .collect();
        let is_same = |step: &&Arc<NamedStep>| {
            (step.kind, &step.pattern, step.operands()) == (kind, &pattern, &used[..])
        };
        let copy = self.steps.iter().filter(is_same).count() as u32;
        let operands = used.iter().map(|&slot| self.variables[slot].name).collect();
        let name = names.of(Description::Step {
            origin: self.origin,
            kind,
            pattern: pattern.clone(),
            operands,
            copy,
        });

        let generation = self.generation(&used) + 1;
        let old = used.len();
        for (index, &var) in (0..).zip(&new) {
            slots[var.index()] = Some(self.variables.len());
            used.push(self.variables.len());
            self.add_variable(
                names.of(Description::Variable {
                    source: name,
                    index,
                }),
                (node, self.id, var),
                generation,
            );
        }
        let mut is_merge = false;
        let mut ordered = Vec::new();
        match (kind, &used[..]) {
            (Kind::Term, &[bound, ..]) => self.variables[bound].term = Some(self.steps.len()),
            (Kind::Equality, &[earlier, later]) => {
                ordered = self.join(earlier, later, order);
                let gone = if self.representative(later) == later {
                    earlier
                } else {
                    later
                };
                // Under `printed`, earlier equalities are left to rules (b1) and (b2). Those rules
                // say nothing of terms and literals, which are checked here under every order.
                let mut earlier_steps = self
                    .steps
                    .iter()
                    .filter(|it| order != Order::Printed || it.kind != Kind::Equality);
                is_merge = earlier_steps.any(|step| step.operands().contains(&gone));
            }
            _ => {}
        }
        self.slots = slots.into_iter().map(Option::unwrap_or_default).collect();
        self.steps.push(Arc::new(NamedStep {
            kind,
            pattern,
            slots: used,
            old,
            copy,
            name,
            is_merge,
            ordered,
        }));
    }

    fn add_variable(&mut self, name: Name, first_seen: (NodeId, ClauseId, Var), generation: u32) {
        let representative = self.variables.len();
        self.variables.push(Variable {
            name,
            first_seen,
            generation,
            representative,
            neighbours: Vec::new(),
            term: None,
        });
    }

    /// Joins two clusters. Returns the pairs that rules (b1) and (b2) put in order: the members of
    /// a cluster come before the variable that joins it.
    fn join(&mut self, earlier: Slot, later: Slot, order: Order) -> Vec<[Slot; 2]> {
        let mut ordered = Vec::new();
        for (grown, other) in [(earlier, later), (later, earlier)] {
            let neighbours = &self.variables[grown].neighbours;
            if order == Order::Printed && !neighbours.is_empty() {
                ordered.extend(
                    [&grown]
                        .into_iter()
                        .chain(neighbours)
                        .map(|&member| [member, other]),
                );
            }
        }
        let keeps_later = order == Order::Printed && !self.variables[later].neighbours.is_empty();
        let (kept, gone) = if keeps_later {
            (later, earlier)
        } else {
            (earlier, later)
        };
        self.variables[kept].term = self.variables[kept].term.or(self.variables[gone].term);
        self.variables[kept].neighbours.push(gone);
        self.variables[gone].neighbours.push(kept);
        for variable in self
            .variables
            .iter_mut()
            .filter(|variable| variable.representative == gone)
        {
            variable.representative = kept;
        }
        ordered
    }

    fn representative(&self, slot: Slot) -> Slot {
        self.variables[slot].representative
    }

    fn generation(&self, slots: &[Slot]) -> u32 {
        slots
            .iter()
            .map(|&slot| self.variables[slot].generation)
            .max()
            .unwrap_or(0)
    }

    /// A step's place in the fixed order, in which every step comes after those that bring its
    /// variables.
    pub fn rank<'a>(&self, step: &'a NamedStep, setup: &Setup) -> impl Ord + use<'a> {
        let literal = (step.kind == Kind::Literal).then(|| TermRef::first_of(&step.pattern));
        let declaration = literal.and_then(|literal| declaration_of(literal, &setup.problem));
        (
            self.generation(step.operands()),
            step.kind,
            declaration,
            step.operands(),
            step.copy,
        )
    }

    /// Two clusters that are bound to the same term. Equating them first makes the same clause.
    pub fn same_term(&self) -> Option<[Slot; 2]> {
        let clusters = self
            .variables
            .iter()
            .enumerate()
            .filter(|&(slot, variable)| variable.representative == slot);
        let terms = clusters
            .filter_map(|(slot, variable)| Some((slot, &self.steps[variable.term?])))
            .collect_vec();
        let arguments = |step: &NamedStep| {
            step.slots[1..]
                .iter()
                .map(|&slot| self.representative(slot))
                .collect_vec()
        };
        terms
            .iter()
            .array_combinations()
            .find_map(|[&(first, ours), &(second, theirs)]| {
                (ours.pattern == theirs.pattern && arguments(ours) == arguments(theirs))
                    .then_some([first, second])
            })
    }

    /// The names of steps that make the same clause with no merge: each takes the representatives
    /// that its variables have in the end, and each other variable joins its own.
    pub fn anchored_steps(&self, names: &Names) -> Vec<Name> {
        let mut renamed = self
            .variables
            .iter()
            .map(|variable| variable.name)
            .collect_vec();
        let mut steps = Vec::new();
        let name = |kind, pattern: &[Token], operands, copy| {
            names.of(Description::Step {
                origin: self.origin,
                kind,
                pattern: pattern.into(),
                operands,
                copy,
            })
        };
        for step in self
            .steps
            .iter()
            .filter(|step| matches!(step.kind, Kind::Literal | Kind::Term))
        {
            let operands = step
                .operands()
                .iter()
                .map(|&slot| renamed[self.representative(slot)])
                .collect();
            let source = name(step.kind, &step.pattern, operands, step.copy);
            for (index, &slot) in (0..).zip(&step.slots[step.old..]) {
                renamed[slot] = names.of(Description::Variable { source, index });
            }
            steps.push(source);
        }
        let merged = (0..renamed.len()).filter(|&slot| self.representative(slot) != slot);
        let join = |slot| {
            name(
                Kind::Equality,
                &[],
                [renamed[self.representative(slot)], renamed[slot]].into(),
                0,
            )
        };
        steps.extend(merged.map(join));
        steps.push(self.origin);
        steps
    }
}

impl NamedStep {
    pub fn operands(&self) -> &[Slot] {
        &self.slots[..self.old]
    }
}
