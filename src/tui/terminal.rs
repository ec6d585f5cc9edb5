//! The real terminal: taking it over, the loop that feeds and draws, and giving it back whatever happens.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;
use std::{panic, thread};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event, KeyEvent,
    MouseEventKind,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::{App, Effect};
use super::notation::Keys;

/// Work that ends this soon after a key is drawn in the key's own frame, with no flash of progress.
const GRACE: Duration = Duration::from_millis(6);
/// The time between frames while work goes on and no key comes.
const BUSY_FRAME: Duration = Duration::from_millis(30);
const IDLE_TICK: Duration = Duration::from_millis(400);

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

enum Message {
    Input(io::Result<Event>),
    #[cfg(unix)]
    Signal(i32),
}

/// Runs until the user quits or a signal comes, and then lets the screens save. A signal that asks the
/// program to end takes its course after that.
pub fn run<T>(app: &mut App, keys: &Keys, leave: impl FnOnce(&mut App) -> T) -> io::Result<T> {
    let (sender, messages) = mpsc::channel();
    #[cfg(unix)]
    forward_signals(sender.clone())?;
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        give_back();
        report_panic(panic);
    }));
    let ending = Console::take().and_then(|mut console| {
        // On its own thread, because reading a terminal that has hung up may never return.
        thread::spawn(move || while sender.send(Message::Input(event::read())).is_ok() {});
        console.serve(app, keys.0.iter().copied().collect(), &messages)
    });
    give_back();
    let left = leave(app);
    #[cfg(unix)]
    if let Ok(Some(signal)) = ending {
        signal_hook::low_level::emulate_default_handler(signal)?;
    }
    ending.map(|_| left)
}

#[cfg(unix)]
fn forward_signals(sender: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP])?;
    thread::spawn(move || signals.forever().try_for_each(|signal| sender.send(Message::Signal(signal))).ok());
    Ok(())
}

/// Safe to call at any time, from any thread. There is nothing to do about a failure.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableMouseCapture, DisableBracketedPaste);
        // tmux spills what is left on a resized screen into the scrollback.
        _ = execute!(io::stdout(), Clear(ClearType::All), LeaveAlternateScreen, cursor::Show);
        _ = terminal::disable_raw_mode();
    }
}

struct Console {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    has_mouse: bool,
}

impl Console {
    fn take() -> io::Result<Self> {
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
        // An old Windows console has no bracketed paste, and works without it.
        _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(Self { terminal: Terminal::new(CrosstermBackend::new(BufWriter::new(io::stdout())))?, has_mouse: false })
    }

    /// Returns the signal that ended it, if one did.
    fn serve(
        &mut self,
        app: &mut App,
        mut script: VecDeque<KeyEvent>,
        messages: &Receiver<Message>,
    ) -> io::Result<Option<i32>> {
        let mut effect = Effect::None;
        loop {
            if self.perform(effect)? || self.perform(app.wait(GRACE))? {
                return Ok(None);
            }
            self.draw(app)?;
            let scripted = (!app.is_busy()).then(|| script.pop_front()).flatten();
            let message = scripted.map(|key| Message::Input(Ok(Event::Key(key)))).or_else(|| listen(app, messages));
            effect = match message {
                None => Effect::None,
                Some(Message::Input(event)) => app.handle(&event?),
                #[cfg(unix)]
                Some(Message::Signal(signal_hook::consts::SIGTSTP)) => Effect::Suspend,
                #[cfg(unix)]
                Some(Message::Signal(signal)) => return Ok(Some(signal)),
            };
        }
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        match (std::mem::replace(&mut self.has_mouse, app.look.uses_mouse), app.look.uses_mouse) {
            (false, true) => execute!(io::stdout(), EnableMouseCapture)?,
            (true, false) => execute!(io::stdout(), DisableMouseCapture)?,
            _ => {}
        }
        // A worker that panics has given the terminal back, and its message must stay readable.
        if IS_TAKEN.load(Ordering::SeqCst) {
            self.terminal.draw(|frame| app.draw(frame))?;
        }
        Ok(())
    }

    /// Returns whether to quit.
    fn perform(&mut self, effect: Effect) -> io::Result<bool> {
        match effect {
            Effect::Copy(ref text) => execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))?,
            #[cfg(unix)]
            Effect::Suspend => {
                give_back();
                signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGTSTP)?;
                *self = Self::take()?;
            }
            _ => {}
        }
        Ok(matches!(effect, Effect::Quit))
    }
}

/// The next message, or `None` when it is time for a frame without one.
fn listen(app: &mut App, messages: &Receiver<Message>) -> Option<Message> {
    let receive = |timeout| {
        let is_idle_motion = |message: &Message| matches!(message, Message::Input(Ok(Event::Mouse(mouse))) if mouse.kind == MouseEventKind::Moved);
        messages.recv_timeout(timeout).ok().filter(|message| !is_idle_motion(message))
    };
    if app.is_busy() {
        return receive(BUSY_FRAME);
    }
    loop {
        match receive(IDLE_TICK) {
            None if !app.tick() => {}
            message => return message,
        }
    }
}
