//! A repair: a few changes to a problem or to its settings.

use super::limits::Limit;
use crate::logic::{Clause, Functor, Token};
use crate::problem::{Constant, Editor, ExampleId, Mode, Slip};
use crate::settings::Assignment;
use crate::syntax::{Edit, Fix};

/// The first change is the point of the repair, and any others make room for its theory.
pub type Repair = Vec<Change>;

#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Raise(Limit, u64),
    /// Lifts a filter, or changes the way in which the learner searches.
    Set(Assignment),
    /// Makes one of the fixes of the problem's warning that has this index.
    Mend(usize, Fix),
    Rename(Slip),
    /// Lets a body call a predicate of the background.
    Declare(Functor, Vec<Mode>),
    /// Gives a predicate other types or other inputs than it has.
    Redeclare(Functor, Vec<Mode>),
    Recurse(Mode),
    Allow(Constant),
    /// Tables a recursive predicate of the background.
    Table(Edit),
    SetAside(ExampleId),
    /// Starts from the problem's start clauses, and not from the user's theory.
    DropStart,
}

impl Change {
    /// What it changes in the files. Settings and examples are changed without them.
    pub fn edits(&self, editor: &Editor) -> Fix {
        match self {
            Self::Mend(_, fix) => fix.clone(),
            Self::Rename(slip) => slip.fix.clone(),
            Self::Declare(_, modes) => editor.declaring(modes),
            Self::Redeclare(_, modes) => editor.redeclaring(modes),
            Self::Recurse(mode) => editor.declaring(std::slice::from_ref(mode)),
            Self::Allow(constant) => constant.fix.clone(),
            Self::Table(edit) => vec![edit.clone()],
            Self::Raise(..) | Self::Set(_) | Self::SetAside(_) | Self::DropStart => Fix::new(),
        }
    }

    pub fn assignment(&self) -> Option<Assignment> {
        match self {
            &Self::Raise(limit, value) => Some(limit.at(value)),
            Self::Set(assignment) => Some(assignment.clone()),
            _ => None,
        }
    }

    pub fn example(&self) -> Option<ExampleId> {
        match *self {
            Self::SetAside(example) => Some(example),
            _ => None,
        }
    }

    /// Whether the two are about the same limit, predicate or warning.
    pub fn is_of_same_thing(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Raise(ours, _), Self::Raise(theirs, _)) => ours == theirs,
            (Self::Redeclare(ours, _), Self::Redeclare(theirs, _)) => ours == theirs,
            _ => self == other,
        }
    }

    /// False if the theory plainly has no use for it.
    pub fn may_serve(&self, theory: &[Clause]) -> bool {
        let calls = |predicate| {
            let mut literals = theory.iter().flat_map(Clause::body);
            literals.any(|it| it.functor() == predicate)
        };
        match self {
            &Self::Declare(predicate, _) | &Self::Redeclare(predicate, _) => calls(Some(predicate)),
            Self::Recurse(mode) => calls(mode.predicate()),
            Self::Allow(constant) => theory.iter().any(|clause| constant.is_in(clause)),
            _ => true,
        }
    }

    /// How much it asks of the user, on the scale of [`size`]. A warning has pointed to its fix
    /// already. An example costs as much as a clause of five literals, since a wrong accusation
    /// does the most harm.
    pub fn cost(&self) -> u32 {
        match self {
            Self::Mend(..) | Self::Table(_) => 1,
            Self::Raise(..) | Self::Set(_) | Self::Rename(_) | Self::DropStart => 2,
            Self::Declare(..) | Self::Recurse(_) => 3,
            Self::Allow(_) | Self::Redeclare(..) => 4,
            Self::SetAside(_) => EXAMPLE_COST,
        }
    }
}

pub const EXAMPLE_COST: u32 = 5 * LITERAL_COST;
pub const LITERAL_COST: u32 = 2;

/// Two for each literal, and one for each compound term inside one.
pub fn size(theory: &[Clause]) -> u32 {
    let literals = theory.iter().flat_map(Clause::literals);
    let terms = |tokens: &[Token]| tokens.iter().filter(|it| it.arity() > 0).count();
    literals
        .map(|it| LITERAL_COST + terms(&it.tokens()[1..]) as u32)
        .sum()
}

pub fn is_recursive(theory: &[Clause]) -> bool {
    let mut literals = theory.iter().flat_map(Clause::body);
    literals.any(|literal| theory.iter().any(|it| it.head().root() == literal.root()))
}
