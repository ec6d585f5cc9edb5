//! Prolog's lexemes, in nom.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while, take_while_m_n, take_while1};
use nom::character::complete::{anychar, char, digit1, line_ending, one_of, satisfy};
use nom::combinator::{eof, map_opt, opt, peek, recognize, value};
use nom::error::{ErrorKind, ParseError};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{preceded, terminated};
use nom::{IResult, Parser};

use super::source::Span;
use crate::logic::{Symbol, Token, is_name_char, is_symbol_char};

/// A word or a sign of Prolog text. Other lexers call this a token, which here means a node of a
/// term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lexeme<'a> {
    Name(Symbol),
    /// A quoted name is never an operator's sign, a comma or a bar.
    QuotedName(Symbol),
    Variable(&'a str),
    Number(Number),
    String(Symbol),
    /// Back-quoted text, which stands for the list of its character codes.
    Codes(Symbol),
    /// One of `( ) [ ] { } , |`.
    Punctuation(char),
    FullStop,
    EndOfText,
}

/// A number without its sign. It is unsigned because the magnitude of the most negative integer
/// does not fit in an `i64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(u64),
    Float(f64),
}

impl Number {
    pub fn signed(self, negative: bool) -> Result<Token, LexFault> {
        match self {
            Self::Float(size) => Ok(Token::float(if negative { -size } else { size })),
            Self::Integer(size) => {
                let value = if negative {
                    -i128::from(size)
                } else {
                    size.into()
                };
                value
                    .try_into()
                    .map(Token::integer)
                    .map_err(|_| LexFault::NumberTooLarge)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum LexFault {
    #[error("this comment is never closed")]
    OpenComment,
    #[error("this quoted text is never closed")]
    OpenQuote,
    #[error("unknown escape sequence")]
    BadEscape,
    #[error("this number does not fit in 64 bits")]
    NumberTooLarge,
    #[error("curly quotes are not Prolog")]
    CurlyQuote,
    #[error("this character is not Prolog")]
    StrayCharacter,
}

/// A fault, and the text from its place on.
#[derive(Debug)]
struct Fault<'a>(LexFault, &'a str);

impl<'a> ParseError<&'a str> for Fault<'a> {
    fn from_error_kind(input: &'a str, _: ErrorKind) -> Self {
        Self(LexFault::StrayCharacter, input)
    }

    fn append(_: &'a str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

type Lexed<'a, T> = IResult<&'a str, T, Fault<'a>>;

fn fail<T>(fault: LexFault, input: &str) -> Lexed<'_, T> {
    Err(nom::Err::Failure(Fault(fault, input)))
}

/// Cuts a text into lexemes. After a fault it goes on with the text that follows.
#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    pub fn next(&mut self) -> (Result<Lexeme<'a>, LexFault>, Span) {
        let lexed = layout(self.rest).and_then(|(rest, ())| {
            self.rest = rest;
            lexeme(rest)
        });
        match lexed {
            Ok((rest, lexeme)) => {
                let start = self.offset();
                self.rest = rest;
                (Ok(lexeme), Span::new(start..self.offset()))
            }
            Err(nom::Err::Error(Fault(fault, at)) | nom::Err::Failure(Fault(fault, at))) => {
                self.skip(fault, at)
            }
            Err(nom::Err::Incomplete(_)) => unreachable!("only complete parsers are used"),
        }
    }

    fn skip(&mut self, fault: LexFault, at: &'a str) -> (Result<Lexeme<'a>, LexFault>, Span) {
        let start = self.text.len() - at.len();
        let length = match fault {
            LexFault::NumberTooLarge => at.find(|c| !is_name_char(c)).unwrap_or(at.len()),
            _ => at.chars().next().map_or(0, char::len_utf8),
        };
        self.rest = match fault {
            LexFault::OpenComment => "",
            // What is left of the quoted text must not open another.
            LexFault::BadEscape => at.find(['\'', '"', '\n']).map_or("", |end| &at[end + 1..]),
            _ => &at[length..],
        };
        (Err(fault), Span::new(start..start + length))
    }
}

/// Reads a text that is one number and nothing else, as `atom_number/2` needs.
pub fn parse_number(text: &str) -> Option<Token> {
    let (_, (sign, number, _)) = (opt(one_of("+-")), number, eof).parse(text).ok()?;
    number.signed(sign == Some('-')).ok()
}

/// Whether a text has the form of an integer with no sign, however large.
pub fn spells_integer(text: &str) -> bool {
    matches!(
        (integer, eof).parse(text),
        Ok(_) | Err(nom::Err::Failure(Fault(LexFault::NumberTooLarge, _)))
    )
}

/// Editors leave non-breaking spaces, and joining files leaves byte-order marks.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// Skips white space and comments, which the Prolog standard calls layout.
fn layout(input: &str) -> Lexed<'_, ()> {
    if !input.starts_with(|c| is_space(c) || c == '%' || c == '/') {
        return Ok((input, ()));
    }
    let line_comment = preceded(char('%'), take_till(|c| c == '\n' || c == '\r'));
    value(
        (),
        many0_count(alt((take_while1(is_space), line_comment, block_comment))),
    )
    .parse(input)
}

fn block_comment(input: &str) -> Lexed<'_, &str> {
    let (inside, _) = tag("/*")(input)?;
    let closed: Lexed<'_, &str> = terminated(take_until("*/"), tag("*/")).parse(inside);
    closed.or_else(|_| fail(LexFault::OpenComment, input))
}

fn lexeme(input: &str) -> Lexed<'_, Lexeme<'_>> {
    let name = |text| Lexeme::Name(Symbol::new(text));
    let word = recognize((anychar, take_while(is_name_char)));
    let full_stop = (
        char('.'),
        peek(alt((
            recognize(satisfy(is_space)),
            tag("%"),
            tag("/*"),
            eof,
        ))),
    );
    // The first character settles what can follow, which spares trying each kind in turn.
    let Some(first) = input.chars().next() else {
        return Ok((input, Lexeme::EndOfText));
    };
    match first {
        '(' | ')' | '[' | ']' | '{' | '}' | ',' | '|' => {
            anychar.map(Lexeme::Punctuation).parse(input)
        }
        '!' | ';' => recognize(anychar).map(name).parse(input),
        '0'..='9' => number.map(Lexeme::Number).parse(input),
        '\'' => quoted(first).map(Lexeme::QuotedName).parse(input),
        '"' => quoted(first).map(Lexeme::String).parse(input),
        '`' => quoted(first).map(Lexeme::Codes).parse(input),
        '‘' | '’' | '‚' | '“' | '”' | '„' | '´' => fail(LexFault::CurlyQuote, input),
        _ if first == '_' || first.is_uppercase() => word.map(Lexeme::Variable).parse(input),
        _ if first.is_alphabetic() => word.map(name).parse(input),
        _ => alt((
            value(Lexeme::FullStop, full_stop),
            take_while1(is_symbol_char).map(name),
        ))
        .parse(input),
    }
}

fn number(input: &str) -> Lexed<'_, Number> {
    let code = preceded(
        tag("0'"),
        alt((value('\'', tag("''")), map_opt(escape, |c| c), anychar)),
    );
    alt((code.map(|c| Number::Integer(c.into())), float, integer)).parse(input)
}

fn float(input: &str) -> Lexed<'_, Number> {
    let exponent = || (one_of("eE"), opt(one_of("+-")), digit1);
    let fraction = recognize((char('.'), digit1, opt(exponent())));
    let (rest, text) = recognize((digit1, alt((fraction, recognize(exponent()))))).parse(input)?;
    let (rest, special) = opt(alt((
        value(f64::INFINITY, tag("Inf")),
        value(f64::NAN, tag("NaN")),
    )))
    .parse(rest)?;
    match special.or_else(|| text.parse().ok().filter(|size: &f64| size.is_finite())) {
        Some(size) => Ok((rest, Number::Float(size))),
        None => fail(LexFault::NumberTooLarge, input),
    }
}

fn integer(input: &str) -> Lexed<'_, Number> {
    let written_radix = map_opt(terminated(digit1, char('\'')), |digits: &str| {
        digits.parse().ok().filter(|radix| (2..=36).contains(radix))
    });
    let radix = alt((
        value(16, tag("0x")),
        value(8, tag("0o")),
        value(2, tag("0b")),
        written_radix,
    ));
    let digits = |radix: u32| {
        let group = move || take_while1(move |c: char| c.is_digit(radix));
        recognize((group(), many0_count((char('_'), group()))))
            .map(move |digits: &str| (digits, radix))
    };
    let (rest, (digits, radix)) = alt((radix.flat_map(digits), digits(10))).parse(input)?;
    let mut digits = digits.chars().filter_map(|c| c.to_digit(radix));
    match digits.try_fold(0u64, |size, digit| {
        size.checked_mul(radix.into())?.checked_add(digit.into())
    }) {
        Some(size) => Ok((rest, Number::Integer(size))),
        None => fail(LexFault::NumberTooLarge, input),
    }
}

/// Quoted text ends with its line, so that a missing quote spoils one clause and not the file.
fn quoted(quote: char) -> impl Fn(&str) -> Lexed<'_, Symbol> {
    move |input| {
        let (inside, _) = char(quote)(input)?;
        let doubled = value(Some(quote), (char(quote), char(quote)));
        let plain = satisfy(|c| c != quote && c != '\\' && c != '\n').map(Some);
        let (rest, text) = fold_many0(alt((plain, doubled, escape)), String::new, |mut text, c| {
            text.extend(c);
            text
        })
        .parse(inside)?;
        match rest.strip_prefix(quote) {
            Some(rest) => Ok((rest, Symbol::new(&text))),
            None => fail(LexFault::OpenQuote, input),
        }
    }
}

/// An escape sequence. One that continues the line stands for no character.
fn escape(input: &str) -> Lexed<'_, Option<char>> {
    let (sequence, _) = char('\\')(input)?;
    let code = |radix: u32, least, most| {
        let digits = take_while_m_n(least, most, move |c: char| c.is_digit(radix));
        map_opt(digits, move |digits| {
            char::from_u32(u32::from_str_radix(digits, radix).ok()?)
        })
    };
    let named = map_opt(anychar, |c| match c {
        'a' => Some('\x07'),
        'b' => Some('\x08'),
        'e' => Some('\x1b'),
        'f' => Some('\x0c'),
        'n' => Some('\n'),
        'r' => Some('\r'),
        's' => Some(' '),
        't' => Some('\t'),
        'v' => Some('\x0b'),
        '\\' | '\'' | '"' | '`' => Some(c),
        _ => None,
    });
    let character = alt((
        named,
        terminated(
            alt((preceded(char('x'), code(16, 1, 8)), code(8, 1, 8))),
            opt(char('\\')),
        ),
        preceded(char('u'), code(16, 4, 4)),
        preceded(char('U'), code(16, 8, 8)),
    ));
    let skipped = alt((line_ending, preceded(char('c'), take_while(is_space))));
    let escaped: Lexed<'_, _> = alt((character.map(Some), value(None, skipped))).parse(sequence);
    escaped.or_else(|_| fail(LexFault::BadEscape, input))
}
