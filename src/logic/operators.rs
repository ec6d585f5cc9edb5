//! The operator table, which reading and printing share.

use rustc_hash::FxHashMap;

use super::symbol::Symbol;

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

/// `xfy`, `fy` and the like: where an operator stands and how it associates.
#[derive(Clone, Copy, Debug)]
pub struct Specifier {
    fixity: Fixity,
    associates_left: bool,
    associates_right: bool,
}

impl Specifier {
    pub fn parse(text: &str) -> Option<Self> {
        let fixity = match text {
            "fx" | "fy" => Fixity::Prefix,
            "xfx" | "xfy" | "yfx" => Fixity::Infix,
            "xf" | "yf" => Fixity::Postfix,
            _ => return None,
        };
        Some(Self {
            fixity,
            associates_left: text.starts_with('y'),
            associates_right: text.ends_with('y'),
        })
    }
}

/// An operator's priority, and the highest that each operand may have.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

/// Prolog's prefix, infix and postfix operators, as `op/3` defines them. These have nothing to do
/// with refinement operators.
#[derive(Clone, Debug)]
pub struct Operators(FxHashMap<(Symbol, Fixity), Operator>);

/// SWI-Prolog's table, with the textbook's prefix `not` and the comparisons of `library(clpfd)`.
const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (
        1150,
        "fx",
        "dynamic discontiguous initialization meta_predicate module_transparent",
    ),
    (1150, "fx", "multifile public table thread_local volatile"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+ not"),
    (800, "xfx", ":="),
    (
        700,
        "xfx",
        "< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :<",
    ),
    (700, "xfx", "#= #\\= #< #> #=< #>="),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // mod rdiv rem div xor << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

/// The other operators of `library(clpfd)`.
const CLPFD: &[(u16, &str, &str)] = &[
    (760, "yfx", "#<==>"),
    (750, "xfy", "#==>"),
    (750, "yfx", "#<=="),
    (740, "yfx", "#\\/"),
    (730, "yfx", "#\\"),
    (720, "yfx", "#/\\"),
    (710, "fy", "#\\"),
    (700, "xfx", "in ins"),
    (450, "xfx", ".."),
];

impl Default for Operators {
    fn default() -> Self {
        let mut operators = Self(FxHashMap::default());
        operators.define_all(STANDARD);
        operators
    }
}

impl Operators {
    fn define_all(&mut self, table: &[(u16, &str, &str)]) {
        for &(priority, specifier, names) in table {
            let specifier = Specifier::parse(specifier).expect("the table is well formed");
            for name in names.split(' ') {
                self.define(priority, specifier, Symbol::new(name));
            }
        }
    }

    pub fn add_those_of_clpfd(&mut self) {
        self.define_all(CLPFD);
    }

    pub fn none() -> Self {
        Self(FxHashMap::default())
    }

    /// Priority 0 removes the operator.
    pub fn define(&mut self, priority: u16, specifier: Specifier, name: Symbol) {
        let key = (name, specifier.fixity);
        if priority == 0 {
            self.0.remove(&key);
            return;
        }
        let operand = |associates: bool| priority - u16::from(!associates);
        let left = operand(specifier.associates_left);
        let right = operand(specifier.associates_right);
        self.0.insert(
            key,
            Operator {
                priority,
                left,
                right,
            },
        );
    }

    pub fn get(&self, name: Symbol, fixity: Fixity) -> Option<Operator> {
        self.0.get(&(name, fixity)).copied()
    }

    pub fn contains(&self, name: Symbol) -> bool {
        [Fixity::Prefix, Fixity::Infix, Fixity::Postfix]
            .iter()
            .any(|&fixity| self.get(name, fixity).is_some())
    }
}
