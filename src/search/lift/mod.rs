//! How a step on a clause becomes a step on a theory.

mod all;
pub mod minimal;
mod one;
pub mod splitting;

use super::clause_cache::ClauseCache;
use super::score::Score;
use super::setup::Setup;
use super::starts;
use super::state::Search;
use super::tree::{NodeId, Step, Theory};
use super::verdict::Judgement;
use crate::learners::{fast as staged, foil as covering};
use crate::operators::StepRule;
use crate::prolog::{Interrupt, Interrupted};
use crate::settings::Lifting;
use crate::syntax::Diagnostic;

/// What a lift gives must follow from the search as it stands. It may cache, but undo does not tell it.
pub trait Lift: Send {
    fn starts(&mut self, cache: &mut ClauseCache, _interrupt: &Interrupt) -> Result<Children, Interrupted> {
        Ok(Children::of_starts(starts::all(&cache.setup)))
    }

    /// The children of `parent` that are not in the tree yet.
    fn children(
        &mut self,
        search: &Search,
        parent: NodeId,
        cache: &mut ClauseCache,
        interrupt: &Interrupt,
    ) -> Result<Children, Interrupted>;
}

/// The lift that the settings choose.
pub fn lift(setup: &Setup) -> Box<dyn Lift> {
    match setup.settings.lift {
        Lifting::One => Box::new(one::One),
        Lifting::All => Box::new(all::All),
        Lifting::Minimal => Box::new(minimal::Minimal),
        Lifting::Covering => covering::lift(setup),
        Lifting::Staged => staged::lift(setup),
    }
}

/// Refuses a problem that the chosen lift can't work on, with the reason.
pub fn check(setup: &Setup) -> Result<(), Diagnostic> {
    match setup.settings.lift {
        Lifting::One | Lifting::All | Lifting::Minimal => starts::check(setup),
        Lifting::Covering => covering::check(setup),
        Lifting::Staged => staged::check(setup),
    }
}

/// The children that one expansion proposes.
#[derive(Debug, Default)]
pub struct Children {
    pub candidates: Vec<Candidate>,
    pub focus: Option<Focus>,
    pub remainder: Remainder,
    /// A solution that has waited long enough for a better one, and now heads the queue whatever its score.
    pub due: Option<NodeId>,
}

impl Children {
    pub fn of_starts(theories: Vec<Theory>) -> Self {
        let step = Step { position: 0, rule: StepRule::new("start") };
        Self {
            candidates: theories.into_iter().map(|theory| Candidate::new(theory, step)).collect(),
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub theory: Theory,
    pub step: Step,
    /// Left empty, it is for the judge to give.
    pub judgement: Option<Judgement>,
}

impl Candidate {
    pub fn new(theory: Theory, step: Step) -> Self {
        Self { theory, step, judgement: None }
    }
}

/// The one clause that covers-alone lets be refined, and the negative example that it covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Focus {
    pub position: u32,
    pub example: u32,
}

/// The children that an expansion did not make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Remainder {
    #[default]
    None,
    /// The next expansion makes more. Until then the node waits, with this score.
    Pending(Score),
    /// There are more, past a bound, and they are never made.
    Abandoned,
}
