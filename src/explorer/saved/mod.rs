//! An exploration as a file. `docs/saving.md` describes the format, which every later release must
//! open.
//!
//! A file holds the problem, the settings, the actions and the tree. Opening it repeats the
//! actions. If they give the stored tree, the search goes on. If not, the stored tree stays as a
//! record, and a [`Mismatch`] says why.

mod file;
mod mismatch;
mod opening;
mod replay;
mod save;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use file::File;
pub use mismatch::Mismatch;
pub use opening::Opening;
pub use replay::Replay;
pub use save::save;
