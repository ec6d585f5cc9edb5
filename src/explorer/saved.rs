//! An exploration as a file. `docs/saving.md` describes the format, which every later release must open.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempfile::NamedTempFile;

use super::basis::{Basis, Start};
use super::exploration::{Action, Exploration};
use super::outline::Outline;
use crate::explain::Learners;
use crate::problem::{Input, Problem};
use crate::prolog::Interrupt;
use crate::search::{NodeId, Setup};
use crate::settings::Choices;
use crate::syntax::{Diagnostic, Diagnostics, MAX_FILE_BYTES, Source};

const FORMAT: &str = "rhoscope exploration";
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct File {
    format: String,
    version: u64,
    name: String,
    preset: String,
    /// Every setting, so that a later change to a preset or a default leaves the tree as it was.
    settings: Vec<String>,
    start: Option<SavedStart>,
    actions: Vec<Action>,
    /// What the actions must come to.
    nodes: u32,
    selected: NodeId,
    sources: Vec<SavedSource>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum SavedStart {
    Written(String),
    Typed(String),
}

#[derive(Serialize, Deserialize)]
struct SavedSource {
    name: String,
    text: String,
}

/// Writes the whole file or nothing.
pub fn save(exploration: &Exploration, outline: &Outline, path: &Path) -> Result<(), Diagnostic> {
    let refusal =
        |cause: &dyn std::fmt::Display| Diagnostic::error("save", format!("can't save {}: {cause}", path.display()));
    let mut text = serde_json::to_vec_pretty(&File::of(exploration, outline)).map_err(|error| refusal(&error))?;
    text.push(b'\n');
    if text.len() as u64 > MAX_FILE_BYTES {
        return Err(refusal(&"it would be larger than the limit for a file"));
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    if exploration.opened_in_part.as_ref() == Some(&target) {
        return Err(refusal(&"only a part of it was opened, so it is left as it was"));
    }
    let is_replaceable = |old: &Arc<Source>| old.text.trim().is_empty() || looks_saved(old);
    if target.exists() && !(target.is_file() && Source::read(&target).is_ok_and(|old| is_replaceable(&old))) {
        return Err(refusal(&"something other than a saved exploration is there"));
    }
    write_atomically(&target, &text).map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => refusal(&"there is no such folder"),
        kind => refusal(&kind),
    })
}

/// Whatever happens, `target` holds either all of `bytes` or what it held before.
pub fn write_atomically(target: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, since one that only its owner can read can't be handed out.
    let mut file: NamedTempFile = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}

impl File {
    fn of(exploration: &Exploration, outline: &Outline) -> Self {
        let Basis { catalogue, input, start, .. } = &exploration.basis;
        let search = exploration.driver.search();
        let Setup { problem, settings, .. } = &**search.setup();
        let source = |source: &Arc<Source>| SavedSource { name: source.name.clone(), text: source.text.clone() };
        Self {
            format: FORMAT.into(),
            version: VERSION,
            name: input.name.clone(),
            preset: exploration.basis.preset(problem).name.into(),
            settings: catalogue.keys().iter().map(|key| format!("{}={}", key.name, key.get(settings))).collect(),
            start: start.as_ref().map(|start| match start {
                Start::Written(source) => SavedStart::Written(source.text.clone()),
                Start::Typed(source) => SavedStart::Typed(source.text.clone()),
            }),
            actions: exploration.actions().cloned().collect(),
            nodes: search.tree().size(),
            selected: outline.selected(search.tree()).unwrap_or(NodeId::ROOT),
            sources: input.sources.iter().map(source).collect(),
        }
    }

    fn read(source: &Source) -> Result<Self, Diagnostic> {
        let Header { format, version } =
            serde_json::from_str(&source.text).map_err(|error| damaged(&source.name, error))?;
        match version {
            _ if format != FORMAT => Err(damaged(&source.name, format!("its format is not \"{FORMAT}\""))),
            VERSION => serde_json::from_str(&source.text).map_err(|error| damaged(&source.name, error)),
            0 => Err(damaged(&source.name, "there is no version 0")),
            _ => {
                let message =
                    format!("{} was saved by a newer rhoscope, in version {version} of the format", source.name);
                Err(Diagnostic::error("newer_format", message)
                    .with_help(format!("this rhoscope reads version {VERSION}; install a newer one")))
            }
        }
    }
}

fn looks_saved(source: &Source) -> bool {
    source.text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
        && source.text.contains(FORMAT)
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("damaged", format!("{name} is damaged, or is not a saved exploration: {cause}"))
}

/// What the arguments that name a problem come to: a problem, or a saved exploration of one.
#[derive(Clone)]
pub struct Opening {
    pub basis: Basis,
    pub problem: Arc<Problem>,
    /// The problem's files, to read again when they change.
    pub arguments: Vec<PathBuf>,
    replay: Option<Replay>,
}

#[derive(Clone)]
pub struct Replay {
    path: PathBuf,
    actions: Vec<Action>,
    nodes: u32,
    selected: NodeId,
}

impl Opening {
    pub fn find(arguments: &[PathBuf]) -> Result<Self, Diagnostics> {
        let input = Input::find(arguments)?;
        let is_json = |source: &Source| source.name.ends_with(".json") || source.text.trim_start().starts_with('{');
        match (input.sources.as_slice(), arguments) {
            ([source], [path]) if is_json(source) => Self::saved(File::read(source)?, path),
            _ => Ok(Self { arguments: arguments.into(), ..Self::of(input)? }),
        }
    }

    pub fn of(input: Input) -> Result<Self, Diagnostics> {
        let basis = Basis { input, ..Basis::default() };
        let problem = basis.catalogue.read(&basis.input)?;
        Ok(Self::new(basis, problem))
    }

    /// `problem` is what the basis's input reads as.
    pub fn new(basis: Basis, problem: Arc<Problem>) -> Self {
        Self { basis, problem, arguments: Vec::new(), replay: None }
    }

    fn saved(file: File, path: &Path) -> Result<Self, Diagnostics> {
        let sources = file.sources.into_iter().map(|source| Source::new(source.name, source.text)).collect();
        let mut opening = Self::of(Input { name: file.name, sources })?;
        let catalogue = &opening.basis.catalogue;
        let damage = |error| damaged(&path.display().to_string(), error);
        let mut choices =
            Choices { preset: Some(catalogue.preset(&file.preset).map_err(damage)?), assignments: Vec::new() };
        let implied = catalogue.settings(&opening.problem, &choices);
        for setting in &file.settings {
            choices
                .assignments
                .extend(Some(catalogue.parse(setting).map_err(damage)?).filter(|it| it.changes(&implied)));
        }
        opening.basis.choices = choices;
        opening.basis.start = file.start.map(|start| match start {
            SavedStart::Written(text) => Start::Written(Source::new("theory", text)),
            SavedStart::Typed(text) => Start::Typed(Source::new("theory", text)),
        });
        opening.replay =
            Some(Replay { path: path.into(), actions: file.actions, nodes: file.nodes, selected: file.selected });
        Ok(opening)
    }

    /// The file of the saved exploration, if this is one.
    pub fn saved_at(&self) -> Option<&Path> {
        self.replay.as_ref().map(|replay| replay.path.as_path())
    }

    /// Saved actions belong to the search that they were made in, so any change drops them.
    pub fn amend(&mut self, choices: Choices, start: Option<Start>) {
        if choices != Choices::default() || start.is_some() {
            self.replay = None;
        }
        if choices.preset.is_some() {
            self.basis.choices = Choices { preset: choices.preset, assignments: Vec::new() };
        }
        choices.assignments.into_iter().for_each(|assignment| self.basis.choices.assign(assignment));
        self.basis.start = start.or(self.basis.start.take());
    }

    /// Repeats the saved actions, if there are any.
    pub fn explore(self, interrupt: &Interrupt) -> Result<(Exploration, Outline), Diagnostics> {
        let (mut exploration, replay) = self.begin()?;
        let outline = replay.map(|replay| replay.onto(&mut exploration, interrupt)).transpose()?;
        Ok((exploration, outline.unwrap_or_default()))
    }

    /// Leaves the saved actions to be repeated later.
    pub fn begin(self) -> Result<(Exploration, Option<Replay>), Diagnostics> {
        let setup = self.basis.setup_on(self.problem)?;
        Ok((Exploration::new(self.basis, &setup), self.replay))
    }

    /// Whether repeating the saved actions may take longer than a user will wait for a first frame.
    pub fn is_large(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.nodes > 2000)
    }
}

impl Replay {
    pub fn onto(self, exploration: &mut Exploration, interrupt: &Interrupt) -> Result<Outline, Diagnostic> {
        let name = self.path.display().to_string();
        exploration.opened_in_part = fs::canonicalize(&self.path).ok();
        let stopped = |_| Diagnostic::error("interrupted", format!("{name} was opened only in part"));
        let size = |exploration: &Exploration| exploration.driver.search().tree().size();
        if self.nodes > 0 {
            exploration.driver.start(interrupt).map_err(stopped)?;
        }
        for (action, number) in self.actions.into_iter().zip(1..) {
            let is_possible = match &action {
                // A move expands a node, or stops at or passes a solution.
                Action::Run(moves) => *moves <= 3 * u64::from(self.nodes),
                Action::Expand(node) | Action::Prune(node) => exploration.driver.search().tree().contains(*node),
                Action::Reveal(_) => true,
            };
            if !is_possible {
                return Err(damaged(&name, format!("action {number} does not fit the tree")));
            }
            exploration.perform(action, interrupt).map_err(stopped)?;
            if size(exploration) > self.nodes {
                break;
            }
        }
        if size(exploration) != self.nodes {
            return Err(damaged(&name, format!("its actions do not give the {} nodes that it records", self.nodes)));
        }
        exploration.mark_saved();
        exploration.opened_in_part = None;
        let mut outline = Outline::default();
        let search = exploration.driver.search();
        if search.tree().contains(self.selected) {
            outline.select(self.selected, search.tree());
            outline.unfold(self.selected);
        }
        Ok(outline)
    }
}
