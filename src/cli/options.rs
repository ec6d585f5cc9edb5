//! The options that commands share, and the problem, settings and theory that they come to.

use std::path::PathBuf;
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::output;
use crate::explain::Learners;
use crate::explorer::{Opening, Start};
use crate::learners::Catalogue;
use crate::logic::TypedClause;
use crate::problem::Problem;
use crate::search::{Driver, Setup};
use crate::settings::{Assignment, Choices, Preset, SettingError, Settings, Value};
use crate::syntax::{Diagnostic, Diagnostics, Source};

/// The id of [`ProblemOptions::problem`], by which a command makes it required.
pub const PROBLEM: &str = "problem";
/// The id of [`ProblemOptions::theory`], by which a command makes it required or says what it is
/// for.
pub const THEORY: &str = "theory";

#[derive(Debug, clap::Args)]
pub struct ProblemOptions {
    /// The files of a problem, a saved exploration, or the name of a bundled problem
    #[arg(id = PROBLEM, value_name = "PROBLEM")]
    pub problem: Vec<PathBuf>,

    /// The theory to start from: Prolog clauses, or @FILE
    #[arg(id = THEORY, long, value_name = "CLAUSES")]
    pub theory: Option<String>,

    /// The settings of one learner, under those of the problem
    #[arg(long, value_name = "NAME", value_parser = preset())]
    pub preset: Option<Preset>,

    /// One setting, over those of the problem and the preset; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = assignment)]
    pub assignments: Vec<Assignment>,
}

/// What a command works on.
pub struct Loaded {
    pub problem: Arc<Problem>,
    pub settings: Settings,
    pub theory: Option<Vec<TypedClause>>,
}

impl Loaded {
    /// The theory, if there is one, is the search's only start.
    pub fn into_driver(self) -> Result<Driver, Diagnostic> {
        Ok(Catalogue::default().driver(&self.into_setup()?))
    }

    pub fn into_setup(self) -> Result<Arc<Setup>, Diagnostic> {
        Catalogue::default().setup(self.problem, self.settings, self.theory)
    }
}

impl ProblemOptions {
    /// Reads all that the options name.
    pub fn open(&self) -> Result<Opening, Diagnostics> {
        let mut opening = Opening::find(&self.problem)?;
        opening.amend(self.choices(), self.theory_source()?.map(Start::Written));
        Ok(opening)
    }

    /// As [`Self::open`], for a command that starts its own search. It shows the problem's
    /// warnings.
    pub fn load(&self) -> Result<Loaded, Diagnostics> {
        let opening = self.open()?;
        output::warn(&opening.warnings());
        let Opening { basis, problem, .. } = opening;
        let theory = basis
            .start
            .as_ref()
            .map(|start| start.theory(&problem))
            .transpose()?;
        Ok(Loaded {
            settings: basis.settings(&problem),
            problem,
            theory,
        })
    }

    pub fn choices(&self) -> Choices {
        let mut choices = Choices {
            preset: self.preset,
            ..Choices::default()
        };
        choices.extend(self.assignments.iter().cloned());
        choices
    }

    pub fn theory_source(&self) -> Result<Option<Arc<Source>>, Diagnostic> {
        let Some(theory) = &self.theory else {
            return Ok(None);
        };
        Ok(Some(Source::text_or_file("--theory", theory)?))
    }
}

/// For [`clap::Command::mut_arg`], where a command can't do without the argument.
pub fn required(argument: clap::Arg) -> clap::Arg {
    argument.required(true)
}

/// Parses a value that is one of a few words, which the help then lists.
pub fn word<T: Value + Clone + Send + Sync + 'static>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::options()).try_map(|word| T::parse(&word))
}

fn preset() -> impl TypedValueParser<Value = Preset> {
    let names = Catalogue::default()
        .presets()
        .map(|preset| preset.name)
        .collect::<Vec<_>>();
    PossibleValuesParser::new(names).try_map(|name| Catalogue::default().preset(&name))
}

pub fn assignment(text: &str) -> Result<Assignment, SettingError> {
    Catalogue::default().parse(text)
}
