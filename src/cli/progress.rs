//! The line that shows a long search at work.

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressState, ProgressStyle};

use crate::prolog::Interrupt;
use crate::search::{Counts, Driver, Stop};

const REDRAW: Duration = Duration::from_millis(100);

/// Runs the search, and shows its counts if standard error is a terminal. The line reads the search
/// from a thread of its own, so the search spends nothing on it.
pub fn run(driver: &mut Driver, interrupt: &Interrupt) -> Stop {
    let search = Arc::clone(driver.shared());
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
    driver.run(interrupt, |_| false)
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
