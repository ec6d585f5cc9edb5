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

/// As [`misspelled`], for a name that may well be right. It has to be another name, one edit away,
/// and neither short words such as `cat` and `car`, nor one of a series such as `car1` and `car2`.
pub fn mistyped<T>(
    typed: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> &str,
) -> Option<T> {
    // A series may count in digits or in letters.
    fn stem(name: &str) -> &str {
        let letter = name.rsplit_once('_').filter(|(_, last)| last.len() == 1);
        letter
            .map_or(name, |(stem, _)| stem)
            .trim_end_matches(|c: char| c.is_ascii_digit())
    }
    let letters = |name: &str| {
        name.chars()
            .filter(|c| !c.is_ascii_digit())
            .collect::<String>()
    };
    let is_slip = |name: &str| {
        let length = stem(typed).len().max(stem(name).len());
        (length >= LETTERS_PER_EDIT || (length > 2 && !has_other_letter(typed, name)))
            && is_misspelling(typed, name)
            && edits(typed, name) == 1
            && letters(stem(typed)) != letters(stem(name))
    };
    candidates.into_iter().find(|it| is_slip(name(it)))
}

/// Whether one name has a letter that the other lacks. Such an edit often makes another word, while
/// swapping or doubling letters seldom does.
pub fn has_other_letter(typed: &str, name: &str) -> bool {
    typed.chars().any(|c| !name.contains(c)) || name.chars().any(|c| !typed.contains(c))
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
    fn a_slip_is_one_edit_in_a_word() {
        for (typed, name, is_slip) in [
            ("watre", "water", true),
            ("lst", "list", true),
            ("sprng2", "spring2", true),
            ("water", "water", false),
            ("cra", "car", true),
            ("cat", "car", false),
            ("train1", "train2", false),
            ("car_11", "car_21", false),
            ("node_a", "node_b", false),
            ("ship", "shop2", false),
        ] {
            assert_eq!(
                mistyped(typed, [name], |it| it).is_some(),
                is_slip,
                "{typed}"
            );
        }
    }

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
