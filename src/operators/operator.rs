//! What every refinement operator on clauses provides.

use std::fmt;

use crate::logic::{Clause, Symbol, TypedClause};
use crate::prolog::{Interrupt, Interrupted};

/// A refinement operator: it says which clauses lie one step from a clause.
///
/// The tree, the description of each step, why-not, the audit, the questions and the exports need
/// nothing more of it. `examples/my_operator.rs` has one that takes its literals from a problem's
/// modes.
///
/// ```
/// use rhoscope::{Interrupt, Interrupted, Operator, Problem};
/// use rhoscope::{Refinements, Search, StepRule, Term, TypedClause};
/// use std::sync::Arc;
///
/// /// Adds `female(V)`, for each variable `V` of the clause.
/// struct AddFemale(Arc<Problem>);
///
/// impl Operator for AddFemale {
///     fn refine(
///         &self,
///         parent: &TypedClause,
///         into: &mut Refinements,
///         _: &Interrupt,
///     ) -> Result<(), Interrupted> {
///         for (variable, _) in parent.variables() {
///             let literal = Term::new("female", &[variable.to_term()]);
///             let child = parent.clause().with_literal(&literal);
///             into.offer(self.0.typed(&child), StepRule::new("female"));
///         }
///         Ok(())
///     }
/// }
///
/// let problem = Problem::load("daughter")?;
/// let builder = Search::builder(&problem).preset("textbook").start_from("daughter(X,Y)");
/// let mut search = builder.operator("female", |problem| AddFemale(problem.clone())).build()?;
/// search.run();
/// assert_eq!(search.best().unwrap().theory[0].to_string(), "daughter(A,B) :- female(A).");
/// # Ok::<(), rhoscope::Error>(())
/// ```
pub trait Operator: Send + Sync {
    /// Offers the children of `clause` in their order, until `into` is full. The same clause
    /// must always get the same children. Long work should check `interrupt` now and then.
    fn refine(
        &self,
        clause: &TypedClause,
        into: &mut Refinements,
        interrupt: &Interrupt,
    ) -> Result<(), Interrupted>;

    /// The clause that the prover runs in the place of `clause`, if that is another.
    fn executable(&self, _clause: &Clause) -> Option<Clause> {
        None
    }

    /// The form in which `clause` is compared with others, if that is another.
    fn canonical(&self, _clause: &Clause) -> Option<Clause> {
        None
    }

    /// What one of this operator's rules does, such as `two variables become one`.
    fn describe(&self, _rule: StepRule) -> Option<&'static str> {
        None
    }
}

/// The rule of an operator that made a child, by the name that the screen gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepRule(Symbol);

impl StepRule {
    /// The rule of this name.
    pub fn new(name: &str) -> Self {
        Self(Symbol::new(name))
    }

    /// As the screen shows it.
    pub fn name(self) -> &'static str {
        self.0.as_str()
    }
}

impl fmt::Display for StepRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Debug)]
pub struct Refinement {
    pub clause: TypedClause,
    pub rule: StepRule,
}

/// The children of one clause, up to a bound, since a clause can have astronomically many.
#[derive(Debug)]
pub struct Refinements {
    pub(crate) list: Vec<Refinement>,
    /// There are more children than the list holds.
    pub(crate) is_cut_short: bool,
    bound: usize,
}

impl Refinements {
    pub(crate) fn up_to(bound: usize) -> Self {
        Self {
            list: Vec::new(),
            is_cut_short: false,
            bound,
        }
    }

    /// Whether it has had to refuse a child, so that the operator may stop.
    pub fn is_full(&self) -> bool {
        self.is_cut_short
    }

    /// Adds a child, if the bound `max_children` allows.
    pub fn offer(&mut self, clause: TypedClause, rule: StepRule) {
        if self.list.len() < self.bound {
            self.list.push(Refinement { clause, rule });
        } else {
            self.is_cut_short = true;
        }
    }
}
