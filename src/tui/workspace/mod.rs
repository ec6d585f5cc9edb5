//! The explorer's screen: the tree, a pane about the selected node, and pages that open over them.

mod actions;
mod command_line;
mod draw;
mod input;
mod keys;
pub mod pages;
mod pane;
mod projector;
mod quiz;
pub mod tree;
mod warnings;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::Event;
use ratatui::Frame;
use ratatui::layout::Rect;

use self::pages::{Page, Subject};
use self::pane::{Pane, Tab};
use self::projector::Projector;
use self::quiz::Quiz;
use self::tree::TreeView;
use self::warnings::Warnings;
use super::app::{Destination, Effect, Screen};
use super::prompt::Prompt;
use super::theme::Look;
use crate::explain::Report;
use crate::explorer::{Explorer, Notice, Opening, Query, RecoveryFile, RecoveryFolder, Request};
use crate::learners::Catalogue;
use crate::prolog::Interrupt;
use crate::report::{Text, Tone, text};
use crate::syntax::{Diagnostic, Diagnostics};

/// How long leaving waits for a request to stop, when only a recovery file could gain by it.
const STOPPING_TIME: Duration = Duration::from_secs(2);

/// How long the first frame waits for the actions of a small saved exploration to be repeated.
const OPENING_TIME: Duration = Duration::from_secs(2);

/// The main screen. Its methods are spread over this folder: `input` routes events, `actions` and
/// `command_line` carry them out, and `draw` lays the screen out.
pub struct Workspace {
    explorer: Explorer,
    tree: TreeView,
    /// The projector view, while it takes the place of the tree and the pane.
    projector: Option<Projector>,
    /// Which report the pane shows.
    tab: Tab,
    pane: Pane,
    /// The open pages. The last is the one on show.
    pages: Vec<Page>,
    mode: Mode,
    /// Whether the part that receives the keys fills the screen.
    is_zoomed: bool,
    /// Shown above the key bar, until the next key.
    message: Text,
    /// Keys that came while the work of an earlier one went on.
    typeahead: VecDeque<Event>,
    files: Files,
    input_history: InputHistory,
    quiz: Quiz,
    /// Whether the key being handled is a lesson's, and not the user's.
    pub is_scripted: bool,
    /// Whether a request has panicked. A lesson then stops its script, to leave the error on show.
    pub has_panicked: bool,
    warnings: Warnings,
    /// Where each tab was last drawn, for the mouse.
    tabs: Vec<(Rect, Tab)>,
}

/// Which part receives the keys, when no page is open.
enum Mode {
    Tree,
    Pane,
    Typing(Box<Typing>),
    ConfirmingQuit,
}

/// A line that is being typed at the foot of the screen.
struct Typing {
    purpose: Purpose,
    prompt: Prompt,
    /// Whether the keys go back to the pane afterwards, rather than to the tree.
    is_from_pane: bool,
}

/// What a typed line is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Command,
    Find,
    Filter,
    WhyNot,
    Answer,
}

/// The files that the workspace reads and writes.
struct Files {
    /// The paths that the problem was opened from, to reload it.
    arguments: Vec<PathBuf>,
    /// Where `:save` writes if it is given no name.
    saved_at: Option<PathBuf>,
    /// The file that `--save` names.
    save_on_leaving: Option<PathBuf>,
    /// A file of the problem that has changed on disk.
    changed: Option<String>,
    /// Why the recovery file can't be written.
    autosave_failure: Option<String>,
}

/// What the user last typed.
#[derive(Default)]
struct InputHistory {
    /// The last search, which `n` and `N` repeat.
    query: Option<Query>,
    /// The earlier lines, which Up and Down bring back.
    lines: Vec<(Purpose, String)>,
}

impl Workspace {
    /// Repeats any saved actions before it returns.
    pub fn open(opening: Opening, save_on_leaving: Option<PathBuf>) -> Result<Self, Diagnostics> {
        Self::with(opening, save_on_leaving, |opening| {
            opening
                .explore(&Interrupt::default())
                .map(|(exploration, outline)| Explorer::new(exploration, outline))
        })
    }

    /// As [`Self::open`], but the first frame does not wait for a long search to be repeated.
    pub fn open_at_once(
        opening: Opening,
        save_on_leaving: Option<PathBuf>,
    ) -> Result<Self, Diagnostics> {
        if opening.saved_at().is_none() {
            return Self::open(opening, save_on_leaving);
        }
        let patience = if opening.is_large() {
            Duration::ZERO
        } else {
            OPENING_TIME
        };
        let mut workspace = Self::open_in_background(opening, save_on_leaving)?;
        if workspace.explorer.wait(patience) {
            workspace.take_notice();
        }
        Ok(workspace)
    }

    /// Returns at once, and repeats any saved actions on the worker's thread.
    pub fn open_in_background(
        opening: Opening,
        save_on_leaving: Option<PathBuf>,
    ) -> Result<Self, Diagnostics> {
        Self::with(opening, save_on_leaving, Explorer::opening)
    }

    /// Says that what [`Self::open_in_background`] is opening is this recovery file.
    pub fn recover_from(&mut self, file: RecoveryFile) {
        // A plain `:save` must not write into the recovery folder.
        self.files.saved_at = self.files.save_on_leaving.clone();
        self.explorer.recover_from(file);
    }

    fn with(
        opening: Opening,
        save_on_leaving: Option<PathBuf>,
        explore: fn(Opening) -> Result<Explorer, Diagnostics>,
    ) -> Result<Self, Diagnostics> {
        let saved_at = save_on_leaving
            .clone()
            .or(opening.saved_at().map(PathBuf::from));
        let files = Files {
            arguments: opening.arguments.clone(),
            saved_at,
            save_on_leaving,
            changed: None,
            autosave_failure: None,
        };
        let mut workspace = Self {
            explorer: explore(opening)?,
            tree: TreeView::default(),
            projector: None,
            tab: Tab::Theory,
            pane: Pane::default(),
            pages: Vec::new(),
            mode: Mode::Tree,
            is_zoomed: false,
            message: Text::default(),
            typeahead: VecDeque::new(),
            files,
            input_history: InputHistory::default(),
            quiz: Quiz::default(),
            is_scripted: false,
            has_panicked: false,
            warnings: Warnings::default(),
            tabs: Vec::new(),
        };
        workspace.take_notice();
        Ok(workspace)
    }

    /// Scrolls the pane or the page to these texts, if it holds them.
    pub fn seek(&mut self, texts: Vec<String>) {
        self.pane_mut().reader.seek(texts);
    }

    /// Shows a message above the key bar.
    fn say(&mut self, message: impl Into<Text>) {
        self.message = message.into();
    }

    fn say_refused(&mut self, mistake: &str) {
        self.say(text![Tone::Bad.of("Refused: "), mistake, "."]);
    }

    /// Whether the actions of a saved file are being repeated.
    fn is_replaying(&self) -> bool {
        self.explorer
            .activity()
            .is_some_and(|activity| activity.is_replay)
    }

    /// Says why the search can't be used while a request is carried out.
    fn say_busy(&mut self) {
        self.say(match (self.is_replaying(), self.explorer.mismatch()) {
            (false, _) => "Stop the run first.",
            (true, Some(_)) => {
                "The saved actions are being repeated. Esc keeps the tree as a record."
            }
            (true, None) => "The saved actions are being repeated. Esc keeps the tree so far.",
        });
    }

    /// Stops the reports being made, since the search can't be changed while they read it.
    fn suspend_reports(&mut self) {
        self.pane.suspend();
        self.pages.iter_mut().for_each(|page| page.pane.suspend());
    }

    fn submit(&mut self, request: Request) {
        if self.explorer.activity().is_some() {
            return self.say_busy();
        }
        self.suspend_reports();
        self.explorer.submit(request);
    }

    /// Shows what came of the last request.
    fn take_notice(&mut self) {
        let tree_version = self.explorer.tree_version();
        self.pages
            .retain_mut(|page| page.outlives(tree_version, &self.explorer));
        self.tick();
        match self.explorer.take_notice() {
            Notice::None => {}
            Notice::Message(message) => self.say(message),
            Notice::Saved { path, has_tree } => {
                let caveat = if has_tree {
                    ""
                } else {
                    " The tree is too large for a file, so it holds the actions alone."
                };
                self.say(text![
                    "Saved to ",
                    Tone::Code.of(path.display()),
                    ".",
                    caveat
                ]);
                self.files.saved_at = Some(path);
            }
            Notice::Explanation(report, message) => {
                self.open_page(Subject::Beside(report));
                self.say(message);
            }
            Notice::Diagnosis(message) => {
                self.open_page(Subject::UnaskedTopic(pages::DIAGNOSIS.clone()));
                self.say(message);
            }
            Notice::Page(report) => self.open_page(Subject::Fixed(report)),
            Notice::Question(question, unusable) => self.show_question(question, unusable),
            Notice::Marking { is_right, report } => self.show_marking(is_right, report),
            Notice::Refusal(refusal) => self.refuse(&refusal),
            Notice::Panicked(panic) => {
                // The keys typed ahead counted on the request, and the first would hide the error.
                self.typeahead.clear();
                self.has_panicked = true;
                self.open_page(Subject::Unasked(panic.report()));
                self.say(panic.summary());
            }
        }
    }

    /// Shows why a request was refused. A mistake with a place gets a page, to show its excerpt.
    fn refuse(&mut self, Diagnostics(mistakes): &Diagnostics) {
        match mistakes.as_slice() {
            [mistake] if mistake.place.is_none() => {
                let help = mistake
                    .help
                    .iter()
                    .map(|help| format!("; {help}"))
                    .collect::<String>();
                self.say_refused(&format!("{}{help}", mistake.message));
            }
            _ => {
                self.open_page(Subject::Fixed(Report::of_diagnostics("Refused", mistakes)));
                self.say("The tree is as it was.");
            }
        }
    }

    fn open_page(&mut self, subject: Subject) {
        self.pages.push(Page::new(subject, &self.explorer));
    }

    /// Stops any run, and returns once the file is written.
    fn save_now(&mut self, request: Request) -> Result<(), Diagnostics> {
        self.suspend_reports();
        self.explorer.stop();
        self.explorer.wait(Duration::MAX);
        self.explorer.submit(request);
        self.explorer.wait(Duration::MAX);
        match self.explorer.take_notice() {
            Notice::Refusal(refusal) => Err(refusal),
            Notice::Panicked(panic) => Err(Diagnostic::from(panic).into()),
            _ => Ok(()),
        }
    }

    /// Asks for the reports that are on show.
    fn inquire(&mut self) {
        match self.pages.last_mut() {
            Some(page) => page.inquire(&self.explorer),
            None => self
                .pane
                .ask(self.tab.topic(self.explorer.selected()), &self.explorer),
        }
    }

    /// The pane of the page on show, or else the one beside the tree.
    fn pane_mut(&mut self) -> &mut Pane {
        self.pages
            .last_mut()
            .map_or(&mut self.pane, |page| &mut page.pane)
    }
}

impl Screen for Workspace {
    fn handle(&mut self, event: &Event, look: &mut Look) -> Effect {
        self.receive(event, look)
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        self.render(frame, area, look);
    }

    fn wait(&mut self, timeout: Duration, look: &mut Look) -> Effect {
        let is_open_ended = self
            .explorer
            .activity()
            .is_some_and(|activity| activity.is_open_ended);
        if self
            .explorer
            .wait(if is_open_ended { timeout / 4 } else { timeout })
        {
            self.take_notice();
        }
        while self.explorer.activity().is_none()
            && let Some(event) = self.typeahead.pop_front()
        {
            match self.dispatch(&event, look) {
                Effect::None => {}
                effect => return effect,
            }
        }
        self.inquire();
        self.pane_mut().wait(timeout / 2);
        Effect::None
    }

    fn is_busy(&self) -> bool {
        let pane = self.pages.last().map_or(&self.pane, |page| &page.pane);
        self.explorer.activity().is_some() || !self.typeahead.is_empty() || pane.is_pending()
    }

    fn tick(&mut self) -> bool {
        let changed = self
            .explorer
            .changed_file()
            .map(|path| path.display().to_string());
        let autosave_failure = self.explorer.autosave_failure();
        let has_news =
            changed != self.files.changed || autosave_failure != self.files.autosave_failure;
        self.files.changed = changed;
        self.files.autosave_failure = autosave_failure;
        has_news
    }

    fn autosave_in(&mut self, folder: &RecoveryFolder) {
        self.explorer.autosave_in(folder);
    }

    fn destination(&self) -> Option<Destination> {
        let path = self.files.save_on_leaving.clone()?;
        Some(Destination {
            input: self.explorer.basis().input.clone(),
            path,
        })
    }

    fn catalogue(&self) -> Catalogue {
        self.explorer.basis().catalogue.clone()
    }

    fn leave(&mut self) -> Result<(), Diagnostics> {
        let saved = self
            .files
            .save_on_leaving
            .clone()
            .map_or(Ok(()), |path| self.save_now(Request::SaveOnLeaving(path)));
        // A request that is cut short belongs in the recovery file, as far as it got.
        self.suspend_reports();
        self.explorer.stop();
        self.explorer.wait(STOPPING_TIME);
        self.explorer.flush_autosave();
        saved?;
        match self.explorer.autosave_failure() {
            Some(cause) => Err(Diagnostic::error(
                "recovery",
                format!("can't keep your unsaved work: {cause}"),
            )
            .into()),
            None => Ok(()),
        }
    }
}
