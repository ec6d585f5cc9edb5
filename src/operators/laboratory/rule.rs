//! The kinds of step that the laboratory's operators take.

use strum::{EnumMessage, IntoStaticStr, VariantArray};

use crate::operators::StepRule;

/// The part of an operator's definition that made a child. Its message describes it on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumMessage, IntoStaticStr, VariantArray)]
pub enum Rule {
    #[strum(serialize = "unify", message = "two variables become one")]
    Unify,
    #[strum(serialize = "constant", message = "a variable becomes a constant")]
    Constant,
    #[strum(
        serialize = "function",
        message = "a variable becomes a function of new variables"
    )]
    Function,
    #[strum(
        serialize = "literal",
        message = "a literal over new variables is added"
    )]
    AddLiteral,
    #[strum(serialize = "power", message = "the clause is resolved with itself")]
    Power,
    #[strum(
        serialize = "split",
        message = "some occurrences of a variable become a new one"
    )]
    Split,
    #[strum(
        serialize = "free constant",
        message = "occurrences of a constant become a new variable"
    )]
    FreeConstant,
    #[strum(
        serialize = "free term",
        message = "occurrences of a compound term become a new variable"
    )]
    FreeTerm,
    #[strum(serialize = "remove", message = "a literal is removed")]
    RemoveLiteral,
    #[strum(
        serialize = "root",
        message = "the clause gives way to one that resolves with itself to it"
    )]
    Root,
}

impl From<Rule> for StepRule {
    fn from(rule: Rule) -> Self {
        Self::new(rule.into())
    }
}
