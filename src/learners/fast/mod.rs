//! The learner of the preset `fast`: find clauses one by one, small ones first, and put them
//! together.
//!
//! The division into generating, testing and combining is that of Andrew Cropper and Céline
//! Hocquette's Popper. Here the clauses come from HYPER's steps and not from a constraint solver,
//! and the work falls into two stages, which share one tree and one queue:
//!
//! 1. A *draft* is one clause, refined step by step and judged alone on a table of its variables'
//!    values. A draft that could be part of a solution is *finished*, and joins the *pool*.
//! 2. A *partial theory* is consistent, and adds clauses from the pool that let it cover more. A
//!    clause that does not recurse is called a *base*.
//!
//! The queue is ordered by priority: size plus an estimate of the work left, plus a *delay* for
//! each sign that a node leads nowhere. The least goes first. One unit stands for about twice as
//! many nodes, so many unlikely nodes together take no more time than a few likely ones.
//!
//! | To learn about | Read |
//! | --- | --- |
//! | One expansion, and what it records | `learner`, `expander`, `evidence`, `index` |
//! | The first nodes | `starts` |
//! | A draft and the steps on it | `language`, `draft`, `flow`, `size`, `variables`, `refinements` |
//! | Stage 1 | `drafting`, `joins`, `cuts`, `pool` |
//! | Stage 2 | `theories`, `partial`, `set_cover`, `solutions` |
//! | The order of the queue | `priority`, and `tuning` for every number |
//! | Why and why not | `explain`, `derivation` |

mod cuts;
mod derivation;
mod draft;
mod drafting;
mod evidence;
mod expander;
mod explain;
mod flow;
mod index;
mod joins;
mod language;
mod learner;
mod partial;
mod pool;
mod priority;
mod refinements;
mod set_cover;
mod settings;
mod size;
mod solutions;
mod starts;
#[cfg(test)]
mod tests;
mod theories;
mod tuning;
mod variables;

use super::Definition;

pub fn definition() -> Definition {
    Definition {
        presets: settings::PRESETS.into(),
        is_thorough: true,
        check_settings: settings::check_settings,
        check_problem: settings::check_problem,
        explainer: &explain::Explanations,
        ..Definition::new(&[settings::STAGED], learner::Staged::default)
    }
}
