//! From the arguments that name a problem or a saved file, to an exploration.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::{File, damaged};
use super::mismatch::{Cause, Mismatch};
use super::replay::Replay;
use crate::explorer::basis::{Basis, Start};
use crate::explorer::exploration::Exploration;
use crate::explorer::outline::Outline;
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
}

impl Opening {
    pub fn find(arguments: &[PathBuf]) -> Result<Self, Diagnostics> {
        // A saved file may be large, so it is not searched for Prolog that consults other files.
        if let [path] = arguments
            && starts_with_brace(path)
        {
            return Self::saved(&*Source::read(path).map_err(Diagnostic::from)?, path);
        }
        let input = Input::find(arguments)?;
        let is_json = |source: &Source| {
            source.name.ends_with(".json") || source.text.trim_start().starts_with('{')
        };
        match (input.sources.as_slice(), arguments) {
            ([source], [path]) if is_json(source) => Self::saved(source, path),
            _ => Ok(Self {
                arguments: arguments.into(),
                ..Self::of(input)?
            }),
        }
    }

    pub fn of(input: Input) -> Result<Self, Diagnostics> {
        let basis = Basis {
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
        }
    }

    fn saved(source: &Source, path: &Path) -> Result<Self, Diagnostics> {
        let file = File::read(source)?;
        let mut opening = Self::of(file.input())?;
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

    /// The problem's warnings, and one for each saved setting that a new search must go without.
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
            .chain(self.unknown.iter().map(ignored))
            .collect()
    }

    /// Saved actions belong to the search that they were made in, so any change drops them.
    pub fn amend(&mut self, choices: Choices, start: Option<Start>) {
        if choices != Choices::default() || start.is_some() {
            self.saved = None;
        }
        if choices.preset.is_some() {
            self.basis.choices = Choices {
                preset: choices.preset,
                assignments: Vec::new(),
            };
            self.unknown.clear();
        }
        choices
            .assignments
            .into_iter()
            .for_each(|assignment| self.basis.choices.assign(assignment));
        self.basis.start = start.or(self.basis.start.take());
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
                    .beside(&mut exploration, interrupt)?
                    .unwrap_or(exploration);
            }
            Some(replay) => outline = replay.onto(&mut exploration, interrupt),
            None => {}
        }
        Ok((exploration, outline))
    }

    /// What can be shown at once: the stored tree as a record, or else an empty tree. The saved
    /// actions are left to be repeated later, unless there are none that could be.
    pub fn begin(self) -> Result<(Exploration, Outline, Option<Replay>), Diagnostics> {
        let setup = self.basis.setup_on(Arc::clone(&self.problem));
        let stored = self
            .saved
            .as_ref()
            .and_then(|saved| Some((saved, saved.file().tree.as_ref()?)));
        let Some((saved, tree)) = stored else {
            return Ok((
                Exploration::new(self.basis, &setup?),
                Outline::default(),
                self.saved,
            ));
        };
        let refusal = match (self.unknown.first(), &setup) {
            (Some(mistake), _) => Some(mistake.to_string()),
            (None, Err(Diagnostics(mistakes))) => {
                mistakes.first().map(|mistake| mistake.message.clone())
            }
            (None, Ok(_)) => None,
        };
        let (basis, setup) = match setup {
            Ok(setup) => (self.basis, setup),
            Err(mistakes) => nearest_accepted(&self.basis, &self.problem).ok_or(mistakes)?,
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
