//! What the writer and the reader of a stored tree agree on: its codes, its symbols and its limits.

use serde::{Deserialize, Serialize};

use crate::logic::{Functor, Symbol, Token, TokenKind};
use crate::search::Malformed;

/// The codes of verdicts. They are part of the format, so none may ever change.
pub mod verdict {
    pub const OPEN: u32 = 0;
    pub const SOLUTION: u32 = 1;
    pub const INCOMPLETE: u32 = 2;
    pub const INCONSISTENT: u32 = 3;
    pub const REPEATED_LITERAL: u32 = 4;
    pub const UNSATISFIABLE: u32 = 5;
    pub const DUPLICATE: u32 = 6;
    pub const UNMET: u32 = 7;
    pub const CUT: u32 = 8;
    pub const ORDER_CYCLE: u32 = 9;
    pub const ORDER_STATIC: u32 = 10;
    pub const ORDER_MERGE: u32 = 11;
    pub const ORDER_SAME_TERM: u32 = 12;
}

/// The codes for the children that an expansion did not make.
pub mod remainder {
    pub const NONE: u32 = 0;
    pub const PENDING: u32 = 1;
    pub const ABANDONED: u32 = 2;
}

/// The most nodes, and likewise expansions, clauses and symbols.
pub const MAX_ITEMS: usize = 10_000_000;
/// The greatest [`weight`] of a clause. It also keeps terms within the depth that the parser takes.
pub const MAX_CLAUSE_WEIGHT: usize = 10_000;
/// The greatest [`weight`] of a theory.
pub const MAX_THEORY_WEIGHT: usize = 200_000;
pub const MAX_NAME_BYTES: usize = 1000;

/// Roughly what a token costs to print. A long name counts for more, since a small file could
/// otherwise repeat it into gigabytes of text.
pub fn weight(token: Token) -> usize {
    match token.kind() {
        TokenKind::Functor(Functor { name: text, .. }) | TokenKind::String(text) => {
            1 + text.as_str().len() / 32
        }
        _ => 1,
    }
}

/// The most that compressed data may unpack to. It is in proportion to the data, so that a small
/// file can't ask for much memory.
pub fn most_unpacked_bytes(packed_bytes: usize) -> usize {
    packed_bytes.saturating_mul(64).clamp(16 << 20, 512 << 20)
}

/// A tree passes one of the limits, and can't be stored.
#[derive(Debug)]
pub struct TooLarge;

/// Why a stored tree can't be read.
#[derive(Debug, thiserror::Error)]
pub enum Damage {
    #[error("the data is not Base64")]
    NotBase64,
    #[error("the data does not unpack, or fails its checksum")]
    NotZlib,
    #[error("the data ends too soon")]
    EndsEarly,
    #[error("the data goes on past its end")]
    GoesOn,
    #[error("{0} is too large")]
    TooLarge(&'static str),
    #[error("there is no {kind} {number}")]
    Missing { kind: &'static str, number: u32 },
    #[error("`{0}` is not a float")]
    NotFloat(String),
    #[error("clause {0} is not whole terms with their variables numbered in order")]
    Clause(usize),
    #[error("the number of nodes is not the {0} that the file gives")]
    NodeCount(u32),
    #[error(transparent)]
    Malformed(#[from] Malformed),
}

/// A token that is not a variable.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredSymbol {
    /// A name and an arity, which is 0 for an atom.
    Functor(String, u16),
    Integer(i64),
    /// As text, since JSON has no infinity.
    Float(String),
    String(String),
}

impl StoredSymbol {
    /// `None` for a variable.
    pub fn of(token: Token) -> Option<Self> {
        Some(match token.kind() {
            TokenKind::Var(_) => return None,
            TokenKind::Functor(Functor { name, arity }) => {
                Self::Functor(name.as_str().into(), arity)
            }
            TokenKind::Integer(value) => Self::Integer(value),
            TokenKind::Float(value) => Self::Float(format!("{value:?}")),
            TokenKind::String(text) => Self::String(text.as_str().into()),
        })
    }

    pub fn token(&self) -> Result<Token, Damage> {
        Ok(match self {
            Self::Functor(name, arity) => Functor::named(name, *arity).token(),
            Self::Integer(value) => Token::integer(*value),
            Self::Float(text) => {
                Token::float(text.parse().map_err(|_| Damage::NotFloat(text.clone()))?)
            }
            Self::String(text) => Token::string(Symbol::new(text)),
        })
    }
}
