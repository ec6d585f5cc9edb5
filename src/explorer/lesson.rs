//! A lesson: a text of steps, each with a few sentences and the keys that show what they say.
//! `docs/teaching.md` describes the format.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::basis::Start;
use super::saved::Opening;
use crate::explain::question::Kind;
use crate::learners::Catalogue;
use crate::settings::{Choices, Value};
use crate::syntax::{Diagnostic, Diagnostics, Place, Source, Span};

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".lesson")))),*]
    };
}

/// Each name with its text, in the order in which to take them.
static BUNDLED: &[(&str, &str)] = bundle![
    "atoms",
    "orderings",
    "ideal",
    "foil",
    "hyper",
    "maybe",
    "splitting",
    "biases"
];

#[derive(Clone, Debug)]
pub struct Lesson {
    pub name: String,
    pub title: String,
    pub introduction: Vec<String>,
    pub steps: Vec<Step>,
}

/// One part of a lesson, under a heading of its own.
#[derive(Clone, Debug, Default)]
pub struct Step {
    pub heading: String,
    pub paragraphs: Vec<String>,
    /// The new exploration that the step starts, if any. The first step always has one.
    pub scene: Option<Scene>,
    /// The keys that the lesson presses, in the notation of `--keys`.
    pub keys: Vec<Place>,
    pub question: Option<(Kind, Place)>,
    /// Texts that the screen must show. Checking them keeps the lesson's sentences true.
    pub expectations: Vec<Place>,
}

/// The problem, the settings and the start theory that a step opens.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    problem: Vec<PathBuf>,
    choices: Choices,
    theory: Option<Arc<Source>>,
    /// Its first line in the lesson, for errors.
    place: Option<Place>,
}

impl Scene {
    pub fn open(&self) -> Result<Opening, Diagnostics> {
        let mut opening = Opening::find(&self.problem).map_err(|refusal| self.locate(refusal))?;
        opening.amend(
            self.choices.clone(),
            self.theory.clone().map(Start::Written),
        );
        opening
            .basis
            .setup_on(Arc::clone(&opening.problem))
            .map_err(|refusal| self.locate(refusal))?;
        Ok(opening)
    }

    /// Points each mistake that has no place of its own at the scene's line in the lesson.
    fn locate(&self, Diagnostics(mistakes): Diagnostics) -> Diagnostics {
        let locate = |mistake: Diagnostic| Diagnostic {
            place: mistake.place.clone().or(self.place.clone()),
            ..mistake
        };
        Diagnostics(mistakes.into_iter().map(locate).collect())
    }
}

impl Lesson {
    pub fn bundled() -> impl Iterator<Item = Self> {
        let read =
            |&(name, text): &(&str, &str)| Self::read(&Source::new(format!("{name}.lesson"), text));
        BUNDLED
            .iter()
            .map(move |lesson| read(lesson).expect("the bundled lessons are well formed"))
    }

    /// A file, or else the name of a bundled lesson.
    pub fn find(name: &Path) -> Result<Self, Diagnostics> {
        match Self::bundled().find(|lesson| Path::new(&lesson.name) == name) {
            Some(lesson) if !name.is_file() => Ok(lesson),
            None if !name.exists() => {
                let message = format!(
                    "`{}` is neither a file nor a bundled lesson",
                    name.display()
                );
                Err(Diagnostic::error("not_found", message)
                    .with_help("`rhoscope lesson` lists them")
                    .into())
            }
            _ => Self::read(&Source::read(name).map_err(Diagnostic::from)?),
        }
    }

    pub fn read(source: &Arc<Source>) -> Result<Self, Diagnostics> {
        let name = Path::new(&source.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let mut lesson = Self {
            title: name.clone(),
            name,
            introduction: Vec::new(),
            steps: Vec::new(),
        };
        Diagnostics::gather(
            source
                .text
                .lines()
                .map(|line| lesson.take(line.trim(), source)),
        )?;
        match lesson.steps.first_mut() {
            Some(first) => _ = first.scene.get_or_insert_default(),
            None => {
                let mistake = Diagnostic::error("lesson", format!("{} has no steps", source.name));
                return Err(mistake
                    .with_help("a step starts with a line such as `## The first step`")
                    .into());
            }
        }
        let all = lesson
            .steps
            .iter_mut()
            .map(|step| &mut step.paragraphs)
            .chain([&mut lesson.introduction]);
        all.for_each(|paragraphs| paragraphs.retain(|paragraph| !paragraph.is_empty()));
        Ok(lesson)
    }

    /// Takes in one line: a heading, a direction that starts with `@`, or text.
    fn take(&mut self, line: &str, source: &Arc<Source>) -> Result<(), Diagnostic> {
        if let Some(heading) = line.strip_prefix("## ") {
            self.steps.push(Step {
                heading: heading.trim().into(),
                ..Step::default()
            });
        } else if let Some(title) = line.strip_prefix("# ") {
            self.title = title.trim().into();
        } else if line.starts_with('@') {
            let step = self
                .steps
                .last_mut()
                .ok_or_else(|| "this comes before the first step".to_owned());
            let outcome = step.and_then(|step| step.direct(line, source));
            outcome
                .map_err(|mistake| Diagnostic::error("lesson", mistake).at(place(line, source)))?;
        } else {
            let paragraphs = self
                .steps
                .last_mut()
                .map_or(&mut self.introduction, |step| &mut step.paragraphs);
            match paragraphs.last_mut() {
                Some(paragraph) if !line.is_empty() => {
                    *paragraph = format!("{paragraph} {line}").trim_start().into()
                }
                _ => paragraphs.push(line.into()),
            }
        }
        Ok(())
    }
}

impl Step {
    /// Takes in a direction, such as `@keys ss`.
    fn direct(&mut self, line: &str, source: &Arc<Source>) -> Result<(), String> {
        let (direction, argument) =
            line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        let argument = argument.trim_start();
        let here = place(argument, source);
        match direction {
            "@keys" => self.keys.push(here),
            "@expect" => self.expectations.push(here),
            "@ask" => {
                self.question = Some((
                    Kind::parse(argument).map_err(|kinds| format!("a question is {kinds}"))?,
                    here,
                ))
            }
            "@problem" | "@preset" | "@set" | "@theory" => {
                let scene = self.scene.get_or_insert_default();
                scene.place.get_or_insert_with(|| place(line, source));
                scene.direct(direction, argument, source)?;
            }
            _ => {
                return Err(
                    "a direction is one of @problem, @preset, @set, @theory, @keys, @ask, @expect"
                        .into(),
                );
            }
        }
        Ok(())
    }
}

impl Scene {
    fn direct(&mut self, direction: &str, argument: &str, source: &Source) -> Result<(), String> {
        match direction {
            "@problem" => {
                let beside = source
                    .path
                    .as_deref()
                    .map(|lesson| lesson.with_file_name("").join(argument));
                self.problem.push(
                    beside
                        .filter(|path| path.exists())
                        .unwrap_or_else(|| argument.into()),
                );
            }
            "@preset" => {
                self.choices.preset = Some(
                    Catalogue::default()
                        .preset(argument)
                        .map_err(|error| error.to_string())?,
                )
            }
            "@set" => {
                for assignment in argument.split_whitespace() {
                    self.choices.assign(
                        Catalogue::default()
                            .parse(assignment)
                            .map_err(|error| error.to_string())?,
                    );
                }
            }
            _ => self.theory = Some(Source::new("@theory", argument)),
        }
        Ok(())
    }
}

/// Where `part`, a slice of the source's text, lies in it.
fn place(part: &str, source: &Arc<Source>) -> Place {
    let start = part.as_ptr().addr() - source.text.as_ptr().addr();
    Place {
        source: Arc::clone(source),
        span: Span::new(start..start + part.len()),
    }
}
