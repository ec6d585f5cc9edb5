//! The value of `predicates` and of `functions`: `f/2,a/0`.

use itertools::Itertools;

use crate::logic::{Functor, Operators, Printer, Term, Token, symbol};
use crate::syntax::{Reader, Source};

const EXPECTED: &str = "names with their arities, such as f/2,a/0, or none";

/// Functors, and for `functions` also numbers and strings. Unless they are given, they are found
/// elsewhere.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols(Option<Vec<Token>>);

impl Symbols {
    pub fn given(&self) -> Option<&[Token]> {
        self.0.as_deref()
    }
}

impl FromIterator<Token> for Symbols {
    fn from_iter<I: IntoIterator<Item = Token>>(symbols: I) -> Self {
        Self(Some(symbols.into_iter().unique().collect()))
    }
}

impl super::Value for Symbols {
    fn parse(text: &str) -> Result<Self, String> {
        match text.trim() {
            "" => Ok(Self::default()),
            "none" => Ok(Self::from_iter([])),
            text => items(text)
                .map(read_symbol)
                .collect::<Option<_>>()
                .ok_or_else(|| EXPECTED.into()),
        }
    }

    fn text(&self) -> String {
        let operators = Operators::default();
        let text = |&token: &Token| match token.as_functor() {
            Some(functor) => functor.to_string(),
            None => Printer::new(&operators).term(Term::from(token).as_ref()) + "/0",
        };
        match self.given() {
            Some([]) => "none".into(),
            symbols => symbols.unwrap_or_default().iter().map(text).join(","),
        }
    }
}

/// Splits at the commas that are not quoted.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut quote = None;
    let mut is_escaped = false;
    text.split(move |c| {
        match (quote, c) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if c == open => quote = None,
            (None, '\'' | '"') => quote = Some(c),
            _ => {}
        }
        c == ',' && quote.is_none()
    })
}

/// `name/arity`, where a name may be an operator and a constant may be a number.
fn read_symbol(item: &str) -> Option<Token> {
    let (name, arity) = item.rsplit_once('/')?;
    let name = name.trim();
    let arity = arity.trim().parse().ok()?;
    if matches!(name, "[|]" | "." | "'.'") && arity == 2 {
        return Some(Functor::new(symbol::CONS, arity).token());
    }
    let source = Source::new("symbol", format!("({name})"));
    let sentence = Reader::for_typed_text(&source)
        .next(&Operators::default())?
        .ok()?;
    let &[token] = sentence.term().tokens() else {
        return None;
    };
    match token.as_atom() {
        Some(name) => Some(Functor::new(name, arity).token()),
        None => (arity == 0 && token.as_var().is_none()).then_some(token),
    }
}

#[cfg(test)]
mod tests {
    use super::super::Value;
    use super::*;

    #[test]
    fn symbols_are_read_and_written_back() {
        for (given, written) in [
            ("", Some("")),
            ("none", Some("none")),
            (" f/2 , a/0,f/2", Some("f/2,a/0")),
            ("0/0,s/1,+/2,//2,-1/0", Some("0/0,s/1,+/2,//2,-1/0")),
            (
                "[|]/2,[]/0,'a,b'/1,\"x\"/0",
                Some("'[|]'/2,[]/0,'a,b'/1,\"x\"/0"),
            ),
            ("f", None),
            ("f/2,", None),
            ("F/2", None),
            ("1/2", None),
            ("f(a)/1", None),
            ("f/70000", None),
        ] {
            assert_eq!(
                Symbols::parse(given)
                    .ok()
                    .map(|symbols| symbols.text())
                    .as_deref(),
                written,
                "{given}"
            );
        }
    }
}
