//! Popper's `bias.pl`, which is an answer set program. Its facts and plain rules are read as
//! Prolog.

use std::ops::Range;
use std::sync::Arc;

use super::skipped;
use crate::logic::Operators;
use crate::problem::goals;
use crate::problem::listing::{Listing, Statement};
use crate::syntax::{Diagnostic, Diagnostics, Place, Reader, Source, Span};

pub fn read(source: &Arc<Source>) -> Result<Listing, Diagnostics> {
    let mut listing = Listing::default();
    let mut errors = Vec::new();
    let text = without_comments(&source.text);
    let operators = Operators::default();
    let place = |range: Range<usize>| Place {
        source: Arc::clone(source),
        span: Span::new(range),
    };
    for range in statements(&text) {
        let written = &text[range.clone()];
        if written.starts_with(":-") || written.starts_with(":~") {
            listing
                .warnings
                .push(skipped("an ASP constraint", place(range)));
        } else if ["#", "{", "..", ";"]
            .iter()
            .any(|mark| written.contains(mark))
        {
            listing.warnings.push(skipped(
                "an ASP statement that is more than a fact or a plain rule",
                place(range),
            ));
        } else {
            match Reader::for_typed_text(&Source::new("", as_prolog(written))).next(&operators) {
                Some(Ok(sentence)) => {
                    listing.add(Statement::derived(sentence.term(), place(range)))
                }
                Some(Err(error)) => {
                    let within = error.place.as_ref().map_or(0..0, |it| it.span.range());
                    errors.push(Diagnostic::at(
                        error,
                        place(range.start + within.start..range.start + within.end),
                    ));
                }
                None => {}
            }
        }
    }
    // In ASP, what nothing defines is false.
    let called = listing
        .statements()
        .filter_map(Statement::body)
        .flat_map(goals::calls)
        .map(|call| call.predicate);
    let library = Listing::default().compile().0;
    for predicate in called
        .filter(|&predicate| !library.defines(predicate))
        .collect::<Vec<_>>()
    {
        listing.declare(predicate);
    }
    if errors.is_empty() {
        Ok(listing)
    } else {
        Err(Diagnostics(errors))
    }
}

/// The text with spaces for its comments and scripts, byte for byte.
fn without_comments(text: &str) -> String {
    const BRACKETS: [(&str, &str); 4] =
        [("%*", "*%"), ("/*", "*/"), ("#script", "#end"), ("%", "\n")];
    let mut kept = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let length = match BRACKETS.iter().find(|(open, _)| rest.starts_with(open)) {
            Some((open, close)) => {
                let length = rest[open.len()..]
                    .find(close)
                    .map_or(rest.len(), |at| open.len() + at + close.len());
                kept.extend(std::iter::repeat_n(' ', length));
                length
            }
            None => {
                kept.push(next);
                next.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    kept
}

/// Each statement without its full stop, which in ASP needs no space after it.
fn statements(text: &str) -> Vec<Range<usize>> {
    let stops = text.match_indices('.').map(|(at, _)| at);
    let stops = stops.filter(|&at| !text[..at].ends_with('.') && !text[at + 1..].starts_with('.'));
    let mut start = 0;
    let trimmed = stops.chain([text.len()]).map(|stop| {
        let statement = &text[start..stop];
        let range = stop - statement.trim_start().len()..start + statement.trim_end().len();
        start = (stop + 1).min(text.len());
        range
    });
    trimmed.filter(|range| !range.is_empty()).collect()
}

/// Respells `(list,)`, `!=` and `<=`, and leaves every other byte where it was.
fn as_prolog(statement: &str) -> String {
    let mut text = statement.replace("!=", "\\=").replace("<=", "=<");
    for (at, _) in statement.match_indices(',') {
        if statement[at + 1..].trim_start().starts_with(')') {
            text.replace_range(at..=at, " ");
        }
    }
    text
}
