//! The real binary in a pseudo-terminal.

#![cfg(unix)]

use std::process::Command;

use vt100::MouseProtocolMode;

use crate::pty::{Home, Terminal, eventually};

pub const BINARY: &str = env!("CARGO_BIN_EXE_rhoscope");
/// A problem whose run goes on for longer than any test.
const HARD: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/problems/hard/quicksort.pl"
);

pub fn start(home: &Home, arguments: &[&str]) -> Terminal {
    Terminal::start(home.command(BINARY, arguments))
}

/// The screen of the exploration in `saved.json`, after these keys.
fn saved_screen(home: &Home, keys: &str) -> String {
    let output = Command::new(BINARY)
        .arg(home.path("saved.json"))
        .args(["--screen", "80x24", "--keys", keys])
        .output();
    let output = output.expect("the binary runs");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

#[test]
fn from_the_gallery_to_a_solution_and_out() {
    let home = Home::new();
    let mut terminal = start(&home, &[]);
    terminal
        .shows("insertion_sort")
        .press("\r")
        .shows("generated 5 ")
        .press("sss")
        .shows("refined 3 ");
    terminal
        .press("r")
        .shows("generated 162 · refined 31")
        .shows("member(A,[C|D]) :- member(A,D).");
    assert!(terminal.press("q").ends());
    assert!(!home.path("state").exists());
}

#[test]
fn the_screen_answers_during_a_run_and_escape_stops_it() {
    let home = Home::new();
    let mut terminal = start(&home, &[HARD, "--keys", "r"]);
    terminal
        .shows("Running for")
        .press("2")
        .shows("[2 Cover]")
        .shows("Running for");
    terminal.press("\x1b").shows("Stopped. Next is");
    assert!(terminal.press("q").ends());
}

#[test]
fn a_signal_gives_the_terminal_back_and_saves() {
    for signal in ["TERM", "INT", "HUP"] {
        let home = Home::new();
        let mut terminal = start(&home, &["member", "--keys", "e", "--save", "saved.json"]);
        assert!(!terminal.shows("Expanded").signal(signal).ends());
        assert!(
            saved_screen(&home, "u").contains("Undid an expansion"),
            "{signal}"
        );
        assert!(home.recovery_files().is_empty());
    }
}

#[test]
fn closing_the_terminal_saves_with_a_hang_up_or_without() {
    const PANICKED: u32 = 101;
    for (problem, keys, awaited, undone) in [
        ("member", "e", "Expanded", "Undid an expansion"),
        (HARD, "r", "Running for", "Undid a"),
    ] {
        for sends_hang_up in [true, false] {
            let home = Home::new();
            let mut command =
                home.command(BINARY, &[problem, "--keys", keys, "--save", "saved.json"]);
            command.set_controlling_tty(sends_hang_up);
            let mut terminal = Terminal::start(command);
            terminal.shows(awaited).lacks("refined 0 ");
            assert_ne!(terminal.close().exit_code(), PANICKED);
            assert!(
                saved_screen(&home, "u").contains(undone),
                "{problem}, {sends_hang_up}"
            );
        }
    }
}

#[test]
fn closing_the_terminal_during_a_run_keeps_the_run_with_the_work_by_hand() {
    let home = Home::new();
    let mut terminal = start(&home, &[HARD, "--keys", "er"]);
    terminal.shows("Running for").lacks("refined 1 ");
    terminal.close();
    home.keeps(&[r#"},{"run":"#]);
}

#[test]
fn control_z_suspends_and_the_screen_comes_back() {
    let home = Home::new();
    let mut terminal = start(&home, &["member"]);
    terminal.shows("generated 5 ").press("\x1a").is_given_back();
    // The program stops itself just after it gives the terminal back, and an earlier signal is
    // lost.
    assert!(eventually(|| {
        terminal.signal("CONT").read_briefly();
        terminal.screen().alternate_screen()
    }));
    terminal
        .shows("generated 5 ")
        .press("s")
        .shows("refined 1 ");
    assert!(terminal.press("q").ends());
}

#[test]
fn after_a_stop_that_cannot_be_caught_the_terminal_is_taken_again() {
    let home = Home::new();
    let mut terminal = start(&home, &["member"]);
    terminal
        .shows("generated 5 ")
        .shows("? help")
        .signal("STOP")
        .reset()
        .signal("CONT");
    terminal.until(|screen| {
        screen.alternate_screen() && screen.mouse_protocol_mode() != MouseProtocolMode::None
    });
    // With no Enter after it, a key comes through only in raw mode.
    terminal
        .shows("generated 5 ")
        .shows("? help")
        .press("s")
        .shows("refined 1 ");
    assert!(terminal.press("q").ends());
}

#[test]
fn the_mouse_can_be_let_go_and_any_size_is_survived() {
    let home = Home::new();
    let mut terminal = start(&home, &["member"]);
    terminal.until(|screen| screen.mouse_protocol_mode() != MouseProtocolMode::None);
    terminal
        .press("M")
        .until(|screen| screen.mouse_protocol_mode() == MouseProtocolMode::None);
    for (rows, columns) in [(1, 1), (3, 200), (24, 80)] {
        terminal.resize(rows, columns).press("s");
    }
    assert!(terminal.shows("refined 3 ").press("q").ends());
}
