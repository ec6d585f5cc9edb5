//! The explorer's reports on a node, as HTML.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::explain::phrases::and_more;
use crate::explain::{Context, Link, Report, Topic};
use crate::export::markup::Escaped;
use crate::prolog::Interrupted;
use crate::report::{Block, Line, Text, Tone};
use crate::search::NodeId;

/// With more examples than this, a cover lists only mistakes, and no more than this many.
const MOST_EXAMPLES: usize = 40;

/// A node's Theory, Why and Cover reports, each with its heading.
pub struct Reports([(&'static str, Report); 3]);

impl Reports {
    pub fn new(context: &mut Context<'_>, node: NodeId) -> Result<Self, Interrupted> {
        context.interrupt.check()?;
        let cover = match context.problem.positives.len() + context.problem.negatives.len() {
            ..=MOST_EXAMPLES => Topic::Cover(node).report(context)?,
            _ => mistakes(context, node)?,
        };
        let theory = Topic::Theory(node).report(context)?;
        let why = Topic::Why(node).report(context)?;
        Ok(Self([("Theory", theory), ("Why", why), ("Cover", cover)]))
    }

    /// Writes the reports. A link to a node is kept only if that node is `present` on the page.
    pub fn write(&self, f: &mut fmt::Formatter<'_>, present: &FxHashSet<NodeId>) -> fmt::Result {
        for (heading, report) in &self.0 {
            writeln!(f, "<h3>{heading}</h3>")?;
            report
                .blocks()
                .iter()
                .try_for_each(|block| write_block(f, block, present))?;
        }
        Ok(())
    }
}

fn mistakes(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let cover = context.cover(context.tree.theory(node))?;
    let wrong = cover.mistakes().count();
    let all = cover.iter().count();
    let mut report = Report::default();
    report
        .paragraph(format!("It is wrong on {wrong} of the {all} examples."))
        .table("llw");
    for (example, answer) in cover.mistakes().take(MOST_EXAMPLES) {
        let mistake = if example.is_positive() {
            "✗ misses"
        } else {
            "✗ covers"
        };
        report.row([
            Tone::Bad.of(mistake),
            answer.name().into(),
            context.example(example),
        ]);
    }
    and_more(wrong, MOST_EXAMPLES, &mut report);
    Ok(report)
}

fn write_block(
    f: &mut fmt::Formatter<'_>,
    block: &Block<Link>,
    present: &FxHashSet<NodeId>,
) -> fmt::Result {
    let cell = |line: &Line<Link>, text: &Text| match line.link {
        Some(Link::Node(node)) if present.contains(&node) => linked(text, node),
        _ => Toned(text).to_string(),
    };
    if let [line] = block.lines.as_slice()
        && let [text] = line.cells.as_slice()
    {
        return if text.is_empty() {
            Ok(())
        } else {
            writeln!(f, "<p>{}</p>", cell(line, text))
        };
    }
    write!(f, "<table>")?;
    for line in &block.lines {
        write!(f, "<tr>")?;
        for (column, text) in line.cells.iter().enumerate() {
            write!(
                f,
                r#"<td class="{}">{}</td>"#,
                block.kind(column).letter(),
                cell(line, text)
            )?;
        }
        write!(f, "</tr>")?;
    }
    writeln!(f, "</table>")
}

/// With the node's number as a link, if the text mentions it.
fn linked(text: &Text, node: NodeId) -> String {
    let plain = text.as_str();
    let name = node.to_string();
    let mut mentions = plain
        .match_indices(&name)
        .map(|(start, _)| start..start + name.len());
    match mentions
        .find(|mention| !plain[mention.end..].starts_with(|next: char| next.is_ascii_digit()))
    {
        Some(mention) => {
            let before = text.slice(0..mention.start);
            let after = text.slice(mention.end..plain.len());
            format!(
                r##"{}<a href="#n{}">{name}</a>{}"##,
                Toned(&before),
                node.0,
                Toned(&after)
            )
        }
        None => Toned(text).to_string(),
    }
}

/// Text whose parts have their tones as classes.
pub struct Toned<'a>(pub &'a Text);

impl fmt::Display for Toned<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.parts().try_for_each(|(part, tone)| {
            let class = match tone {
                Tone::Plain => return Escaped(part).fmt(f),
                Tone::Heading => "heading",
                Tone::Quiet => "quiet",
                Tone::Code => "code",
                Tone::Changed => "changed",
                Tone::Good => "good",
                Tone::Bad => "bad",
                Tone::Unsure => "unsure",
            };
            write!(f, r#"<span class="{class}">{}</span>"#, Escaped(part))
        })
    }
}
