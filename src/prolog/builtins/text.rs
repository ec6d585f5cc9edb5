//! Atoms, strings and lists of characters, as one kind of thing: text.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Exception, OVERFLOW, Outcome, bound, integer, items, natural};
use crate::logic::{Functor, Operators, Printer, Symbol, Token, TokenKind};
use crate::prolog::{Cell, Heap, Scope};
use crate::syntax::{Reader, Source, parse_number, spells_integer};

/// Atoms are never freed, so one that doubles in a loop must be stopped early.
const MAX_TEXT_BYTES: usize = 1 << 20;
const TOO_LONG: Exception = Exception::Resource("text_length");

fn operators(heap: &Heap) -> Arc<Operators> {
    static STANDARD: LazyLock<Arc<Operators>> = LazyLock::new(Arc::default);
    Arc::clone(heap.operators.as_ref().unwrap_or(&STANDARD))
}

/// The number that a text spells. One that we can't hold must not pass for no number.
fn number(text: &str) -> Result<Option<Cell>, Exception> {
    match parse_number(text) {
        None if is_beyond_integers(text.strip_prefix(['+', '-']).unwrap_or(text)) => Err(OVERFLOW),
        number => Ok(number.map(Cell::of)),
    }
}

/// Whether a word is a rational such as `1r3`, or an integer that is too large.
fn is_beyond_integers(word: &str) -> bool {
    let is_rational = word
        .split_once('r')
        .is_some_and(|(a, b)| spells_integer(a) && spells_integer(b));
    is_rational || (spells_integer(word) && parse_number(word).is_none())
}

/// Whether a text that we can't read has a form that SWI-Prolog reads and we don't.
fn may_be_readable(text: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c))
        .any(is_beyond_integers)
        || ["|", "()", "$", "\n", "{"]
            .iter()
            .any(|it| text.contains(it))
}

/// The text of any term, if it is not far too long.
fn written_text(
    heap: &mut Heap,
    term: Cell,
    style: fn(Printer<'_>) -> Printer<'_>,
) -> Result<Cow<'static, str>, Exception> {
    let term = heap.extract(term);
    let text_length = |token: &Token| match token.kind() {
        TokenKind::Functor(Functor { name: text, .. }) | TokenKind::String(text) => {
            1 + text.as_str().len()
        }
        _ => 1,
    };
    let length: usize = term.as_ref().tokens().iter().map(text_length).sum();
    heap.work += 4 * length.min(MAX_TEXT_BYTES) + 4 * term.as_ref().tokens().len();
    if length > MAX_TEXT_BYTES {
        Err(TOO_LONG)
    } else {
        Ok(style(Printer::new(&operators(heap)))
            .whole_term(term.as_ref())
            .into())
    }
}

fn atomic_text(heap: &mut Heap, term: Cell) -> Result<Cow<'static, str>, Exception> {
    let text: Cow<'_, str> = match heap.root(term).kind() {
        TokenKind::Functor(atom) if atom.arity == 0 => atom.name.as_str().into(),
        TokenKind::String(text) => text.as_str().into(),
        TokenKind::Integer(value) => value.to_string().into(),
        TokenKind::Float(_) => written_text(heap, term, |printer| printer)?,
        _ => return Err(Exception::wrong_type("atomic", term)),
    };
    heap.work += text.len();
    Ok(text)
}

/// The text of a list of characters or codes, or of a string.
fn spelled_text(heap: &mut Heap, term: Cell) -> Result<Cow<'static, str>, Exception> {
    if term != Cell::NIL && term.as_structure().is_none() {
        return atomic_text(heap, term);
    }
    let character = |item: Cell| {
        let found = match item.as_token().map(Token::kind) {
            Some(TokenKind::Integer(code)) => u32::try_from(code).ok().and_then(char::from_u32),
            Some(TokenKind::Functor(atom)) => atom.name.as_str().chars().exactly_one().ok(),
            _ => None,
        };
        found.ok_or(Exception::wrong_type("character", item))
    };
    items(heap, term)?.into_iter().map(character).collect()
}

fn intern(heap: &mut Heap, text: &str) -> Result<Symbol, Exception> {
    heap.work += 4 * text.len();
    if text.len() > MAX_TEXT_BYTES {
        Err(TOO_LONG)
    } else {
        Ok(Symbol::new(text))
    }
}

/// `'$text'(From, Form, To)`: `To` is the text of `From` in another form. `From` is `atomic(Term)`,
/// `spelled(List)`, `quoted(Term)` or `plain(Term)`.
pub fn convert(heap: &mut Heap, goal: Cell) -> Outcome {
    let [from, form, to] = heap.arguments(goal);
    let name = |term| {
        heap.root(term)
            .as_functor()
            .map(|functor| (functor.name.as_str(), functor.arity))
    };
    let from_name = name(from);
    let form_name = name(form).map(|(name, _)| name);
    let text = match from_name {
        Some(("atomic", 1)) => atomic_text(heap, heap.argument(from, 0))?,
        Some(("spelled", 1)) => spelled_text(heap, heap.argument(from, 0))?,
        Some(("quoted", 1)) => written_text(heap, heap.argument(from, 0), |printer| printer)?,
        Some(("plain", 1)) => written_text(heap, heap.argument(from, 0), |printer| {
            printer.without_quotes()
        })?,
        _ => return Err(Exception::Domain("text", from)),
    };
    let converted = match form_name {
        Some("atom") => Cell::atom(intern(heap, &text)?),
        Some("upper") => Cell::atom(intern(heap, &text.to_uppercase())?),
        Some("lower") => Cell::atom(intern(heap, &text.to_lowercase())?),
        Some("string") => Cell::of(Token::string(intern(heap, &text)?)),
        Some("codes") => heap.new_list(text.chars().map(|c| Cell::integer(u32::from(c).into()))),
        Some("chars") => heap.new_list(
            text.chars()
                .map(|c| Cell::named(c.encode_utf8(&mut [0; 4]))),
        ),
        Some("number") => number(text.trim_start())?.ok_or(Exception::Syntax("illegal_number"))?,
        Some("number_if_any") => match number(&text)? {
            Some(number) => number,
            None => return Ok(false),
        },
        _ => return Err(Exception::Domain("form", form)),
    };
    Ok(heap.unify(to, converted))
}

pub fn atom_length(heap: &mut Heap, goal: Cell) -> Outcome {
    let [atom, length] = heap.arguments(goal);
    let count = atomic_text(heap, atom)?.chars().count();
    Ok(if length.as_reference().is_some() {
        heap.unify(length, Cell::integer(count as i64))
    } else {
        integer(length)? == count as i64
    })
}

/// `'$sub_text'(Text, Before, Length, Atom)`, with both numbers known and in range.
pub fn sub_text(heap: &mut Heap, goal: Cell) -> Outcome {
    let [text, before, length, part] = heap.arguments(goal);
    let found: String = atomic_text(heap, text)?
        .chars()
        .skip(natural(before)?)
        .take(natural(length)?)
        .collect();
    if part.as_reference().is_none() {
        return Ok(atomic_text(heap, part)? == found);
    }
    let found = Cell::atom(intern(heap, &found)?);
    Ok(heap.unify(part, found))
}

/// `'$join'(Parts, Separator, Atom)`.
pub fn join(heap: &mut Heap, goal: Cell) -> Outcome {
    let [parts, separator, joined] = heap.arguments(goal);
    let separator = atomic_text(heap, separator)?;
    let mut text = String::new();
    for (position, part) in items(heap, parts)?.into_iter().enumerate() {
        text += if position > 0 { &separator } else { "" };
        text += &atomic_text(heap, part)?;
        if text.len() > MAX_TEXT_BYTES {
            break;
        }
    }
    let text = Cell::atom(intern(heap, &text)?);
    Ok(heap.unify(joined, text))
}

/// `'$split'(Atom, Separator, Parts)`.
pub fn split(heap: &mut Heap, goal: Cell) -> Outcome {
    let [whole, separator_cell, parts] = heap.arguments(goal);
    let text = atomic_text(heap, bound(whole)?)?;
    let separator = atomic_text(heap, separator_cell)?;
    if separator.is_empty() {
        return Err(Exception::Domain("non_empty_atom", separator_cell));
    }
    heap.work += 4 * text.len();
    let found = heap.new_list(text.split(&*separator).map(Cell::named).collect_vec());
    Ok(heap.unify(parts, found))
}

/// `split_string(Text, Separators, Padding, Parts)`.
pub fn split_string(heap: &mut Heap, goal: Cell) -> Outcome {
    let [text, separators, padding, parts] = heap.arguments(goal);
    let text = spelled_text(heap, text)?;
    let separators: FxHashSet<char> = spelled_text(heap, separators)?.chars().collect();
    let padding: FxHashSet<char> = spelled_text(heap, padding)?.chars().collect();
    let pieces = text
        .trim_matches(|c| padding.contains(&c))
        .split(|c| separators.contains(&c));
    let string = |piece: &str| {
        Ok(Cell::of(Token::string(intern(
            heap,
            piece.trim_matches(|c| padding.contains(&c)),
        )?)))
    };
    let found: Vec<Cell> = pieces.map(string).try_collect()?;
    let found = heap.new_list(found);
    Ok(heap.unify(parts, found))
}

/// `'$read'(Text, Term)`.
pub fn read(heap: &mut Heap, goal: Cell) -> Outcome {
    let [text, term] = heap.arguments(goal);
    let source = Source::new("", spelled_text(heap, text)?);
    heap.work += 8 * source.text.len();
    let sentence = Reader::for_typed_text(&source)
        .next(&operators(heap))
        .and_then(Result::ok);
    let sentence = sentence.ok_or_else(|| match may_be_readable(&source.text) {
        true => Exception::lacking("a form of syntax"),
        false => Exception::Syntax("cannot_read_term"),
    })?;
    let found = heap.load(sentence.term(), &mut Scope::default());
    Ok(heap.unify(term, found))
}

/// `'$char_class'(Character, Class)`.
pub fn char_class(heap: &mut Heap, goal: Cell) -> Outcome {
    let [character, class] = heap.arguments(goal);
    let Ok(c) = atomic_text(heap, character)?.chars().exactly_one() else {
        return Ok(false);
    };
    Ok(match &*atomic_text(heap, class)? {
        "alpha" => c.is_alphabetic(),
        "alnum" => c.is_alphanumeric(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "digit" => c.is_ascii_digit(),
        "space" => c.is_whitespace(),
        "white" => c == ' ' || c == '\t',
        "upper" => c.is_uppercase(),
        "lower" => c.is_lowercase(),
        "punct" => c.is_ascii_punctuation(),
        "ascii" => c.is_ascii(),
        _ => return Err(Exception::Lacking(class)),
    })
}
