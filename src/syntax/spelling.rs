//! What a mistyped name most likely meant, by edit distance.

/// Comparing two names takes quadratic time, so a longer one is never taken for a misspelling.
const LONGEST_NAME: usize = 64;
/// A misspelling has at most one edit for every so many letters of the shorter name, rounded up.
const LETTERS_PER_EDIT: usize = 4;

/// The candidate whose name takes the fewest edits for its length to become `typed`, however many
/// that is. One that starts with `typed` comes before all others, and of equals the first wins.
///
/// Where no suggestion is better than a poor one, use [`misspelled`].
pub fn most_alike<T>(
    typed: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> &str,
) -> Option<T> {
    let edits_per_letter =
        |name: &str| edits(typed, name) as f64 / name.len().max(typed.len()).max(1) as f64;
    let distance =
        |name: &str| edits_per_letter(name) + if name.starts_with(typed) { 0.0 } else { 1.0 };
    let measured = candidates
        .into_iter()
        .map(|candidate| (distance(name(&candidate)), candidate));
    measured
        .min_by(|(a, _), (b, _)| a.total_cmp(b))
        .map(|(_, candidate)| candidate)
}

/// As [`most_alike`], but only of the candidates that `typed` may be a misspelling of.
pub fn misspelled<T>(
    typed: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> &str,
) -> Option<T> {
    let near = candidates
        .into_iter()
        .filter(|candidate| is_misspelling(typed, name(candidate)));
    most_alike(typed, near, &name)
}

/// Whether `typed` is `name`, or is so near it that a typing mistake is likely.
fn is_misspelling(typed: &str, name: &str) -> bool {
    let most = typed.len().min(name.len()).div_ceil(LETTERS_PER_EDIT);
    typed.len() <= LONGEST_NAME
        && typed.len().abs_diff(name.len()) <= most
        && edits(typed, name) <= most
}

/// An edit adds, drops or changes a letter, or swaps two neighbours.
fn edits(typed: &str, name: &str) -> usize {
    strsim::osa_distance(typed, name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_name_is_always_found_and_only_a_near_one_is_misspelled() {
        let names = [
            "max_clauses",
            "max_clause_length",
            "max_proof_length",
            "search",
            "score",
        ];
        for (typed, nearest, is_near) in [
            ("score", "score", true),
            ("saerch", "search", true),
            ("max_clause", "max_clauses", true),
            ("max_clause_len", "max_clause_length", true),
            ("s", "score", false),
            ("max_p", "max_proof_length", false),
            ("proof", "max_proof_length", false),
            ("clauses", "max_clauses", false),
        ] {
            assert_eq!(
                most_alike(typed, names, |name| name),
                Some(nearest),
                "{typed}"
            );
            assert_eq!(is_misspelling(typed, nearest), is_near, "{typed}");
        }
    }
}
