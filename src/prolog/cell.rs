//! The word that the heap is made of.

use crate::logic::{Functor, Symbol, Token, Var};

/// An index into the heap.
pub type Address = u32;

/// A constant, a reference to a variable's cell, or a pointer to a structure.
///
/// A structure is a functor cell followed by its arguments. An unbound variable refers to itself.
/// Constants and functors have the bits of their [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

const STRUCTURE: u64 = (Token::SPARE_TAG as u64) << 48;

impl Cell {
    /// The offset that leaves a cell as it is when [`Self::plus`] adds it.
    pub(super) const ZERO: Self = Self(0);
    pub const NIL: Self = Self::of(Token::NIL);
    pub const CONS: Self = Self::of(Token::CONS);

    #[inline]
    pub const fn of(token: Token) -> Self {
        Self(token.to_bits())
    }

    #[inline]
    pub const fn atom(name: Symbol) -> Self {
        Self::of(Token::atom(name))
    }

    pub fn named(name: &str) -> Self {
        Self::atom(Symbol::new(name))
    }

    #[inline]
    pub fn integer(value: i64) -> Self {
        Self::of(Token::integer(value))
    }

    #[inline]
    pub const fn reference(address: Address) -> Self {
        Self::of(Token::var(Var(address)))
    }

    #[inline]
    pub const fn structure(address: Address) -> Self {
        Self(STRUCTURE | address as u64)
    }

    #[inline]
    pub fn as_reference(self) -> Option<Address> {
        Token::from_bits(self.0).as_var().map(|var| var.0)
    }

    #[inline]
    pub fn as_structure(self) -> Option<Address> {
        (self.0 >> 48 == STRUCTURE >> 48).then_some(self.0 as Address)
    }

    /// The token of any cell but a pointer to a structure.
    #[inline]
    pub fn as_token(self) -> Option<Token> {
        self.as_structure()
            .is_none()
            .then_some(Token::from_bits(self.0))
    }

    #[inline]
    pub fn as_functor(self) -> Option<Functor> {
        Token::from_bits(self.0).as_functor()
    }

    /// An integer of at most 48 bits, as nearly all are.
    #[inline]
    pub(super) fn as_small_integer(self) -> Option<i64> {
        Token::from_bits(self.0).as_narrow_integer()
    }

    /// How many arguments follow this functor cell.
    #[inline]
    pub fn arity(self) -> Address {
        self.as_functor().map_or(0, |functor| functor.arity.into())
    }

    /// An offset that moves a pointer up by `distance` when [`Self::plus`] adds it.
    #[inline]
    pub(super) const fn distance(distance: Address) -> Self {
        Self(distance as u64)
    }

    /// Adds an offset to a cell. One of the two must be [`Self::ZERO`] or a [`Self::distance`].
    #[inline]
    pub(super) const fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    /// This cell, once the block that it points into has moved up by `distance`.
    #[inline]
    pub fn moved(self, distance: Address) -> Self {
        Self(
            self.0
                + if self.is_pointer() {
                    distance.into()
                } else {
                    0
                },
        )
    }

    /// The inverse of [`Self::moved`].
    #[inline]
    pub fn lowered(self, distance: Address) -> Self {
        Self(
            self.0
                - if self.is_pointer() {
                    distance.into()
                } else {
                    0
                },
        )
    }

    #[inline]
    fn is_pointer(self) -> bool {
        self.as_reference().is_some() || self.as_structure().is_some()
    }
}
