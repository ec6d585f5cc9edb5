//! A cause as it is reported: to a reader, and in JSON.

use itertools::Itertools;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};
use strum::IntoStaticStr;

use crate::explain::{Link, Report};
use crate::report::{Text, Tone, text};
use crate::settings::{Assignment, Preset};
use crate::syntax::{Edit, Fix};

/// The most edits that are spelt out for a reader.
const MOST_EDITS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    ByHand,
    Mistake,
    Name,
    Limit,
    Fuel,
    Filter,
    /// The learner's heuristic, by the setting that switches it on.
    Heuristic(&'static str),
    Declaration,
    Mode,
    Recursion,
    Constant,
    Start,
    Learner,
    Example,
    LookAlike,
    Fault,
    Unfinished,
    Tried,
    Literal,
    UnboundOutput,
    NoNegatives,
    OneExample,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Heuristic(setting) => setting,
            _ => self.into(),
        }
    }
}

/// One reason why there is no solution, or why a solution is in doubt.
#[derive(Clone, Debug)]
pub struct Cause {
    pub kind: Kind,
    pub sentence: Text,
    /// Where the sentence leads.
    pub link: Option<Link>,
    pub remedy: Remedy,
}

/// What to do about a cause. By default, nothing is known.
#[derive(Clone, Debug, Default)]
pub struct Remedy {
    /// What to write in the files.
    pub edits: Fix,
    /// The settings to make, and of those the ones that the edits don't make.
    pub assignments: Vec<Assignment>,
    pub unwritten: Vec<Assignment>,
    /// Whether the assignments are all that it takes.
    pub is_of_settings: bool,
    /// The preset to search under, if not the user's.
    pub preset: Option<Preset>,
    /// What the search then finds.
    pub theory: Vec<String>,
    /// A search with the remedy has been run, and has found a solution.
    pub solves: bool,
}

impl Cause {
    pub fn new(kind: Kind, sentence: impl Into<Text>) -> Self {
        Self {
            kind,
            sentence: sentence.into(),
            link: None,
            remedy: Remedy::default(),
        }
    }

    pub fn leading_to(self, link: impl Into<Option<Link>>) -> Self {
        Self {
            link: link.into(),
            ..self
        }
    }

    /// All that it says, on one line.
    pub fn message(&self) -> String {
        let theory = self.remedy.theory.iter().cloned();
        let steps = self.remedy.steps().into_iter();
        let steps = steps.map(|(action, lines)| format!("{action} {}", lines.iter().format(" ")));
        [self.sentence.to_string()]
            .into_iter()
            .chain(theory)
            .chain(steps)
            .join(" ")
    }
}

/// Something to do, and the lines to write for it.
type Step = (Text, Vec<Text>);

impl Remedy {
    fn steps(&self) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::new();
        for (action, lines) in self.edits.iter().take(MOST_EDITS).map(instruction) {
            match steps.last_mut() {
                Some((same, earlier)) if *same == action => earlier.extend(lines),
                _ => steps.push((action, lines)),
            }
        }
        if let more @ 1.. = self.edits.len().saturating_sub(MOST_EDITS) {
            steps.push((format!("Make {more} more such changes.").into(), Vec::new()));
        }
        let preset = self.preset.map(|it| format!("--preset {it}"));
        let settings = self.unwritten.iter().map(|it| format!("--set {it}"));
        let options = preset.into_iter().chain(settings).join(" ");
        if !options.is_empty() {
            steps.push(("Search with:".into(), vec![Tone::Code.of(options)]));
        }
        steps
    }
}

fn instruction(Edit { place, text: new }: &Edit) -> Step {
    const LONGEST: usize = 200;
    let code = |text: &str| Tone::Code.of(text.trim()).clipped(LONGEST);
    let line = place.line();
    let (action, text) = match (place.text(), new.as_str()) {
        ("", new) if new.starts_with('\n') => (format!("After {line}, add:").into(), new),
        ("", new) => (format!("Before {line}, add:").into(), new),
        (old, "") => (format!("On {line}, remove:").into(), old),
        (old, new) => {
            let old = code(old.trim_end_matches('.'));
            (text![format!("On {line}, change "), old, " to:"], new)
        }
    };
    (action, vec![code(text)])
}

/// An edit in JSON.
#[derive(Serialize)]
struct Replacement<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    old: &'a str,
    new: &'a str,
}

impl Serialize for Cause {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let remedy = &self.remedy;
        let edits = remedy.edits.iter().map(|Edit { place, text }| {
            let (line, column) = place.line_and_column();
            Replacement {
                file: &place.source.name,
                line,
                column,
                old: place.text(),
                new: text,
            }
        });
        // A script may give the advice to `--set` and do no more.
        let is_enough = remedy.is_of_settings && remedy.preset.is_none();
        let advice = remedy
            .assignments
            .iter()
            .exactly_one()
            .ok()
            .filter(|_| is_enough);
        let mut object = serializer.serialize_struct("Cause", 8)?;
        object.serialize_field("cause", self.kind.name())?;
        object.serialize_field("message", &self.message())?;
        object.serialize_field("advice", &advice)?;
        object.serialize_field("solves", &remedy.solves)?;
        object.serialize_field("theory", &remedy.theory)?;
        object.serialize_field("edits", &edits.collect_vec())?;
        object.serialize_field("settings", &remedy.unwritten)?;
        object.serialize_field("preset", &remedy.preset)?;
        object.end()
    }
}

/// The causes under two headings: one for the first, and one for the rest.
pub fn report(causes: &[Cause], headings: [&str; 2]) -> Report {
    let mut report = Report::default();
    for (rank, cause) in causes.iter().enumerate() {
        if let Some(heading) = headings.get(rank) {
            report.heading(heading);
        }
        report
            .table("lw")
            .row(["-".into(), cause.sentence.clone()])
            .link(cause.link.clone());
        let theory = cause.remedy.theory.iter().map(|it| Tone::Code.of(it));
        add_code(&mut report, theory);
        for (action, lines) in cause.remedy.steps() {
            report.inset(action);
            add_code(&mut report, lines);
        }
    }
    report
}

fn add_code(report: &mut Report, lines: impl IntoIterator<Item = Text>) {
    for line in lines {
        report.table("lw").row(["   ".into(), line]);
    }
}
