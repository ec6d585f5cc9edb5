//! The first screen when no problem is named: a list of the bundled problems and lessons, with a
//! preview of the selected one.

use std::path::PathBuf;

use crossterm::event::{Event, MouseButton, MouseEvent, MouseEventKind};
use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::app::{Effect, Screen};
use super::chrome;
use super::keymap::{Keymap, bind};
use super::lesson::{Player, prose};
use super::reader::Reader;
use super::theme::Look;
use super::workspace::Workspace;
use crate::explain::Report;
use crate::explorer::{Lesson, Opening};
use crate::learners::Catalogue;
use crate::problem::bundled::{BUNDLED, Bundled};
use crate::report::{Text, Tone, text};
use crate::settings::Choices;
use crate::syntax::Diagnostics;

/// The number of entries in a column.
const ROWS: usize = 8;
/// From this width, a column shows summaries beside the names.
const WIDE: u16 = 48;

#[derive(Clone, Copy)]
enum Command {
    /// Moves the selection by this many entries.
    Select(isize),
    /// Scrolls the preview by this many lines.
    Scroll(isize),
    Open,
    Quit,
}

const KEYS: Keymap<Command> = Keymap {
    title: "Gallery",
    bindings: &[
        bind("Enter e Space", Command::Open, "Open").in_bar("open"),
        bind("j Down", Command::Select(1), "Down").in_bar("down"),
        bind("k Up", Command::Select(-1), "Up").in_bar("up"),
        bind("l Right Tab", Command::Select(ROWS as isize), "Right").in_bar("right"),
        bind("h Left S-Tab", Command::Select(-(ROWS as isize)), "Left").in_bar("left"),
        bind("g Home", Command::Select(isize::MIN), "First"),
        bind("G End", Command::Select(isize::MAX), "Last"),
        bind("PageDown C-d", Command::Scroll(8), "Scroll the text down").in_bar("read on"),
        bind("PageUp C-u", Command::Scroll(-8), "Scroll the text up"),
        bind("q Esc C-c", Command::Quit, "Quit").in_bar("quit"),
    ],
};

enum Entry {
    Problem(&'static Bundled),
    Lesson(Lesson),
}

impl Entry {
    fn name_and_summary(&self) -> (&str, &str) {
        match self {
            Self::Problem(problem) => (problem.name, problem.summary()),
            Self::Lesson(lesson) => (&lesson.name, &lesson.title),
        }
    }

    fn preview(&self) -> Reader {
        let mut report = Report::new(self.name_and_summary().1);
        match self {
            Self::Problem(problem) => {
                let lines = problem
                    .text
                    .lines()
                    .skip(1)
                    .skip_while(|line| line.trim() == "%");
                for (is_comment, mut lines) in &lines.chunk_by(|line| line.starts_with('%')) {
                    match is_comment {
                        true => {
                            _ = report.paragraph(
                                lines
                                    .map(|line| line.trim_start_matches('%').trim())
                                    .join(" "),
                            )
                        }
                        false => lines
                            .by_ref()
                            .for_each(|line| _ = report.paragraph(Tone::Code.of(line))),
                    }
                }
            }
            Self::Lesson(lesson) => {
                lesson
                    .introduction
                    .iter()
                    .for_each(|paragraph| _ = report.gap().paragraph(prose(paragraph)));
                report.gap().table("rw");
                lesson.steps.iter().zip(1..).for_each(|(step, n)| {
                    _ = report.row([Tone::Quiet.of(n), step.heading.as_str().into()])
                });
            }
        }
        Reader::of(report)
    }
}

pub struct Gallery {
    catalogue: Catalogue,
    /// The preset and the settings from the command line, for whichever problem is opened.
    choices: Choices,
    save_on_leaving: Option<PathBuf>,
    /// The problems, then the lessons.
    entries: Vec<Entry>,
    selected: usize,
    preview: Reader,
    /// Where each entry was last drawn.
    places: Vec<Rect>,
}

impl Gallery {
    pub fn new(catalogue: Catalogue, choices: Choices, save_on_leaving: Option<PathBuf>) -> Self {
        let entries = BUNDLED
            .iter()
            .map(Entry::Problem)
            .chain(Lesson::bundled().map(Entry::Lesson))
            .collect_vec();
        Self {
            catalogue,
            choices,
            save_on_leaving,
            preview: entries[0].preview(),
            entries,
            selected: 0,
            places: Vec::new(),
        }
    }

    fn open(&self) -> Result<Box<dyn Screen>, Diagnostics> {
        Ok(match &self.entries[self.selected] {
            Entry::Lesson(lesson) => Box::new(Player::new(lesson.clone())?),
            Entry::Problem(problem) => {
                let mut opening = Opening::read(problem.input(), &self.catalogue)?;
                opening.amend(self.choices.clone(), None);
                Box::new(Workspace::open(opening, self.save_on_leaving.clone())?)
            }
        })
    }

    /// The command that a click or the wheel stands for.
    fn pointed(&self, mouse: MouseEvent) -> Option<Command> {
        let entry = self
            .places
            .iter()
            .position(|place| place.contains(Position::new(mouse.column, mouse.row)));
        let wheel = if entry.is_some() {
            Command::Select
        } else {
            Command::Scroll
        };
        match mouse.kind {
            MouseEventKind::ScrollDown => Some(wheel(1)),
            MouseEventKind::ScrollUp => Some(wheel(-1)),
            MouseEventKind::Down(MouseButton::Left) if entry == Some(self.selected) => {
                Some(Command::Open)
            }
            MouseEventKind::Down(MouseButton::Left) => {
                Some(Command::Select(entry? as isize - self.selected as isize))
            }
            _ => None,
        }
    }

    fn draw_entries(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let counts = [BUNDLED.len(), self.entries.len() - BUNDLED.len()];
        let sections: [Rect; 2] =
            Layout::horizontal(counts.map(|count| Constraint::Fill(count.div_ceil(ROWS) as u16)))
                .areas(area);
        self.places.clear();
        for ((section, title), count) in sections
            .into_iter()
            .zip(["Problems", "Lessons"])
            .zip(counts)
        {
            let section = chrome::titled(
                frame,
                section,
                &Tone::Heading.of(title),
                &Text::default(),
                look,
            );
            let columns =
                Layout::horizontal(vec![Constraint::Fill(1); count.div_ceil(ROWS)]).split(section);
            let place = |index: usize| {
                columns[index / ROWS]
                    .rows()
                    .nth(index % ROWS)
                    .unwrap_or_default()
            };
            self.places.extend((0..count).map(place));
        }
        for (index, (entry, &place)) in self.entries.iter().zip(&self.places).enumerate() {
            let (name, summary) = entry.name_and_summary();
            let cursor = if index == self.selected { "› " } else { "  " };
            let name = Tone::Code
                .of(name)
                .padded(if matches!(entry, Entry::Problem(_)) {
                    16
                } else {
                    11
                });
            let line = text![cursor, name, if place.width >= WIDE { summary } else { "" }];
            chrome::line(
                frame,
                place,
                &line.clipped(place.width.saturating_sub(1).into()),
                look,
            );
            if index == self.selected {
                frame.buffer_mut().set_style(place, look.cursor());
            }
        }
    }
}

impl Screen for Gallery {
    fn catalogue(&self) -> Catalogue {
        self.catalogue.clone()
    }

    fn handle(&mut self, event: &Event, _: &mut Look) -> Effect {
        let command = match *event {
            Event::Key(key) => KEYS.command(key),
            Event::Mouse(mouse) => self.pointed(mouse),
            _ => None,
        };
        match command {
            Some(Command::Select(by)) => {
                self.selected = self
                    .selected
                    .saturating_add_signed(by)
                    .min(self.entries.len() - 1);
                self.preview = self.entries[self.selected].preview();
            }
            Some(Command::Scroll(lines)) => self.preview.scroll(lines),
            Some(Command::Open) => match self.open() {
                Ok(screen) => return Effect::Open(screen),
                Err(refusal) => {
                    self.preview =
                        Reader::of(Report::of_diagnostics("It can't be opened", &refusal.0))
                }
            },
            Some(Command::Quit) => return Effect::Quit,
            None => {}
        }
        Effect::None
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let heights = [
            Constraint::Length(1),
            Constraint::Length(ROWS as u16 + 1),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [header, entries, preview, keys] = Layout::vertical(heights).areas(area);
        let advice =
            Tone::Quiet.of(" · open one of these, or a problem of your own with rhoscope FILE");
        chrome::line(
            frame,
            header,
            &text![" ", Tone::Heading.of("rhoscope"), advice],
            look,
        );
        self.draw_entries(frame, entries, look);
        let title = Tone::Heading.of(self.preview.title());
        self.preview.draw(frame, preview, &title, false, look);
        chrome::key_bar(frame, keys, KEYS.hints(), look);
    }
}
