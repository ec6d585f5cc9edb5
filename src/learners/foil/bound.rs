//! The pruning bound, which spares FOIL from counting the tuples of hopeless literals.
//!
//! Replacing a new variable of a literal by an old one can only lose positive tuples. So the result
//! gains at most what the more general literal would, if that one ruled out every negative tuple.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::logic::{TermRef, Token, Var};

/// Stands for every new variable.
const NEW: Token = Token::var(Var(u32::MAX));

/// A literal whose tuples have been counted, and which so bounds its specialisations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Its position among the children of the clause.
    pub sibling: u32,
    /// The positive tuples that it keeps.
    pub kept: u32,
}

/// Why a literal can't win: its witness shows that it gains less than the sibling at `best`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub witness: Witness,
    pub best: u32,
}

/// What the literals tried so far on one clause say about those to come.
pub struct Witnesses {
    old_variables: usize,
    by_shape: FxHashMap<Vec<Token>, Witness>,
}

impl Witnesses {
    pub fn new(old_variables: usize) -> Self {
        Self {
            old_variables,
            by_shape: FxHashMap::default(),
        }
    }

    fn is_new(&self, var: Var) -> bool {
        var.index() >= self.old_variables
    }

    /// How often new variables occur in a literal. Those with more are tried first, to bound the
    /// rest.
    pub fn new_variables(&self, literal: TermRef<'_>) -> usize {
        literal.variables().filter(|&var| self.is_new(var)).count()
    }

    /// The literal with all its new variables made alike.
    fn shape(&self, literal: TermRef<'_>) -> Vec<Token> {
        let anonymise = |&token: &Token| {
            if token.as_var().is_some_and(|var| self.is_new(var)) {
                NEW
            } else {
                token
            }
        };
        literal.tokens().iter().map(anonymise).collect()
    }

    /// Records a bound, unless a new variable occurs twice, which makes the literal less general
    /// than its shape.
    pub fn note(&mut self, literal: TermRef<'_>, witness: Witness) {
        if literal
            .variables()
            .filter(|&var| self.is_new(var))
            .all_unique()
        {
            self.by_shape.insert(self.shape(literal), witness);
        }
    }

    /// Of the literals with one more new variable, the witness that keeps the fewest tuples.
    pub fn tightest(&self, literal: TermRef<'_>) -> Option<Witness> {
        let shape = self.shape(literal);
        let witness = |place: usize| {
            let mut general = shape.clone();
            general[place] = NEW;
            self.by_shape.get(&general).copied()
        };
        let old_places = shape
            .iter()
            .positions(|&token| token != NEW && token.as_var().is_some());
        old_places
            .filter_map(witness)
            .min_by_key(|witness| witness.kept)
    }
}
