//! Two clauses under the six orderings.
