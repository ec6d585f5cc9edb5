//! How values flow through a draft, and the length of its description, by which small drafts come first.

use std::cmp::Reverse;

use super::language::{Kind, Language, Mode};
use super::variables::{MAX_VARIABLES, Variables};

/// What each part adds to a size. A unit roughly doubles the number of clauses.
pub mod weight {
    pub const LITERAL: u32 = 4;
    /// A compound term, and as much again for each term or body literal around it.
    pub const TERM: u32 = 2;
    pub const CONSTANT: u32 = 1;
    /// Making one of two variables of the head. It outweighs two constants, so that a base case says no
    /// more than the examples call for.
    pub const UNIFY: u32 = 3;
    /// Asking two values to be the same. Giving a value to an output of the head is free.
    pub const EQUALITY: u32 = 2;
    /// Asking a recursive call for a value that is known already, or giving it another call's output.
    pub const UNTESTABLE: u32 = 3;
    /// Passing a part of one argument of the head as another argument of a recursive call.
    pub const CROSSED: u32 = 1;
    /// A new variable in a literal that has no inputs. There it is the old ones that are free.
    pub const NEW_VARIABLE: u32 = 1;
    /// A literal that shares no variable with those before it, and is no constant.
    pub const UNCONNECTED: u32 = 4;
    /// The third literal with the same predicate and inputs, and as much again for each further one.
    pub const REPEATED: u32 = 3;
    /// Taking an output of the head as an input.
    pub const BACKWARD: u32 = 6;
    /// An output of the head that gets no value.
    pub const UNBOUND: u32 = 10;
    /// A literal that tests nothing, and none of whose outputs is used.
    pub const DANGLING: u32 = 6;
    /// An unused output of any other literal.
    pub const UNUSED: u32 = 1;
}

/// A step on a draft. Its arguments are variables: one past the last is a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Puts the one argument in the place of this variable of the start clause.
    Unify(u8),
    Open {
        variable: u8,
        shape: u32,
    },
    Add {
        mode: u32,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub action: Action,
    pub arguments: Box<[u8]>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    /// Itself, until it is opened. Then the unopened variables inside it.
    leaves: Variables,
    /// How many literals there were when it got its value.
    born: u8,
    depth: u8,
    /// How many terms and body literals are around it.
    nesting: u8,
    /// The argument of the head that it is, or is part of.
    argument: Option<u16>,
    /// Its value comes of a recursive call.
    is_unknown: bool,
}

/// Of the literals that could come next in a body, the one of least rank must. So a body has one order:
/// tests as early as can be, recursive calls as late, and otherwise depth first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    class: u8,
    /// How many literals have to come before it.
    ready: Reverse<u8>,
    mode: u32,
    /// Its inputs, a byte each. With no inputs, its oldest variable and where that stands.
    inputs: u64,
}

impl Rank {
    fn is_call_of(self, other: Self) -> bool {
        (self.mode, self.inputs) == (other.mode, other.inputs)
    }
}

#[derive(Clone, Copy)]
struct Placed {
    rank: Rank,
    outputs: Variables,
    /// It constrains the clause even if its outputs go unused.
    is_test: bool,
}

#[derive(Default)]
pub struct Flow {
    variables: Vec<Variable>,
    literals: Vec<Placed>,
    sets: Sets,
}

/// The part of a flow that is cheap to copy.
#[derive(Clone, Copy, Default)]
struct Sets {
    /// Those not unified away. An opened one still names its term.
    live: Variables,
    opened: Variables,
    /// Outputs of the head that have no value yet.
    owed: Variables,
    /// Outputs of body literals that nothing has taken up.
    unused: Variables,
    /// Steps go left to right, so these are all that may still be unified away, or opened.
    unifiable: Variables,
    openable: Variables,
    /// How many more literals the clause may have.
    room: u32,
    size: u32,
    is_recursive: bool,
}

impl Flow {
    /// `arguments` has, for each variable, the argument of the head that it stands in.
    pub fn start(arguments: &[Option<u16>], owed: Variables, literals: u32, room: u32, is_recursive: bool) -> Self {
        let all = Variables::range(0..arguments.len() as u8);
        let variable = |(index, &argument)| Variable { leaves: Variables::one(index), argument, ..Variable::default() };
        let size = weight::LITERAL * literals;
        Self {
            variables: all.iter().zip(arguments).map(variable).collect(),
            literals: Vec::new(),
            sets: Sets { live: all, owed, unifiable: all, openable: all, room, size, is_recursive, ..Sets::default() },
        }
    }

    /// Becomes `parent`, in the memory that it already has.
    pub fn reset(&mut self, parent: &Self) {
        self.variables.clone_from(&parent.variables);
        self.literals.clone_from(&parent.literals);
        self.sets = parent.sets;
    }

    pub fn count(&self) -> u8 {
        self.variables.len() as u8
    }

    pub fn has_room_for(&self, variables: usize) -> bool {
        self.variables.len() + variables <= MAX_VARIABLES
    }

    pub fn live(&self) -> Variables {
        self.sets.live
    }

    /// Those that the clause shows.
    pub fn refinable(&self) -> Variables {
        self.sets.live - self.sets.opened
    }

    pub fn owed(&self) -> Variables {
        self.sets.owed
    }

    pub fn unifiable(&self) -> Variables {
        self.sets.unifiable
    }

    pub fn openable(&self) -> Variables {
        self.sets.openable
    }

    pub fn room(&self) -> u32 {
        self.sets.room
    }

    pub fn is_recursive(&self) -> bool {
        self.sets.is_recursive
    }

    pub fn leaves(&self, variable: u8) -> Variables {
        self.variables[usize::from(variable)].leaves
    }

    /// Whether the clause's inputs and its body give it a value.
    pub fn is_known(&self, variable: u8) -> bool {
        !self.leaves(variable).meets(self.sets.owed)
    }

    pub fn depth(&self) -> u32 {
        self.variables.iter().map(|variable| variable.depth.into()).max().unwrap_or(0)
    }

    /// What its steps have cost.
    pub fn size(&self) -> u32 {
        self.sets.size
    }

    /// What it costs to take the draft for a finished clause.
    pub fn loose_ends(&self) -> u32 {
        let (dangling, unused) = self.unused();
        weight::UNBOUND * self.sets.owed.len() + weight::DANGLING * dangling + weight::UNUSED * unused
    }

    /// An estimate of what it costs to finish the draft, by tying its loose ends or leaving them.
    pub fn outlook(&self, language: &Language) -> u32 {
        let (dangling, _) = self.unused();
        let needed = dangling.div_ceil(language.widest).max(u32::from(!self.sets.owed.is_empty()));
        let can_open_output = self.sets.openable.meets(self.sets.owed);
        let loose_ends = self.loose_ends();
        match needed <= self.sets.room || can_open_output {
            true => loose_ends.min(weight::LITERAL * needed),
            false => loose_ends,
        }
    }

    /// The dangling literals, and the unused outputs of the others.
    fn unused(&self) -> (u32, u32) {
        self.literals.iter().fold((0, 0), |(dangling, others), literal| {
            let unused = literal.outputs & self.sets.unused;
            match unused == literal.outputs && !literal.is_test {
                true => (dangling + 1, others),
                false => (dangling, others + unused.len()),
            }
        })
    }

    /// Whether the latest literal has the mode and the inputs of an earlier one.
    pub fn repeats_call(&self) -> bool {
        let Some((latest, earlier)) = self.literals.split_last() else { return false };
        earlier.iter().any(|it| it.rank.is_call_of(latest.rank))
    }

    /// Whether a literal keeps the body in its one order. Where it has inputs, they are all that counts.
    pub fn may_add(&self, index: u32, mode: &Mode, arguments: &[u8]) -> bool {
        let rank = self.rank(index, mode, arguments);
        self.literals.iter().skip(rank.ready.0.into()).all(|placed| placed.rank <= rank)
    }

    fn rank(&self, index: u32, mode: &Mode, arguments: &[u8]) -> Rank {
        let class = match mode.kind {
            Kind::Recursive => 2,
            _ => u8::from(mode.slots > mode.inputs.max(usize::from(mode.inputs == 0))),
        };
        let born = |variable: u8| self.leaves(variable).iter().map(|leaf| self.variables[usize::from(leaf)].born).max();
        let born = |&variable: &u8| born(variable).unwrap_or(self.variables[usize::from(variable)].born);
        let old = arguments.iter().filter(|&&variable| variable < self.count());
        let (ready, inputs) = match (mode.inputs, mode.kind) {
            (1.., _) | (_, Kind::Fragile) => {
                let inputs = old.take(if mode.inputs == 0 { usize::MAX } else { mode.inputs });
                (inputs.clone().map(born).max(), inputs.fold(0, |key, &input| key << 8 | u64::from(input)))
            }
            _ => {
                let oldest = arguments.iter().zip(0u64..).min().map(|(&it, slot)| u64::from(it) << 8 | slot);
                (old.map(born).min(), oldest.unwrap_or(0))
            }
        };
        Rank { class, ready: Reverse(ready.unwrap_or(0)), mode: index, inputs }
    }

    pub fn apply(&mut self, action: Action, arguments: &[u8], language: &Language) {
        match action {
            Action::Unify(variable) => self.unify(variable, arguments[0]),
            Action::Open { variable, .. } => self.open(variable, arguments),
            Action::Add { mode } => self.add(mode, &language.modes[mode as usize], arguments),
        }
    }

    fn unify(&mut self, variable: u8, kept: u8) {
        let both = Variables::one(variable) | Variables::one(kept);
        let sets = &mut self.sets;
        if (sets.owed & both).len() == 1 {
            sets.owed -= both;
        }
        sets.size += weight::UNIFY;
        sets.live -= Variables::one(variable);
        sets.owed = sets.owed & sets.live;
        sets.openable = sets.openable & sets.live;
        sets.unifiable = sets.unifiable.after(variable);
    }

    fn open(&mut self, variable: u8, arguments: &[u8]) {
        let whole = self.variables[usize::from(variable)];
        let this = Variables::one(variable);
        let first = self.count();
        let is_owed = self.sets.owed.contains(variable);
        let is_unused = self.sets.unused.contains(variable);
        let mut leaves = Variables::default();
        for &part in arguments {
            if part == self.count() {
                self.create(Variable { nesting: whole.nesting + 1, ..whole });
            } else if !is_owed {
                self.meet(part, whole.born, weight::EQUALITY);
            } else if leaves.meets(self.leaves(part)) || !self.is_known(part) {
                self.sets.size += weight::EQUALITY;
            }
            leaves |= self.leaves(part);
        }
        let new = Variables::range(first..self.count());
        let sets = &mut self.sets;
        sets.size += match (arguments, whole.argument) {
            ([], Some(_)) => weight::CONSTANT,
            _ => weight::TERM * (1 + u32::from(whole.nesting)),
        };
        sets.opened |= this;
        sets.owed = if is_owed { (sets.owed - this) | new } else { sets.owed };
        sets.unused = if is_unused { (sets.unused - this) | new } else { sets.unused };
        sets.unifiable = Variables::default();
        sets.openable = sets.openable.after(variable) | new;
        for around in self.variables.iter_mut().filter(|around| around.leaves.contains(variable)) {
            around.leaves = (around.leaves - this) | leaves;
        }
        if let Some(literal) = self.literals.last_mut() {
            literal.outputs = (literal.outputs - this) | new;
            literal.is_test |= leaves != new || new.is_empty();
        }
    }

    fn add(&mut self, index: u32, mode: &Mode, arguments: &[u8]) {
        let rank = self.rank(index, mode, arguments);
        let first = self.count();
        let repeats = self.literals.iter().filter(|placed| placed.rank.is_call_of(rank)).count() as u32;
        self.sets.size += weight::REPEATED * repeats.saturating_sub(1);
        let (inputs, outputs) = arguments.split_at(mode.inputs);
        let depths = |variables: &[u8]| {
            let old = variables.iter().filter_map(|&it| self.variables.get(usize::from(it)));
            old.fold(None, |range, it| {
                range.or(Some((it.depth, it.depth))).map(|(a, b)| (it.depth.min(a), it.depth.max(b)))
            })
        };
        let below = depths(inputs).map(|(_, deepest)| deepest).or(depths(outputs).map(|(shallowest, _)| shallowest));
        let born = self.literals.len() as u8 + 1;
        let depth = below.unwrap_or(0).saturating_add(1);
        let is_recursive = mode.kind == Kind::Recursive;
        let mut made = Variable { born, depth, nesting: 1, is_unknown: is_recursive, ..Variable::default() };
        for (&input, &argument) in inputs.iter().zip(&mode.input_arguments) {
            let Variable { leaves, argument: source, is_unknown, .. } = self.variables[usize::from(input)];
            if is_recursive {
                self.sets.size += weight::CROSSED * u32::from(source.is_some() && source != argument);
                self.sets.size += weight::UNTESTABLE * u32::from(is_unknown);
            }
            made.is_unknown |= is_unknown;
            self.sets.size += weight::BACKWARD * (leaves & self.sets.owed).len();
            self.sets.owed -= leaves;
            self.sets.unused -= leaves;
        }
        let (of_new, of_old) = match inputs {
            [] => (weight::NEW_VARIABLE, 0),
            _ => (0, weight::EQUALITY + if is_recursive { weight::UNTESTABLE } else { 0 }),
        };
        for &output in outputs {
            if output == self.count() {
                self.create(made);
                self.sets.size += of_new;
            } else {
                self.meet(output, born, if output < first { of_old } else { weight::EQUALITY });
            }
        }
        let new = Variables::range(first..self.count());
        let sets = &mut self.sets;
        let old = outputs.iter().filter(|&&output| output < first).count();
        if inputs.is_empty() && old == 0 && mode.kind != Kind::Constant {
            sets.size += weight::UNCONNECTED;
        }
        sets.size += weight::LITERAL;
        sets.room -= 1;
        sets.unused |= new;
        sets.unifiable = Variables::default();
        sets.openable = new;
        sets.is_recursive |= is_recursive;
        self.literals.push(Placed {
            rank,
            outputs: new,
            is_test: new.is_empty() || old > usize::from(inputs.is_empty()),
        });
    }

    fn create(&mut self, like: Variable) {
        let leaves = Variables::one(self.count());
        self.sets.live |= leaves;
        self.variables.push(Variable { leaves, ..like });
    }

    /// A value meets a variable that is already there: it gives it that value, or else tests it, at `cost`.
    fn meet(&mut self, variable: u8, born: u8, cost: u32) {
        let leaves = self.leaves(variable);
        if !leaves.meets(self.sets.owed) {
            self.sets.size += cost;
        }
        (leaves & self.sets.owed).iter().for_each(|leaf| self.variables[usize::from(leaf)].born = born);
        self.sets.owed -= leaves;
        self.sets.unused -= leaves;
    }
}
