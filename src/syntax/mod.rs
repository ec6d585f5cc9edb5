//! Bytes to terms with positions: standard Prolog, with operators.

mod diagnostic;
mod edit;
mod lexer;
mod parser;
mod sentence;
mod source;
mod spelling;
#[cfg(test)]
mod tests;

pub use diagnostic::{Diagnostic, Diagnostics, Severity, printable};
pub use edit::{Edit, Fix};
pub use lexer::{parse_number, spells_integer};
pub use parser::Reader;
pub use sentence::Sentence;
pub use source::{MAX_FILE_BYTES, Place, Source, Span};
pub use spelling::{has_other_letter, misspelled, mistyped, most_alike};
