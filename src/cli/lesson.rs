//! `rhoscope lesson`: playing a lesson, checking one, or listing them.

use std::path::PathBuf;

use serde::Serialize;

use super::Outcome;
use super::explore::Display;
use super::output::{self, Format};
use crate::explain::Report;
use crate::explorer::Lesson;
use crate::report::counted;
use crate::syntax::Diagnostics;
use crate::tui::{App, Player};

/// Play a lesson; with no name, list them
#[derive(Debug, clap::Args)]
pub struct Args {
    /// A bundled lesson, or the file of one of your own
    name: Option<PathBuf>,

    /// Play it to its end with no terminal, and report each step that does not show what it expects
    #[arg(long, requires = "name")]
    check: bool,

    #[command(flatten)]
    display: Display,

    #[command(flatten)]
    format: Format,
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    let Some(name) = &args.name else {
        let entry = |lesson: Lesson| Entry {
            steps: lesson.steps.len(),
            name: lesson.name,
            title: lesson.title,
        };
        args.format.print(&List {
            lessons: Lesson::bundled().map(entry).collect(),
        })?;
        return Ok(Outcome::Success);
    };
    let lesson = Lesson::find(name)?;
    if !args.check {
        return args
            .display
            .show(App::new(Player::new(lesson)?, args.display.look()));
    }
    let stale = Player::check(&lesson)?;
    output::warn(&stale);
    output::print_with(|out| {
        writeln!(
            out,
            "{}, {}",
            counted(lesson.steps.len(), "step"),
            counted(stale.len(), "mistake")
        )
    })?;
    Ok(if stale.is_empty() {
        Outcome::Success
    } else {
        Outcome::No
    })
}

#[derive(Serialize)]
struct List {
    lessons: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    name: String,
    title: String,
    steps: usize,
}

impl std::fmt::Display for List {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut report = Report::default();
        report.table("lw");
        for Entry { name, title, .. } in &self.lessons {
            report.row([name.as_str().into(), title.as_str().into()]);
        }
        report.fmt(f)
    }
}
