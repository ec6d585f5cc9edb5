//! What a mistyped name most likely meant.

/// The candidate whose name is most like `typed`, however unlike that is.
pub fn most_alike<T>(typed: &str, candidates: impl IntoIterator<Item = T>, name: impl Fn(&T) -> &str) -> Option<T> {
    let likeness = |candidate: &T| strsim::jaro_winkler(name(candidate), typed);
    candidates.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
}
