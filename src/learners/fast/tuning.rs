//! The numbers that `fast` is tuned by. Changing any of them may change its search.

/// What each part of a clause adds to its size. One unit roughly doubles the number of clauses.
pub mod weight {
    /// Each literal, the head too.
    pub const LITERAL: u32 = 4;
    /// A compound term, and as much again for each term or body literal around it.
    pub const TERM: u32 = 2;
    /// A constant in the head.
    pub const CONSTANT: u32 = 1;
    /// Unifying two variables of the head. It outweighs two constants, so that a base case says no
    /// more than the examples call for.
    pub const UNIFY: u32 = 3;
    /// Requiring two values to be the same. Giving a value to an output of the head is free.
    pub const EQUALITY: u32 = 2;
    /// Asking a recursive call for a value that is known already, or giving it another such call's
    /// output. No table can test either.
    pub const UNTESTABLE: u32 = 3;
    /// Passing a part of one argument of the head as another argument of a recursive call.
    pub const CROSSED: u32 = 1;
    /// A new variable in a literal that has no inputs. In such a literal old variables cost
    /// nothing.
    pub const NEW_VARIABLE: u32 = 1;
    /// A literal that shares no variable with those before it, and does not just give a constant.
    pub const UNCONNECTED: u32 = 4;
    /// The third literal with the same predicate and inputs, and as much again for each further
    /// one.
    pub const REPEATED: u32 = 3;
    /// Taking an output of the head as an input.
    pub const BACKWARD: u32 = 6;
    /// An output of the head that gets no value.
    pub const UNBOUND: u32 = 10;
    /// A dangling literal: it tests nothing, and none of its outputs is used.
    pub const DANGLING: u32 = 6;
    /// An unused output of any other literal.
    pub const UNUSED: u32 = 1;
}

// Making the children of a draft.

/// Most ways to fill a literal's places come to nothing. This many are tried for each child that
/// `max_children` allows.
pub const TRIES_PER_CHILD: u64 = 20;

// Tables.

/// Past this many rows for one example, one row of unknown values stands for the rest.
pub const MAX_ROWS: usize = 96;
/// A draft is not delayed while its table has fewer rows than this for each example.
pub const FEW_ROWS: usize = 12;
/// The delay for each doubling of the rows past [`FEW_ROWS`].
pub const DELAY_PER_DOUBLING: u8 = 2;

// Background calls.

/// Past this many solutions of one call, one unknown solution stands for the rest.
pub const MAX_SOLUTIONS: usize = 256;
/// The inferences that a call is given at first.
pub const FIRST_BUDGET: u64 = 500;
/// A call that runs out of inferences is run again with this many times more.
pub const BUDGET_GROWTH: u64 = 8;
/// Past this much memory the calls and their values are forgotten, and found again when needed.
pub const MAX_REMEMBERED_BYTES: usize = 192 << 20;

// Choosing clauses by set cover.

/// The search stops with the best choice so far after reading about this many words.
pub const MAX_COVER_WORK: usize = 10_000_000;
/// The work of looking at one set, beside that of reading its members.
pub const COVER_WORK_PER_SET: usize = 4;

// Explanations.

/// The search for the derivations of a clause ends after this many drafts.
pub const MAX_DERIVATION_DRAFTS: u32 = 2000;
/// The search for a way to match a draft with that clause ends after this many partial matches.
pub const MAX_DERIVATION_MATCHES: u32 = 2000;
