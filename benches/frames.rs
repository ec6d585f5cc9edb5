//! How long the real explorer takes from a key to its frame, in a pseudo-terminal of 160 by 50.

use std::error::Error;
use std::fs;
use std::io::{Read, Write};
use std::num::NonZero;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, PtySize};
use vt100::Parser;

const PROBLEM: &str = "tests/problems/hard/quicksort.pl";
const PRESSES: usize = 200;

type Outcome<T> = Result<T, Box<dyn Error>>;

struct Explorer {
    child: Box<dyn Child + Send + Sync>,
    keyboard: Box<dyn Write + Send>,
    output: Box<dyn Read + Send>,
    parser: Parser,
}

impl Explorer {
    /// Starts the explorer, and returns it with the time to its first frame.
    fn start(arguments: &[&str]) -> Outcome<(Self, Duration)> {
        let pair = portable_pty::native_pty_system().openpty(PtySize {
            rows: 50,
            cols: 160,
            ..PtySize::default()
        })?;
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_rhoscope"));
        command.args(arguments);
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env("LC_ALL", "C.UTF-8");
        // The user's own recovery files must not be offered, or added to.
        command.env(
            "XDG_STATE_HOME",
            format!(
                "{}/frames-{}",
                env!("CARGO_TARGET_TMPDIR"),
                fastrand::u64(..)
            ),
        );
        let parser = Parser::new(NonZero::try_from(50)?, NonZero::try_from(160)?, 0);
        let keyboard = pair.master.take_writer()?;
        let output = pair.master.try_clone_reader()?;
        let start = Instant::now();
        let mut explorer = Self {
            child: pair.slave.spawn_command(command)?,
            keyboard,
            output,
            parser,
        };
        explorer.press("", |screen| screen.contains("─ Tree"))?;
        Ok((explorer, start.elapsed()))
    }

    /// The time until the screen is as `is_done` wants it.
    fn press(&mut self, keys: &str, is_done: impl Fn(&str) -> bool) -> Outcome<Duration> {
        let start = Instant::now();
        let mut bytes = [0; 1 << 16];
        self.keyboard.write_all(keys.as_bytes())?;
        while !is_done(&self.parser.screen().contents()) {
            match self.output.read(&mut bytes)? {
                0 => return Err("the explorer ended".into()),
                length => self.parser.process(&bytes[..length]),
            }
        }
        Ok(start.elapsed())
    }

    /// Runs the search, past any solutions and limits, until the tree has this many nodes.
    fn grow(&mut self, nodes: u32) -> Outcome<()> {
        let command = format!(":until #{nodes}");
        let ends = ["matches, after", "Solved by", "at the limit", "exhausted"];
        loop {
            // Typing clears the message of the run before.
            self.press(&command, |screen| screen.contains(&command))?;
            self.press("\r", |screen| ends.iter().any(|end| screen.contains(end)))?;
            match self.parser.screen().contents() {
                screen if screen.contains("matches, after") => return Ok(()),
                screen if screen.contains("exhausted") => {
                    return Err("the search is too small".into());
                }
                _ => {}
            }
        }
    }

    /// Prints how long it takes to save the tree, and for another explorer to show it.
    fn save_and_show(&mut self) -> Outcome<()> {
        let folder = tempfile::tempdir()?;
        let path = folder
            .path()
            .join("saved.json")
            .to_string_lossy()
            .into_owned();
        let saving = self.press(&format!(":save {path}\r"), |screen| {
            screen.contains("Saved to")
        })?;
        if !fs::read_to_string(&path)?.contains("\"tree\": {") {
            return Err("the file holds no tree".into());
        }
        let megabytes = fs::metadata(&path)?.len() as f64 / 1e6;
        println!("  saving                       {saving:.1?}, {megabytes:.1} MB");
        // The first frame has the stored tree in it.
        let (mut opened, showing) = Self::start(&[&path])?;
        println!("  showing the saved tree       {showing:.1?}");
        let repeating = opened.press("", |screen| !screen.contains("its actions are repeated"))?;
        if opened.parser.screen().contents().contains("A record") {
            return Err("the actions gave another tree".into());
        }
        println!("  repeating its actions        {repeating:.1?}");
        Ok(())
    }

    /// Moves up and down the tree. A frame is there once the pane speaks of another node.
    fn walk(&mut self) -> Outcome<String> {
        let subject = |screen: &str| {
            screen
                .lines()
                .nth(2)
                .and_then(|row| row.rsplit_once("│  #"))
                .map(|(_, pane)| pane.to_owned())
        };
        let mut times = Vec::new();
        for keys in ["k", "k", "j", "j"].iter().cycle().take(PRESSES) {
            let before = subject(&self.parser.screen().contents());
            times.push(self.press(keys, |screen| {
                subject(screen).is_some() && subject(screen) != before
            })?);
        }
        times.sort();
        Ok(format!(
            "median {:.1?}, 99% {:.1?}, worst {:.1?}",
            times[PRESSES / 2],
            times[PRESSES * 99 / 100],
            times[PRESSES - 1]
        ))
    }
}

impl Drop for Explorer {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

fn measure(nodes: u32) -> Outcome<()> {
    let (mut explorer, first_frame) = Explorer::start(&[PROBLEM])?;
    explorer.grow(nodes)?;
    println!("{nodes} nodes");
    println!("  first frame of the problem   {first_frame:.1?}");
    explorer.save_and_show()?;
    println!("  a move, at rest              {}", explorer.walk()?);
    println!(
        "  a step                       {:.1?}",
        explorer.press("s", |screen| screen.contains("Step "))?
    );
    println!(
        "  undoing the step             {:.1?}",
        explorer.press("u", |screen| screen.contains("Undid a step"))?
    );
    explorer.press("r", |screen| screen.contains("Running"))?;
    println!("  a move, while it runs        {}", explorer.walk()?);
    println!(
        "  Esc                          {:.1?}",
        explorer.press("\x1b", |screen| screen.contains("Stopped"))?
    );
    explorer.press("u", |screen| screen.contains("Undid a run"))?;
    println!(
        "  undoing the whole first run  {:.1?}",
        explorer.press("u", |screen| screen.contains("refined 0 "))?
    );
    Ok(())
}

/// Under this preset most nodes have a clause of their own, which makes for the largest file.
fn measure_saving(preset: &str, nodes: u32) -> Outcome<()> {
    let (mut explorer, _) = Explorer::start(&[PROBLEM, "--preset", preset])?;
    explorer.grow(nodes)?;
    println!("{nodes} nodes, under the preset {preset}");
    explorer.save_and_show()
}

fn main() -> Outcome<()> {
    [10_000, 1_000_000].into_iter().try_for_each(measure)?;
    measure_saving("fast", 1_000_000)
}
