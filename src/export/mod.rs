//! Pictures of a tree.
//!
//! A [`Scope`] selects nodes, a [`Picture`] holds what is said of each, and a writer for each
//! [`Format`] sets that down. DOT, SVG and TikZ share one drawing, of cards with lines between
//! them.

mod card;
mod dot;
mod drawing;
mod file;
mod html;
mod json;
mod markup;
mod palette;
mod picture;
mod selection;
mod svg;
mod tikz;

use std::path::Path;

pub use file::Destination;
use picture::Picture;
pub use selection::{Part, Scope, solutions};

use strum::{Display, IntoStaticStr, VariantArray};

use crate::explain::Context;
use crate::prolog::Interrupted;
use crate::report::counted;
use crate::settings::{Value, Word, one_of};
use crate::syntax::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Display, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "snake_case")]
pub enum Format {
    Dot,
    Svg,
    Tikz,
    Html,
    Json,
}

impl Word for Format {}

impl Format {
    /// The format that a file's extension stands for.
    pub fn of_path(path: &Path) -> Result<Self, Diagnostic> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "gv" => Ok(Self::Dot),
            "tex" => Ok(Self::Tikz),
            "htm" => Ok(Self::Html),
            extension => Self::parse(extension).map_err(|_| {
                Diagnostic::error(
                    "export",
                    format!(
                        "the name {} does not say which format to write",
                        path.display()
                    ),
                )
                .with_help(format!(
                    "the format, or the extension, is {}",
                    one_of(&Self::options())
                ))
            }),
        }
    }

    /// How many nodes a picture holds, when `wanted` were asked for.
    pub fn size(self, wanted: Option<u32>) -> Result<u32, Diagnostic> {
        // The most is about what the programs that read the format can still open.
        let (usual, most) = match self {
            Self::Tikz => (12, 300),
            Self::Dot | Self::Svg => (50, 5_000),
            Self::Html => (1_000, 10_000),
            Self::Json => (10_000, 100_000),
        };
        match wanted.unwrap_or(usual) {
            size if (1..=most).contains(&size) => Ok(size),
            size => Err(Diagnostic::error(
                "export",
                format!("the size for {self} is from 1 to {most}, not {size}"),
            )),
        }
    }
}

/// A picture in one format.
pub struct Export {
    pub text: String,
    nodes: usize,
    /// The sentence that says what was cut, if anything was.
    pub cut: Option<String>,
}

impl Export {
    pub fn new(
        context: &mut Context<'_>,
        format: Format,
        scope: Scope,
    ) -> Result<Self, Diagnostic> {
        let search = context.search;
        let stopped = |_: Interrupted| {
            Diagnostic::error("export", "the export was stopped, and nothing was written")
        };
        let selection = scope.select(search, format.size(scope.size)?)?;

        let picture = Picture::new(context, &selection).map_err(stopped)?;
        let text = match format {
            Format::Dot => dot::Dot::new(&picture).to_string(),
            Format::Svg => svg::Svg::new(&picture).to_string(),
            Format::Tikz => tikz::Tikz::new(&picture).to_string(),
            Format::Html => html::Page::new(&picture, context)
                .map_err(stopped)?
                .to_string(),
            Format::Json => json::text(&picture, search),
        };
        Ok(Self {
            text,
            nodes: picture.nodes.len(),
            cut: picture.cut,
        })
    }
}

/// Writes the whole file or nothing, and returns what to tell the user.
pub fn to_file(
    context: &mut Context<'_>,
    path: &Path,
    format: Format,
    scope: Scope,
) -> Result<String, Diagnostic> {
    let destination = Destination::new(path)?;
    let Export { text, nodes, cut } = Export::new(context, format, scope)?;
    destination.write(&text)?;
    let cut = cut.map(|cut| format!(" {cut}")).unwrap_or_default();
    Ok(format!(
        "Wrote {} to {destination}.{cut}",
        counted(nodes, "node")
    ))
}
