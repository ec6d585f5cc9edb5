//! A stack of screens, of which the top one has the keys.

use std::time::Duration;

use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::notation;
use super::theme::Look;
use crate::syntax::Diagnostics;

pub trait Screen {
    fn handle(&mut self, event: &Event, look: &mut Look) -> Effect;

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look);

    /// Takes in work that ends within `timeout`, and whatever that leads to.
    fn wait(&mut self, _patience: Duration, _look: &mut Look) -> Effect {
        Effect::None
    }

    /// Whether there is work to wait for.
    fn is_busy(&self) -> bool {
        false
    }

    /// Called now and then while nothing else happens. Returns whether there is news to draw.
    fn tick(&mut self) -> bool {
        false
    }

    /// The program is ending, by a key or by a signal.
    fn leave(&mut self) -> Result<(), Diagnostics> {
        Ok(())
    }
}

/// What a screen needs done beyond itself.
#[must_use]
pub enum Effect {
    None,
    Open(Box<dyn Screen>),
    /// Goes back to the screen below, or quits if there is none.
    Close,
    /// Takes the place of every screen.
    Replace(Box<dyn Screen>),
    Quit,
    Suspend,
    Copy(String),
}

pub struct App {
    screens: Vec<Box<dyn Screen>>,
    pub look: Look,
}

impl App {
    pub fn new(screen: impl Screen + 'static, look: Look) -> Self {
        Self { screens: vec![Box::new(screen)], look }
    }

    fn top(&mut self) -> (&mut dyn Screen, &mut Look) {
        (self.screens.last_mut().expect("the first screen is never closed").as_mut(), &mut self.look)
    }

    /// Returns what only the terminal can do.
    pub(super) fn handle(&mut self, event: &Event) -> Effect {
        let effect = match event {
            // Windows reports a key's release too.
            Event::Key(key) if key.kind == KeyEventKind::Release => Effect::None,
            Event::Key(key) if notation::name(*key).as_deref() == Some("C-z") => Effect::Suspend,
            _ => {
                let (screen, look) = self.top();
                screen.handle(event, look)
            }
        };
        self.apply(effect)
    }

    pub(super) fn wait(&mut self, timeout: Duration) -> Effect {
        let (screen, look) = self.top();
        let effect = screen.wait(timeout, look);
        self.apply(effect)
    }

    fn apply(&mut self, effect: Effect) -> Effect {
        match effect {
            Effect::Open(screen) => self.screens.push(screen),
            Effect::Replace(screen) => self.screens = vec![screen],
            Effect::Close if self.screens.len() > 1 => _ = self.screens.pop(),
            Effect::Close => return Effect::Quit,
            other => return other,
        }
        Effect::None
    }

    pub(super) fn is_busy(&self) -> bool {
        self.screens.last().is_some_and(|screen| screen.is_busy())
    }

    pub(super) fn tick(&mut self) -> bool {
        self.top().0.tick()
    }

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>) {
        let (screen, &mut look) = self.top();
        screen.draw(frame, frame.area(), look);
        look.finish(frame.buffer_mut());
    }

    pub fn leave(&mut self) -> Result<(), Diagnostics> {
        self.screens.iter_mut().try_for_each(|screen| screen.leave())
    }
}
