//! Orderings of literal occurrences.

use super::Commentary;
use crate::explain::{Context, Link, Report, Tone, View};
use crate::prolog::Interrupted;
use crate::search::NodeId;

pub static PANE: View = View { name: "order", report };

pub struct Part;

impl Commentary for Part {}

fn report(context: &mut Context<'_>, node: NodeId) -> Result<Report, Interrupted> {
    let mut report = Report::new(format!("Order of {node}"));
    report.table("lw");
    for above in context.tree.path(node) {
        let shown = context.shown(above);
        let step = if shown.step.is_empty() { shown.whole() } else { Tone::Code.of(&shown.step) };
        report.row([above.to_string().into(), step]).link(Link::Node(above));
    }
    Ok(report)
}
