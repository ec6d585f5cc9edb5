//! A terminal explorer of refinement trees for inductive logic programming.

mod logic;
mod problem;
mod prolog;
mod syntax;
