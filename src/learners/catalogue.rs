//! Every preset, setting and operator by its name, and the way from those names to a search.

use std::fmt;
use std::sync::{Arc, LazyLock};

use itertools::Itertools;

use super::LEARNERS;
use super::definition::Definition;
use crate::explain::{Explainer, ExtraScore, Learners, TrialPreset};
use crate::logic::TypedClause;
use crate::operators::{self, OperatorDefinition};
use crate::problem::{Input, Problem, WrittenSetting};
use crate::search::{Driver, Setup, check_combinations};
use crate::settings::{
    Assignment, Choices, Key, Preset, Scoring, SettingError, Settings, Steps, one_of,
};
use crate::syntax::{Diagnostic, Diagnostics, most_alike};

/// The name under which a problem file, or the form, gives a preset as if it were a setting.
const PRESET: &str = "preset";

/// The learners and the operators that a search can be made of. It is cheap to clone.
#[derive(Clone)]
pub struct Catalogue(Arc<Contents>);

struct Contents {
    learners: Vec<Definition>,
    operators: Vec<OperatorDefinition>,
    scores: Vec<ExtraScore>,
    keys: Vec<Key>,
}

/// rhoscope's own learners and operators.
impl Default for Catalogue {
    fn default() -> Self {
        static OWN: LazyLock<Catalogue> = LazyLock::new(|| {
            let learners = LEARNERS.iter().map(|definition| definition()).collect_vec();
            let added = learners
                .iter()
                .flat_map(|learner| learner.operators.clone());
            let operators = operators::on_declarations().into_iter().chain(added);
            let operators = operators
                .chain(operators::laboratory::definitions())
                .collect();
            Catalogue::new(learners, operators)
        });
        OWN.clone()
    }
}

impl fmt::Debug for Catalogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalogue").finish_non_exhaustive()
    }
}

impl Catalogue {
    fn new(learners: Vec<Definition>, operators: Vec<OperatorDefinition>) -> Self {
        let scores = learners
            .iter()
            .flat_map(|learner| learner.scores)
            .copied()
            .collect_vec();
        let steps = operators
            .iter()
            .map(|operator| Assignment::steps(operator.steps));
        let lifts = learners
            .iter()
            .flat_map(|learner| &learner.lifts)
            .copied()
            .map(Assignment::lift);
        let scorings = [Scoring::COST, Scoring::MERIT]
            .into_iter()
            .chain(scores.iter().map(|score| score.scoring));
        let scorings = scorings.chain([Scoring::SIZE]).map(Assignment::score);
        let mut keys = vec![
            Key::among("How a clause changes.", steps.collect()),
            Key::among("How a theory changes.", lifts.collect()),
            Key::among("What a theory is judged by.", scorings.collect()),
        ];
        keys.extend(Settings::keys());
        keys.extend(learners.iter().flat_map(|learner| (learner.keys)()));
        Self(Arc::new(Contents {
            learners,
            operators,
            scores,
            keys,
        }))
    }

    pub fn with_operator(&self, operator: OperatorDefinition) -> Self {
        Self::new(
            self.0.learners.clone(),
            self.0.operators.iter().cloned().chain([operator]).collect(),
        )
    }

    pub fn with_learner(&self, learner: Definition) -> Self {
        Self::new(
            self.0.learners.iter().cloned().chain([learner]).collect(),
            self.0.operators.clone(),
        )
    }

    pub fn presets(&self) -> impl Iterator<Item = Preset> {
        self.0
            .learners
            .iter()
            .flat_map(|learner| &learner.presets)
            .copied()
    }

    pub fn preset(&self, name: &str) -> Result<Preset, SettingError> {
        self.presets()
            .find(|preset| preset.name == name)
            .ok_or_else(|| SettingError::BadValue {
                key: PRESET,
                value: name.into(),
                expected: one_of(&self.presets().map(|preset| preset.name).collect_vec()),
            })
    }

    pub fn key(&self, name: &str) -> Result<&Key, SettingError> {
        self.keys()
            .iter()
            .find(|key| key.name == name)
            .ok_or_else(|| SettingError::UnknownKey {
                key: name.into(),
                nearest: most_alike(name, self.keys(), |key| key.name).map_or("", |key| key.name),
            })
    }

    pub fn assignment(&self, key: &str, value: &str) -> Result<Assignment, SettingError> {
        self.key(key)?.parse(value)
    }

    /// Reads `KEY=VALUE`.
    pub fn parse(&self, text: &str) -> Result<Assignment, SettingError> {
        let (key, value) = text
            .split_once('=')
            .ok_or_else(|| SettingError::NoValue(text.into()))?;
        self.assignment(key.trim(), value.trim())
    }

    /// The operator that goes the other way.
    pub fn partner(&self, steps: Steps) -> Option<Steps> {
        self.0
            .operators
            .iter()
            .map(|operator| operator.steps)
            .find(|other| Some(other.name) == steps.partner)
    }

    /// The user's preset, or else the first that the problem names, or else the one for its
    /// dialect.
    pub fn chosen_preset(&self, problem: &Problem, choices: &Choices) -> Preset {
        let mut named = problem
            .settings
            .iter()
            .filter(|setting| setting.key == PRESET);
        let preset = choices
            .preset
            .or_else(|| named.find_map(|setting| self.preset(&setting.value).ok()));
        let usual = || {
            self.presets()
                .find(|preset| preset.dialects.contains(&problem.dialect))
        };
        preset.or_else(usual).expect("every dialect has a preset")
    }

    /// A preset that names none of its learner's lifts gets the first.
    fn settings_of(&self, preset: Preset) -> Settings {
        let settings = (preset.settings)();
        match self
            .0
            .learners
            .iter()
            .find(|learner| learner.presets.contains(&preset))
        {
            Some(learner) if !learner.lifts.contains(&settings.lift) => Settings {
                lift: learner.lifts[0],
                ..settings
            },
            _ => settings,
        }
    }

    fn learner(&self, settings: &Settings) -> &Definition {
        let mut learners = self.0.learners.iter();
        learners
            .find(|learner| learner.lifts.contains(&settings.lift))
            .expect("a lift comes from the catalogue")
    }
}

impl Learners for Catalogue {
    fn keys(&self) -> &[Key] {
        &self.0.keys
    }

    fn all_presets(&self) -> Vec<Preset> {
        self.presets().collect()
    }

    fn trial_presets(&self) -> Vec<TrialPreset> {
        let learners = self.0.learners.iter();
        let trials = learners.filter_map(|learner| {
            Some(TrialPreset {
                preset: *learner.presets.first()?,
                is_thorough: learner.is_thorough,
            })
        });
        trials.sorted_by_key(|it| !it.is_thorough).collect()
    }

    fn read(&self, input: &Input) -> Result<Arc<Problem>, Diagnostics> {
        let mut problem = Problem::read(input)?;
        let mistake = |WrittenSetting { key, value, place }: &WrittenSetting| {
            let error = if key == PRESET {
                self.preset(value).err()
            } else {
                self.assignment(key, value).err()
            }?;
            Some(Diagnostic::warning("ignored_setting", error.to_string()).at(place.clone()))
        };
        let mistakes = problem
            .settings
            .iter()
            .filter_map(mistake)
            .dedup_by(|a, b| a.place == b.place)
            .collect_vec();
        problem.warnings.splice(..0, mistakes);
        Ok(Arc::new(problem))
    }

    fn settings(&self, problem: &Problem, choices: &Choices) -> Settings {
        let written = problem
            .settings
            .iter()
            .filter_map(|setting| self.assignment(&setting.key, &setting.value).ok());
        let assignments = written
            .unique_by(Assignment::key)
            .chain(choices.assignments.iter().cloned())
            .collect_vec();
        let preset = self.chosen_preset(problem, choices);
        let settings = self.settings_of(preset).with(&assignments);
        if choices.preset.is_some() {
            return settings;
        }
        let implied = self
            .0
            .learners
            .iter()
            .find_map(|learner| (learner.implied_settings)(problem, preset, &settings));
        implied.map_or(settings, |implied| implied.with(&assignments))
    }

    fn operator(&self, steps: Steps) -> &OperatorDefinition {
        self.0
            .operators
            .iter()
            .find(|operator| operator.steps == steps)
            .expect("steps come from the catalogue")
    }

    fn setup(
        &self,
        problem: Arc<Problem>,
        settings: Settings,
        start: Option<Vec<TypedClause>>,
    ) -> Result<Arc<Setup>, Diagnostic> {
        check_combinations(&settings)?;
        let learner = self.learner(&settings);
        // The chosen learner goes first, since its advice fits the other settings.
        (learner.check_settings)(&settings)?;
        self.0
            .learners
            .iter()
            .try_for_each(|other| (other.check_settings)(&settings))?;
        let objective = (learner.objective)(&settings);
        let operator = self.operator(settings.steps);
        let setup = Setup::new(problem, settings, start, operator, objective)?;
        (learner.check_problem)(&setup)?;
        Ok(Arc::new(setup))
    }

    fn driver(&self, setup: &Arc<Setup>) -> Driver {
        (self.learner(&setup.settings).driver)(setup)
    }

    fn explainer(&self, settings: &Settings) -> &'static dyn Explainer {
        self.learner(settings).explainer
    }

    fn scores(&self) -> &[ExtraScore] {
        &self.0.scores
    }
}
