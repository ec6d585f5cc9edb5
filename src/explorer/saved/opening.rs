//! From the arguments that name a problem or a saved file, to an exploration.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::{File, damaged};
use super::mismatch::{Cause, Mismatch};
use super::replay::Replay;
use crate::explain::Learners;
use crate::explorer::basis::{Basis, Start};
use crate::explorer::exploration::Exploration;
use crate::explorer::outline::Outline;
use crate::learners::Catalogue;
use crate::problem::{Input, Problem};
use crate::prolog::Interrupt;
use crate::search::Setup;
use crate::settings::{Choices, SettingError};
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// A user will wait for the first frame while a tree of up to this many nodes is grown again.
const SMALL_TREE: u32 = 2000;

/// What the arguments that name a problem come to: a problem, or a saved exploration of one.
#[derive(Clone)]
pub struct Opening {
    pub basis: Basis,
    pub problem: Arc<Problem>,
    /// The problem's files, to read again when they change.
    pub arguments: Vec<PathBuf>,
    /// The saved preset and settings that this program does not know. The basis goes without them.
    unknown: Vec<SettingError>,
    saved: Option<Replay>,
    /// The saved file, if it was amended and holds a tree that this program can't make again.
    protected_file: Option<PathBuf>,
}

impl Opening {
    pub fn find(arguments: &[PathBuf]) -> Result<Self, Diagnostics> {
        Self::find_with(arguments, &Catalogue::default())
    }

    /// As [`Self::find`], for a program that has learners or operators of its own.
    pub fn find_with(arguments: &[PathBuf], catalogue: &Catalogue) -> Result<Self, Diagnostics> {
        // A saved file may be large, so it is not searched for Prolog that consults other files.
        if let [path] = arguments
            && starts_with_brace(path)
        {
            return Self::saved(
                &*Source::read(path).map_err(Diagnostic::from)?,
                path,
                catalogue,
            );
        }
        let input = Input::find(arguments)?;
        let is_json = |source: &Source| {
            source.name.ends_with(".json") || source.text.trim_start().starts_with('{')
        };
        match (input.sources.as_slice(), arguments) {
            ([source], [path]) if is_json(source) => Self::saved(source, path, catalogue),
            _ => Ok(Self {
                arguments: arguments.into(),
                ..Self::read(input, catalogue)?
            }),
        }
    }

    pub fn read(input: Input, catalogue: &Catalogue) -> Result<Self, Diagnostics> {
        let basis = Basis {
            catalogue: catalogue.clone(),
            input,
            ..Basis::default()
        };
        let problem = basis.catalogue.read(&basis.input)?;
        Ok(Self::new(basis, problem))
    }

    /// `problem` is what the basis's input reads as.
    pub fn new(basis: Basis, problem: Arc<Problem>) -> Self {
        Self {
            basis,
            problem,
            arguments: Vec::new(),
            unknown: Vec::new(),
            saved: None,
            protected_file: None,
        }
    }

    fn saved(source: &Source, path: &Path, catalogue: &Catalogue) -> Result<Self, Diagnostics> {
        let file = File::read(source)?;
        let mut opening = Self::read(file.input(), catalogue)?;
        opening.choose_as_in(&file);
        if let (None, Some(mistake)) = (&file.tree, opening.unknown.first()) {
            return Err(damaged(&source.name, mistake).into());
        }
        opening.basis.start = file.start();
        opening.saved = Some(Replay::new(path, file));
        Ok(opening)
    }

    /// Takes the file's preset, and those of its settings that the preset and the problem don't
    /// already give.
    fn choose_as_in(&mut self, file: &File) {
        let Basis {
            catalogue, choices, ..
        } = &mut self.basis;
        match catalogue.preset(&file.preset) {
            Ok(preset) => choices.preset = Some(preset),
            Err(mistake) => self.unknown.push(mistake),
        }
        let implied = catalogue.settings(&self.problem, choices);
        for setting in &file.settings {
            match catalogue.parse(setting) {
                Ok(assignment) if assignment.changes(&implied) => choices.assign(assignment),
                Ok(_) => {}
                Err(mistake) => self.unknown.push(mistake),
            }
        }
    }

    /// The file of the saved exploration, if this is one.
    pub fn saved_at(&self) -> Option<&Path> {
        self.saved.as_ref().map(Replay::path)
    }

    /// The warnings about the problem and its start theory, and one for each saved setting that a
    /// new search must go without.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let ignored = |mistake| {
            Diagnostic::warning(
                "ignored_setting",
                format!("a saved setting is left out: {mistake}"),
            )
        };
        self.problem
            .warnings
            .iter()
            .cloned()
            .chain(
                self.basis
                    .start
                    .iter()
                    .flat_map(|it| it.warnings(&self.problem)),
            )
            .chain(self.unknown.iter().map(ignored))
            .collect()
    }

    /// Saved actions belong to the search that they were made in, so any change drops them.
    pub fn amend(&mut self, choices: Choices, start: Option<Start>) {
        if (choices != Choices::default() || start.is_some())
            && let Some(saved) = self.saved.take()
            && saved.file().tree.is_some()
            && self
                .refusal(&self.basis.setup_on(Arc::clone(&self.problem)))
                .is_some()
        {
            self.protected_file = fs::canonicalize(saved.path()).ok();
        }
        if choices.preset.is_some() {
            self.basis.choices = Choices {
                preset: choices.preset,
                assignments: Vec::new(),
            };
            self.unknown.clear();
        }
        self.basis.choices.extend(choices.assignments);
        self.basis.start = start.or(self.basis.start.take());
    }

    /// Why the saved settings can't be used, if they can't. `setup` is what came of the basis.
    fn refusal(&self, setup: &Result<Arc<Setup>, Diagnostics>) -> Option<String> {
        match (self.unknown.first(), setup) {
            (Some(mistake), _) => Some(mistake.to_string()),
            (None, Err(Diagnostics(mistakes))) => {
                mistakes.first().map(|mistake| mistake.message.clone())
            }
            (None, Ok(_)) => None,
        }
    }

    /// Whether repeating the saved actions may take longer than a user will wait for a first frame.
    pub fn is_large(&self) -> bool {
        self.saved
            .as_ref()
            .is_some_and(|saved| saved.file().nodes > SMALL_TREE)
    }

    /// Repeats the saved actions, if there are any.
    pub fn explore(self, interrupt: &Interrupt) -> Result<(Exploration, Outline), Diagnostics> {
        let (mut exploration, mut outline, replay) = self.begin()?;
        match replay {
            Some(replay) if exploration.is_record() => {
                exploration = replay
                    .verify(&mut exploration, interrupt)?
                    .unwrap_or(exploration);
            }
            Some(replay) => outline = replay.apply(&mut exploration, interrupt),
            None => {}
        }
        Ok((exploration, outline))
    }

    /// What can be shown at once: the stored tree as a record, or else an empty tree. The saved
    /// actions are left to be repeated later, unless there are none that could be.
    pub fn begin(self) -> Result<(Exploration, Outline, Option<Replay>), Diagnostics> {
        let setup = self.basis.setup_on(Arc::clone(&self.problem));
        let refusal = self.refusal(&setup);
        let Some(saved) = self.saved else {
            let mut exploration = Exploration::new(self.basis, &setup?);
            exploration.protected_files.extend(self.protected_file);
            return Ok((exploration, Outline::default(), None));
        };
        let (basis, setup) = match setup {
            Ok(setup) => (self.basis, setup),
            Err(mistakes) => nearest_accepted(&self.basis, &self.problem).ok_or(mistakes)?,
        };
        let Some(tree) = &saved.file().tree else {
            let replay = saved.with_refusal(refusal);
            return Ok((
                Exploration::new(basis, &setup),
                Outline::default(),
                Some(replay),
            ));
        };
        let search = tree
            .to_record(&setup, saved.file().nodes)
            .map_err(|cause| {
                damaged(
                    &saved.path().display().to_string(),
                    format!("in its tree, {cause}"),
                )
                .with_help("with the field \"tree\" taken out, the file opens by its actions alone")
            })?;
        let outline = saved.outline(search.tree());
        let replay = refusal.is_none().then(|| saved.clone());
        let cause = refusal.map_or(Cause::Repeating, Cause::Refused);
        let mismatch = Mismatch::new(saved.path(), saved.file(), cause);
        Ok((
            Exploration::of_record(basis, search, mismatch),
            outline,
            replay,
        ))
    }
}

/// It looks only at a regular file, since what is read from a pipe can't be read again.
fn starts_with_brace(path: &Path) -> bool {
    let mut first = [0];
    path.is_file()
        && fs::File::open(path)
            .and_then(|mut file| file.read_exact(&mut first))
            .is_ok()
        && first == *b"{"
}

/// As much of a refused basis as is accepted. A record is read under it, since proofs need their
/// limits, and a new start from one of the record's nodes begins with it.
fn nearest_accepted(refused: &Basis, problem: &Arc<Problem>) -> Option<(Basis, Arc<Setup>)> {
    let attempt = |basis: Basis| {
        basis
            .setup_on(Arc::clone(problem))
            .ok()
            .map(|setup| (basis, setup))
    };
    let presets = [refused.choices.preset, None]
        .into_iter()
        .chain(refused.catalogue.presets().map(Some));
    let mut nearest = presets.into_iter().find_map(|preset| {
        let bare = Basis {
            choices: Choices {
                preset,
                assignments: Vec::new(),
            },
            ..refused.clone()
        };
        attempt(bare.clone()).or_else(|| {
            attempt(Basis {
                start: None,
                ..bare
            })
        })
    })?;
    for assignment in &refused.choices.assignments {
        let mut basis = nearest.0.clone();
        basis.choices.assign(assignment.clone());
        nearest = attempt(basis).unwrap_or(nearest);
    }
    Some(nearest)
}
