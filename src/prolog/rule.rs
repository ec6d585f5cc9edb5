//! A clause compiled for resolution, after Warren's abstract machine.
//!
//! The head is matched one structure at a time against the goal, and is built only where it meets
//! an unbound variable. The body is an image that one pass copies onto the heap.

use std::collections::VecDeque;

use super::cell::{Address, Cell};
use super::heap::Heap;
use crate::logic::{Clause, TermRef, Token};

#[derive(Clone, Copy, Debug)]
enum Op {
    Constant(Cell),
    /// The first occurrence of a variable, which fills its register.
    First(u32),
    Again(u32),
    /// In a head: match the structure in a register. Its arguments' ops follow.
    Open {
        register: u32,
        functor: Cell,
    },
    /// In a body: a pointer to the structure at this offset of the image.
    Inner(Address),
}

#[derive(Debug)]
pub struct Rule {
    /// The head's ops, then the body's image, then one op for each body goal, the last goal first.
    ops: Box<[Op]>,
    image_start: u32,
    goals_start: u32,
    registers: u32,
    /// The head's first token.
    principal: Cell,
}

/// Holds a rule's variables during one resolution. Register 0 holds the goal.
#[derive(Default)]
pub struct Registers(Vec<Cell>);

impl From<&Clause> for Rule {
    fn from(clause: &Clause) -> Self {
        let mut compiler = Compiler::new(clause);
        compiler.head(clause.head());
        let image_start = compiler.ops.len() as u32;
        let goals = compiler.image(clause.body());
        let goals_start = compiler.ops.len() as u32;
        compiler.ops.extend(goals.into_iter().rev());
        let principal = Cell::of(clause.head().root());
        Self { ops: compiler.ops.into(), image_start, goals_start, registers: compiler.registers, principal }
    }
}

impl Rule {
    pub(super) fn is_fact(&self) -> bool {
        self.goals_start as usize == self.ops.len()
    }

    /// Unifies the head with a resolved goal. After a failure, some bindings may be left to undo.
    #[inline]
    pub(super) fn unify_head(&self, goal: Cell, heap: &mut Heap, registers: &mut Registers) -> bool {
        if registers.0.len() < self.registers as usize {
            registers.0.resize(self.registers as usize, Cell::NIL);
        }
        let registers = registers.0.as_mut_slice();
        let mut ops = &self.ops[..self.image_start as usize];
        heap.work += 1 + self.ops.len() / 4;
        if ops.is_empty() {
            // A variable for a head is how the empty clause runs.
            return self.principal.as_reference().is_some() || heap.unify(goal, self.principal);
        }
        registers[0] = goal;
        while let [Op::Open { register, functor }, rest @ ..] = ops {
            let arguments;
            (arguments, ops) = rest.split_at(functor.arity() as usize);
            let term = heap.resolve(registers[*register as usize]);
            if let Some(address) = term.as_structure() {
                if heap.at(address) != *functor || !match_arguments(arguments, address + 1, heap, registers) {
                    return false;
                }
            } else if let Some(variable) = term.as_reference() {
                heap.bind(variable, Cell::structure(heap.top()));
                heap.cells.push(*functor);
                build(arguments, heap, registers);
            } else {
                return false;
            }
        }
        true
    }

    /// Builds the body after [`Self::unify_head`], and gives its goals, the last one first.
    #[inline]
    pub(super) fn build_body(&self, heap: &mut Heap, registers: &mut Registers, mut each_goal: impl FnMut(Cell)) {
        let base = heap.top();
        build(&self.ops[self.image_start as usize..self.goals_start as usize], heap, &mut registers.0);
        for op in &self.ops[self.goals_start as usize..] {
            each_goal(match *op {
                Op::Inner(offset) => Cell::structure(base + offset),
                Op::Again(register) => registers.0[register as usize],
                Op::Constant(atom) => atom,
                Op::First(_) | Op::Open { .. } => unreachable!("a goal's variable is made in the image"),
            });
        }
    }

    /// The first token of each argument of the head; `None` for a variable.
    pub(super) fn argument_key(&self, position: usize) -> Option<Cell> {
        match self.ops[1 + position] {
            Op::Constant(constant) => Some(constant),
            Op::First(argument) => self.ops[..self.image_start as usize].iter().find_map(|op| match *op {
                Op::Open { register, functor } if register == argument => Some(functor),
                _ => None,
            }),
            _ => None,
        }
    }
}

#[inline]
fn match_arguments(ops: &[Op], first: Address, heap: &mut Heap, registers: &mut [Cell]) -> bool {
    ops.iter().zip(first..).all(|(op, address)| {
        let argument = heap.at(address);
        match *op {
            Op::First(register) => {
                registers[register as usize] = argument;
                true
            }
            Op::Again(register) => heap.unify(registers[register as usize], argument),
            Op::Constant(constant) => heap.unify(constant, argument),
            Op::Open { .. } | Op::Inner(_) => unreachable!("not an argument of a head"),
        }
    })
}

#[inline]
fn build(ops: &[Op], heap: &mut Heap, registers: &mut [Cell]) {
    let base = heap.top();
    heap.cells.extend(ops.iter().enumerate().map(|(offset, op)| match *op {
        Op::Constant(constant) => constant,
        Op::First(register) => {
            registers[register as usize] = Cell::reference(base + offset as Address);
            registers[register as usize]
        }
        Op::Again(register) => registers[register as usize],
        Op::Inner(offset) => Cell::structure(base + offset),
        Op::Open { .. } => unreachable!("not a cell"),
    }));
}

struct Compiler {
    ops: Vec<Op>,
    /// The register of each variable met so far.
    variables: Vec<Option<u32>>,
    registers: u32,
}

impl Compiler {
    fn new(clause: &Clause) -> Self {
        let ops = Vec::with_capacity(2 * clause.tokens().len());
        Self { ops, variables: vec![None; clause.variable_count()], registers: 1 }
    }

    fn new_register(&mut self) -> u32 {
        self.registers += 1;
        self.registers - 1
    }

    fn leaf(&mut self, token: Token) -> Op {
        let Some(var) = token.as_var() else { return Op::Constant(Cell::of(token)) };
        self.variables[var.index()].map(Op::Again).unwrap_or_else(|| {
            let register = self.new_register();
            self.variables[var.index()] = Some(register);
            Op::First(register)
        })
    }

    /// Outer structures come first, since they are the likeliest to clash.
    fn head(&mut self, head: TermRef<'_>) {
        let mut structures = VecDeque::from_iter((head.root().arity() > 0).then_some((0, head)));
        while let Some((register, structure)) = structures.pop_front() {
            self.ops.push(Op::Open { register, functor: Cell::of(structure.root()) });
            for argument in structure.arguments() {
                let op = if argument.root().arity() > 0 {
                    let register = self.new_register();
                    structures.push_back((register, argument));
                    Op::First(register)
                } else {
                    self.leaf(argument.root())
                };
                self.ops.push(op);
            }
        }
    }

    /// Lays out the goals' structures, and returns the op that stands for each goal.
    fn image<'a>(&mut self, goals: impl Iterator<Item = TermRef<'a>>) -> Vec<Op> {
        let start = self.ops.len();
        let mut roots = Vec::new();
        for goal in goals {
            let mut size = (self.ops.len() - start) as Address;
            if goal.root().arity() == 0 {
                roots.push(match self.leaf(goal.root()) {
                    Op::First(register) => {
                        self.ops.push(Op::First(register));
                        Op::Again(register)
                    }
                    known => known,
                });
                continue;
            }
            let mut structures = VecDeque::new();
            let mut reserve = |structure: TermRef<'a>, structures: &mut VecDeque<_>| {
                structures.push_back(structure);
                let offset = size;
                size += 1 + structure.root().arity() as Address;
                Op::Inner(offset)
            };
            roots.push(reserve(goal, &mut structures));
            while let Some(structure) = structures.pop_front() {
                self.ops.push(Op::Constant(Cell::of(structure.root())));
                for argument in structure.arguments() {
                    let is_leaf = argument.root().arity() == 0;
                    let op = if is_leaf { self.leaf(argument.root()) } else { reserve(argument, &mut structures) };
                    self.ops.push(op);
                }
            }
        }
        roots
    }
}
