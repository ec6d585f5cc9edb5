//! The search that is being diagnosed, and what a repair makes of its problem and its settings.

use std::sync::Arc;

use itertools::Itertools;
use strum::VariantArray;

use super::Effort;
use super::limits::Limit;
use super::repair::Change;
use crate::explain::Context;
use crate::logic::{FxIndexSet, TypedClause};
use crate::problem::{Editor, ExampleId, Input, Problem};
use crate::prolog::{Fault, Interrupt};
use crate::search::Driver;
use crate::settings::{Assignment, Choices, Preset, Settings};
use crate::syntax::{Edit, Fix, Source};

/// Reading a problem is counted as so much work, and so much more for each byte.
const WORK_PER_READING: u64 = 40_000;
const WORK_PER_BYTE: u64 = 4;
/// Where the background loops, a call gets only so many inferences, or a few calls would take all
/// the work.
const INFERENCES_IF_LOOPING: u64 = 20_000;
/// The settings that say which theories are wanted, and so hold whichever learner searches.
const REQUIREMENTS: [&str; 2] = ["require", "max_size"];

pub struct Subject<'a> {
    pub context: &'a Context<'a>,
    /// `None` where only the settings can be changed.
    pub editor: Option<Editor>,
    /// The preset and the assignments that give the search's settings.
    pub choices: Choices,
    /// Some background call of the search has not ended.
    pub loops: bool,
}

/// Who searches: the user's own learner with the user's settings, or another under its preset.
pub type Searcher = Option<Preset>;

impl<'a> Subject<'a> {
    pub fn new(context: &'a Context<'a>, effort: Effort) -> Self {
        Self {
            context,
            editor: (effort == Effort::Full)
                .then(|| Editor::new(context.problem))
                .flatten(),
            choices: choices(context),
            loops: context.search.faults().iter().any(Fault::is_endless),
        }
    }

    /// The learner that finds small theories first, unless that is the user's own.
    pub fn thorough(&self) -> Searcher {
        let mut trials = self.context.learners.trial_presets().into_iter();
        let thorough = trials.find(|it| it.is_thorough)?.preset;
        self.is_another(thorough).then_some(thorough)
    }

    /// Every learner once, the thorough one first.
    pub fn searchers(&self) -> Vec<Searcher> {
        let presets = self
            .context
            .learners
            .trial_presets()
            .into_iter()
            .map(|it| it.preset);
        let others = presets.filter(|&it| self.is_another(it)).map(Some);
        let mut all = vec![self.thorough()];
        for searcher in [None].into_iter().chain(others) {
            all.extend((!all.contains(&searcher)).then_some(searcher));
        }
        all
    }

    fn is_another(&self, preset: Preset) -> bool {
        let parts = |settings: &Settings| (settings.lift, settings.steps, settings.search);
        parts(&(preset.settings)()) != parts(self.context.settings)
    }

    pub fn edits(&self, repair: &[Change]) -> Fix {
        let Some(editor) = &self.editor else {
            return Fix::new();
        };
        let edits = |change: &Change| match *change {
            // Constants are found as the text is read, within the depth that the text gives.
            Change::Raise(Limit::Depth, depth) if self.context.problem.lacks_constants() => {
                let depth = Limit::Depth.at(depth);
                Fix::from_iter(editor.setting(depth.key(), depth.value()))
            }
            _ => change.edits(editor),
        };
        repair.iter().flat_map(edits).collect()
    }

    /// The examples that a repair sets aside, each as often as it is written.
    pub fn set_aside(&self, repair: &[Change]) -> FxIndexSet<ExampleId> {
        let problem = self.context.problem;
        let aside = repair.iter().filter_map(Change::example);
        let aside: FxIndexSet<_> = aside.map(|it| it.content(problem)).collect();
        ExampleId::all(problem)
            .filter(|it| aside.contains(&it.content(problem)))
            .collect()
    }

    pub fn sources_with(&self, edits: &[Edit]) -> Vec<Arc<Source>> {
        let sources = self.context.problem.sources.iter();
        sources.map(|source| Edit::apply(edits, source)).collect()
    }

    /// The problem as the repair leaves it. Its edited text is read again, so that what is tried is
    /// what the user is told to write. `None` if that can't be read.
    pub fn problem(&self, repair: &[Change], interrupt: &Interrupt) -> Option<Arc<Problem>> {
        let problem = &self.context.setup.problem;
        let edits = self.edits(repair);
        let aside = self.set_aside(repair);
        if !aside.is_empty() {
            return Some(Arc::new(problem.with_examples(|it| !aside.contains(&it))));
        }
        if edits.is_empty() {
            return Some(Arc::clone(problem));
        }
        let sources = self.sources_with(&edits);
        let bytes: usize = sources.iter().map(|it| it.text.len()).sum();
        interrupt.charge(WORK_PER_READING + WORK_PER_BYTE * bytes as u64);
        interrupt.check().ok()?;
        let name = problem.name.clone();
        self.context.learners.read(&Input { name, sources }).ok()
    }

    /// The user's choices with the repair's assignments. Another learner keeps only those that are
    /// about the theory, since it may refuse the rest.
    pub fn choices_for(&self, repair: &[Change], searcher: Searcher) -> Choices {
        let mut choices = self.choices.clone();
        if searcher.is_some() {
            let is_limit = |key| Limit::VARIANTS.iter().any(|it| it.at(0).key() == key);
            choices.preset = searcher;
            choices
                .assignments
                .retain(|it| is_limit(it.key()) || REQUIREMENTS.contains(&it.key()));
        }
        choices.extend(repair.iter().filter_map(Change::assignment));
        choices
    }

    pub fn settings(&self, problem: &Problem, repair: &[Change], searcher: Searcher) -> Settings {
        let learners = self.context.learners;
        let own = learners.settings(problem, &self.choices_for(repair, None));
        let settings = learners.settings(problem, &self.choices_for(repair, searcher));
        // Another preset's wider limits would hide that a limit is the cause.
        let lower = Limit::VARIANTS.iter().filter_map(|limit| {
            let value = limit.get(&own)?;
            limit
                .get(&settings)
                .is_none_or(|it| it > value)
                .then(|| limit.at(value))
        });
        settings.with(&lower.collect_vec())
    }

    /// A search that only its interrupt stops, and that does the same work each time.
    pub fn driver(
        &self,
        start: Option<Vec<TypedClause>>,
        problem: &Arc<Problem>,
        repair: &[Change],
        searcher: Searcher,
    ) -> Option<Driver> {
        let learners = self.context.learners;
        let settings = self.settings(problem, repair, searcher);
        let is_raised = repair
            .iter()
            .any(|it| matches!(it, Change::Raise(Limit::Inferences, _)));
        let max_inferences = match self.loops && !is_raised {
            true => settings.max_inferences.min(INFERENCES_IF_LOOPING),
            false => settings.max_inferences,
        };
        let settings = Settings {
            max_inferences,
            max_refined: u64::MAX,
            max_nodes: u32::MAX,
            max_seconds: None,
            threads: 1,
            ..settings
        };
        let setup = learners.setup(Arc::clone(problem), settings, start).ok()?;
        Some(learners.driver(&setup))
    }
}

/// A search keeps only its settings, so this looks for the preset that is nearest to them.
fn choices(context: &Context<'_>) -> Choices {
    let learners = context.learners;
    let under = |preset| {
        let mut choices = Choices {
            preset,
            assignments: Vec::new(),
        };
        let given = learners.settings(context.problem, &choices);
        let differences = learners
            .keys()
            .iter()
            .filter_map(|key| -> Option<Assignment> {
                let value = key.get(context.settings);
                key.parse(&value).ok().filter(|_| value != key.get(&given))
            });
        choices.extend(differences);
        choices
    };
    let presets = learners.all_presets().into_iter().map(Some);
    let all = [None].into_iter().chain(presets).map(under);
    all.min_by_key(|it| it.assignments.len())
        .unwrap_or_default()
}
