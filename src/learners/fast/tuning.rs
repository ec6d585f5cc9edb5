//! Every number that `fast` is tuned by. Changing any of them may change its search.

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
    /// A literal that repeats the predicate and inputs of others, for each of them past
    /// [`FREE_REPEATS`].
    pub const REPEATED: u32 = 3;
    /// How often a call may be repeated at no cost.
    pub const FREE_REPEATS: u32 = 1;
    /// Taking an output of the head as an input.
    pub const BACKWARD: u32 = 6;
    /// An output of the head that gets no value.
    pub const UNBOUND: u32 = 10;
    /// A dangling literal: it tests nothing, and none of its outputs is used.
    pub const DANGLING: u32 = 6;
    /// An unused output of any other literal.
    pub const UNUSED: u32 = 1;
}

/// What is added to a node's priority for each sign that it leads nowhere.
pub mod delay {
    // A draft that covers few positive examples.

    /// The delay for each halving of the share of the positive examples that a draft covers.
    pub const RARITY_PER_HALVING: f64 = 2.0;
    /// That delay is at most this for a draft that is a bare head.
    pub const BARE_HEAD_RARITY: u32 = 2;
    /// The bound grows by one for every so many units of further size.
    pub const SIZE_PER_RARITY: u32 = 2;
    /// A draft that covers just one of so many examples, or of more, gets the whole bound: such an
    /// example is better explained by itself than by a rule.
    pub const MANY_POSITIVES: u32 = 4;
    /// A draft that covers none gets this much more than the bound.
    pub const NO_POSITIVE: u32 = 1;

    // A draft that covers most negative examples.

    /// So few negative examples do not show that a draft is too general.
    pub const FEW_NEGATIVES: u32 = 8;
    /// The delay for covering all of them, for each doubling of their number past that.
    pub const GENERALITY_PER_DOUBLING: u8 = 2;
    /// The most that this delay can be.
    pub const MAX_GENERALITY: u8 = 6;
    /// What is taken off it for each halving of the share that the draft covers.
    pub const GENERALITY_PER_HALVING: f64 = 3.0;

    // Other drafts.

    /// A draft is not delayed while its table has fewer rows than this for each example.
    pub const FEW_ROWS: usize = 12;
    /// The delay for each doubling of the rows past [`FEW_ROWS`].
    pub const ROWS_PER_DOUBLING: u8 = 2;
    /// The delay for a test that never fails on the examples, but might in a recursive call.
    pub const NEVER_FAILS: u8 = 4;
    /// The delay for refining a clause that is consistent already.
    pub const CONSISTENT: u8 = 4;
    /// The delay for refining a draft whose positive examples all have a finished clause.
    pub const COVERED: u32 = 6;

    // Partial theories.

    /// The best theory tries a clause this long after the clause's own priority.
    pub const BEST_THEORY: u32 = 1;
    /// Each doubling of the theories that are no larger and no worse delays a theory by this, over
    /// [`RANK_DENOMINATOR`].
    pub const RANK_NUMERATOR: u32 = 3;
    /// The divisor of [`RANK_NUMERATOR`].
    pub const RANK_DENOMINATOR: u32 = 2;
    /// A theory is delayed by one for each doubling of its proof steps for an example past this.
    pub const USUAL_PROOF_STEPS: u64 = 50;
    /// A theory tries a further base later by one for every so many units of its size.
    pub const SIZE_PER_BASE_DELAY: u32 = super::weight::LITERAL;
    /// A clause is taken on trust this long after a base would be tried.
    pub const ON_TRUST: u32 = 4;
    /// A theory looks for new clauses this long after the next draft, which may finish some.
    pub const AFTER_DRAFT: u32 = 1;
    /// A new theory goes at most this far ahead of the priority that the search has reached.
    pub const CATCH_UP: u32 = 1;
}

/// Stage 1: making and dropping drafts.
pub mod drafting {
    use super::weight;

    /// The priority of a theory that is kept whole. It is that of the bare heads that it leads to.
    pub const GIVEN_PRIORITY: u32 = weight::LITERAL;
    /// An expansion makes the children whose priority is at most this far past the one reached.
    pub const SHORT_LOOKAHEAD: u32 = 1;
    /// It looks this far in a small tree or by hand, where the user wants to see the children.
    pub const LONG_LOOKAHEAD: u32 = 12;
    /// A tree is small while it has fewer nodes than this.
    pub const SMALL_TREE: u32 = 1000;
    /// Most ways to fill a literal's places come to nothing. This many are tried for each child
    /// that `max_children` allows.
    pub const TRIES_PER_CHILD: u64 = 20;
    /// The largest size of a clause that is kept although it covers no example, since a recursion
    /// may end in it.
    pub const MAX_UNSEEN_BASE: u32 = 4 * weight::LITERAL;
    /// Two columns that agree on fewer distinct values than this may do so by chance.
    pub const MIN_AGREEING_VALUES: usize = 3;
    /// Two tables that agree on fewer rows than this may do so by chance.
    pub const MIN_AGREEING_ROWS: usize = 7;
    /// A draft's first recursive call is tried for a loop on this many negative examples.
    pub const LOOP_EXAMPLES: usize = 32;
}

/// Tables, and the background calls that fill them.
pub mod calls {
    /// Past this many rows for one example, one row of unknown values stands for the rest.
    pub const MAX_ROWS: usize = 96;
    /// Past this many solutions of one call, one unknown solution stands for the rest.
    pub const MAX_SOLUTIONS: usize = 256;
    /// The inferences that a call is given at first.
    pub const FIRST_BUDGET: u64 = 500;
    /// A call that runs out of inferences is run again with this many times more.
    pub const BUDGET_GROWTH: u64 = 8;
    /// While a clause or a theory is tried, a call gets this many times the most inferences that a
    /// call in a table has needed.
    pub const TRIAL_BUDGET_FACTOR: u64 = 8;
    /// Past this much memory the calls and their values are forgotten, and found again when needed.
    pub const MAX_REMEMBERED_BYTES: usize = 192 << 20;
}

/// Stage 2: putting clauses together.
pub mod combining {
    /// Whether a theory gains by a clause is tried on this many examples, the shortest first.
    pub const GAIN_EXAMPLES: usize = 24;
    /// No further example is tried for a gain after this many proof steps.
    pub const GAIN_STEPS: u64 = 3000;
    /// How many nodes down the queue a theory looks for the next draft.
    pub const QUEUE_LOOKAHEAD: usize = 16;
    /// Set cover stops with the best choice so far after reading about this many words.
    pub const MAX_COVER_WORK: usize = 10_000_000;
    /// The work of looking at one set, beside that of reading its members.
    pub const COVER_WORK_PER_SET: usize = 4;
}

/// Work stands in for time, so that the search is the same on every machine. A unit is a row of a
/// table or a step of a proof.
pub mod work {
    /// The work of making a node, or of beginning to expand one.
    pub const PER_NODE: u64 = 100;
    /// The work of building a draft's table again, for each of its rows.
    pub const PER_REBUILT_ROW: u64 = 2;
    /// The work of trying a clause in a theory, apart from its proofs.
    pub const PER_TRIAL: u64 = 2;
    /// An expansion stops after about this much work, and leaves the rest to the next.
    pub const PER_EXPANSION: u64 = 500_000;
    /// The preset's `max_refined`. It refines many more nodes than HYPER in the same time.
    pub const MAX_REFINED: u64 = 500_000;
}

/// How much work the search does before it returns a solution, in case a smaller one turns up.
pub mod waiting {
    /// It goes on for at least the work that the solution took to find, divided by this.
    pub const FURTHER_WORK_DIVISOR: u64 = 2;
    /// In all it does at least this times a power of the solution's size, since a large theory is
    /// the likelier to fit by chance. For a base case and a recursive clause that takes about a
    /// tenth of a second.
    pub const WORK_FOR_SIZE: u64 = 120;
    /// The power of the size.
    pub const SIZE_EXPONENT: u32 = 3;
    /// The work for size is at most this divided by the number of positive examples, since the more
    /// there are, the less likely a fit is chance.
    pub const MAX_WORK_FOR_SIZE: u64 = 800_000_000;
    /// Fewer positive examples count as this many.
    pub const MIN_EXAMPLES: usize = 8;
}

/// Why-not. These do not change the search.
pub mod explaining {
    /// The search for the derivations of a clause ends after this many drafts.
    pub const MAX_DERIVATION_DRAFTS: u32 = 2000;
    /// The search for a way to match a draft with that clause ends after this many partial matches.
    pub const MAX_DERIVATION_MATCHES: u32 = 2000;
}
