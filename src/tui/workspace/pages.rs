//! Pages, which open over the tree and close on Esc.

use super::pane::Pane;
use super::{command_line, keys, tree};
use crate::diagnosis;
use crate::explain::{Learners, Link, Report, Topic};
use crate::explorer::Explorer;
use crate::report::{Text, Tone};
use crate::search::NodeId;
use crate::settings::{Choices, Preset};
use crate::tui::lesson;

/// The name of the first line of the settings page, which is not itself a setting.
pub const PRESET: &str = "preset";

pub static DIAGNOSIS: Topic = Topic::View(&diagnosis::PAGE, NodeId::ROOT);

pub struct Page {
    pub subject: Subject,
    pub pane: Pane,
    /// The version of the tree when the page was opened.
    tree_version: u64,
}

/// What a page shows.
pub enum Subject {
    /// A report that is kept up to date with the search.
    Topic(Topic),
    Settings,
    /// A finished report, which fills the screen.
    Fixed(Report),
    /// A finished report about nodes, in the place of the pane so that the tree stays in sight.
    Beside(Report),
    /// As `Beside`, but the user has not asked for it. The keys still go to the tree, and the next
    /// command closes it.
    Unasked(Report),
    /// As `Unasked`, for a report that is worked out in the background.
    UnaskedTopic(Topic),
}

impl Subject {
    pub fn is_unasked(&self) -> bool {
        matches!(self, Self::Unasked(_) | Self::UnaskedTopic(_))
    }
}

impl Page {
    pub fn new(subject: Subject, explorer: &Explorer) -> Self {
        let pane = match &subject {
            Subject::Topic(_) | Subject::UnaskedTopic(_) => Pane::default(),
            Subject::Settings => Pane::of(settings(explorer)),
            Subject::Fixed(report) | Subject::Beside(report) | Subject::Unasked(report) => {
                Pane::of(report.clone())
            }
        };
        Self {
            subject,
            pane,
            tree_version: explorer.tree_version(),
        }
    }

    pub fn hides_tree(&self) -> bool {
        !matches!(self.subject, Subject::Beside(_)) && !self.subject.is_unasked()
    }

    pub fn inquire(&mut self, explorer: &Explorer) {
        if let Subject::Topic(topic) | Subject::UnaskedTopic(topic) = &self.subject {
            self.pane.ask(topic.clone(), explorer);
        }
    }

    /// Whether the page stays open after a request. Once the nodes that a page speaks of may be
    /// gone, only the settings page does, and it is brought up to date.
    pub fn outlives(&mut self, tree_version: u64, explorer: &Explorer) -> bool {
        if let Subject::Settings = self.subject {
            self.pane.reader.refresh(settings(explorer));
            return true;
        }
        self.tree_version == tree_version
    }
}

/// The preset that the user has chosen, or else the problem's own.
pub fn preset(explorer: &Explorer) -> Preset {
    explorer.basis().preset(&explorer.search().setup().problem)
}

fn settings(explorer: &Explorer) -> Report {
    let preset = preset(explorer);
    let search = explorer.search();
    let setup = search.setup();
    let catalogue = &explorer.basis().catalogue;
    let unchanged = catalogue.settings(
        &setup.problem,
        &Choices {
            preset: Some(preset),
            assignments: Vec::new(),
        },
    );
    let mut report = Report::new("Settings: a change starts the search again");
    report.table("llw");
    report.row([
        PRESET.into(),
        Tone::Code.of(preset),
        Tone::Quiet.of("The settings of one learner, all at once."),
    ]);
    report.link(Link::Setting(PRESET));
    for key in catalogue.keys() {
        let value = key.get(&setup.settings);
        let tone = if value == key.get(&unchanged) {
            Tone::Code
        } else {
            Tone::Changed
        };
        report
            .row([key.name.into(), tone.of(value), Tone::Quiet.of(key.help)])
            .link(Link::Setting(key.name));
    }
    report
}

pub fn help() -> Report {
    let mut report = Report::new("Help");
    keys::TREE
        .iter()
        .for_each(|keymap| keymap.describe(&mut report));
    keys::READER.describe(&mut report);
    keys::PROJECTOR.describe(&mut report);
    lesson::KEYS.describe(&mut report);
    report.heading("Glyphs").table("lw");
    for (glyph, meaning) in tree::GLYPHS {
        report.row([Text::from(*glyph).padded(16), Text::from(*meaning)]);
    }
    command_line::describe(&mut report);
    report
}
