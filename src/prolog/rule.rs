//! Terms compiled for resolution, after Warren's abstract machine.
//!
//! A head is matched one structure at a time against the goal, and is built only where it meets an
//! unbound variable. A goal of the body is compiled to an [`Image`], which one pass copies onto the
//! heap.

use super::cell::{Address, Cell};
use super::heap::Heap;
use crate::logic::{Clause, TermRef, Token};

/// A clause of a theory.
#[derive(Debug)]
pub struct Rule {
    pub(super) head: Head,
    body: Image,
    /// The last goal first.
    goals: Vec<Slot>,
}

/// A clause's head, as instructions that unify it with a goal.
#[derive(Debug)]
pub struct Head {
    /// The head's first token.
    principal: Cell,
    /// An instruction for each argument. Those for each nested structure follow, after an
    /// [`Op::Open`].
    ops: Box<[Op]>,
    /// How many registers the whole clause uses.
    registers: u32,
}

#[derive(Clone, Copy, Debug)]
enum Op {
    Constant(Cell),
    /// The first occurrence of a variable, which fills its register.
    First(Register),
    /// A later occurrence of a variable, which is unified with its register.
    Again(Register),
    /// Matches the structure in a register.
    Open(Register, Cell),
}

/// Structures, ready to be copied onto the heap.
#[derive(Debug)]
pub struct Image {
    /// The variables that first occur here, and the offsets of the cells in which they live.
    variables: Vec<(Register, Address)>,
    slots: Vec<Slot>,
}

/// A cell of an image, as the sum of a register and a constant. That covers a variable, a constant
/// and a pointer into the image alike, so copying takes no branch.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    register: Register,
    addend: Cell,
}

pub type Register = u32;
/// Always holds [`Cell::ZERO`].
const ZERO: Register = 0;
/// Holds the address of the latest image.
const BASE: Register = 1;
pub const FIRST_VARIABLE: Register = 2;

/// The values of a clause's variables, while it is being resolved with.
pub struct Registers(pub(super) Vec<Cell>);

impl Default for Registers {
    fn default() -> Self {
        Self(vec![Cell::ZERO; 64])
    }
}

impl Registers {
    #[inline]
    pub fn reserve(&mut self, count: u32) {
        if self.0.len() < count as usize {
            self.0.resize(count as usize, Cell::ZERO);
        }
    }
}

impl From<&Clause> for Rule {
    fn from(clause: &Clause) -> Self {
        let mut compiler = Compiler::new(clause);
        let head = compiler.head(clause.head());
        let (body, mut goals) = compiler.image(clause.body());
        goals.reverse();
        Self {
            head: Head {
                registers: compiler.registers,
                ..head
            },
            body,
            goals,
        }
    }
}

impl Rule {
    /// Builds the body after [`Head::unify`], and gives its goals, the last one first.
    #[inline(always)]
    pub(super) fn build_body(
        &self,
        heap: &mut Heap,
        registers: &mut Registers,
        mut each_goal: impl FnMut(Cell),
    ) {
        if !self.goals.is_empty() {
            self.body.build(heap, registers);
            self.goals
                .iter()
                .for_each(|goal| each_goal(goal.value(registers)));
        }
    }
}

impl Head {
    /// Whether a goal that starts with `principal` may match. A variable for a head is how the
    /// empty clause runs.
    #[inline]
    pub fn admits(&self, principal: Cell) -> bool {
        self.principal == principal
            || self.principal.as_reference().is_some()
            || principal.as_reference().is_some()
    }

    /// Unifies with any resolved goal. After a failure, some bindings may be left to undo.
    #[inline]
    pub fn unify(&self, goal: Cell, heap: &mut Heap, registers: &mut Registers) -> bool {
        if heap.principal(goal) == self.principal && goal.as_reference().is_none() {
            self.unify_arguments(goal, heap, registers)
        } else if self.principal.as_reference().is_some() {
            registers.reserve(self.registers);
            true
        } else {
            goal.as_reference()
                .is_some_and(|variable| self.bind(variable, heap, registers))
        }
    }

    #[cold]
    fn bind(&self, variable: Address, heap: &mut Heap, registers: &mut Registers) -> bool {
        let arguments: Vec<Cell> = (0..self.principal.arity())
            .map(|_| heap.new_variable())
            .collect();
        let goal = self
            .principal
            .as_functor()
            .map_or(self.principal, |it| heap.new_structure(it.name, &arguments));
        heap.bind(variable, goal);
        self.unify_arguments(goal, heap, registers)
    }

    /// As [`Self::unify`], for a goal that is known to have the head's functor.
    #[inline]
    pub fn unify_arguments(&self, goal: Cell, heap: &mut Heap, registers: &mut Registers) -> bool {
        registers.reserve(self.registers);
        heap.work += 1 + self.ops.len() / 4;
        let registers = registers.0.as_mut_slice();
        let mut ops = self.ops.iter();
        // The cell that was matched last.
        let mut address = goal.as_structure().unwrap_or_default();
        while let Some(&op) = ops.next() {
            address += 1;
            let matches = match op {
                Op::First(register) => {
                    registers[register as usize] = heap.at(address);
                    true
                }
                Op::Again(register) => heap.unify(registers[register as usize], heap.at(address)),
                Op::Constant(constant) => heap.unify_constant(heap.at(address), constant),
                Op::Open(register, functor) => {
                    let term = heap.resolve(registers[register as usize]);
                    if let Some(structure) = term.as_structure() {
                        address = structure;
                        heap.at(structure) == functor
                    } else if let Some(variable) = term.as_reference() {
                        heap.bind(variable, Cell::structure(heap.top()));
                        heap.cells.push(functor);
                        ops.by_ref()
                            .take(functor.arity() as usize)
                            .for_each(|&op| build(op, heap, registers));
                        true
                    } else {
                        false
                    }
                }
            };
            if !matches {
                return false;
            }
        }
        true
    }

    /// The first token of an argument; `None` for a variable.
    pub fn argument_key(&self, position: usize) -> Option<Cell> {
        match self.ops[position] {
            Op::Constant(constant) => Some(constant),
            Op::First(argument) => self.ops.iter().find_map(|op| match *op {
                Op::Open(register, functor) if register == argument => Some(functor),
                _ => None,
            }),
            _ => None,
        }
    }
}

/// Adds an argument to the structure at the top of the heap.
#[inline]
fn build(op: Op, heap: &mut Heap, registers: &mut [Cell]) {
    match op {
        Op::First(register) => registers[register as usize] = heap.new_variable(),
        Op::Again(register) => heap.cells.push(registers[register as usize]),
        Op::Constant(constant) => heap.cells.push(constant),
        Op::Open(..) => unreachable!("not an argument"),
    }
}

impl Image {
    #[inline(always)]
    pub fn build(&self, heap: &mut Heap, registers: &mut Registers) {
        let base = heap.top();
        let registers = registers.0.as_mut_slice();
        registers[BASE as usize] = Cell::distance(base);
        for &(register, offset) in &self.variables {
            registers[register as usize] = Cell::reference(base + offset);
        }
        let registers = &*registers;
        heap.cells.extend(
            self.slots
                .iter()
                .map(move |slot| registers[slot.register as usize].plus(slot.addend)),
        );
        heap.work += self.slots.len() / 4;
    }
}

impl Slot {
    /// Its cell, once its image has been built.
    #[inline]
    pub fn value(self, registers: &Registers) -> Cell {
        registers.0[self.register as usize].plus(self.addend)
    }
}

/// Compiles the parts of one clause, in the order in which they run.
pub struct Compiler<'a> {
    /// The register of each variable met so far.
    variables: Vec<Option<Register>>,
    /// How many registers are in use.
    pub registers: u32,
    /// The structures whose arguments are yet to be compiled, and those done before them.
    structures: Vec<(Register, TermRef<'a>)>,
    size: usize,
}

impl<'a> Compiler<'a> {
    pub fn new(clause: &'a Clause) -> Self {
        let variables = vec![None; clause.variable_count()];
        let size = clause.tokens().len();
        Self {
            variables,
            registers: FIRST_VARIABLE,
            structures: Vec::with_capacity(size / 2),
            size,
        }
    }

    /// Whether `token` is anything but a variable that has no register yet.
    pub fn has_met(&self, token: Token) -> bool {
        token
            .as_var()
            .is_none_or(|var| self.variables[var.index()].is_some())
    }

    fn new_register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    #[inline]
    fn leaf(&mut self, token: Token) -> Op {
        let Some(var) = token.as_var() else {
            return Op::Constant(Cell::of(token));
        };
        self.variables[var.index()]
            .map(Op::Again)
            .unwrap_or_else(|| {
                let register = self.new_register();
                self.variables[var.index()] = Some(register);
                Op::First(register)
            })
    }

    /// Outer structures come first, since they are the likeliest to clash.
    pub fn head(&mut self, head: TermRef<'a>) -> Head {
        let inner = head.tokens()[1..]
            .iter()
            .filter(|token| token.arity() > 0)
            .count();
        let mut ops = Vec::with_capacity(head.tokens().len() - 1 + inner);
        self.structures.clear();
        self.structures.push((ZERO, head));
        for index in 0..=inner {
            let (register, structure) = self.structures[index];
            ops.extend((index > 0).then_some(Op::Open(register, Cell::of(structure.root()))));
            for argument in structure.arguments() {
                ops.push(if argument.root().arity() > 0 {
                    let register = self.new_register();
                    self.structures.push((register, argument));
                    Op::First(register)
                } else {
                    self.leaf(argument.root())
                });
            }
        }
        Head {
            principal: Cell::of(head.root()),
            ops: ops.into(),
            registers: self.registers,
        }
    }

    /// Lays out the terms' structures, and returns the slot that stands for each term.
    pub fn image(&mut self, terms: impl IntoIterator<Item = TermRef<'a>>) -> (Image, Vec<Slot>) {
        let mut layout = Layout {
            variables: Vec::new(),
            slots: Vec::with_capacity(self.size.min(32)),
            reserved: 0,
        };
        let mut roots = Vec::new();
        for term in terms {
            self.structures.clear();
            let is_new_variable = !self.has_met(term.root());
            let root = self.slot(term, &mut layout);
            roots.push(root);
            if is_new_variable {
                layout.slots.push(root);
                layout.reserved += 1;
            }
            let mut done = 0;
            while let Some(&(_, structure)) = self.structures.get(done) {
                done += 1;
                layout.slots.push(Slot {
                    register: ZERO,
                    addend: Cell::of(structure.root()),
                });
                for argument in structure.arguments() {
                    let slot = self.slot(argument, &mut layout);
                    layout.slots.push(slot);
                }
            }
        }
        (
            Image {
                variables: layout.variables,
                slots: layout.slots,
            },
            roots,
        )
    }

    /// The slot for a term that is about to take the next cell of `layout`.
    #[inline]
    fn slot(&mut self, term: TermRef<'a>, layout: &mut Layout) -> Slot {
        if term.root().arity() > 0 {
            self.structures.push((BASE, term));
            let addend = Cell::structure(layout.reserved);
            layout.reserved += 1 + term.root().arity() as Address;
            return Slot {
                register: BASE,
                addend,
            };
        }
        match self.leaf(term.root()) {
            Op::Constant(addend) => Slot {
                register: ZERO,
                addend,
            },
            Op::First(register) => {
                layout
                    .variables
                    .push((register, layout.slots.len() as Address));
                Slot {
                    register,
                    addend: Cell::ZERO,
                }
            }
            Op::Again(register) | Op::Open(register, _) => Slot {
                register,
                addend: Cell::ZERO,
            },
        }
    }
}

/// An image that is being built.
struct Layout {
    variables: Vec<(Register, Address)>,
    slots: Vec<Slot>,
    /// How many cells are allotted, including those of the structures not yet laid out.
    reserved: Address,
}
