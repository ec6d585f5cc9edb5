//! `rhoscope completions` and `rhoscope man`: the files that go with an installation.

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Cli, Outcome, output};
use crate::syntax::{Diagnostic, Diagnostics};

/// Print the completions for a shell
#[derive(Debug, clap::Args)]
pub struct Completions {
    shell: Shell,
}

/// Print the man page, of rhoscope or of one of its commands
#[derive(Debug, clap::Args)]
pub struct Manual {
    #[arg(value_name = "COMMAND")]
    command: Option<String>,
}

pub fn completions(&Completions { shell }: &Completions) -> Result<Outcome, Diagnostics> {
    // The generator panics on a closed pipe, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut Cli::command(),
        env!("CARGO_PKG_NAME"),
        &mut script,
    );
    output::print_with(|out| out.write_all(&script))?;
    Ok(Outcome::Success)
}

pub fn manual(Manual { command }: &Manual) -> Result<Outcome, Diagnostics> {
    let mut whole = Cli::command().disable_help_subcommand(true);
    whole.build();
    let part: &Command = match command {
        None => &whole,
        Some(name) => whole.find_subcommand(name).ok_or_else(|| {
            Diagnostic::error("usage", format!("there is no command `{name}`"))
                .with_help("`rhoscope --help` lists them")
        })?,
    };
    output::print_with(|out| Man::new(part.clone()).render(out))?;
    Ok(Outcome::Success)
}
