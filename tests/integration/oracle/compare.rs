//! Puts the same questions to both programs, and names the first place where their answers part.

use itertools::Itertools;
use serde_json::Value;

use crate::oracle::case::{Case, Question};

/// The reference's answer, which rhoscope shares; `None` if the reference ran out of inferences.
pub type Agreement = Result<Option<Value>, String>;

pub fn compare(case: &Case, question: &Question, inferences: u64) -> Agreement {
    let in_context = |fault| format!("{question:?} on {case:?}: {fault}");
    let Some(mut expected) = case
        .ask_reference(question, inferences)
        .map_err(in_context)?
    else {
        return Ok(None);
    };
    if let Some(fields) = expected.as_object_mut() {
        fields.remove("seconds");
        // The reference always prints a trace, but fills it only in the searches that it counts.
        if !fields.contains_key("counts") {
            fields.remove("trace");
        }
    }
    let actual = case.ask_rhoscope(question).map_err(in_context)?;
    difference("answer", &runnable(&expected), &actual)
        .map_or(Ok(Some(expected)), |fault| Err(in_context(fault)))
}

/// The reference's answer with its clauses as rhoscope prints them, for SWI-Prolog to run.
fn runnable(answer: &Value) -> Value {
    match answer {
        Value::Array(items) => items.iter().map(runnable).collect(),
        Value::Object(fields) => fields.iter().map(|(key, it)| (key, runnable(it))).collect(),
        Value::String(text) => match text.strip_suffix('.').and_then(|it| it.split_once(" :- ")) {
            Some((head, body)) => format!(
                "{head} :- {}.",
                body.split(", ").map(runnable_literal).join(", ")
            )
            .into(),
            None => answer.clone(),
        },
        _ => answer.clone(),
    }
}

/// A list of goals becomes their conjunction, and `not` gets brackets.
fn runnable_literal(literal: &str) -> String {
    if let Some(goal) = literal.strip_prefix("not ") {
        return format!("not({goal})");
    }
    // In `[A|B]=[C|D]` the brackets at the ends are of two lists.
    let Some(goals) = literal
        .strip_prefix('[')
        .and_then(|it| it.strip_suffix(']'))
        .filter(|it| !it.contains("]=") && !it.contains("]\\="))
    else {
        return literal.to_owned();
    };
    let mut depth = 0;
    let is_between_goals = |c| {
        depth += i32::from(matches!(c, '(' | '[')) - i32::from(matches!(c, ')' | ']'));
        c == ',' && depth == 0
    };
    goals
        .split(is_between_goals)
        .map(runnable_literal)
        .join(", ")
}

/// Compares the search, then the covers of the last theory that it refined and of its solution.
pub fn compare_search(case: &Case, inferences: u64) -> Agreement {
    let Some(search) = compare(case, &Question::Solve, inferences)? else {
        return Ok(None);
    };
    let last_refined = search["trace"].as_array().and_then(|trace| trace.last());
    for clauses in last_refined
        .into_iter()
        .chain(search.get("theory"))
        .filter_map(Value::as_array)
    {
        if !clauses.is_empty() {
            compare(
                case,
                &Question::Cover(clauses.iter().filter_map(Value::as_str).join("\n")),
                inferences,
            )?;
        }
    }
    Ok(Some(search))
}

/// Fails with every disagreement at once, and otherwise returns the answers that both programs
/// gave.
pub fn assert_agreed(agreements: Vec<Agreement>) -> Vec<Value> {
    let (answers, faults): (Vec<_>, Vec<_>) = agreements.into_iter().partition_result();
    assert!(
        faults.is_empty(),
        "{} disagreements\n\n{}",
        faults.len(),
        faults.join("\n\n")
    );
    answers.into_iter().flatten().collect()
}

/// Objects may hold more fields than are expected, since rhoscope tells more than the reference
/// does.
pub fn difference(place: &str, expected: &Value, actual: &Value) -> Option<String> {
    match (expected, actual) {
        // Backwards, to put the trace before the counts: it shows where two searches parted.
        (Value::Object(fields), _) => fields
            .iter()
            .rev()
            .find_map(|(key, field)| difference(&format!("{place}.{key}"), field, &actual[key])),
        (Value::Array(left), Value::Array(right)) => {
            (0..left.len().max(right.len())).find_map(|index| {
                difference(
                    &format!("{place}[{index}]"),
                    &expected[index],
                    &actual[index],
                )
            })
        }
        _ => (expected != actual).then(|| format!("{place} should be {expected}, and is {actual}")),
    }
}
