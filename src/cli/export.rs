//! `rhoscope export`: the tree as a picture, a page or data.

use std::path::PathBuf;
use std::str::FromStr;

use super::options::{PROBLEM, ProblemOptions, THEORY, word};
use super::{Outcome, output, progress};
use crate::explain::Context;
use crate::explorer::{Exploration, Opening};
use crate::export::{self, Destination, Export, Format, Part, Scope};
use crate::prolog::Interrupt;
use crate::search::{NodeId, Search, Stop};
use crate::syntax::{Diagnostic, Diagnostics};

const EXAMPLES: &str = "Examples:
  rhoscope export member --output member.html
  rhoscope export member --path solution --output slide.tex
  rhoscope export saved.json --subtree 14 --format dot | dot -Tpdf > tree.pdf";

/// Write the tree as a picture, a page to hand out, or data
///
/// A saved exploration gives its tree as it was saved. A problem is searched first, to a solution
/// or a limit.
#[derive(Debug, clap::Args)]
#[command(
    after_help = EXAMPLES,
    group = clap::ArgGroup::new("input").args([PROBLEM, THEORY]).required(true).multiple(true),
)]
pub struct Args {
    #[command(flatten)]
    options: ProblemOptions,

    /// What to write [default: as the extension of --output says]
    #[arg(long, value_parser = word::<Format>())]
    format: Option<Format>,

    /// The same as --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// Write to this file, not to standard output; only an earlier export is replaced
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Only this node and what is below it: a number, or `solution`
    #[arg(long, value_name = "NODE", conflicts_with = "path")]
    subtree: Option<Named>,

    /// Only the path to this node: a number, or `solution`
    #[arg(long, value_name = "NODE")]
    path: Option<Named>,

    /// Cut the tree to this many nodes [default: 12 for tikz, 50 for dot and svg, 1000 for html,
    /// 10000 for json]
    #[arg(long, value_name = "NODES")]
    size: Option<u32>,

    /// Leave out the nodes that the search discarded
    #[arg(long)]
    no_discarded: bool,
}

/// A node, as it can be named before the tree is there.
#[derive(Clone, Copy, Debug)]
enum Named {
    Number(NodeId),
    Solution,
}

impl FromStr for Named {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.strip_prefix('#').unwrap_or(text).parse() {
            Ok(number) => Ok(Self::Number(NodeId(number))),
            Err(_) if text == "solution" => Ok(Self::Solution),
            Err(_) => Err("a node is a number, such as 14, or `solution`"),
        }
    }
}

impl Named {
    fn find(self, search: &Search) -> Option<NodeId> {
        match self {
            Self::Number(node) => Some(node),
            Self::Solution => export::solutions(search).next(),
        }
    }
}

pub fn run(args: &Args) -> Result<Outcome, Diagnostics> {
    // Whatever can be refused is refused before the search, which may be long.
    let format = args.format()?;
    format.size(args.size)?;
    args.output.as_deref().map(Destination::new).transpose()?;

    let interrupt = Interrupt::default();
    let exploration = grow(args.options.open()?, &interrupt)?;
    let search = exploration.driver.search();
    let Some(part) = args.part(&search) else {
        output::tell("The tree has no solution, so nothing was written.");
        return Ok(Outcome::No);
    };
    let scope = Scope {
        part,
        size: args.size,
        hides_discarded: args.no_discarded,
    };
    let context = &mut Context::new(&search, &exploration.basis.catalogue, &interrupt);
    if let Some(path) = &args.output {
        output::tell(export::to_file(context, path, format, scope)?);
    } else {
        let export = Export::new(context, format, scope)?;
        output::print_with(|out| out.write_all(export.text.as_bytes()))?;
        export.cut.into_iter().for_each(output::tell);
    }
    Ok(Outcome::Success)
}

/// The tree as it was saved, or else searched to its end.
fn grow(opening: Opening, interrupt: &Interrupt) -> Result<Exploration, Diagnostics> {
    output::warn(&opening.warnings());
    let is_saved = opening.saved_at().is_some();
    let (mut exploration, _) = opening.explore(interrupt)?;
    if let Some(mismatch) = &exploration.mismatch {
        let help = if mismatch.is_record() {
            "the record is exported"
        } else {
            "today's tree is exported"
        };
        output::warn(&[mismatch.warning().with_help(help)]);
    }
    if is_saved {
        output::warn_of_search_faults(&exploration.driver.search());
    } else if let Stop::Limit(limit) = progress::run(&mut exploration.driver, interrupt) {
        output::tell(format_args!("The search stopped at the limit {limit}."));
    }
    Ok(exploration)
}

impl Args {
    fn format(&self) -> Result<Format, Diagnostic> {
        match (
            self.format.or(self.json.then_some(Format::Json)),
            &self.output,
        ) {
            (Some(format), _) => Ok(format),
            (None, Some(path)) => Format::of_path(path),
            (None, None) => Err(Diagnostic::error("export", "no format is given").with_help(
                "add --format dot, svg, tikz, html or json, or name a file, as in \
                     --output tree.svg",
            )),
        }
    }

    /// None if it names the solution of a tree that has none.
    fn part(&self, search: &Search) -> Option<Part> {
        match (self.subtree, self.path) {
            (Some(top), _) => top.find(search).map(Part::Subtree),
            (_, Some(end)) => end.find(search).map(Part::Path),
            (None, None) => Some(Part::Tree),
        }
    }
}
