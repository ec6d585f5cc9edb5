//! TikZ, as a file that LaTeX can both compile alone and `\input` into a slide.

mod text;

use std::fmt;

use itertools::Itertools;

use super::card::Detail;
use super::drawing::{Drawing, Edge, FONT_SIZE, Frame, LINE_HEIGHT, Medium, PADDING, Point};
use super::palette::{self, Colour, Stroke};
use super::picture::Picture;
use crate::report::{Text, Tone};

pub const SIGNATURE: &str = "% Exported by rhoscope.\n";

/// Computer Modern Typewriter, on a wide slide with a title.
const MEDIUM: Medium = Medium {
    detail: Detail::Brief,
    column: 0.525 * FONT_SIZE,
    columns: text::columns,
    aspect: 2.0,
};

/// In points. A larger drawing is shrunk, since TeX has no length past 16383.
const LONGEST_SIDE: f64 = 8000.0;
const MARGIN: f64 = 12.0;
/// Keeps a line that is rounded up from being overfull.
const SLACK: f64 = 1.0;

/// A TeX test of whether the file is compiled alone. LaTeX sets `\@nodocument` to `\relax` once a
/// document has begun.
const IF_ALONE: &str = r"\expandafter\ifx\csname @nodocument\endcsname\relax\else";

pub struct Tikz {
    drawing: Drawing,
    scale: f64,
}

impl Tikz {
    pub fn new(picture: &Picture) -> Self {
        let drawing = Drawing::new(picture, &MEDIUM);
        Self {
            scale: (LONGEST_SIDE / drawing.size.x.max(drawing.size.y)).min(1.0),
            drawing,
        }
    }

    fn at(&self, Point { x, y }: Point) -> String {
        format!("({:.2},{:.2})", x * self.scale, y * self.scale)
    }

    fn options(
        &self,
        Stroke {
            colour,
            width,
            is_dashed,
        }: Stroke,
    ) -> String {
        let dashes = if is_dashed { ", densely dashed" } else { "" };
        format!(
            "draw={}, line width={:.2}pt{dashes}",
            name(colour),
            width * self.scale
        )
    }

    fn picture(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { drawing, scale } = self;
        writeln!(
            f,
            r"\begin{{tikzpicture}}[x=1pt, y=-1pt, rounded corners={:.2}pt,",
            3.0 * scale
        )?;
        writeln!(
            f,
            r"  every node/.style={{scale={scale:.4}, inner sep=0pt, align=flush left, text={},",
            name(palette::INK)
        )?;
        writeln!(
            f,
            r"    font=\fontsize{{{FONT_SIZE}}}{{{LINE_HEIGHT}}}\ttfamily}}]"
        )?;
        writeln!(
            f,
            r"\useasboundingbox (0,0) rectangle {};",
            self.at(drawing.size)
        )?;
        writeln!(
            f,
            r"\node[anchor=north west] (caption) at (0,0) {{{}}};",
            lines(&drawing.caption)
        )?;
        for Edge { child, points } in drawing.edges() {
            let points = points
                .into_iter()
                .map(|point| self.at(point))
                .format(" -- ");
            writeln!(
                f,
                r"\path[{}] {points};",
                self.options(palette::of_edge(child))
            )?;
        }
        for (card, Frame { corner, size }) in drawing.framed() {
            write!(f, r"\node[")?;
            if let Some((border, fill)) = palette::of_card(card) {
                write!(f, "{}, fill={}, ", self.options(border), name(fill))?;
            }
            let centre = self.at(Point {
                x: corner.x + size.x / 2.0,
                y: corner.y + size.y / 2.0,
            });
            write!(f, "text width={:.1}pt, ", size.x - 2.0 * PADDING + SLACK)?;
            writeln!(
                f,
                "minimum width={:.1}pt, minimum height={:.1}pt]",
                size.x, size.y
            )?;
            writeln!(
                f,
                "  ({}) at {centre} {{{}}};",
                card.name,
                lines(&card.lines)
            )?;
        }
        write!(f, r"\end{{tikzpicture}}")
    }
}

impl fmt::Display for Tikz {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = (self.drawing.size.x * self.scale).ceil();
        let height = (self.drawing.size.y * self.scale).ceil();
        let paper_width = width + 2.0 * MARGIN;
        let paper_height = height + 2.0 * MARGIN + 1.0;
        write!(
            f,
            r"{SIGNATURE}% Compile this file alone, or \input it where tikz is loaded: it shrinks to fit the page.
\def\rhoEnd{{}}\def\rhoHeight{{0.8}}%
{IF_ALONE}
  \documentclass{{article}}
  \usepackage[paperwidth={paper_width}pt, paperheight={paper_height}pt, margin={MARGIN}pt]{{geometry}}
  \usepackage{{tikz}}
  \pagestyle{{empty}}
  \def\rhoEnd{{\end{{document}}}}\def\rhoHeight{{1}}
  \begin{{document}}
\fi
\begingroup
"
        )?;
        let mut texts = self
            .drawing
            .cards
            .iter()
            .flat_map(|card| &card.lines)
            .chain(&self.drawing.caption);
        if texts.any(text::needs_glyph_macro) {
            writeln!(f, "{}", text::GLYPH_MACRO)?;
        }
        for &colour in palette::ALL {
            writeln!(
                f,
                r"\definecolor{{{}}}{{HTML}}{{{:06X}}}%",
                name(colour),
                colour.rgb
            )?;
        }
        writeln!(
            f,
            r"\pgfmathsetmacro\rhoFit{{min(1, \linewidth/{width}, \rhoHeight*\textheight/{height})}}%"
        )?;
        writeln!(f, r"\noindent\scalebox{{\rhoFit}}{{%")?;
        self.picture(f)?;
        writeln!(f, "}}%\n\\endgroup\n\\rhoEnd")
    }
}

fn name(colour: Colour) -> String {
    format!("rho{}", colour.name)
}

fn lines(lines: &[Text]) -> String {
    let part = |(part, tone)| {
        let part = text::escaped(part);
        let colour = name(palette::of_tone(tone));
        match tone {
            Tone::Plain | Tone::Heading => part,
            // The typewriter font has no bold.
            Tone::Changed => format!(r"\textcolor{{{colour}}}{{\smash{{\underline{{{part}}}}}}}"),
            _ => format!(r"\textcolor{{{colour}}}{{{part}}}"),
        }
    };
    lines
        .iter()
        .map(|line| format!(r"\mbox{{\strut {}}}", line.parts().map(part).format("")))
        .join("\\\\\n    ")
}
