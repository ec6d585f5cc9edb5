//! The real terminal: taking it over, the loop that feeds and draws, and giving it back whatever
//! happens.

use std::collections::VecDeque;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
    Event, KeyEvent, MouseEventKind,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use parking_lot::Mutex;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
#[cfg(unix)]
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};

use super::app::{App, Effect};
use super::notation::Keys;
use crate::explorer::{Panic, RecoveryFolder};
use crate::syntax::{Diagnostic, Diagnostics};

/// Work that ends this soon after a key is drawn in the key's own frame, with no flash of progress.
const QUICK_WORK: Duration = Duration::from_millis(6);
/// The time between frames while work goes on and no key comes.
const BUSY_FRAME: Duration = Duration::from_millis(30);
/// The time between two looks for news, such as a changed file, while nothing else happens.
const IDLE_TICK: Duration = Duration::from_millis(400);

/// Two signals that are sent together arrive within this time of each other, in either order.
#[cfg(unix)]
const SIGNAL_GAP: Duration = Duration::from_millis(30);
/// How long the thread that reads input may outlive the explorer.
const INPUT_POLL: Duration = Duration::from_millis(100);

/// Whether the terminal is in raw mode and shows our screen. The panic hook needs to know.
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Where the other threads send their messages, while an explorer is open.
static LISTENER: Mutex<Option<Sender<Message>>> = Mutex::new(None);

/// What the other threads send to the drawing thread.
enum Message {
    Input(io::Result<Event>),
    #[cfg(unix)]
    Signal(i32),
}

/// Why the loop ended, where the terminal did not fail.
enum Ending {
    Quit,
    #[cfg(unix)]
    Signal(i32),
}

/// Shows the app in the user's terminal, with their unsaved work kept and offered.
pub fn open(mut app: App, keys: &Keys) -> Result<(), Diagnostics> {
    if !io::stdout().is_terminal() {
        let help =
            "--screen 80x24 prints a screen as text, and `rhoscope solve` searches without one";
        return Err(
            Diagnostic::error("terminal", "the explorer needs a terminal")
                .with_help(help)
                .into(),
        );
    }
    app.autosave_in(RecoveryFolder::of_user());
    // The offer would take keys that are meant for the explorer, so it waits for a start without
    // them.
    if keys.0.is_empty() {
        app.offer_recovery();
    }
    run(&mut app, keys)
}

/// Shows the app, after pressing `keys`, until the user quits, a signal comes, the terminal is lost
/// or drawing panics. In each case the screens save first. A signal or a panic then takes its
/// course.
pub fn run(app: &mut App, keys: &Keys) -> Result<(), Diagnostics> {
    let (sender, messages) = mpsc::channel();
    let _listening = Listening::start(sender).map_err(unusable)?;
    let _containment = Panic::contain(give_back);
    let mut console = Console::new().map_err(unusable)?;
    let ending = panic::catch_unwind(AssertUnwindSafe(|| {
        console.take()?;
        forward_input();
        console.serve(app, keys.0.iter().copied().collect(), &messages)
    }));
    // Saving comes before any more writing to a terminal that may be gone.
    let saved = app.leave();
    drop(console);
    match ending {
        Ok(Ok(Ending::Quit)) => saved,
        Ok(Err(error)) => saved.and(Err(unusable(error).into())),
        #[cfg(unix)]
        Ok(Ok(Ending::Signal(signal))) => {
            print_failure(saved);
            Ok(signal_hook::low_level::emulate_default_handler(signal).map_err(unusable)?)
        }
        Err(payload) => {
            print_failure(saved);
            panic::resume_unwind(payload)
        }
    }
}

fn unusable(error: io::Error) -> Diagnostic {
    Diagnostic::error("terminal", format!("the terminal can't be used: {error}"))
}

/// For an error that can't be returned. `eprintln!` would panic if the terminal is gone.
fn print_failure(saved: Result<(), Diagnostics>) {
    if let Err(errors) = saved {
        _ = writeln!(io::stderr(), "{errors}");
    }
}

/// While this lives, signals and input go to the explorer. A program that uses the library goes on
/// after the explorer, and must get both back.
struct Listening;

impl Listening {
    fn start(sender: Sender<Message>) -> io::Result<Self> {
        *LISTENER.lock() = Some(sender);
        let listening = Self;
        #[cfg(unix)]
        forward_signals()?;
        Ok(listening)
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        *LISTENER.lock() = None;
    }
}

/// Returns whether an explorer was there to take the message.
fn send(message: Message) -> bool {
    LISTENER
        .lock()
        .as_ref()
        .is_some_and(|sender| sender.send(message).is_ok())
}

/// Reads on a thread of its own, because reading a terminal that has hung up may never return.
fn forward_input() {
    let next = || event::poll(INPUT_POLL)?.then(event::read).transpose();
    thread::spawn(move || {
        while LISTENER.lock().is_some() {
            let input = Panic::catch(next)
                .unwrap_or_else(|_| Err(io::Error::other("its input is unreadable")));
            let has_failed = input.is_err();
            if input
                .transpose()
                .is_some_and(|input| !send(Message::Input(input)))
                || has_failed
            {
                break;
            }
        }
    });
}

/// A handler can't be taken away again, so one thread serves the whole process. With no explorer
/// open, it lets a signal take its usual course.
#[cfg(unix)]
fn forward_signals() -> io::Result<()> {
    static IS_FORWARDING: AtomicBool = AtomicBool::new(false);
    if !IS_FORWARDING.swap(true, Ordering::SeqCst) {
        let mut signals = signal_hook::iterator::Signals::new([
            SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGCONT,
        ])?;
        thread::spawn(move || {
            for signal in signals
                .forever()
                .filter(|&signal| !send(Message::Signal(signal)))
            {
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
    Ok(())
}

/// Leaves the terminal as it was found. It can be called at any time, and ignores a failure.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        _ = execute!(io::stdout(), DisableMouseCapture, DisableBracketedPaste);
        // tmux spills what is left on a resized screen into the scrollback.
        _ = execute!(
            io::stdout(),
            Clear(ClearType::All),
            LeaveAlternateScreen,
            cursor::Show
        );
        _ = terminal::disable_raw_mode();
    }
}

/// Standard output while the terminal is taken, and a sink while it is not.
///
/// Dropping ratatui's `Terminal` writes to it, and prints any failure with `eprintln!`, which
/// panics on a closed terminal. By then this is a sink, so there is no failure.
struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if IS_TAKEN.load(Ordering::SeqCst) {
            io::stdout().write(bytes)
        } else {
            Ok(bytes.len())
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if IS_TAKEN.load(Ordering::SeqCst) {
            io::stdout().flush()
        } else {
            Ok(())
        }
    }
}

/// The terminal, with the modes that we have put it in. Dropping it gives the terminal back.
struct Console {
    terminal: Terminal<CrosstermBackend<BufWriter<Output>>>,
    /// Whether the terminal reports the mouse to us.
    has_mouse: bool,
}

impl Drop for Console {
    fn drop(&mut self) {
        give_back();
    }
}

impl Console {
    fn new() -> io::Result<Self> {
        Ok(Self {
            terminal: Terminal::new(CrosstermBackend::new(BufWriter::new(Output)))?,
            has_mouse: false,
        })
    }

    /// Takes the terminal, whatever state a shell has left it in, and makes the next frame whole.
    fn take(&mut self) -> io::Result<()> {
        // After SIGSTOP, crossterm believes that raw mode is still on, and would not set it again.
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        IS_TAKEN.store(true, Ordering::SeqCst);
        execute!(Output, EnterAlternateScreen)?;
        // An old Windows console has no bracketed paste, and works without it.
        _ = execute!(Output, EnableBracketedPaste);
        self.has_mouse = false;
        // Resizing clears the screen, and makes ratatui forget what it has drawn.
        let size = self.terminal.size()?;
        self.terminal.resize(size.into())
    }

    /// The main loop. The keys of `script` come before the user's, each when the last has been
    /// done.
    fn serve(
        &mut self,
        app: &mut App,
        mut script: VecDeque<KeyEvent>,
        messages: &Receiver<Message>,
    ) -> io::Result<Ending> {
        let mut effect = Effect::None;
        let mut early = None;
        loop {
            if perform(effect)? || perform(app.wait(QUICK_WORK))? {
                return Ok(Ending::Quit);
            }
            self.draw(app)?;
            let scripted = (early.is_none() && !app.is_busy())
                .then(|| script.pop_front())
                .flatten();
            let scripted = scripted.map(|key| Message::Input(Ok(Event::Key(key))));
            let message = early.take().or(scripted).or_else(|| listen(app, messages));
            effect = match message {
                None => Effect::None,
                Some(Message::Input(event)) => app.handle(&event?),
                #[cfg(unix)]
                Some(Message::Signal(SIGTSTP)) => Effect::Suspend,
                #[cfg(unix)]
                Some(Message::Signal(SIGCONT)) => {
                    // A shell ends a stopped job by sending this together with SIGTERM. To take the
                    // terminal from the background would stop the program again, before it could
                    // save.
                    early = messages.recv_timeout(SIGNAL_GAP).ok();
                    if !matches!(
                        early,
                        Some(Message::Signal(SIGHUP | SIGINT | SIGQUIT | SIGTERM))
                    ) {
                        self.take()?;
                    }
                    Effect::None
                }
                #[cfg(unix)]
                Some(Message::Signal(signal)) => return Ok(Ending::Signal(signal)),
            };
        }
    }

    fn draw(&mut self, app: &mut App) -> io::Result<()> {
        if self.has_mouse != app.look.uses_mouse {
            self.has_mouse = app.look.uses_mouse;
            if self.has_mouse {
                execute!(Output, EnableMouseCapture)?;
            } else {
                execute!(Output, DisableMouseCapture)?;
            }
        }
        self.terminal.draw(|frame| app.draw(frame))?;
        Ok(())
    }
}

/// Does what a screen has asked of the terminal. Returns whether to quit.
fn perform(effect: Effect) -> io::Result<bool> {
    match effect {
        Effect::Copy(ref text) => execute!(Output, CopyToClipboard::to_clipboard_from(text))?,
        #[cfg(unix)]
        Effect::Suspend => {
            // The SIGCONT that wakes the process makes the main loop take the terminal again.
            give_back();
            signal_hook::low_level::emulate_default_handler(SIGTSTP)?;
        }
        _ => {}
    }
    Ok(matches!(effect, Effect::Quit))
}

/// The next message, or `None` when it is time for a frame without one.
fn listen(app: &mut App, messages: &Receiver<Message>) -> Option<Message> {
    let receive = |timeout| {
        messages
            .recv_timeout(timeout)
            .ok()
            .filter(|message| !is_mouse_motion(message))
    };
    if app.is_busy() {
        return receive(BUSY_FRAME);
    }
    loop {
        match receive(IDLE_TICK) {
            // A terminal can close with no SIGHUP, and an idle screen writes nothing that could
            // fail.
            None if !io::stdout().is_terminal() => {
                return Some(Message::Input(Err(io::Error::other("it was closed"))));
            }
            None if !app.tick() => {}
            message => return message,
        }
    }
}

/// The pointer moves with no button down, which changes nothing on the screen.
fn is_mouse_motion(message: &Message) -> bool {
    matches!(
        message,
        Message::Input(Ok(Event::Mouse(mouse)))
            if mouse.kind == MouseEventKind::Moved
    )
}
