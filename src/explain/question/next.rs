//! The question "Which node does the search take next?"

use itertools::Itertools;

use super::marking::{MOST_LISTED, Marking, numbers};
use crate::explain::context::{Context, Report};
use crate::explain::queue;
use crate::report::Tone;
use crate::search::NodeId;
use crate::settings::{Scoring, Strategy};

/// `None` if the search has ended.
pub fn pose(context: &mut Context<'_>, report: &mut Report) -> Option<()> {
    context
        .search
        .next()
        .and(context.search.upcoming().next())?;
    report.paragraph(Tone::Heading.of("Which node does the search take next?"));
    report
        .table("lrw")
        .header(["node", context.settings.score_label()]);
    for node in context.search.upcoming().take(MOST_LISTED).sorted() {
        report.row(queue::entry(context, node));
    }
    Some(())
}

pub fn mark(context: &mut Context<'_>, answer: &str) -> Option<Marking> {
    let next = context.search.upcoming().next()?;
    let guess = numbers(answer)?.into_iter().at_most_one().ok()?.map(NodeId);
    let mut report = Report::default();
    let name = context.settings.score_label();
    let search = context.settings.search;
    let score = |node| context.tree.waiting_score(node).unwrap_or_default();
    report.paragraph(format!(
        "{next} is next, with {name} {}: the search takes {}.",
        score(next),
        queue::rule(search)
    ));
    if let Some(guess) = guess.filter(|&guess| guess != next) {
        report.paragraph(match search {
            _ if !context.search.queue().contains(&guess) => {
                format!("{guess} is not waiting in the queue.")
            }
            Strategy::BestFirst | Strategy::Greedy if score(guess) != score(next) => {
                format!("{guess} has {name} {}.", score(guess))
            }
            Strategy::BestFirst if context.settings.score == Scoring::COST => format!(
                "{guess} costs the same. A tie goes to the first clause's head in the standard \
                 order of terms, then to the earlier expansion, then to the later sibling."
            ),
            _ => format!(
                "{guess} is at depth {}, and a tie goes to the older node.",
                context.tree.depth(guess)
            ),
        });
    }
    Some(Marking {
        is_right: guess == Some(next),
        report,
        node: next,
    })
}
