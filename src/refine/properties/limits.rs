//! The settings `max_vars` and `max_variable_depth`, which are Popper's `max_vars` and Aleph's `i`.
//!
//! A literal comes with new variables that later steps unify, so the way to a clause within the limits
//! may lead through clauses that are past them. Those are kept, and are never part of a solution.

use std::sync::Arc;

use itertools::Itertools;

use super::reading::levels;
use crate::logic::{Clause, Functor, TermRef, TypedClause};
use crate::problem::settings::{Lifting, Order, Steps};
use crate::problem::{Problem, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    variables: Option<u32>,
    depth: Option<u32>,
}

/// How a clause stands with one limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub setting: &'static str,
    pub limit: u32,
    pub used: u32,
}

impl Usage {
    pub fn is_within(self) -> bool {
        self.used <= self.limit
    }
}

impl Limits {
    pub fn of(settings: &Settings) -> Self {
        Self { variables: settings.max_vars, depth: settings.max_variable_depth }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// One for each limit that is set.
    pub fn usage(self, clause: &Clause) -> impl Iterator<Item = Usage> + use<> {
        let variables = |limit| Usage { setting: "max_vars", limit, used: clause.variable_count() as u32 };
        let depth = |limit| Usage { setting: "max_variable_depth", limit, used: variable_depth(clause) };
        self.variables.map(variables).into_iter().chain(self.depth.map(depth))
    }

    pub fn allow(self, clause: &Clause) -> bool {
        self.usage(clause).all(Usage::is_within)
    }
}

/// The greatest level, where a literal with no earlier variable hangs from the head, as in Aleph.
fn variable_depth(clause: &Clause) -> u32 {
    levels(clause, 1).into_iter().max().unwrap_or(0)
}

/// Cuts the steps that no clause within the limits needs.
pub(super) struct Trimmer {
    problem: Arc<Problem>,
    limits: Limits,
    /// One step makes a literal with any pattern of variables, so nothing past the limits is needed.
    is_strict: bool,
    /// Steps may be taken in any order. Under an ordering, each clause has only one way to it.
    commutes: bool,
}

impl Trimmer {
    /// The laboratory's operators are left whole, since any of their variables may yet go. The covering
    /// loop applies the limits itself, since its idle determinate literals count towards none.
    pub fn new(problem: &Arc<Problem>, settings: &Settings) -> Option<Self> {
        let limits = Limits::of(settings);
        let is_trimmed = settings.steps.partner().is_none() && settings.lift != Lifting::Covering;
        (!limits.is_empty() && is_trimmed).then(|| Self {
            problem: Arc::clone(problem),
            limits,
            is_strict: settings.steps == Steps::Foil,
            commutes: settings.order == Order::None,
        })
    }

    /// Whether a literal may be added. Any clause can be built by unifying all that it will before each
    /// new literal, which keeps every stage within its own figures. Only a term may have to wait,
    /// since a later literal may take the whole of it, so a variable that can become one is not held against it.
    pub fn lets_grow(&self, typed: &TypedClause, as_run: &Clause) -> bool {
        let open = types(typed).filter(|&of_type| self.has_terms(of_type)).count();
        let variables = as_run.variable_count().saturating_sub(open);
        !self.commutes
            || (self.limits.variables.is_none_or(|limit| variables <= limit as usize)
                && self.limits.depth.is_none_or(|limit| open > 0 || variable_depth(as_run) <= limit))
    }

    /// Whether steps can still bring a clause within the limits.
    pub fn keeps(&self, typed: &TypedClause, as_run: &Clause) -> bool {
        if self.is_strict {
            return self.limits.allow(as_run);
        }
        self.limits.variables.is_none_or(|limit| {
            let count = as_run.variable_count();
            // The variables that no step touches stay, and so does one of each type that has no terms.
            let lasting = |&of_type: &TermRef<'_>| of_type.variables().next().is_none() && !self.has_terms(of_type);
            let fewest = || count.saturating_sub(types(typed).count()) + types(typed).filter(lasting).unique().count();
            count <= limit as usize || fewest() <= limit as usize
        })
    }

    /// Errs towards yes.
    fn has_terms(&self, of_type: TermRef<'_>) -> bool {
        let mut roots = self.problem.term_rules.iter().map(|rule| [rule.of_type().root(), of_type.root()]);
        roots.any(|[theirs, ours]| theirs == ours || theirs.as_var().or(ours.as_var()).is_some())
    }
}

/// The type of each refinable variable that stands in the clause.
fn types(typed: &TypedClause) -> impl Iterator<Item = TermRef<'_>> {
    let count = typed.clause.variable_count();
    let pairs = typed.refinable().filter_map(|pair| pair.split(Functor::COLON));
    pairs.filter(move |(variable, _)| variable.variables().any(|var| var.index() < count)).map(|(_, of_type)| of_type)
}
