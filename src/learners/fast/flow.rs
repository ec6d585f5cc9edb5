//! The data flow of a draft: which variables have values, where each value comes from, and which
//! are used. From it comes the draft's size, a weighted count of its parts, by which small drafts
//! are refined first.

use std::cmp::Reverse;

use super::language::{CompiledMode, Kind, LanguageBias};
use super::size::Part;
use super::tuning::weight;
use super::variables::{MAX_VARIABLES, Variables};

/// What a step does to a draft.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Replaces this variable of the start clause by the step's one argument.
    Unify(u8),
    /// Replaces a variable by a term of some shape, whose parts are the arguments.
    Open { variable: u8, shape: u32 },
    /// Adds the literal of a mode, with the arguments in its places.
    Add { mode: u32 },
}

impl Action {
    /// The name of its step in the tree.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unify(_) => "unify",
            Self::Open { .. } => "term",
            Self::Add { .. } => "literal",
        }
    }
}

/// A refinement step on a draft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DraftStep {
    pub action: Action,
    /// Variables, by their numbers. The number after the last so far makes a new variable.
    pub arguments: Box<[u8]>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// The variables in the term that it stands for: just itself, or once it has been opened into
    /// `[X|L]`, those that `X` and `L` stand for.
    leaves: Variables,
    /// How many literals there were when it got its value.
    bound_at: u8,
    /// The length of the chain of literals that links it to the head.
    depth: u8,
    /// How many terms and body literals are around it.
    nesting: u8,
    /// The argument of the head that it is, or is part of.
    argument: Option<u16>,
    /// Its value depends on a recursive call, so no table has it.
    is_unknown: bool,
}

/// Fixes one order for the literals of a body, so that its permutations are not searched. Of the
/// literals that could come next, the one of least rank goes first: tests as early as can be,
/// recursive calls as late, and otherwise depth first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    class: Class,
    /// How many literals have to come before it, to give it its inputs.
    ready: Reverse<u8>,
    mode: u32,
    /// Its inputs, a byte each. With no inputs, its oldest variable and where that stands.
    inputs: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    /// It has no outputs, or just one place.
    Test,
    /// It may give values to new variables.
    Generator,
    Recursive,
}

impl Rank {
    /// Whether the two literals have the same mode and the same inputs.
    fn is_same_call(self, other: Self) -> bool {
        (self.mode, self.inputs) == (other.mode, other.inputs)
    }
}

#[derive(Clone, Copy)]
struct BodyLiteral {
    rank: Rank,
    /// The new variables that it binds.
    outputs: Variables,
    /// It constrains the clause even if its outputs go unused.
    is_test: bool,
}

#[derive(Default)]
pub struct Flow {
    /// What makes up the size, if an explanation wants to know. A search keeps none.
    pub ledger: Option<Vec<(Part, u32)>>,
    variables: Vec<Variable>,
    literals: Vec<BodyLiteral>,
    summary: Summary,
}

/// The part of a flow that has a fixed size, and so is cheap to copy.
#[derive(Clone, Copy, Default)]
struct Summary {
    /// The variables that no unification has replaced. An opened one stays, as a name for its term.
    live: Variables,
    /// The variables that have been replaced by terms.
    opened: Variables,
    /// Outputs of the head that have no value yet.
    unbound_outputs: Variables,
    /// Outputs of body literals that no later literal or term uses.
    unused: Variables,
    /// Steps go from left to right, so only these may still be replaced by another variable.
    unifiable: Variables,
    /// Likewise, only these may still be replaced by a term.
    openable: Variables,
    /// How many more literals the clause may have.
    literals_left: u32,
    size: u32,
    is_recursive: bool,
}

impl Flow {
    /// `arguments` has, for each variable, the argument of the head that it stands in.
    pub fn start(
        arguments: &[Option<u16>],
        unbound_outputs: Variables,
        literals: u32,
        literals_left: u32,
        is_recursive: bool,
    ) -> Self {
        let all = Variables::range(0..arguments.len() as u8);
        let variable = |(index, &argument)| Variable {
            leaves: Variables::one(index),
            argument,
            ..Variable::default()
        };
        let size = weight::LITERAL * literals;
        Self {
            ledger: None,
            variables: all.iter().zip(arguments).map(variable).collect(),
            literals: Vec::new(),
            summary: Summary {
                live: all,
                unbound_outputs,
                unifiable: all,
                openable: all,
                literals_left,
                size,
                is_recursive,
                ..Summary::default()
            },
        }
    }

    /// Makes this a copy of `parent`, without allocating anew.
    pub fn copy_from(&mut self, parent: &Self) {
        self.variables.clone_from(&parent.variables);
        self.literals.clone_from(&parent.literals);
        self.summary = parent.summary;
    }

    /// How many variables have been made, which is the number of the next.
    pub fn variable_count(&self) -> u8 {
        self.variables.len() as u8
    }

    pub fn can_add_variables(&self, variables: usize) -> bool {
        self.variables.len() + variables <= MAX_VARIABLES
    }

    pub fn live(&self) -> Variables {
        self.summary.live
    }

    /// The variables that occur in the clause as it stands.
    pub fn refinable(&self) -> Variables {
        self.summary.live - self.summary.opened
    }

    pub fn unbound_outputs(&self) -> Variables {
        self.summary.unbound_outputs
    }

    pub fn unifiable(&self) -> Variables {
        self.summary.unifiable
    }

    pub fn openable(&self) -> Variables {
        self.summary.openable
    }

    pub fn literals_left(&self) -> u32 {
        self.summary.literals_left
    }

    pub fn is_recursive(&self) -> bool {
        self.summary.is_recursive
    }

    pub fn leaves(&self, variable: u8) -> Variables {
        self.variables[usize::from(variable)].leaves
    }

    /// Whether the clause's inputs and its body give `variable` a value.
    pub fn is_known(&self, variable: u8) -> bool {
        !self
            .leaves(variable)
            .intersects(self.summary.unbound_outputs)
    }

    pub fn depth(&self) -> u32 {
        self.variables
            .iter()
            .map(|variable| variable.depth.into())
            .max()
            .unwrap_or(0)
    }

    /// What its steps have cost.
    pub fn size(&self) -> u32 {
        self.summary.size
    }

    /// What is added to the size if the draft is used as a finished clause: the weights of its
    /// unbound outputs, its dangling literals and its unused variables.
    pub fn penalty(&self) -> u32 {
        self.penalties().iter().map(|(_, amount)| amount).sum()
    }

    pub fn penalties(&self) -> [(Part, u32); 2] {
        let (dangling, unused) = self.unused();
        [
            (
                Part::Unbound,
                weight::UNBOUND * self.summary.unbound_outputs.len(),
            ),
            (
                Part::Unused,
                weight::DANGLING * dangling + weight::UNUSED * unused,
            ),
        ]
    }

    #[inline]
    fn grow(&mut self, part: Part, amount: u32) {
        self.summary.size += amount;
        if let Some(ledger) = &mut self.ledger {
            ledger.push((part, amount));
        }
    }

    /// An estimate of what finishing the draft adds to its size: the literals that it takes to be
    /// rid of the [penalty](Self::penalty), or the penalty itself if that is less.
    pub fn cost_to_finish(&self, language: &LanguageBias) -> u32 {
        let (dangling, _) = self.unused();
        let needed = dangling
            .div_ceil(language.widest)
            .max(u32::from(!self.summary.unbound_outputs.is_empty()));
        let can_open_output = self
            .summary
            .openable
            .intersects(self.summary.unbound_outputs);
        let penalty = self.penalty();
        match needed <= self.summary.literals_left || can_open_output {
            true => penalty.min(weight::LITERAL * needed),
            false => penalty,
        }
    }

    /// How many literals dangle (see [`weight::DANGLING`]), and how many outputs of the others are
    /// unused.
    fn unused(&self) -> (u32, u32) {
        self.literals
            .iter()
            .fold((0, 0), |(dangling, others), literal| {
                let unused = literal.outputs & self.summary.unused;
                match unused == literal.outputs && !literal.is_test {
                    true => (dangling + 1, others),
                    false => (dangling, others + unused.len()),
                }
            })
    }

    /// Whether the latest literal has the mode and the inputs of an earlier one.
    pub fn repeats_call(&self) -> bool {
        let Some((latest, earlier)) = self.literals.split_last() else {
            return false;
        };
        earlier.iter().any(|it| it.rank.is_same_call(latest.rank))
    }

    /// Whether a literal may come next in the order of [`Rank`]. If its mode has inputs,
    /// `arguments` need hold no more than those.
    pub fn may_add(&self, index: u32, mode: &CompiledMode, arguments: &[u8]) -> bool {
        let rank = self.rank(index, mode, arguments);
        self.literals
            .iter()
            .skip(rank.ready.0.into())
            .all(|literal| literal.rank <= rank)
    }

    fn rank(&self, index: u32, mode: &CompiledMode, arguments: &[u8]) -> Rank {
        let class = match mode.kind {
            Kind::Recursive => Class::Recursive,
            _ if mode.places > mode.inputs.max(1) => Class::Generator,
            _ => Class::Test,
        };
        let bound_at = |variable: u8| {
            self.leaves(variable)
                .iter()
                .map(|leaf| self.variables[usize::from(leaf)].bound_at)
                .max()
        };
        let bound_at = |&variable: &u8| {
            bound_at(variable).unwrap_or(self.variables[usize::from(variable)].bound_at)
        };
        let old = arguments
            .iter()
            .filter(|&&variable| variable < self.variable_count());
        let (ready, inputs) = match (mode.inputs, mode.kind) {
            (1.., _) | (_, Kind::NeedsValues) => {
                let inputs = old.take(mode.possible_inputs());
                (
                    inputs.clone().map(bound_at).max(),
                    inputs.fold(0, |key, &input| key << u8::BITS | u64::from(input)),
                )
            }
            _ => {
                let oldest = arguments
                    .iter()
                    .zip(0u64..)
                    .min()
                    .map(|(&it, place)| u64::from(it) << u8::BITS | place);
                (old.map(bound_at).min(), oldest.unwrap_or(0))
            }
        };
        Rank {
            class,
            ready: Reverse(ready.unwrap_or(0)),
            mode: index,
            inputs,
        }
    }

    pub fn apply(&mut self, action: Action, arguments: &[u8], language: &LanguageBias) {
        match action {
            Action::Unify(variable) => self.unify(variable, arguments[0]),
            Action::Open { variable, .. } => self.open(variable, arguments),
            Action::Add { mode } => self.add(mode, &language.modes[mode as usize], arguments),
        }
    }

    fn unify(&mut self, variable: u8, kept: u8) {
        let both = Variables::one(variable) | Variables::one(kept);
        self.grow(Part::Unifications, weight::UNIFY);
        let summary = &mut self.summary;
        if (summary.unbound_outputs & both).len() == 1 {
            summary.unbound_outputs -= both;
        }
        summary.live -= Variables::one(variable);
        summary.unbound_outputs = summary.unbound_outputs & summary.live;
        summary.openable = summary.openable & summary.live;
        summary.unifiable = summary.unifiable.after(variable);
    }

    fn open(&mut self, variable: u8, arguments: &[u8]) {
        let whole = self.variables[usize::from(variable)];
        let this = Variables::one(variable);
        let first = self.variable_count();
        let is_unbound = self.summary.unbound_outputs.contains(variable);
        let is_unused = self.summary.unused.contains(variable);
        let mut leaves = Variables::default();
        for &part in arguments {
            if part == self.variable_count() {
                self.create(Variable {
                    nesting: whole.nesting + 1,
                    ..whole
                });
            } else if !is_unbound {
                self.reuse(part, whole.bound_at, weight::EQUALITY);
            } else if leaves.intersects(self.leaves(part)) || !self.is_known(part) {
                self.grow(Part::Equalities, weight::EQUALITY);
            }
            leaves |= self.leaves(part);
        }
        let new = Variables::range(first..self.variable_count());
        let amount = match (arguments, whole.argument) {
            ([], Some(_)) => weight::CONSTANT,
            _ => weight::TERM * (1 + u32::from(whole.nesting)),
        };
        self.grow(Part::Terms, amount);
        let summary = &mut self.summary;
        summary.opened |= this;
        summary.unbound_outputs = if is_unbound {
            (summary.unbound_outputs - this) | new
        } else {
            summary.unbound_outputs
        };
        summary.unused = if is_unused {
            (summary.unused - this) | new
        } else {
            summary.unused
        };
        summary.unifiable = Variables::default();
        summary.openable = summary.openable.after(variable) | new;
        for around in self
            .variables
            .iter_mut()
            .filter(|around| around.leaves.contains(variable))
        {
            around.leaves = (around.leaves - this) | leaves;
        }
        if let Some(literal) = self.literals.last_mut() {
            literal.outputs = (literal.outputs - this) | new;
            literal.is_test |= leaves != new || new.is_empty();
        }
    }

    fn add(&mut self, index: u32, mode: &CompiledMode, arguments: &[u8]) {
        let rank = self.rank(index, mode, arguments);
        let first = self.variable_count();
        let repeats = self
            .literals
            .iter()
            .filter(|literal| literal.rank.is_same_call(rank))
            .count() as u32;
        self.grow(
            Part::Repeated,
            weight::REPEATED * repeats.saturating_sub(weight::FREE_REPEATS),
        );
        let (inputs, outputs) = arguments.split_at(mode.inputs);
        let depth_of = |&variable: &u8| {
            self.variables
                .get(usize::from(variable))
                .map(|old| old.depth)
        };
        // New variables lie one below the deepest input, or with no input, the shallowest old
        // variable.
        let deepest_input = inputs.iter().filter_map(depth_of).max();
        let below = deepest_input.or_else(|| outputs.iter().filter_map(depth_of).min());
        let bound_at = self.literals.len() as u8 + 1;
        let depth = below.unwrap_or(0).saturating_add(1);
        let is_recursive = mode.kind == Kind::Recursive;
        let mut made = Variable {
            bound_at,
            depth,
            nesting: 1,
            is_unknown: is_recursive,
            ..Variable::default()
        };
        for (&input, &argument) in inputs.iter().zip(&mode.input_arguments) {
            let Variable {
                leaves,
                argument: source,
                is_unknown,
                ..
            } = self.variables[usize::from(input)];
            if is_recursive {
                let crossed = weight::CROSSED * u32::from(source.is_some() && source != argument);
                let untestable = weight::UNTESTABLE * u32::from(is_unknown);
                self.grow(Part::RecursiveInputs, crossed + untestable);
            }
            made.is_unknown |= is_unknown;
            self.grow(
                Part::Backward,
                weight::BACKWARD * (leaves & self.summary.unbound_outputs).len(),
            );
            self.summary.unbound_outputs -= leaves;
            self.summary.unused -= leaves;
        }
        let (cost_of_new, cost_of_old) = match inputs {
            [] => (weight::NEW_VARIABLE, 0),
            _ => (
                0,
                weight::EQUALITY + if is_recursive { weight::UNTESTABLE } else { 0 },
            ),
        };
        for &output in outputs {
            if output == self.variable_count() {
                self.create(made);
                self.grow(Part::NewVariables, cost_of_new);
            } else {
                self.reuse(
                    output,
                    bound_at,
                    if output < first {
                        cost_of_old
                    } else {
                        weight::EQUALITY
                    },
                );
            }
        }
        let new = Variables::range(first..self.variable_count());
        let old = outputs.iter().filter(|&&output| output < first).count();
        if inputs.is_empty() && old == 0 && mode.kind != Kind::Constant {
            self.grow(Part::Unconnected, weight::UNCONNECTED);
        }
        self.grow(Part::Literals, weight::LITERAL);
        let summary = &mut self.summary;
        summary.literals_left -= 1;
        summary.unused |= new;
        summary.unifiable = Variables::default();
        summary.openable = new;
        summary.is_recursive |= is_recursive;
        self.literals.push(BodyLiteral {
            rank,
            outputs: new,
            is_test: new.is_empty() || old > usize::from(inputs.is_empty()),
        });
    }

    /// Makes a new variable that is otherwise `like` this one.
    fn create(&mut self, like: Variable) {
        let leaves = Variables::one(self.variable_count());
        self.summary.live |= leaves;
        self.variables.push(Variable { leaves, ..like });
    }

    /// Puts an old variable in a place that gives a value. An unbound output of the head takes that
    /// value for free. Any other variable is compared with it, which adds `cost` to the size.
    fn reuse(&mut self, variable: u8, bound_at: u8, cost: u32) {
        let leaves = self.leaves(variable);
        if !leaves.intersects(self.summary.unbound_outputs) {
            self.grow(Part::Equalities, cost);
        }
        (leaves & self.summary.unbound_outputs)
            .iter()
            .for_each(|leaf| self.variables[usize::from(leaf)].bound_at = bound_at);
        self.summary.unbound_outputs -= leaves;
        self.summary.unused -= leaves;
    }
}
