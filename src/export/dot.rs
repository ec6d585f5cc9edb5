//! DOT, for Graphviz to lay out.

use std::fmt;

use super::drawing::{Direction, Drawing};
use super::markup::Escaped;
use super::palette::{self, Stroke};
use super::picture::Picture;
use super::svg;
use crate::report::{Text, Tone};

pub const SIGNATURE: &str = "// Exported by rhoscope.\n";

/// A drawing in DOT. Graphviz places the cards, so only the direction and the widths are passed on.
pub struct Dot(Drawing);

impl Dot {
    pub fn new(picture: &Picture) -> Self {
        Self(Drawing::new(picture, &svg::MEDIUM))
    }
}

impl fmt::Display for Dot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(drawing) = self;
        let (direction, ports) = match drawing.direction() {
            Direction::Down => ("TB", "tailport=s, headport=n"),
            Direction::Right => ("LR", "tailport=e, headport=w"),
        };
        let caption = Label {
            lines: &[&drawing.caption[..], &[" ".into()]].concat(),
            width: 0.0,
        };
        let font = r#"fontname="monospace", fontsize=10"#;
        writeln!(f, "{SIGNATURE}digraph refinements {{")?;
        writeln!(
            f,
            "  graph [rankdir={direction}, splines=line, nodesep=0.15, ranksep=0.7, \
             pad=0.2, {font}];"
        )?;
        writeln!(
            f,
            "  graph [ordering=out, labelloc=t, labeljust=l, label={caption}];"
        )?;
        writeln!(
            f,
            r#"  node [shape=box, margin="0.1,0.06", width=0, height=0, {font}];"#
        )?;
        writeln!(f, "  edge [arrowhead=none, {ports}];")?;
        for (card, frame) in drawing.framed() {
            write!(f, "  {} [", card.name)?;
            match palette::of_card(card) {
                Some((border, fill)) => write!(
                    f,
                    r#"{}, fillcolor="{fill}""#,
                    attributes(border, "rounded,filled,")
                )?,
                None => write!(f, "shape=plaintext")?,
            }
            writeln!(
                f,
                ", label={}];",
                Label {
                    lines: &card.lines,
                    width: frame.size.x
                }
            )?;
        }
        for card in &drawing.cards {
            let Some(parent) = card.parent.map(|parent| drawing.cards[parent].name) else {
                continue;
            };
            let straight = if card.is_on_path { ", weight=100" } else { "" };
            writeln!(
                f,
                "  {parent} -> {} [{}{straight}];",
                card.name,
                attributes(palette::of_edge(card), "")
            )?;
        }
        writeln!(f, "}}")
    }
}

fn attributes(
    Stroke {
        colour,
        width,
        is_dashed,
    }: Stroke,
    styles: &str,
) -> String {
    format!(
        r#"style="{styles}{}", color="{colour}", penwidth={width}"#,
        if is_dashed { "dashed" } else { "solid" }
    )
}

/// A table with a row for each line, which spaces them more evenly than breaks do.
struct Label<'a> {
    lines: &'a [Text],
    /// The least width, in points.
    width: f64,
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            r#"<<table border="0" cellspacing="0" cellpadding="1" width="{:.0}">"#,
            self.width
        )?;
        for line in self.lines {
            write!(f, r#"<tr><td align="left">"#)?;
            for (part, tone) in line.parts().filter(|(part, _)| !part.is_empty()) {
                // Graphviz reads `\N` and its like even here, and fails on a run of text that ends
                // in `]`.
                let part = Escaped(part)
                    .to_string()
                    .replace('\\', r"\\")
                    .replace(']', "&#93;");
                let part = if matches!(tone, Tone::Heading | Tone::Changed) {
                    format!("<b>{part}</b>")
                } else {
                    part
                };
                write!(
                    f,
                    r#"<font color="{}">{part}</font>"#,
                    palette::of_tone(tone)
                )?;
            }
            write!(f, "</td></tr>")?;
        }
        write!(f, "</table>>")
    }
}
