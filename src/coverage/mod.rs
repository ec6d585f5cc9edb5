//! Which examples a clause or a theory covers.
//!
//! There are two ways to find out. A [`Cover`] proves each example from a whole theory. A [`Table`]
//! holds the values that the variables of one clause take on each example, so the table of a longer
//! clause is one [`Join`] away. A join takes the background's answers from [`Calls`], which runs
//! each call once, and all three know a ground term by its [`Value`].

mod calls;
mod proved;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use calls::{Calls, Ending, Policy, Relation, RelationId};
pub use proved::{Cover, is_right};
pub use table::{Join, Operand, Table, TableCover};
pub use values::Value;
