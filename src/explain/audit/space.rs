//! The hypotheses that an audit has met, each once, with their order and their children.

use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::finding::{Counterexample, Fault};
use super::measure::{is_dropped, size_of};
use super::subject::Subject;
use crate::logic::orderings::{self, Budget, Generality};
use crate::logic::{Clause, FxIndexMap, FxIndexSet, TypedClause};
use crate::operators::properties::as_run;
use crate::operators::{ClauseId, Refinements, StepRule};
use crate::prolog::{Interrupt, Interrupted};
use crate::search::{Driver, NodeId, Setup, Theory};
use crate::settings::LiftKind;

/// The most children of one hypothesis that are made.
pub const MOST_CHILDREN: usize = 2_000;
/// The budget for one comparison. The clauses are small, and a question that needs more is left
/// undecided.
pub const BUDGET: Budget = Budget {
    steps: 20_000,
    depth: 3,
};

/// What work costs, in units of about a tenth of a microsecond.
pub mod cost {
    pub const LOOK_UP: usize = 1;
    pub const COMPARISON: usize = 8;
    pub const CHILD: usize = 40;
    /// An operator that needs `max_size` tries many equivalent clauses for each child that it
    /// gives.
    pub const CHILD_WITHIN_MAX_SIZE: usize = 1_000;
    pub const PROOF: usize = 20;
}

/// The work that is left. It is counted, so that an audit gives the same answer on every machine.
#[derive(Default)]
pub struct Allowance {
    pub work: usize,
    pub interrupt: Interrupt,
}

impl Allowance {
    /// Fails when the work runs out. The interrupt is checked once in about a thousand units.
    pub fn spend(&mut self, work: usize) -> Result<(), Interrupted> {
        let before = self.work;
        self.work = before.checked_sub(work).ok_or(Interrupted)?;
        if before >> 10 == self.work >> 10 {
            Ok(())
        } else {
            self.interrupt.check()
        }
    }
}

/// A theory, whatever the order of its clauses. An operator on clauses has theories of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hypothesis(usize);

/// The distinct children of a hypothesis.
#[derive(Default)]
pub struct ChildSet {
    pub list: Vec<Hypothesis>,
    /// A bound may have kept some children from being made.
    pub may_have_more: bool,
}

/// A child, and the rule that made it.
type Step = (Theory, StepRule);

/// The index of a clause in [`Space::forms`]. Clauses that the ordering can't tell apart, such as
/// two orders of one body, have the same form.
type Form = usize;

struct Entry {
    /// The theory as it was written when it was first met.
    theory: Theory,
    size: u32,
}

/// Interns hypotheses, and caches their comparisons and their children.
pub struct Space<'a> {
    pub subject: &'a Subject<'a>,
    pub setup: &'a Arc<Setup>,
    pub allowance: Allowance,
    driver: Driver,
    forms: FxIndexSet<Clause>,
    forms_of_clauses: FxHashMap<ClauseId, Form>,
    /// The hypotheses, each under the sorted forms of its clauses.
    entries: FxIndexMap<Vec<Form>, Entry>,
    comparisons: FxHashMap<(Form, Form), Option<bool>>,
    children: FxHashMap<Hypothesis, Rc<ChildSet>>,
}

impl<'a> Space<'a> {
    pub fn new(subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            setup: &subject.setup,
            allowance: Allowance::default(),
            driver: subject.driver(&subject.setup),
            forms: FxIndexSet::default(),
            forms_of_clauses: FxHashMap::default(),
            entries: FxIndexMap::default(),
            comparisons: FxHashMap::default(),
            children: FxHashMap::default(),
        }
    }

    pub fn hypothesis(&mut self, theory: &[TypedClause]) -> Hypothesis {
        self.intern(&self.setup.intern(theory))
    }

    fn intern(&mut self, theory: &[ClauseId]) -> Hypothesis {
        let forms = theory
            .iter()
            .map(|&clause| self.form(clause))
            .sorted()
            .collect_vec();
        let entry = self.entries.entry(forms);
        let hypothesis = Hypothesis(entry.index());
        entry.or_insert_with_key(|forms| {
            let size = forms.iter().map(|&form| size_of(&self.forms[form])).sum();
            Entry {
                theory: theory.to_vec(),
                size,
            }
        });
        hypothesis
    }

    fn form(&mut self, id: ClauseId) -> Form {
        *self.forms_of_clauses.entry(id).or_insert_with(|| {
            let written = self.setup.clauses.clause(id);
            let clause = as_run(&*self.setup.operator, &written);
            let is_sequence = self.subject.ordering == Generality::Substitution;
            let form = if is_sequence {
                clause.into_owned()
            } else {
                orderings::canonical(&clause)
            };
            self.forms.insert_full(form).0
        })
    }

    pub fn theory(&self, hypothesis: Hypothesis) -> &[ClauseId] {
        &self.entries[hypothesis.0].theory
    }

    pub fn size(&self, hypothesis: Hypothesis) -> u32 {
        self.entries[hypothesis.0].size
    }

    pub fn clauses(&self, hypothesis: Hypothesis) -> Vec<Clause> {
        self.clauses_of(self.theory(hypothesis))
    }

    /// The clauses of a theory, with their equalities solved.
    pub fn clauses_of(&self, theory: &[ClauseId]) -> Vec<Clause> {
        self.setup.with_equalities_applied(theory)
    }

    pub fn counterexample(&self, fault: Fault, hypotheses: &[Hypothesis]) -> Counterexample {
        Counterexample {
            fault,
            theories: hypotheses.iter().map(|&it| self.clauses(it)).collect(),
            replay: None,
        }
    }

    /// Whether steps in the operator's direction could lead from one to the other: for a downward
    /// operator, whether `from` is at least as general (Definition 1). `None` is unknown.
    pub fn precedes(
        &mut self,
        from: Hypothesis,
        to: Hypothesis,
    ) -> Result<Option<bool>, Interrupted> {
        let (general, specific) = if self.subject.is_upward() {
            (to, from)
        } else {
            (from, to)
        };
        let mut verdict = Some(true);
        for &theirs in &self.entries.keys()[specific.0] {
            let mut is_subsumed = Some(false);
            for &ours in &self.entries.keys()[general.0] {
                let mut work = cost::LOOK_UP;
                let answer = *self.comparisons.entry((ours, theirs)).or_insert_with(|| {
                    let mut budget = BUDGET;
                    let decision = self.subject.ordering.decide(
                        &self.forms[ours],
                        &self.forms[theirs],
                        &mut budget,
                    );
                    work = cost::COMPARISON + (BUDGET.steps - budget.steps) as usize / 10;
                    decision.known()
                });
                self.allowance.spend(work)?;
                if answer != Some(false) {
                    is_subsumed = answer;
                }
                if answer == Some(true) {
                    break;
                }
            }
            match is_subsumed {
                Some(false) => return Ok(Some(false)),
                Some(true) => {}
                None => verdict = None,
            }
        }
        Ok(verdict)
    }

    /// Whether it is certain that `from` precedes `to`, and that they are not equivalent.
    pub fn strictly_precedes(
        &mut self,
        from: Hypothesis,
        to: Hypothesis,
    ) -> Result<bool, Interrupted> {
        Ok(self.precedes(from, to)? == Some(true) && self.precedes(to, from)? == Some(false))
    }

    pub fn are_equivalent(
        &mut self,
        one: Hypothesis,
        other: Hypothesis,
    ) -> Result<bool, Interrupted> {
        Ok(self.precedes(one, other)? == Some(true) && self.precedes(other, one)? == Some(true))
    }

    /// The children under the steps and the lift, with no order. The empty theory is left out.
    pub fn children(&mut self, parent: Hypothesis) -> Result<Rc<ChildSet>, Interrupted> {
        self.allowance.spend(cost::LOOK_UP)?;
        if let Some(known) = self.children.get(&parent) {
            return Ok(Rc::clone(known));
        }
        let (made, is_cut_short) = self.make(parent)?;
        let kept = made.iter().filter(|(theory, _)| !theory.is_empty());
        let list = kept
            .map(|(theory, _)| self.intern(theory))
            .unique()
            .collect();
        let children = Rc::new(ChildSet {
            list,
            may_have_more: is_cut_short || self.subject.needs_max_size(),
        });
        self.children.insert(parent, Rc::clone(&children));
        self.pay_for(&made).map(|()| children)
    }

    /// The children as they are written, which [`Self::children`] may give with their bodies in
    /// another order. A single clause takes its own steps, whatever the lift.
    pub fn steps(&mut self, parent: Hypothesis) -> Result<Vec<Step>, Interrupted> {
        let (made, _) = match self.theory(parent) {
            &[clause] => self.refine(clause)?,
            _ => self.make(parent)?,
        };
        self.pay_for(&made).map(|()| made)
    }

    fn pay_for(&mut self, steps: &[Step]) -> Result<(), Interrupted> {
        let price = if self.subject.needs_max_size() {
            cost::CHILD_WITHIN_MAX_SIZE
        } else {
            cost::CHILD
        };
        self.allowance
            .spend(price * (1 + steps.iter().map(|(theory, _)| theory.len()).sum::<usize>()))
    }

    /// Makes the children, and says whether there are more.
    fn make(&mut self, parent: Hypothesis) -> Result<(Vec<Step>, bool), Interrupted> {
        match (self.setup.settings.lift.kind, self.theory(parent)) {
            (LiftKind::Replace, &[clause]) => self.refine(clause),
            (_, theory) => self.expand(theory.to_vec()),
        }
    }

    fn refine(&self, clause: ClauseId) -> Result<(Vec<Step>, bool), Interrupted> {
        let Setup {
            operator,
            clauses,
            settings,
            ..
        } = &**self.setup;
        let mut children = Refinements::up_to(MOST_CHILDREN);
        operator.refine(
            &clauses.get(clause),
            &mut children,
            &self.allowance.interrupt,
        )?;
        let kept = children
            .list
            .iter()
            .filter(|it| !is_dropped(&as_run(&**operator, &it.clause.clause), settings));
        Ok((
            kept.map(|child| (vec![clauses.intern(&child.clause)], child.rule))
                .collect(),
            children.is_cut_short,
        ))
    }

    fn expand(&mut self, theory: Theory) -> Result<(Vec<Step>, bool), Interrupted> {
        /// A lift that works on demand doubles its work with each expansion.
        const MOST_EXPANSIONS: usize = 4;
        let top = restart_from(&mut self.driver, theory, &self.allowance.interrupt)?;
        for _ in 0..MOST_EXPANSIONS {
            self.driver.expand(top, &self.allowance.interrupt)?;
        }
        let search = self.driver.search();
        let tree = search.tree();
        let kept = tree
            .children(top)
            .filter(|&child| tree.judgement(child).verdict().is_kept());
        let children = kept
            .map(|child| (tree.theory(child).to_vec(), tree.step(child).rule))
            .collect();
        Ok((children, search.has_abandoned() || tree.is_expandable(top)))
    }
}

/// Clears a driver's tree, and makes `theory` its only node.
pub fn restart_from(
    driver: &mut Driver,
    theory: Theory,
    interrupt: &Interrupt,
) -> Result<NodeId, Interrupted> {
    driver
        .start_from(vec![theory], interrupt)
        .map(|()| NodeId(1))
}
