//! The errors of ISO Prolog, and those that mark the limits of this one.

use crate::logic::{Functor, Symbol, symbol};
use crate::prolog::{Cell, Heap};

#[derive(Clone, Copy, Debug)]
pub enum Exception {
    Instantiation,
    Type(&'static str, Cell),
    Domain(&'static str, Cell),
    NotEvaluable(Functor),
    Evaluation(&'static str),
    Representation(&'static str),
    Resource(&'static str),
    Syntax(&'static str),
    UnknownPredicate(Functor),
    /// The clauses of a built-in can be neither read nor changed.
    Private(Functor),
    /// SWI-Prolog could go on, and this Prolog lacks the means.
    Lacking(Cell),
    /// The ball of `throw/1`.
    Thrown(Cell),
}

pub const OVERFLOW: Exception = Exception::Evaluation("int_overflow");

/// The functions that SWI-Prolog evaluates, and this Prolog does not.
const MISSING_FUNCTIONS: &str = "acosh acot acoth asinh atanh ceil cmpflags cot cputime \
    denominator erf erfc eval getbit lgamma lsb max_tagged_integer maxr min_tagged_integer minr \
    nexttoward numerator plus popcount powm random random_float rational rationalize rdiv realtime \
    roundtoward trig trunc";

impl Exception {
    pub fn lacking(what: &str) -> Self {
        Self::Lacking(Cell::named(what))
    }

    /// Whether SWI-Prolog might have had an answer. No `catch/3` takes such an exception, since a
    /// recovery goal would turn our own limit into a wrong answer.
    pub fn is_limit(self) -> bool {
        match self {
            Self::UnknownPredicate(_)
            | Self::Lacking(_)
            | Self::Resource(_)
            | Self::Representation(_)
            | Self::Evaluation("int_overflow") => true,
            Self::NotEvaluable(function) => MISSING_FUNCTIONS
                .split(' ')
                .any(|name| name == function.name.as_str()),
            _ => false,
        }
    }

    /// A type error, or an instantiation error if the resolved `culprit` is unbound.
    pub fn wrong_type(expected: &'static str, culprit: Cell) -> Self {
        if culprit.as_reference().is_some() {
            Self::Instantiation
        } else {
            Self::Type(expected, culprit)
        }
    }

    /// The term that `catch/3` sees.
    pub fn to_ball(self, heap: &mut Heap) -> Cell {
        let mut indicator = |functor| heap.new_indicator(functor);
        let (name, arguments) = match self {
            Self::Thrown(ball) => return ball,
            Self::Instantiation => ("instantiation_error", vec![]),
            Self::Type(kind, culprit) => ("type_error", vec![Cell::named(kind), culprit]),
            Self::Domain(kind, culprit) => ("domain_error", vec![Cell::named(kind), culprit]),
            Self::NotEvaluable(functor) => (
                "type_error",
                vec![Cell::named("evaluable"), indicator(functor)],
            ),
            Self::Evaluation(kind) => ("evaluation_error", vec![Cell::named(kind)]),
            Self::Representation(kind) => ("representation_error", vec![Cell::named(kind)]),
            Self::Resource(kind) => ("resource_error", vec![Cell::named(kind)]),
            Self::Syntax(kind) => ("syntax_error", vec![Cell::named(kind)]),
            Self::UnknownPredicate(functor) => (
                "existence_error",
                vec![Cell::named("procedure"), indicator(functor)],
            ),
            Self::Private(functor) => {
                let [action, kind] = ["access", "private_procedure"].map(Cell::named);
                ("permission_error", vec![action, kind, indicator(functor)])
            }
            Self::Lacking(what) => ("not_supported", vec![what]),
        };
        let formal = heap.new_structure(Symbol::new(name), &arguments);
        let context = heap.new_variable();
        heap.new_structure(symbol::ERROR, &[formal, context])
    }
}
