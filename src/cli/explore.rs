//! With no command: the explorer.

use std::num::NonZeroU16;
use std::str::FromStr;

use super::Outcome;
use super::options::ProblemOptions;
use crate::syntax::{Diagnostic, Diagnostics};

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// Keys to press at the start: characters, and names such as <Enter>, <Esc> and <C-r>
    #[arg(long, allow_hyphen_values = true)]
    keys: Option<String>,

    /// Print a screen of this size as text, after --keys, and exit; needs no terminal
    #[arg(long, value_name = "WxH")]
    screen: Option<ScreenSize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ScreenSize {
    width: u16,
    height: u16,
}

impl ScreenSize {
    /// Every cell is held in memory.
    const LONGEST_SIDE: u16 = 2000;
}

impl FromStr for ScreenSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.parse().ok().map(NonZeroU16::get).filter(|&side| side <= Self::LONGEST_SIDE);
        let size =
            text.split_once('x').and_then(|(width, height)| Some(Self { width: side(width)?, height: side(height)? }));
        size.ok_or_else(|| format!("a size is written like 80x24, with sides from 1 to {}", Self::LONGEST_SIDE))
    }
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    args.options.load()?;
    Err(Diagnostic::error("usage", "a command is needed").with_help("`rhoscope --help` lists them").into())
}
