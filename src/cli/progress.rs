//! The line that shows a long search at work.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use super::output;
use crate::prolog::{Fault, Interrupt};
use crate::search::{Counts, Driver, SharedSearch, Stop};

const REDRAW: Duration = Duration::from_millis(100);

/// Runs the search, and shows its counts if standard error is a terminal. It warns of each kind of
/// fault soon after the background meets it. Both read the search from threads of their own, so the
/// search spends nothing on them.
pub fn run(driver: &mut Driver, interrupt: &Interrupt) -> Stop {
    let search = Arc::clone(driver.shared());
    let line = progress_line(Arc::clone(&search));
    let problem = Arc::clone(&driver.setup().problem);
    let (running, has_ended) = mpsc::channel::<()>();
    let warn = move || {
        let mut told: Vec<Fault> = Vec::new();
        loop {
            let goes_on = has_ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout);
            let mut news = search.read().faults();
            news.retain(|fault| !told.iter().any(|it| it.is_like(fault)));
            if !news.is_empty() {
                line.suspend(|| output::warn_of_faults(news.clone(), problem.printer()));
            }
            told.extend(news);
            if !goes_on {
                break;
            }
        }
    };
    thread::scope(|scope| {
        scope.spawn(warn);
        let _running = running;
        driver.run(interrupt, |_| false)
    })
}

fn progress_line(search: SharedSearch) -> ProgressBar {
    let counts = move |_: &ProgressState, line: &mut dyn Write| {
        _ = line.write_str(&describe(search.read().counts()))
    };
    let style = ProgressStyle::with_template("{spinner} {elapsed}  {counts}")
        .expect("the template is well formed");
    let line = ProgressBar::new_spinner()
        .with_style(style.with_key("counts", counts))
        .with_finish(ProgressFinish::AndClear);
    if !line.is_hidden() {
        line.enable_steady_tick(REDRAW);
    }
    line
}

pub fn describe(
    Counts {
        generated,
        refined,
        waiting,
    }: Counts,
) -> String {
    format!("generated {generated}, refined {refined}, waiting {waiting}")
}
