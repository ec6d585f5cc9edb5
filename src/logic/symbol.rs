//! Interned names. A symbol lives as long as the process, so it is `Copy` and compares as an
//! integer.

use std::fmt;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

/// The name of an atom or functor, or the text of a string.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Symbol(pub(super) u32);

/// Declares symbols that are interned first, so that they can be constants and patterns.
macro_rules! well_known {
    ($($constant:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($constant,)* }
        $(pub const $constant: Symbol = Symbol(Index::$constant as u32);)*
        const WELL_KNOWN: &[&str] = &[$($text,)*];
    };
}

well_known! {
    NIL = "[]", CONS = "[|]", CURLY = "{}", ELLIPSIS = "...",
    COMMA = ",", SEMICOLON = ";", BAR = "|", NECK = ":-", QUERY = "?-", GRAMMAR_ARROW = "-->",
    IF = "->", SOFT_IF = "*->", NOT_PROVABLE = "\\+", CUT = "!", CALL = "call",
    TRUE = "true", FALSE = "false", EQUALS = "=", LESS = "<", GREATER = ">",
    PLUS = "+", MINUS = "-", STAR = "*", SLASH = "/", COLON = ":",
    ERROR = "error", ANY = "any", PROLOG_PREDICATE = "prolog_predicate", DIF = "dif",
    NOT = "not", SINGLE_SIDED = "=>", CARET = "^",
}

struct Interner {
    /// Read without a lock, because ordering two atoms reads their text.
    texts: boxcar::Vec<&'static str>,
    symbols: Mutex<FxHashMap<&'static str, Symbol>>,
}

static INTERNER: LazyLock<Interner> = LazyLock::new(|| Interner {
    texts: WELL_KNOWN.iter().copied().collect(),
    symbols: Mutex::new(WELL_KNOWN.iter().copied().zip((0..).map(Symbol)).collect()),
});

static INTERNED_BYTES: AtomicUsize = AtomicUsize::new(0);
/// What the tables and the allocator spend on a symbol, roughly.
const OVERHEAD_BYTES: usize = 80;

/// The memory that all symbols take. It is never given back.
pub fn interned_bytes() -> usize {
    INTERNED_BYTES.load(Ordering::Relaxed)
}

impl Symbol {
    pub fn new(text: &str) -> Self {
        let mut symbols = INTERNER.symbols.lock();
        if let Some(&symbol) = symbols.get(text) {
            return symbol;
        }
        INTERNED_BYTES.fetch_add(text.len() + OVERHEAD_BYTES, Ordering::Relaxed);
        let text: &'static str = Box::leak(text.into());
        let symbol = Self(INTERNER.texts.push(text) as u32);
        symbols.insert(text, symbol);
        symbol
    }

    pub fn as_str(self) -> &'static str {
        INTERNER.texts[self.0 as usize]
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
