//! One line that the user types.

use crossterm::event::{Event, KeyCode};
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::Paragraph;
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::notation;
use super::theme::Look;
use crate::report::{Text, Tone, text};

pub struct Prompt {
    label: Text,
    input: Input,
}

/// What an event has done to the prompt.
pub enum Typed {
    /// The user is still typing.
    Nothing,
    Cancelled,
    /// The user has pressed Enter on this text.
    Line(String),
}

impl Prompt {
    pub fn new(label: &str, text: &str) -> Self {
        Self {
            label: Tone::Heading.of(label),
            input: Input::new(text.into()),
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn set_text(&mut self, text: &str) {
        self.input = Input::new(text.into());
    }

    pub fn handle(&mut self, event: &Event) -> Typed {
        match event {
            Event::Key(key) if key.code == KeyCode::Enter => {
                return Typed::Line(self.text().trim().into());
            }
            Event::Key(key) if matches!(notation::name(*key).as_deref(), Some("Esc" | "C-c")) => {
                return Typed::Cancelled;
            }
            // Pasted lines are joined into one, where a Prolog comment would swallow all that
            // follows it. So comment lines are left out.
            Event::Paste(pasted) => {
                let lines = pasted
                    .split(['\n', '\r'])
                    .filter(|line| !line.trim_start().starts_with('%'));
                for c in itertools::join(lines, " ")
                    .chars()
                    .map(|c| if c.is_control() { ' ' } else { c })
                {
                    self.input.handle(InputRequest::InsertChar(c));
                }
            }
            _ => _ = self.input.handle_event(event),
        }
        Typed::Nothing
    }

    pub fn draw(&self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        let line = text![" ", &self.label, self.text()];
        let cursor = 1 + self.label.width() + self.input.visual_cursor();
        let scroll = (cursor + 1).saturating_sub(area.width.into());
        frame.render_widget(
            Paragraph::new(look.line(&line)).scroll((0, scroll.try_into().unwrap_or(u16::MAX))),
            area,
        );
        if !area.is_empty() {
            frame.set_cursor_position((area.x + (cursor - scroll) as u16, area.y));
        }
    }
}
