//! With no command: the explorer.

use std::num::NonZeroU16;
use std::path::PathBuf;
use std::str::FromStr;

use super::options::{ProblemOptions, word};
use super::{Outcome, output};
use crate::learners::Catalogue;
use crate::syntax::Diagnostics;
use crate::tui::{self, App, Gallery, Headless, Keys, Look, Theme, Workspace};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// Save the exploration to this file on leaving
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,

    #[command(flatten)]
    display: Display,
}

/// How a screen is shown, for every command that opens one.
#[derive(Debug, clap::Args)]
pub struct Display {
    /// Keys to press at the start: characters, and names such as <Enter>, <Esc> and <C-r>
    #[arg(long, allow_hyphen_values = true)]
    keys: Option<Keys>,

    /// Print a screen of this size as text, after --keys, and exit; needs no terminal
    #[arg(long, value_name = "WxH")]
    screen: Option<ScreenSize>,

    /// Colours [default: auto, or mono if NO_COLOR is set]
    #[arg(long, value_name = "NAME", value_parser = word::<Theme>())]
    theme: Option<Theme>,

    /// Draw in plain ASCII
    #[arg(long)]
    ascii: bool,

    /// Leave the mouse to the terminal, to select text with
    #[arg(long)]
    no_mouse: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ScreenSize {
    width: u16,
    height: u16,
}

impl ScreenSize {
    /// Every cell is held in memory, so the size needs a bound.
    const LONGEST_SIDE: u16 = 2000;
}

impl FromStr for ScreenSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| {
            text.parse()
                .ok()
                .map(NonZeroU16::get)
                .filter(|&side| side <= Self::LONGEST_SIDE)
        };
        let size = text.split_once('x').and_then(|(width, height)| {
            Some(Self {
                width: side(width)?,
                height: side(height)?,
            })
        });
        size.ok_or_else(|| {
            format!(
                "a size is written like 80x24, with sides from 1 to {}",
                Self::LONGEST_SIDE
            )
        })
    }
}

pub fn run(
    Args {
        options,
        save,
        display,
    }: &Args,
) -> Result<Outcome, Diagnostics> {
    if options.problem.is_empty() && options.theory.is_none() {
        return display.show(App::new(
            Gallery::new(Catalogue::default(), options.choices(), save.clone()),
            display.look(),
        ));
    }
    let open = if display.screen.is_some() {
        Workspace::open
    } else {
        Workspace::open_at_once
    };
    display.show(App::new(
        open(options.open()?, save.clone())?,
        display.look(),
    ))
}

impl Display {
    /// The theme and the like. A printed screen does not depend on the environment.
    pub fn look(&self) -> Look {
        let usual = if self.screen.is_some() {
            Look::default()
        } else {
            Look::from_environment()
        };
        Look {
            theme: self.theme.unwrap_or(usual.theme),
            is_ascii: self.ascii || usual.is_ascii,
            uses_mouse: !self.no_mouse,
        }
    }

    /// Prints the app's screen for `--screen`, or else runs it in the terminal.
    pub fn show(&self, app: App) -> Result<Outcome, Diagnostics> {
        let keys = self.keys.clone().unwrap_or_default();
        if let Some(ScreenSize { width, height }) = self.screen {
            let mut headless = Headless::new(app, width, height);
            headless.press(&keys);
            output::print_with(|out| out.write_all(headless.text().as_bytes()))?;
            headless.app.leave()?;
        } else {
            tui::open(app, &keys)?;
        }
        Ok(Outcome::Success)
    }
}
