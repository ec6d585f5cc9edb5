//! The orderings of generality on clauses and theories.
