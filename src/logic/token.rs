//! One node of a term, in one machine word.
//!
//! A float is stored as itself. Every other token is stored in the unused bit patterns of NaN ("NaN
//! boxing"), as a 16-bit tag above a 48-bit payload. Two tokens are the same constant exactly when
//! their words are equal.

use std::cmp::Ordering;
use std::fmt;

use super::symbol::{self, Symbol};

/// A variable, numbered within its clause or term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A name and an arity. An atom is a functor of arity 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor {
    pub name: Symbol,
    pub arity: u16,
}

impl Functor {
    pub const CONS: Self = Self::new(symbol::CONS, 2);
    pub const COMMA: Self = Self::new(symbol::COMMA, 2);
    pub const OR: Self = Self::new(symbol::SEMICOLON, 2);
    pub const RULE: Self = Self::new(symbol::NECK, 2);
    pub const EQUALS: Self = Self::new(symbol::EQUALS, 2);
    pub const COLON: Self = Self::new(symbol::COLON, 2);
    pub const SLASH: Self = Self::new(symbol::SLASH, 2);

    #[inline]
    pub const fn new(name: Symbol, arity: u16) -> Self {
        Self { name, arity }
    }

    pub fn named(name: &str, arity: u16) -> Self {
        Self::new(Symbol::new(name), arity)
    }

    #[inline]
    pub const fn token(self) -> Token {
        Token::tagged(FUNCTOR, (self.arity as u64) << 32 | self.name.0 as u64)
    }
}

/// A variable, a constant, or the functor that opens a compound term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Token(u64);

/// A [`Token`] unpacked for matching.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    Var(Var),
    Functor(Functor),
    Integer(i64),
    Float(f64),
    String(Symbol),
}

const PAYLOAD_BITS: u32 = 48;
const VAR: u16 = 0xFFF1;
const FUNCTOR: u16 = 0xFFF2;
const INTEGER: u16 = 0xFFF3;
/// An integer too wide for the payload. These are rare, so their digits are interned.
const WIDE_INTEGER: u16 = 0xFFF4;
const STRING: u16 = 0xFFF5;

impl Token {
    pub const NIL: Self = Self::atom(symbol::NIL);
    pub const CONS: Self = Functor::CONS.token();
    /// No token starts with these 16 bits, which leaves them to the engine's pointers.
    pub const SPARE_TAG: u16 = 0xFFF6;

    #[inline]
    const fn tagged(tag: u16, payload: u64) -> Self {
        Self((tag as u64) << PAYLOAD_BITS | payload)
    }

    #[inline]
    const fn tag(self) -> u16 {
        (self.0 >> PAYLOAD_BITS) as u16
    }

    #[inline]
    pub const fn to_bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn var(var: Var) -> Self {
        Self::tagged(VAR, var.0 as u64)
    }

    #[inline]
    pub const fn atom(name: Symbol) -> Self {
        Functor::new(name, 0).token()
    }

    #[inline]
    pub const fn string(text: Symbol) -> Self {
        Self::tagged(STRING, text.0 as u64)
    }

    #[inline]
    pub fn integer(value: i64) -> Self {
        let narrow = Self::tagged(INTEGER, value as u64 & ((1 << PAYLOAD_BITS) - 1));
        if narrow.narrow_integer() == value {
            narrow
        } else {
            Self::tagged(WIDE_INTEGER, wide_digits(value).0.into())
        }
    }

    pub fn float(value: f64) -> Self {
        Self(
            if value.is_nan() {
                f64::NAN.abs()
            } else {
                value
            }
            .to_bits(),
        )
    }

    #[inline]
    const fn narrow_integer(self) -> i64 {
        (self.0 << (64 - PAYLOAD_BITS)) as i64 >> (64 - PAYLOAD_BITS)
    }

    #[inline]
    pub fn kind(self) -> TokenKind {
        let low = self.0 as u32;
        match self.tag() {
            VAR => TokenKind::Var(Var(low)),
            FUNCTOR => TokenKind::Functor(Functor::new(Symbol(low), (self.0 >> 32) as u16)),
            INTEGER => TokenKind::Integer(self.narrow_integer()),
            WIDE_INTEGER => TokenKind::Integer(wide_integer(Symbol(low))),
            STRING => TokenKind::String(Symbol(low)),
            _ => TokenKind::Float(f64::from_bits(self.0)),
        }
    }

    #[inline]
    pub fn as_var(self) -> Option<Var> {
        (self.tag() == VAR).then_some(Var(self.0 as u32))
    }

    #[inline]
    pub fn as_functor(self) -> Option<Functor> {
        (self.tag() == FUNCTOR)
            .then_some(Functor::new(Symbol(self.0 as u32), (self.0 >> 32) as u16))
    }

    pub fn as_atom(self) -> Option<Symbol> {
        self.as_functor()
            .filter(|functor| functor.arity == 0)
            .map(|functor| functor.name)
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        match self.kind() {
            TokenKind::Integer(value) => Some(value),
            _ => None,
        }
    }

    /// An integer that fits the payload.
    #[inline]
    pub fn as_narrow_integer(self) -> Option<i64> {
        (self.tag() == INTEGER).then_some(self.narrow_integer())
    }

    pub fn is_number(self) -> bool {
        matches!(self.kind(), TokenKind::Integer(_) | TokenKind::Float(_))
    }

    /// How many subterms follow this token.
    #[inline]
    pub fn arity(self) -> usize {
        self.as_functor().map_or(0, |functor| functor.arity.into())
    }

    /// The standard order of terms: variable, number, string, atom, then compound by arity and
    /// name.
    pub fn standard_order(self, other: Self) -> Ordering {
        use TokenKind::{Float, Functor, Integer, String, Var};
        let rank = |kind| match kind {
            Var(_) => 0,
            Integer(_) | Float(_) => 1,
            String(_) => 2,
            Functor(_) => 3,
        };
        if self == other {
            return Ordering::Equal;
        }
        match (self.kind(), other.kind()) {
            (Var(a), Var(b)) => a.cmp(&b),
            (Integer(a), Integer(b)) => a.cmp(&b),
            (Float(a), Float(b)) => a.total_cmp(&b),
            // Of two equal numbers, the float comes first.
            (Integer(a), Float(b)) => (a as f64).total_cmp(&b).then(Ordering::Greater),
            (Float(a), Integer(b)) => a.total_cmp(&(b as f64)).then(Ordering::Less),
            (String(a), String(b)) => a.as_str().cmp(b.as_str()),
            (Functor(a), Functor(b)) => {
                // SWI-Prolog puts `[]` before every other atom.
                let key = |functor: self::Functor| {
                    (
                        functor.arity,
                        functor.name != symbol::NIL,
                        functor.name.as_str(),
                    )
                };
                key(a).cmp(&key(b))
            }
            (a, b) => rank(a).cmp(&rank(b)),
        }
    }
}

#[cold]
fn wide_digits(value: i64) -> Symbol {
    Symbol::new(&value.to_string())
}

#[cold]
fn wide_integer(digits: Symbol) -> i64 {
    digits.as_str().parse().expect("interned from an i64")
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_survive_packing() {
        for value in [
            0,
            1,
            -1,
            (1 << 47) - 1,
            1 << 47,
            -(1 << 47) - 1,
            i64::MAX,
            i64::MIN,
        ] {
            assert_eq!(Token::integer(value).kind(), TokenKind::Integer(value));
        }
        for value in [0.0, -0.5, f64::MAX, f64::INFINITY, f64::NEG_INFINITY] {
            assert_eq!(Token::float(value).kind(), TokenKind::Float(value));
        }
        assert!(matches!(Token::float(-f64::NAN).kind(), TokenKind::Float(nan) if nan.is_nan()));
    }
}
