//! Turning a panic into an error that the explorer can show, so that a bug costs no work.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread::{self, ThreadId};

use parking_lot::Mutex;

use crate::explain::Report;
use crate::report::{Text, Tone, text};
use crate::syntax::Diagnostic;

/// `None` unless panics are contained.
static DRAWING: Mutex<Option<Drawing>> = Mutex::new(None);
/// The last panic that the hook saw. Only the hook is told where a panic happened.
static LATEST: Mutex<Option<Panic>> = Mutex::new(None);

/// The thread that draws, and what to call before a panic on it is printed.
type Drawing = (ThreadId, fn());

/// A panic that was caught.
#[derive(Clone, Debug)]
pub struct Panic {
    message: String,
    /// The place in the source code, as `file:line:column`.
    location: Option<String>,
}

impl Panic {
    /// While the result lives, a panic on another thread prints nothing, since that would garble
    /// the screen. One on this thread calls `before_printing`, and is then printed as usual.
    pub fn contain(before_printing: fn()) -> Containment {
        static HOOK: Once = Once::new();
        HOOK.call_once(|| {
            let print = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                let drawing = *DRAWING.lock();
                match drawing {
                    None => print(info),
                    Some((thread, before_printing)) if thread == thread::current().id() => {
                        before_printing();
                        print(info);
                    }
                    Some(_) => {
                        let location = info.location().map(ToString::to_string);
                        *LATEST.lock() = Some(Self {
                            message: message_of(info.payload()),
                            location,
                        });
                    }
                }
            }));
        });
        *DRAWING.lock() = Some((thread::current().id(), before_printing));
        Containment
    }

    /// Runs `work`, and returns its panic as an error. Unless panics are [contained](Self::contain)
    /// the panic goes on instead: a script or a test has no user to read the error, and must fail.
    pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Self> {
        panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
            if DRAWING.lock().is_none() {
                panic::resume_unwind(payload);
            }
            let message = message_of(&*payload);
            let seen = LATEST.lock().take_if(|latest| latest.message == message);
            seen.unwrap_or(Self {
                message,
                location: None,
            })
        })
    }

    /// One line, for the foot of the screen.
    pub fn summary(&self) -> Text {
        text![
            Tone::Bad.of("Internal error: "),
            self.message.lines().next().unwrap_or_default()
        ]
    }

    /// What happened, and what the user can do next.
    pub fn report(&self) -> Report {
        let mut report = Report::new("Internal error");
        for line in self.message.lines() {
            report.paragraph(Tone::Bad.of(line));
        }
        if let Some(location) = &self.location {
            report.paragraph(Tone::Quiet.of(format!("at {location}")));
        }
        report.gap().paragraph(
            "This is a bug in the program, and not in your problem. The tree and your actions \
             are kept, so you can go on, undo or save.",
        );
        report
    }
}

/// Dropping it lets panics print again, for a program that goes on after the explorer.
pub struct Containment;

impl Drop for Containment {
    fn drop(&mut self) {
        *DRAWING.lock() = None;
    }
}

impl From<Panic> for Diagnostic {
    fn from(panic: Panic) -> Self {
        let place = panic
            .location
            .map(|location| format!(" at {location}"))
            .unwrap_or_default();
        Self::error(
            "internal",
            format!("internal error{place}: {}", panic.message),
        )
    }
}

fn message_of(payload: &(dyn Any + Send)) -> String {
    let literal = payload.downcast_ref::<&str>().copied();
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    literal
        .or(formatted)
        .unwrap_or("a panic with no message")
        .into()
}

/// Runs `work` and then `cleanup` on `state`, as `try` and `finally` do in other languages.
pub fn with_cleanup<S, T>(
    state: &mut S,
    work: impl FnOnce(&mut S) -> T,
    cleanup: impl FnOnce(&mut S),
) -> T {
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(state)));
    cleanup(state);
    outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// Lets a test that has a process to itself make one run panic midway.
#[cfg(test)]
pub mod planted {
    use parking_lot::Mutex;

    use crate::search::Search;

    /// The number of refined nodes at which the next run panics.
    pub static AFTER_REFINING: Mutex<Option<u64>> = Mutex::new(None);

    /// Puts the planted panic before a run's test for pausing.
    pub fn before(mut pause: impl FnMut(&Search) -> bool) -> impl FnMut(&Search) -> bool {
        move |search| {
            let due = AFTER_REFINING
                .lock()
                .take_if(|count| *count == search.counts().refined);
            assert!(due.is_none(), "a bug in a run");
            pause(search)
        }
    }
}
