//! A program in a pseudo-terminal, and the screen that it draws. The integration tests and the
//! unit tests of panics both include this file.

#![allow(dead_code, reason = "each of the two test programs uses a part of it")]

use std::fs;
use std::io::{Read, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize};
use tempfile::TempDir;
use vt100::{MouseProtocolMode, Parser, Screen};

/// Only a hang takes this long.
const TIMEOUT: Duration = Duration::from_secs(60);

/// A folder that stands in for the user's, so that no test touches the real state folder.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("a folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A command that runs in this folder, and keeps its state under it.
    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> CommandBuilder {
        let mut command = CommandBuilder::new(program.as_ref());
        command.args(arguments);
        command.cwd(self.0.path());
        command.env("LC_ALL", "C.UTF-8");
        command.env("XDG_STATE_HOME", self.path("state"));
        command.env_remove("RUST_BACKTRACE");
        command
    }

    /// The text of each recovery file.
    pub fn recovery_files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("state/rhoscope/recovery"))
            .into_iter()
            .flatten()
            .flatten();
        let paths = entries.map(|entry| entry.path());
        let files = paths.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        });
        files
            .filter_map(|path| fs::read_to_string(path).ok())
            .collect()
    }

    /// Waits until there is one recovery file for each of these texts, and no other.
    #[track_caller]
    pub fn keeps(&self, texts: &[&str]) {
        let holds = || {
            let files = self.recovery_files();
            files.len() == texts.len()
                && texts
                    .iter()
                    .all(|text| files.iter().any(|file| file.contains(text)))
        };
        assert!(
            eventually(holds),
            "the recovery files do not hold {texts:?}: {:#?}",
            self.recovery_files()
        );
    }
}

/// Whether the condition comes to hold.
pub fn eventually(mut holds: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !holds() {
        if start.elapsed() > TIMEOUT {
            return false;
        }
        thread::sleep(Duration::from_millis(10));
    }
    true
}

/// Ends the program if its test fails.
struct Process(Box<dyn Child + Send + Sync>);

impl Process {
    #[track_caller]
    fn wait(&mut self) -> ExitStatus {
        assert!(
            eventually(|| self.0.try_wait().is_ok_and(|status| status.is_some())),
            "the program does not end"
        );
        self.0.wait().expect("an exit status")
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            _ = self.0.kill();
            _ = self.0.wait();
        }
    }
}

pub struct Terminal {
    process: Process,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    reading: JoinHandle<()>,
    parser: Parser,
    /// The terminal's modes before the program started.
    modes: String,
}

fn blank_screen() -> Parser {
    let rows = NonZero::new(24).expect("a height");
    let columns = NonZero::new(80).expect("a width");
    Parser::new(rows, columns, 0)
}

impl Terminal {
    pub fn start(command: CommandBuilder) -> Self {
        let pair = portable_pty::native_pty_system()
            .openpty(PtySize::default())
            .expect("a pseudo-terminal");
        let modes = format!("{:?}", pair.master.get_termios());
        let process = Process(
            pair.slave
                .spawn_command(command)
                .expect("the program starts"),
        );
        let mut reader = pair.master.try_clone_reader().expect("a reader");
        let (sender, output) = mpsc::channel();
        let reading = thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..length].to_vec()).is_ok()
            {}
        });
        let keyboard = pair.master.take_writer().expect("a writer");
        Self {
            process,
            master: pair.master,
            keyboard,
            output,
            reading,
            parser: blank_screen(),
            modes,
        }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard
            .write_all(keys.as_bytes())
            .expect("the keys are taken");
        self
    }

    pub fn resize(&mut self, rows: u16, cols: u16) -> &mut Self {
        self.master
            .resize(PtySize {
                rows,
                cols,
                ..PtySize::default()
            })
            .expect("a resize");
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        let command = format!(
            "kill -{name} {}",
            self.process.0.process_id().expect("a process")
        );
        assert!(
            Command::new("sh")
                .args(["-c", &command])
                .status()
                .expect("a shell")
                .success()
        );
        self
    }

    /// Does what a shell does once its job has stopped: line mode, and a screen of its own.
    pub fn reset(&mut self) -> &mut Self {
        let device =
            fs::File::open(self.master.tty_name().expect("a device")).expect("the terminal");
        assert!(
            Command::new("stty")
                .arg("sane")
                .stdin(device)
                .status()
                .expect("stty")
                .success()
        );
        self.parser = blank_screen();
        self
    }

    pub fn screen(&self) -> &Screen {
        self.parser.screen()
    }

    /// Takes in what the program writes next, if that is soon.
    pub fn read_briefly(&mut self) {
        if let Ok(bytes) = self.output.recv_timeout(Duration::from_millis(100)) {
            self.parser.process(&bytes);
        }
    }

    #[track_caller]
    pub fn until(&mut self, holds: impl Fn(&Screen) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self.screen()) {
            match self.output.recv_timeout(TIMEOUT) {
                Ok(bytes) if start.elapsed() < TIMEOUT => self.parser.process(&bytes),
                _ => panic!(
                    "what was awaited never came to this screen:\n{}",
                    self.screen().contents()
                ),
            }
        }
        self
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Self {
        self.until(|screen| screen.contents().contains(text))
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Self {
        self.until(|screen| !screen.contents().contains(text))
    }

    #[track_caller]
    pub fn is_given_back(&mut self) -> &mut Self {
        self.until(|screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
        })
    }

    /// Checks that the program ends and leaves the terminal as it was. Returns whether it
    /// succeeded.
    #[track_caller]
    pub fn ends(&mut self) -> bool {
        let status = self.is_given_back().process.wait();
        assert_eq!(format!("{:?}", self.master.get_termios()), self.modes);
        status.success()
    }

    /// Ends the program with no chance to save.
    pub fn kill(&mut self) {
        self.signal("KILL").process.wait();
    }

    /// Closes the terminal under the program, as closing its window does, and waits for it to end.
    #[track_caller]
    pub fn close(self) -> ExitStatus {
        let Self {
            mut process,
            master,
            mut keyboard,
            output,
            reading,
            ..
        } = self;
        // The reading thread holds the terminal open until it has read once more. Any key brings a
        // frame.
        drop(output);
        keyboard.write_all(b"1").expect("the key is taken");
        drop(keyboard);
        reading.join().expect("the reading ends");
        drop(master);
        process.wait()
    }
}
