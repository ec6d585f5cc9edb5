//! A stack of screens. The top one is drawn, and receives the keys.

use std::path::PathBuf;
use std::time::Duration;

use crossterm::event::{Event, KeyEventKind};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::notation;
use super::recovery::RecoveryOffer;
use super::theme::Look;
use crate::explorer::RecoveryFolder;
use crate::learners::Catalogue;
use crate::problem::Input;
use crate::syntax::Diagnostics;

/// How many rows one notch of the mouse wheel moves.
pub const WHEEL_ROWS: usize = 3;

/// Something that fills the terminal. The main loop calls `handle` for each event, then `wait`,
/// then `draw`.
pub trait Screen {
    /// Reacts to a key, a click or a paste. Slow work must go to another thread.
    fn handle(&mut self, event: &Event, look: &mut Look) -> Effect;

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look);

    /// Takes in the work of other threads that ends within `timeout`, and starts what comes next.
    fn wait(&mut self, _timeout: Duration, _look: &mut Look) -> Effect {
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

    /// Tells a screen that holds the user's work where to keep its recovery files.
    fn autosave_in(&mut self, _folder: &RecoveryFolder) {}

    /// Where the screen saves on leaving, if it does.
    fn destination(&self) -> Option<Destination> {
        None
    }

    /// The learners and operators that a file is opened with from this screen.
    fn catalogue(&self) -> Catalogue {
        Catalogue::default()
    }

    /// Saves what should be saved. The program is ending: by a key, a signal, a panic or the loss
    /// of its terminal.
    fn leave(&mut self) -> Result<(), Diagnostics> {
        Ok(())
    }
}

/// The file that `--save` names, and the problem that it was named for.
pub struct Destination {
    pub input: Input,
    pub path: PathBuf,
}

/// What a screen asks of the app or the terminal.
#[must_use]
pub enum Effect {
    None,
    /// Opens a screen over this one.
    Open(Box<dyn Screen>),
    /// Goes back to the screen below, or quits if there is none.
    Close,
    /// Takes the place of every screen.
    Replace(Box<dyn Screen>),
    Quit,
    /// Stops the process and returns to the shell, as Ctrl-Z does.
    Suspend,
    /// Puts text on the clipboard.
    Copy(String),
}

pub struct App {
    /// Never empty. The last is on top.
    screens: Vec<Box<dyn Screen>>,
    pub look: Look,
    /// `None` until [`Self::autosave_in`], so that `--screen` and tests leave no files behind.
    recovery_folder: Option<RecoveryFolder>,
}

impl App {
    pub fn new(screen: impl Screen + 'static, look: Look) -> Self {
        Self {
            screens: vec![Box::new(screen)],
            look,
            recovery_folder: None,
        }
    }

    /// Makes every screen, open or still to be opened, keep its unsaved work in this folder.
    pub fn autosave_in(&mut self, folder: RecoveryFolder) {
        self.screens
            .iter_mut()
            .for_each(|screen| screen.autosave_in(&folder));
        self.recovery_folder = Some(folder);
    }

    /// Opens a screen over the others, if earlier explorers have left unsaved work in the folder.
    pub fn offer_recovery(&mut self) {
        let abandoned = self
            .recovery_folder
            .iter()
            .flat_map(RecoveryFolder::abandoned)
            .collect();
        let (below, _) = self.top();
        if let Some(offer) = RecoveryOffer::of(abandoned, below) {
            self.screens.push(Box::new(offer));
        }
    }

    fn top(&mut self) -> (&mut dyn Screen, &mut Look) {
        (
            self.screens
                .last_mut()
                .expect("the first screen is never closed")
                .as_mut(),
            &mut self.look,
        )
    }

    /// Passes an event to the top screen. Returns any effect that only the terminal can carry out.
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

    /// Opens or closes a screen. Any other effect is passed on.
    fn apply(&mut self, mut effect: Effect) -> Effect {
        if let Effect::Open(screen) | Effect::Replace(screen) = &mut effect
            && let Some(folder) = &self.recovery_folder
        {
            screen.autosave_in(folder);
        }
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
        self.screens
            .iter_mut()
            .try_for_each(|screen| screen.leave())
    }
}
