//! The parts of a draft's size, by which it is explained.

/// What adds to a draft's size. `tuning::weight` says how much.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    Literals,
    Terms,
    Unifications,
    Equalities,
    NewVariables,
    Unconnected,
    Repeated,
    RecursiveInputs,
    Backward,
    Unbound,
    Unused,
}

impl Part {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Literals => "for literals",
            Self::Terms => "for terms and constants",
            Self::Unifications => "for head arguments made one",
            Self::Equalities => "for values that must be equal",
            Self::NewVariables => "for new variables",
            Self::Unconnected => "for an unconnected literal",
            Self::Repeated => "for a repeated call",
            Self::RecursiveInputs => "for a recursive call's inputs",
            Self::Backward => "for an output used as an input",
            Self::Unbound => "for an unbound output",
            Self::Unused => "for unused outputs",
        }
    }
}
