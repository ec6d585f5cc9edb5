//! Changes to the text of a source: the fixes that go with a warning, and the repairs of a problem.

use std::sync::Arc;

use itertools::Itertools;

use super::source::{Place, Source, Span};
use crate::logic::is_name_char;

/// Puts `text` in the place of what is there. An empty place makes it an insertion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub place: Place,
    pub text: String,
}

/// Edits that are made together.
pub type Fix = Vec<Edit>;

impl Edit {
    pub fn replacing(place: Place, text: impl Into<String>) -> Self {
        Self {
            place,
            text: text.into(),
        }
    }

    /// Adds a line after the sentence that `place` is part of or, if that is empty, to the end of
    /// its source.
    pub fn adding(place: &Place, line: &str) -> Self {
        let text = &place.source.text;
        let stop = place.full_stop().filter(|_| !place.text().is_empty());
        let end = stop.map_or(text.trim_end().len(), |stop| {
            let rest = text[stop + 1..].lines().next().unwrap_or_default();
            let is_last = rest.trim().is_empty() || rest.trim().starts_with('%');
            stop + 1 + if is_last { rest.len() } else { 0 }
        });
        Self::replacing(place.with_span(Span::new(end..end)), format!("\n{line}"))
    }

    /// Adds a line before the sentence at `place`.
    pub fn prefixing(place: &Place, line: &str) -> Self {
        let start = place.span.range().start;
        Self::replacing(
            place.with_span(Span::new(start..start)),
            format!("{line}\n"),
        )
    }

    /// Puts a sentence in the place of the one at `place`. `None` if that is only part of one.
    pub fn rewriting(place: &Place, sentence: &str) -> Option<Self> {
        let text = &place.source.text;
        let range = place.span.range();
        let stop = place.full_stop()?;
        let before = text[..range.start].rsplit('\n').next()?.trim_end();
        let is_whole = !range.is_empty()
            && text[range.end..stop].trim().is_empty()
            && !before.ends_with(['-', ',', ';', '(']);
        let whole = place.with_span(Span::new(range.start..stop + 1));
        is_whole.then(|| Self::replacing(whole, sentence))
    }

    /// The source with those of the edits that are for it. Of two that overlap, the later is lost.
    pub fn apply(edits: &[Self], source: &Arc<Source>) -> Arc<Source> {
        let ours = edits
            .iter()
            .filter(|it| it.place.source.name == source.name);
        let ours = ours.sorted_by_key(|it| it.place.span.start).collect_vec();
        if ours.is_empty() {
            return Arc::clone(source);
        }
        let mut text = String::new();
        let mut copied = 0;
        for edit in ours {
            let range = edit.place.span.range();
            if let Some(kept) = source.text.get(copied..range.start) {
                text.extend([kept, &edit.text]);
                copied = range.end;
            }
        }
        text += &source.text[copied..];
        Arc::new(Source {
            name: source.name.clone(),
            text,
            path: source.path.clone(),
        })
    }
}

impl Place {
    fn with_span(&self, span: Span) -> Self {
        Self {
            source: Arc::clone(&self.source),
            span,
        }
    }

    pub fn whole_source(&self) -> Self {
        self.with_span(Span::new(0..self.source.text.len()))
    }

    /// The byte of the full stop that ends the sentence which this is part of.
    fn full_stop(&self) -> Option<usize> {
        let end = self.span.range().end;
        let rest = &self.source.text[end..];
        let is_stop = |&at: &usize| {
            at == 0 || !rest[at + 1..].starts_with(|c: char| !c.is_whitespace() && c != '%')
        };
        let mut dots = rest.match_indices('.').map(|(at, _)| at);
        dots.find(is_stop).map(|at| end + at)
    }

    /// Each place within this one where `word` stands, and is not part of a longer name.
    pub fn occurrences(&self, word: &str) -> Vec<Self> {
        let text = self.text();
        let is_whole = |&at: &usize| {
            !text[..at].ends_with(is_name_char)
                && !text[at + word.len()..].starts_with(is_name_char)
        };
        let start = self.span.range().start;
        let found = text.match_indices(word).map(|(at, _)| at).filter(is_whole);
        found
            .map(|at| self.with_span(Span::new(start + at..start + at + word.len())))
            .collect()
    }

    /// The edits that change each occurrence of a word within this place.
    pub fn renaming(&self, old: &str, new: &str) -> Fix {
        let places = self.occurrences(old).into_iter();
        places.map(|place| Edit::replacing(place, new)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_respect_sentences_and_words() {
        let source = Source::new(
            "p.pl",
            "a(1.5). b(a,ab). % end\n:- c(2), d.\ne :- a(1.5).\n",
        );
        let at = |part: &str| {
            let start = source.text.find(part).unwrap();
            let span = Span::new(start..start + part.len());
            let source = Arc::clone(&source);
            Place { source, span }
        };
        let edited = |edits: Fix| Edit::apply(&edits, &source).text.clone();
        for (edits, old, new) in [
            (
                vec![Edit::adding(&at("a"), "x.")],
                "a(1.5). b",
                "a(1.5).\nx. b",
            ),
            (vec![Edit::adding(&at("b"), "x.")], "% end\n", "% end\nx.\n"),
            (
                vec![Edit::adding(&at("c(2)"), "x.")],
                ", d.\n",
                ", d.\nx.\n",
            ),
            (
                vec![Edit::adding(&at(""), "x.")],
                ":- a(1.5).\n",
                ":- a(1.5).\nx.\n",
            ),
            (at("b(a,ab)").renaming("a", "x"), "b(a,ab)", "b(x,ab)"),
            (
                Vec::from_iter(Edit::rewriting(&at("b(a,ab)"), "")),
                "b(a,ab).",
                "",
            ),
        ] {
            assert_eq!(edited(edits), source.text.replace(old, new));
        }
        for part in ["c(2)", " d", "e :-"] {
            assert_eq!(Edit::rewriting(&at(part), ""), None, "{part}");
        }
    }
}
