//! `rhoscope settings` and `rhoscope keys`: the program's own tables, to read or to hand out.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::Outcome;
use super::options::{ProblemOptions, THEORY};
use super::output::{self, Format};
use crate::explain::{Learners, Report};
use crate::learners::Catalogue;
use crate::report::{Tone, text};
use crate::syntax::Diagnostics;
use crate::tui;

/// List every setting, with the value that a problem, a preset and --set give it
#[derive(Debug, clap::Args)]
#[command(mut_arg(THEORY, |theory| theory.hide(true)))]
pub struct Settings {
    #[command(flatten)]
    options: ProblemOptions,

    #[command(flatten)]
    format: Format,
}

/// List the explorer's keys, glyphs and commands
#[derive(Debug, clap::Args)]
pub struct Keys {}

pub fn settings(Settings { options, format }: &Settings) -> Result<Outcome, Diagnostics> {
    let settings = options.load()?.settings;
    format.print(&Values {
        settings: Catalogue::default()
            .keys()
            .iter()
            .map(|key| (key.name, key.get(&settings)))
            .collect(),
    })?;
    Ok(Outcome::Success)
}

pub fn keys(_: &Keys) -> Result<Outcome, Diagnostics> {
    output::print_with(|out| write!(out, "{}", tui::help()))?;
    Ok(Outcome::Success)
}

#[derive(Serialize)]
struct Values {
    settings: BTreeMap<&'static str, String>,
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut report = Report::default();
        report.table("llw");
        for key in Catalogue::default().keys() {
            let options = Some(&key.options).filter(|options| options.len() > 2);
            let options = options
                .map(|options| format!(" One of {}.", options.join(", ")))
                .unwrap_or_default();
            report.row([
                key.name.into(),
                Tone::Code.of(&self.settings[key.name]),
                text![key.help, options],
            ]);
        }
        report.fmt(f)
    }
}
