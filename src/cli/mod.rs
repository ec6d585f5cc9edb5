//! Arguments and printing. Each command is one file, with its `Args` and its `run`.

mod audit;
mod check;
mod convert;
mod cover;
mod explore;
mod export;
mod forest;
mod install;
mod lesson;
mod listings;
mod options;
mod output;
mod progress;
mod race;
mod refine;
mod relate;
mod solve;
mod why;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::prolog::Interrupted;
use crate::search::Limit;
use crate::syntax::{Diagnostic, Diagnostics};

const AFTER_HELP: &str = "\
Examples:
  rhoscope                              Open the gallery of problems and lessons
  rhoscope member                       Explore a bundled problem; ? lists the keys
  rhoscope mine.pl --preset fast        Explore your own, with another learner
  rhoscope --theory 'p(X,Y).' --set steps=rho1
                                        Walk down from a clause, with no problem
  rhoscope solve append --json          Search to the end, for a script
  rhoscope why member --theory 'member(X,[X|T]).'
                                        Ask why the search did not return a theory
  rhoscope lesson hyper                 Play a lesson

Exit status: 0 for success, 1 for an honest no, 2 for input that can't be used.";

#[derive(Debug, Parser)]
#[command(version, about, args_conflicts_with_subcommands = true, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    explore: explore::Args,
}

#[derive(Debug, Subcommand)]
enum Command {
    Solve(solve::Args),
    Refine(refine::Args),
    Cover(cover::Args),
    Why(why::Args),
    Check(check::Args),
    Convert(convert::Args),
    Forest(forest::Args),
    Race(race::Args),
    Relate(relate::Args),
    Audit(audit::Args),
    Export(export::Args),
    Lesson(lesson::Args),
    Settings(listings::Settings),
    Keys(listings::Keys),
    Completions(install::Completions),
    Man(install::Manual),
}

/// How a command ended, given that its input was usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Success,
    /// What was asked for was not found, or not in full.
    No,
}

/// Does what the process's arguments ask, and returns the status to exit with.
pub fn run() -> ExitCode {
    match Cli::parse().run() {
        Ok(Outcome::Success) => ExitCode::SUCCESS,
        Ok(Outcome::No) => ExitCode::from(1),
        Err(errors) => {
            output::tell(errors);
            ExitCode::from(2)
        }
    }
}

impl Cli {
    fn run(self) -> Result<Outcome, Diagnostics> {
        match self.command {
            None => explore::run(&self.explore),
            Some(Command::Solve(args)) => solve::run(&args),
            Some(Command::Refine(args)) => refine::run(&args),
            Some(Command::Cover(args)) => cover::run(&args),
            Some(Command::Why(args)) => why::run(&args),
            Some(Command::Check(args)) => check::run(&args),
            Some(Command::Convert(args)) => convert::run(&args),
            Some(Command::Race(args)) => race::run(&args),
            Some(Command::Relate(args)) => relate::run(&args),
            Some(Command::Audit(args)) => audit::run(&args),
            Some(Command::Export(args)) => export::run(&args),
            Some(Command::Lesson(args)) => lesson::run(&args),
            Some(Command::Settings(args)) => listings::settings(&args),
            Some(Command::Keys(args)) => listings::keys(&args),
            Some(Command::Completions(args)) => install::completions(&args),
            Some(Command::Man(args)) => install::manual(&args),
            Some(Command::Forest(args)) => forest::run(&args),
        }
    }
}

/// The error for an interrupted command. Only `max_seconds` can interrupt one.
fn out_of_time(_: Interrupted) -> Diagnostic {
    Diagnostic::error(
        "limit",
        format!("there was no answer within {}", Limit::SECONDS),
    )
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    #[test]
    fn the_arguments_are_consistent() {
        super::Cli::command().debug_assert();
    }
}
