//! The bounded engine that runs the background, and the yes/no/maybe prover that runs a theory.
//!
//! The *engine* is an ordinary Prolog. The *prover* resolves goals with the clauses of a theory and
//! passes background goals to the engine. Its *fuel* is the number of such resolutions that one
//! branch of a proof may make, and it answers maybe when that runs out.
//!
//! Both work on one [`Heap`] of cells with a trail, keep their own stacks, and count their steps.
//! No goal can overflow the thread's stack, run for ever or fill the memory.

mod body;
mod builtins;
mod call_cache;
mod cell;
mod constraints;
mod control;
mod copy;
mod database;
mod endless;
mod engine;
mod fault;
mod grammar;
mod heap;
mod inspect;
mod interrupt;
mod procedure;
mod program;
mod proof;
mod prover;
mod rule;
mod single_sided;
mod tabling;
#[cfg(test)]
mod tests;

pub use cell::Cell;
pub use copy::{Scope, Template, unifiable};
pub use database::Remaining;
pub use engine::{Engine, Halt};
pub use fault::{Cause, Fault, FaultLog};
pub use grammar::translate_grammar_rule;
pub use heap::Heap;
pub use interrupt::{Interrupt, Interrupted};
pub use program::{Program, ProgramBuilder, Purpose, Refusal, Route, is_in_library};
pub use proof::{Branch, Call, CallId, Proof, Way};
pub use prover::{Answer, ProofLimits, Prover, Question};
pub use rule::Rule;
pub use single_sided::translate_single_sided;
pub use tabling::Tabling;
