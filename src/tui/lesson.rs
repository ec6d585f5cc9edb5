//! Playing a lesson: its sentences beside the real explorer, which the student can use as they
//! please.
//!
//! A step's script is the keys that bring the explorer to what the step speaks of. Going to a step
//! opens its problem afresh and presses all the keys up to it.

use std::collections::VecDeque;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::backend::TestBackend;
use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::{Frame, Terminal};

use super::app::{App, Effect, Screen};
use super::chrome;
use super::headless::Headless;
use super::keymap::{Keymap, bind};
use super::notation::Keys;
use super::reader::Reader;
use super::theme::Look;
use super::workspace::Workspace;
use crate::explain::Report;
use crate::explorer::{Lesson, Opening};
use crate::report::{Text, Tone, text};
use crate::syntax::{Diagnostic, Diagnostics, Place};

/// The script is played and checked on a screen of this size, so that keys such as PageDown do the
/// same on every terminal. At this size the pane is under the tree, so a check can read its text
/// line after line.
const SCRIPT_SCREEN: Size = Size::new(160, 70);
/// From this width, the sentences stand beside the explorer rather than over it.
const SIDE_BY_SIDE: u16 = 124;

#[derive(Clone, Copy)]
pub enum Command {
    /// Goes this many steps on. With 0, it plays the present step again.
    Go(isize),
    /// Scrolls the sentences by this many lines.
    Scroll(isize),
}

pub const KEYS: Keymap<Command> = Keymap {
    title: "In a lesson",
    bindings: &[
        bind("]", Command::Go(1), "The next step").in_bar("next"),
        bind("[", Command::Go(-1), "The previous step").in_bar("back"),
        bind(
            "=",
            Command::Go(0),
            "Come back to this step, after looking around",
        )
        .in_bar("return"),
        bind("}", Command::Scroll(3), "Scroll the sentences down"),
        bind("{", Command::Scroll(-3), "Scroll the sentences up"),
    ],
};

/// The screen of a lesson.
pub struct Player {
    lesson: Lesson,
    steps: Vec<ParsedStep>,
    /// The index of the step on show.
    step: usize,
    sentences: Reader,
    workspace: Workspace,
    /// A screen that the explorer has opened over itself, such as a race.
    overlay: Option<Box<dyn Screen>>,
    /// The keys that are left to bring the explorer to this step.
    script: VecDeque<KeyEvent>,
    /// Where the explorer is drawn, unseen, between two keys of the script.
    script_screen: Terminal<TestBackend>,
    /// Whether the explorer may show something other than what the step speaks of.
    has_left_script: bool,
}

/// A step of the lesson, with its problem read and its keys parsed.
struct ParsedStep {
    /// `None` if the step goes on from the one before it.
    opening: Option<Opening>,
    keys: Vec<KeyEvent>,
    /// The keys that ask the step's question. Later steps do not repeat them.
    question: Vec<KeyEvent>,
}

fn keys(text: &str, place: &Place) -> Result<Vec<KeyEvent>, Diagnostic> {
    let keys = text
        .parse::<Keys>()
        .map_err(|error| Diagnostic::error("lesson", error.to_string()).at(place.clone()))?;
    Ok(keys.0)
}

impl Player {
    /// Opens every problem at once, so that a mistake shows before the class and not during it.
    pub fn new(lesson: Lesson) -> Result<Self, Diagnostics> {
        let mut steps = Vec::new();
        for step in &lesson.steps {
            let question = step
                .question
                .iter()
                .map(|(kind, place)| keys(&format!(":ask {kind}<Enter>"), place));
            steps.push(ParsedStep {
                opening: step.scene.as_ref().map(|scene| scene.open()).transpose()?,
                keys: Diagnostics::gather(step.keys.iter().map(|place| keys(place.text(), place)))?
                    .concat(),
                question: Diagnostics::gather(question)?.concat(),
            });
        }
        let workspace = Workspace::open(
            steps[0]
                .opening
                .clone()
                .expect("the first step has a scene"),
            None,
        )?;
        let Ok(script_screen) =
            Terminal::new(TestBackend::new(SCRIPT_SCREEN.width, SCRIPT_SCREEN.height));
        let mut player = Self {
            lesson,
            steps,
            step: 0,
            sentences: Reader::default(),
            workspace,
            overlay: None,
            script: VecDeque::new(),
            script_screen,
            has_left_script: false,
        };
        player.go_to(0)?;
        Ok(player)
    }

    /// Plays a lesson to its end. Returns the steps that don't show what they expect, or can't ask
    /// what they ask.
    pub fn check(lesson: &Lesson) -> Result<Vec<Diagnostic>, Diagnostics> {
        let mut screen = Headless::new(
            App::new(Self::new(lesson.clone())?, Look::default()),
            SCRIPT_SCREEN.width,
            SCRIPT_SCREEN.height,
        );
        let mut mistakes = Vec::new();
        for step in &lesson.steps {
            // Only the explorer counts, and not the sentences that speak of it.
            let shown = itertools::join(
                screen
                    .text_from(sentences_width(SCRIPT_SCREEN.width))
                    .split_whitespace(),
                " ",
            );
            let question = step.question.iter().map(|(_, place)| {
                (
                    "Your answer:",
                    place,
                    "there is no such question to ask here",
                )
            });
            let expectations = step
                .expectations
                .iter()
                .map(|place| (place.text(), place, "the screen does not show this"));
            let unmet = expectations
                .chain(question)
                .filter(|(text, ..)| !shown.contains(text));
            mistakes.extend(
                unmet.map(|(_, place, mistake)| {
                    Diagnostic::error("lesson", mistake).at(place.clone())
                }),
            );
            screen.send(&Event::Key(KeyCode::Char(']').into()));
        }
        Ok(mistakes)
    }

    /// Opens the step's problem again and queues the keys up to the step, which undoes any looking
    /// around.
    fn go_to(&mut self, step: usize) -> Result<(), Diagnostics> {
        let first = self.steps[..=step]
            .iter()
            .rposition(|step| step.opening.is_some())
            .unwrap_or_default();
        if let Some(opening) = self.steps[first].opening.clone() {
            self.workspace = Workspace::open(opening, None)?;
        }
        let keys = self.steps[first..=step].iter().flat_map(|step| &step.keys);
        self.script = keys.chain(&self.steps[step].question).copied().collect();
        self.step = step;
        self.overlay = None;
        self.has_left_script = false;
        let mut report = Report::new("");
        for paragraph in &self.lesson.steps[step].paragraphs {
            report.gap().paragraph(prose(paragraph));
        }
        self.sentences = Reader::of(report);
        Ok(())
    }

    fn top(&mut self) -> &mut dyn Screen {
        self.overlay.as_deref_mut().unwrap_or(&mut self.workspace)
    }

    /// Opens or closes the overlay. Any other effect is passed on.
    fn apply(&mut self, effect: Effect) -> Effect {
        match effect {
            Effect::Open(screen) => self.overlay = Some(screen),
            Effect::Close => self.overlay = None,
            other => return other,
        }
        Effect::None
    }

    fn execute(&mut self, command: Command) {
        match command {
            Command::Scroll(lines) => self.sentences.scroll(lines),
            Command::Go(by) => {
                let step = self
                    .step
                    .saturating_add_signed(by)
                    .min(self.steps.len() - 1);
                if let Err(refusal) = self.go_to(step) {
                    self.sentences = Reader::of(Report::of_diagnostics("", &refusal.0));
                }
            }
        }
    }

    fn draw_sentences(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let [body, keys] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        let heading = Tone::Heading.of(&self.lesson.steps[self.step].heading);
        let title = text![
            Tone::Quiet.of(format!("{}/{} ", self.step + 1, self.steps.len())),
            heading
        ];
        self.sentences.draw(frame, body, &title, false, look);
        let is_last = self.step + 1 == self.steps.len();
        let hints = KEYS
            .hints()
            .zip([!is_last, self.step > 0, self.has_left_script])
            .filter(|(_, applies)| *applies);
        let hints = is_last
            .then(|| Tone::Good.of("The end"))
            .into_iter()
            .chain(hints.map(|(hint, _)| hint));
        let name = Tone::Quiet.of(format!("  {}", self.lesson.title));
        let hints = Text::join(hints, "  ").and(" ");
        chrome::line(
            frame,
            keys,
            &chrome::spread(&name, &hints, keys.width.into(), ' '),
            look,
        );
    }
}

/// A lesson's paragraph, in which what stands between backquotes is code.
pub fn prose(paragraph: &str) -> Text {
    Text::join(
        paragraph
            .split('`')
            .zip([Tone::Plain, Tone::Code].iter().cycle())
            .map(|(part, tone)| tone.of(part)),
        "",
    )
}

/// The width of the sentences beside the explorer, which keeps at least 80 columns.
fn sentences_width(width: u16) -> u16 {
    (width - 81).min(width / 4).max(42)
}

impl Screen for Player {
    fn handle(&mut self, event: &Event, look: &mut Look) -> Effect {
        let is_typing =
            self.overlay.is_none() && self.script.is_empty() && self.workspace.is_typing();
        if let Some(command) = event
            .as_key_event()
            .and_then(|key| KEYS.command(key))
            .filter(|_| !is_typing)
        {
            self.execute(command);
            return Effect::None;
        }
        if event.is_key() || event.is_mouse() {
            self.script.clear();
            self.has_left_script = true;
        }
        let effect = self.top().handle(event, look);
        self.apply(effect)
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let [sentences, explorer] = if area.width >= SIDE_BY_SIDE {
            let widths = [
                Constraint::Length(sentences_width(area.width)),
                Constraint::Fill(1),
            ];
            let [column, explorer] = Layout::horizontal(widths).spacing(1).areas(area);
            let height = column
                .height
                .min(self.sentences.lines_at(column.width).saturating_add(3));
            [Rect { height, ..column }, explorer]
        } else {
            let height = self
                .sentences
                .lines_at(area.width)
                .saturating_add(2)
                .min(area.height * 2 / 5);
            Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(area)
        };
        self.draw_sentences(frame, sentences, look);
        if !self.has_left_script {
            // What the step speaks of may be out of sight on a small screen.
            self.workspace.seek(
                self.lesson.steps[self.step]
                    .expectations
                    .iter()
                    .map(|place| place.text().into())
                    .collect(),
            );
        }
        self.top().draw(frame, explorer, look);
    }

    fn wait(&mut self, timeout: Duration, look: &mut Look) -> Effect {
        loop {
            let effect = self.top().wait(timeout, look);
            let effect = self.apply(effect);
            if std::mem::take(&mut self.workspace.has_panicked) {
                self.script.clear();
                self.has_left_script = true;
            }
            if self.top().is_busy() || self.script.is_empty() {
                return effect;
            }
            let screen = self.overlay.as_deref_mut().unwrap_or(&mut self.workspace);
            let Ok(_) = self
                .script_screen
                .draw(|frame| screen.draw(frame, frame.area(), *look));
            // A lesson may come from anyone, so its keys write no file, copy nothing and don't
            // quit.
            self.workspace.is_scripted = true;
            let effect = self
                .script
                .pop_front()
                .map(|key| self.top().handle(&Event::Key(key), look));
            self.workspace.is_scripted = false;
            _ = self.apply(effect.unwrap_or(Effect::None));
        }
    }

    fn is_busy(&self) -> bool {
        !self.script.is_empty() || self.overlay.as_deref().unwrap_or(&self.workspace).is_busy()
    }

    fn tick(&mut self) -> bool {
        self.top().tick()
    }
}
