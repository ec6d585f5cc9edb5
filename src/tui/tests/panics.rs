//! Panics, in a real pseudo-terminal. Each test runs itself again in a process of its own, where
//! it builds an explorer with a bug in it, and presses keys there.

#![cfg(unix)]

use std::{env, fs, process};

use crossterm::event::{Event, KeyCode};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::pty::{Home, Terminal};
use crate::explain::{Link, Topic, View};
use crate::explorer::{Lesson, Opening, RecoveryFolder, planted};
use crate::search::NodeId;
use crate::syntax::{Diagnostics, Source};
use crate::tui::app::{Effect, Screen};
use crate::tui::{App, Keys, Look, Player, Workspace};

/// Set in the second process, which runs the explorer in the place of the test.
const IS_CHILD: &str = "RHOSCOPE_TEST_CHILD";

/// Starts the app in a terminal. `test` is the name of the test that calls this.
fn start(test: &str, app: impl FnOnce() -> App) -> (Home, Terminal) {
    if env::var_os(IS_CHILD).is_some() {
        let mut app = app();
        app.autosave_in(RecoveryFolder::of_user());
        crate::tui::terminal::run(&mut app, &Keys::default()).unwrap();
        process::exit(0);
    }
    let home = Home::new();
    let name = format!("tui::tests::panics::{test}");
    let mut command = home.command(
        env::current_exe().unwrap(),
        &["--exact", &name, "--nocapture"],
    );
    command.env(IS_CHILD, "1");
    (home, Terminal::start(command))
}

fn member(save_on_leaving: Option<&str>) -> Workspace {
    Workspace::open(
        Opening::find(&["member".into()]).unwrap(),
        save_on_leaving.map(Into::into),
    )
    .unwrap()
}

/// An app in which the first run to have refined three nodes panics.
fn with_a_bug_in_a_run(screen: impl Screen + 'static) -> App {
    *planted::AFTER_REFINING.lock() = Some(3);
    App::new(screen, Look::default())
}

#[test]
fn a_run_is_kept_as_far_as_it_got() {
    let (home, mut terminal) = start("a_run_is_kept_as_far_as_it_got", || {
        with_a_bug_in_a_run(member(None))
    });
    terminal
        .shows("generated 5 ")
        .press("er")
        .shows("Internal error: a bug in a run");
    terminal
        .shows("at src/explorer/panic.rs:")
        .shows("refined 3 ");
    assert!(
        terminal.screen().alternate_screen() && !terminal.screen().contents().contains("panicked")
    );
    home.keeps(&[r#"[{"expand":2},{"run":2}]"#]);
    terminal
        .press("u")
        .shows("Undid a run")
        .shows("refined 1 ")
        .press("\x12")
        .shows("refined 3 ");
    assert!(terminal.press("r").shows("Solved by").press(":wq\r").ends());
    super::open(home.path("member.json").to_str().unwrap()).shows("generated 162 · refined 31");
}

#[test]
fn a_report_shows_the_error_in_its_place() {
    static BROKEN: View = View {
        name: "broken",
        report: |_, node| panic!("a bug in the report on {node}"),
    };
    let (_home, mut terminal) = start("a_report_shows_the_error_in_its_place", || {
        let mut workspace = member(None);
        workspace.follow(Link::Open(Topic::View(&BROKEN, NodeId(1))));
        App::new(workspace, Look::default())
    });
    terminal
        .shows("Internal error")
        .shows("a bug in the report on #1");
    assert!(
        terminal
            .press("s")
            .shows("refined 1 ")
            .lacks("Internal error")
            .press("q")
            .ends()
    );
}

#[test]
fn a_race_goes_on_without_the_search_that_failed() {
    let (_home, mut terminal) = start("a_race_goes_on_without_the_search_that_failed", || {
        with_a_bug_in_a_run(member(None))
    });
    terminal
        .shows("generated 5 ")
        .press(":race max_clauses=3\r")
        .shows("member · race")
        .press("r");
    terminal
        .shows("An internal error has stopped a search")
        .shows("a bug in a run")
        .shows("solved");
    terminal
        .press("u")
        .lacks("internal error")
        .lacks("solved")
        .press("r");
    terminal.until(|screen| screen.contents().matches("solved").count() >= 2);
    assert!(terminal.press("q").shows("generated 5 ").press("q").ends());
}

#[test]
fn a_lesson_stops_its_script_and_can_play_it_again() {
    let (_home, mut terminal) = start("a_lesson_stops_its_script_and_can_play_it_again", || {
        let lesson = Lesson::read(&Source::new(
            "one.lesson",
            "# One\n## Run\n@problem member\n@keys rg\nIt runs.",
        ));
        with_a_bug_in_a_run(Player::new(lesson.unwrap()).unwrap())
    });
    terminal
        .shows("Internal error: a bug in a run")
        .shows("= return");
    assert!(terminal.press("=").shows("refined 31 ").press("q").ends());
}

/// A workspace whose drawing panics once `!` has been pressed.
struct Fragile {
    workspace: Workspace,
    is_broken: bool,
}

impl Screen for Fragile {
    fn handle(&mut self, event: &Event, look: &mut Look) -> Effect {
        self.is_broken |= event
            .as_key_event()
            .is_some_and(|key| key.code == KeyCode::Char('!'));
        self.workspace.handle(event, look)
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, look: Look) {
        assert!(!self.is_broken, "a bug in drawing");
        self.workspace.draw(frame, area, look);
    }

    fn wait(&mut self, timeout: std::time::Duration, look: &mut Look) -> Effect {
        self.workspace.wait(timeout, look)
    }

    fn is_busy(&self) -> bool {
        self.workspace.is_busy()
    }

    fn autosave_in(&mut self, folder: &RecoveryFolder) {
        self.workspace.autosave_in(folder);
    }

    fn leave(&mut self) -> Result<(), Diagnostics> {
        self.workspace.leave()
    }
}

/// Expands a node and breaks the drawing, which must leave the terminal as it was found.
fn break_the_drawing(test: &str, save_on_leaving: Option<&str>) -> Home {
    let fragile = || Fragile {
        workspace: member(save_on_leaving),
        is_broken: false,
    };
    let (home, mut terminal) = start(test, || App::new(fragile(), Look::default()));
    terminal
        .shows("generated 5 ")
        .press("e")
        .shows("Expanded")
        .press("!")
        .shows("a bug in drawing");
    assert!(!terminal.screen().alternate_screen() && !terminal.ends());
    home
}

#[test]
fn a_panic_in_drawing_saves() {
    let home = break_the_drawing("a_panic_in_drawing_saves", Some("saved.json"));
    super::open(home.path("saved.json").to_str().unwrap()).shows("refined 1 ");
    assert!(home.recovery_files().is_empty());
}

#[test]
fn a_panic_in_drawing_leaves_a_recovery_file() {
    let home = break_the_drawing("a_panic_in_drawing_leaves_a_recovery_file", None);
    fs::write(home.path("copy.json"), &home.recovery_files()[0]).unwrap();
    super::open(home.path("copy.json").to_str().unwrap()).shows("refined 1 ");
}
