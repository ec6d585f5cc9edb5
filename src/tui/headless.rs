//! The explorer with no terminal, for `--screen` and for tests.

use std::time::Duration;

use crossterm::event::Event;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use unicode_width::UnicodeWidthStr;

use super::app::{App, Effect};
use super::notation::Keys;

/// An app that draws into memory.
pub struct Headless {
    pub app: App,
    terminal: Terminal<TestBackend>,
    pub has_quit: bool,
    /// The text that was last copied.
    pub clipboard: Option<String>,
}

impl Headless {
    pub fn new(app: App, width: u16, height: u16) -> Self {
        let Ok(terminal) = Terminal::new(TestBackend::new(width, height));
        let mut headless = Self {
            app,
            terminal,
            has_quit: false,
            clipboard: None,
        };
        headless.settle();
        headless
    }

    /// Presses keys, each once the work of the one before it has ended.
    pub fn press(&mut self, keys: &Keys) {
        keys.0.iter().for_each(|&key| self.send(&Event::Key(key)));
    }

    pub fn send(&mut self, event: &Event) {
        if let Event::Resize(width, height) = *event {
            self.terminal.backend_mut().resize(width, height);
        }
        if !self.has_quit {
            let effect = self.app.handle(event);
            self.perform(effect);
            self.settle();
        }
    }

    /// Stands in for the terminal in carrying out an effect.
    fn perform(&mut self, effect: Effect) {
        match effect {
            Effect::Quit => self.has_quit = true,
            Effect::Copy(text) => self.clipboard = Some(text),
            _ => {}
        }
    }

    /// Waits until all work has ended, and draws.
    fn settle(&mut self) {
        self.app.tick();
        loop {
            let effect = self.app.wait(Duration::from_secs(1));
            self.perform(effect);
            if !self.app.is_busy() {
                break;
            }
        }
        let Ok(_) = self.terminal.draw(|frame| self.app.draw(frame));
    }

    pub fn buffer(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    pub fn text(&self) -> String {
        self.text_from(0)
    }

    /// The screen as text, without the columns before `left`.
    pub fn text_from(&self, left: u16) -> String {
        let buffer = self.buffer();
        let line = |y| {
            let mut line = String::new();
            let mut x = left;
            while let Some(cell) = buffer.cell((x, y)) {
                line += cell.symbol();
                x += cell.symbol().width().max(1) as u16;
            }
            format!("{}\n", line.trim_end())
        };
        (0..buffer.area.height).map(line).collect()
    }
}
