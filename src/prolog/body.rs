//! The body of a background clause as a list of instructions, and the loop that runs them.
//!
//! Built-ins, cuts and branches on a built-in run straight from the registers. The registers go
//! onto the heap only for a call that has more of the body after it. Any other control construct is
//! built and called as a term.

use super::builtins::{Builtin, Exception};
use super::cell::{Address, Cell};
use super::engine::{Continuation, Engine, Next, Step, Task};
use super::program::{Definition, DefinitionId, Program, Purpose};
use super::rule::{Compiler, FIRST_VARIABLE, Image, Slot};
use crate::logic::{Clause, Functor, TermRef, symbol};

/// Compiling recurses into branches, so deeper ones are left to be called as terms.
const MAX_NESTED_BRANCHES: u32 = 32;
/// What a built-in adds to the heap's work: one inference.
const BUILTIN_WORK: usize = super::engine::WORK_PER_INFERENCE;
/// After this much work a body pauses, so that the engine can look at its limits.
const MAX_UNCHECKED_WORK: usize = 1 << 16;

/// A compiled body, and the number of registers that it needs.
#[derive(Debug)]
pub struct Body {
    instructions: Vec<Instruction>,
    registers: u32,
}

#[derive(Debug)]
enum Instruction {
    /// Makes the variables that the branches after it share.
    Declare(Image),
    Unify(Image, [Slot; 2]),
    Run(Builtin, Goal),
    /// Goes to `otherwise` if the built-in fails.
    Test {
        test: Builtin,
        goal: Goal,
        otherwise: usize,
    },
    Call {
        callee: Callee,
        goal: Goal,
        is_last: bool,
    },
    Cut,
    Jump(usize),
    Proceed,
}

#[derive(Debug)]
struct Goal {
    image: Image,
    root: Slot,
}

#[derive(Clone, Copy, Debug)]
enum Callee {
    Procedure(DefinitionId),
    /// Anything that is looked up as it is called, such as a control construct.
    Term,
    /// A variable, which stands for `call/1` of it: a cut in its value stays local.
    Variable,
}

/// A place in a body, and the address of the registers with which to go on from there.
#[derive(Clone, Copy)]
pub struct Suspension<'p> {
    body: &'p Body,
    at: u32,
    saved: Address,
}

impl Suspension<'_> {
    /// Whether the rest of the body may come to a cut.
    pub(super) fn has_cut(self) -> bool {
        // Every jump goes forward, so one pass finds what can be reached.
        let instructions = &self.body.instructions;
        let mut is_reached = vec![false; instructions.len() + 1];
        is_reached[self.at as usize] = true;
        for (at, instruction) in instructions.iter().enumerate() {
            match *instruction {
                _ if !is_reached[at] => {}
                Instruction::Cut => return true,
                Instruction::Jump(target) => is_reached[target] = true,
                Instruction::Test { otherwise, .. } => {
                    is_reached[at + 1] = true;
                    is_reached[otherwise] = true;
                }
                _ => is_reached[at + 1] = true,
            }
        }
        false
    }
}

struct BodyCompiler<'a> {
    program: &'a Program,
    terms: Compiler<'a>,
    instructions: Vec<Instruction>,
}

impl Body {
    pub fn compile(clause: &Clause, program: &Program) -> Self {
        let mut compiler = BodyCompiler {
            program,
            terms: Compiler::new(clause),
            instructions: Vec::new(),
        };
        compiler.terms.head(clause.head());
        compiler.conjunction(&clause.body().collect::<Vec<_>>(), true, 0);
        Self {
            instructions: compiler.instructions,
            registers: compiler.terms.registers,
        }
    }
}

impl<'a> BodyCompiler<'a> {
    /// `is_last` says that nothing of the body comes after the goals.
    fn conjunction(&mut self, goals: &[TermRef<'a>], is_last: bool, depth: u32) {
        for (position, &goal) in goals.iter().enumerate() {
            self.goal(goal, is_last && position + 1 == goals.len(), depth);
        }
        if is_last {
            self.instructions.push(Instruction::Proceed);
        }
    }

    fn goal(&mut self, goal: TermRef<'a>, is_last: bool, depth: u32) {
        if let Some((test, branches)) = self
            .branch_on_builtin(goal)
            .filter(|_| depth < MAX_NESTED_BRANCHES)
        {
            return self.branch(goal, test, branches, is_last, depth + 1);
        }
        let instruction = if goal.root().as_atom() == Some(symbol::CUT) {
            Instruction::Cut
        } else if let Some((left, right)) = goal
            .split(Functor::EQUALS)
            .filter(|&sides| !is_written_cycle(sides))
        {
            let (image, roots) = self.terms.image([left, right]);
            Instruction::Unify(image, [roots[0], roots[1]])
        } else if let Some(builtin) = self.builtin(goal) {
            Instruction::Run(builtin, self.image(goal))
        } else {
            let callee = match goal
                .functor()
                .and_then(|functor| self.program.definition_id(functor))
            {
                Some(id)
                    if matches!(self.program[id], Definition::Clauses(_))
                        && self.program.purpose != Purpose::Directive =>
                {
                    Callee::Procedure(id)
                }
                _ if goal.root().as_var().is_some() => Callee::Variable,
                _ => Callee::Term,
            };
            Instruction::Call {
                callee,
                goal: self.image(goal),
                is_last,
            }
        };
        self.instructions.push(instruction);
    }

    /// Reads `( Condition -> Then ; Else )`, where the condition is one built-in.
    fn branch_on_builtin(&self, goal: TermRef<'a>) -> Option<(Builtin, [TermRef<'a>; 3])> {
        let (first, otherwise) = goal.split(Functor::OR)?;
        let (condition, then) = first.split(Functor::new(symbol::IF, 2))?;
        Some((self.builtin(condition)?, [condition, then, otherwise]))
    }

    fn branch(
        &mut self,
        whole: TermRef<'a>,
        test: Builtin,
        parts: [TermRef<'a>; 3],
        is_last: bool,
        depth: u32,
    ) {
        let [condition, then, otherwise] = parts;
        let tokens = whole.tokens();
        let unmet: Vec<_> = (0..tokens.len())
            .filter(|&index| !self.terms.has_met(tokens[index]))
            .collect();
        if !unmet.is_empty() {
            let (image, _) = self.terms.image(
                unmet
                    .into_iter()
                    .map(|index| TermRef::first_of(&tokens[index..])),
            );
            self.instructions.push(Instruction::Declare(image));
        }
        let goal = self.image(condition);
        let test_at = self.placeholder();
        self.conjunction(&then.operands(Functor::COMMA), is_last, depth);
        let jump_at = self.placeholder();
        self.conjunction(&otherwise.operands(Functor::COMMA), is_last, depth);
        self.instructions[test_at] = Instruction::Test {
            test,
            goal,
            otherwise: jump_at + 1,
        };
        self.instructions[jump_at] = Instruction::Jump(self.instructions.len());
    }

    fn placeholder(&mut self) -> usize {
        self.instructions.push(Instruction::Proceed);
        self.instructions.len() - 1
    }

    fn builtin(&self, goal: TermRef<'_>) -> Option<Builtin> {
        match self.program.definition(goal.functor()?)? {
            &Definition::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    fn image(&mut self, goal: TermRef<'a>) -> Goal {
        let (image, roots) = self.terms.image([goal]);
        Goal {
            image,
            root: roots[0],
        }
    }
}

/// Whether one side is a variable that occurs in the other, as in `X = f(X)`. Such a unification is
/// left to the built-in `=`, which reports the cycle.
fn is_written_cycle((left, right): (TermRef<'_>, TermRef<'_>)) -> bool {
    left.tokens().contains(&right.root()) && right.root().as_var().is_some()
        || right.tokens().contains(&left.root()) && left.root().as_var().is_some()
}

impl<'p> Engine<'p> {
    /// Runs a body whose head has just been unified.
    #[inline]
    pub(super) fn enter(&mut self, body: &'p Body, barrier: u32, next: Continuation) -> Step<'p> {
        self.registers.reserve(body.registers);
        self.execute(body, 0, barrier, next)
    }

    #[inline]
    pub(super) fn resume(
        &mut self,
        suspension: Suspension<'p>,
        barrier: u32,
        next: Continuation,
    ) -> Step<'p> {
        let Suspension { body, at, saved } = suspension;
        let registers = &mut self.registers.0[FIRST_VARIABLE as usize..body.registers as usize];
        registers.copy_from_slice(&self.heap.cells[saved as usize..][..registers.len()]);
        self.execute(body, at as usize, barrier, next)
    }

    fn execute(
        &mut self,
        body: &'p Body,
        mut at: usize,
        barrier: u32,
        next: Continuation,
    ) -> Step<'p> {
        loop {
            at += 1;
            match &body.instructions[at - 1] {
                Instruction::Declare(image) => image.build(&mut self.heap, &mut self.registers),
                Instruction::Unify(image, [left, right]) => {
                    image.build(&mut self.heap, &mut self.registers);
                    if !self
                        .heap
                        .unify(left.value(&self.registers), right.value(&self.registers))
                        || !self.heap.wake()?
                    {
                        return Ok(Next::Fail);
                    }
                }
                Instruction::Run(builtin, goal) => {
                    if !self.run_builtin(*builtin, goal)? {
                        return Ok(Next::Fail);
                    }
                }
                Instruction::Test {
                    test,
                    goal,
                    otherwise,
                } => {
                    let before = self.heap.mark();
                    if !self.run_builtin(*test, goal)? {
                        self.heap.undo(before);
                        at = *otherwise;
                    }
                }
                Instruction::Call {
                    callee,
                    goal,
                    is_last,
                } => {
                    let goal = self.build(goal);
                    let next = if *is_last {
                        next
                    } else {
                        self.suspend(body, at, barrier, next)
                    };
                    return Ok(match *callee {
                        Callee::Procedure(id) => Next::Call {
                            goal,
                            procedure: self.program.procedure(id),
                            next,
                        },
                        Callee::Term => Next::Continue(self.then(Task::Call(goal), barrier, next)),
                        Callee::Variable => {
                            Next::Continue(self.then(Task::Call(goal), self.barrier(), next))
                        }
                    });
                }
                Instruction::Cut => self.cut(barrier)?,
                Instruction::Jump(target) => at = *target,
                Instruction::Proceed => return Ok(Next::Continue(next)),
            }
            if self.heap.work > MAX_UNCHECKED_WORK {
                return Ok(Next::Continue(self.suspend(body, at, barrier, next)));
            }
        }
    }

    #[inline(always)]
    fn build(&mut self, goal: &Goal) -> Cell {
        goal.image.build(&mut self.heap, &mut self.registers);
        goal.root.value(&self.registers)
    }

    #[inline(always)]
    fn run_builtin(&mut self, builtin: Builtin, goal: &Goal) -> Result<bool, Exception> {
        let goal = self.build(goal);
        self.heap.work += BUILTIN_WORK;
        Ok(builtin(&mut self.heap, goal)? && self.heap.wake()?)
    }

    /// Registers that are not yet in use are saved too. What they hold is never read.
    #[inline]
    fn suspend(
        &mut self,
        body: &'p Body,
        at: usize,
        barrier: u32,
        next: Continuation,
    ) -> Continuation {
        let saved = self.heap.top();
        self.heap
            .cells
            .extend(&self.registers.0[FIRST_VARIABLE as usize..body.registers as usize]);
        self.heap.work += body.registers as usize / 4;
        self.then(
            Task::Resume(Suspension {
                body,
                at: at as u32,
                saved,
            }),
            barrier,
            next,
        )
    }
}
