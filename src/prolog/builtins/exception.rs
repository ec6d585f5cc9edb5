//! The errors of ISO Prolog.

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
    /// The ball of `throw/1`.
    Thrown(Cell),
}

impl Exception {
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
        let mut indicator = |Functor { name, arity }| {
            heap.new_structure(
                symbol::SLASH,
                &[Cell::atom(name), Cell::integer(arity.into())],
            )
        };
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
        };
        let formal = heap.new_structure(Symbol::new(name), &arguments);
        let context = heap.new_variable();
        heap.new_structure(symbol::ERROR, &[formal, context])
    }
}
