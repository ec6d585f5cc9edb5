//! All that the rest of the program knows of a learner.

use std::sync::Arc;

use crate::explain::{Explainer, ExtraScore, Silent};
use crate::operators::OperatorDefinition;
use crate::problem::Problem;
use crate::search::{Driver, Exact, Learner, Objective, Setup, starts};
use crate::settings::{Key, Lift, Preset, Settings};
use crate::syntax::Diagnostic;

type ObjectiveConstructor = dyn Fn(&Settings) -> Box<dyn Objective> + Send + Sync;
type DriverConstructor = dyn Fn(&Arc<Setup>) -> Driver + Send + Sync;

#[derive(Clone)]
pub struct Definition {
    /// The values of the setting `lift` that choose it.
    pub lifts: Vec<Lift>,
    /// The diagnosis tries its repairs with the first.
    pub presets: Vec<Preset>,
    /// See [`TrialPreset::is_thorough`](crate::explain::TrialPreset::is_thorough).
    pub is_thorough: bool,
    /// Its own settings.
    pub keys: fn() -> Vec<Key>,
    /// The operators that it adds to the setting `steps`.
    pub operators: Vec<OperatorDefinition>,
    /// The scores that it adds to the setting `score`.
    pub scores: &'static [ExtraScore],
    /// The settings to start from in the place of the problem's preset, where the user has named no
    /// preset and the chosen settings call for others.
    pub implied_settings: fn(&Problem, Preset, &Settings) -> Option<Settings>,
    /// Refuses a misuse of its settings, lifts or scores. It sees the settings of every search.
    pub check_settings: fn(&Settings) -> Result<(), Diagnostic>,
    /// Refuses a problem that it can't work on. It sees only its own searches.
    pub check_problem: fn(&Setup) -> Result<(), Diagnostic>,
    pub objective: Arc<ObjectiveConstructor>,
    pub driver: Arc<DriverConstructor>,
    pub explainer: &'static dyn Explainer,
}

impl Definition {
    /// A learner that looks for an exact solution, and adds nothing to the settings or the
    /// explanations.
    pub fn new<L: Learner>(
        lifts: &[Lift],
        learner: impl Fn() -> L + Send + Sync + 'static,
    ) -> Self {
        Self {
            lifts: lifts.into(),
            presets: Vec::new(),
            is_thorough: false,
            keys: Vec::new,
            operators: Vec::new(),
            scores: &[],
            implied_settings: |_, _, _| None,
            check_settings: |_| Ok(()),
            check_problem: starts::check,
            objective: Arc::new(|settings| Box::new(Exact::new(settings))),
            driver: Arc::new(move |setup| Driver::new(setup, learner())),
            explainer: &Silent,
        }
    }
}
