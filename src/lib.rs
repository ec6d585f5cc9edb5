//! A terminal explorer of refinement trees for inductive logic programming.

pub mod cli;
mod coverage;
mod diagnosis;
mod explain;
mod explorer;
mod export;
mod learners;
mod logic;
mod operators;
mod problem;
mod prolog;
mod report;
mod search;
mod settings;
mod syntax;
mod tui;
