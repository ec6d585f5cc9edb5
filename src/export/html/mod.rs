//! One page that needs no other file: the tree as rows that fold, and beside it the reports on a
//! node.
//!
//! All that it says is in its markup, and the script only hides and shows. The rows are a flat list
//! with their levels marked, since browsers give up on elements nested some hundreds deep.

mod reports;

use std::fmt;

use reports::{Reports, Toned};
use rustc_hash::FxHashSet;

use super::markup::Escaped;
use super::picture::{Node, Picture, State};
use crate::explain::{Context, verdict_phrase};
use crate::prolog::Interrupted;
use crate::search::NodeId;

pub const SIGNATURE: &str = "<!DOCTYPE html>\n<!-- Exported by rhoscope. -->\n";

const STYLE: &str = include_str!("../../../assets/export/page.css");
const SCRIPT: &str = include_str!("../../../assets/export/page.js");
const CONTROLS: &str = include_str!("../../../assets/export/controls.html");

/// A row is abridged to this many columns. The reports have the whole theory.
const LONGEST_ROW: usize = 200;

pub struct Page<'a> {
    picture: &'a Picture,
    /// One for each node.
    reports: Vec<Reports>,
}

impl<'a> Page<'a> {
    pub fn new(picture: &'a Picture, context: &mut Context<'_>) -> Result<Self, Interrupted> {
        let reports = picture
            .nodes
            .iter()
            .map(|node| Reports::new(context, node.id))
            .collect::<Result<_, _>>()?;
        Ok(Self { picture, reports })
    }

    fn header(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Picture {
            title,
            subtitle,
            cut,
            ..
        } = self.picture;
        writeln!(
            f,
            "<header>\n<h1>{}</h1>\n<p>{}</p>",
            Escaped(title.as_str()),
            Escaped(subtitle)
        )?;
        if let Some(cut) = cut {
            writeln!(f, r#"<p class="unsure">{}</p>"#, Escaped(cut))?;
        }
        writeln!(f, "</header>\n{CONTROLS}")
    }

    fn tree(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let picture = self.picture;
        write!(
            f,
            r#"<div id="outline"><div class="columns" aria-hidden="true"><span>theory</span>"#
        )?;
        if picture.positives + picture.negatives > 0 {
            write!(
                f,
                r#"<span class="figures"><span>{}</span><span>pos</span><span>neg</span></span>"#,
                picture.score_label
            )?;
        }
        writeln!(
            f,
            "</div>\n<div id=\"tree\" role=\"tree\" aria-label=\"Theories\">"
        )?;
        let mut levels: Vec<usize> = Vec::new();
        for node in &picture.nodes {
            let level = node.parent.map_or(0, |parent| levels[parent] + 1);
            levels.push(level);
            self.row(f, node, level)?;
        }
        writeln!(f, "</div></div>")
    }

    fn row(&self, f: &mut fmt::Formatter<'_>, node: &Node, level: usize) -> fmt::Result {
        let path = if node.is_on_path { " path" } else { "" };
        let goal = if self.picture.goal == Some(node.id) {
            " goal"
        } else {
            ""
        };
        write!(
            f,
            r##"<a role="treeitem" href="#n{}" class="{}{path}{goal}" "##,
            node.id.0, node.state
        )?;
        write!(
            f,
            r#"aria-level="{}" style="--level:{level}"><span class="fold"></span>"#,
            level + 1
        )?;
        write!(
            f,
            r#"<span class="glyph" role="img" aria-label="{0}" title="{0}">{1}</span>"#,
            node.outcome(),
            glyph(node)
        )?;
        let theory = node.shown.summary().abridged(LONGEST_ROW);
        write!(
            f,
            r#"<span class="id">{}</span><code>{}</code>"#,
            node.id,
            Toned(&theory)
        )?;
        if node.cut_below > 0 {
            write!(
                f,
                r#"<span class="cut" title="Nodes below it that were cut">{} cut</span>"#,
                node.cut_below
            )?;
        }
        write!(f, r#"<span class="figures">"#)?;
        match self.picture.rating(node) {
            Some(rating) => {
                write!(f, "<span>{}</span>", rating.score)?;
                bar(
                    f,
                    rating.positives,
                    self.picture.positives,
                    self.picture.positives,
                )?;
                bar(f, rating.negatives, self.picture.negatives, 0)?;
            }
            None if node.verdict.is_kept() => {}
            None => write!(
                f,
                r#"<span class="verdict">{}</span>"#,
                Toned(&verdict_phrase(node.verdict))
            )?,
        }
        writeln!(f, "</span></a>")
    }
}

impl fmt::Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            r#"{SIGNATURE}<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}</title>
<style>
{STYLE}</style>
</head>
<body>
"#,
            Escaped(self.picture.title.as_str())
        )?;
        self.header(f)?;
        writeln!(f, "<main>")?;
        self.tree(f)?;
        writeln!(
            f,
            r#"<aside id="reports" tabindex="0" aria-label="The selected theory">"#
        )?;
        let present: FxHashSet<NodeId> = self.picture.nodes.iter().map(|node| node.id).collect();
        for (node, reports) in self.picture.nodes.iter().zip(&self.reports) {
            writeln!(f, r#"<article id="n{}">"#, node.id.0)?;
            writeln!(
                f,
                r#"<h2>{} <span class="badge {}">{}</span></h2>"#,
                node.id,
                node.state,
                node.outcome()
            )?;
            reports.write(f, &present)?;
            writeln!(f, "</article>")?;
        }
        writeln!(
            f,
            "</aside>\n</main>\n<script>\n{SCRIPT}</script>\n</body>\n</html>"
        )
    }
}

/// The glyph that the explorer gives the node's state.
fn glyph(node: &Node) -> char {
    match node.state {
        State::Solution => '★',
        State::Refined => '•',
        State::Waiting => '○',
        State::Discarded => '✗',
        State::Dropped => '∅',
        State::Pruned => '⊘',
    }
}

fn bar(f: &mut fmt::Formatter<'_>, covered: u32, all: usize, wanted: usize) -> fmt::Result {
    let tone = if covered as usize == wanted {
        "good"
    } else {
        "bad"
    };
    let share = 100 * covered as usize / all.max(1);
    write!(
        f,
        r#"<span class="bar {tone}" style="--share:{share}%">{covered}/{all}</span>"#
    )
}
