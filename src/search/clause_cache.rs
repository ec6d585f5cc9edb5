//! What has been worked out about single clauses, which many theories share.

use std::mem;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::requirements::Assessment;
use super::score::Size;
use super::setup::Setup;
use crate::coverage::Cover;
use crate::logic::TypedClause;
use crate::operators::{ClauseId, Refinements, StepRule};
use crate::prolog::{Fault, Interrupt, Interrupted, Question, Rule, Template};

/// A compiled clause is ten times the size of a stored one, so only the recent ones are kept.
const RECENT_CLAUSES: usize = 2048;

/// A clause made ready for the prover.
pub struct Compiled {
    pub rule: Rule,
    /// For [`Question::Body`].
    pub literals: Template,
    pub size: Size,
    pub has_repeated_literal: bool,
    pub assessment: Assessment,
}

impl Compiled {
    pub fn new(typed: &TypedClause, setup: &Setup) -> Self {
        let executable = setup.operator.executable(&typed.clause);
        let clause = executable.as_ref().unwrap_or(&typed.clause);
        Self {
            rule: Rule::from(clause),
            literals: Question::clause(clause),
            size: Setup::size_of(typed),
            has_repeated_literal: clause.repeated_literals().is_some(),
            assessment: setup.requirements.assess(clause),
        }
    }
}

/// The children of one clause.
pub struct Refined {
    pub children: Box<[(ClauseId, StepRule)]>,
    pub is_cut_short: bool,
}

pub struct ClauseCache {
    pub setup: Arc<Setup>,
    /// The faults met since they were last collected.
    pub faults: Vec<Fault>,
    /// When this is full it becomes `older`, whose clauses come back as they are used.
    recent: FxHashMap<ClauseId, Arc<Compiled>>,
    older: FxHashMap<ClauseId, Arc<Compiled>>,
    refined: FxHashMap<ClauseId, Arc<Refined>>,
}

impl ClauseCache {
    pub fn new(setup: &Arc<Setup>) -> Self {
        Self {
            setup: Arc::clone(setup),
            faults: Vec::new(),
            recent: FxHashMap::default(),
            older: FxHashMap::default(),
            refined: FxHashMap::default(),
        }
    }

    pub fn compiled(&mut self, id: ClauseId) -> Arc<Compiled> {
        if let Some(compiled) = self.recent.get(&id) {
            return Arc::clone(compiled);
        }
        let compiled = self
            .older
            .remove(&id)
            .unwrap_or_else(|| Arc::new(Compiled::new(&self.setup.clauses.get(id), &self.setup)));
        self.remember(id, Arc::clone(&compiled));
        compiled
    }

    pub fn compiled_theory(&mut self, theory: &[ClauseId]) -> Vec<Arc<Compiled>> {
        theory.iter().map(|&id| self.compiled(id)).collect()
    }

    pub fn size(&mut self, theory: &[ClauseId]) -> Size {
        theory.iter().map(|&id| self.compiled(id).size).sum()
    }

    pub fn cover(
        &mut self,
        theory: &[ClauseId],
        interrupt: &Interrupt,
    ) -> Result<Cover, Interrupted> {
        let compiled = self.compiled_theory(theory);
        Cover::of(
            &rules(&compiled),
            &self.setup.problem,
            &mut self.setup.prover(interrupt),
        )
    }

    fn remember(&mut self, id: ClauseId, compiled: Arc<Compiled>) {
        if self.recent.len() >= RECENT_CLAUSES {
            mem::swap(&mut self.recent, &mut self.older);
            self.recent.clear();
        }
        self.recent.insert(id, compiled);
    }

    /// The operator's children of a clause.
    pub fn refined(
        &mut self,
        id: ClauseId,
        interrupt: &Interrupt,
    ) -> Result<Arc<Refined>, Interrupted> {
        if let Some(refined) = self.refined.get(&id) {
            return Ok(Arc::clone(refined));
        }
        let Setup {
            operator,
            clauses,
            settings,
            ..
        } = &*self.setup;
        let mut refinements = Refinements::up_to(settings.max_children as usize);
        operator.refine(&clauses.get(id), &mut refinements, interrupt)?;
        let children = refinements
            .list
            .iter()
            .map(|child| (clauses.intern(&child.clause), child.rule))
            .collect();
        let refined = Arc::new(Refined {
            children,
            is_cut_short: refinements.is_cut_short,
        });
        self.refined.insert(id, Arc::clone(&refined));
        Ok(refined)
    }
}

/// The form in which the prover takes a theory.
pub fn rules(theory: &[Arc<Compiled>]) -> Vec<&Rule> {
    theory.iter().map(|compiled| &compiled.rule).collect()
}
