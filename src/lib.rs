//! A terminal explorer of refinement trees for inductive logic programming, and a small library on
//! the same engine.
//!
//! A [`Problem`] has examples, background knowledge, and the literals that a clause may use. A
//! [`Search`] grows a tree of theories, each a refinement of its parent, until one of them fits the
//! examples.
//!
//! ```
//! use rhoscope::{Problem, Search, Stop};
//!
//! let problem = Problem::load("member")?;
//! let mut search = Search::new(&problem)?;
//! assert!(matches!(search.run(), Stop::Solved(_)));
//!
//! let theory = search.best().unwrap().theory;
//! assert_eq!(theory[0].to_string(), "member(A,[A|B]).");
//! assert_eq!(theory[1].to_string(), "member(A,[B|C]) :- member(A,C).");
//! assert_eq!(problem.cover(&theory).negatives_covered(), 0);
//! # Ok::<(), rhoscope::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Choose a learner or its settings | [`Search::builder`] |
//! | Compare clauses | [`Clause::subsumes`], [`Clause::lgg`] |
//! | See which examples a theory covers | [`Problem::cover`] |
//! | Refine clauses in a way of your own | [`Operator`] |
//! | Search in a way of your own | [`Learner`], and [`Objective`] to allow errors |
//! | Step through any of these on the screen | [`Builder::explore`] |

pub mod cli;
mod coverage;
mod diagnosis;
mod explain;
mod explorer;
mod export;
mod learners;
mod library;
mod logic;
mod operators;
mod problem;
mod prolog;
mod report;
mod search;
mod settings;
mod syntax;
mod tui;

pub use coverage::Cover;
pub use library::{Builder, Error, Node, Search};
pub use logic::{Clause, Term, TermRef, TypedClause};
pub use operators::{Operator, Refinements, StepRule};
pub use problem::{Mode, Placemarker, Problem, Role};
pub use prolog::{Answer, Interrupt, Interrupted};
pub use search::{
    Candidate, Children, Context, Counts, Evaluation, Learner, Limit, NodeId, NodeRef, Objective,
    Score, Size, Stop, Verdict,
};
