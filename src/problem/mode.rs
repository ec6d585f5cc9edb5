//! Mode declarations, as in Stephen Muggleton, *Inverse Entailment and Progol*.
//!
//! A mode says which literals a clause may hold. Aleph's `modeb(1, size(+list, #int))`, Popper's
//! `body_pred` with its `type` and `direction`, and a native `backliteral/3` are all read as a
//! [`Mode`].

use std::fmt;
use std::num::NonZeroU32;

use itertools::Itertools;

use super::vocabulary::LITERAL;
use crate::logic::{Functor, Symbol, Term, TermRef, Token, Var, symbol};

/// A literal, with a role and a type for each of its variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mode {
    /// It shares one numbering of variables with the placemarkers.
    literal: Term,
    placemarkers: Vec<Placemarker>,
    recall: Recall,
}

/// One place in a mode's literal: Progol's `+type`, `-type` or `#type`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Placemarker {
    role: Role,
    /// The term `Variable:Type`.
    typed: Term,
}

/// What may stand at a placemarker.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// `+`: a variable that the clause has already.
    Input,
    /// `-`: a variable that may be new.
    Output,
    /// `#`: a ground term. The modes of [`Problem::body_modes`](crate::Problem::body_modes) have
    /// none, since their constants have been filled in.
    Constant,
}

/// A mode's recall, as it was declared: how many answers to one call of its literal Progol would
/// take. It limits no search here, and a proof tries every answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Recall {
    /// The first so many.
    AtMost(NonZeroU32),
    /// `*`, which is also the recall in a format that has none.
    All,
}

/// The modes of a problem as the user declared them, with their recall and their `#` places.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Modes {
    /// From `modeh`, `head_pred` or `head_mode`.
    pub heads: Vec<Mode>,
    /// From `modeb`, `body_pred` or `backliteral`, less those that no determination allows.
    pub bodies: Vec<Mode>,
}

impl Modes {
    /// Whether a mode for bodies has a `#` place.
    pub(crate) fn have_constants(&self) -> bool {
        self.bodies.iter().any(|it| it.has(Role::Constant))
    }
}

impl Mode {
    /// `literal` and `placemarkers` share one numbering of variables.
    pub(crate) fn new(literal: Term, placemarkers: Vec<Placemarker>, recall: Recall) -> Self {
        Self {
            literal,
            placemarkers,
            recall,
        }
    }

    /// The mode of a predicate whose arguments have these roles and types.
    pub(crate) fn of_arguments(predicate: Functor, marks: &[(Role, Option<TermRef<'_>>)]) -> Self {
        let literal = Term::most_general(predicate.token(), 0);
        Self::new(literal, number_placemarkers(marks), Recall::All)
    }

    /// The mode with `#` for the placemarker that is `argument`, unless it has that already.
    pub(super) fn with_constant_at(&self, argument: TermRef<'_>) -> Option<Self> {
        let mut mode = self.clone();
        let mut marks = mode.placemarkers.iter_mut();
        let mark = marks.find(|it| it.variable() == argument && it.role != Role::Constant)?;
        mark.role = Role::Constant;
        Some(mode)
    }

    /// The literal, with a variable at each placemarker.
    pub fn literal(&self) -> TermRef<'_> {
        self.literal.as_ref()
    }

    /// `None` if a native file gives a variable or a number for the literal.
    pub(crate) fn predicate(&self) -> Option<Functor> {
        self.literal().functor()
    }

    /// In the order in which they were written.
    pub fn placemarkers(&self) -> &[Placemarker] {
        &self.placemarkers
    }

    pub(crate) fn recall(&self) -> Recall {
        self.recall
    }

    /// The `+` places, each as `Variable:Type`.
    pub(crate) fn inputs(&self) -> Vec<TermRef<'_>> {
        self.with_role(Role::Input)
            .map(Placemarker::typed)
            .collect()
    }

    /// The `-` places, each as `Variable:Type`.
    pub(crate) fn outputs(&self) -> Vec<TermRef<'_>> {
        self.with_role(Role::Output)
            .map(Placemarker::typed)
            .collect()
    }

    /// The placemarkers that have `role`, in order.
    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = &Placemarker> {
        self.placemarkers
            .iter()
            .filter(move |placemarker| placemarker.role == role)
    }

    /// Whether some placemarker has `role`.
    pub(crate) fn has(&self, role: Role) -> bool {
        self.with_role(role).next().is_some()
    }

    /// The term `backliteral(Literal, Inputs, Outputs)`, whose lists hold `Variable:Type` terms.
    pub(crate) fn declaration(&self) -> Term {
        let inputs = Term::list(self.inputs());
        let outputs = Term::list(self.outputs());
        Term::compound(
            Symbol::new(LITERAL.name),
            [self.literal(), inputs.as_ref(), outputs.as_ref()],
        )
    }

    /// The literal with `terms` at its placemarkers, in their order.
    pub fn literal_with(&self, terms: &[Term]) -> Term {
        self.filled(self.placemarkers.iter(), terms)
    }

    /// The mode with `constants`, one for each, in its `#` places.
    pub(crate) fn with_constants(&self, constants: &[Term]) -> Self {
        let others = self
            .placemarkers
            .iter()
            .filter(|it| it.role != Role::Constant);
        Self::new(
            self.filled(self.with_role(Role::Constant), constants),
            others.cloned().collect(),
            self.recall(),
        )
    }

    fn filled<'a>(&self, places: impl Iterator<Item = &'a Placemarker>, terms: &[Term]) -> Term {
        // A native file may put any term at a placemarker, and only a variable can be replaced.
        let bindings = places
            .zip(terms)
            .filter_map(|(place, term)| Some((place.variable().root().as_var()?, term)));
        let bindings = bindings.collect_vec();
        self.literal().substitute(|var| {
            let (_, term) = bindings.iter().find(|&&(variable, _)| variable == var)?;
            Some(term.as_ref())
        })
    }
}

/// The placemarkers of a literal whose variables are numbered from 0, given a role and a type for
/// each. A missing type becomes a new variable, which fits every type.
pub(super) fn number_placemarkers(marks: &[(Role, Option<TermRef<'_>>)]) -> Vec<Placemarker> {
    let variable = |number: usize| Term::from(Token::var(Var(number as u32)));
    let placemarkers = marks.iter().enumerate().map(|(number, &(role, of_type))| {
        let any_type = variable(marks.len() + number);
        Placemarker::new(
            role,
            variable(number).as_ref(),
            of_type.unwrap_or(any_type.as_ref()),
        )
    });
    placemarkers.collect()
}

impl Placemarker {
    /// A type that is a variable fits every other.
    pub(crate) fn new(role: Role, variable: TermRef<'_>, of_type: TermRef<'_>) -> Self {
        Self {
            role,
            typed: Term::compound(symbol::COLON, [variable, of_type]),
        }
    }

    /// Whether it is an input, an output or a constant.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The term `Variable:Type`.
    pub(crate) fn typed(&self) -> TermRef<'_> {
        self.typed.as_ref()
    }

    /// What stands at this place in the literal. A native file may put any term there.
    pub(crate) fn variable(&self) -> TermRef<'_> {
        self.parts().0
    }

    /// Its type. That is a variable where the declaration gives none.
    pub fn of_type(&self) -> TermRef<'_> {
        self.parts().1
    }

    fn parts(&self) -> (TermRef<'_>, TermRef<'_>) {
        self.typed()
            .split(Functor::COLON)
            .expect("a placemarker is built as `Variable:Type`")
    }
}

impl fmt::Display for Recall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(answers) => answers.fmt(f),
            Self::All => f.write_str("*"),
        }
    }
}
