//! The first screen when no problem is named: the bundled problems, each beside its text.

use std::path::PathBuf;

use crossterm::event::{Event, MouseButton, MouseEventKind};
use itertools::Itertools;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::app::{Effect, Screen};
use super::chrome;
use super::keymap::{Keymap, bind};
use super::reader::Reader;
use super::theme::Look;
use super::workspace::Workspace;
use crate::explain::report::text;
use crate::explain::{Report, Text, Tone};
use crate::explorer::Opening;
use crate::problem::Choices;
use crate::problem::bundled::{BUNDLED, Bundled};
use crate::syntax::Diagnostics;

#[derive(Clone, Copy)]
enum Command {
    Move(isize),
    Scroll(isize),
    Open,
    Quit,
}

const KEYS: Keymap<Command> = Keymap {
    title: "Gallery",
    bindings: &[
        bind("Enter l Right e Space", Command::Open, "Open").in_bar("open"),
        bind("j Down", Command::Move(1), "Next").in_bar("next"),
        bind("k Up", Command::Move(-1), "Previous").in_bar("previous"),
        bind("g Home", Command::Move(isize::MIN), "First"),
        bind("G End", Command::Move(isize::MAX), "Last"),
        bind("PageDown C-d", Command::Scroll(8), "Scroll the text down").in_bar("read on"),
        bind("PageUp C-u", Command::Scroll(-8), "Scroll the text up"),
        bind("q Esc C-c", Command::Quit, "Quit").in_bar("quit"),
    ],
};

pub struct Gallery {
    choices: Choices,
    save_on_leaving: Option<PathBuf>,
    selected: usize,
    preview: Reader,
    /// Where the list was last drawn, and its first entry there.
    list: (Rect, usize),
}

impl Gallery {
    pub fn new(choices: Choices, save_on_leaving: Option<PathBuf>) -> Self {
        Self { choices, save_on_leaving, selected: 0, preview: preview(&BUNDLED[0]), list: Default::default() }
    }

    fn select(&mut self, index: usize) {
        self.selected = index.min(BUNDLED.len() - 1);
        self.preview = preview(&BUNDLED[self.selected]);
    }

    fn open(&self) -> Result<Workspace, Diagnostics> {
        let mut opening = Opening::of(BUNDLED[self.selected].input())?;
        opening.amend(self.choices.clone(), None);
        Workspace::open(opening, self.save_on_leaving.clone())
    }

    fn draw_list(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let area = chrome::titled(frame, area, &Tone::Heading.of("Problems"), &Text::default(), look);
        let first = (self.selected + 1).saturating_sub(area.height.into());
        let name_width = BUNDLED.iter().map(|bundled| bundled.name.len()).max().unwrap_or_default();
        for ((index, bundled), row) in BUNDLED.iter().enumerate().skip(first).zip(area.rows()) {
            let cursor = if index == self.selected { "› " } else { "  " };
            let entry = text![cursor, Tone::Code.of(bundled.name).padded(name_width + 2), bundled.summary()];
            chrome::line(frame, row, &entry, look);
            if index == self.selected {
                frame.buffer_mut().set_style(row, look.cursor());
            }
        }
        self.list = (area, first);
    }
}

fn preview(bundled: &Bundled) -> Reader {
    let mut report = Report::new(format!("{}.pl", bundled.name));
    let lines = bundled.text.lines().skip(1).skip_while(|line| line.trim() == "%");
    for (is_comment, mut lines) in &lines.chunk_by(|line| line.starts_with('%')) {
        match is_comment {
            true => _ = report.paragraph(lines.map(|line| line.trim_start_matches('%').trim()).join(" ")),
            false => lines.by_ref().for_each(|line| _ = report.paragraph(Tone::Code.of(line))),
        }
    }
    Reader::of(report)
}

impl Screen for Gallery {
    fn handle(&mut self, event: &Event, _: &mut Look) -> Effect {
        let command = match *event {
            Event::Key(key) => KEYS.command(key),
            Event::Mouse(mouse) => {
                let (list, first) = self.list;
                let is_in_list = list.contains(Position::new(mouse.column, mouse.row));
                let pointed = first + usize::from(mouse.row.saturating_sub(list.y));
                let wheel = if is_in_list { Command::Move } else { Command::Scroll };
                match mouse.kind {
                    MouseEventKind::ScrollDown => Some(wheel(1)),
                    MouseEventKind::ScrollUp => Some(wheel(-1)),
                    MouseEventKind::Down(MouseButton::Left) if is_in_list && pointed == self.selected => {
                        Some(Command::Open)
                    }
                    MouseEventKind::Down(MouseButton::Left) if is_in_list => {
                        Some(Command::Move(pointed as isize - self.selected as isize))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        match command {
            Some(Command::Move(rows)) => self.select(self.selected.saturating_add_signed(rows)),
            Some(Command::Scroll(lines)) => self.preview.scroll(lines),
            Some(Command::Open) => match self.open() {
                Ok(workspace) => return Effect::Open(Box::new(workspace)),
                Err(refusal) => self.preview = Reader::of(Report::of_diagnostics("It can't be opened", &refusal.0)),
            },
            Some(Command::Quit) => return Effect::Quit,
            None => {}
        }
        Effect::None
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let [header, body, keys] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        let [list, preview] = match area.width >= 160 {
            true => Layout::horizontal([Constraint::Length(78), Constraint::Fill(1)]).spacing(1).areas(body),
            false => {
                let rows = (BUNDLED.len() as u16 + 1).min(body.height * 3 / 5);
                Layout::vertical([Constraint::Length(rows), Constraint::Fill(1)]).areas(body)
            }
        };
        let advice = Tone::Quiet.of(" · open a problem below, or your own with rhoscope FILE");
        chrome::line(frame, header, &text![" ", Tone::Heading.of("rhoscope"), advice], look);
        self.draw_list(frame, list, look);
        let title = Tone::Heading.of(self.preview.title());
        self.preview.draw(frame, preview, &title, false, look);
        chrome::key_bar(frame, keys, KEYS.hints(), look);
    }
}
