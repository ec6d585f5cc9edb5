//! The screen that offers the unsaved work of earlier explorers, before the one that was asked for.

use std::time::Duration;

use crossterm::event::{Event, KeyCode};
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};

use super::app::{Destination, Effect, Screen};
use super::chrome;
use super::keymap::{Keymap, bind, hint};
use super::reader::Reader;
use super::theme::Look;
use super::workspace::Workspace;
use crate::explain::Report;
use crate::explorer::{Abandoned, Opening};
use crate::learners::Catalogue;
use crate::problem::Input;
use crate::report::{Text, Tone, counted, text};
use crate::syntax::Diagnostics;

#[derive(Clone, Copy)]
enum Command {
    /// Moves the selection by this many rows.
    Select(isize),
    Open,
    Drop,
    Later,
    Quit,
}

const KEYS: Keymap<Command> = Keymap {
    title: "Unsaved work",
    bindings: &[
        bind("Enter", Command::Open, "Open it").in_bar("open"),
        bind("d", Command::Drop, "Delete it").in_bar("drop"),
        bind("Esc", Command::Later, "Keep it for a later start").in_bar("keep for later"),
        bind("j Down", Command::Select(1), "Down").in_bar("down"),
        bind("k Up", Command::Select(-1), "Up").in_bar("up"),
        bind("q C-c", Command::Quit, "Keep it, and quit").in_bar("quit"),
    ],
};

pub struct RecoveryOffer {
    /// The screen closes when the last of them is gone.
    entries: Vec<Abandoned>,
    selected: usize,
    /// What there is to say about the selected entry.
    details: Reader,
    /// A key typed ahead for the explorer must not delete anything, so dropping asks first.
    is_confirming_drop: bool,
    destination: Option<Destination>,
    catalogue: Catalogue,
}

impl RecoveryOffer {
    /// `None` if there is nothing to offer. `below` is the screen that the user asked for.
    pub fn of(entries: Vec<Abandoned>, below: &dyn Screen) -> Option<Self> {
        let details = details(entries.first()?);
        Some(Self {
            entries,
            selected: 0,
            details,
            is_confirming_drop: false,
            destination: below.destination(),
            catalogue: below.catalogue(),
        })
    }

    fn select(&mut self, index: usize) {
        self.selected = index.min(self.entries.len() - 1);
        self.details = details(&self.entries[self.selected]);
    }

    fn open(&mut self) -> Result<Effect, Diagnostics> {
        let path = self.entries[self.selected].file.path();
        let opening = Opening::find_with(&[path.into()], &self.catalogue)?;
        // `--save` was meant for the problem on the command line, and must not be filled with
        // another.
        let texts = |input: &Input| {
            input
                .sources
                .iter()
                .map(|source| source.text.clone())
                .collect::<Vec<_>>()
        };
        let destination = self
            .destination
            .as_ref()
            .filter(|it| texts(&it.input) == texts(&opening.basis.input));
        let mut workspace =
            Workspace::open_in_background(opening, destination.map(|it| it.path.clone()))?;
        workspace.recover_from(self.entries.remove(self.selected).file);
        Ok(Effect::Replace(Box::new(workspace)))
    }

    fn drop_selected(&mut self) -> Effect {
        if let Err(error) = self.entries[self.selected].file.remove() {
            self.show_failure("It can't be dropped", &error.to_string());
            return Effect::None;
        }
        self.entries.remove(self.selected);
        if self.entries.is_empty() {
            return Effect::Close;
        }
        self.select(self.selected);
        Effect::None
    }

    fn show_failure(&mut self, title: &str, cause: &str) {
        self.details = failure(title, cause, &self.entries[self.selected]);
    }

    fn draw_entries(&self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let first = (self.selected + 1).saturating_sub(area.height.into());
        for ((index, entry), row) in self.entries.iter().enumerate().skip(first).zip(area.rows()) {
            let cursor = if index == self.selected { "› " } else { "  " };
            let age = Tone::Quiet.of(format!("{} ", ago(entry.age)));
            let line = chrome::spread(
                &text![cursor, description(entry)],
                &age,
                row.width.into(),
                ' ',
            );
            chrome::line(frame, row, &line, look);
            if index == self.selected {
                frame.buffer_mut().set_style(row, look.cursor());
            }
        }
    }
}

fn description(entry: &Abandoned) -> Text {
    let Ok(summary) = &entry.summary else {
        return Tone::Bad.of("A damaged file");
    };
    let name = if summary.name.is_empty() {
        "(no problem)"
    } else {
        &summary.name
    };
    let actions = counted(summary.actions_by_hand(), "action");
    text![
        Tone::Code.of(name),
        format!(" · {actions} by hand · {}", counted(summary.nodes, "node"))
    ]
}

fn details(entry: &Abandoned) -> Reader {
    if let Err(cause) = &entry.summary {
        return failure("This recovery file is damaged", cause, entry);
    }
    let mut report = Report::new("Recovery");
    report.paragraph(
        "An explorer ended before this expanding and pruning was saved. Opening it repeats the \
         actions. It is offered at every start until you save it or drop it.",
    );
    report
        .gap()
        .paragraph(Tone::Quiet.of(entry.file.path().display()));
    Reader::of(report)
}

fn failure(title: &str, cause: &str, entry: &Abandoned) -> Reader {
    let mut report = Report::new(title);
    for line in cause.lines() {
        report.paragraph(Tone::Bad.of(line));
    }
    report.gap().paragraph("The file is left as it was:");
    report.paragraph(Tone::Quiet.of(entry.file.path().display()));
    Reader::of(report)
}

/// An age in its largest whole unit, such as `3 hours ago`.
fn ago(age: Duration) -> String {
    const UNITS: [(&str, u64); 3] = [("day", 24 * 60 * 60), ("hour", 60 * 60), ("minute", 60)];
    let Some((unit, seconds)) = UNITS
        .into_iter()
        .find(|&(_, seconds)| age.as_secs() >= seconds)
    else {
        return "just now".into();
    };
    let count = age.as_secs() / seconds;
    format!("{count} {unit}{} ago", if count == 1 { "" } else { "s" })
}

impl Screen for RecoveryOffer {
    fn handle(&mut self, event: &Event, _: &mut Look) -> Effect {
        let Event::Key(key) = *event else {
            return Effect::None;
        };
        if std::mem::take(&mut self.is_confirming_drop) {
            return if key.code == KeyCode::Char('y') {
                self.drop_selected()
            } else {
                Effect::None
            };
        }
        match KEYS.command(key) {
            Some(Command::Select(by)) => self.select(self.selected.saturating_add_signed(by)),
            Some(Command::Open) => match self.open() {
                Ok(effect) => return effect,
                Err(refusal) => self.show_failure("It can't be opened", &refusal.to_string()),
            },
            Some(Command::Drop) => self.is_confirming_drop = true,
            Some(Command::Later) => return Effect::Close,
            Some(Command::Quit) => return Effect::Quit,
            None => {}
        }
        Effect::None
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let rows = self.entries.len().min(usize::from(area.height / 2)) as u16;
        let heights = [
            Constraint::Length(2),
            Constraint::Length(rows),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [header, entries, details, keys] = Layout::vertical(heights).areas(area);
        chrome::line(
            frame,
            header,
            &text![
                " ",
                Tone::Heading.of("rhoscope"),
                " · unsaved work was found"
            ],
            look,
        );
        self.draw_entries(frame, entries, look);
        let [_, details] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(details);
        let title = Tone::Heading.of(self.details.title());
        self.details.draw(frame, details, &title, false, look);
        if self.is_confirming_drop {
            let question = Tone::Unsure.of("Delete this work for good?");
            chrome::key_bar(
                frame,
                keys,
                [question, hint("y", "delete"), hint("n", "keep")],
                look,
            );
        } else {
            chrome::key_bar(frame, keys, KEYS.hints(), look);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_age_is_given_in_its_largest_unit() {
        for (seconds, text) in [
            (59, "just now"),
            (60, "1 minute ago"),
            (7300, "2 hours ago"),
            (260_000, "3 days ago"),
        ] {
            assert_eq!(ago(Duration::from_secs(seconds)), text);
        }
    }
}
