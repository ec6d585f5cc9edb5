//! The names of the steps that the laboratory's operators take.

/// The part of an operator's definition that made a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Unify,
    Constant,
    Function,
    AddLiteral,
    Power,
    Split,
    FreeConstant,
    FreeTerm,
    RemoveLiteral,
    Root,
}

impl Rule {
    const DESCRIPTIONS: [(Self, &str, &str); 10] = [
        (Self::Unify, "unify", "two variables become one"),
        (Self::Constant, "constant", "a variable becomes a constant"),
        (Self::Function, "function", "a variable becomes a function of new variables"),
        (Self::AddLiteral, "literal", "a literal over new variables is added"),
        (Self::Power, "power", "the clause is resolved with itself"),
        (Self::Split, "split", "some occurrences of a variable become a new one"),
        (Self::FreeConstant, "free constant", "occurrences of a constant become a new variable"),
        (Self::FreeTerm, "free term", "occurrences of a compound term become a new variable"),
        (Self::RemoveLiteral, "remove", "a literal is removed"),
        (Self::Root, "root", "the clause gives way to one that resolves with itself to it"),
    ];

    pub fn name(self) -> &'static str {
        Self::DESCRIPTIONS[self as usize].1
    }

    /// What the rule of this name does.
    pub fn meaning(name: &str) -> Option<&'static str> {
        Self::DESCRIPTIONS.iter().find(|description| description.1 == name).map(|description| description.2)
    }
}
