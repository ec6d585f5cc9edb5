//! Any text, in a typewriter font, under any TeX engine and with no package.

use std::borrow::Cow;

use crate::report::Text;

/// `\rhoGlyph{父}{7236}` is the character if the engine and the font have it, and Prolog's `\x7236\`
/// if not.
pub const GLYPH_MACRO: &str = r##"\def\rhoGlyph#1#2{\ifnum0\ifdefined\Umathcode\iffontchar\font"#2 1\fi\fi>0 #1\else\char92 x#2\char92 \fi}%"##;

/// The letters that pdfLaTeX can put together in its default typewriter font.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎĒēĚěĞğĪīıŃńŇňŌōŒœŘřŚśŞşŠšŤŪūŮůŸŹźŽž";

/// The small Greek letters, from α on.
const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
    mathnormal{o} pi rho varsigma sigma tau upsilon varphi chi psi omega";

/// How a character is written for TeX.
enum Glyph {
    /// As this source text, which LaTeX is sure to know, and with this width in columns.
    Known(Cow<'static, str>, usize),
    /// As it is.
    Itself,
    /// Through [`GLYPH_MACRO`], since the font may lack it.
    Foreign,
}

impl Glyph {
    fn of(character: char) -> Self {
        // In a typewriter font, the width of a space is that of a column.
        let math = |name: &str, columns: usize| {
            Self::Known(
                format!(r"\makebox[{columns}\fontdimen2\font]{{$\{name}$}}").into(),
                columns,
            )
        };
        match character {
            ' ' => Self::Known(r"\ ".into(), 1),
            '…' => Self::Known("...".into(), 3),
            '≠' => math("neq", 2),
            '→' => math("to", 2),
            'α'..='ω' => GREEK
                .split(' ')
                .nth(character as usize - 'α' as usize)
                .map_or(Self::Foreign, |name| math(name, 1)),
            '(' | ')' | '[' | ']' | '.' | '/' | '=' | '+' | '*' => Self::Itself,
            // In braces these form no ligature.
            ',' | '-' => Self::Known(format!("{{{character}}}").into(), 1),
            // The rest mean something to TeX, or do once babel or beamer is loaded.
            _ if character.is_ascii_punctuation() => {
                Self::Known(format!(r"{{\char{}}}", character as u32).into(), 1)
            }
            _ if character.is_ascii_alphanumeric() || ACCENTED.contains(character) => Self::Itself,
            _ => Self::Foreign,
        }
    }
}

pub fn escaped(text: &str) -> String {
    let escape = |character| match Glyph::of(character) {
        Glyph::Known(source, _) => source,
        Glyph::Itself => character.to_string().into(),
        Glyph::Foreign => format!(r"\rhoGlyph{{{character}}}{{{:X}}}", character as u32).into(),
    };
    text.chars().map(escape).collect()
}

/// The most columns that a line takes.
pub fn columns(line: &Text) -> usize {
    let columns = |character| match Glyph::of(character) {
        Glyph::Known(_, columns) => columns,
        Glyph::Itself => 1,
        Glyph::Foreign => format!(r"\x{:X}\", character as u32).len(),
    };
    line.as_str().chars().map(columns).sum()
}

pub fn needs_glyph_macro(line: &Text) -> bool {
    line.as_str()
        .chars()
        .any(|character| matches!(Glyph::of(character), Glyph::Foreign))
}
