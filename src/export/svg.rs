//! SVG. It uses attributes and no style sheet, which programs for slides often ignore.

use std::fmt;

use super::card::Detail;
use super::drawing::{Drawing, Edge, FONT_SIZE, Frame, LINE_HEIGHT, Medium, PADDING, Point};
use super::markup::Escaped;
use super::palette::{self, Stroke};
use super::picture::Picture;
use crate::report::{Text, Tone};

pub const SIGNATURE: &str = "<!-- Exported by rhoscope. -->\n";

/// None of the fonts has a column wider than 0.603 of its size.
pub const MEDIUM: Medium = Medium {
    detail: Detail::Full,
    column: 0.603 * FONT_SIZE,
    columns: Text::width,
    aspect: 4.0 / 3.0,
};
const FONTS: &str = "Menlo, 'DejaVu Sans Mono', 'Liberation Mono', Consolas, monospace";

const MARGIN: f64 = 16.0;
const RADIUS: f64 = 4.0;
const PIXELS_PER_UNIT: f64 = 1.3;

pub struct Svg<'a> {
    picture: &'a Picture,
    drawing: Drawing,
}

impl<'a> Svg<'a> {
    pub fn new(picture: &'a Picture) -> Self {
        Self {
            picture,
            drawing: Drawing::new(picture, &MEDIUM),
        }
    }
}

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { picture, drawing } = self;
        let width = (drawing.size.x + 2.0 * MARGIN).ceil();
        let height = (drawing.size.y + 2.0 * MARGIN).ceil();
        let across = (width * PIXELS_PER_UNIT).round();
        let down = (height * PIXELS_PER_UNIT).round();
        write!(
            f,
            r#"{SIGNATURE}<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" "#
        )?;
        writeln!(
            f,
            r#"viewBox="0 0 {width} {height}" font-family="{FONTS}" font-size="{FONT_SIZE}">"#
        )?;
        writeln!(f, "<title>{}</title>", Escaped(picture.title.as_str()))?;
        writeln!(
            f,
            r#"<rect width="{width}" height="{height}" fill="{}"/>"#,
            palette::PAPER
        )?;
        writeln!(f, r#"<g transform="translate({MARGIN} {MARGIN})">"#)?;
        lines(f, &drawing.caption, Point::default())?;
        for Edge { child, points } in drawing.edges() {
            writeln!(
                f,
                r#"<path d="{}" fill="none" {}/>"#,
                rounded(&points),
                attributes(palette::of_edge(child))
            )?;
        }
        for (
            index,
            (
                card,
                Frame {
                    corner: Point { x, y },
                    size,
                },
            ),
        ) in drawing.framed().enumerate()
        {
            writeln!(f, r#"<g id="{}">"#, card.name)?;
            if let Some(node) = picture.nodes.get(index) {
                writeln!(f, "<title>{}</title>", Escaped(node.shown.whole().as_str()))?;
            }
            if let Some((border, fill)) = palette::of_card(card) {
                write!(
                    f,
                    r#"<rect x="{x:.1}" y="{y:.1}" width="{:.1}" height="{:.1}" "#,
                    size.x, size.y
                )?;
                writeln!(f, r#"rx="{RADIUS}" fill="{fill}" {}/>"#, attributes(border))?;
            }
            lines(
                f,
                &card.lines,
                Point {
                    x: x + PADDING,
                    y: y + PADDING / 2.0,
                },
            )?;
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</g>\n</svg>")
    }
}

fn attributes(
    Stroke {
        colour,
        width,
        is_dashed,
    }: Stroke,
) -> String {
    let dashes = if is_dashed {
        r#" stroke-dasharray="3 2""#
    } else {
        ""
    };
    format!(r#"stroke="{colour}" stroke-width="{width}"{dashes}"#)
}

fn lines(f: &mut fmt::Formatter<'_>, lines: &[Text], corner: Point) -> fmt::Result {
    for (line, row) in lines.iter().zip(0u32..) {
        let baseline = corner.y + f64::from(row) * LINE_HEIGHT + FONT_SIZE;
        write!(
            f,
            r#"<text x="{:.1}" y="{baseline:.1}" xml:space="preserve">"#,
            corner.x
        )?;
        for (part, tone) in line.parts() {
            let weight = if matches!(tone, Tone::Heading | Tone::Changed) {
                r#" font-weight="bold""#
            } else {
                ""
            };
            write!(
                f,
                r#"<tspan fill="{}"{weight}>{}</tspan>"#,
                palette::of_tone(tone),
                Escaped(part)
            )?;
        }
        writeln!(f, "</text>")?;
    }
    Ok(())
}

/// The data of a path through the points, with its bends rounded.
fn rounded(points: &[Point]) -> String {
    let text = |Point { x, y }| format!("{x:.1} {y:.1}");
    let near = |bend: Point, other: Point| {
        let share = (RADIUS / (other.x - bend.x).hypot(other.y - bend.y)).min(0.5);
        text(Point {
            x: bend.x + (other.x - bend.x) * share,
            y: bend.y + (other.y - bend.y) * share,
        })
    };
    let bend = |three: &[Point]| {
        format!(
            "L{}Q{} {}",
            near(three[1], three[0]),
            text(three[1]),
            near(three[1], three[2])
        )
    };
    let bends: String = points.windows(3).map(bend).collect();
    format!(
        "M{}{bends}L{}",
        text(points[0]),
        text(points[points.len() - 1])
    )
}
