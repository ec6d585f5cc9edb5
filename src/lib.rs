//! A terminal explorer of refinement trees for inductive logic programming.

pub mod cli;
mod explain;
mod explorer;
mod export;
mod logic;
mod problem;
mod prolog;
mod refine;
mod search;
mod syntax;
mod tui;
