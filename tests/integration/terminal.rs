//! The real binary in a pseudo-terminal.

#![cfg(unix)]

use std::io::{Read, Write};
use std::num::NonZero;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};
use vt100::{MouseProtocolMode, Parser, Screen};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(40);

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: Parser,
    /// The terminal's modes before the program started.
    modes: String,
}

impl Terminal {
    fn start(arguments: &[&str]) -> Self {
        let pair = portable_pty::native_pty_system().openpty(PtySize::default()).expect("a pseudo-terminal");
        let modes = format!("{:?}", pair.master.get_termios());
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_rhoscope"));
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env("LC_ALL", "C.UTF-8");
        let child = pair.slave.spawn_command(command).expect("the binary starts");
        let mut reader = pair.master.try_clone_reader().expect("a reader");
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                _ = sender.send(bytes[..length].to_vec());
            }
        });
        let keyboard = pair.master.take_writer().expect("a writer");
        let [rows, columns] = [24, 80].map(|side| NonZero::new(side).expect("a side"));
        Self { master: pair.master, child, keyboard, output, parser: Parser::new(rows, columns, 0), modes }
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).expect("the keys are taken");
        self
    }

    fn signal(&mut self, name: &str) -> &mut Self {
        let command = format!("kill -{name} {}", self.child.process_id().expect("a process"));
        assert!(Command::new("sh").args(["-c", &command]).status().expect("a shell").success());
        self
    }

    #[track_caller]
    fn until(&mut self, holds: impl Fn(&Screen) -> bool) -> &mut Self {
        while !holds(self.parser.screen()) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(error) => panic!("{error}, with this on the screen:\n{}", self.parser.screen().contents()),
            }
        }
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(text))
    }

    #[track_caller]
    fn is_given_back(&mut self) -> &mut Self {
        self.until(|screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
        })
    }

    /// Returns whether it ended with success.
    #[track_caller]
    fn ends(&mut self) -> bool {
        let status = self.is_given_back().child.wait().expect("an exit status");
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes);
        status.success()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn from_the_gallery_to_a_solution_and_out() {
    let mut terminal = Terminal::start(&[]);
    terminal.shows("insertion_sort").press("\r").shows("generated 5 ").press("sss").shows("refined 3 ");
    terminal.press("r").shows("generated 162 · refined 31").shows("member(A,[C|D]) :- member(A,D).");
    assert!(terminal.press("q").ends());
}

#[test]
fn the_screen_answers_during_a_run_and_escape_stops_it() {
    let mut terminal = Terminal::start(&["tests/problems/hard/quicksort.pl", "--keys", "r"]);
    terminal.shows("Running for").press("2").shows("[2 Cover]").shows("Running for");
    terminal.press("\x1b").shows("Stopped. Next is");
    assert!(terminal.press("q").ends());
}

#[test]
fn a_signal_gives_the_terminal_back_and_saves() {
    for signal in ["TERM", "INT", "HUP"] {
        let folder = tempfile::tempdir().expect("a folder");
        let saved = folder.path().join("saved.json");
        let mut terminal = Terminal::start(&["member", "--keys", "e", "--save", &saved.to_string_lossy()]);
        assert!(!terminal.shows("Expanded").signal(signal).ends());
        assert!(std::fs::read_to_string(saved).is_ok_and(|text| text.contains("\"expand\": 2")));
    }
}

#[test]
fn control_z_suspends_and_the_screen_comes_back() {
    let mut terminal = Terminal::start(&["member"]);
    terminal.shows("generated 5 ").press("\x1a").is_given_back();
    // The program stops itself just after it gives the terminal back, and an earlier signal is lost.
    while !terminal.signal("CONT").parser.screen().alternate_screen() {
        terminal
            .output
            .recv_timeout(Duration::from_millis(100))
            .iter()
            .for_each(|bytes| terminal.parser.process(bytes));
    }
    terminal.shows("generated 5 ").press("s").shows("refined 1 ");
    assert!(terminal.press("q").ends());
}

#[test]
fn the_mouse_can_be_let_go_and_any_size_is_survived() {
    let mut terminal = Terminal::start(&["member"]);
    terminal.until(|screen| screen.mouse_protocol_mode() != MouseProtocolMode::None);
    terminal.press("M").until(|screen| screen.mouse_protocol_mode() == MouseProtocolMode::None);
    for (rows, cols) in [(1, 1), (3, 200), (24, 80)] {
        terminal.master.resize(PtySize { rows, cols, ..PtySize::default() }).expect("a resize");
        terminal.press("s");
    }
    assert!(terminal.shows("refined 3 ").press("q").ends());
}
