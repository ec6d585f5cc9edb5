//! What every explanation has to hand: the search, and what its learner has to say.

use std::sync::Arc;

use super::naming::{Naming, Shown};
use super::sum::Sum;
use super::{route, topic};
use crate::coverage::Cover;
use crate::logic::{Printer, TypedClause};
use crate::operators::{ClauseId, OperatorDefinition};
use crate::problem::{ExampleId, Input, Problem};
use crate::prolog::{Interrupt, Interrupted};
use crate::report::{Text, Tone};
use crate::search::{ClauseCache, Driver, NodeId, Score, Search, Setup, Theory, Tree};
use crate::settings::{Assignment, Choices, Key, Preset, Scoring, Settings, Steps};
use crate::syntax::{Diagnostic, Diagnostics};

/// A long example is cut to this many columns where it is only mentioned.
const LONGEST_EXAMPLE: usize = 240;

pub type Topic = topic::Topic<&'static View>;
pub type Link = topic::Link<&'static View>;
pub type Report = crate::report::Report<Link>;
pub type Route = route::Route<Link>;

pub struct Context<'a> {
    pub search: &'a Search,
    pub tree: &'a Tree,
    pub setup: &'a Arc<Setup>,
    pub problem: &'a Problem,
    pub settings: &'a Settings,
    pub printer: Printer<'a>,
    pub learners: &'a dyn Learners,
    /// The explainer of the search's learner. A record has no evidence to explain, so it has
    /// [`Silent`].
    pub explainer: &'static dyn Explainer,
    pub interrupt: &'a Interrupt,
    pub cache: ClauseCache,
    naming: Naming,
    /// Several reports on one node ask for its cover in turn.
    last_cover: Option<(Theory, Cover)>,
}

impl<'a> Context<'a> {
    pub fn new(search: &'a Search, learners: &'a dyn Learners, interrupt: &'a Interrupt) -> Self {
        let setup = search.setup();
        Self {
            search,
            tree: search.tree(),
            setup,
            problem: &setup.problem,
            settings: &setup.settings,
            printer: setup.problem.printer(),
            learners,
            explainer: if search.is_record() {
                &Silent
            } else {
                learners.explainer(&setup.settings)
            },
            interrupt,
            cache: ClauseCache::new(setup),
            naming: Naming::default(),
            last_cover: None,
        }
    }

    pub fn shown(&mut self, node: NodeId) -> Arc<Shown> {
        self.naming.shown(self.search, node)
    }

    pub fn cover(&mut self, theory: &[ClauseId]) -> Result<Cover, Interrupted> {
        if let Some((last, cover)) = &self.last_cover
            && last == theory
        {
            return Ok(cover.clone());
        }
        let cover = self.cache.cover(theory, self.interrupt)?;
        self.last_cover = Some((theory.to_vec(), cover.clone()));
        Ok(cover)
    }

    pub fn example(&self, example: ExampleId) -> Text {
        Tone::Code
            .of(example.text(self.problem))
            .clipped(LONGEST_EXAMPLE)
    }

    /// A new search of the same problem under other settings, unless they are refused.
    pub fn new_search(&self, settings: Settings) -> Option<Driver> {
        let setup = self
            .learners
            .setup(
                Arc::clone(&self.setup.problem),
                settings,
                self.setup.start.clone(),
            )
            .ok()?;
        Some(self.learners.driver(&setup))
    }
}

/// The list of learners. Advice is tried before it is given, so an explanation makes searches of
/// its own.
pub trait Learners: Sync {
    /// Every setting.
    fn keys(&self) -> &[Key];

    fn all_presets(&self) -> Vec<Preset>;

    /// The presets with which the diagnosis tries its repairs, the most thorough first.
    fn trial_presets(&self) -> Vec<TrialPreset>;

    /// Reads a problem, and adds a warning for each clause of it that makes a setting which can't
    /// be made.
    fn read(&self, input: &Input) -> Result<Arc<Problem>, Diagnostics>;

    /// The user's assignments beat the problem's, which beat the preset. Of the problem's
    /// assignments to one key, the first wins.
    fn settings(&self, problem: &Problem, choices: &Choices) -> Settings;

    fn operator(&self, steps: Steps) -> &OperatorDefinition;

    /// Refuses what can't be searched, with the reason.
    fn setup(
        &self,
        problem: Arc<Problem>,
        settings: Settings,
        start: Option<Vec<TypedClause>>,
    ) -> Result<Arc<Setup>, Diagnostic>;

    /// A search by the learner that the setup's settings choose. Its tree is empty.
    fn driver(&self, setup: &Arc<Setup>) -> Driver;

    fn explainer(&self, settings: &Settings) -> &'static dyn Explainer;

    fn scores(&self) -> &[ExtraScore];
}

/// The preset that stands for a learner when repairs are tried.
#[derive(Clone, Copy)]
pub struct TrialPreset {
    pub preset: Preset,
    /// It takes small theories first, and runs out of theories only if there is hardly a solution
    /// to be had.
    pub is_thorough: bool,
}

/// What a learner, or another part of a search, adds to the explanations that all searches share.
#[allow(
    unused_variables,
    reason = "the names tell an implementer what it is given"
)]
pub trait Explainer: Sync {
    /// Adds to the Theory pane, after the scores.
    fn theory(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        Ok(())
    }

    /// How the node's score comes about, where the learner counts it in a way of its own.
    fn sum(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
        Ok(None)
    }

    /// How the score comes about with which a node waits for its further children.
    fn waiting_sum(&self, context: &Context<'_>, node: NodeId, score: Score) -> Option<Sum> {
        None
    }

    /// Why the node has its verdict, in the place of the usual reason.
    fn verdict(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<Report>, Interrupted> {
        Ok(None)
    }

    /// Adds to the Why pane, after the reason for the verdict.
    fn why(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        Ok(())
    }

    /// Adds to the comparison of two nodes.
    fn compare(
        &self,
        context: &mut Context<'_>,
        nodes: [NodeId; 2],
        report: &mut Report,
    ) -> Result<(), Interrupted> {
        Ok(())
    }

    /// The learner's rule for refining only one clause of a theory, if the settings switch one on.
    fn heuristic(&self, settings: &Settings) -> Option<Heuristic> {
        None
    }

    /// The clause that this rule chooses in a node.
    fn chosen_clause(
        &self,
        context: &mut Context<'_>,
        node: NodeId,
    ) -> Result<Option<ChosenClause>, Interrupted> {
        Ok(None)
    }

    /// How the learner would reach `target`, a theory that is right on every example, from the
    /// search as it stands. With `None`, why-not follows the operator's steps through the learner's
    /// expansions.
    fn route(
        &self,
        context: &mut Context<'_>,
        target: &[TypedClause],
    ) -> Result<Option<Route>, Interrupted> {
        Ok(None)
    }

    /// Assignments that lift whatever of the learner's own may keep it from `target`.
    fn obstacles(&self, settings: &Settings, target: &[TypedClause]) -> Vec<Assignment> {
        Vec::new()
    }

    /// Larger changes, which are tried one at a time if lifting every obstacle is not enough.
    fn alternatives(&self) -> Vec<Assignment> {
        Vec::new()
    }

    /// Where a search that has no solution came to its end. It follows the diagnosis.
    fn dead_end(&self, context: &mut Context<'_>) -> Result<Option<Report>, Interrupted> {
        Ok(None)
    }
}

/// The explainer of a learner for which the usual explanations are enough.
pub struct Silent;

impl Explainer for Silent {
    /// The node's own score, which its learner may have counted in any way.
    fn sum(&self, context: &mut Context<'_>, node: NodeId) -> Result<Option<Sum>, Interrupted> {
        Ok(context.tree.judgement(node).score().map(|score| Sum {
            scoring: context.settings.score,
            total: Some(score),
            summands: Vec::new(),
            working: Some(", as its learner counts it".into()),
        }))
    }
}

/// A page that a learner or an operator adds.
#[derive(Debug)]
pub struct View {
    /// Tells it from the others.
    pub name: &'static str,
    pub report: fn(&mut Context<'_>, NodeId) -> Result<Report, Interrupted>,
}

impl PartialEq for View {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// A score that a learner brings. The nodes of any search show it beside the others.
#[derive(Clone, Copy)]
pub struct ExtraScore {
    pub scoring: Scoring,
    /// `None` for a node that the score does not apply to.
    pub sum: fn(&mut Context<'_>, NodeId) -> Result<Option<Sum>, Interrupted>,
}

/// A rule by which a learner refines only one clause of a theory. It saves work, and closes some
/// paths.
pub struct Heuristic {
    /// What switches it off.
    pub off: Assignment,
    /// The rule, in a sentence.
    pub summary: &'static str,
}

/// The only clause of a theory that a [`Heuristic`] lets be refined.
pub struct ChosenClause {
    pub position: usize,
    /// A few words to set under the clause.
    pub note: Text,
    /// The reason in one sentence.
    pub summary: String,
    pub proof: Link,
    /// The whole reason, for the Why pane.
    pub report: Report,
}
