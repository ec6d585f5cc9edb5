//! The settings `max_vars` and `max_variable_depth`, which are Popper's `max_vars` and Aleph's `i`.
//!
//! A literal comes with new variables that later steps unify, so the way to a clause within the
//! limits may lead through clauses that are past them. Those are kept, and are never part of a
//! solution.

use std::sync::Arc;

use itertools::Itertools;

use super::measurement::ranks;
use crate::logic::{Clause, Functor, Substitution, TermRef, TypedClause};
use crate::problem::{Mode, Problem};
use crate::settings::{Order, Settings};

/// The limits on a clause's variables: how many it has, and how deep they are.
pub struct Limits {
    problem: Arc<Problem>,
    variables: Option<u32>,
    depth: Option<u32>,
    /// Steps may be taken in any order. Under an ordering, each clause has only one way to it.
    steps_commute: bool,
}

/// One limit, and how much of it a clause uses.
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
    /// The limits that the settings give, or `None` if neither is set.
    pub fn of(problem: &Arc<Problem>, settings: &Settings) -> Option<Self> {
        let variables = settings.max_vars;
        let depth = settings.max_variable_depth;
        variables.or(depth)?;
        Some(Self {
            problem: Arc::clone(problem),
            variables,
            depth,
            steps_commute: settings.order == Order::None,
        })
    }

    /// How much the clause uses of each limit that is set.
    pub fn usage(&self, clause: &Clause) -> impl Iterator<Item = Usage> + use<> {
        let variables = |limit| Usage {
            setting: "max_vars",
            limit,
            used: clause.variable_count() as u32,
        };
        let depth = |limit| Usage {
            setting: "max_variable_depth",
            limit,
            used: self.variable_depth(clause),
        };
        self.variables
            .map(variables)
            .into_iter()
            .chain(self.depth.map(depth))
    }

    pub fn allow(&self, clause: &Clause) -> bool {
        self.usage(clause).all(Usage::is_within)
    }

    /// A new variable is one deeper than the deepest input of its literal, under the declaration
    /// that suits it best. With no such declaration, every old variable is an input.
    pub fn variable_depth(&self, clause: &Clause) -> u32 {
        let depths = ranks(clause, |literal, known| {
            let under = |declared: &Mode| {
                let mut substitution = Substitution::default();
                substitution
                    .extend(declared.literal(), literal)
                    .then_some(())?;
                let inputs = declared
                    .inputs()
                    .into_iter()
                    .filter_map(|it| substitution.get(it.variables().next()?));
                inputs
                    .flat_map(TermRef::variables)
                    .try_fold(0, |most, var| Some(most.max(*known.get(var.index())?)))
            };
            let deepest = || {
                literal
                    .variables()
                    .filter_map(|var| known.get(var.index()))
                    .max()
                    .copied()
            };
            1 + self
                .problem
                .literals
                .iter()
                .filter_map(under)
                .min()
                .or_else(deepest)
                .unwrap_or(0)
        });
        depths.into_iter().max().unwrap_or(0)
    }

    /// Whether a literal may be added. Any clause can be built by doing all its unifications before
    /// each new literal, so a clause that is past a limit need not grow. The exception is binding a
    /// variable to a term, which may have to wait because a later literal takes the whole term. So
    /// a variable that can become a term is not counted.
    pub(super) fn allows_new_literal(&self, typed: &TypedClause, as_run: &Clause) -> bool {
        let open = types(typed)
            .filter(|&of_type| self.has_terms(of_type))
            .count();
        let variables = as_run.variable_count().saturating_sub(open);
        !self.steps_commute
            || (self
                .variables
                .is_none_or(|limit| variables <= limit as usize)
                && self
                    .depth
                    .is_none_or(|limit| open > 0 || self.variable_depth(as_run) <= limit))
    }

    /// Whether steps can still bring a clause down to `max_vars`.
    pub(super) fn can_still_be_met(&self, typed: &TypedClause, as_run: &Clause) -> bool {
        self.variables.is_none_or(|limit| {
            let count = as_run.variable_count();
            // The variables that no step touches stay, and so does one of each type that has no
            // terms.
            let lasting = |&of_type: &TermRef<'_>| of_type.is_ground() && !self.has_terms(of_type);
            let fewest = || {
                count.saturating_sub(types(typed).count())
                    + types(typed).filter(lasting).unique().count()
            };
            count <= limit as usize || fewest() <= limit as usize
        })
    }

    /// Whether a `term/3` rule may apply to a variable of this type. If in doubt, it says yes.
    fn has_terms(&self, of_type: TermRef<'_>) -> bool {
        let mut roots = self
            .problem
            .term_rules
            .iter()
            .map(|rule| [rule.of_type().root(), of_type.root()]);
        roots.any(|[theirs, ours]| theirs == ours || theirs.as_var().or(ours.as_var()).is_some())
    }
}

/// The type of each refinable variable that stands in the clause.
fn types(typed: &TypedClause) -> impl Iterator<Item = TermRef<'_>> {
    let count = typed.clause.variable_count();
    let pairs = typed
        .refinable()
        .filter_map(|pair| pair.split(Functor::COLON));
    pairs
        .filter(move |(variable, _)| variable.variables().any(|var| var.index() < count))
        .map(|(_, of_type)| of_type)
}
